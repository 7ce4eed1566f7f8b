// Check points that give their value back or refuse it. Each keeps the type that it is given.
import type { Either } from '#fp-ts/Either'
import type { Failure } from '../types/error.js'
import type { BuiltIn } from '../model/check.js'
import { mismatch, misused, Refusal, refuse } from '../model/error.js'
import { fits } from '../model/shape/fit.js'
import { DATE, isDate, membersOf, outline, STRING, type Shape } from '../model/shape/shape.js'
import { BIGINT, fromArguments, isLiteral, listed, NUMBER, refuseArguments, typed, type Taking } from './support.js'

/** An unknown value is now known to be of its kind, but `Sized` is too wide to suit any later check point. */
type Passed<A, Kind> = unknown extends A ? ([Sized] extends [Kind] ? A : Kind) : A

type Validator<Kind> = {
  /** Gives the value back if it passes the test, and refuses it otherwise. */
  <A>(value: Taking<A, Kind>): Either<Failure, Passed<A, Kind>>
}

type Sized = string | ReadonlyArray<unknown> | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>

const validator = <Kind>(traits: BuiltIn, message: string, test: (value: Kind) => boolean): Validator<Kind> => {
  const refusal = refuse(message)
  return typed({ ...traits, role: 'validate' }, (value: Kind) => (test(value) ? value : refusal))
}

/** Code points, as JSON Schema and databases count them. Counting stops once it is past `limit`. */
const countCharacters = (text: string, limit: number): number => {
  let count = 0
  for (let at = 0; at < text.length && count <= limit; count++) at += Number(text.codePointAt(at)) > 0xffff ? 2 : 1
  return count
}

const sizeKeywords = (input: Shape, side: 'min' | 'max', limit: number): Record<string, number> => {
  const keywords: Record<string, number> = {}
  for (const found of membersOf(input).map(outline)) {
    const type = found.kind === 'leaf' ? found.type : found.kind === 'custom' ? 'unknown' : found.kind
    if (type === 'unknown' || fits(found, STRING, 'surely')) keywords[`${side}Length`] = limit
    if (['unknown', 'array', 'list', 'tuple'].includes(type)) keywords[`${side}Items`] = limit
  }
  return keywords
}

const sized = (name: string, side: 'min' | 'max', limit: number, message?: string): Validator<Sized> =>
  fromArguments(name, () => {
    if (!Number.isSafeInteger(limit) || limit < 0) refuseArguments('the length must be a whole number, 0 or more')
    const refusal = (unit: string): Refusal =>
      refuse(message ?? `must have at ${side === 'min' ? 'least' : 'most'} ${limit} ${unit}${limit === 1 ? '' : 's'}`)
    const [ofText, ofList] = [refusal('character'), refusal('item')]
    const allows = (size: number): boolean => (side === 'min' ? size >= limit : size <= limit)
    return typed(
      {
        name,
        params: { length: limit },
        role: 'validate',
        readsSize: true,
        schema: (input) => sizeKeywords(input, side, limit),
      },
      (value: unknown) => {
        if (typeof value === 'string') {
          // A character takes one or two units, which most often settles it.
          const surely = allows(value.length) && allows(Math.ceil(value.length / 2))
          return surely || allows(countCharacters(value, limit)) ? value : ofText
        }
        if (Array.isArray(value)) return allows(value.length) ? value : ofList
        if (value instanceof Set || value instanceof Map) return allows(value.size) ? value : ofList
        return new Refusal(mismatch('string | array | Set | Map', value))
      },
    )
  })

/**
 * Refuses text, an array, a Set or a Map that is empty.
 * @example E.isLeft(C.nonEmpty('')) // => true
 */
export const nonEmpty: Validator<Sized> = /* @__PURE__ */ sized('nonEmpty', 'min', 1, 'must not be empty')

/**
 * Refuses text with fewer characters (code points), or a collection with fewer items.
 * @example E.isLeft(C.minLength(3)('ab')) // => true
 */
export const minLength = (length: number): Validator<Sized> => sized('minLength', 'min', length)

/**
 * Refuses text with more characters (code points), or a collection with more items.
 * @example E.isLeft(C.maxLength(1)(['tea', 'jam'])) // => true
 */
export const maxLength = (length: number): Validator<Sized> => sized('maxLength', 'max', length)

type Ordered = number | bigint | Date

const bounded = (name: 'min' | 'max', limit: Ordered): Validator<Ordered> =>
  fromArguments(name, () => {
    const dated = isDate(limit)
    if (!dated && typeof limit !== 'bigint' && !Number.isFinite(limit)) misused('a number, a bigint or a Date', limit)
    const edge = dated ? limit.getTime() : limit
    const message = dated
      ? `must not be ${name === 'min' ? 'before' : 'after'} ${limit.toISOString()}`
      : `must be at ${name === 'min' ? 'least' : 'most'} ${limit}`
    const schema = (): Record<string, number> => (dated ? {} : { [`${name}imum`]: Number(limit) })
    return validator<Ordered>(
      { name, params: { limit: dated ? new Date(limit) : limit }, takes: dated ? [DATE] : [NUMBER, BIGINT], schema },
      message,
      name === 'min' ? (value) => value.valueOf() >= edge : (value) => value.valueOf() <= edge,
    )
  })

/**
 * Refuses a Date before the limit.
 * @example E.isLeft(C.min(new Date('2000-01-01'))(new Date('1999-12-31'))) // => true
 */
