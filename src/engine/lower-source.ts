// The source half of a plan: reading what its routes need, and running each route on it.
import { readKey, readMember, readPath } from '../model/access.js'
import { allChecks, flatten, readsSource } from '../model/check.js'
import { settled } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import { expand, WILD, type Path, type Pattern } from '../model/path.js'
import type { Check, Condition, Derived, Flow, Guarded, Plan, Point, Route, RoutesPlan } from '../model/plan.js'
import { allPoints, pointsIn } from '../model/point.js'
import { closeAt } from '../model/shape-build.js'
import { fits } from '../model/shape-fit.js'
import { fieldOf, shapeRead } from '../model/shape-path.js'
import {
  admits,
  contains,
  describe,
  literal,
  membersOf,
  present,
  shapeOfField,
  solid,
  type Shape,
} from '../model/shape.js'
import { narrowed, shapeAtPoint } from '../plan/infer.js'
import { backFrom, targetOf } from '../plan/trace.js'
import { isRecursive, plansOnRoute } from '../plan/verify.js'
import { overArray } from './collections.js'
import type { Env, Via } from './env.js'
import { lowerChecks, siteOfFirst } from './lower-checks.js'
import {
  apply,
  branch,
  closure,
  miss,
  NO_VALUE,
  operation,
  run,
  SAME,
  type Expr,
  type Node,
  type Read,
} from './program.js'
import { IS_PRESENT, openStruct, readShape, structIn, type Demand, type Opened, type Reading } from './read.js'
import { cutting } from './recursion.js'
import { down, ROOT, through, type Site } from './run.js'

/** The site of a plan's source, at which an error's target path is traced from its source path. */
export const sourceSiteOf = (plan: Plan, site: Site): Site =>
  through(site, ({ source, target }) => ({ source, target: target && targetOf(plan, source) }))

/** The plan that first reads a plan's source. */
const readerOf = (plan: Plan): Plan =>
  plan.kind === 'compose' ? readerOf(plan.first) : plan.kind === 'configured' ? readerOf(plan.inner) : plan

/** A nested mapping, run on the input in place of the outer codec: its elements are checked and mapped in one pass. */
const fused = (check: Check, shape: Shape, reading: Reading, site: Site): Node | undefined => {
  const found = solid(shape)
  if (check.kind === 'ifPresent' && !check.runsOnNull) {
    const inner = fused(check.check, present(shape), reading, site)
    return inner && branch([literal(...[null, undefined].filter((value) => admits(shape, value)))], SAME, inner)
  }
  if (check.kind === 'each') {
    const item = found.kind === 'list' && !found.set && fused(check.check, found.item, reading, ROOT)
    return item ? overArray(item, site, miss(describe(found), site)) : undefined
  }
  if (check.kind !== 'mapping' || check.mode !== 'typed' || found.kind !== 'struct') return undefined
  const plan = check.definition.plan()
  const reader = readerOf(plan)
  const isFusable = reader.kind === 'routes' && reader.open !== 'source' && fits(shape, plan.source, 'surely')
  return isFusable ? reading.env.nest(plan, { shape, mode: reading.mode }, site, reading.env) : undefined
}

/** The paths at which a strict mapping is nested. The outer codec must reject undeclared keys there, before it strips them. */
const strictPaths = ([check]: ReadonlyArray<Check>, path: Pattern): ReadonlyArray<Pattern> => {
  if (check?.kind === 'mapping') {
    const plan = check.definition.plan()
    return check.mode === 'typed' &&
      membersOf(plan.source).every((member) => {
        const found = solid(member)
        return found.kind === 'struct' && found.closed
      })
      ? [path]
      : []
  }
  return check && 'check' in check
    ? strictPaths(flatten([check.check]), check.kind === 'ifPresent' ? path : [...path, WILD])
    : []
}

