// `only` and `except`: a mapping that fills fewer fields.
import { isObject } from '../model/access.js'
import { applied, isSequence, reading } from '../model/check.js'
import { define, emptyPlan } from '../model/definition.js'
import { countWildcards, overlaps, tailsOf, WILD, type Pattern } from '../model/path.js'
import type { Check, Plan, Route } from '../model/plan.js'
import { WHOLE } from '../model/point.js'
import { mapParts } from '../model/shape/build.js'
import { childOf, shapeAt } from '../model/shape/path.js'
import { membersOf, outline, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { knownPath } from './resolve.js'
import { isBlind } from './tree.js'

/** Whether a shape lists the keys of its values, or holds elements that paths speak of all alike. */
const isDeclared = (shape: Shape, paths: ReadonlyArray<Pattern>): boolean =>
  shape.kind === 'list'
    ? paths.every(([head, ...rest]) => head === WILD && rest.length > 0)
    : !['leaf', 'custom', 'dict', 'tuple'].includes(shape.kind) ||
      !paths.some(([head]) => head !== undefined && childOf(shape, head))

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

const selectInRoutes = (routes: ReadonlyArray<Route>, selection: Selection): ReadonlyArray<Route> =>
  routes.flatMap((route) => {
    if (route.to.kind !== 'path') return []
    const own = inside(selection, route.to.path)
    if (own.only?.length === 0 || own.except.some((path) => path.length === 0)) return []
    return { ...route, checks: selectInChecks(route.checks, own, countWildcards(route.to.path)) }
  })

/** A plan that never makes what is left out, if there can be one. */
const selectEarly = (plan: Plan, selection: Selection): Plan | undefined => {
  switch (plan.kind) {
    case 'routes':
      if (plan.after.length > 0 || plan.routes.some(isBlind)) return undefined
      return { ...plan, routes: selectInRoutes(plan.routes, selection) }
    case 'configured':
      return { ...plan, inner: select(plan.inner, selection) }
    case 'compose':
      return { ...plan, second: select(plan.second, selection) }
    case 'match': {
      const cases = new Map([...plan.cases].map(([tag, one]) => [tag, select(one, selection)]))
      return { ...plan, cases, fallback: plan.fallback && select(plan.fallback, selection) }
    }
    case 'firstOf':
      // A field that is left out may be what makes an option fail.
      return undefined
  }
}

const select = (plan: Plan, selection: Selection): Plan => {
  if (plan.faults.length > 0) return plan
  const { only, except } = selection
  const target = without(only ? narrow(plan.target, only, true) : plan.target, except)
  const prunes = pathsOf(selection).some((path) => hidesPart(plan.target, path))
  const early = prunes ? undefined : selectEarly(plan, selection)
  if (early) return { ...early, target }
  // Hooks and optics need the whole target, and an opaque value must be checked whole: it is made first and cut down after.
  const pruning = applied({ name: 'select', inPlace: true, takesParts: true }, (value) =>
    prune(only ? prune(value, only, true) : value, except, false),
  )
  const copy: Route = {
    from: WHOLE,
    checks: prunes ? [reading(target, 'typed'), pruning] : [],
    to: WHOLE,
    conditions: [],
    source: WHOLE,
    origin: 'explicit',
    role: 'route',
  }
  const second = { ...emptyPlan(plan.target, target), routes: [copy] }
  return { kind: 'compose', first: plan, second, source: plan.source, target, faults: [] }
}

export const selected = (plan: Plan, only: Selection['only'], except: Selection['except']): Plan => {
  if (plan.faults.length > 0) return plan
  for (const path of pathsOf({ only, except })) knownPath('target', plan.target, path)
  return select(plan, { only, except })
}
