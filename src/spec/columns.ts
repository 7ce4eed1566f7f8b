// `columns`: a short way to declare a flat source whose values may come as text, as the cells of a table do.
import * as t from 'io-ts'
import { isoDate, toBoolean, toInt, toNumber } from '../checks/convert.js'
import { notation } from '../checks/numerals.js'
import { BOOLEAN, FINITE, INT } from '../checks/support.js'
import * as dates from '../dates/check-points.js'
import type { Bag } from '../model/access.js'
import { checkOf } from '../model/check.js'
import { mismatch, Refusal } from '../model/error.js'
import { ABSENT, DATE, holds, NULLISH, STRING, struct, union, type Field, type Shape } from '../model/shape/shape.js'
import { dataOf, keyOf, type Node } from './node.js'
import { plainInteger, plainNumeral } from './plain-numeral.js'
import type { COLUMN_TYPES } from './schema.js'
import { attempt, type Reader } from './unit.js'

interface Conversion {
  readonly wire: Shape
  readonly like: Shape
  /** Gives a value or a `Refusal`. */
  readonly parse: (value: never) => unknown
  /** Gives the text of a cell. */
  readonly encode: (value: never) => unknown
}

interface ColumnType {
  readonly settings: ReadonlyArray<string>
  readonly conversion: (settings: Bag) => Conversion
}

/** The function inside a built-in check point, which gives a value or a `Refusal`. */
const functionOf = (checkPoint: unknown): ((value: unknown) => unknown) => {
  const check = checkOf(checkPoint)
  if (check.kind !== 'apply') throw new TypeError(`${check.name} is not a plain conversion`)
  return check.fn as (value: unknown) => unknown
}

const trimming = (checkPoint: unknown): Conversion['parse'] => {
  const convert = functionOf(checkPoint)
  return (value: unknown) => convert(typeof value === 'string' ? value.trim() : value)
}

/** Programs that keep a column as floating point write 7 as `7.0`. With three zeros, the point may group thousands. */
const wholeNumber = (): Conversion['parse'] => {
  const convert = functionOf(toInt)
  return (value: unknown) => {
    const plain = typeof value === 'string' ? plainInteger(value) : value
    // Adding zero turns -0 into 0, as `toInt` does.
    if (Number.isSafeInteger(plain)) return (plain as number) + 0
    return convert(typeof value === 'string' ? value.trim().replace(/\.00?$/, '') : value)
  }
}

const dateConversion = ({ pattern, ...options }: Bag): Conversion => {
  const isIso = pattern === undefined
  return {
    wire: STRING,
    like: DATE,
    parse: trimming(isIso ? isoDate : dates.parse(String(pattern), options)),
    encode: (date: Date) => (isIso ? date.toISOString() : functionOf(dates.format(String(pattern), options))(date)),
  }
}

const NUMERAL = union([STRING, FINITE])

const anyNumber = (settings: Bag): Conversion['parse'] => {
  const convert = trimming(toNumber(settings))
  if ((settings['decimal'] ?? '.') !== '.') return convert
  return (value: string | number) => {
    const plain = typeof value === 'string' ? plainNumeral(value) : value
    return Number.isNaN(plain) ? convert(value as never) : plain
  }
}

const numberConversion = (settings: Bag): Conversion => ({
  wire: NUMERAL,
  like: FINITE,
  parse: anyNumber(settings),
  encode: (value: number) => notation(String(settings['decimal'] ?? '.')).write(value)[0],
})

const TYPES: Readonly<Record<(typeof COLUMN_TYPES)[number], ColumnType>> = {
  text: { settings: [], conversion: () => ({ wire: STRING, like: STRING, parse: (text) => text, encode: String }) },
  integer: { settings: [], conversion: () => ({ wire: NUMERAL, like: INT, parse: wholeNumber(), encode: String }) },
  number: { settings: ['decimal', 'grouping'], conversion: numberConversion },
  boolean: {
    settings: [],
    conversion: () => ({ wire: union([NUMERAL, BOOLEAN]), like: BOOLEAN, parse: trimming(toBoolean), encode: String }),
  },
  date: { settings: ['pattern', 'zone', 'locale', 'ambiguous', 'nonexistent'], conversion: dateConversion },
}

const isNothing = (value: unknown): boolean => value == null || (typeof value === 'string' && value.trim() === '')

const orAbsent = ({ wire, like, parse, encode }: Conversion): Conversion => ({
  wire: union([wire, NULLISH]),
  like: union([like, ABSENT]),
  parse: (value) => (isNothing(value) ? undefined : parse(value)),
  encode: (value) => (value === undefined ? value : encode(value)),
})

const shapeOfConversion = (name: string, { wire, like, parse, encode }: Conversion): Shape => {
  const validate: t.Validate<unknown, unknown> = (input, context) => {
    const value = holds(wire, input) ? parse(input as never) : new Refusal(mismatch(name, input))
    return value instanceof Refusal ? t.failure(input, context, value.problems[0]?.message) : t.success(value)
  }
  const codec = new t.Type(name, (value): value is unknown => holds(like, value), validate, encode as never)
  return { kind: 'custom', codec, wire, like, parse }
}

/** The node has been checked against its form. */
const columnAt = ({ faults }: Reader, key: string, node: Node): Field | undefined => {
  const { type, ...settings } = node.type === 'object' ? (dataOf(node) as Bag) : { type: node.scalar }
  const optional = String(type).endsWith('?')
  const name = String(type).replace('?', '') as keyof typeof TYPES
  const [, stray] = [...node.entries].find(([one]) => one !== 'type' && !TYPES[name].settings.includes(one)) ?? []
  if (stray) return faults.add(keyOf(stray), `is no setting of a column of the type ${name}`)
  if (name === 'date' && node.entries.size > 1 && !node.entries.has('pattern')) {
    return faults.add(node, 'needs the key "pattern"; without one, a date is ISO 8601 and has its own zone')
  }
  if (type === 'text') return { key, optional, shape: STRING }
  return attempt(faults, node, () => {
    const conversion = TYPES[name].conversion(settings)
    return { key, optional, shape: shapeOfConversion(name, optional ? orAbsent(conversion) : conversion) }
  })
}

export const columnsAt = (reader: Reader, table: Node): Shape | undefined => {
  const fields = [...table.entries].map(([key, node]) => columnAt(reader, key, node))
  return !table.isDamaged && fields.every((field) => field !== undefined) ? struct(fields) : undefined
}
