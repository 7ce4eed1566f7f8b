// `only` and `except`: a mapping that fills fewer fields.
import { isObject } from '../model/access.js'
import { applied, flatten, isSequence, reading } from '../model/check.js'
import { define, emptyPlan } from '../model/definition.js'
import { memo } from '../model/memo.js'
import { countWildcards, overlaps, tailsOf, WILD, type Pattern } from '../model/path.js'
import type { Check, Derived, Plan, Route, RoutesPlan } from '../model/plan.js'
import { inside as pointInside, pathPoint, WHOLE } from '../model/point.js'
import { mapParts } from '../model/shape/build.js'
import { childOf, shapeAt } from '../model/shape/path.js'
import { membersOf, outline, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { knownPath } from './resolve.js'
import { isBlind } from './tree.js'

/** Whether a shape lists the keys of its values, or holds elements that paths speak of all alike. */
const isDeclared = (shape: Shape, paths: ReadonlyArray<Pattern>): boolean => {
  const areAlike = paths.every(([head, ...rest]) => head === WILD && rest.length > 0)
  if (shape.kind === 'list' || (shape.kind === 'dict' && areAlike)) return areAlike
  return (
    !['leaf', 'custom', 'dict', 'tuple'].includes(shape.kind) ||
    !paths.some(([head]) => head !== undefined && childOf(shape, head))
  )
}

/** Whether a path passes through a value whose shape cannot say which parts are gone. */
const hidesPart = (shape: Shape, path: Pattern): boolean => {
  const [head, ...rest] = path
  if (head === undefined) return false
  return membersOf(shape).some((member) => {
    const found = outline(member)
    if (found.kind === 'union' || found.kind === 'intersection')
      return found.members.some((one) => hidesPart(one, path))
    const child = childOf(found, head)
    return child !== undefined && (!isDeclared(found, [path]) || hidesPart(child, rest))
  })
}

const stays = (tails: ReadonlyArray<Pattern>, keeps: boolean): boolean =>
  keeps ? tails.length > 0 : tails.every((tail) => tail.length > 0)

const isWhole = (paths: ReadonlyArray<Pattern>, keeps: boolean): boolean =>
  keeps ? paths.some((path) => path.length === 0) : paths.length === 0

/** What `narrow` does to a shape, done to a value. */
const prune = (value: unknown, paths: ReadonlyArray<Pattern>, keeps: boolean): unknown => {
  if (isWhole(paths, keeps) || !isObject(value) || value instanceof Date) return value
  const entries = Object.entries(value).flatMap(([key, part]) => {
    const tails = tailsOf(paths, key)
    return stays(tails, keeps) ? [[key, prune(part, tails, keeps)] as const] : []
  })
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries)
}

const narrow = (shape: Shape, paths: ReadonlyArray<Pattern>, keeps: boolean): Shape => {
  if (isWhole(paths, keeps)) return shape
  // A refinement, a class and a custom codec all speak of the whole value, which is no longer there.
  if (shape.kind === 'refined' && !shape.nonEmpty) return narrow(shape.base, paths, keeps)
  const handsOver = shape.kind === 'custom' && shape.inner?.absent !== undefined
  if (shape.kind === 'custom' && shape.like && !shape.parse && !handsOver) return narrow(shape.like, paths, keeps)
  if (!handsOver && !isDeclared(shape, paths)) return UNKNOWN
  const top =
    shape.kind === 'struct'
      ? { ...shape, class: undefined, fields: shape.fields.filter(({ key }) => stays(tailsOf(paths, key), keeps)) }
      : shape
  return mapParts(top, (part, key) => narrow(part, key === undefined ? paths : tailsOf(paths, key), keeps))
}

export const without = (shape: Shape, paths: ReadonlyArray<Pattern>): Shape => narrow(shape, paths, false)

/** Paths in a value: those to keep, unless all are, and those to drop. */
interface Selection {
  readonly only: ReadonlyArray<Pattern> | undefined
  readonly except: ReadonlyArray<Pattern>
}

const pathsOf = ({ only = [], except }: Selection): ReadonlyArray<Pattern> => [...only, ...except]

const ALL: Selection = { only: undefined, except: [] }

const takesAll = ({ only, except }: Selection): boolean => !only && except.length === 0

