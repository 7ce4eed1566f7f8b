import { isArray, isObject, isPlain, readKey, readMember } from '../model/access.js'
import { membersFor } from '../model/shape/encode.js'
import { entryOf } from '../model/memo.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { isDate, outline, UNKNOWN, type Shape } from '../model/shape/shape.js'

/** The shape of this one value: of a union, the member that it belongs to. */
export const shapeFor = (shape: Shape, value: unknown): ReturnType<typeof outline> => {
  const found = outline(shape)
  if (found.kind !== 'union') return found
  const members = membersFor(found, value)
  const [only = UNKNOWN] = members
  return members.length > 1 ? { kind: 'union', members } : shapeFor(only, value)
}

/** The elements of an array or Set. */
export const itemsOf = (value: unknown): ReadonlyArray<unknown> | undefined =>
  isArray(value) ? value : value instanceof Set ? [...value] : undefined

/** The part of an object, list or Map under a key. */
export const partOf = (value: unknown, key: unknown): unknown => {
  if (value instanceof Map) return value.get(key)
  return isObject(value) ? (isPlain(value) ? readKey : readMember)(value, key as string) : undefined
}

/** The shape of a part of a value, given the value's own from `shapeFor`; `undefined` if it declares no such part. */
export const shapeOfPart = (shape: Shape, key: unknown): Shape | undefined =>
  shape.kind === 'dict' ? shape.value : shape.kind === 'list' ? shape.item : childOf(shape, key as string)

/** The keys to compare two objects by, or `undefined` if they keep their state to themselves. */
export const keysOf = (shape: Shape, a: object, b: object): ReadonlyArray<unknown> | undefined => {
  if (a instanceof Map || b instanceof Map)
    return a instanceof Map && b instanceof Map ? [...new Set([...a.keys(), ...b.keys()])] : undefined
  const declared = fieldsOf(shape).map((field) => field.key)
  if (shape.kind === 'struct') return declared
  if (isPlain(a) && isPlain(b)) return [...new Set([...declared, ...Object.keys(a), ...Object.keys(b)])]
  return declared.length > 0 ? declared : undefined
}

/** Whether two decoded values are the same in all that their shape declares. Absent equals `undefined`. */
export const equal = (shape: Shape, a: unknown, b: unknown, seen = new Map<object, Set<object>>()): boolean => {
  if (a === b || Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return false
  if (a instanceof Set !== b instanceof Set) return false
  if (isDate(a) || isDate(b)) return isDate(a) && isDate(b) && a.getTime() === b.getTime()
  // A pair that is being compared counts as equal, which ends the comparison of cycles.
  const pairs = entryOf(seen, a, () => new Set())
  if (pairs.has(b)) return true
  pairs.add(b)
  const own = shapeFor(shape, a)
  const same = (key: unknown, one: unknown, other: unknown): boolean =>
    equal(shapeOfPart(own, key) ?? UNKNOWN, one, other, seen)
  const [left, right] = [itemsOf(a), itemsOf(b)]
  if (left || right) return left?.length === right?.length && !left?.some((item, at) => !same(at, item, right?.[at]))
  const keys = keysOf(own, a, b)
  if (keys) {
    const others = outline(shape).kind === 'union' ? (keysOf(shapeFor(shape, b), a, b) ?? []) : []
    return [...new Set([...keys, ...others])].every((key) => same(key, partOf(a, key), partOf(b, key)))
  }
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false
  // An instance under an opaque codec is known by its wire form, by its own keys, or else by its text.
  const wire = own.kind === 'custom' ? [own.codec.encode(a), own.codec.encode(b)] : [a, b]
  if (wire[0] !== a) return equal(UNKNOWN, wire[0], wire[1], seen)
  if (Object.keys(a).length > 0) return equal(UNKNOWN, { ...a }, { ...b }, seen)
  return a.toString !== Object.prototype.toString && String(a) === String(b)
}
