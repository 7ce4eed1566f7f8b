// What the target of some routes tells of their source.
import { entryOf, memo, once } from '../../model/memo.js'
import { countWildcards, overlaps, WILD, type Pattern } from '../../model/path.js'
import type { Derived, Point, Route, RoutesPlan } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { childOf } from '../../model/shape/path.js'
import { admits, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint, shapeOfRoute } from '../../plan/infer.js'
import { flowsOf, goesOverRecord, isInGroups, isUnasked, listLevelsOf, onlyJudge } from '../flows.js'
import type { Restore, Tools } from '../tools.js'
import { nothingOf, restoringChecks } from './checks.js'
import { leftAlone, withoutMoved } from './hooks.js'
import {
  Held,
  isNothing,
  isThere,
  keysIn,
  knownAt,
  LOST,
  partOf,
  Pieced,
  tidied,
  together,
  withEachPart,
  without,
  type Known,
} from './known.js'

/** What is known of a value by what a path read in it. `isBelowGap`: one of its parents may have been missing. */
const around = (shape: Shape, [key, ...rest]: Pattern, isBelowGap = false): ((read: Known) => Known) => {
  if (key === undefined) return (read) => read
  const mayLack = present(shape) !== shape
  const own = childOf(present(shape), key) ?? UNKNOWN
  const nothing = nothingOf(shape)
  const inner = around(own, rest, key !== WILD && (isBelowGap || mayLack))
  // The keys of a record are not in the list of its values, which tells only that it was there, or had none.
  if (key === WILD && goesOverRecord(shape, [WILD]))
    return (read) => {
      const count = isThere(read) ? keysIn(read)?.length : undefined
      if (count === undefined) return LOST
      return count === 0 ? new Held({}, shape) : new Pieced(() => LOST)
    }
  if (key === WILD) return (read) => (isNothing(read) ? nothing(true) : withEachPart(read, inner))
  const isRequired = !admits(own, undefined)
  const isNullable = admits(own, null)
  const name = String(key)
  return (read) => {
    if (read === LOST) return LOST
    const part = inner(read)
    const isNull = isNothing(part) && (part.isTidied ? isNullable : part.value === null)
    // Only a missing parent keeps a required field from having a value.
    if (mayLack && isRequired && isNothing(part) && !isNull) return nothing(isBelowGap)
    const isSure = !(mayLack || isBelowGap) || isThere(part) || (isNull && !part.isTidied)
    return new Pieced((asked) => (String(asked) === name ? part : LOST), undefined, isSure)
  }
}

/** A path in the source or in a shared value, which is the `part` of what some point gives. */
interface Spot {
  readonly base: Point
  readonly path: Pattern
  readonly part: Pattern
  /** It is one of `P.firstOf`, whose value tells of it only that, if none has a value, it has none. */
  readonly isAlternative?: boolean
}

/** Where a point reads, as far as paths say that. */
const spotsOf = (point: Point): ReadonlyArray<Spot> => {
  if (point.kind === 'path') return [{ base: WHOLE, path: point.path, part: [] }]
  if (point.kind === 'derived') return [{ base: point, path: [], part: [] }]
  if (point.kind === 'firstOf') return point.points.flatMap(spotsOf).map((spot) => ({ ...spot, isAlternative: true }))
  if (point.kind === 'pick')
    return point.fields.flatMap(([key, one]) => spotsOf(one).map((spot) => ({ ...spot, part: [key, ...spot.part] })))
  if (point.kind !== 'within' || point.inner.kind !== 'path') return []
  const { path } = point.inner
  return spotsOf(point.outer)
    .filter((spot) => spot.part.length === 0 && !spot.isAlternative && !spot.path.includes(WILD))
    .map((spot) => ({ ...spot, path: [...spot.path, ...path] }))
}

/** One value that a route gave to every element of some lists, as the first of them has it. */
export const inFirstElement = (known: Known, lists: number): Known => {
  if (lists === 0) return known
  return keysIn(known)?.length ? inFirstElement(partOf(known, 0), lists - 1) : LOST
}

const pathOf = ({ to }: Route): Pattern => (to.kind === 'path' ? to.path : [])

