// The source half of a plan: the value at each point, and each route run on it.
import { readKey, readMember, readPath } from '../../model/access.js'
import { flatten, readsSource } from '../../model/check.js'
import { settled } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import { expand, WILD, type Path, type Pattern } from '../../model/path.js'
import type { Check, Condition, Derived, Flow, Plan, Point, Route, RoutesPlan } from '../../model/plan.js'
import { shapeRead } from '../../model/shape/path.js'
import { contains, type Shape } from '../../model/shape/shape.js'
import { narrowed, shapeAtPoint } from '../../plan/infer.js'
import { backFrom, targetOf } from '../../plan/trace.js'
import { isRecursive, plansOnRoute } from '../../plan/verify.js'
import type { Env, Via } from '../env.js'
import { lowerChecks, siteOfFirst } from './checks.js'
import { readSource, tracesByInput, type Readers } from '../read/source.js'
import { apply, closure, NO_VALUE, operation, feed, type Expr, type Node, type Read } from '../program.js'
import { IS_PRESENT } from '../read/shape.js'
import { cutting } from '../recursion.js'
import { down, ROOT, through, type Site } from '../run.js'

/** The site of a plan's source, at which an error's target path is traced from its source path. */
export const sourceSiteOf = (plan: Plan, site: Site): Site =>
  through(site, ({ source, target }) => ({ source, target: target && targetOf(plan, source) }))

export interface Source {
  readonly read: Read
  readonly slots: { count: number }
  readonly valueAt: (point: Point) => Expr
  /** Whether all of some conditions hold. */
  readonly holds: (conditions: ReadonlyArray<Condition>) => Expr
  /** The result of a route and then of `last`, whatever its conditions say. `wanted` is its field's shape. */
  readonly resultOf: (route: Route, last: ReadonlyArray<Check>, wanted: Shape | undefined) => Expr
}

export const lowerSource = (plan: RoutesPlan, readers: Readers, via: Via, site: Site, env: Env): Source => {
  const plain: Env = { ...env, update: undefined }
  const readSite = sourceSiteOf(plan, site)
  const siteOfPoint = (point: Point): Site =>
    through(readSite, ({ source, target }) => ({ source: backFrom(point, source), target }))
  const slots = { count: 0 }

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

  const cut = (node: Node, route: Route, wanted: Shape | undefined, check?: () => Node): Node => {
    if (env.maxDepth === undefined || !wanted || route.role === 'constant') return node
    const inner = plansOnRoute(route)
    const recurs =
      inner.length > 0 ? inner.some(([one]) => isRecursive(one)) : contains(wanted, (part) => part.kind === 'lazy')
    return recurs ? cutting(node, wanted, env, check?.()) : node
  }

  const { opened, shape, isFused, isSole } = readSource(
    readers,
    via,
    { env: plain, site: readSite, slots, isInsideCall: isRecursive(plan) },
    (route, fuse, check) => {
      const [, ...later] = flatten(route.checks)
      if (env.update || env.preserve || (env.maxDepth !== undefined && later.length > 0)) return undefined
      const node = fuse(siteOfFirst(later, routeSite(route)))
      return (
        node && cut(node, route, route.to.kind === 'path' ? shapeRead(plan.target, route.to.path) : undefined, check)
      )
    },
  )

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
    return feed(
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
      if (field.isPlucked) return field.value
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
          ? feed(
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
    test: feed(valueAt(point), IS_PRESENT),
    yes,
    no,
  })

  const flowing = (flow: Flow, at: Site, lower: (at: Site) => Node): Expr => {
    const input = valueAt(flow.from)
    if (!readsSource(flow.checks) && !tracesByInput(flow)) return feed(input, lower(at))
    return { kind: 'feed', input, node: lower(ROOT), scope: { value: valueAt(flow.source), site: at } }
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
      return feed(
        NO_VALUE,
        operation((_, __, { groups }) => groups?.some((name) => condition.names.includes(name)) === true),
      )
    if (condition.kind === 'present') return feed(valueAt(condition.source), IS_PRESENT)
    const at = siteOfPoint(condition.source)
    const node: Node = {
      kind: 'apply',
      name: 'a condition',
      site: at,
      withContext: true,
      fn: (source, context) => settled(condition.test(source, context)),
    }
    return feed(valueAt(condition.source), env.wrap?.(node, at) ?? node)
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
    const checks =
      via.shape === plan.source || isFused(route)
        ? route.checks
        : narrowed(route.checks, given, shapeAtPoint(from, plan.source))
    return flowing(route, routeSite(route), (at) => {
      const merges = route.to.kind === 'path' && !route.to.path.includes(WILD)
      const node = lowerChecks(
        [...checks, ...last],
        { shape: given, owned: isSole(route) ? 'source' : undefined },
        at,
        merges ? env : plain,
        isFused(route),
      )
      const result = isFused(route) ? node : cut(node, route, wanted)
      return env.update ? env.update.route(result, route, given, at, env.update) : result
    })
  }

  return { read: opened.read, slots, valueAt, holds, resultOf }
}
