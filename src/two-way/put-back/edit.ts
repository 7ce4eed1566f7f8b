// A change to a value as data, so that it can be taken through a mapping and then made to another document.
import { defineKey, isArray, isObject, isPlain, readKey, shallowCopy, type Bag } from '../../model/access.js'
import type { Origin } from './align/align.js'
import { itemsOf, partOf } from '../equal.js'
import type { Key, Path } from '../../model/path.js'

/** An element of an edited list, and what changed in it. */
export interface Item extends Omit<Origin, 'isUnchanged'> {
  readonly edit: Edit | undefined
}

/** `was` is the value before, and `at` the place in the user's edit that this one stems from. */
export type Edit = { readonly was: unknown; readonly at: Path } & (
  | { readonly kind: 'set'; readonly value: unknown }
  | { readonly kind: 'fields'; readonly fields: ReadonlyMap<unknown, Edit> }
  | { readonly kind: 'list'; readonly items: ReadonlyArray<Item> }
)

export const isInstance = (value: unknown): value is object =>
  isObject(value) && !(value instanceof Map) && !itemsOf(value) && !isPlain(value)

/** The results of the edits of instances, which a copy cannot stand for: their state may be private. */
const instances = /* @__PURE__ */ new WeakMap<Edit, object>()

/** Notes that an edit gives this instance. */
export const givesInstance = (edit: Edit, instance: object): void => void instances.set(edit, instance)

/** The same elements, each with the edit that `change` gives. */
export const mapItems = (
  items: ReadonlyArray<Item>,
  change: (edit: Edit, origin: number) => Edit | undefined,
): ReadonlyArray<Item> =>
  items.map((item) => (item.edit ? { ...item, edit: change(item.edit, item.origin ?? -1) } : item))

export const setting = (was: unknown, value: unknown, at: Path): Edit => ({ kind: 'set', was, value, at })

/** An edit of the fields that have one, or none. */
export const ofFields = (
  was: unknown,
  at: Path,
  entries: ReadonlyArray<readonly [unknown, Edit | undefined]>,
): Edit | undefined => {
  const fields = new Map(entries.flatMap(([key, edit]) => (edit ? [[key, edit] as const] : [])))
  return fields.size > 0 ? { kind: 'fields', was, at, fields } : undefined
}

/** An edit of a list, or none if every element stays as and where it is. */
export const ofItems = (was: unknown, at: Path, items: ReadonlyArray<Item>): Edit | undefined =>
  itemsOf(was)?.length === items.length && items.every(({ origin, edit }, index) => origin === index && !edit)
    ? undefined
    : { kind: 'list', was, at, items }

/** The value after an edit. It shares what did not change, and keeps prototypes. */
export const edited = (edit: Edit): unknown => {
  const { was } = edit
  if (edit.kind === 'set') return edit.value
  if (instances.has(edit)) return instances.get(edit)
  if (edit.kind === 'list') {
    const old = itemsOf(was) ?? []
    const items = edit.items.map((item) => (item.edit ? edited(item.edit) : old[item.origin ?? -1]))
    return was instanceof Set ? new Set(items) : items
  }
  const [first] = edit.fields.keys()
  const copy =
    was instanceof Map ? new Map(was) : isObject(was) ? shallowCopy(was) : typeof first === 'number' ? [] : {}
  for (const [key, inner] of edit.fields) {
    const value = edited(inner)
    if (copy instanceof Map) void (value === undefined ? copy.delete(key) : copy.set(key, value))
    else if (value === undefined && !isArray(copy)) delete (copy as Bag)[key as Key]
    else defineKey(copy, key as Key, value)
  }
  return copy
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
  const [one, two] = [inParts(a), inParts(b)]
  if (one.kind === 'fields' && two.kind === 'fields') {
    const fields = new Map(one.fields)
    for (const [key, edit] of two.fields) fields.set(key, joined(fields.get(key), edit, clash) ?? edit)
    return { ...one, fields }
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