export function min(limit: Date): Validator<Date>
/**
 * Refuses a number or bigint below the limit.
 * @example E.isLeft(C.min(1)(0)) // => true
 */
export function min(limit: number | bigint): Validator<number | bigint>
export function min(limit: Ordered): Validator<Ordered> {
  return bounded('min', limit)
}

/**
 * Refuses a Date after the limit.
 * @example E.isLeft(C.max(new Date('2000-01-01'))(new Date('2000-01-02'))) // => true
 */
export function max(limit: Date): Validator<Date>
/**
 * Refuses a number or bigint above the limit.
 * @example E.isLeft(C.max(100)(101)) // => true
 */
export function max(limit: number | bigint): Validator<number | bigint>
export function max(limit: Ordered): Validator<Ordered> {
  return bounded('max', limit)
}

/** JSON Schema's patterns have no flags, and are read as Unicode ones. */
const patternKeyword = ({ source, flags }: RegExp): Record<string, string> => {
  try {
    // Without `u`, a dot or a negated class matches half of a surrogate pair, and `\p` and `\u` mean other things.
    const differs = !flags.includes('u') && /[.\\\ud800-\udfff]|\[\^/.test(source.replace(/\\[^DSWpPu]/g, ''))
    return differs || /[imsv]/.test(flags) ? {} : { pattern: new RegExp(source, 'u').source }
  } catch {
    return {}
  }
}

/**
 * Refuses text in which the pattern finds no match. A `g` or `y` flag carries nothing from one value to the next.
 * @example C.matches(/^[A-Z]{3}$/, 'is no currency code')('EUR') // => E.right('EUR')
 */
export const matches = (pattern: RegExp, message?: string): Validator<string> =>
  fromArguments('matches', () => {
    if (!(pattern instanceof RegExp)) misused('a regular expression', pattern)
    if (message !== undefined && typeof message !== 'string') misused('a message', message)
    const own = new RegExp(pattern)
    return validator<string>(
      {
        name: 'matches',
        params: { pattern: own.source, flags: own.flags },
        takes: [STRING],
        schema: () => patternKeyword(own),
      },
      message ?? `must match ${String(own)}`,
      (text) => {
        own.lastIndex = 0
        return own.test(text)
      },
    )
  })

const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:(?!-)[a-z\d-]{1,63}(?<!-)\.)+(?!-)[a-z\d-]{2,63}(?<!-)$/i

/**
 * Refuses text that is not an ASCII email address with a dot in its domain.
 * @example E.isLeft(C.email('ada@example')) // => true
 */
export const email: Validator<string> = /* @__PURE__ */ validator<string>(
  { name: 'email', takes: [STRING], schema: () => ({ format: 'email' }) },
  'expected an email address',
  (text) => text.length <= 254 && EMAIL.test(text),
)

// `URL` mends white space, backslashes and missing slashes, and takes quadratic time over a long host name.
const isWebAddress = (text: string): boolean => {
  if (!/^https?:\/\/[^/?#]{1,2048}(?:[/?#]|$)/i.test(text) || /[\s\\\p{Cc}]/u.test(text)) return false
  try {
    return new URL(text).hostname !== ''
  } catch {
    return false
  }
}

/**
 * Refuses text that is not an absolute `http` or `https` URL.
 * @example E.isLeft(C.url('example.com')) // => true
 */
export const url: Validator<string> = /* @__PURE__ */ validator<string>(
  { name: 'url', takes: [STRING], schema: () => ({ pattern: '^[Hh][Tt][Tt][Pp][Ss]?://' }) },
  'expected a URL that starts with http:// or https://',
  isWebAddress,
)

/**
 * Refuses text that is not a UUID, of any version and in either case, with its hyphens.
 * @example E.isRight(C.uuid('7c9e6679-7425-40de-944b-e07fc1f90ae7')) // => true
 */
export const uuid: Validator<string> = /* @__PURE__ */ validator<string>(
  { name: 'uuid', takes: [STRING], schema: () => ({ format: 'uuid' }) },
  'expected a UUID',
  (text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
)

/**
 * Refuses any value but these, and narrows the type to them.
 * @example C.oneOf(['open', 'closed'])('open') // => E.right('open')
 */
export const oneOf = <const L extends string | number | bigint | boolean | null | undefined>(
  values: ReadonlyArray<L>,
): (<A>(value: A) => Either<Failure, A & L>) =>
  fromArguments('oneOf', () => {
    if (!Array.isArray(values) || values.length === 0 || !values.every(isLiteral)) {
      refuseArguments('expected an array of one or more primitive values')
    }
    const known = new Set<unknown>(values)
    const all = [...known]
    const expected = listed(all)
    const schema = (): Record<string, unknown> => {
      const written = all.filter(
        (value) => value === null || Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean',
      )
      return written.length > 0 ? { enum: written } : {}
    }
    return typed(
      {
        name: 'oneOf',
        params: { values: Object.freeze([...all]) },
        role: 'validate',
        gives: { kind: 'literal', values: all },
        schema,
      },
      (value: unknown) => {
        if (known.has(value)) return value
        const isKnownKind = value !== null && all.some((one) => one !== null && typeof one === typeof value)
        return new Refusal(mismatch(expected, value, isKnownKind ? 'invalid_value' : 'invalid_type'))
      },
    )
  })
