// Rule 13: a new target from an existing one and a change. Unchanged branches are shared.
import {
  isArray,
  isObject,
  isPlain,
  isRecord,
  readKey,
  readMember,
  shallowCopy,
  writeKey,
  type Bag,
} from '../model/access.js'
import { fieldsOf } from '../model/shape/path.js'
import { rebuiltInstance } from '../model/shape/instance.js'
import { admits, holds, membersOf, outline, UNKNOWN, type Shape, type Solid } from '../model/shape/shape.js'
import { fixedFieldsOf } from '../model/shape/tag.js'
import { fieldsFrom } from '../engine/lower/assemble.js'
import { changeOfPart, Given, isPartial, keysChangedBy, Marked, Merge, REMOVED, Rows, type Change } from './change.js'
import { declaresParts, isSame, itemShapeOf, objectsIn, partShapeOf, shapeOfObject } from './objects.js'
import { mergesList, mergesRecord, slotsFor, withoutMovedRows } from './rows.js'
import type { Tools } from './tools.js'

type Writing = Pick<Tools, 'policy' | 'absent'>

const partIn = (object: object, key: string): unknown => (isPlain(object) ? readKey : readMember)(object, key)

/** A copy of an object to write to, and the function that makes the result of it. */
const reopened = (shape: Shape, old: object | undefined): Bag => {
  if (!old) return {}
  if (shape.kind === 'struct' && shape.class) return fieldsFrom(old, shape)
  return Object.getPrototypeOf(old) === Object.prototype ? { ...old } : shallowCopy(old)
}

const closed = (shape: Shape, fields: Bag, old: object | undefined): object => {
  const type = shape.kind === 'struct' ? shape.class : undefined
  if (!type) return fields
  const keys = fieldsOf(shape).map((field) => field.key)
  return old && type.is(old) ? rebuiltInstance(type, keys, old, fields) : type.construct(fields)
}

/** An object with some keys changed, or the object itself if none did. */
const withKeys = (
  shape: Shape,
  keys: ReadonlyArray<string>,
  changeOf: (key: string, position: number) => Change,
  old: object | undefined,
  writing: Writing,
): object => {
  let copy: Bag | undefined
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position] as string
    const before = old && partIn(old, key)
    const after = written(partShapeOf(shape, key) ?? UNKNOWN, changeOf(key, position), before, writing)
    if (Object.is(before, after)) continue
    copy ??= reopened(shape, old)
    if (after === undefined) delete copy[key]
    else writeKey(copy, key, after)
  }
  return old && !copy ? old : closed(shape, copy ?? {}, old)
}

/** The shape of the new object, and the old one if that is of the same member of a union. */
const memberFor = (shape: Shape, change: Change, old: unknown): readonly [Shape, object | undefined] => {
  const object = isRecord(old) ? old : undefined
  const { tag, any, members } = objectsIn(shape)
  if (members.length === 0) return [shape, object && isPlain(object) ? object : undefined]
  if (!tag)
    return [any, object && (members.length > 1 || !(object instanceof Date) || shape === any) ? object : undefined]
  const before = shapeOfObject(shape, (key) => object && partIn(object, key))
  const said = changeOfPart(change, tag.key, undefined)
  const after = said === undefined ? before : shapeOfObject(shape, () => (said instanceof Marked ? said.value : said))
  if (after === before || !object) return [after, object]
  return [after, isPlain(object) && !isClass(after) ? withoutFields(object, any) : undefined]
}

const isClass = (shape: Solid): boolean => shape.kind === 'struct' && shape.class !== undefined

const withoutFields = (object: Bag, shape: Shape): Bag => {
  const copy = shallowCopy(object)
  for (const { key } of fieldsOf(shape)) delete copy[key]
  return copy
}

/** Where the target declares nothing, only the codec that read a change knows the class or the tag of its object. */
const memberAsRead = (shape: Shape, read: Shape, change: Change, old: unknown): ReturnType<typeof memberFor> => {
  const [own, object] = memberFor(isClass(outline(read)) ? read : shape, change, old)
  const isOfOtherTag = object && fixedFieldsOf(read).some(([key, value]) => (partIn(object, key) ?? value) !== value)
  return [own, isOfOtherTag ? undefined : object]
}

const withParts = (shape: Shape, change: Merge | Given, old: unknown, writing: Writing): unknown => {
  const read = change instanceof Merge && !declaresParts(shape) ? change.shape : undefined
  const [own, object] = read ? memberAsRead(shape, read, change, old) : memberFor(shape, change, old)
  if (change instanceof Given) {
    const isMerged =
      object && isPlain(change.value) && (writing.absent === REMOVED || writing.policy.nulls === 'remove')
    if (!isMerged) return withValue(shape, change.whole(), old, writing)
    return withKeys(own, keysChangedBy(change), (key) => change.get(key), object, writing)
  }
  if (change.written && change.written.old === old) return change.written.result
  const result = withKeys(own, change.keys, (_, position) => change.changes[position], object, writing)
  change.written = { old, result }
  return result
}

const sharing = (items: ReadonlyArray<unknown>, old: ReadonlyArray<unknown>): ReadonlyArray<unknown> =>
  items.length === old.length && items.every((item, index) => Object.is(item, old[index])) ? old : items

/** A new element is a value of its own, and keeps its nulls. */
const forNewElements = (writing: Writing): Writing => ({ ...writing, policy: { ...writing.policy, nulls: 'write' } })

const withRows = (item: Shape, { items, slots }: Rows, old: ReadonlyArray<unknown>, writing: Writing): unknown => {
  const adding = forNewElements(writing)
  const elements = items.map((change, position) => {
    const from = slots?.[position]?.from
    return from === undefined ? written(item, change, undefined, adding) : written(item, change, old[from], writing)
  })
  return sharing(elements, old)
}

