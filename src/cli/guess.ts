// The types that a sample's values suggest. Where the values leave two readings open, the guess is text, and says so.
import { notation } from '../checks/numerals.js'
import { isRecord, readKey, type Bag } from '../model/access.js'
import { parseIsoDate } from '../model/iso-date.js'
import { isBlank } from './input/cells.js'

export interface Guess {
  /** As it is written under `columns`. */
  readonly column: string | Readonly<Record<string, string>>
  /** What the reader has to decide. */
  readonly doubt?: string
}

type Texts = ReadonlyArray<string>

const fit = (texts: Texts, decimal: string, grouping?: string): boolean => {
  const { read } = notation(decimal, grouping)
  return texts.every((text) => typeof read(text) === 'number')
}

/** A leading zero or plus marks a code, such as a postcode or a telephone number. So may an `E` between digits. */
const isCode = (text: string): boolean => /^(?:0\d|\+|\d+[eE]\d)/.test(text)

/** As a number, the version `1.10` would be the version `1.1`. A lone `.0` is how programs print a whole number. */
const endsInZero = (text: string): boolean => /^\d+\.\d+0$/.test(text)

const numberIn = (texts: Texts): Guess | undefined => {
  if (texts.some(isCode)) return undefined
  if (texts.every((text) => /^-?\d+$/.test(text)))
    return texts.map(Number).every(Number.isSafeInteger) ? { column: 'integer' } : undefined
  const hasPoint = fit(texts, '.', ',') || fit(texts, '.')
  const hasComma = fit(texts, ',', '.')
  if (hasPoint && hasComma) {
    const doubt = "is the mark a decimal one? Write { type: number, decimal: ',', grouping: '.' }, or the two reversed"
    return { column: 'text', doubt }
  }
  if (hasPoint && !fit(texts, '.')) return { column: { type: 'number', grouping: ',' } }
  if (hasPoint) {
    const padded = texts.find(endsInZero)
    const doubt = `as a number, ${padded} would be ${Number(padded)}. If that will do, write number`
    return padded === undefined ? { column: 'number' } : { column: 'text', doubt }
  }
  return hasComma ? { column: { type: 'number', decimal: ',', ...(!fit(texts, ',') && { grouping: '.' }) } } : undefined
}

const dateIn = (texts: Texts): Guess | undefined => {
  if (texts.every((text) => parseIsoDate(text) instanceof Date)) return { column: 'date' }
  const dates = texts.map((text) => /^(\d\d?)([./-])(\d\d?)\2\d{4}$/.exec(text) ?? [])
  const mark = dates[0]?.[2]
  if (mark === undefined || dates.some((date) => date[2] !== mark)) return undefined
  const mayBeMonth = (part: number): boolean => dates.every((date) => Number(date[part]) <= 12)
  const dayFirst = ['d', 'M', 'yyyy'].join(mark)
  const monthFirst = ['M', 'd', 'yyyy'].join(mark)
  if (mayBeMonth(1) !== mayBeMonth(3))
    return { column: { type: 'date', pattern: mayBeMonth(1) ? monthFirst : dayFirst } }
  return { column: 'text', doubt: `day or month first? Write { type: date, pattern: ${dayFirst} }, or ${monthFirst}` }
}

const booleanIn = (texts: Texts): Guess | undefined =>
  texts.every((text) => /^(?:true|false|yes|no)$/i.test(text)) ? { column: 'boolean' } : undefined

export const guessColumn = (cells: Texts): Guess => {
  const texts = cells.filter((cell) => !isBlank(cell)).map((cell) => cell.trim())
  if (texts.length === 0) return { column: 'text?' }
  const { column, doubt } = booleanIn(texts) ?? dateIn(texts) ?? numberIn(texts) ?? { column: 'text' }
  const mark = texts.length < cells.length ? '?' : ''
  return { column: typeof column === 'string' ? column + mark : { ...column, type: column['type'] + mark }, doubt }
}

const typeOf = (value: unknown): string => {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : typeof value
}

/** A JSON Schema that all of these JSON values fit. */
export const guessSchema = (values: ReadonlyArray<unknown>): Bag => {
  const types = [...new Set(values.map(typeOf))]
  const objects = values.filter(isRecord)
  const items = values.filter((value) => Array.isArray(value)).flat()
  const keys = [...new Set(objects.flatMap(Object.keys))]
  const under = (key: string): ReadonlyArray<unknown> =>
    objects.map((object) => readKey(object, key)).filter((value) => value !== undefined)
  const required = keys.filter((key) => under(key).length === objects.length)
  return {
    // Of a value that is always null, nothing is known.
    ...(types.some((type) => type !== 'null') && { type: types.length > 1 ? types : types[0] }),
    ...(required.length > 0 && { required }),
    ...(keys.length > 0 && { properties: Object.fromEntries(keys.map((key) => [key, guessSchema(under(key))])) }),
    ...(items.length > 0 && { items: guessSchema(items) }),
  }
}
