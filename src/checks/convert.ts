// Check points that turn one kind of value into another. Each refuses what it would have to guess at or round.
import type { Either } from '#fp-ts/Either'
import type * as t from 'io-ts'
import type { CheckPoint } from '../types/check-point.js'
import type { Failure } from '../types/error.js'
import { isPlain } from '../model/access.js'
import { checkOf, described } from '../model/check.js'
import { refuse } from '../model/error.js'
import { parseIsoDate, writeIsoDate } from '../model/iso-date.js'
import { checkOptions } from '../model/options.js'
import { DATE, isDate, STRING, type Shape } from '../model/shape/shape.js'
import { conversion, isAll } from './inverse.js'
import { INEXACT, INTEGER, isTooLong, notation, objectionToInteger, plainNotation, TOO_LONG } from './numerals.js'
import { BIGINT, BOOLEAN, FINITE, fromArguments, INT, NUMBER, refuseArguments } from './support.js'

export { lookup, ranges } from './tables.js'

const textMatches =
  (pattern: RegExp) =>
  (input: Shape): Record<string, string> =>
    isAll(input, 'string') ? { pattern: pattern.source } : {}

type Separators = {
  /** What stands before the fraction. The default is `'.'`. */
  readonly decimal?: string
  /** What may stand between groups of three digits. By default nothing may. */
  readonly grouping?: string
}

const isSeparator = (value: unknown): boolean => typeof value === 'string' && /^[^\deE+\-\ud800-\udfff]$/.test(value)

const numberWith = (options?: Separators): CheckPoint<string | number, number> =>
  fromArguments('toNumber', () => {
    checkOptions(options, ['decimal', 'grouping'])
    const { decimal = '.', grouping } = options ?? {}
    if (!isSeparator(decimal) || (grouping !== undefined && !isSeparator(grouping))) {
      refuseArguments('a separator is one character, and no digit, sign or "e"')
    }
    if (decimal === grouping) refuseArguments('the decimal and grouping separators must differ; name both')
    const { pattern, read, write } = options ? notation(decimal, grouping) : plainNotation()
    return conversion<string | number, number>(
      {
        name: 'toNumber',
        params: { ...options },
        takes: [STRING, FINITE],
        gives: FINITE,
        results: [FINITE],
        keeps: ['finite', 'int'],
        origins: (value) => [...write(value), value],
        schema: textMatches(pattern),
      },
      (value) => (typeof value === 'string' ? read(value) : value),
    )
  })

type ToNumber = {
  /**
   * Makes a check point that reads numerals with these separators.
   * @example C.toNumber({ decimal: ',', grouping: '.' })('1.234,5') // => E.right(1234.5)
   */
  (options: Separators): CheckPoint<string | number, number>
  // Inference reads the last signature, so this one makes it a check point as it stands.
  /**
   * Reads a decimal numeral, and passes a finite number on.
   * @example C.toNumber('2.5') // => E.right(2.5)
   */
  (value: string | number): Either<Failure, number>
}

const isOptions = (value: unknown): value is Separators => {
  try {
    return isPlain(value)
  } catch {
    return false
  }
}

// A mapping runs the check and never this function, so an object in its input cannot be taken for options.
const bareOrWithOptions = (bare: CheckPoint<string | number, number>): ToNumber =>
  described(
    (given: string | number | Separators) => (isOptions(given) ? numberWith(given) : bare(given)),
    () => checkOf(bare),
  ) as ToNumber

/**
 * Reads a decimal numeral, and passes a finite number on. Use it as it is, or call it to name the separators.
 * @example
 * C.toNumber('2.5') // => E.right(2.5)
 * C.toNumber({ decimal: ',', grouping: '.' })('1.234,5') // => E.right(1234.5)
 */
export const toNumber: ToNumber = /* @__PURE__ */ bareOrWithOptions(/* @__PURE__ */ numberWith())

/**
 * Reads a whole number that a `number` holds exactly. The result fits a `t.Int` field as well as a `t.number` one.
 * @example C.toInt('42') // => E.right(42)
 */
export const toInt: CheckPoint<string | number | bigint, t.Int> = /* @__PURE__ */ conversion(
  {
    name: 'toInt',
    takes: [STRING, NUMBER, BIGINT],
    gives: INT,
    results: [INT],
    origins: (value: t.Int) => [String(value), value, BigInt(value)],
    schema: /* @__PURE__ */ textMatches(INTEGER),
  },
  (value: string | number | bigint) =>
    // Adding zero turns -0 into 0. The brand says what has just been tested.
    objectionToInteger(value) ?? (Number.isSafeInteger(Number(value)) ? ((Number(value) + 0) as t.Int) : INEXACT),
)

