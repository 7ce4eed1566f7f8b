// Stand-ins for the objects of a value, which note what a function asks of them.
import { isArray, isPlain, type Bag } from '../../access.js'
import { entryOf } from '../../memo.js'
import type { Path } from '../../path.js'

/** What was asked of one object or list. */
export interface Visit {
  readonly path: Path
  readonly standIn: object
  readonly read: Set<string>
  /** It was asked whether it has some key, by `in`. */
  wasSearched: boolean
  /** It was asked whether it owns a key that it had just given nothing for, as `t.type` asks. */
  wasAskedTwice: boolean
}

export type Visits = Map<object, Visit>

/** Changes the copy that stands in for an object. */
export type Change = (copy: Bag, original: object) => void

const visitOf = (value: object, path: Path, visits: Visits, change?: Change): Visit => {
  const copy = (isArray(value) ? [...value] : { ...value }) as Bag
  change?.(copy, value)
  const standIn = new Proxy(copy, {
    get: (_, key) => {
      if (typeof key === 'symbol' || (key in copy && !Object.hasOwn(copy, key))) return Reflect.get(copy, key)
      visit.read.add(key)
      const part = copy[key]
      return typeof part === 'object'
        ? watched(part, [...path, isArray(copy) ? Number(key) : key], visits, change)
        : part
    },
    has: (_, key) => {
      visit.wasSearched = true
      return key in copy
    },
    getOwnPropertyDescriptor: (_, key: string) => {
      visit.wasAskedTwice ||= visit.read.has(key) && !(key in copy)
      return Reflect.getOwnPropertyDescriptor(copy, key)
    },
  })
  const visit: Visit = { path, standIn, read: new Set(), wasSearched: false, wasAskedTwice: false }
  return visit
}

/** A stand-in for a value, which notes what is asked of its parts. An instance stands for itself. */
export const watched = (value: unknown, path: Path, visits: Visits, change?: Change): unknown => {
  const part = (item: unknown, index: number): unknown => watched(item, [...path, index], visits, change)
  if (value instanceof Set) return new Set(Array.from(value, part))
  if (value instanceof Map) return new Map(Array.from(value, ([key, item], index) => [key, part(item, index)]))
  if (!isPlain(value) && !isArray(value)) return value
  return entryOf(visits, value, () => visitOf(value, path, visits, change)).standIn
}

/** The keys of an object that have not been read. */
export const unreadKeysOf = (object: object, { read }: Visit): ReadonlyArray<string> =>
  isArray(object) ? [] : Object.keys(object).filter((key) => !read.has(key))
