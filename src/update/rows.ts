// Pairing the elements of a new list with those of the old one.
import { isArray, isObject, readMember, type Bag } from '../model/access.js'
import { entryOf } from '../model/memo.js'
import type { Path } from '../model/path.js'
import { fieldsOf } from '../model/shape/path.js'
import { contains, list, membersOf, outline, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import {
  changeOfPart,
  EveryKey,
  FromLists,
  Given,
  grown,
  isPartial,
  keysChangedBy,
  newValueOf,
  objectOf,
  Rows,
  type Change,
  type Slot,
} from './change.js'
import { itemShapeOf, objectsIn, partShapeOf } from './objects.js'
import type { Policy } from './options.js'

/** Whether the options merge a list of such elements with the old one, and do not replace it. */
export const mergesListsOf = (item: Shape, { lists }: Policy): boolean =>
  typeof lists === 'string' ? lists === 'append' : lists.by.every((key) => partShapeOf(item, key) !== undefined)

/** Whether the elements that the input does not name stay in a list that is merged. */
export const keepsOthers = ({ lists }: Policy): boolean =>
  typeof lists === 'string' ? lists === 'append' : lists.others === 'keep'

/** Whether a shape is a record that holds the elements of a list to merge, singly or in groups. */
export const holdsRows = (shape: Shape, policy: Policy): boolean => {
  const found = outline(present(shape))
  return found.kind === 'dict' && !found.map && mergesListsOf(itemShapeOf(found.value) ?? found.value, policy)
}

/** Whether the options merge this list with the old one. Where no codec names the keys, the elements must show them. */
export const mergesList = (shape: Shape, items: Iterable<Change>, old: Iterable<unknown>, policy: Policy): boolean => {
  const item = itemShapeOf(shape)
  if (!item || !mergesListsOf(item, policy) || membersOf(shape).some((one) => outline(one).kind === 'tuple'))
    return false
  const { lists } = policy
  if (typeof lists === 'string' || lists.by.every((key) => fieldsOf(item).some((field) => field.key === key)))
    return true
  const hasKeys = (one: Change): boolean =>
    !(one instanceof FromLists) && lists.by.every((key) => changeOfPart(one, key, undefined) !== undefined)
  return [...items, ...old].some(hasKeys)
}

/** Whether the options merge this record of elements with the old one, as they would a list of them. */
export const mergesRecord = (shape: Shape, record: Bag, old: Bag, policy: Policy): boolean => {
  const found = outline(present(shape))
  if (found.kind !== 'dict' || !keepsOthers(policy) || !holdsRows(shape, policy)) return false
  const rows = list(itemShapeOf(found.value) ?? found.value)
  return mergesList(rows, Object.values(record).flat(), Object.values(old).flat(), policy)
}

/** Gives equal ids to elements with equal keys, and none to an element with a null or absent one. */
const identifying = (keys: ReadonlyArray<string>): ((valueAt: (key: string) => unknown) => unknown) => {
  const numbers = new Map<unknown, number>()
  const dates = new Map<number, Date>()
  const textOf = (value: unknown): string =>
    value instanceof Date ? `d${value.getTime()}` : String(entryOf(numbers, value, () => numbers.size))
  return (valueAt) => {
    const values = keys.map(valueAt)
    if (values.some((value) => value == null)) return undefined
    const [only] = values
    if (values.length > 1) return values.map(textOf).join()
    return only instanceof Date ? entryOf(dates, only.getTime(), () => only) : only
  }
}

/** A record of elements, without those that a new one has under other keys. A group that this empties goes too. */
export const withoutMovedRows = (old: Bag, record: Bag, { lists }: Policy): Bag => {
  if (typeof lists === 'string') return old
  const identify = identifying(lists.by)
  const idOf = (row: unknown): unknown => (isObject(row) ? identify((key) => readMember(row, key)) : undefined)
  const homes = new Map(Object.keys(record).flatMap((key) => [record[key]].flat().map((row) => [idOf(row), key])))
  homes.delete(undefined)
  return objectOf(Object.keys(old), (key) => {
    const rows = [old[key]].flat()
    const staying = rows.filter((row) => (homes.get(idOf(row)) ?? key) === key)
    if (staying.length === rows.length) return old[key]
    return staying.length > 0 ? staying : undefined
  }) as Bag
}

const NO_INDEXES: ReadonlyArray<number> = []

/** The elements of the new list. Those that stay come first; but where the others are dropped, the input gives the order. */
export const slotsFor = (
  items: ReadonlyArray<Change>,
  old: ReadonlyArray<unknown>,
  { lists }: Policy,
): ReadonlyArray<Slot> => {
  const kept = Array.from(old, (_, from) => ({ from: from as number | undefined, indexes: NO_INDEXES }))
  if (typeof lists === 'string') return [...kept, ...items.map((_, index) => ({ from: undefined, indexes: [index] }))]
  const idOf = identifying(lists.by)
  const byId = new Map<unknown, (typeof kept)[number]>()
  kept.forEach((slot, from) => {
    const element = old[from]
    const id = isObject(element) ? idOf((key) => readMember(element, key)) : undefined
    if (id !== undefined && !byId.has(id)) byId.set(id, slot)
  })
  const slots = new Set(lists.others === 'keep' ? kept : [])
  items.forEach((item, index) => {
    const id = idOf((key) => newValueOf(changeOfPart(item, key, undefined)))
    const slot = byId.get(id) ?? { from: undefined, indexes: NO_INDEXES }
    if (id !== undefined) byId.set(id, slot)
    slot.indexes = grown(slot.indexes, index)
    slots.add(slot)
  })
  return [...slots]
}

/** The lists in a change whose elements have come out with other keys than those by which they were paired. */
export const mispairedIn = (change: Change, old: unknown, policy: Policy, path: Path = []): ReadonlyArray<Path> => {
  if (!isObject(old)) return []
  if (!(change instanceof Rows))
    return keysChangedBy(change).flatMap((key) =>
      mispairedIn(changeOfPart(change, key, undefined), readMember(old, key), policy, [...path, key]),
    )
  const { items, slots = [] } = change
  const given = slots.flatMap(({ from, indexes: [index] }, position) =>
    index === undefined ? [] : [{ from, index, item: items[position] }],
  )
  const anew = slotsFor(
    given.map(({ item }) => item),
    isArray(old) ? old : [],
    policy,
  )
  if (!slots[0]?.isByPosition && anew.some(({ from, indexes }) => indexes.some((at) => given[at]?.from !== from)))
    return [path]
  return given.flatMap(({ from, index, item }) => mispairedIn(item, old[from ?? -1], policy, [...path, index]))
}

/** The lists of the input that a change comes from. */
export const originsOf = (change: Change): ReadonlyArray<object> => {
  if (change instanceof FromLists) return change.origins
  if (change instanceof Rows) return [change.origin]
  if (change instanceof Given && isArray(change.value)) return [change.value]
  return keysChangedBy(change).flatMap((key) => originsOf(changeOfPart(change, key, undefined)))
}

/** Whether a list that the target replaces has no keys. A column of it, or rows that leave the keys out, do not show that. */
const isKeyless = (item: Shape, given: object, { lists }: Policy): boolean => {
  if (typeof lists === 'string') return true
  const hasKeys = (row: unknown): boolean =>
    isObject(row) && lists.by.every((key) => readMember(row, key) !== undefined)
  const rows = isArray(given) ? given : []
  return fieldsOf(item).length > 0 ? !rows.some(hasKeys) : !rows.some(isObject)
}

export interface PairedLists {
  /** For each list in the input that is merged. One that a function reshapes has none: it is merged once it is mapped. */
  readonly slots: ReadonlyMap<object, ReadonlyArray<Slot> | undefined>
  /** The places in the target that are made from all of a list with no slots, such as its total. */
  readonly unfollowed: ReadonlyArray<Path>
}

/** Pairs the lists in the input with the old ones, by the keys that a probe of the input has found for their elements. */
export const pairedLists = (target: Shape, probed: Change, existing: unknown, policy: Policy): PairedLists => {
  const paired = new Map<object, ReadonlyArray<Slot> | undefined>()
  const replaced = new Set<object>()
  const unmerged: Array<{ readonly origins: ReadonlyArray<object>; readonly path: Path }> = []
  const isMerged = (part: Shape): boolean =>
    part.kind === 'list' ? mergesListsOf(part.item, policy) : holdsRows(part, policy)

  const visitRows = (shape: Shape, { origin, items }: Rows, old: unknown, path: Path): void => {
    const item = itemShapeOf(shape) ?? UNKNOWN
    if (!mergesList(shape, items, isArray(old) ? old : [], policy)) {
      if (isKeyless(item, origin, policy)) replaced.add(origin)
      return void unmerged.push({ origins: [origin], path })
    }
    if (!isArray(old)) return
    const slots = slotsFor(items, old, policy)
    // One list of the input cannot be laid out in two ways.
    const agrees = !paired.has(origin) || JSON.stringify(paired.get(origin)) === JSON.stringify(slots)
    paired.set(origin, agrees ? slots : undefined)
    for (const { from, indexes } of slots)
      for (const index of indexes) if (from !== undefined) visit(item, items[index], old[from], [...path, index])
  }

  const visit = (shape: Shape, change: Change, old: unknown, path: Path): void => {
    if (change instanceof Rows) return visitRows(shape, change, old, path)
    if (change instanceof FromLists) {
      if (!contains(shape, isMerged)) return void unmerged.push({ origins: change.origins, path })
      for (const origin of change.origins) if (!paired.has(origin)) paired.set(origin, undefined)
    }
    const { members, tag } = objectsIn(shape)
    // An untagged union is replaced, with the lists in it, unless routes fill it by parts.
    const isReplaced = change instanceof EveryKey && members.length > 1 && !tag
    if (!isPartial(change) || !isObject(old) || isReplaced) return
    for (const key of keysChangedBy(change))
      visit(partShapeOf(shape, key) ?? UNKNOWN, changeOfPart(change, key, undefined), readMember(old, key), [
        ...path,
        key,
      ])
  }

  visit(target, probed, existing, [])
  // A list that one route shows to have no keys is whole for the others too.
  for (const origin of replaced) if (!paired.get(origin)) paired.delete(origin)
  const isExcerpt = (origin: object): boolean => keepsOthers(policy) && paired.has(origin) && !paired.get(origin)
  const unfollowed = unmerged.filter(({ origins }) => origins.some(isExcerpt)).map(({ path }) => path)
  return { slots: paired, unfollowed }
}
