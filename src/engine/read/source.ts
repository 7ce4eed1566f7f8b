// Reads a plan's source into slots. What no route needs is only checked, and what one route alone needs is not copied first.
import { flatten, isWrapper, readsSource, stepInto } from '../../model/check.js'
import { entryOf } from '../../model/memo.js'
import { beforeWildcards, WILD, type Pattern } from '../../model/path.js'
import type { Check, Flow, Guarded, Point, Route } from '../../model/plan.js'
import { pointsIn } from '../../model/point.js'
import { closeAt } from '../../model/shape/build.js'
import { fieldOf } from '../../model/shape/path.js'
import { membersOf, shapeOfField, solid, type Shape } from '../../model/shape/shape.js'
import type { Env, Via } from '../env.js'
import { tracedBy } from '../scope.js'
import { simplified } from '../lower/simplify.js'
import { apply, chain, SAME, type Expr, type Node } from '../program.js'
import { down, type Site } from '../run.js'
import { fused } from './fuse.js'
import { readShape, SHAPES, type Reading } from './shape.js'
import { guardOfUndeclared, openStruct, structIn, type Demand, type Opened } from './struct.js'

/** A plan's routes and `after` hooks, moved inside `base`: the source as its `before` hooks leave it. */
export interface Readers {
  readonly base: Point
  readonly routes: ReadonlyArray<Route>
  readonly hooks: ReadonlyArray<Guarded>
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
  return check && isWrapper(check) ? strictPaths(flatten([check.check]), [...path, ...stepInto(check)]) : []
}

/** A source's shape, closed wherever one of some routes nests a strict mapping. */
export const closedFor = (routes: ReadonlyArray<Route>, source: Shape): Shape =>
  routes
    .flatMap(({ from, checks }) =>
      from.kind === 'path' && from.path.length > 0 ? strictPaths(flatten(checks), from.path) : [],
    )
    .reduce(closeAt, source)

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

export interface ReadSource {
  readonly opened: Opened
  /** The shape that the source was read by. */
  readonly shape: Shape
  /** Whether a route's first check ran as part of the reading. */
  readonly isFused: (route: Route) => boolean
  /** Whether a flow alone reads its part of the source, and so owns the copy. */
  readonly isSole: (flow: Flow) => boolean
}

/**
 * Decides on a route that could be fused, and gives `fuse` the site of its first check. `check` gives a node that only
 * checks the value.
 */
export type Fusing = (route: Route, fuse: (site: Site) => Node | undefined, check: () => Node) => Node | undefined

/** What a plan needs of its source, and how many flows read each part of it. */
interface Needs {
  readonly root: Demand
  readonly readers: Map<Demand, number>
}

/** The demands on the way to a path, as far as its first wildcard. */
const trailTo = ({ root }: Needs, path: Pattern): ReadonlyArray<Demand> => {
  const trail = [root]
  for (const key of beforeWildcards(path)) {
    trail.push(entryOf((trail.at(-1) as Demand).children, String(key), () => ({ whole: false, children: new Map() })))
  }
  return trail
}

const needPoint = (needs: Needs, point: Point): void => {
  if (point.kind === 'derived') return needFlow(needs, point)
  if (point.kind === 'none' || point.kind === 'pick' || pointsIn(point).length > 0)
    return pointsIn(point).forEach((part) => needPoint(needs, part))
  const demand = trailTo(needs, point.kind === 'path' ? point.path : []).at(-1) as Demand
  demand.whole = true
  needs.readers.set(demand, (needs.readers.get(demand) ?? 0) + 1)
}

const needGuarded = (needs: Needs, guarded: Guarded): void => {
  if (readsSource(guarded.checks)) needPoint(needs, guarded.source)
  for (const condition of guarded.conditions) if (condition.kind !== 'group') needPoint(needs, condition.source)
}

