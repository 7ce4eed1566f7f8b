// Decoded values back to wire data. A shape guides it, since the shape of a patch or of a selection has no codec.
import { isArray, isObject, isPlain, readKey, writeKey, type Bag } from '../access.js'
import { applied, decodingBy } from '../check.js'
import { settled } from '../error.js'
import { memo } from '../memo.js'
import type { Check } from '../plan.js'
import { mapParts } from './build.js'
import {
  contains,
  fieldIn,
  holds,
  isSimple,
  membersOf,
  outline,
  NULLISH,
  solid,
  union,
  UNKNOWN,
  type Custom,
  type Field,
  type OfKind,
  type Shape,
  type Struct,
} from './shape.js'
import { decodingOf } from './probe/trial.js'
import { hasTagOf } from './tag.js'

/** Whether wire data of a shape differs from its decoded values. */
export const encodes: (shape: Shape) => boolean = /* @__PURE__ */ memo((shape: Shape) =>
  contains(shape, (part) => part.kind === 'custom' || (part.kind === 'struct' && part.class !== undefined)),
)

const wireOfCustom = ({ wire, inner }: Custom): Shape => {
  if (!inner?.absent && !inner?.isExact) return wire ?? UNKNOWN
  return inner.key === undefined ? wireOf(inner.shape) : union([NULLISH, wireOf(inner.shape)])
}

const hasUnknownWire = (shape: Shape): boolean =>
  shape.kind === 'custom' && !shape.wire && !shape.inner?.absent && !shape.inner?.isExact

/** The shape of what `encode` gives. */
export const wireOf: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!encodes(shape)) return shape
  if (shape.kind === 'custom') return wireOfCustom(shape)
  if (shape.kind === 'refined') return wireOf(shape.base)
  // An unknown part would let one member take the values of another, and strip what only that one declares.
  const isShared =
    (shape.kind === 'union' || shape.kind === 'intersection') &&
    shape.members.filter((one) => !isSimple(one)).length > 1
  if (isShared && contains(shape, hasUnknownWire)) return UNKNOWN
  const parts = mapParts(shape, (part) => wireOf(part))
  if (parts.kind === 'dict') return { ...parts, key: wireOf(parts.key) }
  return parts.kind === 'struct' ? { ...parts, class: undefined, members: undefined } : parts
})

/** Whether a member of a union would take a value and lose its state: a Date, Set or Map passes for an object with no keys. */
export const wouldEmpty = (member: Shape, value: unknown): boolean => {
  if (!(value instanceof Date || value instanceof Set || value instanceof Map)) return false
  const found = outline(member)
  if (found.kind === 'intersection') return found.members.every((one) => wouldEmpty(one, value))
  return (found.kind === 'struct' && !found.class) || (found.kind === 'dict' && !found.map)
}

/** The members of a union that a value belongs to. It looks no deeper than it must, so that recursion stays linear. */
export const membersFor = (shape: Shape, value: unknown): ReadonlyArray<Shape> =>
  [
    (member: Shape) => holds(member, value, 0),
    (member: Shape) => !wouldEmpty(member, value),
    (member: Shape) => holds(member, value, 1),
    (member: Shape) => holds(member, value),
  ].reduce((members, test) => {
    const fitting = members.length > 1 ? members.filter(test) : members
    return fitting.length > 0 ? fitting : members
  }, membersOf(shape))

/** Two encodings of one value as one. The first wins, unless only the second converted the value. */
const united = (a: unknown, b: unknown, value: unknown): unknown => {
  if (isArray(a) && isArray(b) && isArray(value)) return a.map((item, index) => united(item, b[index], value[index]))
  if (!isPlain(a) || !isPlain(b) || !isObject(value)) return a === undefined || Object.is(a, value) ? b : a
  const both = { ...a }
  for (const key of Object.keys(b)) writeKey(both, key, united(readKey(a, key), b[key], readKey(value, key)))
  return both
}

const encodeAll = (shapes: ReadonlyArray<Shape>, value: unknown): unknown =>
  shapes.map((shape) => encode(shape, value)).reduce((a, b) => united(a, b, value))