/** Merges a list that has been mapped as a whole. */
const withElements = (
  item: Shape,
  elements: ReadonlyArray<unknown>,
  old: ReadonlyArray<unknown>,
  writing: Writing,
): ReadonlyArray<unknown> => {
  const merging = { ...writing, absent: undefined }
  const merged = slotsFor(elements, old, writing.policy).map(({ from, indexes }) =>
    indexes.reduce<unknown>(
      (before, index) => (before === undefined ? elements[index] : written(item, elements[index], before, merging)),
      old[from ?? -1],
    ),
  )
  return sharing(merged, old)
}

const withMapEntries = (
  shape: Shape,
  entries: Map<unknown, unknown>,
  old: Map<unknown, unknown>,
  writing: Writing,
): unknown => {
  const found = membersOf(shape)
    .map(outline)
    .find((member) => member.kind === 'dict')
  const changed = [...entries]
    .map(([key, value]) => [key, written(found?.value ?? UNKNOWN, value, old.get(key), writing)] as const)
    .filter(([key, value]) => !Object.is(value, old.get(key)))
  return changed.length > 0 ? new Map([...old, ...changed]) : old
}

const isListed = (value: unknown): value is Iterable<unknown> => isArray(value) || value instanceof Set

/** A new value in place of an old one, which gives it its undeclared keys and the branches that are the same. */
const withValue = (shape: Shape, value: unknown, old: unknown, writing: Writing): unknown => {
  const { policy, absent } = writing
  const replaced = policy.overwrite === 'ifEmpty' && old != null ? old : value
  if (!isObject(value) || !isObject(old)) return replaced
  const item = itemShapeOf(shape)
  if (item && policy.lists !== 'replace' && isListed(value) && isListed(old) && mergesList(shape, value, old, policy)) {
    if (isArray(value) && isArray(old)) return withElements(item, value, old, writing)
    if (value instanceof Set && old instanceof Set) return new Set(withElements(item, [...value], [...old], writing))
  }
  if (value instanceof Map && old instanceof Map && shape !== UNKNOWN && absent === undefined)
    return withMapEntries(shape, value, old, writing)
  const { members, tag } = objectsIn(shape)
  const isOneKind = members.length === 1 || tag !== undefined
  if (!isOneKind || !isRecord(value) || !members.some((member) => holds(member, value, 0))) return replaced
  const [own, object] = memberFor(shape, value, old)
  if (!object || (value instanceof Date && own.kind === 'dict')) return replaced
  const keys =
    own.kind === 'dict' || !declaresParts(own)
      ? [...new Set([...Object.keys(value), ...Object.keys(object)])]
      : fieldsOf(own).map((field) => field.key)
  return withKeys(own, keys, (key) => changeOfPart(value, key, absent), object, writing)
}

/** The value that a change makes of an old one. It throws what a constructor or a getter throws. */
export const written = (shape: Shape, change: Change, old: unknown, writing: Writing): unknown => {
  if (change === undefined) return old
  const { nulls, overwrite } = writing.policy
  if (change === REMOVED) return overwrite === 'ifEmpty' && old != null ? old : undefined
  if (change === null && nulls === 'skip' && (old !== undefined || admits(shape, undefined))) return old
  if (change instanceof Marked) {
    if (change.mark === 'final') return change.value
    if (change.mark === 'complete')
      return written(shape, change.value, old, { ...writing, policy: { ...writing.policy, lists: 'replace' } })
    if (change.mark === 'excerpt' && change.value instanceof Map)
      return withValue(shape, change.value, old, { ...writing, absent: undefined })
    if (
      change.mark === 'excerpt' &&
      isPlain(change.value) &&
      isPlain(old) &&
      mergesRecord(shape, change.value, old, writing.policy)
    )
      return withValue(shape, change.value, withoutMovedRows(old, change.value, writing.policy), {
        ...writing,
        absent: undefined,
      })
    return change.mark === 'default' && old !== undefined ? old : written(shape, change.value, old, writing)
  }
  if (!isPartial(change)) return withValue(shape, change, old, writing)
  if (change instanceof Rows) return withRows(itemShapeOf(shape) ?? UNKNOWN, change, isArray(old) ? old : [], writing)
  return withParts(shape, change, old, writing)
}

/** A change, amended by what a function did to the value that it gives: that was `before`, and is `after`. */
export const amended = (shape: Shape, change: Change, before: unknown, after: unknown, mark?: 'final'): Change => {
  if (Object.is(before, after)) return change
  const isByParts = change === undefined || change instanceof Merge || change instanceof Given
  const [own, object] = isRecord(after) && isByParts ? memberFor(shape, after, before) : []
  if (
    !own ||
    !object ||
    object !== before ||
    !isRecord(after) ||
    !(declaresParts(own) || (isPlain(before) && isPlain(after)))
  ) {
    if (isSame(before, after)) return change
    if (mark) return new Marked(mark, after)
    return after === undefined ? REMOVED : after
  }
  const declared = fieldsOf(own).map((field) => field.key)
  const keys =
    declared.length > 0
      ? declared
      : new Set([...Object.keys(before as Bag), ...Object.keys(after), ...keysChangedBy(change)])
  const merge = new Merge()
  for (const key of keys) {
    const part = changeOfPart(change, key, undefined)
    merge.add(
      key,
      amended(partShapeOf(own, key) ?? UNKNOWN, part, partIn(before as Bag, key), partIn(after, key), mark),
    )
  }
  return change === undefined && merge.keys.length === 0 ? undefined : merge
}
