// Rule 13: a new target from an existing one and what the routes gave. Unchanged branches are shared.
import { defineKey, isObject, isRecord, readKey, readMember, shallowCopy, type Bag } from '../model/access.js'
import type { Key, Path } from '../model/path.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { admits, membersOf, outline, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { fieldsFrom } from '../engine/lower/assemble.js'
import { FAIL } from '../engine/run.js'
import { hasTagOf } from '../model/shape/tag.js'
import { rebuiltInstance } from '../model/shape/instance.js'

export interface Policy {
  readonly nulls: 'write' | 'skip'
  readonly overwrite: 'always' | 'ifEmpty'
  /** For `{ by }`, its keys. */
  readonly lists: 'replace' | 'append' | ReadonlyArray<string>
}

/** A value that stands in for an absent one. It fills a gap in the existing target, and replaces nothing. */
export class Default {
  constructor(readonly value: unknown) {}
}

/** A nested mapping's result, waiting to learn which existing object it updates. */
export class Pending {
  constructor(
    /** The mapping's own target. */
    readonly shape: Shape,
    readonly onto: (existing: unknown) => unknown,
    /** The value that it will give a field. */
    readonly peek: (key: string) => unknown,
  ) {}
}

/** What merging needs from the run that it is part of. */
export interface Merging extends Policy {
  /** A checked copy of a value, or `FAIL`. */
  readonly copy: (shape: Shape, value: unknown, path: Path) => unknown
  readonly isValid: (shape: Shape, value: unknown) => boolean
  /** The result of `make`, or `FAIL` if it throws. */
  readonly attempt: (who: string, path: Path, make: () => unknown) => unknown
}

/** An object with some keys changed, or the object itself if none did. `change` gets each key's old value. */
export const withChanges = (
  shape: Shape,
  old: unknown,
  keys: ReadonlyArray<Key>,
  change: (key: Key, old: unknown) => unknown,
  path: Path,
  merging: Merging,
): unknown => {
  const found = outline(present(shape))
  const base = isObject(old) ? old : undefined
  const read = found.kind === 'struct' && found.members ? readMember : readKey
  const changes: Array<readonly [Key, unknown]> = []
  for (const key of keys) {
    const before = base && read(base, key)
    const after = change(key, before)
    if (!Object.is(before, after)) changes.push([key, after])
  }
  if (changes.some(([, value]) => value === FAIL)) return FAIL
  if (changes.length === 0) return old
  const type = found.kind === 'struct' ? found.class : undefined
  const copy = !base
    ? ((found.kind === 'list' || found.kind === 'tuple' ? [] : {}) as Bag)
    : type
      ? fieldsFrom(base, found)
      : shallowCopy(base)
  for (const [key, value] of changes) defineKey(copy, key, value)
  if (!type) return copy
  const declared = fieldsOf(found).map((field) => field.key)
  return merging.attempt(`making a ${type.name}`, path, () =>
    base && type.is(base) ? rebuiltInstance(type, declared, base, copy) : type.construct(copy),
  )
}

/** Whether the elements of a list can have all of some keys. If not, there is nothing to merge them by. */
export const hasKeys = (item: Shape, keys: ReadonlyArray<string>): boolean =>
  keys.every((key) => childOf(item, key) !== undefined)

/** Finds elements by the values of some keys, in constant time. */
const indexer = (keys: ReadonlyArray<string>): ((item: unknown) => string | undefined) => {
  const ids = new Map<unknown, number>()
  return (item) => {
    const values = keys.map((key) =>
      item instanceof Pending ? item.peek(key) : isObject(item) ? readMember(item, key) : undefined,
    )
    if (values.includes(undefined)) return undefined
    return values
      .map((value) =>
        value instanceof Date ? `d${value.getTime()}` : (ids.get(value) ?? (ids.set(value, ids.size), ids.size - 1)),
      )
      .join()
  }
}

