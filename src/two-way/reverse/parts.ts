// The parts of a plan that can be tried alone. A made-up source seldom gets deep into a large mapping, and never past
// a field whose form it cannot guess. A part counts only if it is given all that it takes, and nothing else restores that.
import { allChecks, chained, flatten, isWrapper } from '../../model/check.js'
import { partsOfPlan } from '../../model/parts.js'
import { overlaps, type Path, type Pattern } from '../../model/path.js'
import type { Check, Flow, Plan, Point, Route, RoutesPlan } from '../../model/plan.js'
import { allPoints } from '../../model/point.js'
import { fits } from '../../model/shape/fit.js'
import { solid, type Shape } from '../../model/shape/shape.js'
import { gives, givenBy, inputInside, shapeAtPoint } from '../../plan/infer.js'
import { backFrom } from '../../plan/trace.js'
import { planOf } from './checks.js'

export interface Part {
  readonly plan: Plan
  /** Where its source is in that of the whole. */
  readonly at: Path
  /** It is for some values inside the one at `at`, such as the items of a list. */
  readonly isInside?: boolean
}

/** The mapping that some checks hand their value, or its items, to as it is. */
const mappingsIn = ([check, ...later]: ReadonlyArray<Check>, input: Shape): ReadonlyArray<Plan> => {
  if (!check) return []
  if (isWrapper(check)) return mappingsIn(flatten([check.check]), inputInside(check, input))
  if (check.kind === 'mapping') {
    const plan = check.definition.plan()
    return check.mode === 'wire' || fits(plan.source, input, 'surely') ? [plan] : []
  }
  const isIndifferent = check.kind === 'read' || check.ignoresFields || check.readsSize || check.inPlace
  const passesItemsOn = check.arranges ?? check.moves
  return (isIndifferent || passesItemsOn) && !check.user ? mappingsIn(later, gives(check, input)) : []
}

const pathsReadBy = (point: Point): ReadonlyArray<Pattern> => {
  if (point.kind === 'path') return [point.path]
  if (point.kind === 'pick') return point.fields.flatMap(([, field]) => pathsReadBy(field))
  if (point.kind === 'firstOf') return point.points.flatMap(pathsReadBy)
  if (point.kind === 'derived') return pathsReadBy(point.from)
  const path = backFrom(point, [])
  return path.length === 0 && point.kind === 'within' ? pathsReadBy(point.outer) : [path]
}

const readAlike = (a: Point, b: Point): boolean => {
  if (a.kind === 'within' && b.kind === 'within' && a.outer === b.outer) return readAlike(a.inner, b.inner)
  return pathsReadBy(a).some((one) => pathsReadBy(b).some((other) => overlaps(one, other)))
}

/** A route may hand the whole source to a mapping that reads only some of it. */
const pointsReadBy = ({ from, checks: [first] }: Flow): ReadonlyArray<Point> => {
  const isWhole = from.kind === 'path' && from.path.length === 0
  const inner = isWhole && first?.kind === 'mapping' ? first.definition.plan() : undefined
  return inner?.kind === 'routes' ? inner.routes.flatMap((one) => (one.role === 'route' ? one.from : [])) : [from]
}

/** A route, or the shared run of an included mapping that the route only takes a field from. */
const flowOf = (route: Route): Flow =>
  allPoints(route.from)
    .filter((point) => point.kind === 'derived')
    .find(({ checks }) => checks.some(({ kind }) => kind === 'mapping')) ?? route

const partsOfRoutes = (plan: RoutesPlan): ReadonlyArray<Part> => {
  const readers = [...new Set(plan.routes.filter(({ role }) => role === 'route').map(flowOf))]
  const isSole = (route: Flow): boolean =>
    readers.every((other) => other === route || !pointsReadBy(other).some((point) => readAlike(point, route.from)))
  return readers.flatMap((route) => {
    const input = shapeAtPoint(route.from, plan.source)
    const checks = flatten(route.checks)
    const at = backFrom(route.from, [])
    const nested = mappingsIn(checks, input).map((inner) => ({ plan: inner, at, isInside: true }))
    // One check point undoes itself, and a plan of one route has been tried already.
    const isChain = readers.length > 1 && checks.some((check) => check !== checks[0] || 'check' in check)
    const own = isChain ? [{ plan: planOf(input, chained(checks), givenBy(checks, input)), at }] : []
    return nested.length + own.length > 0 && isSole(route) ? [...own, ...nested] : []
  })
}

const isCopy = (plan: Plan): boolean =>
  plan.kind === 'routes' &&
  plan.before.length + plan.after.length === 0 &&
  plan.routes.every(({ role, checks }) => role === 'route' && checks.length === 0)

const readsAfterHook = ({ from }: Route): boolean =>
  allPoints(from).some((point) => point.kind === 'derived' && allChecks(point.checks).some(({ user }) => user))

/** Whether a rule or a hook on the whole source may keep some values from its routes. */
export const isGuarded = (plan: Plan): boolean =>
  solid(plan.source).kind === 'refined' ||
  (plan.kind === 'routes' && (plan.before.length > 0 || plan.routes.some(readsAfterHook)))

export const partsToTry = (plan: Plan): ReadonlyArray<Part> => {
  if (plan.kind === 'routes') return partsOfRoutes(plan)
  const isNarrowed =
    plan.kind === 'compose' && !(isCopy(plan.first) && fits(plan.second.source, plan.first.source, 'surely'))
  return (isNarrowed ? [plan.first] : partsOfPlan(plan)).map((part) => ({ plan: part, at: [] }))
}
