// Finds the undeclared keys in a valid value of an opaque codec, by watching which keys the codec's `is` looks at.
import type * as t from 'io-ts'
import { isArray, isPlain, type Bag } from '../../access.js'
import { entryOf } from '../../memo.js'
import type { Path } from '../../path.js'
import { decodingOf, isOf, STRANGE, tried } from './trial.js'

/** What was asked of one object or list. */
interface Visit {
  readonly path: Path
  readonly standIn: object
  readonly read: Set<string>
  /** It was asked whether it owns a key that it had just given nothing for, as `t.type` asks. */
  wasAskedTwice: boolean
}

type Visits = Map<object, Visit>

/** Changes the copy that stands in for an object. */
type Change = (copy: Bag, original: object) => void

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
    getOwnPropertyDescriptor: (_, key: string) => {
      visit.wasAskedTwice ||= visit.read.has(key) && !(key in copy)
      return Reflect.getOwnPropertyDescriptor(copy, key)
    },
  })
  const visit: Visit = { path, standIn, read: new Set(), wasAskedTwice: false }
  return visit
}

/** A stand-in for a value, which notes what is asked of its parts. An instance stands for itself. */
const watched = (value: unknown, path: Path, visits: Visits, change?: Change): unknown => {
  const part = (item: unknown, index: number): unknown => watched(item, [...path, index], visits, change)
  if (value instanceof Set) return new Set(Array.from(value, part))
  if (value instanceof Map) return new Map(Array.from(value, ([key, item], index) => [key, part(item, index)]))
  if (!isPlain(value) && !isArray(value)) return value
  return entryOf(visits, value, () => visitOf(value, path, visits, change)).standIn
}

const watchedTest = (codec: t.Mixed, value: unknown, change?: Change): { passes: boolean; visits: Visits } => {
  const visits: Visits = new Map()
  return { passes: isOf(codec, watched(value, [], visits, change)), visits }
}

/** Whether a codec's `is` looks into objects or lists, and so may pass over some of their keys. */
export const judgesParts = (codec: t.Mixed): boolean =>
  !isOf(codec, STRANGE) &&
  [{ key: {} }, [{}], new Set([{}]), new Map([['key', {}]])].some((probe) =>
    [...watchedTest(codec, probe).visits.values()].some(({ read }) => read.size > 0),
  )

const unreadKeysOf = (object: object, { read }: Visit): ReadonlyArray<string> =>
  isArray(object) || read.size === 0 ? [] : Object.keys(object).filter((key) => !read.has(key))

/** The objects of a valid value that `is` looks into, but not at all of. */
const halfReadIn = (codec: t.Mixed, value: unknown): Visits => {
  const { passes, visits } = watchedTest(codec, value)
  return new Map(passes ? [...visits].filter(([object, visit]) => unreadKeysOf(object, visit).length > 0) : [])
}

/**
 * Tests a value again with each key that was read gone or spoilt, and counts the keys that the other members of a union
 * then read. Tells whether `is` behaves as io-ts's object codecs do, which read every key that they declare. A
 * hand-written one often does not, so a key that it passes over may well be meant.
 */
const readsAllItDeclares = (codec: t.Mixed, value: unknown, halfRead: Visits): boolean => {
  const testedWith = (change: (copy: Bag) => void): ReturnType<typeof watchedTest> => {
    const test = watchedTest(codec, value, (copy, original) => halfRead.has(original) && change(copy))
    for (const [object, { read }] of halfRead) test.visits.get(object)?.read.forEach((key) => read.add(key))
    return test
  }
  const keys = new Set([...halfRead.values()].flatMap(({ read }) => [...read]))
  const lacking = [...keys].map((key) => {
    testedWith((copy) => (copy[key] = STRANGE))
    return testedWith((copy) => delete copy[key])
  })
  return (
    lacking.every(({ passes }) => passes) ||
    lacking.some(({ visits }) => [...visits.values()].some((visit) => visit.wasAskedTwice))
  )
}

/** The unread keys that decoding puts back when they are taken out: the codec makes those itself. */
const keysMadeBy = (codec: t.Mixed, value: unknown, halfRead: Visits): ReadonlySet<string> => {
  const stripped = watched(value, [], new Map(), (copy, original) => {
    const visit = halfRead.get(original)
    for (const key of visit ? unreadKeysOf(original, visit) : []) delete copy[key]
  })
  const [again] = tried(() => decodingOf(codec, codec.encode(stripped))) ?? []
  return new Set([...halfReadIn(codec, again)].flatMap(([object, visit]) => unreadKeysOf(object, visit)))
}

/** The objects of a value that have undeclared keys, each with its path and those keys. */
export type Undeclared = ReadonlyMap<object, { readonly path: Path; readonly keys: ReadonlyArray<string> }>

/** The keys in a valid value that its codec does not declare, as far as that can be told. */
export const undeclaredIn = (codec: t.Mixed, value: unknown): Undeclared => {
  const halfRead = halfReadIn(codec, value)
  if (halfRead.size === 0 || !readsAllItDeclares(codec, value, halfRead)) return new Map()
  const made = keysMadeBy(codec, value, halfRead)
  return new Map(
    [...halfRead].flatMap(([object, visit]) => {
      const keys = unreadKeysOf(object, visit).filter((key) => !made.has(key))
      return keys.length > 0 ? [[object, { path: visit.path, keys }]] : []
    }),
  )
}
