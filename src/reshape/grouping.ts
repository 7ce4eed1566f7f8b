// Check points that make a record of a list, by a key of its items.
import { readKey, writeKey, type Bag } from '../model/access.js'
import { Refusal, type Problem } from '../model/error.js'
import { WILD, type Path } from '../model/path.js'
import { list, RECORD, UNKNOWN } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { fromArguments } from '../checks/support.js'
import { derivedDiff } from '../two-way/put-back/diff.js'
import { edited, type Edit, type Item } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { isRemoval, itemsAfter, keysAfter, likenessOf, listEditOf } from './edits.js'
import { keyPathOf, noKey, positionsByKey, readerOf, repeatedKey, textOf, unless } from './keys.js'
import { inItem, itemsIn, locating, moving, onList, provenBy, recordOf, type Reshaper } from './traits.js'

/** A record with what `pick` makes of each item, under the item's key. */
export const indexing = (path: Path, pick: (item: unknown) => unknown): ((items: List) => Bag | Refusal) => {
  const keyOf = readerOf(path)
  return (items) => {
    const problems: Array<Problem> = []
    const record: Bag = {}
    // A key with no value is in the record until the end, so that its repeat is found.
    const absent: Array<string> = []
    for (let index = 0; index < items.length; index++) {
      const key = keyOf(items[index])
      const name = textOf(key)
      if (name === undefined) problems.push(noKey(key, [index, ...path]))
      else if (Object.hasOwn(record, name)) problems.push(repeatedKey([index, ...path]))
      else {
        const value = pick(items[index])
        writeKey(record, name, value)
        if (value === undefined) absent.push(name)
      }
    }
    for (const name of absent) delete record[name]
    return unless(problems, record)
  }
}

/** The edit of a list that `index` made a record of. `ofItem` takes the edit of a value to that of its item. */
export const indexedListEdit = (
  old: List,
  edit: Edit,
  path: Path,
  index: (items: List) => unknown,
  ofItem: (own: Edit, key: string, item: unknown) => Edit | undefined,
): Edit | undefined => {
  const positions = positionsByKey(old, path, textOf, [])
  const keys = keysAfter(edit)
  const items = keys.flatMap(([key, own]): ReadonlyArray<Item> => {
    const origin = positions.get(key)
    return isRemoval(own) ? [] : [{ origin, edit: own && ofItem(own, key, old[origin ?? -1]) }]
  })
  return listEditOf(
    old,
    keys.flatMap(([key]) => positions.get(key) ?? []),
    items,
    edit,
    index,
  )
}

export const indexBy = (key: unknown): Reshaper =>
  fromArguments('indexBy', () => {
    const path = keyPathOf(key)
    const index = indexing(path, (item) => item)
    const checkPoint: Reshaper = onList(
      {
        name: 'indexBy',
        keysItems: true,
        params: { key: path },
        gives: (input) => recordOf(itemOf(input)),
        locate: locating(([name, ...rest], items: List) =>
          inItem(positionsByKey(items, path, textOf, []).get(String(name)), rest),
        ),
        across: moving([[[WILD], [WILD]]], [[WILD, ...path]]),
        inverse: () => provenBy(checkPoint, { takes: [RECORD] }, Object.values),
        putBack: (old, edit) => indexedListEdit(itemsIn(old), edit, path, index, (own) => own),
      },
      index,
    )
    return checkPoint
  })

/** For each key, what `pick` makes of the items that have it. */
const groupsOf = <A>(
  items: List,
  path: Path,
  pick: (item: unknown, index: number) => A,
  problems: Array<Problem> = [],
): Bag => {
  const keyOf = readerOf(path)
  const groups: Bag = {}
  for (let index = 0; index < items.length; index++) {
    const item = items[index]
    const key = keyOf(item)
    const name = textOf(key)
    if (name === undefined) problems.push(noKey(key, [index, ...path]))
    else if (Object.hasOwn(groups, name)) (groups[name] as Array<A>).push(pick(item, index))
    else writeKey(groups, name, [pick(item, index)])
  }
  return groups
}

const itself = (item: unknown): unknown => item

/** For a key, the positions of the items that have it. */
const positionsIn = (items: List, path: Path): ((name: string) => ReadonlyArray<number>) => {
  const groups = groupsOf(items, path, (_, index) => index)
  return (name) => (readKey(groups, name) as ReadonlyArray<number> | undefined) ?? []
}

/** Past this many pairs of a removed and a new item, looking for moves would cost more than the edit itself. */
const MOST_PAIRS = 10_000

/**
 * An item that leaves one group and turns up in another, with nothing changed but its key, is the same item. Gives
 * `undefined` if a new item is only somewhat like a removed one, or like several: its hidden data would be a guess.
 */
const followingMoves = (old: List, items: ReadonlyArray<Item>, path: Path): ReadonlyArray<Item> | undefined => {
  const staying = new Set(items.map(({ origin }) => origin))
  const removed = [...old.keys()].filter((index) => !staying.has(index))
  const added = items.filter(({ origin }) => origin === undefined)
  if (removed.length * added.length > MOST_PAIRS) return undefined
  const keyOf = readerOf(path)
  const moves = new Map<Item, Item>()
  for (const item of removed.length > 0 ? added : []) {
    const { at } = item.edit as Edit
    const value = edited(item.edit as Edit)
    const likeness = (index: number): ReadonlyArray<boolean> => likenessOf(value, old[index], path)
    const elsewhere = removed.filter((index) => textOf(keyOf(old[index])) !== textOf(keyOf(value)))
    const [origin, rival] = elsewhere.filter((index) => likeness(index).includes(true))
    if (origin === undefined) continue
    if (rival !== undefined || likeness(origin).includes(false) || staying.has(origin)) return undefined
    staying.add(origin)
    const moved = { ...(old[origin] as Bag), ...(value as Bag) }
    moves.set(item, { origin, edit: derivedDiff(UNKNOWN, old[origin], moved, at) })
  }
  return items.map((item) => moves.get(item) ?? item)
}

export const groupBy = (key: unknown): Reshaper =>
  fromArguments('groupBy', () => {
    const path = keyPathOf(key)
    const group = (items: List): Bag | Refusal => {
      const problems: Array<Problem> = []
      return unless(problems, groupsOf(items, path, itself, problems))
    }
    const putBack = (old: List, edit: Edit): Edit | undefined => {
      const positionsOf = positionsIn(old, path)
      const inGroups = keysAfter(edit).flatMap(([name, own]) => itemsAfter(own, positionsOf(name)))
      const items = followingMoves(old, inGroups, path)
      return items && listEditOf(old, old.keys(), items, edit, group)
    }
    const checkPoint: Reshaper = onList(
      {
        name: 'groupBy',
        keysItems: true,
        params: { key: path },
        gives: (input) => recordOf(list(itemOf(input))),
        locate: locating(([name, index = 0, ...rest], items: List) =>
          inItem(positionsIn(items, path)(String(name))[Number(index)], rest),
        ),
        across: moving([[[WILD], [WILD, WILD]]], [[WILD, ...path]]),
        inverse: () => provenBy(checkPoint, { takes: [RECORD] }, (groups: Bag) => Object.values(groups).flat()),
        putBack: (old, edit) => putBack(itemsIn(old), edit),
      },
      group,
    )
    return checkPoint
  })
