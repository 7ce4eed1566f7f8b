// The rows of a table -> the objects that a mapping reads.
import { notation } from '../../checks/numerals.js'
import { toBoolean } from '../../CheckPoint.js'
import { writeKey, type Bag } from '../../model/access.js'
import { Refusal, refuse } from '../../model/error.js'
import type { Flags } from '../flags.js'
import { counted } from '../stop.js'
import { cellReader, isBlank, widthOf } from './cells.js'
import type { Table } from './open.js'
import type { Declared } from './wanted.js'

type Convert = (cell: string) => unknown

const { read: readNumber } = notation('.')

/** A cell is text, so where the source takes none it is read as what the source does take. If it fails, the source says why. */
const typed = (types: ReadonlySet<string>, cell: string): unknown => {
  const number = types.has('number') || types.has('integer') ? readNumber(cell.trim()) : undefined
  if (typeof number === 'number') return number
  const truth = types.has('boolean') ? toBoolean(cell.trim()) : undefined
  return truth?._tag === 'Right' ? truth.right : cell
}

const converterOf = (declared: Declared | undefined, blank: Flags['blank'] = 'text'): Convert | undefined => {
  const isText = !declared || declared.types.has('string') || declared.types.has('any')
  if (isText && blank === 'text') return undefined
  const isNull = blank === 'null' || (declared?.isRequired === true && declared.types.has('null'))
  const nothing = isNull ? null : undefined
  if (isText) return (cell) => (isBlank(cell) ? nothing : cell)
  return (cell) => (isBlank(cell) ? nothing : typed(declared.types, cell))
}

const HEADER_AGAIN = refuse('repeats the header')

const misfit = (cells: number, columns: number, delimiter: string): Refusal => {
  const advice = cells > columns ? `; a cell that holds ${JSON.stringify(delimiter)} must be in quotes` : ''
  return refuse(`has ${counted(cells, 'cell')}, but there are ${counted(columns, 'column')}${advice}`)
}

/** Gives the object of each of these rows, or a `Refusal`, when it is called with each in turn. */
export const tableReader = (
  texts: ReadonlyArray<string>,
  { dialect, keys, header }: Table,
  declared: ReadonlyMap<string, Declared>,
  blank: Flags['blank'],
): ((text: string) => unknown) => {
  const cellsOf = cellReader(texts, dialect)
  const columns = keys.flatMap((key, index) =>
    key === null ? [] : { key, index, convert: converterOf(declared.get(key), blank) },
  )
  // A copy of it has all its keys at once, and `__proto__` among them is an ordinary one.
  const pattern: Bag = {}
  for (const { key } of columns) writeKey(pattern, key, undefined)

  return (text) => {
    const cells = cellsOf(text)
    if (cells instanceof Refusal) return cells
    if (text === header) return HEADER_AGAIN
    const fits = cells.length === keys.length || (cells.length > keys.length && widthOf(cells) <= keys.length)
    if (!fits) return misfit(cells.length, keys.length, dialect.delimiter)
    const row = { ...pattern }
    for (const { key, index, convert } of columns) row[key] = convert ? convert(cells[index] as string) : cells[index]
    return row
  }
}
