// Which values are equal, and which comes first.
import { hidesState, readableKeysOf, showsHiddenState } from '../../model/hidden-state.js'
import { spend, spendOnText } from '../budget.js'
import {
  deeper,
  fieldOf,
  itemsOf,
  keysOfMap,
  kindOfValue,
  stop,
  type Duration,
  type Frame,
  type List,
} from './values.js'

const isHiding = (object: object): boolean => !(object instanceof Map) && hidesState(object)

/** The keys under which an object has a value. */
const filledKeys = (frame: Frame, object: object, hides: boolean): ReadonlyArray<unknown> =>
  (hides ? readableKeysOf(object) : keysOfMap(frame, object)).filter((key) => fieldOf(object, key) !== undefined)

const areEqualObjects = (frame: Frame, a: object, b: object, depth: number): boolean => {
  const hiding = [a, b].filter(isHiding)
  const keysOfA = filledKeys(frame, a, hiding.includes(a))
  const keysOfB = filledKeys(frame, b, hiding.includes(b))
  spend(frame, hiding.length > 0 ? 20 + 4 * (keysOfA.length + keysOfB.length) : 0)
  const agree =
    keysOfA.length === keysOfB.length &&
    // Both ways, as a Map tells 1 from '1' and a plain object does not.
    keysOfA.every((key) => fieldOf(b, key) !== undefined) &&
    keysOfB.every((key) => fieldOf(a, key) !== undefined) &&
    keysOfA.every((key) => areEqualParts(frame, fieldOf(a, key), fieldOf(b, key), depth))
  if (!agree || hiding.length === 0) return agree
  if (hiding.length === 2 && a.constructor !== b.constructor) return false
  return hiding.every(showsHiddenState) || stop('compares instances whose state it cannot read; compare their fields')
}

const areEqualParts = (frame: Frame, a: unknown, b: unknown, depth: number): boolean => {
  spend(frame, 1)
  if (typeof a === 'string' && typeof b === 'string') spendOnText(frame, Math.min(a.length, b.length))
  return areEqual(frame, a, b, deeper(depth))
}

export const areEqual = (frame: Frame, a: unknown, b: unknown, depth = 0): boolean => {
  if (a === b || (a == null && b == null)) return true
  const kind = kindOfValue(a)
  if (kind !== kindOfValue(b)) return false
  // Each cast states the kind that has just been told.
  switch (kind) {
    case 'number':
    case 'Date':
      return (a as number) <= (b as number) && (a as number) >= (b as number)
    case 'duration':
      return (a as Duration).milliseconds === (b as Duration).milliseconds
    case 'array': {
      const left = itemsOf(frame, a as List)
      const right = itemsOf(frame, b as List)
      return left.length === right.length && left.every((item, at) => areEqualParts(frame, item, right[at], depth))
    }
    case 'object':
      return areEqualObjects(frame, a as object, b as object, depth)
    case 'string':
    case 'boolean':
    case 'null':
    case 'absent':
      return false
  }
}

export const isAmong = (frame: Frame, value: unknown, items: ReadonlyArray<unknown>): boolean =>
  items.some((item) => areEqualParts(frame, value, item, 0))

/** CEL orders text by code points. JavaScript's `<` goes by UTF-16 units, which puts an emoji before U+FFFD. */
export const compareTexts = (a: string, b: string): number => {
  let at = 0
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1)
}

const compareAlike = (frame: Frame, a: unknown, b: unknown): number => {
  spend(frame, 2)
  if (typeof a === 'string') {
    spendOnText(frame, Math.min(a.length, (b as string).length))
    return compareTexts(a, b as string)
  }
  if (kindOfValue(a) === 'duration') return (a as Duration).milliseconds - (b as Duration).milliseconds
  // Numbers, bigints, booleans and Dates are all ordered by these two.
  return Number((a as number) > (b as number)) - Number((a as number) < (b as number))
}

const ORDERED: ReadonlyArray<string> = ['number', 'string', 'boolean', 'Date', 'duration']

/** The items in the order of their keys. Those with equal keys keep their order. */
export const sortedBy = (frame: Frame, items: ReadonlyArray<unknown>, keys: ReadonlyArray<unknown>): Array<unknown> => {
  const kind = kindOfValue(keys[0])
  const isOrdered = (key: unknown): boolean => kindOfValue(key) === kind && ORDERED.includes(kind) && !Number.isNaN(key)
  if (!Array.from(keys).every(isOrdered)) stop('sorts by values that are not all numbers, texts, booleans or times')
  const places = Array.from(keys, (_, at) => at)
  return places.sort((a, b) => compareAlike(frame, keys[a], keys[b])).map((at) => items[at])
}

/** The same for any two primitives that are equal. */
const identityOf = (value: unknown): unknown =>
  typeof value === 'number' && Number.isInteger(value) ? BigInt(value) : (value ?? null)

/** The first of each group of equal items. */
export const distinctOf = (frame: Frame, items: ReadonlyArray<unknown>): Array<unknown> => {
  const primitives = new Set<unknown>()
  const objects: Array<unknown> = []
  const isNew = (item: unknown): boolean => {
    if (typeof item !== 'object' || item === null) return primitives.size < primitives.add(identityOf(item)).size
    return !isAmong(frame, item, objects) && objects.push(item) > 0
  }
  return Array.from(items).filter(isNew)
}
