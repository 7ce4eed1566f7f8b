// Fragments: one mapping's routes, put to work in another.
import { writeKey } from '../model/access.js'
import { applied, nesting, reading } from '../model/check.js'
import { define } from '../model/definition.js'
import { fault, Faulty } from '../model/error.js'
import { upperFirst } from '../model/names.js'
import { countWildcards, showPath, type Pattern } from '../model/path.js'
import type { Beside, Check, Definition, Placement, Plan, Point, Rest, Route, RoutesPlan } from '../model/plan.js'
import { partsOfPlan } from '../model/parts.js'
import { flowInside, inside, NONE, pathPoint, WHOLE } from '../model/point.js'
import { fits } from '../model/shape/fit.js'
import { childOf, fieldsOf, isList, shapeAt, shapeRead } from '../model/shape/path.js'
import {
  admits,
  isUnknown,
  membersOf,
  outline,
  present,
  RECORD,
  solid,
  UNKNOWN,
  type Shape,
} from '../model/shape/shape.js'
import { under, type Parts, type Sides } from './draft.js'
import { afterBefore } from './hooks.js'
import { itemOf, narrowed, shapeAtPoint, shapeOfRoute } from './infer.js'
import { knownPath } from './resolve.js'
import { isAlways } from './tree.js'

export type { Placement }

export const AT_ROOT: Placement = { from: [], to: [], prefix: '' }

const derived = (from: Point, check: Check, lands?: Pattern): Point => ({
  kind: 'derived',
  from,
  checks: [check],
  conditions: [],
  source: from,
  lands,
})

/** For a fragment that does not list its keys: those that have the prefix, without it. */
const unprefixing = (prefix: string): Check =>
  applied(
    {
      name: '',
      takes: [RECORD],
      renames: 'fixed',
      locate: ([key, ...rest]) => (key === undefined ? [] : [prefix + key, ...rest]),
    },
    (object: Record<string, unknown>) => {
      const view = {}
      for (const key of Object.keys(object))
        if (key.startsWith(prefix)) writeKey(view, key.slice(prefix.length), object[key])
      return view
    },
  )

/** The part of the outer source that the fragment sees as its own, checked by its codec unless that is needless. */
const viewOf = (plan: Plan, { from, prefix }: Placement, source: Shape | undefined): Point => {
  const outer = present((source && shapeRead(source, from)) ?? UNKNOWN)
  const wanted = solid(plan.source)
  const keyFor = (key: string): string =>
    prefix && !childOf(outer, prefix + key) && childOf(outer, prefix + upperFirst(key))
      ? prefix + upperFirst(key)
      : prefix + key
  const picks = wanted.kind === 'struct' && !wanted.class && !(isUnknown(outer) && from.length > 0 && !prefix)
  const view = (base: Pattern): Point => {
    const keys = picks || prefix ? fieldsOf(wanted).map((field) => field.key) : []
    if (keys.length === 0 && !picks) return prefix ? derived(pathPoint(base), unprefixing(prefix)) : pathPoint(base)
    return { kind: 'pick', fields: keys.map((key) => [key, pathPoint([...base, keyFor(key)])]) }
  }
  const given = shapeAtPoint(view([]), outer)
  if (fits(given, wanted, 'surely')) return view(from)
  const lacking = fieldsOf(wanted).filter(
    ({ key, shape, optional }) => picks && !optional && !admits(shape, undefined) && !childOf(outer, keyFor(key)),
  )
  if (lacking.length > 0) {
    const paths = lacking.map(({ key }) => [...from, keyFor(key)])
    throw new Faulty(
      ...paths.map((path) =>
        fault(
          `the fragment reads ${showPath(path)}, which the source does not have; add it, or set from or prefix`,
          [],
          path,
        ),
      ),
    )
  }
  return derived(
    view(from),
    reading(plan.source, source && !(prefix && wanted.kind === 'struct' && wanted.class) ? 'typed' : 'wire'),
  )
}