const takesNothing = ({ only, except }: Selection): boolean =>
  only?.length === 0 || except.some((path) => path.length === 0)

/** The selection as it bears on the part at `at`. */
const inside = ({ only, except }: Selection, at: Pattern): Selection => {
  const tails = (paths: ReadonlyArray<Pattern>): ReadonlyArray<Pattern> =>
    paths.filter((path) => overlaps(path, at)).map((path) => path.slice(at.length))
  const kept = only && tails(only)
  return { only: kept && !isWhole(kept, true) ? kept : undefined, except: tails(except) }
}

/** Whether a check takes a narrowed value as it would the whole, and leaves its parts in their places. */
const isIndifferent = (check: Check): boolean =>
  check.kind === 'orElse' || (check.role === 'validate' && (check.ignoresFields === true || check.readsSize === true))

/** `lists`: how many levels of lists the check's result has around the value that the selection speaks of. */
const selectInCheck = (check: Check, selection: Selection, lists: number): Check => {
  if (isSequence(check) && !check.overlay) return { ...check, checks: selectInChecks(check.checks, selection, lists) }
  if (check.kind === 'ifPresent') return { ...check, check: selectInCheck(check.check, selection, lists) }
  if (check.kind === 'each') {
    const ofItem = lists > 0 ? selection : inside(selection, [WILD])
    return { ...check, check: selectInCheck(check.check, ofItem, Math.max(lists - 1, 0)) }
  }
  if (check.kind === 'values' && lists === 0 && pathsOf(selection).every(([head]) => head === WILD))
    return { ...check, check: selectInCheck(check.check, inside(selection, [WILD]), 0) }
  if (check.kind !== 'mapping' || lists > 0 || pathsOf(selection).length === 0) return check
  const { definition } = check
  const narrowed = define(() => {
    const plan = definition.plan()
    // A field that the nested target does not declare, such as a getter's, may be made from any of those that it does.
    return pathsOf(selection).every((path) => shapeAt(plan.target, path)) ? select(plan, selection) : plan
  })
  return { ...check, definition: { ...narrowed, lazy: definition.lazy } }
}

/** Narrows the mapping that gives the result of some checks, so that it loads and computes no field that is left out. */
const selectInChecks = (checks: ReadonlyArray<Check>, selection: Selection, lists: number): ReadonlyArray<Check> => {
  const last = checks.findLastIndex((check) => !isIndifferent(check))
  return checks.map((check, at) => (at === last ? selectInCheck(check, selection, lists) : check))
}

const placeOf = ({ to }: Route): Pattern => (to.kind === 'path' ? to.path : [])

const ownOf = (route: Route, selection: Selection): Selection => inside(selection, placeOf(route))

/** The part of a fragment's result that a route hands out, if the fragment runs as a whole. */
const shareOf = ({ from }: Route): { readonly fragment: Derived; readonly path: Pattern } | undefined =>
  from.kind === 'within' && from.outer.kind === 'derived' && from.outer.lands && from.inner.kind === 'path'
    ? { fragment: from.outer, path: from.inner.path }
    : undefined

/** A fragment that runs as a whole, narrowed to what some routes hand out of it. */
const selectInFragment = (fragment: Derived, routes: ReadonlyArray<Route>, selection: Selection): Derived => {
  const shares = routes.flatMap((route) => {
    const share = shareOf(route)
    if (share?.fragment !== fragment) return []
    const { only = [[]], except } = route.checks.every(isIndifferent) ? ownOf(route, selection) : ALL
    const under = (tail: Pattern): Pattern => [...share.path, ...tail]
    return { only: only.map(under), except: except.map(under) }
  })
  const only = shares.flatMap((share) => share.only)
  const except = shares.flatMap((share) => share.except)
  return { ...fragment, checks: selectInChecks(fragment.checks, { only, except }, 0) }
}

const selectInRoutes = (routes: ReadonlyArray<Route>, selection: Selection): ReadonlyArray<Route> => {
  const kept = routes.filter((route) => !takesNothing(ownOf(route, selection)))
  const cut = routes.filter((route) => !takesAll(ownOf(route, selection))).map((route) => shareOf(route)?.fragment)
  const narrowed = memo((fragment: Derived) => selectInFragment(fragment, kept, selection))
  return kept.map((route) => {
    const share = shareOf(route)
    const isCut = share && cut.includes(share.fragment)
    const from = isCut ? pointInside(narrowed(share.fragment), pathPoint(share.path)) : route.from
    const lists = countWildcards(placeOf(route))
    return { ...route, from, checks: selectInChecks(route.checks, ownOf(route, selection), lists) }
  })
}

