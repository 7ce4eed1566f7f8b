// The source half of a plan: it is read into slots, and each route is run on them.
import { overlaps } from '../../model/path.js'
import type { Check, Condition, Point, Route, RoutesPlan } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { shapeRead } from '../../model/shape/path.js'
import { contains, type Shape } from '../../model/shape/shape.js'
import { narrowed, shapeAtPoint } from '../../plan/infer.js'
import { isAlways } from '../../plan/tree.js'
import { isRecursive, plansOnRoute } from '../../plan/verify.js'
import type { Env, Via } from '../env.js'
import type { Expr, Node, NodeOf } from '../program.js'
import { readSource, type Fusing, type Readers, type ReadSource } from '../read/source.js'
import { cutting } from '../recursion.js'
import type { Site } from '../run.js'
import { lowerChecks, siteOfFirst } from './checks.js'
import { allHold, flowResult, ifPresentAt, valueAt, type Points } from './points.js'
import { mayHideErrors, rescuing } from './rescue.js'
import { simplified } from './simplify.js'
import { routeSiteOf, sourceSiteOf } from './sites.js'

export interface Source {
  readonly valueAt: (point: Point) => Expr
  /** Whether all of some conditions hold. */
  readonly holds: (conditions: ReadonlyArray<Condition>) => Expr
  /** The result of a route and then of `last`, whatever its conditions say. `wanted` is its field's shape. */
  readonly resultOf: (route: Route, last: ReadonlyArray<Check>, wanted: Shape | undefined) => Expr
  /** Works out some values first, whether or not they fail, and then an expression that uses them. */
  readonly withValues: (values: ReadonlyArray<Expr>, use: (values: ReadonlyArray<Expr>) => Expr) => Expr
  /** The block that reads the source, and gives a result that is made of the expressions above. */
  readonly blockOf: (result: Expr) => NodeOf<'block'>
}

/** Under `maxDepth`, a route that recurs stops at the last level. `check` then only checks what it would have read. */
const cutAtMaxDepth = (node: Node, route: Route, wanted: Shape | undefined, env: Env, check?: () => Node): Node => {
  if (env.maxDepth === undefined || !wanted || route.role === 'constant') return node
  const inner = plansOnRoute(route)
  const recurs =
    inner.length > 0 ? inner.some(([one]) => isRecursive(one)) : contains(wanted, (part) => part.kind === 'lazy')
  return recurs ? cutting(node, wanted, env, check?.()) : node
}

/** A route is fused with the reading only if it is sure to run: no conditional route may take its field. */
const fusingIn = (plan: RoutesPlan, site: Site, env: Env): Fusing => {
  const conditional = plan.routes.flatMap((route) =>
    !isAlways(route) && route.to.kind === 'path' ? [route.to.path] : [],
  )
  return (route, fuse, check) => {
    const { to } = route
    if (to.kind !== 'path' || !isAlways(route) || conditional.some((path) => overlaps(path, to.path))) return undefined
    const [, ...later] = simplified(route.checks)
    if (env.preserve || (env.maxDepth !== undefined && later.length > 0)) return undefined
    const node = fuse(siteOfFirst(later, routeSiteOf(route, site)))
    return node && cutAtMaxDepth(node, route, shapeRead(plan.target, to.path), env, check)
  }
}

interface Routing extends Points, ReadSource {
  readonly via: Via
}

/** Adds the search for the errors that a route would miss, where a bad neighbour keeps its value from being read. */
const withRescue = (routing: Routing, route: Route, result: Expr): Expr => {
  const { via, env, shape, opened } = routing
  const { from, checks } = route
  if (via.mode === 'trusted' || from.kind !== 'path' || result.kind !== 'feed' || routing.isFused(route)) return result
  if (env.maxDepth !== undefined || !mayHideErrors(opened, shape, from.path, checks)) return result
  return {
    ...result,
    rescue: rescuing(shape, from.path, checks, { env, mode: via.mode }, routeSiteOf(route, routing.site)),
  }
}

const routeResult = (routing: Routing, route: Route, last: ReadonlyArray<Check>, wanted: Shape | undefined): Expr => {
  const { plan, via, env } = routing
  const { from } = route
  if (from.kind === 'firstOf') {
    // Each alternative gets the checks for itself, so that an error names the key that was read.
    const by = (point: Point): Expr => routeResult(routing, { ...route, from: point }, last, wanted)
    const none = by({ kind: 'within', outer: from, inner: WHOLE })
    return from.points.reduceRight((no, point) => ifPresentAt(routing, point, by(point), no), none)
  }
  const isFused = routing.isFused(route)
  const given = shapeAtPoint(from, routing.shape)
  const checks =
    via.shape === plan.source || isFused ? route.checks : narrowed(route.checks, given, shapeAtPoint(from, plan.source))
  const result = flowResult(routing, route, routeSiteOf(route, routing.site), (site) => {
    const input = { shape: given, owned: routing.isSole(route) ? 'source' : undefined } as const
    const node = lowerChecks([...checks, ...last], input, site, env, isFused)
    return isFused ? node : cutAtMaxDepth(node, route, wanted, env)
  })
  return withRescue(routing, route, result)
}

export const lowerSource = (plan: RoutesPlan, readers: Readers, via: Via, site: Site, env: Env): Source => {
  const sourceSite = sourceSiteOf(plan, site)
  const slots = { count: 0 }
  const setting = { env, site: sourceSite, slots, isInsideCall: isRecursive(plan) }
  const read = readSource(readers, via, setting, fusingIn(plan, site, env))
  const routing: Routing = { ...read, plan, via, slots, site, sourceSite, env, shared: new Map() }
  return {
    valueAt: (point) => valueAt(routing, point),
    holds: (conditions) => allHold(routing, conditions),
    resultOf: (route, last, wanted) => routeResult(routing, route, last, wanted),
    withValues: (values, use) => {
      const bindings = values.map((value) => ({ slot: slots.count++, value }))
      return { kind: 'let', bindings, body: use(bindings.map(({ slot }) => ({ kind: 'slot', slot }))) }
    },
    blockOf: (result) => ({ kind: 'block', read: read.opened.read, result, slots: slots.count }),
  }
}