/** Whether a plan is nothing but routes to fields of plain objects and lists, which can each move to another mapping. */
export const isLoose = (plan: Plan, outer: Shape | undefined): plan is RoutesPlan => {
  const isOpenable = (shape: Shape | undefined): boolean =>
    ['struct', 'list'].includes(solid(present(shape ?? UNKNOWN)).kind)
  const top = solid(plan.target)
  return (
    plan.kind === 'routes' &&
    plan.after.length === 0 &&
    top.kind === 'struct' &&
    (!top.class || (outer !== undefined && outline(present(outer)).kind === 'struct')) &&
    plan.routes.every(
      ({ to }) =>
        to.kind === 'path' &&
        to.path.length > 0 &&
        to.path.every((_, end) => isOpenable(shapeAt(top, to.path.slice(0, end)))),
    )
  )
}

/** What the fragment's target codec asks of a route's value, unless the outer target is as strict. */
const demandAt = (path: Pattern, plan: RoutesPlan, outer: Shape | undefined): Shape | undefined => {
  const own = shapeRead(plan.target, path)
  const other = outer && shapeRead(outer, path)
  return own && other && fits(other, own, 'exactly') ? undefined : own
}

const isListed = (shape: Shape, depth: number): boolean =>
  depth === 0 || (membersOf(shape).every(isList) && isListed(itemOf(shape), depth - 1))

/** Whether each route's value can be judged by itself. One that is no list, under a wildcard, only makes sense in its items. */
export const isJudgedApart = (plan: RoutesPlan, outer: Shape | undefined): boolean =>
  plan.routes.every((route) => {
    const path = route.to.kind === 'path' && route.role !== 'ignore' ? route.to.path : []
    const depth = countWildcards(path)
    const demand = depth > 0 && demandAt(path, plan, outer)
    if (!demand) return true
    const given = shapeOfRoute(route, plan.source)
    return isListed(admits(demand, undefined) ? present(given) : given, depth)
  })

const movedRoutes = (
  plan: RoutesPlan,
  view: Point,
  to: Pattern,
  source: Shape,
  outer: Shape | undefined,
): ReadonlyArray<Route> => {
  const base = inside(view, afterBefore(plan))
  const paths = plan.routes.map((route) => (route.to.kind === 'path' ? route.to.path : []))
  const parents = new Set(paths.flatMap((path) => path.map((_, end) => showPath(path.slice(0, end)))))
  return plan.routes.map((route, index) => {
    const path = paths[index] ?? []
    const moved = flowInside(base, route)
    const checks = narrowed(route.checks, shapeAtPoint(moved.from, source), shapeAtPoint(route.from, plan.source))
    const own = parents.has(showPath(path)) || route.role === 'ignore' ? undefined : demandAt(path, plan, outer)
    const judged = own ? [...checks, reading(own, 'typed', true)] : checks
    return { ...moved, checks: judged, to: pathPoint([...to, ...path]), origin: 'included' }
  })
}

/** Runs a fragment as a whole, once, and hands its fields out. */
export const spreadRoutes = (
  from: Point,
  check: Check,
  given: Shape,
  to: Pattern,
  outer: Shape | undefined,
): ReadonlyArray<Route> => {
  const route = { conditions: [], source: WHOLE, origin: 'included', role: 'route' } as const
  const fields = fieldsOf(given)
  if (fields.length === 0 || (to.length > 0 && (!outer || (!admits(outer, null) && fits(given, outer, 'surely'))))) {
    return [{ ...route, from, checks: [check], to: pathPoint(to) }]
  }
  const result = derived(from, check, to)
  return fields.map(({ key }) => ({
    ...route,
    from: inside(result, pathPoint([key])),
    checks: [],
    to: pathPoint([...to, key]),
  }))
}

/** The routes by which a plan ignores fields of its result. */
const ignoresOf = (plan: Plan): ReadonlyArray<Route> => {
  if (plan.kind === 'routes') return plan.routes.filter((route) => route.role === 'ignore' && isAlways(route))
  return (plan.kind === 'compose' ? [plan.second] : partsOfPlan(plan)).flatMap(ignoresOf)
}

