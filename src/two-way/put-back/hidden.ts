// Whether some rows have hidden data. They do if writing them anew, from what the target shows, loses anything.
import * as O from '#fp-ts/Option'
import { isObject } from '../../model/access.js'
import type { Path } from '../../model/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { comparableKeys, itemsOf, partOf, shapeFor, shapeOfPart } from '../equal.js'
import type { Doubts } from './diff.js'
import { ofFields, ofItems, setting, type Edit } from './edit.js'

const parsed = (text: unknown): unknown =>
  typeof text === 'string' && /^\s*[[{]/.test(text) ? O.toUndefined(O.tryCatch(() => JSON.parse(text))) : undefined

/** Whether `before` has a value at a place where `after` has none. Two ways to write one value do not count. */
export const losesData = (before: unknown, after: unknown, seen = new Set<unknown>()): boolean => {
  if (before === after || before == null) return false
  if (after == null) return true
  if (!isObject(before)) return losesData(parsed(before), parsed(after), seen)
  if (seen.has(before)) return false
  seen.add(before)
  const items = itemsOf(before)
  const others = itemsOf(after)
  if (items) return items.some((item, index) => losesData(item, others?.[index], seen))
  const keys = before instanceof Map ? [...before.keys()] : Object.keys(before)
  return keys.some((key) => losesData(partOf(before, key), partOf(after, key), seen))
}

/** The edit that puts a new, equal row in place of each doubted one; none if a doubted list is no part of `target`. */
export const renewing = (shape: Shape, target: unknown, doubts: Doubts): Edit | undefined => {
  const seen = new Set<unknown>()
  const at: Path = []
  const visit = (outer: Shape, value: unknown): Edit | undefined => {
    if (!isObject(value) || seen.has(value)) return undefined
    seen.add(value)
    const own = shapeFor(outer, value)
    const inside = (key: unknown, part: unknown): Edit | undefined => visit(shapeOfPart(own, key) ?? UNKNOWN, part)
    const rows = itemsOf(value)
    if (!rows || own.kind === 'tuple') {
      const keys = rows ? [...rows.keys()] : (comparableKeys(own, value, value) ?? [])
      return ofFields(
        value,
        at,
        keys.map((key) => [key, inside(key, partOf(value, key))]),
      )
    }
    const doubted = new Set(doubts.get(value)?.rows)
    const items = rows.map((row, origin) => {
      const edit = inside(origin, row)
      return doubted.has(origin) ? { origin: undefined, edit: setting(undefined, row, at) } : { origin, edit }
    })
    return ofItems(value, at, items)
  }
  const edit = visit(shape, target)
  return [...doubts.keys()].every((list) => seen.has(list)) ? edit : undefined
}
