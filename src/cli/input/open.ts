// A file or standard input -> chunks of rows, each with all that is needed to read it.
import { extname } from 'node:path'
import { countIn, listIn, type Flags } from '../flags.js'
import type { Io } from '../io.js'
import { cannot, counted, quoted, stop } from '../stop.js'
import { blocksOf } from './blocks.js'
import { keysOfHeader, type Keys, type Wanted } from './columns.js'
import { findHeader } from './header.js'
import { cutterOf, type Cutter, type Rows } from './rows.js'
import { delimited, jsonValues, LINES, type Dialect, type Syntax } from './syntax.js'
import { countLines, textOf } from './text.js'

export interface Table {
  readonly dialect: Dialect
  readonly keys: Keys
  /** The header as it is written, or `null` if the file has none. */
  readonly header: string | null
}

export interface Chunk extends Rows {
  readonly file: string
  /** `null` where each row is JSON. */
  readonly table: Table | null
}

export interface Opening {
  readonly flags: Flags
  readonly io: Io
  readonly wanted: () => Wanted
  readonly note: (message: string) => void
  readonly onBytes?: (count: number) => void
}

export const STANDARD_STREAM = '-'

const MAX_ROW_SIZE = 2 ** 22
/** How many lines the header is looked for in. */
const HEAD = 100

type Format = NonNullable<Flags['from']>

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.tab': 'tsv',
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
}

const formatOf = (path: string, head: string): Format => {
  const named = BY_EXTENSION[extname(path).toLowerCase()]
  // An array of objects is often saved under the name of JSON Lines.
  if (named) return named === 'jsonl' && /^\s*\[\s*\{/.test(head) ? 'json' : named
  // The first row may be cut short. A whole object at the very start of the next line then tells.
  if (/^\s*\{(?:.*\}[ \t]*|.*[^[:\s][ \t]*\n\{.*\}[ \t]*)\n/.test(head)) return 'jsonl'
  return /^\s*(?:\{|\[\s*(?:[[\]{"\d-]|$))/.test(head) ? 'json' : 'csv'
}

const delimitersFor = (format: Format, { delimiter }: Flags): ReadonlyArray<string> => {
  if (delimiter === undefined) return format === 'tsv' ? ['\t', ',', ';', '|'] : [',', ';', '\t', '|']
  if (delimiter === 'tab' || delimiter === '\\t') return ['\t']
  return /^[^"\r\n]$/.test(delimiter)
    ? [delimiter]
    : stop(`--delimiter is one character or "tab", not ${quoted(delimiter)}`)
}

interface Layout {
  readonly syntax: Syntax
  readonly table: Table | null
  /** The rows start below this line. */
  readonly headerLine: number
}

const layoutOfTable = (name: string, head: string, format: Format, { flags, wanted, note }: Opening): Layout => {
  if (/^\s*<(?:\?xml|!doctype|html|table)/i.test(head))
    stop(`${name}: is XML or HTML; open it in a spreadsheet and save it as CSV`)
  const columns = wanted()
  const given = listIn(flags, 'header')
  const line = countIn(flags, 'header-line')
  const found = findHeader(head, { delimiters: delimitersFor(format, flags), line, names: given ? [] : columns.names })
  if (!found)
    return stop(line ? `${name}: no row starts on line ${line}` : `${name}: is empty, and has not even a header`)
  const { dialect, titles } = found
  const hasHeader = !given || line !== undefined
  const place = given ? '--header' : `${name}:${found.line}`
  const keys = keysOfHeader(given ?? found.cells, columns, { place, repeated: flags.repeated })
  if (!given && line === undefined && titles > 0) {
    note(
      `${place}: is read as the header, and ${counted(titles, 'row')} above it passed over; --header-line names another`,
    )
  }
  const table = { dialect, keys, header: hasHeader ? found.text : null }
  return { syntax: delimited(dialect), table, headerLine: hasHeader ? found.line : 0 }
}

async function* bytesOf(path: string, name: string, { io, onBytes }: Opening): AsyncGenerator<Buffer> {
  try {
    for await (const block of path === STANDARD_STREAM ? io.stdin() : blocksOf(path)) {
      onBytes?.(block.length)
      yield block
    }
  } catch (cause) {
    cannot(`read ${name}`)(cause)
  }
}

const below = (line: number, rows: Rows): Rows => {
  const { text, starts, ends, lines } = rows
  const skipped = Number(lines[0]) > line ? 0 : lines.filter((start) => start <= line).length
  if (skipped === 0) return rows
  return { text, starts: starts.slice(skipped), ends: ends.slice(skipped), lines: lines.slice(skipped) }
}

/** Its first chunk comes once the header is checked, and may have no rows. */
export async function* chunksOf(path: string, opening: Opening): AsyncGenerator<Chunk> {
  const { flags, note } = opening
  const name = path === STANDARD_STREAM ? '(standard input)' : path
  const maxRowSize = countIn(flags, 'max-row-size') ?? MAX_ROW_SIZE
  let head = ''
  let linesInHead = 0
  let cutter: Cutter | undefined
  const lastLine = (): number => cutter?.lastLine() ?? linesInHead + 1
  const pieces = textOf(bytesOf(path, name, opening), flags.encoding, { name, note, lastLine })

  /** Reads until there are that many lines, or more text than a row may have. */
  const extendHead = async (lines: number): Promise<void> => {
    while (linesInHead < lines && head.length <= maxRowSize) {
      const next = await pieces.next()
      if (next.done) return
      head += next.value
      linesInHead += countLines(next.value)
    }
  }

  try {
    if (!flags.from) await extendHead(2)
    const format = flags.from ?? formatOf(path, head)
    let layout: Layout = { syntax: format === 'json' ? jsonValues() : LINES, table: null, headerLine: 0 }
    if (format === 'csv' || format === 'tsv') {
      const lines = HEAD + (countIn(flags, 'header-line') ?? 0)
      await extendHead(lines)
      layout = layoutOfTable(name, head.split('\n', lines).join('\n'), format, opening)
    }
    cutter = cutterOf(layout.syntax, { name, maxRowSize })
    const { cut } = cutter
    const chunkOf = (rows: Rows): Chunk => ({ file: name, table: layout.table, ...below(layout.headerLine, rows) })
    yield chunkOf(cut(head, false))
    for await (const piece of pieces) yield chunkOf(cut(piece, false))
    yield chunkOf(cut('', true))
  } finally {
    await pieces.return(undefined)
  }
}
