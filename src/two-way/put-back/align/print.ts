// A number for each value, which equal values share, so that a list's equal rows are found without trying each pair.
import { isObject, type Bag } from '../../../model/access.js'
import { isDate, UNKNOWN, type Field, type Shape, type Struct } from '../../../model/shape/shape.js'
import { comparableKeys, essenceOf, hasOnlyOwnKeys, itemsOf, partOf, shapeFor, shapeOfPart } from '../../equal.js'

export type Printer = (shape: Shape, value: unknown) => number

/** The print of every value that holds a cycle: any other would depend on where the cycle was entered. */
const CYCLIC = -1

const LOW = 2 ** 32
const RANGE = 2 ** 52
const NO_FIELDS = 2 ** 51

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
  const fresh = (): number => 2 * count++

  /** A sum, as the order of keys makes no difference. */
  const withField = (sum: number, key: unknown, shape: Shape, part: unknown): number => {
    if (part === undefined || sum === CYCLIC) return sum
    const field = combined(print(UNKNOWN, key), print(shape, part))
    return field === CYCLIC ? CYCLIC : (sum + field) % RANGE
  }

  const ofFields = ({ fields }: Struct, value: Bag): number => {
    let sum = NO_FIELDS
    for (let at = 0; at < fields.length; at++) {
      const { key, shape } = fields[at] as Field
      sum = withField(sum, key, shape, value[key])
    }
    return sum
  }

  const ofItems = (shape: Shape, items: ReadonlyArray<unknown>): number =>
    items.reduce<number>((all, item, index) => combined(all, print(shapeOfPart(shape, index) ?? UNKNOWN, item)), 2)

  const ofObject = (shape: Shape, value: object): number => {
    if (isDate(value)) return combined(1, print(UNKNOWN, value.getTime()))
    const own = shapeFor(shape, value)
    const items = itemsOf(value)
    if (items) return ofItems(own, items)
    const keys = comparableKeys(own, value, value)
    if (!keys) return print(UNKNOWN, essenceOf(own, value) ?? fresh())
    let sum = NO_FIELDS
    for (const key of keys) sum = withField(sum, key, shapeOfPart(own, key) ?? UNKNOWN, partOf(value, key))
    return sum
  }

  const print: Printer = (shape, value) => {
    if (isObject(value) && shape.kind === 'struct')
      return hasOnlyOwnKeys(shape) ? ofFields(shape, value) : ofObject(shape, value)
    // Counts and ids are most of the values that differ, and need no table: they have the odd prints.
    if (typeof value === 'number' && value >>> 0 === value) return 2 * value + 1
    const found = known.get(value)
    if (found !== undefined) return found
    if (isObject(value)) known.set(value, CYCLIC)
    const made = isObject(value) ? ofObject(shape, value) : fresh()
    known.set(value, made)
    return made
  }
  return print
}
