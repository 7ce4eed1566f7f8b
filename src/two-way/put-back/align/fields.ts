// What the fields of two rows say about whether they are one row.
import { isObject } from '../../../model/access.js'
import { WILD } from '../../../model/path.js'
import { UNKNOWN, type Shape } from '../../../model/shape/shape.js'
import { comparableKeys, itemsOf, partOf, shapeFor, shapeOfPart } from '../../equal.js'
import type { Leftovers, Pairing } from './pairing.js'

/** `id`, `_id` or `uuid`. */
export const isOwnId = (key: unknown): boolean => typeof key === 'string' && /^_?(id|uuid)$/i.test(key)

/** The name of an id, which may be the row's own or that of something it refers to: `lineId`, `user_id`, `user.id`. */
export const isAnyId = (name: unknown): boolean =>
  typeof name === 'string' && (/(^|[\W_])(uu)?id$/i.test(name) || /[a-z\d](Id|ID|Uuid|UUID)$/.test(name))

/** The keys of a value that has fields. A list has none, but a tuple does. */
const fieldKeys = (shape: Shape, a: unknown, b: unknown): ReadonlyArray<unknown> | undefined => {
  if (!isObject(a) || !isObject(b) || a instanceof Date) return undefined
  if (shape.kind === 'tuple') return shape.items.map((_, index) => index)
  return itemsOf(a) ? undefined : comparableKeys(shape, a, b)
}

/** How many levels down a row's key is looked for. What lies deeper counts as one value. */
const DEPTH = 3

export interface Leaf {
  readonly path: ReadonlyArray<unknown>
  /** Its path as text, without the keys of records: those are data, and may change while the value stays. */
  readonly name: string
  readonly shape: Shape
  readonly value: unknown
}

/** A row's values with their paths. A row that is a list has itself, and one that is a single value has none. */
export const leavesOf = (shape: Shape, row: unknown): ReadonlyArray<Leaf> => {
  const leaves: Array<Leaf> = []
  const visit = (outer: Shape, value: unknown, path: Leaf['path'], name: string): void => {
    const own = isObject(value) && path.length < DEPTH ? shapeFor(outer, value) : undefined
    const keys = own && fieldKeys(own, value, value)
    if (own && keys) {
      for (const key of keys.filter((one) => !isObject(one))) {
        const step = own.kind === 'dict' && !isAnyId(key) ? '*' : String(key)
        visit(shapeOfPart(own, key) ?? UNKNOWN, partOf(value, key), [...path, key], `${name}.${step}`)
      }
    } else if (value != null && (path.length > 0 || itemsOf(value))) leaves.push({ path, name, shape: outer, value })
  }
  visit(shape, row, [], '')
  return leaves
}

export interface Difference {
  /** The fields that differ. */
  readonly changed: ReadonlyArray<unknown>
  /** One field differs, or no more than half, and the rows are of one kind and have one id. */
  readonly isSlight: boolean
}

export const differenceOf = ({ shape, was, now, comparer }: Pairing, origin: number, index: number): Difference => {
  const old = was[origin]
  const row = now[index]
  if (!isObject(old) || !isObject(row)) return { changed: [], isSlight: true }
  const own = shapeFor(shape, old)
  const keys = (fieldKeys(own, old, row) ?? []).filter((key) => (partOf(old, key) ?? partOf(row, key)) != null)
  const changed = keys.filter(
    (key) => !comparer.equal(shapeOfPart(own, key) ?? UNKNOWN, partOf(old, key), partOf(row, key)),
  )
  const isOneKind = own.kind === 'union' || own === shapeFor(shape, row)
  return { changed, isSlight: isOneKind && !changed.some(isOwnId) && changed.length <= Math.max(1, keys.length / 2) }
}

/** Text for each value of a row with the field that holds it, and so for the items of its lists, two lists deep. */
const factsOf = (
  pairing: Pairing,
  row: unknown,
  { shape = pairing.shape, depth = 2, isTextOnly = false } = {},
): ReadonlyArray<string> =>
  leavesOf(shape, row).flatMap(({ name, value, shape: outer }) => {
    const items = itemsOf(value)
    const own = (items ?? [value])
      .filter((one) => !isTextOnly || typeof one === 'string')
      .map((one) => String(pairing.comparer.print(UNKNOWN, one)))
    const item = (items && shapeOfPart(shapeFor(outer, value), WILD)) ?? UNKNOWN
    const inner =
      items && depth > 0
        ? items.flatMap((one) => factsOf(pairing, one, { shape: item, depth: depth - 1, isTextOnly }))
        : []
    return [...own, ...inner].map((fact) => `${fact}/${name}`)
  })

/** The words of a row that shows one text and nothing else: an edit of it leaves no whole value to know it by. */
const wordsOf = ({ shape }: Pairing, row: unknown): ReadonlyArray<string> => {
  const [only, other] = leavesOf(shape, row)
  return typeof only?.value === 'string' && !other ? (only.value.match(/\S+/g) ?? []) : []
}

/** Whether any of the new rows has a field with the value that it has in any of the old ones. */
export const haveAnyValueInCommon = (pairing: Pairing, { olds, news }: Leftovers): boolean => {
  const cluesOf = (row: unknown): ReadonlyArray<string> => [...factsOf(pairing, row), ...wordsOf(pairing, row)]
  const clues = new Set(olds.flatMap((origin) => cluesOf(pairing.was[origin])))
  return news.some((index) => cluesOf(pairing.now[index]).some((clue) => clues.has(clue)))
}

/** Whether any of the new rows has a value that only rows with no partner had. */
export const haveRareValueInCommon = (pairing: Pairing, left: Leftovers): boolean => {
  if (!haveAnyValueInCommon(pairing, left)) return false
  const facts = new Set(left.olds.flatMap((origin) => factsOf(pairing, pairing.was[origin])))
  for (const [origin, row] of pairing.was.entries())
    if (pairing.isTaken(origin)) for (const fact of factsOf(pairing, row)) facts.delete(fact)
  return left.news.some((index) => factsOf(pairing, pairing.now[index]).some((fact) => facts.has(fact)))
}

/** Whether one of some new rows has a text that one paired row alone had, and has lost. */
export const hasTextOfPairedRow = (pairing: Pairing, news: ReadonlyArray<number>): boolean => {
  if (news.length === 0) return false
  const { was, now, origins } = pairing
  const textsOf = (row: unknown): ReadonlyArray<string> => factsOf(pairing, row, { isTextOnly: true })
  const owners = new Map<string, number | undefined>()
  for (const [origin, row] of was.entries())
    for (const text of new Set(textsOf(row))) owners.set(text, owners.has(text) ? undefined : origin)
  for (const [index, origin] of origins.entries())
    if (origin !== undefined) for (const text of textsOf(now[index])) owners.delete(text)
  return news.some((index) => textsOf(now[index]).some((text) => pairing.isTaken(owners.get(text) ?? -1)))
}

/** For each of some new rows: the old rows, among some, that alone had one of its values. */
export const soleOwners = (pairing: Pairing, { olds, news }: Leftovers): ReadonlyArray<ReadonlySet<number>> => {
  const owners = new Map<string, number | undefined>()
  for (const origin of olds)
    for (const fact of new Set(factsOf(pairing, pairing.was[origin])))
      owners.set(fact, owners.has(fact) ? undefined : origin)
  return news.map((index) => new Set(factsOf(pairing, pairing.now[index]).flatMap((fact) => owners.get(fact) ?? [])))
}
