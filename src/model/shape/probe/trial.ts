// Trying a codec on made-up values. Nothing here throws: a codec that does has refused the value.
import type * as t from 'io-ts'
import { isArray, isObject, isPlain } from '../../access.js'

/** A few values of each primitive sort, among them ones that common brands take. */
export const someScalars = (): ReadonlyArray<unknown> => [
  ...['a', '', '1', 'a@b.co', 'https://b.co/', '2001-02-03T04:05:06.000Z', '10000000-1000-4000-8000-100000000000'],
  ...[1, 0, -1, 0.5, 200, true, false, 1n, new Date(0)],
]

/** The texts that a codec's name quotes, as io-ts does a literal. */
export const quotedIn = (name: string): ReadonlyArray<string> =>
  Array.from(name.matchAll(/"([^"\\]*)"/g), ([, text = '']) => text)

/** A value that only a codec which takes everything takes. */
export const STRANGE: unique symbol = /* @__PURE__ */ Symbol('strange')

export const tried = <A>(work: () => A): A | undefined => {
  try {
    return work()
  } catch {
    return undefined
  }
}

export const isOf = (codec: t.Mixed, value: unknown): boolean => tried(() => codec.is(value)) === true

export const validation = (codec: t.Mixed, actual: unknown): t.Validation<unknown> | undefined =>
  tried(() => codec.validate(actual, [{ key: '', type: codec, actual }]))

/** What a codec decodes a wire value to, as a list of one; an empty list if it refuses it. */
export const decodingOf = (codec: t.Mixed, wire: unknown): ReadonlyArray<unknown> => {
  const result = validation(codec, wire)
  return result?._tag === 'Right' ? [result.right] : []
}

/** The codecs one step inside a codec that refuse their part of a wire value. io-ts names them in its errors. */
export const objectorsTo = (codec: t.Mixed, wire: unknown): ReadonlyArray<t.ContextEntry & { type: t.Mixed }> => {
  const result = validation(codec, wire)
  const entries = result?._tag === 'Left' ? tried(() => result.left.flatMap(({ context }) => context.slice(1, 2))) : []
  return [...new Map(entries?.map((entry) => [entry.key, entry as never])).values()]
}

/** The paths in a value that a function reads, each as its keys joined by dots. */
export const pathsReadBy = (read: (value: unknown) => unknown, root: unknown): ReadonlyArray<string> => {
  const paths = new Set<string>()
  const watched = (value: unknown, prefix: string): unknown => {
    if (!isPlain(value) && !isArray(value)) return value
    return new Proxy(value, {
      get: (object, key) => {
        const part: unknown = Reflect.get(object, key)
        const isData =
          typeof key === 'string' &&
          (Object.hasOwn(object, key) ? !isArray(object) || key !== 'length' : !(key in object))
        if (!isData) return part
        paths.add(prefix + key)
        return watched(part, `${prefix}${key}.`)
      },
    })
  }
  tried(() => read(watched(root, '')))
  return [...paths]
}

/** Whether two values have the same classes, keys and primitives. */
export const isAlike = (a: unknown, b: unknown): boolean => {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false
  if (a instanceof Date) return Object.is(Number(a), Number(b))
  return Object.keys({ ...a, ...b }).every((key) => isAlike(a[key], b[key]))
}
