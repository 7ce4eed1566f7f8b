// Puts a target together from what its routes gave, where that takes more than one object literal.
import { isObject, isPlain, isRecord, readKey, readMember, writeKey, type Bag } from '../../model/access.js'
import { settled } from '../../model/error.js'
import { countWildcards, indexOf, WILD, type Path } from '../../model/path.js'
import type { Route } from '../../model/plan.js'
import { allPoints } from '../../model/point.js'
import { childOf, fieldsOf, isList } from '../../model/shape/path.js'
import { admits, membersOf, outline, present, shapeOfField, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { itemOf, mayBeList, shapeOfRoute } from '../../plan/infer.js'
import { isAlways, type Branch } from '../../plan/tree.js'

/** Stands for the value of a branch none of whose routes ran. */
export const UNROUTED: unique symbol = /* @__PURE__ */ Symbol('unrouted')

/** The branches that have routes, at and below one. */
export const routedBranches = (branch: Branch): ReadonlyArray<Branch> => [
  ...(branch.routes.length > 0 ? [branch] : []),
  ...[...branch.children.values()].flatMap(routedBranches),
]

/** The fields of an object, in a plain one that can be written. */
export const fieldsFrom = (object: object, shape: Shape): Bag => {
  const copy: Bag = isPlain(object) || fieldsOf(shape).length === 0 ? { ...object } : {}
  for (const { key } of isPlain(object) ? [] : fieldsOf(shape)) {
    const value = readMember(object, key)
    if (value !== undefined) writeKey(copy, key, value)
  }
  return copy
}

const isGiven = (value: unknown): boolean => value != null && value !== UNROUTED

/** How many items some values make: as many as their longest list has. With no list, a leader's value makes one item. */
export const lengthOf = (values: ReadonlyArray<unknown>, leaders: ReadonlyArray<unknown>): number | undefined => {
  const lists = values.filter(Array.isArray)
  if (lists.length > 0) return Math.max(...lists.map((list) => list.length))
  return leaders.some(isGiven) ? 1 : undefined
}

/** A list hands its items out by index, and any other value goes to each. */
export const cellOf = (value: unknown, index: number): unknown => (Array.isArray(value) ? value[index] : value)

/** A route whose wildcards have been rewritten as checks keeps their count. */
export type Rewritten = Route & { readonly wildcardsRead?: number }

export const wildcardsReadBy = ({ from, wildcardsRead }: Rewritten): number =>
  wildcardsRead ?? Math.max(...allPoints(from).map((point) => (point.kind === 'path' ? countWildcards(point.path) : 0)))

/**
 * The branches below a wildcard whose values say whether its list has an item. The others are only copied to each item.
 * They are those that read a wildcard; else those that may give a list; else those that read anything; else all.
 */
export const leadersOf = (items: Branch, source: Shape): ReadonlyArray<Branch> => {
  const depth = countWildcards(items.path)
  const branches = routedBranches(items)
  const inItem = (shape: Shape): Shape =>
    Array.from({ length: depth - 1 }).reduce<Shape>((list) => (mayBeList(list) ? itemOf(present(list)) : list), shape)
  const tests: ReadonlyArray<(route: Route) => boolean> = [
    (route) => wildcardsReadBy(route) >= depth,
    (route) => route.from.kind !== 'none' && mayBeList(inItem(shapeOfRoute(route, source))),
    ({ from }) => from.kind !== 'none',
  ]
  const passing = tests.map((test) => branches.filter(({ routes }) => routes.some(test)))
  return passing.find((found) => found.length > 0) ?? branches
}

/**
 * Whether a path is a routed field of an object that may be left out, or of a list's item. The routes to such an object
 * may each give nothing, so it is the input that decides whether it has all of its fields, or none.
 */
export const isPartOfOptional = (root: Branch, shape: Shape, path: Path): boolean => {
  let branch: Branch | undefined = root
  let parent = shape
  let isOptional = false
  for (const key of path) {
    if (!branch || branch.routes.some(isAlways)) return false
    isOptional ||=
      admits(parent, undefined) ||
      admits(parent, null) ||
      (branch.children.has(WILD) && branch.children.get(WILD)?.children.size !== 0)
    branch = branch.children.get(String(key)) ?? branch.children.get(WILD)
    parent = childOf(parent, branch?.path.at(-1) ?? key) ?? UNKNOWN
  }
  return isOptional && branch !== undefined
}

/** Whether an object is `null` or absent in a place where its shape wants a value. */
const lacksRequired = (shape: Shape, object: object): boolean =>
  fieldsOf(shape).some((field) => {
    const value = readKey(object, field.key)
    return value == null ? !admits(shapeOfField(field), value) : isPlain(value) && lacksRequired(field.shape, value)
  })

/** For each branch that has routes, its value, or `UNROUTED` if none of them ran. */
type ValueAt = (branch: Branch) => unknown

export type Assemble = (at: ValueAt, base?: unknown) => unknown

/** The result is not checked. `base` is what a route to an ancestor has put here. */
export const assembler = (branch: Branch, shape: Shape, source: Shape = UNKNOWN, isBelow = false): Assemble => {
  const isBelowRoute = isBelow || branch.routes.length > 0
  const inner = present(shape)
  const children = [...branch.children].map(([key, child]) => ({
    key: key === WILD ? undefined : key,
    assemble: assembler(child, childOf(inner, key) ?? UNKNOWN, source, isBelowRoute),
    lists: routedBranches(child),
    leaders: key === WILD ? leadersOf(child, source) : [],
  }))
  const isArray = branch.children.has(WILD) || membersOf(inner).every(isList)
  const isOptional = branch.path.length > 0 && admits(shape, undefined)
  const isNullable = admits(shape, null) && fieldsOf(shape).some((field) => !admits(shapeOfField(field), undefined))
  const mayBeMissing = branch.path.length > 0 && inner !== shape
  const nothing = admits(shape, null) ? null : undefined
  const columns = routedBranches(branch).filter(({ routes }) => routes.some(({ role }) => role !== 'constant'))
  /** As in the row of a LEFT JOIN that found no partner: every column is null, even one that a partner would fill. */
  const isUnmatched = (at: ValueAt, result: object): boolean =>
    columns.every((one) => !isGiven(at(one))) && lacksRequired(inner, result)

  return (at, inherited) => {
    const own = branch.routes.length > 0 ? at(branch) : UNROUTED
    const base = own === UNROUTED ? inherited : own
    // A parent that a route left null or absent has no leaves to override.
    if (children.length === 0 || base === null || (own !== UNROUTED && !isObject(base))) return base
    const result = (
      Array.isArray(base) ? [...base] : isRecord(base) ? fieldsFrom(base, inner) : isArray ? [] : {}
    ) as Bag
    let isEmpty = base === undefined
    for (const { key, assemble, lists, leaders } of children) {
      if (key === undefined) {
        const length = isEmpty ? lengthOf(lists.map(at), isBelowRoute ? [] : leaders.map(at)) : lengthOf([result], [])
        isEmpty &&= length === undefined
        for (let index = 0; index < (length ?? 0); index++) {
          result[index] = assemble((one) => cellOf(at(one), index), result[index])
        }
        continue
      }
      const value = assemble(at, readKey(result, key))
      if (value !== undefined) writeKey(result, Array.isArray(result) ? (indexOf(key) ?? key) : key, value)
      else delete result[key]
      // A required object is there even with nothing in it, which does not make its parent present.
      isEmpty &&= value === undefined || lists.every((one) => at(one) === undefined || at(one) === UNROUTED)
    }
    if (!isEmpty) return mayBeMissing && base === undefined && isUnmatched(at, result) ? nothing : result
    if (isOptional) return undefined
    return isNullable ? null : result
  }
}

/** monocle-ts cannot set into `{}`, so the objects that the target requires are made first. What has them is shared. */
export const withParents = (value: unknown, shape: Shape, depth = 0): unknown => {
  const found = outline(shape)
  if (found.kind !== 'struct' || depth > 32 || (value !== undefined && !isPlain(value))) return value
  const object: Bag = { ...value }
  let isComplete = value !== undefined
  for (const field of found.fields) {
    const given = readKey(object, field.key)
    const inner = field.optional ? given : withParents(given, field.shape, depth + 1)
    if (Object.is(inner, given)) continue
    writeKey(object, field.key, inner)
    isComplete = false
  }
  return isComplete ? value : object
}

/** Calls a setter of an instance that the mapping has just made. One that returns a new instance replaces it. */
export const callSetter = (instance: object, name: string, value: unknown): object => {
  const result = settled((readKey(instance, name) as (value: unknown) => unknown).call(instance, value))
  return isObject(result) && Object.getPrototypeOf(result) === Object.getPrototypeOf(instance) ? result : instance
}
