// Paths as monocle-ts optics, and the other points that users can name.
import type { Lens } from '#monocle-ts/Lens'
import type { Optional } from '#monocle-ts/Optional'
import { defineKey, isObject, isPlain, readKey, readPath, shallowCopy, type Bag } from './access.js'
import { misused } from './error.js'
import { isPath, parsePath, WILD, type Pattern } from './path.js'
import { pathPoint, patternOf, pointing, pointOf, WHOLE } from './point.js'

/** A copy of `whole` with a value at a path. It shares what did not change, and keeps prototypes. */
export const writePath = (whole: unknown, path: Pattern, value: unknown): unknown => {
  const [key, ...rest] = path
  if (key === undefined) return value
  if (key === WILD) {
    if (!Array.isArray(value)) return whole
    if (isPlain(whole))
      return Object.keys(whole).reduce(
        (record: unknown, name, index) => writePath(record, [name, ...rest], value[index]),
        whole,
      )
    const old: ReadonlyArray<unknown> = Array.isArray(whole) ? whole : []
    const items = value.map((item, index) => writePath(old[index], rest, item))
    return old === whole && items.length === old.length && items.every((item, i) => Object.is(item, old[i]))
      ? whole
      : items
  }
  const before = isObject(whole) ? readKey(whole, key) : undefined
  const after = writePath(before, rest, value)
  if (Object.is(before, after)) return whole
  const copy = isObject(whole) ? shallowCopy(whole) : typeof key === 'number' ? ([] as unknown as Bag) : {}
  if (after === undefined && !Array.isArray(copy) && !(key in Object(Object.getPrototypeOf(copy)))) delete copy[key]
  else defineKey(copy, key, after)
  return copy
}

/** A path that is no path is the fault of the mapping that uses it; the optic by itself then finds nothing. */
const lenient = (path: unknown): Pattern => (isPath(path) ? parsePath(path) : [NaN])

export const lens = (path: unknown): Lens<unknown, unknown> => {
  const pattern = lenient(path)
  return pointing<Lens<unknown, unknown>>(
    { get: (whole) => readPath(whole, pattern), set: (value) => (whole) => writePath(whole, pattern, value) },
    () => pathPoint(patternOf(path)),
  )
}

export const optional = (path: unknown): Optional<unknown, unknown> => {
  const { get, set } = lens(path)
  return pointing<Optional<unknown, unknown>>(
    {
      getOption: (whole) => {
        const value = get(whole)
        return value === undefined ? { _tag: 'None' } : { _tag: 'Some', value }
      },
      set: (value) => (whole) => (get(whole) === undefined ? whole : set(value)(whole)),
    },
    () => pathPoint(patternOf(path)),
  )
}

export const whole: Lens<unknown, unknown> = /* @__PURE__ */ pointing<Lens<unknown, unknown>>(
  { get: (value) => value, set: (value) => () => value },
  () => WHOLE,
)

export const firstOf = (...ends: ReadonlyArray<unknown>): object =>
  pointing({}, () =>
    ends.length > 0 ? { kind: 'firstOf', points: ends.map(pointOf) } : misused('a point for P.firstOf', undefined),
  )

const named = (kind: 'method' | 'setter', name: unknown): object =>
  pointing({}, () => (typeof name === 'string' ? { kind, name } : misused('the name of a method', name)))

export const method = (name: unknown): object => named('method', name)
export const setter = (name: unknown): object => named('setter', name)
