// Finds the undeclared keys in a valid value of an opaque codec, by watching which keys the codec looks at.
import type * as t from 'io-ts'
import { isPlain, readPath, type Bag } from '../../access.js'
import { Refusal, UNKNOWN_KEY } from '../../error.js'
import { entryOf, once } from '../../memo.js'
import type { Path } from '../../path.js'
import { decodingOf, isOf, STRANGE, tried, validation } from './trial.js'
import { unreadKeysOf, watched, type Change, type Visit, type Visits } from './watch.js'

/** The objects of a value that have undeclared keys, each with its path and those keys. */
export type Undeclared = ReadonlyMap<object, { readonly path: Path; readonly keys: ReadonlyArray<string> }>

/** An `unknown_key` for each. */
export const refusalOf = (undeclared: Undeclared): Refusal => {
  const paths = [...undeclared.values()].flatMap(({ path, keys }) => keys.map((key) => [...path, key]))
  return new Refusal(...paths.slice(0, 10_000).map((path) => ({ ...UNKNOWN_KEY, path })))
}

/** Of the keys that have not been read, those that pass a test. */
export const unreadIn = (visits: Visits, test: (key: string, visit: Visit) => boolean): Undeclared =>
  new Map(
    [...visits].flatMap(([object, visit]) => {
      const keys = unreadKeysOf(object, visit).filter((key) => test(key, visit))
      return keys.length > 0 ? [[object, { path: visit.path, keys }]] : []
    }),
  )

/** The objects that were looked into, but not at all of. */
const halfReadOf = (visits: Visits): Visits =>
  new Map([...visits].filter(([object, visit]) => visit.read.size > 0 && unreadKeysOf(object, visit).length > 0))

const watchedTest = (codec: t.Mixed, value: unknown, change?: Change): { passes: boolean; visits: Visits } => {
  const visits: Visits = new Map()
  return { passes: isOf(codec, watched(value, [], visits, change)), visits }
}

/** Whether a codec's `is` or `validate` looks into objects or lists, and so may pass over some of their keys. */
export const judgesParts = (codec: t.Mixed): boolean =>
  [{ key: {} }, [{}], new Set([{}]), new Map([['key', {}]])].some((probe) => {
    const { visits } = watchedTest(codec, probe)
    if (isPlain(probe)) decodingOf(codec, watched(probe, [], visits))
    return [...visits.values()].some(({ read }) => read.size > 0)
  })

/** The objects of a valid value that `is` looks into, but not at all of. */
const halfReadIn = (codec: t.Mixed, value: unknown): Visits => {
  const { passes, visits } = watchedTest(codec, value)
  return passes ? halfReadOf(visits) : new Map()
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

/** Whether decoding names a field that it has read, once that is spoilt, as io-ts's object codecs do. */
const namesItsFields = (codec: t.Mixed, value: unknown, { read, path }: Visit): boolean =>
  [...read].some((key) => {
    const holder = readPath(value, path)
    const spoilt = watched(value, [], new Map(), (copy, original) => original === holder && (copy[key] = STRANGE))
    const result = validation(codec, spoilt)
    return result?._tag === 'Left' && result.left.some(({ context }) => context.slice(1).some((at) => at.key === key))
  })

/**
 * For a codec whose values are their own wire data, `validate` may tell what a hand-written `is` does not. A key that
 * neither reads is undeclared if `validate` leaves it out, or hands its object to one of io-ts's object codecs.
 */
const undeclaredByDecoding = (codec: t.Mixed, value: unknown, visits: Visits): Undeclared => {
  if (tried(() => codec.encode(value)) !== value) return new Map()
  if (decodingOf(codec, watched(value, [], visits)).length === 0) return new Map()
  const decoded = once(() => decodingOf(codec, value)[0])
  // Objects that were asked the same share an answer, or the work would grow with the square of a list's length.
  const answers = new Map<string, boolean>()
  const isChecked = (visit: Visit): boolean =>
    entryOf(answers, [...visit.read].join(), () => namesItsFields(codec, value, visit))
  return unreadIn(halfReadOf(visits), (key, visit) => {
    const made = readPath(decoded(), visit.path)
    if (made === readPath(value, visit.path)) return isChecked(visit)
    return isPlain(made) && !Object.hasOwn(made, key)
  })
}

/** The keys in a valid value that its codec does not declare, as far as that can be told. */
export const undeclaredIn = (codec: t.Mixed, value: unknown): Undeclared => {
  const { passes, visits } = watchedTest(codec, value)
  if (!passes || unreadIn(visits, () => true).size === 0) return new Map()
  const halfRead = halfReadOf(visits)
  if (halfRead.size === 0 || !readsAllItDeclares(codec, value, halfRead))
    return undeclaredByDecoding(codec, value, visits)
  const made = keysMadeBy(codec, value, halfRead)
  return unreadIn(halfRead, (key) => !made.has(key))
}
