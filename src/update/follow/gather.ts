// Putting the changes of a target's fields together, as the engine puts their values together.
import { isArray, isObject, readMember, readPath } from '../../model/access.js'
import { countWildcards, WILD } from '../../model/path.js'
import type { Route } from '../../model/plan.js'
import { childOf, isList } from '../../model/shape/path.js'
import { admits, membersOf, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeOfRoute } from '../../plan/infer.js'
import type { Branch } from '../../plan/tree.js'
import { assembler, routedBranches, UNROUTED } from '../../engine/lower/assemble.js'
import { FAIL } from '../../engine/run.js'
import {
  changeOfPart,
  FromLists,
  Given,
  hasFailed,
  isDefault,
  isMentioned,
  isPartial,
  keysChangedBy,
  marked,
  Marked,
  Merge,
  newValueOf,
  REMOVED,
  Rows,
  type Change,
} from '../change.js'
import { listLevelsOf } from '../flows.js'
import { elementIn, Held, isNothing, keysIn, knownAt, partOf, type Known } from '../known/known.js'
import type { Tools } from '../tools.js'
import { written } from '../write.js'
import { WITHDRAWN } from './fields.js'

/** What the routes give, for each branch that has some. Inside a list, that is what they give for one element. */
export interface Routed {
  readonly change: (branch: Branch) => Change
  readonly anew: (branch: Branch) => unknown
  /** Hears that a change cannot be placed, since the elements of its list are not known. */
  readonly unplaced: (branch: Branch) => Change
}

/** `inherited` is the change that a route to an ancestor makes here. */
export type Gather = (routed: Routed, inherited: Change, old: Known) => Change

/** Where a branch is. */
export interface Within {
  readonly tools: Tools
  /** The source of its plan. */
  readonly source: Shape
  readonly isBelowRoute: boolean
}

const isNewValue = (change: Change): boolean =>
  isMentioned(change) && change !== UNROUTED && change !== WITHDRAWN && !isPartial(change)

const isNewList = (change: Change): boolean => isNewValue(change) && isArray(newValueOf(change))

/** What the routes give for one element. A value that is not a list goes to every element. */
const forElement = (routed: Routed, position: number): Routed => {
  const at = (change: Change): Change =>
    change instanceof Rows || isArray(change instanceof Marked ? change.value : change)
      ? changeOfPart(change, position, REMOVED)
      : change
  return {
    ...routed,
    change: (branch) => at(routed.change(branch)),
    anew: (branch) => newValueOf(at(routed.anew(branch))),
  }
}

/** A column of a list that has grown has no values for the new elements, and must not keep a shorter one long. */
const withoutPadding = (column: unknown): unknown =>
  isArray(column) ? column.slice(0, column.findLastIndex((item) => item !== undefined) + 1) : column

/** Makes the whole new value of a branch with the engine's own assembler. */
const assembling = (branch: Branch, shape: Shape, within: Within): Gather => {
  const assemble = assembler(branch, shape, within.source, within.isBelowRoute)
  const parts = routedBranches(branch).map((one) => {
    const path = one.path.slice(branch.path.length)
    const own = path.reduce<Shape>((parent, key) => childOf(present(parent), key) ?? UNKNOWN, shape)
    return { one, path, own, isInList: path.includes(WILD) }
  })
  return (routed, inherited, old) => {
    const stored = old instanceof Held ? old.value : undefined
    const isWithdrawn = parts.some(({ one }) => routed.change(one) === WITHDRAWN)
    const valueOf = ({ one, path, own, isInList }: (typeof parts)[number]): unknown => {
      const change = routed.change(one)
      if (change === UNROUTED || change === WITHDRAWN) return UNROUTED
      if (change === FAIL || isNewValue(change)) return newValueOf(change)
      const before = readPath(stored, path, readMember)
      // What is stored there is not just what this route gave, or is not where it belongs.
      const isAnew = isInList || before === undefined || (isWithdrawn && one.children.size > 0)
      const fresh = isAnew ? routed.anew(one) : undefined
      if (fresh !== undefined) return fresh
      return isInList ? withoutPadding(before) : written(own, change, before, within.tools)
    }
    const values = new Map(parts.map((part) => [part.one, valueOf(part)]))
    const failure = [...values.values(), inherited].find((value) => value === FAIL || value instanceof FromLists)
    if (failure) return failure
    const base = isPartial(inherited) ? written(shape, inherited, stored, within.tools) : newValueOf(inherited)
    const value = assemble((one) => values.get(one), base)
    if (value === undefined) return within.tools.absent
    const mark = [inherited, ...parts.map(({ one }) => routed.change(one))].find(
      (one) => one instanceof Marked && !isDefault(one),
    )
    return mark instanceof Marked ? marked(mark.mark, value) : value
  }
}

