// Finds the delimiter and the header in the first lines of a table.
import { Refusal } from '../../model/error.js'
import { cellReader, widthOf, type Cells } from './cells.js'
import { cutterOf, textsOf } from './rows.js'
import { delimited, type Dialect } from './syntax.js'

export interface Header {
  readonly dialect: Dialect
  readonly cells: Cells
  readonly text: string
  readonly line: number
  /** How many rows that are not empty stand above it. */
  readonly titles: number
}

export interface Search {
  readonly delimiters: ReadonlyArray<string>
  readonly line: number | undefined
  /** The columns that the mapping knows. */
  readonly names: ReadonlyArray<string>
}

/** The form in which a header's names are compared with a mapping's. */
export const loosely = (name: string): string => name.normalize().trim().replace(/\s+/g, ' ').toLowerCase()

/** Whether a space follows every delimiter that is outside quotes and inside a line. */
const isSpacedIn = (head: string, delimiter: string): boolean => {
  const [, ...followers] = head.replace(/"[^"]*"/g, '_').split(delimiter)
  return delimiter !== ' ' && followers.length > 1 && followers.every((text) => /^(?: |\n|$)/.test(text))
}

const rowsIn = (head: string, delimiter: string): ReadonlyArray<Header> => {
  const dialect = { delimiter, isSpaced: isSpacedIn(head, delimiter) }
  const rows = cutterOf(delimited(dialect), { name: '', maxRowSize: Infinity }).cut(head, true)
  const cellsOf = cellReader(rows, dialect)
  return textsOf(rows).map((text, titles) => {
    const cells = cellsOf(titles)
    return { dialect, text, titles, line: Number(rows.lines[titles]), cells: cells instanceof Refusal ? [] : cells }
  })
}

/** The width that most rows have; of two as common, the greater. */
const usualWidth = (rows: ReadonlyArray<Header>): number => {
  const widths = rows.map(({ cells }) => widthOf(cells))
  const count = (width: number): number => widths.filter((other) => other === width).length
  return [...new Set(widths)].sort((a, b) => count(b) - count(a) || b - a)[0] ?? 0
}

interface Candidate {
  readonly header: Header
  /** Compared in order, and more is better. */
  readonly merits: ReadonlyArray<number>
}

const candidatesIn = (rows: ReadonlyArray<Header>, { line, names }: Search): ReadonlyArray<Candidate> => {
  const known = new Set(names.map(loosely))
  const usual = usualWidth(rows)
  const firstWide = rows.findIndex(({ cells }) => widthOf(cells) >= usual)
  return rows.flatMap((header, index): ReadonlyArray<Candidate> => {
    const { cells } = header
    const matches = new Set(cells.map(loosely).filter((name) => known.has(name))).size
    // A title is narrower than the table. Further down, one cell with a column's name may well be data.
    const isLikely = index === firstWide || matches >= (index < firstWide ? 1 : 2)
    if (line === undefined ? !isLikely : header.line !== line) return []
    const alike = rows.filter((row) => row.cells.length === cells.length).length
    return [{ header, merits: [matches, widthOf(cells) > 1 ? alike : 0, widthOf(cells), -index] }]
  })
}

const byMerit = (a: Candidate, b: Candidate): number =>
  a.merits.map((merit, index) => Number(b.merits[index]) - merit).find((lead) => lead !== 0) ?? 0

/** The row that names most of the mapping's columns, and else the first that is as wide as the table. */
export const findHeader = (head: string, search: Search): Header | undefined =>
  search.delimiters.flatMap((delimiter) => candidatesIn(rowsIn(head, delimiter), search)).sort(byMerit)[0]?.header