/** What a route gave, where it is certain that it ran and that no other route wrote over it. */
const resultOf = (route: Route, plan: RoutesPlan): Restore => {
  const to = pathOf(route)
  const lists = countWildcards(to)
  const levels = listLevelsOf(shapeOfRoute(route, plan.source), lists)
  if (route.to.kind !== 'path' || (levels !== 0 && levels !== lists)) return () => LOST
  const { routes } = flowsOf(plan)
  const near = routes.filter((one) => one !== route && one.to.kind === 'path' && overlaps(pathOf(one), to))
  const below = near.filter((one) => pathOf(one).length > to.length)
  const rivals = near.filter((one) => {
    if (below.includes(one)) return false
    if (!isUnasked(route)) return true
    return pathOf(one).length < to.length ? one.conditions.length > 0 : routes.indexOf(one) < routes.indexOf(route)
  })
  // Nothing is written below a parent that is missing.
  const mayNotRun = !isUnasked(route) || near.some((one) => pathOf(one).length < to.length)
  const inside = (one: Route): Pattern => [...to.filter((key) => key === WILD), ...pathOf(one).slice(to.length)]
  return (target, groups) => {
    if (!isInGroups(route, groups) || rivals.some((one) => isInGroups(one, groups))) return LOST
    const found = knownAt(target, to)
    if (mayNotRun && !isThere(found)) return LOST
    const own = without(found, below.filter((one) => isInGroups(one, groups)).map(inside))
    return inFirstElement(own, lists - levels)
  }
}

type Reader = Spot & { readonly flow: Route | Derived }

const readersIn = /* @__PURE__ */ memo((plan: RoutesPlan): ReadonlyMap<Point, ReadonlyArray<Reader>> => {
  const readers = new Map<Point, Array<Reader>>()
  const flows = new Set<Route | Derived>(flowsOf(plan).routes.filter((route) => route.role === 'route'))
  for (const flow of flows) {
    for (const spot of spotsOf(flow.from)) {
      entryOf(readers, spot.base, () => []).push({ ...spot, flow })
      if (spot.base.kind === 'derived') flows.add(spot.base)
    }
  }
  return readers
})

/** For a plan's source, `WHOLE`, and for each of its shared values: how it is restored from the target. */
export const restoringRoutes = (plan: RoutesPlan, tools: Tools): ((base: Point) => Restore) => {
  const asRouted = withoutMoved(plan, tools)
  const isLeftAlone = leftAlone(plan, tools)

  const toldBy = ({ flow, part, path, isAlternative }: Reader, shape: Shape): Restore => {
    const resultIn = 'to' in flow ? resultOf(flow, plan) : restoring(flow)
    const inputOf = restoringChecks(flow.checks, shapeAtPoint(flow.from, plan.source), tools)
    const place = around(shape, path)
    const mayBeSkipped = !('to' in flow) && flow.conditions.length > 0 && !onlyJudge(flow.checks)
    return (target, groups, run) => {
      const isInDoubt = 'to' in flow && !isLeftAlone(pathOf(flow)[0], target, groups, run)
      const result = resultIn(isInDoubt ? asRouted(target, groups, run) : target, groups, run)
      const read = knownAt(mayBeSkipped ? tidied(result) : inputOf(result, groups, run), part)
      if (!isAlternative) return place(read)
      return isNothing(read) ? place(tidied(read)) : LOST
    }
  }

  const restoring: (base: Point) => Restore = memo((base: Point): Restore => {
    const shape = shapeAtPoint(base, plan.source)
    const readers = (readersIn(plan).get(base) ?? []).map((reader) => ({
      head: reader.path[0] ?? WILD,
      tell: once(() => toldBy(reader, shape)),
    }))
    if (present(shape) !== shape || readers.some(({ head }) => head === WILD))
      return (target, groups, run) => together(readers.map(({ tell }) => tell()(target, groups, run)))
    // Each key is left to its own readers, so that a patch pays only for what it reaches.
    const byKey = new Map<string, typeof readers>()
    for (const reader of readers) entryOf(byKey, String(reader.head), () => []).push(reader)
    return (target, groups, run) =>
      new Pieced((key) =>
        together((byKey.get(String(key)) ?? []).map(({ tell }) => partOf(tell()(target, groups, run), key))),
      )
  })
  return restoring
}

/** What is known of a value by its tag. */
export const withTag = (shape: Shape, tag: Pattern, value: Known): Known => around(present(shape), tag)(value)
