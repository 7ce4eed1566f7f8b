// Which element of an edited list was which element of the list before. A mapped element has no identity but its values.
import { isObject } from '../../model/access.js'
import { equal, itemsOf, keysOf, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { entryOf } from '../../model/memo.js'
import { fieldsOf } from '../../model/shape/path.js'
import { isDate, UNKNOWN, type Shape } from '../../model/shape/shape.js'

type List = ReadonlyArray<unknown>

/** Text that equal values share, and few others. */
const printOf = (shape: Shape, value: unknown, depth = 4): string => {
  if (!isObject(value)) return typeof value === 'function' ? '' : String(value)
  if (isDate(value)) return String(value.getTime())
  if (depth === 0) return ''
  const own = shapeFor(shape, value)
  const print = (key: unknown, part: unknown): string => printOf(shapeOfPart(own, key) ?? UNKNOWN, part, depth - 1)
  const items = itemsOf(value)
  if (items) return items.map((item, index) => print(index, item)).join()
  const parts = (keysOf(own, value, value) ?? []).map((key) => [key, partOf(value, key)] as const)
  return parts
    .flatMap(([key, part]) => (part === undefined ? [] : print(key, part)))
    .sort()
    .join()
}

const isId = (key: unknown): boolean => typeof key === 'string' && /^_?(id|uuid)$/i.test(key)

/** The field that names the elements: `id`, or else the first text that is different in each. */
const namingKey = (shape: Shape, was: List, now: List): unknown => {
  const [first] = was
  const declared = fieldsOf(shape).map((field) => field.key)
  const keys = declared.length > 0 || !isObject(first) ? declared : (keysOf(UNKNOWN, first, first) ?? [])
  const isUnique = (key: unknown): boolean =>
    [was, now].every((list) => {
      const names = list.map((item) => partOf(item, key)).filter((name) => name != null)
      return new Set(names).size === names.length && !names.some(isObject)
    })
  const isText = (key: unknown): boolean => was.every((item) => typeof partOf(item, key) === 'string')
  return keys.find(isId) ?? keys.find((key) => isText(key) && isUnique(key))
}

/** Whether an element differs from the one that had its place in one field, or in no more than half. */
const resembles = (shape: Shape, a: unknown, b: unknown): boolean => {
  if (!isObject(a) || !isObject(b)) return true
  const own = shapeFor(shape, a)
  if (own.kind !== 'union' && own !== shapeFor(shape, b)) return false
  const keys = (itemsOf(a) ? [] : (keysOf(own, a, b) ?? [])).filter((key) => (partOf(a, key) ?? partOf(b, key)) != null)
  const changed = keys.filter((key) => !equal(shapeOfPart(own, key) ?? UNKNOWN, partOf(a, key), partOf(b, key)))
  return !changed.some(isId) && changed.length <= Math.max(1, keys.length / 2)
}

export interface Origin {
  /** The index that the element had, unless it is new. */
  readonly origin: number | undefined
  /** The indexes that it may just as well have had. */
  readonly rivals?: ReadonlyArray<number> | undefined
}

/** Where each element of `now` was in `was`. `shape` is that of an element. */
export const align = (shape: Shape, was: List, now: List): ReadonlyArray<Origin> => {
  const origins = new Array<number | undefined>(now.length).fill(undefined)
  const free = new Set(was.keys())
  const pair = (index: number, origin: number): void => {
    origins[index] = origin
    free.delete(origin)
  }
  const inPlace = (test: (a: unknown, b: unknown) => boolean): void => {
    for (const index of was.length === now.length ? free : [])
      if (origins[index] === undefined && test(was[index], now[index])) pair(index, index)
  }
  const byName = (nameOf: (item: unknown) => unknown, test: (a: unknown, b: unknown) => boolean): void => {
    const waiting = new Map<unknown, Array<number>>()
    for (const origin of [...free].reverse()) entryOf(waiting, nameOf(was[origin]), () => []).push(origin)
    for (const [index, item] of now.entries()) {
      const queue = origins[index] === undefined ? (waiting.get(nameOf(item)) ?? []) : []
      const at = queue.findLastIndex((origin) => test(was[origin], item))
      if (at >= 0) pair(index, queue.splice(at, 1)[0] as number)
    }
  }

  const same = (a: unknown, b: unknown): boolean => equal(shape, a, b)
  inPlace(same)
  // Equal elements are told apart by their neighbours: what both lists begin and end with stays together.
  const shorter = was.length === now.length ? 0 : Math.min(was.length, now.length)
  let head = 0
  for (; head < shorter && same(was[head], now[head]); head++) pair(head, head)
  for (let back = 1; back <= shorter - head && same(was.at(-back), now.at(-back)); back++)
    pair(now.length - back, was.length - back)
  byName((item) => printOf(shape, item), same)
  const key = free.size > 0 && origins.includes(undefined) ? namingKey(shape, was, now) : undefined
  if (key !== undefined) {
    const nameOf = (item: unknown): unknown => partOf(item, key) ?? {}
    // An id that several elements share does not say which of them this one was.
    const counts = new Map<unknown, number>()
    for (const origin of free) counts.set(nameOf(was[origin]), (counts.get(nameOf(was[origin])) ?? 0) + 1)
    byName(
      (item) => (counts.get(nameOf(item)) === 1 ? nameOf(item) : {}),
      () => true,
    )
  }
  if (origins.every((origin, index) => origin === undefined || origin === index))
    inPlace((a, b) => resembles(shape, a, b))

  // When one of some equal neighbours is removed, nothing says which.
  const runs = new Map<number, ReadonlyArray<number>>()
  for (const removed of was.length > now.length ? free : []) {
    if (runs.has(removed)) continue
    const run = [removed]
    for (const step of [-1, 1])
      for (let at = removed + step; at in was && same(was[at], was[removed]); at += step) run.push(at)
    for (const at of run) runs.set(at, run)
  }
  // A number that seems to have moved may be one that changed to what another was.
  const mayHaveChanged = was.length === now.length && free.size > 0
  return origins.map((origin, index) => {
    if (origin === undefined) return { origin }
    const isAmount = mayHaveChanged && origin !== index && ['number', 'bigint', 'boolean'].includes(typeof now[index])
    return { origin, rivals: isAmount ? [origin, index] : runs.get(origin) }
  })
}