const mergedList = (
  item: Shape,
  old: ReadonlyArray<unknown>,
  items: ReadonlyArray<unknown>,
  path: Path,
  merging: Merging,
): unknown => {
  const result = [...old]
  const idOf = typeof merging.lists === 'string' ? () => undefined : indexer(merging.lists)
  const positions = new Map(old.map((one, index) => [idOf(one), index] as const).reverse())
  positions.delete(undefined)
  let sound = true
  items.forEach((one, index) => {
    const id = idOf(one)
    const at = positions.get(id) ?? result.length
    if (id !== undefined) positions.set(id, at)
    const value = merged(
      item,
      result[at],
      one,
      [...path, index],
      at < result.length ? merging : { ...merging, nulls: 'write' },
    )
    if (value === FAIL) sound = false
    else result[at] = value
  })
  if (!sound) return FAIL
  return result.length === old.length && result.every((one, index) => Object.is(one, old[index])) ? old : result
}

export const merged = (shape: Shape, old: unknown, value: unknown, path: Path, merging: Merging): unknown => {
  if (value instanceof Default) return old === undefined ? merged(shape, old, value.value, path, merging) : old
  if (value === undefined) return old
  if (value === null && merging.nulls === 'skip' && (old !== undefined || admits(shape, undefined))) return old
  const isKept = merging.overwrite === 'ifEmpty' && old != null
  if (!isObject(value)) return isKept ? old : merging.copy(shape, value, path)
  const found = outline(present(shape))
  const objects = membersOf(found).filter((member) => outline(member).kind === 'struct')

  if (value instanceof Pending) {
    // In a union, the existing object may be of another member than the new one, and is then replaced.
    const updates = isObject(old) && (objects.length < 2 || merging.isValid(value.shape, old))
    if (!updates && isKept) return old
    const result = value.onto(updates ? old : undefined)
    if (
      result === FAIL ||
      result === old ||
      !isRecord(result) ||
      found.kind !== 'struct' ||
      found.class ||
      fieldsOf(value.shape).every(({ key }) => childOf(found, key))
    )
      return result
    // The nested mapping's target declares fields that this one does not.
    return withChanges(
      found,
      old,
      found.fields.map((field) => field.key),
      (key, before) => readMember(result, key) ?? before,
      path,
      merging,
    )
  }

  if (found.kind === 'list' && (found.set ? value instanceof Set : Array.isArray(value))) {
    const adds =
      isObject(old) &&
      (typeof merging.lists === 'string' ? merging.lists === 'append' : hasKeys(found.item, merging.lists))
    if (!adds && isKept) return old
    const before = adds
      ? found.set
        ? [...(old as unknown as Set<unknown>)]
        : (old as unknown as ReadonlyArray<unknown>)
      : []
    const items = mergedList(found.item, before, [...(value as unknown as Iterable<unknown>)], path, merging)
    return items === FAIL ? FAIL : adds && items === before ? old : found.set ? new Set(items as Array<unknown>) : items
  }

  if (isRecord(old) && isRecord(value)) {
    if (found.kind === 'dict' && found.map && old instanceof Map && value instanceof Map) {
      const entries = [...value].map(
        ([key, one], index) => [key, merged(found.value, old.get(key), one, [...path, index], merging)] as const,
      )
      const changes = entries.filter(([key, one]) => !Object.is(one, old.get(key)))
      return changes.some(([, one]) => one === FAIL) ? FAIL : changes.length > 0 ? new Map([...old, ...changes]) : old
    }
    const member =
      found.kind === 'union' ? objects.find((one) => merging.isValid(one, old) && hasTagOf(one, objects, value)) : found
    const keys =
      found.kind === 'dict' && !found.map
        ? Object.keys(value)
        : member
          ? fieldsOf(member).map((field) => field.key)
          : []
    if (member && (keys.length > 0 || found.kind === 'dict')) {
      const read = found.kind === 'dict' ? readKey : readMember
      const change = (key: Key, before: unknown): unknown =>
        merged(childOf(member, key) ?? UNKNOWN, before, read(value, key), [...path, key], merging)
      return withChanges(member, old, keys, change, path, merging)
    }
  }
  if (isKept) return old
  if (!Array.isArray(value) || !value.some((one) => one instanceof Pending)) return merging.copy(shape, value, path)
  const items = value.map((one: unknown) => (one instanceof Pending ? one.onto(undefined) : one))
  return items.includes(FAIL) ? FAIL : merging.copy(shape, items, path)
}
