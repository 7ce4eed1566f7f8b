// Draft -> Plan.
import { define, emptyPlan } from '../model/definition.js'
import { fault, Faulty, faultsOf, type MappingError } from '../model/error.js'
import { suggest } from '../model/names.js'
import { showPath, startsWith, WILD, type Pattern } from '../model/path.js'
import { type Beside, type Definition, type Plan, type Point, type Route, type RoutesPlan } from '../model/plan.js'
import { allPoints, NONE, WHOLE } from '../model/point.js'
import { close, closeAt } from '../model/shape/build.js'
import { childOf, fieldsOf, normalise, shapeAt } from '../model/shape/path.js'
import { admits, describe, outline, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { gapsIn } from './coverage.js'
import { allParts, type Draft, type Sides } from './draft.js'
import { inferTarget } from './infer.js'
import { decodedByTarget, inferSource, refusingUnread } from './open-source.js'
import { contest, isAlways, isBlind, isConstantAt, rankOf, treeOf, type Branch } from './tree.js'
import { reading } from '../model/check.js'
import { composed } from './combine.js'
import { withOpticsAsPaths } from './optics/routes.js'

/** A path as a shape spells it. Throws `Faulty`, with its neighbours, if the shape has no such place. */
export const knownPath = (side: keyof Sides, shape: Shape | undefined, path: Pattern): Pattern => {
  let parent = shape
  for (const [index, key] of path.entries()) {
    // A wildcard reads a record's values, but has no keys to write them under.
    const hasNoKeys = side === 'target' && key === WILD && parent && outline(present(parent)).kind === 'dict'
    const child = parent && !hasNoKeys ? childOf(parent, key) : undefined
    if (parent && !child) {
      const keys = fieldsOf(parent).map((field) => field.key)
      const advice =
        suggest(showPath([key]), keys) || `; ${showPath(path.slice(0, index)) || 'it'} is ${describe(present(parent))}`
      const message = `the ${side} has no ${showPath(path)}${advice}`
      throw new Faulty(side === 'source' ? fault(message, [], path) : fault(message, path))
    }
    parent = child
  }
  return normalise(shape, path)
}

/** A point with its paths as the source spells them. Throws `Faulty` if the source lacks one. */
export const knownPoint = (source: Shape | undefined, point: Point): Point => {
  if (point.kind === 'setter') throw new Faulty(fault('P.setter writes, so it cannot be the source of a route'))
  if (point.kind === 'firstOf') return { ...point, points: point.points.map((one) => knownPoint(source, one)) }
  if (point.kind === 'pick')
    return { ...point, fields: point.fields.map(([key, one]) => [key, knownPoint(source, one)]) }
  return point.kind === 'path' ? { ...point, path: knownPath('source', source, point.path) } : point
}

const isClass = (shape: Shape = UNKNOWN): boolean => {
  const found = outline(shape)
  return found.kind === 'struct' && found.class !== undefined
}

/** A group adds its fields, so outside it no route of a lower rank may fill them, if they can be left out. */
const hiding = (routes: ReadonlyArray<Route>, target: Shape | undefined): ReadonlyArray<Route> => {
  const hidden = (branch: Branch): ReadonlyArray<Route> => {
    const [best] = branch.routes
      .filter((route) => route.conditions.some(({ kind }) => kind === 'group'))
      .sort((a, b) => rankOf(b) - rankOf(a))
    const hides =
      best &&
      branch.children.size === 0 &&
      !branch.routes.some((route) => isAlways(route) && rankOf(route) >= rankOf(best)) &&
      (!target || admits(shapeAt(target, branch.path) ?? UNKNOWN, undefined))
    const own: ReadonlyArray<Route> = hides ? [{ ...best, from: NONE, checks: [], conditions: [], role: 'ignore' }] : []
    return [...own, ...[...branch.children.values()].flatMap(hidden)]
  }
  return hidden(treeOf(routes))
}

/** Does a part of the resolving. If it is faulty, its faults are kept, at the target path `at`, and it gives nothing. */
type Attempt = <A>(work: () => ReadonlyArray<A>, at?: Pattern) => ReadonlyArray<A>

const attemptsInto =
  (faults: Array<MappingError>): Attempt =>
  (work, at) => {
    try {
      return work()
    } catch (cause) {
      faults.push(...faultsOf(cause).map((found) => (at && !found.target ? { ...fault('', at), ...found } : found)))
      return []
    }
  }

/** A route with its ends as the codecs spell them. Throws `Faulty` for a target that there is not. */
const knownRoute = (route: Route, sides: Sides, attempt: Attempt): Route => {
  const to =
    route.to.kind === 'path' ? { ...route.to, path: knownPath('target', sides.target, route.to.path) } : route.to
  if (to.kind === 'setter' && !isClass(sides.target))
    throw new Faulty(fault('P.setter needs a K.instance as the target'))
  if (route.origin !== 'explicit') return { ...route, to }
  // A route whose source is wrong still claims its field, so that the field is not reported as well.
  const [from = route.from] = attempt(() => [knownPoint(sides.source, route.from)], to.kind === 'path' ? to.path : [])
  return { ...route, from, to }
}

/** Lets each point that depends on the other routes, as `P.rest` does, rewrite them all. */
const withPointsFinished = (
  routes: ReadonlyArray<Route>,
  written: ReadonlyArray<Route>,
  sides: Sides,
  attempt: Attempt,
): ReadonlyArray<Route> => {
  const finishes = written.flatMap(({ from, to }) => [to, ...allPoints(from)].flatMap((point) => point.finish ?? []))
  return [...new Set(finishes)].reduce((all, finish) => attempt(() => finish(all, sides)), routes)
}

/** Having beaten its rivals, a route that hides a field is needed only to take it out of a parent that another fills. */
const withoutIdleHiding = (winners: ReadonlyArray<Route>, hidden: ReadonlySet<Route>): ReadonlyArray<Route> => {
  const filled = winners.flatMap(({ to }) => (to.kind === 'path' ? [to.path] : []))
  const isBelowRoute = ({ to }: Route): boolean =>
    to.kind === 'path' && filled.some((path) => path.length < to.path.length && startsWith(to.path, path))
  return winners.filter((route) => !hidden.has(route) || isBelowRoute(route))
}

const resolveOnce = (draft: Draft, sides: Sides & Beside, self?: Definition): RoutesPlan => {
  const faults: Array<MappingError> = []
  const attempt = attemptsInto(faults)

  const parts = allParts(draft.steps.flatMap((step) => attempt(() => [step(sides)])))
  const unreadable = faults.length > 0
  const written = withOpticsAsPaths(parts.routes, sides, parts.discoveries.length > 0).flatMap((route) =>
    attempt(() => [knownRoute(route, sides, attempt)]),
  )

  const hidden = new Set(hiding(written, sides.target))
  const stated = [...written, ...hidden]
  const taken = stated.flatMap((route) => (route.to.kind === 'path' && isAlways(route) ? [route.to.path] : []))
  const notes = new Map<string, string>()
  const note = (path: Pattern, why: string): void => void notes.set(showPath(path), why)
  const before = faults.length
  const strict = parts.closed.some((path) => path.length === 0)
  const isAlone = stated.length + parts.before.length + parts.after.length + parts.discoveries.length === 1
  const found = parts.discoveries.flatMap((discovery) =>
    attempt(() => discovery({ taken, note, strict, self: isAlone ? self : undefined })),
  )
  const routes = withPointsFinished([...stated, ...found], written, sides, attempt)
  const complete = !unreadable && faults.length === before
  const won = withoutIdleHiding(contest(routes, faults), hidden)

  const declared = sides.source ?? inferSource(won, parts.discoveries.length > 0)
  const source = parts.closed.reduce(closeAt, declared)
  const tree = treeOf(won)
  const target = sides.target ?? (won.some(isBlind) ? UNKNOWN : inferTarget(tree, declared))
  if (sides.target && complete && !won.some(isBlind))
    faults.push(
      ...gapsIn(
        tree,
        target,
        (path) => notes.get(showPath(path)),
        won.some((route) => route.byOptic),
      ),
    )

  return {
    kind: 'routes',
    source,
    target,
    routes: sides.source ? won : won.map((route) => decodedByTarget(route, strict ? close(target) : target)),
    before: strict && !sides.source ? [refusingUnread(won), ...parts.before] : parts.before,
    after: parts.after,
    strict,
    open: sides.source ? (sides.target ? undefined : 'target') : 'source',
    isBare: !sides.source && !sides.target,
    faults,
  }
}

export const resolve = (draft: Draft, self?: Definition, beside: ReadonlyArray<Route> = []): RoutesPlan => {
  const sides = { ...draft.sides(), beside }
  const plan = resolveOnce(draft, sides, self)
  const rests = plan.routes.filter((route) => route.rest)
  if (rests.length === 0) return plan
  // What is left for the `P.rest` of a fragment is known only once all the routes are.
  const isSettled = rests.every((route) => route.origin !== 'included')
  return {
    ...(isSettled ? plan : resolveOnce(draft, { ...sides, beside: [...beside, ...plan.routes] })),
    resolveBeside: (routes) => resolve(draft, undefined, [...beside, ...routes]),
  }
}

/** A plan, followed by the codec that decodes what it makes. */
const finished = (plan: RoutesPlan, codec: Shape): Plan => {
  const checks = [{ ...reading(codec, 'wire', true), isConstant: (path: Pattern) => isConstantAt(plan.routes, path) }]
  const decoding: Route = {
    from: WHOLE,
    checks,
    to: WHOLE,
    conditions: [],
    source: WHOLE,
    origin: 'explicit',
    role: 'route',
  }
  return composed(plan, { ...emptyPlan(plan.target, codec), routes: [decoding] })
}

export const definitionOfDraft = (draft: Draft): Definition => {
  const self: Definition = define(
    () => {
      const { finishedBy } = draft.sides()
      return finishedBy ? finished(resolve(draft), finishedBy) : resolve(draft, self)
    },
    () => {
      const { source, finishedBy, target } = draft.sides()
      return target && { source: source ?? UNKNOWN, target: finishedBy ?? target }
    },
  )
  return self
}
