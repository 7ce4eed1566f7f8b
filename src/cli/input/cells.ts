// The text of rows -> their cells.
import { parse } from 'csv-parse/sync'
import { Refusal, refuse } from '../../model/error.js'
import { codeOf } from '../stop.js'
import type { Dialect } from './syntax.js'

export type Cells = ReadonlyArray<string>

const LEFT_OPEN = refuse('has a quote that is never closed')
const MISPLACED = refuse('has text after a closing quote; inside quotes, write a quote as ""')

const parsed = (text: string, { delimiter, isSpaced }: Dialect, isRelaxed = false): ReadonlyArray<Cells> =>
  parse(text, {
    delimiter: isSpaced ? [`${delimiter} `, delimiter] : delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: isRelaxed,
  })

const quotedRow = (text: string, dialect: Dialect, isRelaxed = false): Cells | Refusal => {
  try {
    return parsed(`${text}\n`, dialect, isRelaxed)[0] ?? []
  } catch (cause) {
    // A quote inside a plain cell, as in `5" nail`, can only be itself.
    if (codeOf(cause) === 'INVALID_OPENING_QUOTE' && !isRelaxed) return quotedRow(text, dialect, true)
    return codeOf(cause) === 'CSV_QUOTE_NOT_CLOSED' ? LEFT_OPEN : MISPLACED
  }
}

/** Starting the parser costs more than a row does, so it gets them together unless one is malformed. */
const quotedRows = (texts: ReadonlyArray<string>, dialect: Dialect): ReadonlyArray<Cells | Refusal> => {
  try {
    return texts.length > 0 ? parsed(`${texts.join('\n')}\n`, dialect) : []
  } catch {
    return texts.map((text) => quotedRow(text, dialect))
  }
}

/** `split` calls into the runtime, and is slower. */
const plainRow = (text: string, { delimiter, isSpaced }: Dialect): Cells => {
  const cells: Array<string> = []
  let start = 0
  for (let end = text.indexOf(delimiter); end >= 0; end = text.indexOf(delimiter, start)) {
    cells.push(text.slice(start, end))
    start = isSpaced && text[end + 1] === ' ' ? end + 2 : end + 1
  }
  cells.push(text.slice(start))
  return cells
}

const hasQuote = (text: string): boolean => text.includes('"')

/** Gives the cells of each of these rows, when it is called with each in turn. A row with no quote needs no parser. */
export const cellReader = (texts: ReadonlyArray<string>, dialect: Dialect): ((text: string) => Cells | Refusal) => {
  const quoted = quotedRows(texts.filter(hasQuote), dialect)
  let next = 0
  return (text) => (hasQuote(text) ? (quoted[next++] ?? MISPLACED) : plainRow(text, dialect))
}

export const isBlank = (cell: string): boolean => cell.trim() === ''

/** The number of cells up to the last one that holds something. */
export const widthOf = (cells: Cells): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1
