// Reads a plan's source into slots. What no route needs is only checked, and what one route alone needs is not copied first.
import { allChecks, flatten, readsSource } from '../../model/check.js'
import { entryOf } from '../../model/memo.js'
import { WILD, type Pattern } from '../../model/path.js'
import type { Check, Flow, Guarded, Plan, Point, Route } from '../../model/plan.js'
import { allPoints, pointsIn } from '../../model/point.js'
import { closeAt } from '../../model/shape/build.js'
import { fits } from '../../model/shape/fit.js'
import { fieldOf } from '../../model/shape/path.js'
import {
  admits,
  describe,
  literal,
  membersOf,
  present,
  shapeOfField,
  solid,
  STRING,
  type Shape,
} from '../../model/shape/shape.js'
import { overArray, overRecord } from '../collections.js'
import type { Env, Via } from '../env.js'
import { branch, miss, SAME, type Expr, type Node } from '../program.js'
import { openStruct, readShape, structIn, type Demand, type Opened, type Reading } from './shape.js'
import { down, ROOT, type Site } from '../run.js'

/** A plan's routes and `after` hooks, moved inside `base`: the source as its `before` hooks leave it. */
export interface Readers {
  readonly base: Point
  readonly routes: ReadonlyArray<Route>
  readonly hooks: ReadonlyArray<Guarded>
}

/** The plan that first reads a plan's source. */
const readerOf = (plan: Plan): Plan =>
  plan.kind === 'compose' ? readerOf(plan.first) : plan.kind === 'configured' ? readerOf(plan.inner) : plan

/** A nested mapping, run on the input in place of the outer codec: its elements are checked and mapped in one pass. */
const fused = (check: Check, shape: Shape, reading: Reading, site: Site): Node | undefined => {
  // The codec's errors are not the check's to reword.
  if (check.reword) return undefined
  const found = solid(shape)
  if (check.kind === 'ifPresent' && !check.runsOnNull) {
    const inner = fused(check.check, present(shape), reading, site)
    return inner && branch([literal(...[null, undefined].filter((value) => admits(shape, value)))], SAME, inner)
  }
  if (check.kind === 'each') {
    const item = found.kind === 'list' && !found.set && fused(check.check, found.item, reading, ROOT)
    return item ? overArray(item, site, miss(describe(found), site)) : undefined
  }
  if (check.kind === 'values') {
    const item =
      found.kind === 'dict' && !found.map && found.key === STRING && fused(check.check, found.value, reading, ROOT)
    return item ? overRecord(SAME, item, site, miss('object', site)) : undefined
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

/** Reads a list by its codec, and gives just what a path with one wildcard picks from each element. */
const plucking = (shape: Shape, rest: Pattern, reading: Reading, site: Site): Node | undefined => {
  const object =
    shape.kind === 'list' && !shape.set && shape.item.kind === 'struct' && structIn(shape.item, reading.mode)
  const [key] = rest
  if (!object || rest.length !== 1 || key === undefined || !fieldOf(object, key)) return undefined
  const slots = { count: 0 }
  const children = new Map([[String(key), { whole: true, children: new Map() }]])
  const { read, fields } = openStruct(object, object, reading, ROOT, slots, { whole: false, children })
  const result = (fields?.get(String(key)) as Opened).value
  return overArray({ kind: 'block', read, result, slots: slots.count }, site, miss('array', site))
}

/** Whether errors on a flow can be traced only with the input at hand. */
export const tracesByInput = ({ from }: Flow): boolean =>
  allPoints(from).some((point) => point.kind === 'derived' && allChecks(point.checks).some((check) => check.locate))

export interface ReadSource {
  readonly opened: Opened
  /** The shape that the source was read by. */
  readonly shape: Shape
  /** Whether a route's first check ran as part of the reading. */
  readonly isFused: (route: Route) => boolean
  /** Whether a flow alone reads its part of the source, and so owns the copy. */
  readonly isSole: (flow: Flow) => boolean
}

/** `fusing` decides on a route that could be fused, and gives `fuse` the site of its first check. `check` only checks the value. */
export const readSource = (
  { base, routes, hooks }: Readers,
  via: Via,
  {
    env,
    site,
    slots,
    isInsideCall,
  }: { readonly env: Env; readonly site: Site; readonly slots: { count: number }; readonly isInsideCall: boolean },
  fusing: (route: Route, fuse: (site: Site) => Node | undefined, check: () => Node) => Node | undefined,
): ReadSource => {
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

  const soleDemand = ({ from }: Flow): Demand | undefined => {
    if (from.kind !== 'path' || via.mode === 'trusted') return undefined
    const trail = demandAt(from.path)
    const demand = trail.at(-1) as Demand
    const isSole =
      readers.get(demand) === 1 && demand.children.size === 0 && !trail.slice(0, -1).some(({ whole }) => whole)
    return isSole ? demand : undefined
  }

  const done = new Set<Route>()
  for (const route of routes) {
    const { from, checks, conditions, to } = route
    const [demand, [first]] = [soleDemand(route), flatten(checks)]
    if (!demand || from.kind !== 'path') continue
    if (from.path.includes(WILD)) {
      const rest = from.path.slice(from.path.indexOf(WILD) + 1)
      demand.pluck = (shape, reading, at) => (env.preserve ? undefined : plucking(shape, rest, reading, at))
    } else if (first && conditions.length === 0 && to.kind === 'path') {
      demand.fuse = (shape, reading, own, mayLack) => {
        const check = (): Node => readShape(shape, { ...reading, discard: true, isCut: true }, own)
        const node =
          mayLack && first.kind !== 'ifPresent'
            ? undefined
            : fusing(route, (at) => fused(first, shape, reading, at), check)
        if (node) done.add(route)
        return node
      }
    }
  }

  const shape = routes
    .flatMap(({ from, checks }) =>
      from.kind === 'path' && from.path.length > 0 ? strictPaths(flatten(checks), from.path) : [],
    )
    .reduce(closeAt, via.shape)
  const open = (): Opened => {
    if (via.mode === 'trusted') return openTrusted(shape, slots, root, site)
    const reading: Reading = { env, mode: via.mode, isInsideCall }
    const object = root.children.size > 0 ? structIn(shape, via.mode) : undefined
    if (object) return openStruct(shape, object, reading, site, slots, root)
    const node = readShape(shape, { ...reading, discard: !root.whole && root.children.size === 0 }, site)
    return { read: { slot: slots.count, node }, value: { kind: 'slot', slot: slots.count++ } }
  }
  return {
    opened: open(),
    shape,
    isFused: (route) => done.has(route),
    isSole: (flow) => soleDemand(flow) !== undefined,
  }
}
