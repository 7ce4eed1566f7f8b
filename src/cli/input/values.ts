// Rows -> the objects that a mapping reads.
import { readJson } from '../../checks/json.js'
import { notation } from '../../checks/numerals.js'
import { toBoolean } from '../../CheckPoint.js'
import { generated } from '../../engine/compile/compile.js'
import { literalKey } from '../../engine/compile/writer.js'
import { writeKey, type Bag } from '../../model/access.js'
import { Refusal, refuse } from '../../model/error.js'
import type { Flags } from '../flags.js'
import { counted } from '../stop.js'
import { cellReader, isBlank, widthOf, type Cells } from './cells.js'
import type { Table } from './open.js'
import { textAt, type Rows } from './rows.js'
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

interface Column {
  readonly key: string
  readonly index: number
  readonly convert: Convert | undefined
}

type MakeRow = (cells: Cells) => Bag

const rowByKeys = (columns: ReadonlyArray<Column>): MakeRow => {
  // A copy of it has all its keys at once, and `__proto__` among them is an ordinary one.
  const pattern: Bag = {}
  for (const { key } of columns) writeKey(pattern, key, undefined)
  return (cells) => {
    const row = { ...pattern }
    for (const { key, index, convert } of columns) row[key] = convert ? convert(cells[index] as string) : cells[index]
    return row
  }
}

/** The same as `rowByKeys`, as one object literal. */
const generatedRow = (columns: ReadonlyArray<Column>): MakeRow | undefined => {
  const fields = columns.map(({ key, index, convert }, place) => {
    const cell = `cells[${index}]`
    return `${literalKey(key)}:${convert ? `columns[${place}].convert(${cell})` : cell}`
  })
  return generated({ columns }, `function(cells){return{${fields.join()}}}`)
}

/** Gives the object of a row, or a `Refusal`, when it is called with each index in turn. */
export type ReadRow = (index: number) => unknown

export const tableReader = (
  { dialect, keys, header }: Table,
  declared: ReadonlyMap<string, Declared>,
  blank: Flags['blank'],
): ((rows: Rows) => ReadRow) => {
  const columns = keys.flatMap((key, index) =>
    key === null ? [] : { key, index, convert: converterOf(declared.get(key), blank) },
  )
  const rowOf = generatedRow(columns) ?? rowByKeys(columns)

  return (rows) => {
    const { text, starts, ends } = rows
    const cellsOf = cellReader(rows, dialect)
    return (index) => {
      const cells = cellsOf(index)
      if (cells instanceof Refusal) return cells
      const start = starts[index] as number
      if (header?.length === (ends[index] as number) - start && text.startsWith(header, start)) return HEADER_AGAIN
      const fits = cells.length === keys.length || (cells.length > keys.length && widthOf(cells) <= keys.length)
      return fits ? rowOf(cells) : misfit(cells.length, keys.length, dialect.delimiter)
    }
  }
}

export const jsonReader =
  (rows: Rows): ReadRow =>
  (index) =>
    readJson(textAt(rows, index))
