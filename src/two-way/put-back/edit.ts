// A change to a value as data, so that it can be taken through a mapping and then made to another document.
import { defineKey, isArray, isObject, isPlain, readKey, shallowCopy, writeKey, type Bag } from '../../model/access.js'
import type { Origin } from './align/align.js'
import { entryOf } from '../../model/memo.js'
import { itemsOf, partOf } from '../equal.js'
import type { Key, Path } from '../../model/path.js'

/** An element of an edited list, and what changed in it. */
export interface Item extends Omit<Origin, 'isUnchanged'> {
  readonly edit: Edit | undefined
}

/** `was` is the value before, and `at` the place in the user's edit that this one stems from. */
export type Edit = { readonly was: unknown; readonly at: Path } & (
  | { readonly kind: 'set'; readonly value: unknown }
  /** The keys in `order` come first, in that order, as far as JavaScript lets them. */
  | { readonly kind: 'fields'; readonly fields: ReadonlyMap<unknown, Edit>; readonly order?: ReadonlyArray<string> }
  | { readonly kind: 'list'; readonly items: ReadonlyArray<Item> }
)

/** The elements that the origins of a list edit count. A value that becomes a list is its own first element. */
export const rowsIn = (was: unknown): ReadonlyArray<unknown> => itemsOf(was) ?? [was]

export const isInstance = (value: unknown): value is object =>
  isObject(value) && !(value instanceof Map) && !itemsOf(value) && !isPlain(value)

/** Results that are known already. That of an instance must be: its state may be private, so no copy can stand for it. */
const results = /* @__PURE__ */ new WeakMap<Edit, unknown>()

const makers = /* @__PURE__ */ new WeakMap<object, Edit>()

export const noteResult = (edit: Edit, result: unknown): void => void results.set(edit, result)

/** The same elements, each with the edit that `change` gives. */
export const mapItems = (
  items: ReadonlyArray<Item>,
  change: (edit: Edit, origin: number) => Edit | undefined,
): ReadonlyArray<Item> =>
  items.map((item) => {
    const { origin, rivals, doubted, edit } = item
    return edit ? { origin, rivals, doubted, edit: change(edit, origin ?? -1) } : item
  })

export const setting = (was: unknown, value: unknown, at: Path): Edit => ({ kind: 'set', was, value, at })

/** An edit of the fields that have one, or none. */
export const ofFields = (
  was: unknown,
  at: Path,
  entries: ReadonlyArray<readonly [unknown, Edit | undefined]>,
  order?: ReadonlyArray<string>,
): Edit | undefined => {
  const fields = new Map<unknown, Edit>()
  for (const [key, edit] of entries) if (edit) fields.set(key, edit)
  if (order) return { kind: 'fields', was, at, fields, order }
  return fields.size > 0 ? { kind: 'fields', was, at, fields } : undefined
}

/** An edit of a list, or none if every element stays as and where it is. */
export const ofItems = (was: unknown, at: Path, items: ReadonlyArray<Item>): Edit | undefined =>
  itemsOf(was)?.length === items.length && items.every(({ origin, edit }, index) => origin === index && !edit)
    ? undefined
    : { kind: 'list', was, at, items }

const copyOf = (was: unknown, fields: ReadonlyMap<unknown, Edit>): object => {
  if (was instanceof Map) return new Map(was)
  if (isObject(was)) return Object.getPrototypeOf(was) === Object.prototype ? { ...was } : shallowCopy(was)
  return typeof fields.keys().next().value === 'number' ? [] : {}
}

const inOrder = (record: Bag, order: ReadonlyArray<string>): Bag => {
  const sorted = Object.create(Object.getPrototypeOf(record) as object | null) as Bag
  for (const key of new Set([...order, ...Object.keys(record)]))
    if (Object.hasOwn(record, key)) writeKey(sorted, key, record[key])
  return sorted
}