/** The first of some members, and each other that may declare more of a value's parts. */
const withOverlaps = (members: ReadonlyArray<Shape>, value: unknown): ReadonlyArray<Shape> => {
  const hasParts = (isPlain(value) || isArray(value)) && members.every((member) => solid(member).kind !== 'custom')
  return members.filter((member, index) => index === 0 || (hasParts && holds(member, value)))
}

/** Whether an earlier member of a union would read the `null` of a wrapper, which takes absence for the same. */
const isNullTakenBefore = (member: Shape | undefined, shape: Shape): boolean => {
  const members = membersOf(shape)
  const found = member && solid(member)
  if (!member || found?.kind !== 'custom') return false
  const isTaken = members.slice(0, members.indexOf(member)).some((earlier) => holds(earlier, null))
  return isTaken && decodingOf(found.codec, undefined).some((absent) => encode(found, absent) === null)
}

/** As in reading, an object that fits several members keeps the fields of each. */
const encodeUnion = (shape: Shape, value: unknown): unknown => {
  const objects = membersOf(shape).filter((member) => solid(member).kind === 'struct')
  // A patch has only some fields of its member, and is told by its tag.
  const tagged = objects.length > 1 && isPlain(value) && objects.filter((one) => hasTagOf(one, objects, value))
  const members = tagged && tagged.length === 1 && !holds(shape, value, 1) ? tagged : membersFor(shape, value)
  const shares = members.every((member) => solid(member).kind === 'struct') && isPlain(value)
  const wire = encodeAll(shares ? members : withOverlaps(members, value), value)
  return wire === null && value !== null && isNullTakenBefore(members[0], shape) ? undefined : wire
}

const encodeField = (wire: Bag, { key, shape, optional }: Field, value: unknown): void => {
  const isAbsent = value === undefined && (optional || !holds(shape, value))
  const encoded = isAbsent ? undefined : encode(shape, value)
  if (encoded !== undefined) writeKey(wire, key, encoded)
}

const encodeStruct = (shape: Struct, value: Bag): Bag => {
  const wire: Bag = {}
  for (const field of shape.fields) encodeField(wire, field, fieldIn(shape, value, field.key))
  return wire
}

const encodeList = (shape: OfKind<'list'>, value: object): unknown => {
  const items = Array.from(value as Iterable<unknown>, (item) => encode(shape.item, item))
  return shape.set ? new Set(items) : items
}

const encodeDict = (shape: OfKind<'dict'>, value: Bag): unknown => {
  if (value instanceof Map) {
    return new Map(Array.from(value, ([key, item]) => [encode(shape.key, key), encode(shape.value, item)]))
  }
  const wire: Bag = {}
  for (const key of Object.keys(value)) {
    encodeField(wire, { key: String(encode(shape.key, key)), shape: shape.value, optional: true }, value[key])
  }
  return wire
}

/** A wrapper's inner shape may be that of a patch or of a selection, which its codec could not encode. */
const encodeCustom = ({ codec, inner }: Custom, value: unknown): unknown => {
  if (!inner?.absent) return settled(codec.encode(value))
  if (inner.key === undefined) return encode(inner.shape, value)
  const isSome = isObject(value) && value['_tag'] === 'Some'
  return isSome ? encode(inner.shape, value[inner.key]) : settled(codec.encode(value))
}

/** Wire data with only the declared keys, and none for an absent value. It throws what a user's codec throws. */
export const encode = (shape: Shape, value: unknown): unknown => {
  const found = solid(shape)
  switch (found.kind) {
    case 'leaf':
    case 'literal':
      return value
    case 'struct':
      return isObject(value) ? encodeStruct(found, value) : value
    case 'list':
      return isObject(value) ? encodeList(found, value) : value
    case 'tuple':
      return isObject(value) ? found.items.map((item, index) => encode(item, value[index])) : value
    case 'dict':
      return isObject(value) ? encodeDict(found, value) : value
    case 'union':
      return encodeUnion(found, value)
    case 'intersection':
      return encodeAll(found.members, value)
    case 'refined':
      return encode(found.base, value)
    case 'custom':
      return encodeCustom(found, value)
  }
}

/** The check that encodes by a shape. */
export const encoding = (shape: Shape): Check =>
  applied(
    {
      name: 'encode',
      inPlace: true,
      gives: wireOf(shape),
      inverse: () => decodingBy(shape),
      takesParts: true,
    },
    (value) => encode(shape, value),
  )
