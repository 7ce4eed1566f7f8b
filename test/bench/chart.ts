// Draws the README's chart: a row for each contender, and a column of bars for each workload.

const CONTENDERS = {
  routelens: 'routelens',
  interpreted: 'routelens, interpreted',
  zod: 'zod, compiled',
  automapper: 'AutoMapper †',
  'class-transformer': 'class-transformer †',
  sury: 'sury *',
}
const OURS = ['routelens', 'interpreted']
const WORKLOADS = {
  flat: 'Flat record',
  issue: 'GitHub issue',
  order: '1,000 order lines',
  errors: 'Issue with 3 errors',
}

const MARGIN = 20
const NAMES = 160
const COLUMN = 165
const TOP = 96
const ROW = 26
const BAR = 16
/** The length of the hand-written mapper's time. */
const UNIT = 28
/** A longer bar is cut here, or the close race near 1 could not be seen. */
const LONGEST = 4

// The chart has its own background, since a page's theme need not be the one that the system prefers.
const STYLE = `
svg { --paper: #ffffff; --ink: #1f2328; --faint: #59636e; --edge: #d1d9e0; --ours: #0969da; --other: #9ea7b1 }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #a5adb7; --edge: #3d444d; --ours: #4493f8; --other: #656c76 }
}
text { font: 13px system-ui, sans-serif; fill: var(--ink) }
.title { font-size: 16px; font-weight: 600 }
.strong { font-weight: 600 }
.note { font-size: 12px; fill: var(--faint) }
.paper { fill: var(--paper); stroke: var(--edge) }
.ours { fill: var(--ours) }
.other { fill: var(--other) }
.cut { stroke: var(--paper); stroke-width: 3 }
.hand { stroke: var(--faint); stroke-dasharray: 2 3 }
`

const text = (x, y, content, style = 'plain') => `<text x="${x}" y="${y}" class="${style}">${content}</text>`
const leftOf = (column) => MARGIN + NAMES + column * COLUMN
const topOf = (row) => TOP + row * ROW
const styleOf = (name) => (name === 'routelens' ? 'strong' : 'plain')

/** `figure` is a ratio as the benchmark's table prints it, or `''` if it was not measured. */
const bar = (x, y, name, figure) => {
  if (figure === '') return []
  const length = Math.round(Math.min(Number(figure), LONGEST) * UNIT)
  const end = x + length
  return [
    `<rect x="${x}" y="${y}" width="${length}" height="${BAR}" class="${OURS.includes(name) ? 'ours' : 'other'}"/>`,
    ...(Number(figure) > LONGEST ? [`<path d="M${end - 16} ${y + BAR + 1}l7 -${BAR + 2}" class="cut"/>`] : []),
    // A short bar's figure stands clear of the dashed line.
    text(Math.max(end, x + UNIT) + 6, y + 13, figure, styleOf(name)),
  ]
}

export const chart = (names, workloads, figureOf) => {
  const width = leftOf(workloads.length)
  const bottom = topOf(names.length)
  const height = bottom + 36
  const title = 'Time to validate and map, relative to a hand-written mapper'
  const columnOf = (workload, column) => [
    text(leftOf(column), TOP - 14, WORKLOADS[workload] ?? workload, 'strong'),
    ...names.flatMap((name, row) => bar(leftOf(column), topOf(row), name, figureOf(name, workload))),
    `<path d="M${leftOf(column) + UNIT} ${TOP - 5}V${bottom - 5}" class="hand"/>`,
  ]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="6" class="paper"/>`,
    text(MARGIN, 32, title, 'title'),
    text(
      MARGIN,
      52,
      `Shorter is faster. The dashed line is hand-written code, at 1. Bars are cut at ${LONGEST}.`,
      'note',
    ),
    ...names.map((name, row) => text(MARGIN, topOf(row) + 13, CONTENDERS[name] ?? name, styleOf(name))),
    ...workloads.flatMap(columnOf),
    text(MARGIN, bottom + 18, '* Stops at its first error. † Does not validate.', 'note'),
    '</svg>\n',
  ].join('\n')
}