const resultBy = (edit: Edit, resultOfPart: (part: Edit) => unknown): unknown => {
  const { was } = edit
  if (edit.kind === 'set') return edit.value
  if (edit.kind === 'list') {
    const old = rowsIn(was)
    const items = edit.items.map((item) => (item.edit ? resultOfPart(item.edit) : old[item.origin ?? -1]))
    return was instanceof Set ? new Set(items) : items
  }
  const copy = copyOf(was, edit.fields)
  for (const [key, inner] of edit.fields) {
    const value = resultOfPart(inner)
    if (copy instanceof Map) void (value === undefined ? copy.delete(key) : copy.set(key, value))
    else if (value === undefined && !isArray(copy)) delete (copy as Bag)[key as Key]
    else (isPlain(copy) ? writeKey : defineKey)(copy, key as Key, value)
  }
  return edit.order && isPlain(copy) ? inOrder(copy, edit.order) : copy
}

/** The value after an edit. It shares what did not change, and keeps prototypes. */
export const edited = (edit: Edit): unknown => results.get(edit) ?? resultBy(edit, edited)

/** As `edited`, for a walk that asks at every level of a recursion: each part is made once. */
export const editedOnce = (edit: Edit): unknown =>
  entryOf(results, edit, () => {
    const result = resultBy(edit, editedOnce)
    if (edit.kind !== 'set') makers.set(result as object, edit)
    return result
  })

/** The edit that made `now` of `was`, if `editedOnce` did. A function that has passed both on needs no search for it. */
export const editBetween = (was: unknown, now: unknown): Edit | undefined => {
  const edit = isObject(now) ? makers.get(now) : undefined
  return edit?.was === was ? edit : undefined
}

/** The same edit, made to a value that has more parts than the one that it was made to. */
export const rebased = (was: unknown, edit: Edit): Edit => {
  if (edit.was === was) return edit
  if (edit.kind === 'set') return { ...edit, was }
  if (edit.kind === 'fields')
    return {
      ...edit,
      was,
      fields: new Map(Array.from(edit.fields, ([key, own]) => [key, rebased(partOf(was, key), own)])),
    }
  const old = rowsIn(was)
  const items = mapItems(edit.items, (own, origin) => rebased(old[origin], own))
  return { ...edit, was, items }
}

/** The replacement of an object or array as an edit of its parts, all of them new. */
export const inParts = (edit: Edit): Edit => {
  if (edit.kind !== 'set') return edit
  const { was, value, at } = edit
  const items = itemsOf(value)
  if (items)
    return {
      kind: 'list',
      was,
      at,
      items: items.map((item) => ({ origin: undefined, edit: setting(undefined, item, at) })),
    }
  if (!isPlain(value)) return edit
  const keys = new Set([...Object.keys(value), ...(isPlain(was) ? Object.keys(was) : [])])
  const fields = new Map([...keys].map((key) => [key, setting(partOf(was, key), readKey(value, key), at)]))
  return { kind: 'fields', was, at, fields }
}

/** Two edits of one value as one. Where they differ the first wins, and `clash` hears of it. */
export const joined = (
  a: Edit | undefined,
  b: Edit | undefined,
  clash: (a: Edit, b: Edit) => void,
): Edit | undefined => {
  if (!a || !b) return a ?? b
  const one = inParts(a)
  const two = inParts(b)
  if (one.kind === 'fields' && two.kind === 'fields') {
    const fields = new Map<unknown, Edit>()
    for (const [key, edit] of one.fields) fields.set(key, edit)
    for (const [key, edit] of two.fields) fields.set(key, joined(fields.get(key), edit, clash) ?? edit)
    return { kind: 'fields', was: one.was, at: one.at, fields, order: one.order ?? two.order }
  }
  if (one.kind === 'list' && two.kind === 'list' && one.items.length === two.items.length) {
    if (one.items.every(({ origin }, index) => origin === two.items[index]?.origin)) {
      const items = one.items.map((item, index) => ({
        ...item,
        edit: joined(item.edit, two.items[index]?.edit, clash),
      }))
      return { ...one, items }
    }
  }
  clash(a, b)
  return a
}
