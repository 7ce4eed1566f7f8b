// Reading and writing by key, with keys as data: nothing comes from Object.prototype and no prototype is written.
import { upperFirst } from './names.js'
import { indexOf, WILD, type Key, type Pattern } from './path.js'

export type Bag = Record<Key, unknown>

export const isObject = (value: unknown): value is Bag => typeof value === 'object' && value !== null

/** `Array.isArray`, which throws on a revoked proxy. This leaves that to the first read, which knows where it is. */
export const isArray = (value: unknown): value is ReadonlyArray<unknown> => {
  try {
    return Array.isArray(value)
  } catch {
    return false
  }
}

/** What io-ts takes for an object: anything but `null`, a primitive, a function or an array. */
export const isRecord = (value: unknown): value is Bag => isObject(value) && !isArray(value)

/** An object literal of any realm, or an object with no prototype. */
export const isPlain = (value: unknown): value is Bag => {
  if (!isRecord(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || prototype === Object.prototype || Object.getPrototypeOf(prototype) === null
}

export const isInherited = (key: Key): boolean => key in Object.prototype

export const readKey = (object: object, key: Key): unknown => {
  if (!isInherited(key) || Object.hasOwn(object, key)) return (object as Bag)[key]
  // A class may have a getter of such a name. Its `constructor` and `toString` are no data.
  for (let owner = Object.getPrototypeOf(object); owner && Object.getPrototypeOf(owner);) {
    const found = Object.getOwnPropertyDescriptor(owner, key)
    if (found) return found.get?.call(object)
    owner = Object.getPrototypeOf(owner)
  }
  return undefined
}

/** Finishes `readMember`, given what the property of that name holds. */
export const memberFrom = (object: object, key: Key, value: unknown): unknown => {
  if (value !== undefined && (typeof value !== 'function' || Object.hasOwn(object, key))) return value
  if (isPlain(object)) return value
  const name = upperFirst(String(key))
  const method = readKey(object, `get${name}`) ?? readKey(object, `is${name}`) ?? readKey(object, `has${name}`) ?? value
  return typeof method === 'function' ? method.call(object) : undefined
}

/** Reads a field of a class instance: a property or accessor, else `getX()`, `isX()` or `hasX()`. */
export const readMember = (object: object, key: Key): unknown => memberFrom(object, key, readKey(object, key))

export const defineKey = (object: object, key: Key, value: unknown): void => {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true })
}

/** Writes to a plain object or array that the caller has just made. */
export const writeKey = (object: object, key: Key, value: unknown): void => {
  if (isInherited(key)) defineKey(object, key, value)
  else (object as Bag)[key] = value
}

/** The value at a path, absent where a parent is. Each wildcard gives a list, of a list's items or a record's values. */
export const readPath = (root: unknown, path: Pattern, read: typeof readKey = readKey, start = 0): unknown => {
  let value = root
  for (let at = start; at < path.length; at++) {
    const key = path[at] as Pattern[number]
    if (!isObject(value)) return undefined
    if (key === WILD) {
      if (!Array.isArray(value) && !isPlain(value)) return undefined
      return (Array.isArray(value) ? [...value] : Object.values(value)).map((item) =>
        readPath(item, path, read, at + 1),
      )
    }
    value = Array.isArray(value) && indexOf(key) === undefined ? undefined : read(value, key)
  }
  return value
}

/** A shallow copy with the same prototype, whose own properties can be written. */
export const shallowCopy = (object: object): Bag => {
  if (Array.isArray(object)) return object.slice() as unknown as Bag
  const prototype = Object.getPrototypeOf(object) as object | null
  // io-ts takes these for objects with fields too, and their prototypes are no use without their state.
  const state =
    object instanceof Map
      ? new Map(object)
      : object instanceof Set
        ? new Set(object)
        : object instanceof Date && new Date(object)
  const copy = state ? Object.defineProperties(state, Object.getOwnPropertyDescriptors({ ...object })) : { ...object }
  return Object.setPrototypeOf(copy, prototype) as Bag
}

/** A copy of the plain objects, arrays, Dates, Maps and Sets in a value, so that no two results share one. */
export const fresh = <A>(value: A, seen?: Map<unknown, unknown>): A => {
  if (!isObject(value)) return value
  if (value instanceof Date) return new Date(value.getTime()) as A
  const copies = seen ?? new Map<unknown, unknown>()
  if (copies.has(value)) return copies.get(value) as A
  const isCollection = value instanceof Map || value instanceof Set
  if (!isCollection && !Array.isArray(value) && !isPlain(value)) return value
  const copy = value instanceof Map ? new Map() : value instanceof Set ? new Set() : shallowCopy(value)
  copies.set(value, copy)
  if (copy instanceof Map) for (const [key, item] of value as unknown as typeof copy) copy.set(key, fresh(item, copies))
  else if (copy instanceof Set) for (const item of value as unknown as typeof copy) copy.add(fresh(item, copies))
  else for (const key of Object.keys(copy)) writeKey(copy, key, fresh(copy[key], copies))
  return copy as A
}

/** Takes a copy of a user's value now, and gives a copy of that at each call. What copying throws, each call throws. */
export const snapshot = <A>(value: A): (() => A) => {
  try {
    const kept = fresh(value)
    return () => fresh(kept)
  } catch (cause) {
    return () => {
      throw cause
    }
  }
}

/** The bytes of a buffer or of a view of one, not copied. */
export const bytesOf = (value: unknown): Uint8Array | undefined => {
  if (value instanceof Uint8Array) return value
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined
}
