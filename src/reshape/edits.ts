// An edit of rearranged items, taken back to the list that they came from. Each item keeps its hidden data.
import { isObject, readKey } from '../model/access.js'
import { memo } from '../model/memo.js'
import type { Path } from '../model/path.js'
import { UNKNOWN } from '../model/shape/shape.js'
import { equal } from '../two-way/equal.js'
import { edited, inParts, ofItems, type Edit, type Item } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'

export const unedited = (origin: number): Item => ({ origin, edit: undefined })

export const isRemoval = (edit: Edit | undefined): boolean => edit?.kind === 'set' && edit.value === undefined

/** The items of a list after an edit, with the positions that they had in the input. `positions` has those of the list. */
export const itemsAfter = (edit: Edit | undefined, positions: ReadonlyArray<number>): ReadonlyArray<Item> => {
  if (!edit) return positions.map(unedited)
  const parts = inParts(edit)
  const inInput = memo((indexes: ReadonlyArray<number>) => indexes.map((index) => positions[index] as number))
  if (parts.kind !== 'list') return []
  // A new item has lost its edit if a later check point could not take it back, and has said so.
  const known = parts.items.filter((item) => item.origin !== undefined || item.edit)
  return known.map(({ origin, rivals, doubted, edit: own }) => ({
    origin: origin === undefined ? undefined : positions[origin],
    rivals: rivals && inInput(rivals),
    doubted: doubted && inInput(doubted),
    edit: own,
  }))
}

/** Each key that a record had or gets, with its edit. */
export const keysAfter = (edit: Edit): ReadonlyArray<readonly [key: string, edit: Edit | undefined]> => {
  const parts = inParts(edit)
  const fields = parts.kind === 'fields' ? parts.fields : new Map<unknown, Edit>()
  const keys = new Set([...(isObject(edit.was) ? Object.keys(edit.was) : []), ...fields.keys()])
  return [...keys].map((key) => [String(key), fields.get(key)])
}

/**
 * The edit of `old` that leaves `items` of those that the result showed. The others stay. So does the order of the
 * list, unless `rearrange` needs the order of `items` to give `wanted`.
 */
export const listEditOf = (
  old: List,
  shown: Iterable<number>,
  items: ReadonlyArray<Item>,
  edit: Edit,
  rearrange: (items: List) => unknown,
  wanted: unknown = edited(edit),
): Edit | undefined => {
  const isShown = new Set(shown)
  const staying = new Map(items.map((item) => [item.origin, item]))
  const added = items.filter(({ origin }) => origin === undefined)
  const all = Array.from(old, (_, index) => (isShown.has(index) ? staying.get(index) : unedited(index)))
  const inPlace = ofItems(old, edit.at, [...all.filter((item) => item !== undefined), ...added])
  if (equal(UNKNOWN, rearrange(inPlace ? (edited(inPlace) as List) : old), wanted)) return inPlace
  const hidden = [...old.keys()].filter((index) => !isShown.has(index))
  return ofItems(old, edit.at, [...items, ...hidden.map(unedited)])
}

/** The edit of an object without that of one field, which a check point added to it. */
export const withoutField = (edit: Edit, key: string, was: unknown): Edit | undefined => {
  if (edit.kind === 'fields') {
    const fields = new Map([...edit.fields].filter(([name]) => name !== key))
    return fields.size > 0 ? { ...edit, was, fields } : undefined
  }
  return edit.kind === 'set' ? { ...edit, was, value: omitKey(edit.value, key) } : undefined
}

export const omitKey = (object: unknown, key: string): unknown =>
  isObject(object) ? Object.fromEntries(Object.entries(object).filter(([name]) => name !== key)) : object

/** For each field of a new item but its key, whether an old item has the same value. */
export const likenessOf = (item: unknown, old: unknown, [key]: Path): ReadonlyArray<boolean> =>
  isObject(item) && isObject(old)
    ? Object.keys(item).flatMap((name) => (name === key ? [] : equal(UNKNOWN, item[name], readKey(old, name))))
    : []
