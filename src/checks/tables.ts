// Check points that answer from a table.
import type { CheckPoint } from '../types/check-point.js'
import type { Fixed, Thawed } from '../types/tools.js'
import { isPlain, snapshot } from '../model/access.js'
import { builtIn } from '../model/check.js'
import { mismatch, misused, Refusal, refuse } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import { NULLISH, STRING, type Shape } from '../model/shape/shape.js'
import { conversion } from './inverse.js'
import { BIGINT, BOOLEAN, FINITE, fromArguments, isLiteral, listed, NUMBER, refuseArguments } from './support.js'

type TableKey = string | number | bigint | boolean

/** The values that the keys of an object match. */
type Matched<Key> =
  | Key
  | (Key extends number ? `${Key}` : never)
  | (Key extends `${infer Value extends number | boolean}` ? Value : never)

/** The fallback among some options, as a list: `{ fallback: undefined }` has one, and `{}` has none. */
const fallbackIn = (options: unknown): ReadonlyArray<unknown> => Object.values(checkOptions(options, ['fallback']))

const shapeOfResults = (values: ReadonlyArray<unknown>): Shape | undefined => {
  const all = [...new Set(values)]

  return all.every(isLiteral) ? { kind: 'literal', values: all } : undefined
}

/** The values that an object's key stands for. */
const spellings = (key: string): ReadonlyArray<unknown> => [
  key,
  Number(key),
  key === 'true',
  /^-?\d{1,99}$/.test(key) ? BigInt(key) : key,
]

const isOnlyText = (key: string): boolean => spellings(key).every((one) => one === key || String(one) !== key)

/**
 * Gives a Map's value for a key, which must match by identity. Any other key is refused, unless there is a fallback.
 * @example C.lookup(new Map([[1, 'open']]))(1) // => E.right('open')
 */
export function lookup<K, const V, const F = never>(
  table: ReadonlyMap<K, V>,
  options?: { readonly fallback?: F },
): CheckPoint<unknown, Thawed<V> | Thawed<Fixed<F>>>
/**
 * Gives an object's value for a key, or else the fallback. Numbers and booleans match by their text.
 * @example C.lookup({ o: 'open', c: 'closed' }, { fallback: 'unknown' })('x') // => E.right('unknown')
 */
export function lookup<const T extends object, const F>(
  table: T,
  options: { readonly fallback: F },
): CheckPoint<TableKey | null | undefined, Thawed<T[keyof T]> | Thawed<F>>
/**
 * Gives an object's value for a key, and refuses any other key. Numbers and booleans match by their text.
 * @example C.lookup({ o: 'open', c: 'closed' })('o') // => E.right('open')
 */
export function lookup<const T extends object>(
  table: T,
  options?: { readonly fallback?: never },
): CheckPoint<TableKey, Thawed<T[keyof T]>>
/**
 * Gives the table's value for a key, and does not compile while the table lacks a value that the source may have.
 * @example C.lookup({ open: 'O', closed: 'C' }, { exhaustive: true })('open') // => E.right('O')
 */
export function lookup<const T extends object>(
  table: T,
  options: { readonly exhaustive: true },
): T extends ReadonlyMap<infer K, infer V> ? CheckPoint<K, Thawed<V>> : CheckPoint<Matched<keyof T>, Thawed<T[keyof T]>>
export function lookup(table: object, options?: object): CheckPoint<never, unknown> {
  return fromArguments('lookup', () => {
    const byIdentity = table instanceof Map
    if (!byIdentity && !isPlain(table)) misused('an object or a Map', table)
    const entries: ReadonlyArray<readonly [unknown, unknown]> = byIdentity ? [...table] : Object.entries(table)
    // The compiler alone acts on `exhaustive`.
    const { exhaustive, ...others } = checkOptions(options, ['fallback', 'exhaustive'])
    const fallback = fallbackIn(others)
    if (exhaustive && fallback.length > 0) refuseArguments('an exhaustive table has no use for a fallback')
    const [otherwise] = fallback.map(snapshot)
    const results = new Map(entries.map(([key, value]) => [key, snapshot(value)]))
    const keys = new Map(entries.map(([key, value]) => [value, key]))
    const gives = shapeOfResults([...keys.keys(), ...fallback])
    const expected = [...results.keys()].every(isLiteral) ? listed([...results.keys()]) : 'a key of the table'
    const isOneToOne = gives !== undefined && !otherwise && keys.size === results.size
    // `keys` has the last key of each value, so any other key shares its value.
    const shared = new Set(entries.filter(([key, value]) => keys.get(value) !== key).map(([, value]) => value))
    return conversion<unknown, unknown>(
      {
        name: 'lookup',
        params: { keys: Object.freeze([...results.keys()]) },
        takes: byIdentity ? undefined : [STRING, NUMBER, BIGINT, BOOLEAN, ...(otherwise ? [NULLISH] : [])],
        gives,
        invertible: () => isOneToOne,
        forgetsNothing: isOneToOne && (byIdentity || Object.keys(table).every(isOnlyText)),
        isKnown: isOneToOne || !gives ? undefined : (result) => !shared.has(result),
        doubtful: [...shared, ...fallback],
        origins: (result) => {
          // No key is made up for the fallback: it goes back as no value, or as itself, if the source can hold that.
          if (!keys.has(result)) return [undefined, null, result]
          return byIdentity ? [keys.get(result)] : spellings(String(keys.get(result)))
        },
      },
      (key) => {
        const result = results.get(byIdentity || key == null ? key : String(key)) ?? otherwise
        return result ? result() : new Refusal(mismatch(expected, key, 'invalid_value'))
      },
    )
  })
}

type Band<V> = {
  readonly min?: number
  readonly max?: number
  readonly value: V
}

const OUTSIDE = /* @__PURE__ */ refuse('is in none of the ranges')

/**
 * Gives the value of the first band that holds a number. `min` and `max` are inclusive, and one left out is an open
 * end.
 * @example
 * C.ranges([{ max: 12, value: 'child' }, { max: 17, value: 'teen' }, { value: 'adult' }])(15) // => E.right('teen')
 */
export const ranges = <const B extends Band<unknown>, const F = never>(
  bands: ReadonlyArray<B>,
  options?: { readonly fallback?: F },
): CheckPoint<number | bigint, Thawed<B['value']> | Thawed<Fixed<F>>> =>
  fromArguments('ranges', () => {
    if (!Array.isArray(bands as unknown)) misused('an array of bands', bands)
    const fallback = fallbackIn(options)
    const [otherwise] = fallback.map(snapshot)
    const table = Array.from(bands, (band, index) => {
      if (!('value' in checkOptions(band, ['min', 'max', 'value']))) refuseArguments(`band ${index} has no value`)
      const { min = -Infinity, max = Infinity, value } = band
      if (typeof min !== 'number' || typeof max !== 'number' || !(min <= max)) {
        refuseArguments(`the ends of band ${index} must be numbers, with min no greater than max`)
      }
      return { min, max, result: snapshot(value) }
    })
    const gives = shapeOfResults([...bands.map((band) => band.value), ...fallback])
    const params = { bands: table.map(({ min, max }) => ({ min, max })) }
    return builtIn({ name: 'ranges', params, takes: [FINITE, BIGINT], gives }, (value: number | bigint) => {
      const result = table.find(({ min, max }) => value >= min && value <= max)?.result ?? otherwise
      // The table holds the bands' values and the fallback, and nothing else.
      return result ? (result() as Thawed<B['value']>) : OUTSIDE
    })
  })
