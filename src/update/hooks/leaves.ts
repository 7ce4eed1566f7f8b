// The places in a value that a hook or a change writes to. A leaf is a part that is compared and replaced as a whole.
import { isArray, isObject, isPlain, isRecord, readMember, readPath } from '../../model/access.js'
import { entryOf, memo } from '../../model/memo.js'
import type { Key, Path } from '../../model/path.js'
import { fieldsOf } from '../../model/shape/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import {
  changeOfPart,
  Given,
  isMentioned,
  isPartial,
  keysChangedBy,
  Marked,
  Merge,
  Rows,
  type Change,
} from '../change.js'
import { isSame, partShapeOf } from '../objects.js'
import { DEFAULTS } from '../options.js'
import type { Tools } from '../tools.js'
import { isStandIn } from '../stand-in.js'
import { written } from '../write.js'

export const valueAt = (value: unknown, path: Path): unknown =>
  path.reduce<unknown>((part, key) => (isStandIn(part) ? part : readPath(part, [key], readMember)), value)

export const shapeAtLeaf = (shape: Shape, path: Path): Shape =>
  path.reduce<Shape>((parent, key) => partShapeOf(parent, key) ?? UNKNOWN, shape)

/** The same text for the same path. */
export const idOf = (path: Path): string => JSON.stringify(path.map(String))

/** The keys by which two values can be compared part by part, if there are any. */
const sharedKeys = (shape: Shape, a: unknown, b: unknown): ReadonlyArray<Key> | undefined => {
  if (isArray(a) && isArray(b)) return a.length === b.length ? [...a.keys()] : undefined
  if (!isRecord(a) || !isRecord(b)) return undefined
  if (isPlain(a) && isPlain(b)) return [...new Set([...Object.keys(a), ...Object.keys(b)])]
  const declared = fieldsOf(shape).map((field) => field.key)
  return declared.length > 0 ? declared : undefined
}

/** The leaves at which two values differ. */
export const differences = (shape: Shape, a: unknown, b: unknown): ReadonlyArray<Path> => {
  const found: Array<Path> = []
  const path: Array<Key> = []
  const visit = (own: Shape, one: unknown, other: unknown): void => {
    if (Object.is(one, other)) return
    const isKnown = !isStandIn(one) && !isStandIn(other)
    const keys = isKnown ? sharedKeys(own, one, other) : undefined
    if (!keys) return void (!(isKnown && isSame(one, other)) && found.push([...path]))
    for (const key of keys) {
      const part = partShapeOf(own, key)
      // A key that the target does not declare is left out of it.
      if (!part && fieldsOf(own).length > 0) continue
      path.push(key)
      visit(part ?? UNKNOWN, readMember(one as object, key), readMember(other as object, key))
      path.pop()
    }
  }
  visit(shape, a, b)
  return found
}

export type Leaf = readonly [Path, unknown]

const PLAINLY = { policy: DEFAULTS, absent: undefined }

/** A value with other values at some leaves. It throws what a constructor throws. */
export const withLeaves = (shape: Shape, value: unknown, leaves: ReadonlyArray<Leaf>, depth = 0): unknown => {
  const own = leaves.find(([path]) => path.length === depth)
  if (own) return own[1]
  if (leaves.length === 0 || !isObject(value) || isStandIn(value)) return value
  const byKey = new Map<string, Array<Leaf>>()
  for (const leaf of leaves) entryOf(byKey, String(leaf[0][depth]), () => []).push(leaf)
  const partAt = (key: Key): unknown =>
    withLeaves(partShapeOf(shape, key) ?? UNKNOWN, readMember(value, key), byKey.get(String(key)) ?? [], depth + 1)
  if (isArray(value)) return value.map((_, index) => partAt(index))
  const merge = new Merge()
  for (const key of byKey.keys()) merge.add(key, new Marked('final', partAt(key)))
  return written(shape, merge, value, PLAINLY)
}

const rowsIn = /* @__PURE__ */ memo((change: Given) => change.rows())

const asRows = (change: Change): Change => (change instanceof Given && rowsIn(change)) || change

/** The leaves to which a change gives a value. A new element of a list has no old value, and is not among them. */
export const leavesChangedBy = (said: Change): ReadonlyArray<Path> => {
  const change = asRows(said)
  if (!isPartial(change)) return isMentioned(change) ? [[]] : []
  const keys: ReadonlyArray<Key> =
    change instanceof Rows
      ? [...change.items.keys()].filter((at) => change.slots?.[at]?.from !== undefined)
      : keysChangedBy(change)
  return keys.flatMap((key) => leavesChangedBy(changeOfPart(change, key, undefined)).map((path) => [key, ...path]))
}

const positionsIn = /* @__PURE__ */ memo(
  ({ slots = [] }: Rows) => new Map(slots.map(({ from }, position) => [from, position])),
)

const STORED = /* @__PURE__ */ Symbol('a stored value')

/** What a change does to a leaf. It is `rebuilt` if the change has a new value for something that holds it. */
export interface Fate {
  readonly kind: 'stays' | 'replaced' | 'rebuilt' | 'dropped'
  /** Where it is after the change. */
  readonly path: Path
}

export const fateOf = (leaf: Path, root: Change, tools: Tools): Fate => {
  const path = [...leaf]
  let change = asRows(root)
  let depth = 0
  for (; depth < leaf.length && isPartial(change); depth++) {
    const key = change instanceof Rows ? positionsIn(change).get(Number(leaf[depth])) : leaf[depth]
    if (key === undefined) return { kind: 'dropped', path }
    path[depth] = key
    change = asRows(changeOfPart(change, key, undefined))
  }
  const isMerged = isPartial(change) || (change instanceof Marked && change.mark === 'excerpt')
  if (isMerged || written(UNKNOWN, change, STORED, tools) === STORED) return { kind: 'stays', path }
  return { kind: depth < leaf.length ? 'rebuilt' : 'replaced', path }
}