const gatheringElements = (branch: Branch, each: Branch, shape: Shape, assemble: Gather, within: Within): Gather => {
  const item = childOf(present(shape), WILD) ?? UNKNOWN
  const gather = gathering(each, item, within)
  const assembleItem = assembling(each, item, within)
  const columns = routedBranches(each)
  const lists = countWildcards(each.path)
  const isSingle = (route: Route): boolean => (listLevelsOf(shapeOfRoute(route, within.source), lists) ?? lists) < lists
  // With no list to be copied along, the values themselves say whether there is an element.
  const hasOwnElement = !within.isBelowRoute && columns.every(({ routes }) => routes.every(isSingle))
  return (routed, base, old) => {
    const changes = columns.map(routed.change)
    const list = base instanceof Given ? (base.rows() ?? base.whole()) : base
    const isMissing = (change: Change): boolean => change === REMOVED && !changes.some(isNewList)
    if (
      changes.some((one) => isNewList(one) || one instanceof FromLists) ||
      isNewValue(list) ||
      changes.some(isMissing)
    )
      return assemble(routed, list, old)
    const rows = [list, ...changes].find((one) => one instanceof Rows)
    const said = columns.find((_, index) => isMentioned(changes[index]) && changes[index] !== UNROUTED)
    if (!rows && !said) return undefined
    if (changes.some(hasFailed)) return FAIL
    if (hasOwnElement) return assemble(routed, list, old)
    const kept = keysIn(old)?.map((_, from) => ({ from, indexes: [] }))
    if (!rows && (!kept || isNothing(old))) return said && !kept ? routed.unplaced(said) : undefined
    const layout = rows ?? new Rows(branch, kept ?? [], kept)
    return layout.map((_, position) => {
      const slot = layout.slots?.[position]
      const follow = slot && slot.from === undefined ? assembleItem : gather
      return follow(forElement(routed, position), changeOfPart(list, position, undefined), elementIn(old, slot))
    })
  }
}

/** Stands for a field that the change leaves, and of which nothing is known. */
const SOMETHING = true

const gatheringFields = (branch: Branch, shape: Shape, assemble: Gather, within: Within): Gather => {
  const children = [...branch.children].map(([key, child]) => ({
    key: String(key),
    child,
    isLeaf: child.children.size === 0,
    gather: gathering(child, childOf(present(shape), key) ?? UNKNOWN, within),
  }))
  const isArrayShape = membersOf(present(shape)).every(isList)
  const mayLack = branch.path.length > 0 && present(shape) !== shape
  const routed = routedBranches(branch)
  const wouldAssemble = assembler(branch, shape, within.source, within.isBelowRoute)

  /** Null or absence, if the engine would give that for this object. */
  const vanishing = ({ change }: Routed, old: Known): Change => {
    const at = (one: Branch): unknown => {
      const own = change(one)
      if (own === UNROUTED || own === WITHDRAWN) return UNROUTED
      if (isMentioned(own)) return newValueOf(own)
      const known = knownAt(old, one.path.slice(branch.path.length))
      return known instanceof Held ? known.value : SOMETHING
    }
    const value = wouldAssemble(at)
    return value === undefined ? within.tools.absent : value === null ? null : undefined
  }

  return (routes, base, old) => {
    const merge = new Merge()
    for (const { key, child, isLeaf, gather } of children) {
      const inherited = base === undefined ? undefined : changeOfPart(base, key, undefined)
      if (!isLeaf) merge.add(key, gather(routes, inherited, partOf(old, key)))
      else merge.add(key, atLeaf(routes.change(child), inherited))
    }
    // A list has no keys to merge by, so its other elements are put back beside the one that changed.
    if (isArrayShape && merge.isSound && merge.keys.length > 0) return assemble(routes, base, old)
    if (base !== undefined) {
      for (const key of keysChangedBy(base))
        if (!branch.children.has(key)) merge.add(key, changeOfPart(base, key, undefined))
      return merge
    }
    if (!merge.isSound || branch.path.length === 0) return merge
    const isEmpty = merge.keys.length === 0
    if (isNothing(old) && within.tools.task !== 'probe') {
      const isGap = old.value === undefined && !admits(shape, undefined)
      const isFilled = merge.changes.some(isMentioned) || (!isEmpty && old.value === undefined)
      return isGap || isFilled ? assemble(routes, undefined, old) : undefined
    }
    if (isEmpty) return undefined
    const hasBlank = mayLack && routed.some((one) => [REMOVED, null, WITHDRAWN].includes(routes.change(one) as null))
    const nothing = hasBlank ? vanishing(routes, old) : undefined
    return nothing === undefined ? merge : nothing
  }
}

const atLeaf = (own: Change, inherited: Change): Change => {
  if (own === UNROUTED) return inherited
  return own === WITHDRAWN ? REMOVED : own
}

export const gathering = (branch: Branch, shape: Shape, outer: Within): Gather => {
  const isRouted = branch.routes.length > 0
  const within = { ...outer, isBelowRoute: outer.isBelowRoute || isRouted }
  if (branch.children.size === 0)
    return (routed, inherited) => (isRouted ? atLeaf(routed.change(branch), inherited) : new Merge())
  const assemble = assembling(branch, shape, within)
  const each = branch.children.get(WILD)
  const gather = each
    ? gatheringElements(branch, each, shape, assemble, within)
    : gatheringFields(branch, shape, assemble, within)
  if (!isRouted) return (routed, inherited, old) => (isNewValue(inherited) ? assemble : gather)(routed, inherited, old)
  const below = routedBranches(branch)
  return (routed, inherited, old) => {
    const own = routed.change(branch)
    const base = own === UNROUTED ? inherited : own
    if (base === FAIL) return FAIL
    if (isNewValue(base) || below.some((one) => routed.change(one) === WITHDRAWN))
      return assemble(routed, inherited, old)
    // A parent that a route has left null or absent has no leaves to override.
    if (own !== UNROUTED && !isPartial(own) && isNothing(old))
      return isObject(newValueOf(own)) ? assemble(routed, inherited, old) : own
    return gather(routed, isDefault(base) ? undefined : base, old)
  }
}
