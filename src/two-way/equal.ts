import { isArray, isInherited, isObject, isPlain, readMember, type Bag } from '../model/access.js'
import { membersFor } from '../model/shape/encode.js'
import { entryOf, memo } from '../model/memo.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { isDate, outline, present, UNKNOWN, type Field, type Shape, type Struct } from '../model/shape/shape.js'

const outlineOfPresent = /* @__PURE__ */ memo((shape: Shape) => outline(present(shape)))

/** The shape of this one value: of a union, the member that it belongs to. */
export const shapeFor = (shape: Shape, value: unknown): ReturnType<typeof outline> => {
  if (shape.kind === 'struct' || shape.kind === 'list') return shape
  const found = value == null ? outline(shape) : outlineOfPresent(shape)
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
  if (!isObject(value)) return undefined
  if (typeof key === 'number' && isArray(value)) return value[key]
  return value instanceof Map ? value.get(key) : readMember(value, key as string)
}

/** The shape of a part of a value, given the value's own from `shapeFor`; `undefined` if it declares no such part. */
export const shapeOfPart = (shape: Shape, key: unknown): Shape | undefined =>
  shape.kind === 'dict' ? shape.value : shape.kind === 'list' ? shape.item : childOf(shape, key as string)

const declaredKeysOf = /* @__PURE__ */ memo((shape: Shape) => fieldsOf(shape).map((field) => field.key))

/** The keys to compare two objects by, or `undefined` if they keep their state to themselves. */
export const comparableKeys = (shape: Shape, a: object, b: object): ReadonlyArray<unknown> | undefined => {
  if (a instanceof Map || b instanceof Map)
    return a instanceof Map && b instanceof Map ? [...new Set([...a.keys(), ...b.keys()])] : undefined
  const declared = declaredKeysOf(shape)
  if (shape.kind === 'struct') return declared
  if (isPlain(a) && isPlain(b)) return [...new Set([...declared, ...Object.keys(a), ...Object.keys(b)])]
  return declared.length > 0 ? declared : undefined
}

/** What an instance under an opaque codec is known by: its wire form, its own keys, or else its text. */
export const essenceOf = (shape: Shape, instance: object): unknown => {
  const wire: unknown = shape.kind === 'custom' ? shape.codec.encode(instance) : instance
  if (wire !== instance) return wire
  if (Object.keys(instance).length > 0) return { ...instance }
  return instance.toString === Object.prototype.toString ? undefined : String(instance)
}

/** Pairs that were found to differ. One who walks down to a difference asks about it again at every level. */
export type Differing = Map<object, object>

interface Memory {
  /** The pairs that are being compared, or were. They count as equal, which ends the comparison of cycles. */
  entered?: Map<object, Set<object>>
  readonly differing?: Differing | undefined
}

/** Whether a pair is met for the first time. */
const enter = (a: object, b: object, memory: Memory): boolean => {
  const others = entryOf((memory.entered ??= new Map()), a, () => new Set())
  if (others.has(b)) return false
  others.add(b)
  return true
}

/** Whether a plain read finds a shape's fields: no getter method stands for one, and no object inherits one. */
export const hasOnlyOwnKeys = /* @__PURE__ */ memo(
  (shape: Struct) => !shape.members && !shape.fields.some(({ key }) => isInherited(key)),
)

const haveEqualFields = (shape: Struct, a: Bag, b: Bag, memory: Memory): boolean => {
  // An iterator here would be a tenth of the garbage that a long list makes.
  for (let at = 0; at < shape.fields.length; at++) {
    const { key, shape: own } = shape.fields[at] as Field
    const one = a[key]
    const other = b[key]
    if (one !== other && !areEqual(own, one, other, memory)) return false
  }
  return true
}

const haveEqualItems = (shape: Shape, a: object, b: object, memory: Memory): boolean => {
  const left = itemsOf(a)
  const right = itemsOf(b)
  if (!left || left.length !== right?.length || a instanceof Set !== b instanceof Set) return false
  for (let at = 0; at < left.length; at++)
    if (!areEqual(shapeOfPart(shape, at) ?? UNKNOWN, left[at], right[at], memory)) return false
  return true
}

const haveEqualParts = (shape: Shape, a: object, b: object, memory: Memory): boolean => {
  if (isDate(a) || isDate(b)) return isDate(a) && isDate(b) && a.getTime() === b.getTime()
  if (!enter(a, b, memory)) return true
  const own = shapeFor(shape, a)
  if (itemsOf(a) || itemsOf(b)) return haveEqualItems(own, a, b, memory)
  const keys = comparableKeys(own, a, b)
  if (!keys) {
    const essence = Object.getPrototypeOf(a) === Object.getPrototypeOf(b) ? essenceOf(own, a) : undefined
    return essence !== undefined && areEqual(UNKNOWN, essence, essenceOf(own, b), memory)
  }
  const other = shapeFor(shape, b)
  const all = other === own ? keys : [...new Set([...keys, ...(comparableKeys(other, a, b) ?? [])])]
  return all.every((key) => areEqual(shapeOfPart(own, key) ?? UNKNOWN, partOf(a, key), partOf(b, key), memory))
}

const areEqual = (shape: Shape, a: unknown, b: unknown, memory: Memory): boolean => {
  if (a === b) return true
  if (!isObject(a) || !isObject(b)) return Object.is(a, b)
  // These two are most of any value. They cannot hold a cycle but through a shape that is neither.
  if (shape.kind === 'struct' && hasOnlyOwnKeys(shape)) return haveEqualFields(shape, a, b, memory)
  if (shape.kind === 'list') return haveEqualItems(shape, a, b, memory)
  if (memory.differing?.get(a) === b) return false
  if (haveEqualParts(shape, a, b, memory)) return true
  memory.differing?.set(a, b)
  return false
}

/**
 * Whether two decoded values are the same in all that their shape declares. Absent equals `undefined`.
 * Calls that share `differing` do not look for one difference twice.
 */
export const equal = (shape: Shape, a: unknown, b: unknown, differing?: Differing): boolean =>
  a === b || areEqual(shape, a, b, { differing })