/** Trusted data needs no check: its fields are only fetched. */
const openTrusted = (shape: Shape, slots: { count: number }, demand: Demand, site: Site): Opened => {
  const slot = slots.count++
  const value: Expr = { kind: 'slot', slot }
  const object = structIn(shape, 'trusted')
  if (!object || demand.children.size === 0) return { read: { slot, node: SAME }, value }
  const fields = new Map<string, Opened>()
  const members = [...demand.children].flatMap(([key, need]) => {
    const field = fieldOf(object, key)
    if (!field) return []
    const opened = openTrusted(shapeOfField(field), slots, need, down(site, [key]))
    fields.set(key, opened)
    return [{ ...opened.read, key, site: down(site, [key]), isMember: object.members === true }]
  })
  return { read: { slot, node: SAME, members }, value, fields }
}

/** Whether errors on a flow can be traced only with the input at hand. */
const tracesByInput = ({ from }: Flow): boolean =>
  allPoints(from).some((point) => point.kind === 'derived' && allChecks(point.checks).some((check) => check.locate))

export interface Source {
  readonly read: Read
  readonly slots: { count: number }
  readonly valueAt: (point: Point) => Expr
  /** Whether all of some conditions hold. */
  readonly holds: (conditions: ReadonlyArray<Condition>) => Expr
  /** The result of a route and then of `last`, whatever its conditions say. `wanted` is its field's shape. */
  readonly resultOf: (route: Route, last: ReadonlyArray<Check>, wanted: Shape | undefined) => Expr
}

/** A plan's routes and `after` hooks, moved inside `base`: the source as its `before` hooks leave it. */
export interface Readers {
  readonly base: Point
  readonly routes: ReadonlyArray<Route>
  readonly hooks: ReadonlyArray<Guarded>
}

