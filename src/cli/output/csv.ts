// Results as a table. The columns come from the mapping, so they are known before the first row.
import { stringify } from 'csv-stringify/sync'
import { isRecord, readKey } from '../../model/access.js'
import { Refusal } from '../../model/error.js'
import { isDate } from '../../model/shape/shape.js'
import { alternativesOf, fieldsIn, type Described } from '../sides.js'
import { quoted, stop } from '../stop.js'
import { jsonOf } from './json.js'
import { joining, type Writer } from './writer.js'

/** A column, or with `fields`, an object that is spread over several. */
interface Part {
  readonly path: ReadonlyArray<string>
  readonly fields?: ReadonlyMap<string, Part>
}

const partOf = (schema: Described, root: Described, path: Part['path'], outer: ReadonlyArray<unknown>): Part => {
  const objects = alternativesOf(schema, root).filter(({ type }) => type !== 'null')
  const isKnown = objects.every(({ properties, additionalProperties }) => properties && !additionalProperties)
  const isRecursive = objects.some(({ properties }) => outer.includes(properties))
  const fields = [...fieldsIn(objects)]
  if (!isKnown || isRecursive || fields.length === 0) return { path }
  const around = [...outer, ...objects.map(({ properties }) => properties)]
  return { path, fields: new Map(fields.map(([key, field]) => [key, partOf(field, root, [...path, key], around)])) }
}

const namesOf = ({ path, fields }: Part): ReadonlyArray<string> =>
  fields ? [...fields.values()].flatMap(namesOf) : [path.join('.')]

/** Spreadsheets pass over white space before a formula, and some take full-width signs for the plain ones. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/
const NEGATIVE_NUMBER = /^-(?:\d+(?:[.,]\d+)*|\.\d+)(?:e[+-]?\d+)?$/i

const defused = (text: string): string => (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text)

const refusalAt = (lands: Part['path'], message: string): Refusal =>
  new Refusal({ code: 'invalid_target', message, lands })

export const tableWriter = (target: Described, delimiter: string, keepsFormulas: boolean): Writer => {
  const whole = partOf(target, target, [], [])
  if (!whole.fields)
    stop('the mapping does not say which columns its result has; give it a route for each, or a "target"')
  const names = namesOf(whole)
  const twice = names.find((name, index) => names.indexOf(name) < index)
  if (twice !== undefined) stop(`two fields of the result would both be the column ${quoted(twice)}`)
  const safe = keepsFormulas ? (text: string): string => text : defused

  /** Here and below, a `Refusal` is thrown. */
  const cellOf = (value: unknown, { path }: Part): string => {
    if (value == null) return ''
    if (typeof value === 'string') {
      if (/\p{Cs}/u.test(value)) throw refusalAt(path, 'gives half a character, which UTF-8 cannot hold')
      return safe(value)
    }
    const text = isDate(value) ? value.toISOString() : jsonOf(value)
    if (typeof text === 'string') return text
    throw new Refusal(...text.problems.map((problem) => ({ ...problem, lands: [...path, ...(problem.lands ?? [])] })))
  }

  const fill = (cells: Array<string>, value: unknown, part: Part): void => {
    const { fields, path } = part
    if (!fields) return void cells.push(cellOf(value, part))
    const object = value ?? {}
    if (!isRecord(object) || Object.keys(object).some((key) => !fields.has(key))) {
      throw refusalAt(path, 'gives a value that has no column; declare it in "target"')
    }
    for (const [key, field] of fields) fill(cells, readKey(object, key), field)
  }

  // With one column, a row that is not in quotes could be an empty line, which readers pass over.
  const join = (rows: ReadonlyArray<Array<string>>): string =>
    stringify([...rows], { delimiter, quoted_empty: names.length === 1, quoted_match: /[\r;\t]/ })

  const row = (value: unknown): Array<string> | Refusal => {
    const cells: Array<string> = []
    try {
      fill(cells, value, whole)
      return cells
    } catch (cause) {
      if (cause instanceof Refusal) return cause
      throw cause
    }
  }
  return { opening: join([names.map(safe)]), batch: joining(row, join), separator: '', closing: '' }
}
