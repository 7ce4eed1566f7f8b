// A change to a value as data, so that it can be taken through a mapping and then made to another document.
import {
  defineKey,
  isArray,
  isObject,
  isPlain,
  readKey,
  readPath,
  readMember,
  shallowCopy,
  type Bag,
} from '../../model/access.js'
import { align, type Origin } from './align.js'
import { equal, itemsOf, keysOf, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { entryOf } from '../../model/memo.js'
import { indexOf, WILD, type Key, type Path, type Pattern } from '../../model/path.js'
import { isDate, outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'

/** An element of an edited list, and what changed in it. */
export interface Item extends Origin {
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

/** The same elements, each with the edit that `change` gives. */
export const mapItems = (
  items: ReadonlyArray<Item>,
  change: (edit: Edit, origin: number) => Edit | undefined,
): ReadonlyArray<Item> => items.map((item) => ({ ...item, edit: item.edit && change(item.edit, item.origin ?? -1) }))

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

/** What changed between two values of a shape. With `isRooted`, every part of it stems from `at` itself. */
export const diff = (shape: Shape, was: unknown, now: unknown, at: Path, isRooted = false): Edit | undefined => {
  const above = new Map<unknown, Set<unknown>>()
  const compare = (outer: Shape, a: unknown, b: unknown, path: Path): Edit | undefined => {
    const whole = (): Edit | undefined => (equal(outer, a, b) ? undefined : setting(a, b, path))
    if (a === b || !isObject(a) || !isObject(b) || isDate(a) || isDate(b)) return whole()
    if (a instanceof Set !== b instanceof Set) return whole()
    const [own, other] = [shapeFor(outer, a), shapeFor(outer, b)]
    if (own !== other && own.kind !== 'union' && other.kind !== 'union') return whole()
    const pairs = entryOf(above, a, () => new Set())
    if (pairs.has(b)) return undefined
    pairs.add(b)
    const shared = own === other ? own : outline(outer)
    const part = (key: unknown, one: unknown, two: unknown, step: Key): Edit | undefined =>
      compare(shapeOfPart(shared, key) ?? UNKNOWN, one, two, isRooted ? path : [...path, step])
    const [left, right] = [itemsOf(a), itemsOf(b)]
    let edit: Edit | undefined
    if (left && right && own.kind !== 'tuple') {
      const items = align(shapeOfPart(shared, WILD) ?? UNKNOWN, left, right).map(({ origin, rivals }, index) => ({
        origin,
        rivals,
        edit: part(WILD, origin === undefined ? undefined : left[origin], right[index], index),
      }))
      edit = ofItems(a, path, items)
    } else {
      const keys = left && right ? [...left.keys()] : left || right ? undefined : keysOf(shared, a, b)
      const entries = keys?.map((key, index) => {
        const step = typeof key === 'string' || typeof key === 'number' ? key : index
        return [key, part(key, partOf(a, key), partOf(b, key), step)] as const
      })
      edit = entries ? ofFields(a, path, entries) : whole()
    }
    // A pair with no edit stays known, so that a shared reference is compared once.
    if (edit) pairs.delete(b)
    if (edit && isInstance(b)) instances.set(edit, b)
    return edit
  }
  return compare(shape, was, now, at)
}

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

/** What an edit does to the value that a path reads, which has the shape `shape`. */
export const editAt = (edit: Edit | undefined, path: Pattern, shape: Shape): Edit | undefined => {
  const [key, ...rest] = path
  if (!edit || key === undefined) return edit
  const read = (value: unknown): unknown => readPath(value, path, readMember)
  if (edit.kind === 'fields' && key !== WILD)
    return editAt(edit.fields.get(isArray(edit.was) ? indexOf(key) : String(key)), rest, shape)
  if (edit.kind !== 'list' || key !== WILD) return diff(shape, read(edit.was), read(edited(edit)), edit.at, true)
  const inner = shapeOfPart(outline(shape), WILD) ?? UNKNOWN
  const items = mapItems(edit.items, (own) => editAt(own, rest, inner))
  return ofItems(read(edit.was), edit.at, items)
}

/** An edit that leaves the part at a path alone. */
export const apartFrom = (edit: Edit | undefined, [key, ...rest]: Pattern): Edit | undefined => {
  if (!edit || key === undefined) return undefined
  const inner = (step: unknown, own: Edit | undefined): Edit | undefined =>
    key === WILD || String(key) === String(step) ? apartFrom(own, rest) : own
  if (edit.kind === 'set') return edit
  if (edit.kind === 'fields')
    return ofFields(
      edit.was,
      edit.at,
      Array.from(edit.fields, ([step, own]) => [step, inner(step, own)]),
    )
  return ofItems(
    edit.was,
    edit.at,
    edit.items.map((item, index) => ({ ...item, edit: inner(index, item.edit) })),
  )
}

/** The edit of `whole` that makes an edit to the value that a path reads from it. */
export const editUnder = (whole: unknown, [key, ...rest]: Pattern, edit: Edit | undefined): Edit | undefined => {
  if (!edit || key === undefined) return edit
  const { at } = edit
  if (key !== WILD) {
    const step = isArray(whole) ? (indexOf(key) ?? key) : isObject(whole) ? String(key) : key
    return ofFields(whole, at, [[step, editUnder(partOf(whole, key), rest, edit)]])
  }
  const parts = inParts(edit)
  if (parts.kind !== 'list') return parts.kind === 'set' ? { ...parts, was: whole } : undefined
  const items = mapItems(parts.items, (own, origin) => editUnder(partOf(whole, origin), rest, own))
  return ofItems(whole, at, items)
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