/** A target that is inferred lacks the fields that its mapping ignores, so handing its fields out says nothing of them. */
const ignoredBeside = (plan: Plan, to: Pattern, outer: Shape | undefined): ReadonlyArray<Route> => {
  const paths = ignoresOf(plan).flatMap((route) => (route.to.kind === 'path' ? [route.to.path] : []))
  return [...new Map(paths.map((path) => [showPath(path), path])).values()].flatMap((path) => {
    const field = outer && shapeAt(outer, path)
    if (!field || !admits(field, undefined) || shapeAt(plan.target, path)) return []
    return [
      {
        from: NONE,
        source: WHOLE,
        checks: [],
        conditions: [],
        to: pathPoint([...to, ...path]),
        origin: 'included',
        role: 'ignore',
      },
    ]
  })
}

/** A mapping with no source codec decodes by its target's. Under a source codec, its values may be decoded already. */
const underCodec = (plan: RoutesPlan): RoutesPlan => {
  const lenient = (check: Check): Check =>
    check.kind === 'read' && check.implicit && check.mode === 'wire' ? { ...check, mode: 'either' } : check
  return { ...plan, routes: plan.routes.map((route) => ({ ...route, checks: route.checks.map(lenient) })) }
}

export const soundPlan = (definition: Definition, to: Pattern, { source }: Sides): Plan => {
  const plan = definition.plan()
  if (plan.faults.length === 0)
    return source && plan.kind === 'routes' && plan.open === 'source' ? underCodec(plan) : plan
  throw new Faulty(
    ...plan.faults.map((found) => ({
      ...found,
      ...fault(found.message, [...to, ...(found.target ?? [])], found.source),
    })),
  )
}

const restIn = (plan: Plan): Rest | undefined =>
  (plan.kind === 'routes' ? plan.routes.map((route) => route.rest) : partsOfPlan(plan).map(restIn)).find(Boolean)

/** A fragment whose `P.rest` leaves out what the other routes of the outer mapping read. */
export const besideOthers = (fragment: Definition, placement: Placement, { beside = [] }: Beside): Definition => {
  const plan = fragment.plan()
  const rest = beside.length > 0 && restIn(plan)
  if (!rest) return fragment
  const { base = fragment } = fragment
  const anew = (whole: Definition): Definition => define(() => rest.planBeside(whole.plan(), beside, placement))
  return base === fragment ? anew(fragment) : { ...fragment, ...anew(fragment), base: anew(base) }
}

export const partsOf = (plan: Plan, definition: Definition, placement: Placement, sides: Sides): Parts => {
  const from = knownPath('source', sides.source, placement.from)
  const to = knownPath('target', sides.target, placement.to)
  const outer = sides.target && shapeAt(sides.target, to)
  const view = viewOf(plan, { ...placement, from }, sides.source)
  const place = sides.target && shapeRead(sides.target, to)
  const rest = restIn(plan)
  const asWhole = (route: Route): Route => (rest ? { ...route, rest: { ...rest, isInside: true } } : route)
  const all =
    isLoose(plan, outer) && isJudgedApart(plan, place)
      ? movedRoutes(plan, view, to, sides.source ?? UNKNOWN, place)
      : [
          ...spreadRoutes(view, nesting(definition), plan.target, to, outer).map(asWhole),
          ...ignoredBeside(plan, to, outer),
        ]
  // Only what the outer target declares comes out.
  const routes = all.filter(
    (route) => !sides.target || route.to.kind !== 'path' || shapeAt(sides.target, route.to.path),
  )
  const strict = plan.kind === 'routes' && plan.strict && from.length > 0 && !placement.prefix
  const parts = { routes, closed: strict ? [from] : [] }
  const given = sides.source && shapeRead(sides.source, from)
  const mayLack = given && present(given) !== given && present(plan.source) === plan.source
  return mayLack ? under({ kind: 'present', source: pathPoint(from) }, parts) : parts
}

export const included = (fragment: Definition, placement: Placement, sides: Sides & Beside): Parts => {
  const definition = besideOthers(fragment, placement, sides)
  return partsOf(soundPlan(definition, placement.to, sides), definition, placement, sides)
}
