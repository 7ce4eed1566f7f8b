// Finds the codec inside a wrapper that keeps no reference to it. Its errors name the codecs of its parts, from which a
// guess is put together. A guess counts only once it is confirmed, since a wrong one would strip declared fields.
import * as t from 'io-ts'
import { isArray, isObject, isPlain } from '../../access.js'
import { samplesOf } from './sample.js'
import { decodingOf, isAlike, isOf, objectorsTo, pathsReadBy, quotedIn, someScalars, STRANGE, tried } from './trial.js'

/** Turns a made-up value into what the wrapper expects on the wire. */
type Carrier = (value: unknown) => unknown

/** Between them, every codec that refuses anything refuses one. All but the first survive as JSON. */
const misfits = (): ReadonlyArray<unknown> => [STRANGE, true, 'a', [[]], {}]

/** The keys that an object may have: those that its codec reads, or shows in its name. */
const keysToTry = (codec: t.Mixed): ReadonlyArray<string> => {
  const read: Array<string> = []
  const anything = new Proxy({}, { get: (_, key) => (typeof key === 'string' && read.push(key), STRANGE) })
  decodingOf(codec, anything)
  const named = Array.from(codec.name.matchAll(/[{,]\|? ([^\s:,{}]+): /g), ([, key = '']) => key)
  return [...new Set([...read, ...named, ...pathsReadBy(codec.is, {})])]
}

/** The keys that `is` goes on to once the known fields pass. No error names a field that takes anything. */
const keysReached = (codec: t.Mixed, known: ReadonlyMap<string, t.Mixed>): ReadonlyArray<string> => {
  const sample = new Map(Array.from(known, ([key, field]) => [key, samplesOf(field)[0]]))
  for (let size = -1; size < sample.size && sample.size < 1000;) {
    size = sample.size
    const read = pathsReadBy(codec.is, Object.fromEntries(sample))
    for (const key of read) if (!key.includes('.') && !sample.has(key)) sample.set(key, undefined)
  }
  return [...sample.keys()]
}

const objectGuesses = (codec: t.Mixed, carry: Carrier): ReadonlyArray<t.Mixed> => {
  const keys = keysToTry(codec)
  const probes = [...misfits().map((misfit) => Object.fromEntries(keys.map((key) => [key, misfit]))), {}]
  const objectors = probes.flatMap((probe) => objectorsTo(codec, carry(probe)))
  const known = new Map(objectors.map(({ key, type }) => [key, type]))
  if (known.size === 0) return []
  const inOrder = [...new Set([...keys, ...known.keys()])]
  const propsOf = (own: ReadonlyArray<string>): t.Props =>
    Object.fromEntries(own.map((key) => [key, known.get(key) ?? t.unknown]))
  // A key that nothing objects to belongs to an object further in, or else to a field that takes anything.
  const options = [
    propsOf([...known.keys()]),
    propsOf(inOrder.filter((key) => known.has(key))),
    propsOf(inOrder),
    propsOf(keysReached(codec, known)),
  ]
  const alike = options.map((props) => (isOf(codec, {}) ? t.partial(props) : t.type(props)))
  const required = objectorsTo(codec, carry({})).map(({ key }) => key)
  const optional = [...known.keys()].filter((key) => !required.includes(key))
  if (required.length === 0 || optional.length === 0) return alike
  return [...alike, t.intersection([t.type(propsOf(required)), t.partial(propsOf(optional))])]
}

/** A union with no tag, and an intersection, each show a bad value to all their members. */
const memberGuesses = (codec: t.Mixed, carry: Carrier): ReadonlyArray<t.Mixed> =>
  misfits().flatMap((misfit) => {
    const objectors = objectorsTo(codec, carry(misfit))
    const isMembers = objectors.length > 1 && objectors.every(({ key }, index) => key === String(index))
    const members = objectors.map(({ type }) => type) as [t.Mixed, t.Mixed]
    return isMembers ? [t.intersection(members), t.union(members)] : []
  })

const collectionGuesses = (codec: t.Mixed, carry: Carrier): ReadonlyArray<t.Mixed> =>
  misfits().flatMap((misfit) => {
    const items = objectorsTo(codec, carry([misfit])).map(({ type }) => type)
    const [value] = objectorsTo(codec, carry({ 'any key': misfit })).filter(({ key }) => key === 'any key')
    return [
      ...items.slice(0, 1).map((item) => t.array(item)),
      ...(items.length > 0 ? [t.tuple(items as [t.Mixed])] : []),
      ...(value ? [t.record(t.string, value.type)] : []),
    ]
  })

/** A tagged union shows a member only for a value of its tag, which its name may hold or hint at. */
const taggedGuesses = (codec: t.Mixed, carry: Carrier): ReadonlyArray<t.Mixed> => {
  const [tag] = pathsReadBy(codec.is, {})
  if (tag === undefined) return []
  const words = (codec.name.match(/\w+/g) ?? []).flatMap((word) => [word, word.toLowerCase(), word.toUpperCase()])
  const others = keysToTry(codec).map((key) => [key, STRANGE])
  const members: Array<t.Mixed> = []
  for (const value of new Set([...quotedIn(codec.name), ...words, ...words.map(Number), true, false])) {
    for (const { key, type } of objectorsTo(codec, carry({ ...Object.fromEntries(others), [tag]: value }))) {
      if (/^\d+$/.test(key)) members[Number(key)] = type
    }
  }
  // A member that is only its tag has nothing to object to, and stands in the name whole.
  const bare = quotedIn(codec.name).filter(
    (value) => isOf(codec, { [tag]: value }) && !members.some((one) => isOf(one, { [tag]: value })),
  )
  const count = members.filter(Boolean).length + bare.length
  const all = Array.from(
    { length: count },
    (_, index) => members[index] ?? t.type({ [tag]: t.literal(bare.shift() ?? '') }),
  )
  return count > 1 ? [t.union(all as [t.Mixed, t.Mixed])] : []
}

/** Codecs that look at no part of a value, and so are known only by their name and by what they take. */
const leafGuesses = (codec: t.Mixed): ReadonlyArray<t.Mixed> =>
  [
    t.unknown,
    t.UnknownArray,
    t.UnknownRecord,
    t.string,
    t.number,
    t.boolean,
    t.Int,
    t.keyof(Object.fromEntries(quotedIn(codec.name).map((key) => [key, null]))),
  ].filter(
    (guess) =>
      guess.name === codec.name && [...someScalars(), [], {}].every((value) => guess.is(value) === isOf(codec, value)),
  ) as ReadonlyArray<t.Mixed>

/** A name without the marks of what changes no structure: brackets, `readonly` and `exact`. */
const essenceOf = (name: string): string => name.replace(/Readonly<?|Exact<|\{\||\|\}|[<>(){} ]/g, '')

/** The name of `b` in that of `a.pipe(b)`, whose decoded values are those of `b`. Any other name stays as it is. */
const lastStageOf = (name: string): string => {
  let depth = 0
  for (let at = name.startsWith('pipe(') ? name.length - 2 : 0; at > 0; at--) {
    const char = name.charAt(at)
    if (')}>]'.includes(char)) depth++
    else if ('({<['.includes(char)) depth--
    else if (char === ',' && depth === 0) return lastStageOf(name.slice(at + 2, -1))
  }
  return name
}

/** io-ts's own name for a codec lists all its parts. */
const isNamedBy = (codec: t.Mixed, guess: t.Mixed): boolean =>
  essenceOf(lastStageOf(codec.name)).replace(/^NonEmpty(?=Array)/, '') === essenceOf(guess.name)

const thereAndBack = (codec: t.Mixed, value: unknown): ReadonlyArray<unknown> =>
  tried(() => decodingOf(codec, codec.encode(value))) ?? []

const hasSameKeys = (a: unknown, b: unknown): boolean => {
  const keysOnly = (value: unknown): unknown =>
    isObject(value) ? [Object.getPrototypeOf(value) === Object.prototype, Object.keys(value).sort()] : null
  return isAlike(keysOnly(a), keysOnly(b))
}

/** Whether the `is` of two codecs look at the same parts of a value. */
export const lookAlikeAt = (codec: t.Mixed, guess: t.Mixed, value: unknown): boolean => {
  const pathsOf = (one: t.Mixed): unknown => [...pathsReadBy(one.is, value)].sort()
  return isAlike(pathsOf(codec), pathsOf(guess))
}

/** Both codecs take a sample and look at the same parts of it, and decoding makes no other keys or class. */
const agreeOn = (codec: t.Mixed, guess: t.Mixed, sample: unknown): boolean => {
  return lookAlikeAt(codec, guess, sample) && thereAndBack(codec, sample).every((back) => hasSameKeys(back, sample))
}

/** A guess that nothing speaks against. Without `isConfirmed`, no made-up value has got far enough to speak for it. */
export interface Guess {
  readonly codec: t.Mixed
  readonly isConfirmed: boolean
}

/** Values near a sample: a list at other lengths, an object with one field missing or null. */
const neighboursOf = (sample: unknown): ReadonlyArray<unknown> => {
  if (isArray(sample)) return [[], [...sample, ...sample]]
  if (!isPlain(sample)) return []
  return Object.keys(sample).flatMap((key) => {
    const { [key]: _, ...others } = sample
    return [others, { ...others, [key]: null }]
  })
}

const judged = (codec: t.Mixed, guess: t.Mixed, mayLackMembers: boolean): ReadonlyArray<Guess> => {
  const samples = samplesOf(guess)
  const taken = samples.filter((sample) => isOf(codec, sample))
  // A default takes the place of null, which says nothing against a guess.
  if (!taken.every((sample) => sample == null || agreeOn(codec, guess, sample))) return []
  // A guess that is narrower than the codec would refuse good values.
  const others = [...someScalars(), null, undefined, ...taken.flatMap(neighboursOf)]
  if (others.some((value) => isOf(codec, value) && !isOf(guess, value))) return []
  // An empty list or object shows nothing of its parts, and samples cannot show that a union has no further member.
  const telling = samples.filter((sample) => !isObject(sample) || Object.keys(sample).length > 0)
  const needed = guess instanceof t.UnionType ? guess.types.length : 1
  const isShown = !mayLackMembers && telling.length >= needed && telling.every((sample) => taken.includes(sample))
  return [{ codec: guess, isConfirmed: isShown || isNamedBy(codec, guess) }]
}

/** Codecs of scalars and of class instances are left alone: their `is` looks at no part of an object or list. */
const looksInside = (codec: t.Mixed): boolean =>
  !isOf(codec, STRANGE) &&
  [{ 'any key': STRANGE }, ...[1, 2, 3, 4, 5].map((length) => Array<unknown>(length).fill(STRANGE))].some(
    (value) => pathsReadBy(codec.is, value).length > 0,
  )

const carriersOf = (codec: t.Mixed): ReadonlyArray<Carrier> =>
  [(value: unknown) => value, codec.encode, JSON.stringify].map((carry) => (value) => tried(() => carry(value)))

/**
 * For a tagged union whose name tells nothing: finds the member of a valid decoded value, by its tag. It remembers
 * members only, of which a codec has few.
 */
export const memberFinder = (codec: t.Mixed): ((value: unknown) => t.Mixed | undefined) | undefined => {
  const [tag, other] = pathsReadBy(codec.is, {})
  if (tag === undefined || other !== undefined) return undefined
  // Where an object's codec would name its field, a tagged union refuses the whole.
  if (carriersOf(codec).some((carry) => objectorsTo(codec, carry({ [tag]: STRANGE })).length > 0)) return undefined
  const members = new Map<unknown, t.Mixed>()
  return (value) => {
    if (!isPlain(value)) return undefined
    const known = members.get(value[tag])
    if (known) return known
    const probe = { ...Object.fromEntries(Object.keys(value).map((key) => [key, [[]]])), [tag]: value[tag] }
    const [found] = carriersOf(codec).flatMap((carry) => objectorsTo(codec, carry(probe)))
    if (!found || !/^\d+$/.test(found.key) || !isOf(found.type, value) || !lookAlikeAt(codec, found.type, value))
      return undefined
    members.set(value[tag], found.type)
    return found.type
  }
}

/** Codecs made by io-ts's combinators, whose decoded values may have the structure of this one's. */
export const guessesAt = (codec: t.Mixed): ReadonlyArray<Guess> => {
  if (!looksInside(codec)) return leafGuesses(codec).map((guess) => ({ codec: guess, isConfirmed: true }))
  const open = new Map<string, Guess>()
  for (const carry of carriersOf(codec)) {
    for (const guessing of [memberGuesses, collectionGuesses, objectGuesses, taggedGuesses]) {
      for (const one of guessing(codec, carry)) {
        const [guess] = open.has(one.name) ? [] : judged(codec, one, guessing === taggedGuesses)
        if (guess?.isConfirmed) return [guess]
        if (guess) open.set(one.name, guess)
      }
    }
  }
  return [...open.values()]
}

/**
 * Whether a codec reads wire data as `inner` does, apart from null and absence: it takes no other sort of value, and
 * makes a copy only where `inner` does.
 */
export const decodesAs = (codec: t.Mixed, inner: t.Mixed): boolean => {
  const samples = samplesOf(inner).filter((sample) => isOf(codec, sample))
  const items = samples.filter(isArray).flatMap((list) => tried(() => inner.encode(list) as unknown) ?? [])
  const takesMore = [...someScalars(), {}, [], ...items].some(
    (wire) => decodingOf(codec, wire).length > decodingOf(inner, wire).length,
  )
  const agrees = (sample: unknown): boolean => {
    const wire = tried(() => inner.encode(sample))
    const [own] = decodingOf(codec, wire)
    const [expected] = decodingOf(inner, wire)
    return (
      isAlike(own, expected) &&
      (expected !== wire || own === wire) &&
      isAlike(
        tried(() => codec.encode(sample)),
        wire,
      )
    )
  }
  if (takesMore) return false
  return samples.length > 0 ? samples.every(agrees) : !codec.name.startsWith('pipe(') && isNamedBy(codec, inner)
}
