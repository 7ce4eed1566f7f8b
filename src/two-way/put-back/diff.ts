// Finds the edit that turns one value into another.
import { isObject, isPlain } from '../../model/access.js'
import { align, type Origin } from './align/align.js'
import { isOwnId } from './align/fields.js'
import { Comparer, Pairing, type Rows } from './align/pairing.js'
import { itemsOf, comparableKeys, partOf, shapeFor, shapeOfPart, type Differing } from '../equal.js'
import { entryOf } from '../../model/memo.js'
import { WILD, type Key, type Path } from '../../model/path.js'
import { encodes } from '../../model/shape/encode.js'
import { fieldsOf } from '../../model/shape/path.js'
import { admits, isDate, outline, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { SOME_KEY, someOf } from '../../model/shape/wrapper.js'
import { editBetween, noteResult, isInstance, ofItems, setting, type Edit, type Item } from './edit.js'

/** For each list of a target that has rows in doubt: those rows, and the place of the list in the user's edit. */
export type Doubts = Map<unknown, { readonly rows: ReadonlyArray<number>; readonly at: Path }>

/** One search for differences. */
export interface Comparison {
  readonly comparer: Comparer
  /** The fields that the caller named as the key of a row. */
  readonly by: ReadonlyArray<string>
  readonly doubts: Doubts
  /** The rows that are new in their lists, or objects in their places; and whether any has left its own. */
  readonly added: Set<unknown>
  hasRemovals: boolean
  /** The values are not the user's own, so every difference stems from the place where the search began. */
  readonly isDerived: boolean
  /** The pairs that the search is inside of, which a cycle leads back to. */
  readonly above: Map<object, Set<object>>
}

export const comparisonOf = (by: ReadonlyArray<string>, isDerived = false, differing?: Differing): Comparison => ({
  comparer: new Comparer(differing),
  by,
  doubts: new Map(),
  added: new Set(),
  hasRemovals: false,
  isDerived,
  above: new Map(),
})

const stepped = (at: Path, step: Key, { isDerived }: Comparison): Path => (isDerived ? at : [...at, step])

/** The edit of a list whose rows have been followed. `item` is the shape of one. */
export const listEdit = (
  item: Shape,
  was: object,
  now: Rows,
  origins: ReadonlyArray<Origin>,
  at: Path,
  comparison: Comparison,
): Edit | undefined => {
  const rows = origins[0]?.doubted
  if (rows) comparison.doubts.set(was, { rows, at })
  else comparison.doubts.delete(was)
  const old = itemsOf(was) ?? []
  let kept = 0
  const items = origins.map(({ origin, rivals, doubted, isUnchanged }, index): Item => {
    if (origin !== undefined) kept++
    else if (isObject(now[index])) comparison.added.add(now[index])
    const row = origin === undefined ? undefined : old[origin]
    const edit = isUnchanged ? undefined : diff(item, row, now[index], stepped(at, index, comparison), comparison)
    return { origin, rivals, doubted, edit }
  })
  comparison.hasRemovals ||= kept < old.length
  return ofItems(was, at, items)
}

const fieldsEdit = (
  shapes: readonly [Shape, Shape],
  was: object,
  now: object,
  keys: Iterable<unknown>,
  at: Path,
  comparison: Comparison,
): Edit | undefined => {
  const fields = new Map<unknown, Edit>()
  let index = -1
  for (const key of keys) {
    index++
    const old = partOf(was, key)
    const value = partOf(now, key)
    if (old === value && shapes[0] === shapes[1]) continue
    const shape = shapeOfPart(shapes[1], key)
    const oldShape = shapes[0] === shapes[1] ? shape : shapeOfPart(shapes[0], key)
    // Another member of a union may write the same value in another way.
    const isRecoded = shape && oldShape && shape !== oldShape && (encodes(shape) || encodes(oldShape))
    if (old === value && !isRecoded) continue
    const path = stepped(at, typeof key === 'string' || typeof key === 'number' ? key : index, comparison)
    const both = shape === oldShape ? (shape ?? UNKNOWN) : union([oldShape ?? UNKNOWN, shape ?? UNKNOWN])
    const edit =
      isRecoded && !(isPlain(old) || itemsOf(old))
        ? setting(old, value, path)
        : diff(both, old, value, path, comparison)
    if (!edit) continue
    fields.set(key, edit)
    if (!isOwnId(key) && !comparison.by.includes(key as string)) continue
    // With another key, it may be an object that was somewhere else.
    comparison.added.add(now)
    comparison.hasRemovals = true
  }
  return fields.size > 0 ? { kind: 'fields', was, at, fields } : undefined
}

/** A row in an Option is known by its content, which is what has the key. */
const pairingOf = (item: Shape, was: Rows, now: Rows, comparer: Comparer): Pairing => {
  const content = someOf(outline(item))
  // An absent content could not be told from none.
  if (!content || admits(content, undefined)) return new Pairing(item, was, now, comparer)
  const contents = (rows: Rows): Rows => rows.map((row) => partOf(row, SOME_KEY))
  return new Pairing(content, contents(was), contents(now), comparer)
}

const isPlainStruct = (shape: Shape): boolean => shape.kind === 'struct' && !shape.class

/** The edit of the parts of an object that differs from another, or of all of it if their parts do not compare. */
const partsEdit = (outer: Shape, was: object, now: object, at: Path, comparison: Comparison): Edit | undefined => {
  const before = shapeFor(outer, was)
  const after = shapeFor(outer, now)
  if (before !== after && isPlainStruct(before) && isPlainStruct(after)) {
    // The object stays, as another member of its union.
    const keys = new Set([...fieldsOf(before), ...fieldsOf(after)].map(({ key }) => key))
    return fieldsEdit([before, after], was, now, keys, at, comparison)
  }
  if (before !== after && before.kind !== 'union' && after.kind !== 'union') return setting(was, now, at)
  const shape = before === after ? before : outline(outer)
  const oldRows = itemsOf(was)
  const rows = itemsOf(now)
  if (oldRows && rows && before.kind !== 'tuple') {
    const item = shapeOfPart(shape, WILD) ?? UNKNOWN
    const origins = align(pairingOf(item, oldRows, rows, comparison.comparer), comparison.by)
    return listEdit(item, was, rows, origins, at, comparison)
  }
  const keys = oldRows || rows ? rows && oldRows?.keys() : comparableKeys(shape, was, now)
  return keys ? fieldsEdit([shape, shape], was, now, keys, at, comparison) : setting(was, now, at)
}

/** What changed between two values of a shape. `at` is where they are in the user's edit. */
export const diff = (
  shape: Shape,
  was: unknown,
  now: unknown,
  at: Path,
  comparison = comparisonOf([]),
): Edit | undefined => {
  const known = comparison.isDerived && editBetween(was, now)
  if (known) return known
  // The parts of these are compared anyway, and they lead round no cycle.
  const isPlainShape = (shape.kind === 'struct' || shape.kind === 'list') && isObject(was) && isObject(now)
  if (was === now || (!isPlainShape && comparison.comparer.equal(shape, was, now))) return undefined
  if (!isObject(was) || !isObject(now) || isDate(was) || isDate(now) || was instanceof Set !== now instanceof Set)
    return setting(was, now, at)
  const above = isPlainShape ? undefined : entryOf(comparison.above, was, () => new Set())
  if (above?.has(now)) return undefined
  above?.add(now)
  const edit = partsEdit(shape, was, now, at, comparison)
  above?.delete(now)
  if (edit && isInstance(now)) noteResult(edit, now)
  return edit
}

/** What changed between two values that were worked out from the user's edit at `at`. */
export const derivedDiff = (
  shape: Shape,
  was: unknown,
  now: unknown,
  at: Path,
  differing?: Differing,
): Edit | undefined => diff(shape, was, now, at, comparisonOf([], true, differing))
