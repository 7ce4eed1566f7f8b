// Links as a table and as a diagram. All text here may be a user's, so each format escapes all that it could take for syntax.
import { checksIn, isSequence, isWrapper } from '../model/check.js'
import { entryOf } from '../model/memo.js'
import { showPath, type Pattern } from '../model/path.js'
import type { Check } from '../model/plan.js'
import type { Guard, Link } from './links.js'

/** The names of the check points that a user wrote, in order. */
export const namesOf = (checks: ReadonlyArray<Check>): ReadonlyArray<string> =>
  checks.flatMap((check) => {
    if (check.annotations) return []
    const inner = namesOf(checksIn(check))
    if (check.name === '' || isSequence(check)) return inner
    return isWrapper(check) && inner.length > 0 ? `${check.name}(${inner.join(', ')})` : check.name
  })

const escaped = (one: string): string => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Escapes what would break a line, steer a terminal, or not show. */
const visible = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escaped)

const placeOf = (path: Pattern): string => showPath(path) || '(whole)'

const guardText = (guard: Guard): string => {
  switch (guard.kind) {
    case 'when':
      return 'when (opaque)'
    case 'group':
      return `group ${guard.names.join(' or ')}`
    case 'present':
      return `${placeOf(guard.source)} is present`
    case 'match':
      return `${placeOf(guard.source)} = ${JSON.stringify(guard.value)}`
    case 'fallback':
      return `any other ${placeOf(guard.source)}`
    case 'firstOf':
      return `option ${guard.index + 1}`
  }
}

const ROLES: Partial<Record<Link['role'], string>> = {
  ignore: 'ignored',
  recursive: 'recursive',
  before: 'before hook',
  after: 'after hook',
}

const checksText = ({ checks, role, opaque }: Link): string => {
  const marks = [ROLES[role], opaque && 'opaque'].filter(Boolean).join(', ')
  return [namesOf(checks).join(', '), marks && `(${marks})`].filter(Boolean).join(' ')
}

export const COLUMNS: ReadonlyArray<string> = ['Source', 'Check points', 'Target', 'Condition', 'Origin']

export const cellsOf = (link: Link): ReadonlyArray<string> => [
  link.sources.map(placeOf).join(', '),
  checksText(link),
  placeOf(link.target),
  link.guards.map(guardText).join(', '),
  link.origin,
]

/** Anything but plain words goes in a code span: GitHub makes links of addresses and mentions even in escaped text. */
const markdown = (text: string): string => {
  if (/^[a-z\d ,()]*$/i.test(text)) return text
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0)
  const fence = '`'.repeat(longest + 1)
  const pad = longest > 0 ? ' ' : ''
  // Parsers disagree on a backslash before an escaped pipe, so such a pipe is written as its code.
  return fence + pad + text.replace(/\\\|/g, '\\\\u007c').replaceAll('|', '\\|') + pad + fence
}

/** A table whose first row is its head. */
export const tableOf = (rows: ReadonlyArray<ReadonlyArray<string>>, isMarkdown: boolean): string => {
  const cells = rows.map((row) => row.map(visible).map((cell) => (isMarkdown ? markdown(cell) : cell)))
  const [head = [], ...body] = cells
  // One very long key must not widen every row.
  const widths = head.map((_, at) =>
    Math.min(
      80,
      cells.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 3),
    ),
  )
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((row) => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)))
    .map((row) => (isMarkdown ? `| ${row.join(' | ')} |` : row.join('  ').trimEnd()))
    .join('\n')
}

/**
 * Mermaid reads Markdown, HTML, maths, icons and directives in a label, and takes any line with `direction TB` in it
 * for a statement. An entity code is none of these.
 */
const MERMAID_SYNTAX =
  /[^\p{L}\p{M}\p{N} ,.()[\]=_-]|^[-\d ]|(?<=\])\(|(?<=direction) |(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu

/** Its own stand-ins for `&` and `;`, which it replaces even where an entity code gave them. */
const MERMAID_MARKS = /\ufb02(?=\u00b0)|\u00b6(?=\u00df)/g

const label = (text: string): string => {
  const shown = visible(text).replace(MERMAID_MARKS, escaped)
  return `"${shown.replace(MERMAID_SYNTAX, (one) => `#${one.codePointAt(0)};`)}"`
}

export const messageDiagram = (text: string): string => `flowchart LR\n  fault[${label(text)}]`

/** Source fields on the left, target fields on the right, and an arrow for each route. Ids are counted, never a user's. */
export const diagramOf = (links: ReadonlyArray<Link>): string => {
  const [sources, targets] = [new Map<string, string>(), new Map<string, string>()]
  const idOf = (nodes: Map<string, string>, text: string): string =>
    entryOf(nodes, text, () => `${nodes === sources ? 's' : 't'}${nodes.size + 1}`)
  const arrows = links.flatMap((link) => {
    if (link.role === 'nested') return []
    const to = idOf(targets, placeOf(link.target))
    const isMade = link.sources.length === 0
    const from = isMade ? [link.role === 'ignore' ? '(ignored)' : '(constant)'] : link.sources.map(placeOf)
    const text = [isMade ? '' : checksText(link), ...link.guards.map(guardText)].filter(Boolean).join(', ')
    const arrow = (link.opaque || link.guards.length > 0 ? '-.->' : '-->') + (text && `|${label(text)}|`)
    return from.map((one) => `  ${idOf(sources, one)} ${arrow} ${to}`)
  })
  const side = (name: string, nodes: Map<string, string>): ReadonlyArray<string> => [
    `  subgraph ${name}`,
    ...[...nodes].map(([text, id]) => `    ${id}[${label(text)}]`),
    '  end',
  ]
  return ['flowchart LR', ...side('Source', sources), ...side('Target', targets), ...new Set(arrows)].join('\n')
}