export const lowerSource = (
  plan: RoutesPlan,
  { base, routes, hooks }: Readers,
  via: Via,
  site: Site,
  env: Env,
): Source => {
  const plain: Env = { ...env, update: undefined }
  const readSite = sourceSiteOf(plan, site)
  const siteOfPoint = (point: Point): Site =>
    through(readSite, ({ source, target }) => ({ source: backFrom(point, source), target }))
  const slots = { count: 0 }

  const root: Demand = { whole: false, children: new Map() }
  const readers = new Map<Demand, number>()
  const demandAt = (path: Pattern): ReadonlyArray<Demand> => {
    const trail = [root]
    for (const key of path) {
      if (key === WILD) break
      trail.push(entryOf((trail.at(-1) as Demand).children, String(key), () => ({ whole: false, children: new Map() })))
    }
    return trail
  }
  const needPoint = (point: Point): void => {
    if (point.kind === 'derived') return needFlow(point)
    if (point.kind === 'none' || point.kind === 'pick' || pointsIn(point).length > 0)
      return pointsIn(point).forEach(needPoint)
    const demand = demandAt(point.kind === 'path' ? point.path : []).at(-1) as Demand
    demand.whole = true
    readers.set(demand, (readers.get(demand) ?? 0) + 1)
  }
  const needGuarded = (guarded: Guarded): void => {
    if (readsSource(guarded.checks)) needPoint(guarded.source)
    for (const condition of guarded.conditions) if (condition.kind !== 'group') needPoint(condition.source)
  }
  const needFlow = (flow: Flow): void => {
    needPoint(flow.from)
    if (tracesByInput(flow)) needPoint(flow.source)
    needGuarded(flow)
  }
  routes.forEach(needFlow)
  hooks.forEach(needGuarded)
  if (base.kind === 'derived') needPoint(base)

  /** The demand of a route that alone reads its part of the source. */
  const soleDemand = ({ from }: Flow): Demand | undefined => {
    if (from.kind !== 'path' || from.path.includes(WILD) || via.mode === 'trusted') return undefined
    const trail = demandAt(from.path)
    const demand = trail.at(-1) as Demand
    return readers.get(demand) === 1 && demand.children.size === 0 && !trail.slice(0, -1).some(({ whole }) => whole)
      ? demand
      : undefined
  }

  const siteOf = ({ from, source: scope }: Flow, to: Pattern): Site => {
    if (from.kind === 'path' && !from.path.includes(WILD) && !to.includes(WILD))
      return down(site, from.path as Path, to as Path)
    const isWhole = scope.kind === 'path' && scope.path.length === 0
    return through(site, ({ source, target }, data) => ({
      source: backFrom(from, source, isWhole ? data : undefined),
      target: target && expand(to, target),
    }))
  }
  const routeSite = (route: Route): Site =>
    route.to.kind === 'path'
      ? siteOf(route, route.to.path)
      : through(siteOf(route, []), ({ source }) => ({ source, target: undefined }))

  const cut = (node: Node, route: Route, wanted: Shape | undefined): Node => {
    if (env.maxDepth === undefined || !wanted || route.role === 'constant') return node
    const inner = plansOnRoute(route)
    const recurs =
      inner.length > 0 ? inner.some(([one]) => isRecursive(one)) : contains(wanted, (part) => part.kind === 'lazy')
    return recurs ? cutting(node, wanted, env) : node
  }

  const done = new Set<Route>()
  for (const route of env.update || env.preserve ? [] : routes) {
    const [first, ...later] = flatten(route.checks)
    const demand = first && route.conditions.length === 0 && route.to.kind === 'path' && soleDemand(route)
    if (!demand || (env.maxDepth !== undefined && later.length > 0)) continue
    demand.fuse = (shape, reading, mayLack) => {
      const node =
        mayLack && first.kind !== 'ifPresent'
          ? undefined
          : fused(first, shape, reading, siteOfFirst(later, routeSite(route)))
      if (node) done.add(route)
      return node && cut(node, route, route.to.kind === 'path' ? shapeRead(plan.target, route.to.path) : undefined)
    }
  }

  const shape = routes
    .flatMap(({ from, checks }) =>
      from.kind === 'path' && from.path.length > 0 ? strictPaths(flatten(checks), from.path) : [],
    )
    .reduce(closeAt, via.shape)
  const open = (): Opened => {
    if (via.mode === 'trusted') return openTrusted(shape, slots, root, readSite)
    const reading: Reading = { env: plain, mode: via.mode, isInsideCall: isRecursive(plan) }
    const object = root.children.size > 0 ? structIn(shape, via.mode) : undefined
    if (object) return openStruct(shape, object, reading, readSite, slots, root)
    const node = readShape(shape, { ...reading, discard: !root.whole && root.children.size === 0 }, readSite)
    return { read: { slot: slots.count, node }, value: { kind: 'slot', slot: slots.count++ } }
  }
  const opened = open()

  const shared = new Map<object, Expr>()
  const once = (key: object, make: () => Expr): Expr =>
    entryOf(shared, key, (): Expr => ({ kind: 'once', slot: slots.count++, value: make() }))

  /** Reads a point from a value that is at hand whole. */
  const getter = (point: Point, from: Shape): ((whole: unknown) => unknown) => {
    switch (point.kind) {
      case 'path': {
        const get =
          contains(
            from,
            (part) => (part.kind === 'struct' && part.members === true) || (part.kind === 'custom' && !part.like),
          ) || plan.open === 'source'
            ? readMember
            : readKey
        return shapeRead(from, point.path) ? (whole) => readPath(whole, point.path, get) : () => undefined
      }
      case 'optic':
        return (whole) => settled(point.get(whole))
      case 'method':
        return (whole) => settled((readKey(whole as object, point.name) as () => unknown).call(whole))
      default:
        return () => undefined
    }
  }
  const reach = (input: Expr, point: Point, from: Shape, whole: Point): Expr => {
    const at = siteOfPoint(whole)
    return run(
      input,
      apply(
        point.kind === 'method' ? `the method ${point.name}` : point.kind === 'optic' ? 'an optic' : 'its getter',
        at,
        getter(point, from),
      ),
    )
  }

  const atPath = (path: Pattern): Expr => {
    let found = opened
    for (const [index, key] of path.entries()) {
      const [parent, rest] = [path.slice(0, index), path.slice(index)]
      if (!found.fields)
        return reach(found.value, { kind: 'path', path: rest }, shapeRead(shape, parent) ?? shape, {
          kind: 'path',
          path,
        })
      const field = key === WILD ? undefined : found.fields.get(String(key))
      if (!field) return NO_VALUE
      found = field
    }
    const { value } = found
    return value.kind === 'slot' ? value : once(found, () => value)
  }

  const valueAt = (point: Point): Expr => {
    switch (point.kind) {
      case 'path':
        return atPath(point.path)
      case 'none':
        return NO_VALUE
      case 'firstOf': {
        const all: Expr = { kind: 'all', items: point.points.map(valueAt) }
        const none = point.keepsNull
          ? run(
              all,
              operation((values) => ((values as Array<unknown>).includes(null) ? null : undefined)),
            )
          : NO_VALUE
        return point.points.reduceRight((no, one): Expr => firstPresent(one, valueAt(one), no), none)
      }
      case 'pick':
        return {
          kind: 'make',
          fields: point.fields.map(([key, field]) => ({ key, value: valueAt(field), always: false })),
        }
      case 'within':
        return reach(valueAt(point.outer), point.inner, shapeAtPoint(point.outer, shape), point)
      case 'derived':
        return once(point, () => derive(point))
      default:
        return reach(atPath([]), point, shape, point)
    }
  }

  const firstPresent = (point: Point, yes: Expr, no: Expr): Expr => ({
    kind: 'if',
    test: run(valueAt(point), IS_PRESENT),
    yes,
    no,
  })

  const flowing = (flow: Flow, at: Site, lower: (at: Site) => Node): Expr => {
    const input = valueAt(flow.from)
    if (!readsSource(flow.checks) && !tracesByInput(flow)) return run(input, lower(at))
    return { kind: 'run', input, node: lower(ROOT), scope: { value: valueAt(flow.source), site: at } }
  }

  const derive = (point: Derived): Expr => {
    const at = point.lands ? siteOf(point, point.lands) : siteOfPoint(point.from)
    const result = flowing(point, at, (inner) => {
      const node = lowerChecks(point.checks, { shape: shapeAtPoint(point.from, shape) }, inner, plain)
      // Its code would otherwise stand once for each route that may be the first to read it.
      return closure((build) => build(node))
    })
    return point.conditions.length > 0
      ? { kind: 'if', test: holds(point.conditions), yes: result, no: valueAt(point.from) }
      : result
  }

  const lowerCondition = (condition: Condition): Expr => {
    if (condition.kind === 'group')
      return run(
        NO_VALUE,
        operation((_, __, { groups }) => groups?.some((name) => condition.names.includes(name)) === true),
      )
    if (condition.kind === 'present') return run(valueAt(condition.source), IS_PRESENT)
    const at = siteOfPoint(condition.source)
    const node: Node = {
      kind: 'apply',
      name: 'a condition',
      site: at,
      withContext: true,
      fn: (source, context) => settled(condition.test(source, context)),
    }
    return run(valueAt(condition.source), env.wrap?.(node, at) ?? node)
  }

  const holds = (conditions: ReadonlyArray<Condition>): Expr =>
    conditions.reduceRight(
      (yes: Expr, condition): Expr => ({
        kind: 'if',
        test: once(condition, () => lowerCondition(condition)),
        yes,
        no: { kind: 'value', value: false },
      }),
      { kind: 'value', value: true },
    )

  const resultOf = (route: Route, last: ReadonlyArray<Check>, wanted: Shape | undefined): Expr => {
    const { from } = route
    if (from.kind === 'firstOf') {
      // Each alternative gets the checks for itself, so that an error names the key that was read.
      const by = (point: Point): Expr => resultOf({ ...route, from: point }, last, wanted)
      const none = resultOf(
        { ...route, from: { kind: 'within', outer: from, inner: { kind: 'path', path: [] } } },
        last,
        wanted,
      )
      return from.points.reduceRight((no, point) => firstPresent(point, by(point), no), none)
    }
    const given = shapeAtPoint(from, shape)
    const isFused = done.has(route)
    const checks =
      via.shape === plan.source || isFused
        ? route.checks
        : narrowed(route.checks, given, shapeAtPoint(from, plan.source))
    return flowing(route, routeSite(route), (at) => {
      const merges = route.to.kind === 'path' && !route.to.path.includes(WILD)
      const node = lowerChecks(
        [...checks, ...last],
        { shape: given, owned: soleDemand(route) && 'source' },
        at,
        merges ? env : plain,
        isFused,
      )
      const result = isFused ? node : cut(node, route, wanted)
      return env.update ? env.update.route(result, route, given, at, env.update) : result
    })
  }

  return { read: opened.read, slots, valueAt, holds, resultOf }
}
