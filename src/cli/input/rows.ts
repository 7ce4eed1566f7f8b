// Text -> the rows in it, each with the line that it starts on.
import { counted, stop } from '../stop.js'
import { Malformed, UNFINISHED, type Syntax } from './syntax.js'
import { countLines } from './text.js'

/** Rows are told by their offsets in one text, so that a row needs no string of its own. */
export interface Rows {
  readonly text: string
  readonly starts: ReadonlyArray<number>
  readonly ends: ReadonlyArray<number>
  readonly lines: ReadonlyArray<number>
}

const NO_ROWS: Rows = { text: '', starts: [], ends: [], lines: [] }

export const textAt = ({ text, starts, ends }: Rows, index: number): string => text.slice(starts[index], ends[index])

export const textsOf = (rows: Rows): ReadonlyArray<string> => rows.starts.map((_, index) => textAt(rows, index))

export interface Limits {
  /** What messages call the input. */
  readonly name: string
  readonly maxRowSize: number
}

export interface Cutter {
  /** Takes a text piece by piece, and gives the rows that each piece completes. */
  readonly cut: (piece: string, isLast: boolean) => Rows
  /** The line that the pieces so far end on. */
  readonly lastLine: () => number
}

/** An unfinished row is scanned again from its start. Past this size, that waits until it has doubled. */
const LONG_ROW = 2 ** 16

/** The rows at the start of a text, and the line that the rest of it starts on. */
interface Cut {
  readonly rows: Rows
  readonly nextLine: number
}

/** Where each line is a row, and none is too long. It gives what the scanner would, and is optimised sooner. */
const cutAtLines = (text: string, firstLine: number, isEmpty: Syntax['isEmpty']): Cut => {
  const starts: Array<number> = []
  const ends: Array<number> = []
  const lines: Array<number> = []
  let line = firstLine
  let start = 0
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
    if (!isEmpty(text, start, end)) {
      starts.push(start)
      ends.push(end)
      lines.push(line)
    }
    start = end + 1
    line++
  }
  return { rows: { text: text.slice(0, start), starts, ends, lines }, nextLine: line }
}

export const cutterOf = ({ scan, isByLine, isEmpty, runaway }: Syntax, { name, maxRowSize }: Limits): Cutter => {
  let rest = ''
  let firstLine = 1
  let worthScanning = 0

  const cutByScanner = (text: string, isLast: boolean): Cut => {
    const starts: Array<number> = []
    const ends: Array<number> = []
    const lines: Array<number> = []
    const scanner = scan(text, isLast)
    let line = firstLine
    let lineEnd = text.indexOf('\n')
    let start = scanner.start(0)
    for (;;) {
      for (; lineEnd >= 0 && lineEnd < start; lineEnd = text.indexOf('\n', lineEnd + 1)) line++
      const end = start < text.length ? scanner.end(start, lineEnd) : UNFINISHED
      if ((end === UNFINISHED ? text.length : end) - start > maxRowSize) {
        const size = counted(maxRowSize, 'character')
        throw new Malformed(start, `the row is longer than ${size} (${runaway}); --max-row-size raises the limit`)
      }
      if (end === UNFINISHED) break
      if (!isEmpty(text, start, end)) {
        starts.push(start)
        ends.push(end)
        lines.push(line)
      }
      start = scanner.start(end)
    }
    return { rows: { text: text.slice(0, start), starts, ends, lines }, nextLine: line }
  }

  const rowsIn = (text: string, isLast: boolean): Rows => {
    const isSimple = !isLast && text.length <= maxRowSize && isByLine(text)
    const { rows, nextLine } = isSimple ? cutAtLines(text, firstLine, isEmpty) : cutByScanner(text, isLast)
    rest = text.slice(rows.text.length)
    firstLine = nextLine
    worthScanning = rest.length > LONG_ROW ? Math.min(2 * rest.length, maxRowSize + 1) : 0
    return rows
  }

  const cut: Cutter['cut'] = (piece, isLast) => {
    const text = (rest += piece)
    try {
      return isLast || text.length >= worthScanning ? rowsIn(text, isLast) : NO_ROWS
    } catch (cause) {
      if (!(cause instanceof Malformed)) throw cause
      return stop(`${name}:${firstLine + countLines(text.slice(0, cause.at))}: ${cause.message}`)
    }
  }

  return { cut, lastLine: () => firstLine + countLines(rest) }
}
