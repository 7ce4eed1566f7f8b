// A number for each value, which equal values share, so that a list's equal rows are found without trying each pair.
import { isObject } from '../../../model/access.js'
import { entryOf } from '../../../model/memo.js'
import { isDate, UNKNOWN, type Shape } from '../../../model/shape/shape.js'
import { comparableKeys, essenceOf, itemsOf, partOf, shapeFor, shapeOfPart } from '../../equal.js'

export type Printer = (shape: Shape, value: unknown) => number

/** The print of every value that holds a cycle: any other would depend on where the cycle was entered. */
const CYCLIC = -1

const LOW = 2 ** 32
const RANGE = 2 ** 52

const stirred = (bits: number): number => Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d)

/** One print of 52 bits from two, which depends on their order. */
const combined = (a: number, b: number): number => {
  if (a === CYCLIC || b === CYCLIC) return CYCLIC
  const low = stirred(stirred(stirred(a) + b + 1) + Math.floor(b / LOW))
  const high = stirred(stirred(stirred(stirred(b) + Math.floor(a / LOW)) + a) + Math.floor(b / LOW))
  return (high >>> 12) * LOW + (low >>> 0)
}

/** Values that are no objects have a print each. A recursive value is looked at once, however many lists around it ask. */
export const printer = (): Printer => {
  const known = new Map<unknown, number>()
  let count = 0

  const ofObject = (shape: Shape, value: object): number => {
    if (isDate(value)) return combined(1, print(UNKNOWN, value.getTime()))
    const own = shapeFor(shape, value)
    const ofPart = (key: unknown, part: unknown): number => print(shapeOfPart(own, key) ?? UNKNOWN, part)
    const items = itemsOf(value)
    if (items) return items.reduce<number>((all, item, index) => combined(all, ofPart(index, item)), 2)
    const keys = comparableKeys(own, value, value)
    if (!keys) return print(UNKNOWN, essenceOf(own, value) ?? count++)
    // A sum, as the order of keys makes no difference.
    let sum = RANGE / 2
    for (const key of keys) {
      const part = partOf(value, key)
      const field = part === undefined ? 0 : combined(print(UNKNOWN, key), ofPart(key, part))
      if (field === CYCLIC) return CYCLIC
      sum = (sum + field) % RANGE
    }
    return sum
  }

  const print: Printer = (shape, value) => {
    if (isObject(value) && shape.kind === 'struct') return ofObject(shape, value)
    return entryOf(known, value, () => {
      if (!isObject(value)) return count++
      known.set(value, CYCLIC)
      return ofObject(shape, value)
    })
  }
  return print
}