const targetOf = ({ target }: Plan, { only, except }: Selection): Shape =>
  without(only ? narrow(target, only, true) : target, except)

/** The parts of its target that a plan needs whatever is selected. An optic, and a hook that is a function, need it all. */
const partsNeededBy = (plan: Plan): ReadonlyArray<Pattern> => {
  if (plan.kind !== 'routes') return []
  if (plan.routes.some(isBlind)) return [[]]
  return plan.after.flatMap(({ checks }) => flatten(checks)).flatMap((check) => check.tests ?? [[]])
}

/** The selection with these parts kept too, and with the whole of each value that can be checked only whole. */
const widened = ({ only, except }: Selection, needed: ReadonlyArray<Pattern>, target: Shape): Selection => {
  const visible = (path: Pattern): Pattern => (hidesPart(target, path) ? visible(path.slice(0, -1)) : path)
  const kept = needed.map(visible)
  const isSpare = (path: Pattern): boolean => !hidesPart(target, path) && !kept.some((one) => overlaps(one, path))
  return inside({ only: only && [...only.map(visible), ...kept], except: except.filter(isSpare) }, [])
}

const selectInPlan = (plan: RoutesPlan, selection: Selection): RoutesPlan => {
  const { resolveBeside } = plan
  return {
    ...plan,
    target: targetOf(plan, selection),
    routes: selectInRoutes(plan.routes, selection),
    resolveBeside: resolveBeside && ((routes) => selectInPlan(resolveBeside(routes), selection)),
  }
}

/** A plan that never makes what is left out. */
const selectEarly = (plan: Plan, selection: Selection): Plan => {
  const target = targetOf(plan, selection)
  switch (plan.kind) {
    case 'routes':
      return selectInPlan(plan, selection)
    case 'configured':
      return { ...plan, target, inner: select(plan.inner, selection) }
    case 'compose':
      return { ...plan, target, second: select(plan.second, selection) }
    case 'match': {
      const cases = new Map([...plan.cases].map(([tag, one]) => [tag, select(one, selection)]))
      return { ...plan, target, cases, fallback: plan.fallback && select(plan.fallback, selection) }
    }
    case 'firstOf': {
      // A field that is left out may be what makes an option fail, and so lets the next one have the input.
      const last = plan.options.length - 1
      const options = plan.options.map((one, at) => (at === last ? select : selectLate)(one, selection))
      return { ...plan, target, options }
    }
  }
}

/** A plan that makes all of its target, and cuts it down after. */
const selectLate = (plan: Plan, selection: Selection): Plan => {
  const { only, except } = selection
  const target = targetOf(plan, selection)
  const pruning = applied({ name: 'select', inPlace: true, takesParts: true }, (value) =>
    prune(only ? prune(value, only, true) : value, except, false),
  )
  const copy: Route = {
    from: WHOLE,
    checks: pathsOf(selection).some((path) => hidesPart(plan.target, path)) ? [reading(target, 'typed'), pruning] : [],
    to: WHOLE,
    conditions: [],
    source: WHOLE,
    origin: 'explicit',
    role: 'route',
  }
  const second = { ...emptyPlan(plan.target, target), routes: [copy] }
  return { kind: 'compose', first: plan, second, source: plan.source, target, faults: [] }
}

const select = (plan: Plan, selection: Selection): Plan => {
  if (plan.faults.length > 0) return plan
  const needed = partsNeededBy(plan)
  if (needed.length === 0 && !pathsOf(selection).some((path) => hidesPart(plan.target, path)))
    return selectEarly(plan, selection)
  const wider = widened(selection, needed, plan.target)
  return selectLate(takesAll(wider) ? plan : selectEarly(plan, wider), selection)
}

export const selected = (plan: Plan, only: Selection['only'], except: Selection['except']): Plan => {
  if (plan.faults.length > 0) return plan
  // No route can write by a wildcard over a record, but a selection can speak of all its values.
  for (const path of pathsOf({ only, except })) if (!shapeAt(plan.target, path)) knownPath('target', plan.target, path)
  return select(plan, { only, except })
}
