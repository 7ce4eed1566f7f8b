// The text of rows -> their cells.
import { parse } from 'csv-parse/sync'
import { Refusal, refuse } from '../../model/error.js'
import { codeOf } from '../stop.js'
import { textAt, textsOf, type Rows } from './rows.js'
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

const SPACE = 32

/** Cells are short, and `split` and `indexOf` cost a call for each. */
const plainRow = (text: string, from: number, to: number, { delimiter, isSpaced }: Dialect): Cells => {
  const between = delimiter.charCodeAt(0)
  const cells: Array<string> = []
  let start = from
  for (let at = from; at < to; at++) {
    if (text.charCodeAt(at) !== between) continue
    cells.push(text.slice(start, at))
    if (isSpaced && at + 1 < to && text.charCodeAt(at + 1) === SPACE) at++
    start = at + 1
  }
  cells.push(text.slice(start, to))
  return cells
}

const hasQuote = (text: string): boolean => text.includes('"')

/** Gives the cells of each of these rows, when it is called with each index in turn. A row with no quote needs no parser. */
export const cellReader = (rows: Rows, dialect: Dialect): ((index: number) => Cells | Refusal) => {
  const { text, starts, ends } = rows
  const plain = (index: number): Cells => plainRow(text, starts[index] as number, ends[index] as number, dialect)
  if (!hasQuote(text)) return plain
  const quoted = quotedRows(textsOf(rows).filter(hasQuote), dialect)
  let next = 0
  return (index) => (hasQuote(textAt(rows, index)) ? (quoted[next++] ?? MISPLACED) : plain(index))
}

export const isBlank = (cell: string): boolean => cell.trim() === ''

/** The number of cells up to the last one that holds something. */
export const widthOf = (cells: Cells): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1
