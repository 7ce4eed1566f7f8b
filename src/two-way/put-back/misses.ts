// Where a value that was mapped again is not the one that was wanted.
import type { Edit } from './edit.js'
import { equal, itemsOf, comparableKeys, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { right } from '../../model/error.js'
import { isObject, isPlain } from '../../model/access.js'
import type { Key, Path } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { passagesTo } from '../writable.js'

/** What the normalisers on the way to a path make of a text. */
const normalised = (plan: Plan, path: Path, text: string): unknown =>
  passagesTo(plan, path).reduce(
    (value: unknown, { normaliser }) =>
      normaliser?.kind === 'apply' && typeof value === 'string' ? normaliser.fn(value as never) : value,
    text,
  )

/** Whether a value is an object with nothing but nulls in it. Flat columns cannot tell that from no object. */
const isBlank = (value: unknown): boolean =>
  isPlain(value) && Object.values(value).every((part) => part == null || isBlank(part))

/** The paths at which a mapped value is not the wanted one, up to normalisers. With an edit, only its changes count. */
export const missesOf = (plan: Plan, wanted: unknown, found: unknown, changes?: Edit): ReadonlyArray<Path> => {
  const misses: Array<Path> = []
  const entered = new Set<unknown>()
  const visit = (shape: Shape, a: unknown, b: unknown, path: Path, edit: Edit | undefined): void => {
    if ((!edit || edit.kind === 'set') && equal(shape, a, b)) return
    if (typeof a === 'string' && normalised(plan, path, a) === b) return
    if (edit && a == null && isBlank(b)) return
    const own = shapeFor(shape, a) === shapeFor(shape, b) ? shapeFor(shape, a) : outline(shape)
    const [left, right] = [itemsOf(a), itemsOf(b)]
    const isComparable = isObject(a) && isObject(b) && left?.length === right?.length
    const keys = isComparable ? (left?.keys() ?? comparableKeys(own, a, b)) : undefined
    if (!keys) return void misses.push(path)
    if (entered.has(a)) return
    entered.add(a)
    for (const key of keys) {
      const item = edit?.kind === 'list' ? edit.items[key as number] : undefined
      const inner = edit?.kind === 'fields' ? edit.fields.get(key) : item?.edit
      if (edit && edit.kind !== 'set' && !inner && (!item || item.origin === key)) continue
      const [one, other] = left ? [left[key as number], right?.[key as number]] : [partOf(a, key), partOf(b, key)]
      const step: Key = typeof key === 'number' || typeof key === 'string' ? key : '*'
      visit(shapeOfPart(own, key) ?? UNKNOWN, one, other, [...path, step], inner)
    }
    entered.delete(a)
  }
  visit(plan.target, wanted, found, [], changes)
  return misses
}
