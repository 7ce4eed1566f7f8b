// Decoded values back to wire data. A shape guides it, since the shape of a patch or of a selection has no codec.
import { isArray, isObject, isPlain, readKey, writeKey, type Bag } from '../access.js'
import { applied, decodingBy } from '../check.js'
import { settled } from '../error.js'
import { memo } from '../memo.js'
import type { Check } from '../plan.js'
import { mapParts } from './build.js'
import { contains, fieldIn, holds, isSimple, membersOf, solid, UNKNOWN, type Shape } from './shape.js'

/** Whether wire data of a shape differs from its decoded values. */
export const encodes: (shape: Shape) => boolean = /* @__PURE__ */ memo((shape: Shape) =>
  contains(shape, (part) => part.kind === 'custom' || (part.kind === 'struct' && part.class !== undefined)),
)

/** The shape of what `encode` gives. */
export const wireOf: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!encodes(shape)) return shape
  if (shape.kind === 'custom') return shape.wire ?? UNKNOWN
  if (shape.kind === 'refined') return wireOf(shape.base)
  // An unknown part would let one member take the values of another, and strip what only that one declares.
  const isShared =
    (shape.kind === 'union' || shape.kind === 'intersection') &&
    shape.members.filter((one) => !isSimple(one)).length > 1
  if (isShared && contains(shape, (part) => part.kind === 'custom' && !part.wire)) return UNKNOWN
  const parts = mapParts(shape, (part) => wireOf(part))
  if (parts.kind === 'dict') return { ...parts, key: wireOf(parts.key) }
  return parts.kind === 'struct' ? { ...parts, class: undefined, members: undefined } : parts
})

/** The members of a union that a value belongs to. It looks no deeper than it must, so that recursion stays linear. */
export const membersFor = (shape: Shape, value: unknown): ReadonlyArray<Shape> =>
  [0, 1, Infinity].reduce((members, depth) => {
    const fitting = members.length > 1 ? members.filter((member) => holds(member, value, depth)) : members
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

/** Wire data with only the declared keys, and none for an absent value. It throws what a user's codec throws. */
export const encode = (shape: Shape, value: unknown): unknown => {
  const found = solid(shape)
  if (found.kind === 'custom') return settled(found.codec.encode(value))
  if (found.kind === 'refined') return encode(found.base, value)
  if (found.kind === 'intersection') return encodeAll(found.members, value)
  if (found.kind === 'union') {
    const members = membersFor(found, value)
    // As in reading, an object that fits several members keeps the fields of each.
    const shares = members.every((member) => solid(member).kind === 'struct') && isPlain(value)
    return encodeAll(shares ? members : members.slice(0, 1), value)
  }
  if (!isObject(value)) return value
  const object: Bag = {}
  const write = (key: string, own: Shape, field: unknown, optional: boolean): void => {
    const isAbsent = field === undefined && (optional || !holds(own, field))
    const wire = isAbsent ? undefined : encode(own, field)
    if (wire !== undefined) writeKey(object, key, wire)
  }
  switch (found.kind) {
    case 'struct':
      for (const field of found.fields) write(field.key, field.shape, fieldIn(found, value, field.key), field.optional)
      return object
    case 'list': {
      const items = Array.from(value as unknown as Iterable<unknown>, (item) => encode(found.item, item))
      return found.set ? new Set(items) : items
    }
    case 'tuple':
      return found.items.map((item, index) => encode(item, value[index]))
    case 'dict':
      if (value instanceof Map)
        return new Map(Array.from(value, ([key, item]) => [encode(found.key, key), encode(found.value, item)]))
      for (const key of Object.keys(value)) write(String(encode(found.key, key)), found.value, value[key], true)
      return object
    default:
      return value
  }
}

/** The check that encodes by a shape. `patch` gives the shape of its patches. */
export const encoding = (shape: Shape, patch: (shape: Shape, lists: boolean) => Shape): Check =>
  applied(
    {
      name: 'encode',
      inPlace: true,
      gives: wireOf(shape),
      inverse: () => decodingBy(shape),
      forPatch: (lists) => encoding(patch(shape, lists), patch),
    },
    (value) => encode(shape, value),
  )