/**
 * Reads a whole number as a bigint. A `number` past 2^53 is refused, as it may have been rounded already.
 * @example C.toBigInt('9007199254740993') // => E.right(9007199254740993n)
 */
export const toBigInt: CheckPoint<string | number | bigint, bigint> = /* @__PURE__ */ conversion(
  {
    name: 'toBigInt',
    takes: [STRING, NUMBER, BIGINT],
    gives: BIGINT,
    results: [BIGINT],
    keeps: ['bigint'],
    origins: (value: bigint) => (isTooLong(value) ? [value] : [String(value), value, Number(value)]),
    schema: /* @__PURE__ */ textMatches(INTEGER),
  },
  (value: string | number | bigint) => objectionToInteger(value) ?? BigInt(value),
)

const NOT_A_BOOLEAN = /* @__PURE__ */ refuse('expected true or false, yes or no, on or off, or 1 or 0')

/**
 * Reads `true`, `yes`, `on` and `1`, and their opposites, in any letter case.
 * @example C.toBoolean('Yes') // => E.right(true)
 */
export const toBoolean: CheckPoint<string | number | boolean, boolean> = /* @__PURE__ */ conversion(
  {
    name: 'toBoolean',
    takes: [STRING, NUMBER, BOOLEAN],
    gives: BOOLEAN,
    results: [BOOLEAN],
    origins: (value: boolean) => [String(value), value, Number(value)],
  },
  (value: string | number | boolean) => {
    const text = String(value)
    return /^(?:true|yes|on|1)$/i.test(text) || (/^(?:false|no|off|0)$/i.test(text) ? false : NOT_A_BOOLEAN)
  },
)

/**
 * Writes a finite number, a bigint or a boolean as JavaScript does, and a Date in ISO 8601, in UTC.
 * @example C.toText(2.5) // => E.right('2.5')
 */
export const toText: CheckPoint<string | number | bigint | boolean | Date, string> = /* @__PURE__ */ conversion(
  {
    name: 'toText',
    takes: [STRING, FINITE, BIGINT, BOOLEAN, DATE],
    gives: STRING,
    results: [STRING],
    keeps: ['string'],
    origins: (text: string) => [
      text,
      Number(text),
      objectionToInteger(text) ? text : BigInt(text),
      // `Date` is lax, but an origin counts only if it gives this very text again.
      text.length < 28 ? new Date(text) : text,
    ],
  },
  (value: string | number | bigint | boolean | Date) => {
    if (typeof value === 'object') return value.toISOString()
    return typeof value === 'bigint' && isTooLong(value) ? TOO_LONG : String(value)
  },
)

/**
 * Reads an ISO 8601 date as midnight UTC, or a date and a time that has its zone.
 * @example C.isoDate('2024-05-17T09:30:00+02:00') // => E.right(new Date('2024-05-17T07:30:00Z'))
 */
export const isoDate: CheckPoint<string, Date> = /* @__PURE__ */ conversion(
  {
    name: 'isoDate',
    takes: [STRING],
    gives: DATE,
    results: [DATE],
    origins: (date: Date) => [writeIsoDate(date), date.toISOString().slice(0, 10)],
    schema: () => ({ pattern: '^\\d{4}-\\d{2}-\\d{2}' }),
  },
  parseIsoDate,
)

const NO_SUCH_TIME = /* @__PURE__ */ refuse('is out of the range of a Date')

/**
 * Reads a number or numeral as the time since 1970-01-01T00:00:00Z, to the nearest millisecond.
 * @example C.fromEpoch('seconds')(86400) // => E.right(new Date('1970-01-02T00:00:00Z'))
 */
export const fromEpoch = (unit: 'seconds' | 'milliseconds'): CheckPoint<number | string, Date> =>
  fromArguments('fromEpoch', () => {
    if (unit !== 'seconds' && unit !== 'milliseconds') refuseArguments('the unit must be "seconds" or "milliseconds"')
    const scale = unit === 'seconds' ? 1000 : 1
    const { pattern, read } = plainNotation()
    return conversion<number | string, Date>(
      {
        name: 'fromEpoch',
        params: { unit },
        takes: [FINITE, STRING],
        gives: DATE,
        results: [DATE],
        origins: (date) => [date.getTime() / scale, String(date.getTime() / scale)],
        schema: textMatches(pattern),
      },
      (value) => {
        const count = typeof value === 'string' ? read(value) : value
        if (typeof count !== 'number') return count
        const date = new Date(Math.round(count * scale))
        return isDate(date) ? date : NO_SUCH_TIME
      },
    )
  })
