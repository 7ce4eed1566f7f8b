// A number for each value, which equal values share, so that a list's equal rows are found without trying each pair.
import { isObject } from '../../../model/access.js'
import { entryOf } from '../../../model/memo.js'
import { isDate, UNKNOWN, type Shape } from '../../../model/shape/shape.js'
import { comparableKeys, essenceOf, itemsOf, partOf, shapeFor, shapeOfPart } from '../../equal.js'

export type Printer = (shape: Shape, value: unknown) => number

/** The print of every value that holds a cycle: any other would depend on where the cycle was entered. */
const CYCLIC = -1

/** It looks at each object once, however many lists around it ask. */
export const printer = (): Printer => {
  const ofText = new Map<string, number>()
  const ofValue = new Map<unknown, number>()
  let count = 0

  const ofParts = (kind: string, prints: ReadonlyArray<number>): number =>
    prints.includes(CYCLIC) ? CYCLIC : entryOf(ofText, kind + prints.join(), () => count++)

  const ofObject = (shape: Shape, value: object): number => {
    if (isDate(value)) return ofParts('date', [print(UNKNOWN, value.getTime())])
    const own = shapeFor(shape, value)
    const ofPart = (key: unknown, part: unknown): number => print(shapeOfPart(own, key) ?? UNKNOWN, part)
    const items = itemsOf(value)
    if (items)
      return ofParts(
        'list',
        Array.from(items, (item, index) => ofPart(index, item)),
      )
    const keys = comparableKeys(own, value, value)
    if (!keys) return print(UNKNOWN, essenceOf(own, value) ?? count++)
    const fields = keys
      .filter((key) => partOf(value, key) !== undefined)
      .map((key) => [print(UNKNOWN, key), ofPart(key, partOf(value, key))] as const)
    return ofParts('object', fields.sort(([a], [b]) => a - b).flat())
  }

  const print: Printer = (shape, value) =>
    entryOf(ofValue, value, () => {
      if (!isObject(value)) return count++
      ofValue.set(value, CYCLIC)
      return ofObject(shape, value)
    })
  return print
}
