// Where a value that was mapped again is not the one that was wanted.
import { align } from './align/align.js'
import { Comparer, Pairing, type Rows } from './align/pairing.js'
import type { Edit } from './edit.js'
import { derivedKeysOf } from './followers.js'
import { equal, itemsOf, comparableKeys, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { isObject, isPlain } from '../../model/access.js'
import { entryOf, memo } from '../../model/memo.js'
import { showPath, WILD, type Key, type Path } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { passagesTo, type Passage } from '../writable.js'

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

/** Whether the object at a path is put together from columns, each of which has a route of its own. */
const isMadeOfColumns = (plan: Plan, path: Path): boolean =>
  passagesTo(plan, path).some(({ target, isDestination }) => isDestination && (target[path.length] ?? WILD) !== WILD)

/** Whether an edit changes a part of its value, or puts another in its place. */
const touches = (edit: Edit, key: unknown): boolean => {
  if (edit.kind !== 'list') return edit.kind === 'set' || edit.fields.has(key)
  const item = edit.items[key as number]
  return item?.edit !== undefined || item?.origin !== key
}

const editOfPart = (edit: Edit | undefined, key: unknown): Edit | undefined => {
  if (edit?.kind === 'fields') return edit.fields.get(key)
  return edit?.kind === 'list' ? edit.items[key as number]?.edit : undefined
}

const passesAt = (plan: Plan, path: Path, test: (passage: Passage) => boolean | undefined): boolean =>
  passagesTo(plan, path).some((passage) => test(passage) && passage.target.length === path.length)

const sorts = /* @__PURE__ */ memo((plan: Plan) => passagesTo(plan, []).some(({ isSorted }) => isSorted))

/** Whether an edit of a list leaves the rows that it does not change in their order. */
const keepsOrder = (edit: Edit | undefined): boolean => {
  if (edit?.kind !== 'list') return false
  const origins = edit.items.flatMap((item) => (item.edit ? [] : (item.origin ?? [])))
  return origins.every((origin, at) => at === 0 || (origins[at - 1] as number) < origin)
}

/** The rows that were found, in the order of the wanted ones. One that cannot be told is left out. */
const inOrderOf = (item: Shape, wanted: Rows, found: Rows, by: ReadonlyArray<string>): Rows =>
  align(new Pairing(item, found, wanted, new Comparer()), by).map(({ origin }) => found[origin ?? -1])

/** The keys to compare, among them all that an edit changes: it may have made its object another member of a union. */
const keysOf = (shape: Shape, a: object, b: object, edit: Edit | undefined): Iterable<unknown> | undefined => {
  const keys = comparableKeys(shape, a, b)
  return edit?.kind === 'fields' ? new Set([...edit.fields.keys(), ...(keys ?? [])]) : keys
}

/** Where a value stands to the edit. A `derived` one is edited, and its parts that are not may follow from anything. */
type Standing = 'edited' | 'derived' | 'unedited'

export interface ReadBack {
  readonly misses: ReadonlyArray<Path>
  /** The places that were not edited, and have changed though no function or condition fills them. */
  readonly drifts: ReadonlyArray<Path>
  /** The texts that came back as a normaliser makes them, with their paths. */
  readonly respelt: ReadonlyArray<readonly [Path, unknown]>
}

/** The paths at which a mapped value is not the wanted one, up to normalisers. With an edit, only its changes miss. */
export const readBack = (
  plan: Plan,
  wanted: unknown,
  found: unknown,
  changes: Edit | undefined,
  by: ReadonlyArray<string>,
): ReadBack => {
  const respelt: Array<readonly [Path, unknown]> = []
  const misses: Array<Path> = []
  const drifts: Array<Path> = []
  const derivedKeys = changes && derivedKeysOf(plan)
  const entered = new Set<unknown>()
  const path: Array<Key> = []
  const indexFields = new Map<string, boolean>()
  const isIndexAt = (at: Path): boolean =>
    entryOf(indexFields, showPath(at.map((key) => (typeof key === 'number' ? 0 : key))), () =>
      passesAt(plan, at, ({ isIndex }) => isIndex),
    )
  const visit = (shape: Shape, a: unknown, b: unknown, edit: Edit | undefined, standing: Standing): void => {
    if ((!edit || edit.kind === 'set') && equal(shape, a, b)) return
    if (typeof a === 'string' && normalised(plan, path, a) === b) return void respelt.push([[...path], b])
    // An index that was not edited follows its row.
    if (changes && !edit && typeof a === 'number' && isIndexAt(path)) return
    if (edit && a == null && isBlank(b) && isMadeOfColumns(plan, path)) return
    const own = shapeFor(shape, a) === shapeFor(shape, b) ? shapeFor(shape, a) : outline(shape)
    const left = itemsOf(a)
    const right = itemsOf(b)
    const isComparable = isObject(a) && isObject(b) && left?.length === right?.length
    const keys = isComparable ? (left?.keys() ?? keysOf(own, a, b, edit)) : undefined
    if (!keys) return void (standing === 'unedited' ? drifts : misses).push([...path])
    // An edit is a tree, so only a walk that has left it can go round a cycle.
    const mayCycle = !edit || edit.kind === 'set'
    if (mayCycle && entered.has(a)) return
    if (mayCycle) entered.add(a)
    // A row that was changed or added goes where its values put it.
    const isSorted =
      changes && left && right && sorts(plan) && keepsOrder(edit) && passesAt(plan, path, (one) => one.isSorted)
    const others = isSorted ? inOrderOf(shapeOfPart(own, WILD) ?? UNKNOWN, left, right, by) : (right ?? b)
    for (const key of keys) {
      const isDerived = standing === 'derived' || derivedKeys?.has(key) === true
      const isUnedited = standing === 'unedited' || (edit !== undefined && !touches(edit, key))
      if (isUnedited && isDerived) continue
      const ifEdited = isDerived ? 'derived' : 'edited'
      path.push(typeof key === 'number' || typeof key === 'string' ? key : '*')
      visit(
        shapeOfPart(own, key) ?? UNKNOWN,
        partOf(left ?? a, key),
        partOf(others, key),
        editOfPart(edit, key),
        isUnedited ? 'unedited' : ifEdited,
      )
      path.pop()
    }
    if (mayCycle) entered.delete(a)
  }
  visit(plan.target, wanted, found, changes, derivedKeys?.has(undefined) ? 'derived' : 'edited')
  return { misses, drifts, respelt }
}

/** The paths at which two whole targets differ, up to normalisers. */
export const missesOf = (plan: Plan, wanted: unknown, found: unknown): ReadonlyArray<Path> =>
  readBack(plan, wanted, found, undefined, []).misses