const needFlow = (needs: Needs, flow: Flow): void => {
  needPoint(needs, flow.from)
  const traced = tracedBy(flow)
  if (traced) needPoint(needs, traced)
  needGuarded(needs, flow)
}

const needsOf = ({ base, routes, hooks }: Readers): Needs => {
  const needs: Needs = { root: { whole: false, children: new Map() }, readers: new Map() }
  for (const route of routes) needFlow(needs, route)
  for (const hook of hooks) needGuarded(needs, hook)
  if (base.kind === 'derived') needPoint(needs, base)
  return needs
}

/** The demand of a flow that alone reads its part of the source. */
const soleDemand = (needs: Needs, { from }: Flow): Demand | undefined => {
  if (from.kind !== 'path') return undefined
  const trail = trailTo(needs, from.path)
  const demand = trail.at(-1) as Demand
  const isSole =
    needs.readers.get(demand) === 1 && demand.children.size === 0 && !trail.slice(0, -1).some(({ whole }) => whole)
  return isSole ? demand : undefined
}

/** Offers the reading to run a route's first check in its place. `done` gets the route if the offer is taken. */
const offerToFuse = (route: Route, demand: Demand, fusing: Fusing, done: Set<Route>): void => {
  const [first] = simplified(route.checks)
  if (!first || route.from.kind !== 'path' || route.from.path.includes(WILD)) return
  demand.fuse = (shape, reading, site, mayLack) => {
    if (mayLack && first.kind !== 'ifPresent') return undefined
    const check = (): Node => readShape(shape, { ...reading, discard: true, isCut: true }, site)
    const node = fusing(route, (at) => fused(first, shape, reading, at), check)
    if (node) done.add(route)
    return node
  }
}

export interface Setting {
  readonly env: Env
  readonly site: Site
  readonly slots: { count: number }
  readonly isInsideCall: boolean
}

/** A form is read field by field too, once it is unpacked. */
const openForm = (
  shape: Shape,
  reading: Reading,
  site: Site,
  slots: { count: number },
  root: Demand,
): Opened | undefined => {
  const { unpack, shape: fields = shape } = (shape.kind === 'custom' && shape.inner) || {}
  const object = unpack && structIn(fields, 'wire')
  if (!object) return undefined
  const opened = openStruct(fields, object, { shapes: SHAPES, reading, slots }, site, root)
  const node = chain(
    apply('reading a form', site, (wire) => unpack(wire, fields)),
    opened.read.node,
  )
  return { ...opened, read: { ...opened.read, node } }
}

const open = (shape: Shape, mode: Via['mode'], root: Demand, { env, site, slots, isInsideCall }: Setting): Opened => {
  if (mode === 'trusted') return openTrusted(shape, slots, root, site)
  const reading: Reading = { env, mode, isInsideCall }
  const object = root.children.size > 0 ? structIn(shape, mode) : undefined
  if (object) return openStruct(shape, object, { shapes: SHAPES, reading, slots }, site, root)
  const form = mode === 'wire' && root.children.size > 0 ? openForm(shape, reading, site, slots, root) : undefined
  if (form) return form
  const read = readShape(shape, { ...reading, discard: !root.whole && root.children.size === 0 }, site)
  const node = chain(guardOfUndeclared(shape, root, site), read)
  return { read: { slot: slots.count, node }, value: { kind: 'slot', slot: slots.count++ } }
}

export const readSource = (readers: Readers, via: Via, setting: Setting, fusing: Fusing): ReadSource => {
  const needs = needsOf(readers)
  const done = new Set<Route>()
  for (const route of via.mode === 'trusted' ? [] : readers.routes) {
    const demand = soleDemand(needs, route)
    if (demand) offerToFuse(route, demand, fusing, done)
  }
  const shape = closedFor(readers.routes, via.shape)
  return {
    opened: open(shape, via.mode, needs.root, setting),
    shape,
    isFused: (route) => done.has(route),
    isSole: (flow) => via.mode !== 'trusted' && soleDemand(needs, flow) !== undefined,
  }
}
