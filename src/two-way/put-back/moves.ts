// A row with a key may leave one list and join another, as a card does on a board, and an object with a key may go to
// another field. Its hidden data goes with it.
import { isObject, readMember, readPath } from '../../model/access.js'
import { entryOf } from '../../model/memo.js'
import { overlaps, WILD, type Key, type Path } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { shapeAt } from '../../model/shape/path.js'
import { outline, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { sourceOf } from '../../plan/trace.js'
import { comparableKeys, equal, itemsOf, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { rowKeyOf } from './align/by-key.js'
import type { Comparison } from './diff.js'
import { edited, ofFields, setting, type Edit } from './edit.js'

/** The way to a value, as a chain back to the root: a path for each value would cost a deep tree dearly. */
interface Place {
  readonly key: Key
  readonly parent: Place | undefined
  /** It is a row that the edit added, or lies inside one. */
  readonly isNew: boolean
}

const pathTo = (place: Place | undefined): Path => {
  const path: Array<Key> = []
  for (let step = place; step; step = step.parent) path.push(step.key)
  return path.reverse()
}

interface KeyedRow {
  readonly row: object
  readonly shape: Shape
  /** The same for rows that have the same fields, and for such objects outside lists. */
  readonly kind: string
  /** Its kind and its key. */
  readonly name: string
  readonly keyFields: ReadonlyArray<unknown>
  readonly place: Place
}

/** Calls `meet` for each row with a key, outer ones first. It goes on into the row if that gives `true`. */
const visitRows = (
  target: Shape,
  root: unknown,
  { by, comparer, added }: Comparison,
  meet: (row: KeyedRow) => boolean,
): void => {
  const seen = new Set<unknown>()
  const visit = (outer: Shape, value: unknown, parent: Place | undefined): void => {
    if (!isObject(value) || seen.has(value) || value instanceof Map || value instanceof Set) return
    seen.add(value)
    const own = shapeFor(outer, value)
    const rows = itemsOf(value)
    const keyOfRows = rows && rowKeyOf(shapeOfPart(own, WILD) ?? UNKNOWN, rows, by)
    for (const key of (rows?.keys() ?? comparableKeys(own, value, value) ?? []) as Iterable<Key>) {
      const shape = shapeOfPart(own, key) ?? UNKNOWN
      const row = partOf(value, key)
      const place = { key, parent, isNew: parent?.isNew === true || added.has(row) }
      const keyFields = (rows || !isObject(row) ? keyOfRows : rowKeyOf(shapeFor(shape, row), [row], by))?.fields
      const values = keyFields?.map((field) => partOf(row, field))
      if (keyFields && values && isObject(row) && !values.some((one) => one == null)) {
        const kind = JSON.stringify([!rows, comparableKeys(shapeFor(shape, row), row, row)?.map(String)])
        const name = kind + values.map((one) => comparer.print(UNKNOWN, one)).join()
        if (!meet({ row, shape, kind, name, keyFields, place })) continue
      }
      visit(shape, row, place)
    }
  }
  visit(target, root, undefined)
}

/** The rows by their names. Where two of a kind share one, each list numbers its own, and that kind is left out. */
const rowsByName = (target: Shape, root: unknown, comparison: Comparison): Map<string, KeyedRow> => {
  const rows = new Map<string, KeyedRow>()
  const repeated = new Set<string>()
  visitRows(target, root, comparison, (row) => {
    if (rows.has(row.name)) repeated.add(row.kind)
    rows.set(row.name, row)
    return true
  })
  return new Map([...rows].filter(([, row]) => !repeated.has(row.kind)))
}

/** A value with some of its parts replaced. */
export const replacing = (whole: unknown, parts: ReadonlyArray<readonly [Path, unknown]>): unknown => {
  const editOf = (value: unknown, own: typeof parts, depth: number): Edit | undefined => {
    const here = own.find(([path]) => path.length === depth)
    if (here) return setting(value, here[1], [])
    const groups = new Map<unknown, Array<(typeof parts)[number]>>()
    for (const part of own) entryOf(groups, part[0][depth], () => []).push(part)
    return ofFields(
      value,
      [],
      Array.from(groups, ([key, group]) => [key, editOf(partOf(value, key), group, depth + 1)]),
    )
  }
  const edit = editOf(whole, parts, 0)
  return edit ? edited(edit) : whole
}

/** A document, and the target that it stands for. */
export interface Sides {
  readonly document: unknown
  readonly target: unknown
}

export interface Move {
  /** Where the row now is in the target, and what it is there. */
  readonly target: Path
  readonly row: unknown
  /** Where it now is in the document, and what it was in the original. */
  readonly source: Path
  readonly stored: unknown
  /** Most of its fields are as they were, so the key is no coincidence. */
  readonly isSure: boolean
}

/** Where a row of the target is in the document, and by which codec it is read, if it is a row there too. */
const storedAt = (
  plan: Plan,
  place: Place,
  document: unknown,
): { path: Path; row: object; shape: Shape } | undefined => {
  const path = sourceOf(plan, pathTo(place), document)
  const row = readPath(document, path, readMember)
  const isInPlace = typeof place.key === 'number' ? typeof path.at(-1) === 'number' : typeof path.at(-1) === 'string'
  if (!isInPlace || !isObject(row)) return undefined
  const shape = shapeAt(
    plan.source,
    path.map((key) => (typeof key === 'number' ? WILD : key)),
  )
  return { path, row, shape: outline(present(shape ?? UNKNOWN)) }
}

const isMuchTheSame = ({ row, shape, keyFields }: KeyedRow, old: object): boolean => {
  const own = shapeFor(shape, row)
  const keys = (comparableKeys(own, row, old) ?? []).filter(
    (key) => !keyFields.includes(key) && !itemsOf(partOf(row, key)),
  )
  const changed = keys.filter((key) => !equal(shapeOfPart(own, key) ?? UNKNOWN, partOf(old, key), partOf(row, key)))
  return changed.length <= keys.length / 2
}

/** Gives the outermost rows that a comparison took for new, and that the original had in another list. */
export type MoveFinder = (written: Sides, comparison: Comparison) => ReadonlyArray<Move>

/** Each row is found once. `first` is the comparison of the original's target with the edited one. */
export const moveFinder = (plan: Plan, original: Sides, first: Comparison): MoveFinder => {
  let olds: Map<string, KeyedRow> | undefined
  return (written, { added }) => {
    if (added.size === 0 || !first.hasRemovals) return []
    const candidates = (olds ??= rowsByName(plan.target, original.target, first))
    if (candidates.size === 0) return []
    const news = rowsByName(plan.target, written.target, first)
    const moves: Array<Move> = []
    visitRows(plan.target, written.target, { ...first, added }, (keyed) => {
      const { row, name, place } = keyed
      const old = place.isNew && news.has(name) ? candidates.get(name) : undefined
      if (!old) return true
      const from = storedAt(plan, old.place, original.document)
      const to = storedAt(plan, place, written.document)
      if (!from || from.shape !== to?.shape) return true
      // Objects that are made from the fields of one source object have no place of their own to leave.
      if (typeof place.key !== 'number' && overlaps(from.path, to.path)) return true
      candidates.delete(name)
      moves.push({
        target: pathTo(place),
        row,
        source: to.path,
        stored: from.row,
        isSure: isMuchTheSame(keyed, old.row),
      })
      return false
    })
    return moves
  }
}
