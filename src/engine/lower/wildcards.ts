// Wildcard routes, rewritten as `each` of a mapping of the elements, so that they run as that does: in one pass.
import { isArray, isObject, isPlain, readPath, type readKey } from '../../model/access.js'
import { applied, asOne, flatten, nesting, readsSource } from '../../model/check.js'
import { define, emptyPlan } from '../../model/definition.js'
import { mismatch, Refusal } from '../../model/error.js'
import { beforeWildcards, expand, showPath, WILD, type Path, type Pattern } from '../../model/path.js'
import type { Check, Point, Route, RoutesPlan } from '../../model/plan.js'
import { pathPoint, WHOLE } from '../../model/point.js'
import { childOf, isList, shapeAt, shapeRead } from '../../model/shape/path.js'
import {
  ABSENT,
  admits,
  membersOf,
  outline,
  present,
  solid,
  union,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import { givenBy, mayBeList, shapeOfRoute } from '../../plan/infer.js'
import { backThrough } from '../../plan/trace.js'
import { isAlways, treeOf, type Branch } from '../../plan/tree.js'
import type { Lowerer } from '../env.js'
import { routedBranches, wildcardsReadBy, type Rewritten } from './assemble.js'
import { isBare, simplified } from './simplify.js'

/** Gives what a wildcard goes over in a value of a shape. It refuses an object that is no record, which it would lose. */
const spreader = (shape: Shape): ((value: unknown) => unknown) => {
  const takesRecords = membersOf(shape).some((member) => !isList(member) && childOf(member, WILD) !== undefined)
  return (value) => {
    if (isArray(value)) return value
    if (!isObject(value)) return undefined
    if (takesRecords && isPlain(value)) return Object.values(value)
    return new Refusal(mismatch(takesRecords ? 'array or plain object' : 'array', value))
  }
}

/** Reads a path with wildcards from a value that is at hand whole, for the points that are not rewritten. */
export const wildcardReader = (shape: Shape, path: Pattern, read: typeof readKey): ((whole: unknown) => unknown) => {
  const head = beforeWildcards(path)
  if (head.length === path.length) return (whole) => readPath(whole, path, read)
  const spread = spreader(shapeAt(shape, head) ?? UNKNOWN)
  const inner = wildcardReader(shapeAt(shape, [...head, WILD]) ?? UNKNOWN, path.slice(head.length + 1), read)
  return (whole) => {
    const items = spread(readPath(whole, head, read))
    if (!isArray(items)) return items
    const values = Array.from(items, inner)
    return values.find((value) => value instanceof Refusal) ?? values
  }
}

const keyedBy = (path: Path, input: unknown): Path => {
  const [index, ...rest] = path
  const key = isPlain(input) && typeof index === 'number' ? Object.keys(input)[index] : undefined
  return key === undefined ? path : [key, ...rest]
}

const spreading = (shape: Shape): Check =>
  applied({ name: '*', gives: (input) => shapeRead(input, [WILD]) ?? ABSENT, locate: keyedBy }, spreader(shape))

export const isSpread = (check: Check): boolean => check.locate === keyedBy

/** Reads one path of an element and runs checks on it. It does so by a plan, which can be fused with the reading. */
type Pluck = Extract<Check, { kind: 'native' }> & { readonly plan: RoutesPlan }

export const isPluck = (check: Check): check is Pluck => 'plan' in check

/** A route with a wildcard in its source, taken apart at the first. */
interface Split {
  readonly route: Route
  /** The path of the list, and the path inside an element. */
  readonly list: Path
  readonly rest: Pattern
  /** The checks that run on each element's value, and those that then run on the list of them. */
  readonly inner: ReadonlyArray<Check>
  readonly later: ReadonlyArray<Check>
}

/** What a check does to each element of a list, if it does nothing else. A bare `each` refuses an absent list. */
const perElement = (check: Check, mayLack: boolean): ReadonlyArray<Check> | undefined => {
  if (!isBare(check) || readsSource([check])) return undefined
  if (check.kind === 'each') return mayLack ? undefined : [check.check]
  const inner = check.kind === 'ifPresent' ? flatten([check.check]).map((one) => perElement(one, false)) : [undefined]
  return inner.every((checks) => checks !== undefined) ? inner.flat() : undefined
}

const mayLackList = (source: Shape, list: Path): boolean =>
  admits(shapeRead(source, [...list, WILD]) ?? ABSENT, undefined)

const splitOf = (route: Route, source: Shape): Split | undefined => {
  const { from } = route
  if (from.kind !== 'path' || !from.path.includes(WILD) || !shapeRead(source, from.path)) return undefined
  const list = beforeWildcards(from.path)
  const checks = simplified(route.checks)
  const peeled = checks.map((check) => perElement(check, mayLackList(source, list)))
  const count = peeled.includes(undefined) ? peeled.indexOf(undefined) : peeled.length
  const inner = peeled.slice(0, count).flatMap((found) => found ?? [])
  return { route, list, rest: from.path.slice(list.length + 1), inner, later: checks.slice(count) }
}

const elementPlan = (plan: RoutesPlan, list: Path, target: Shape, routes: ReadonlyArray<Route>): RoutesPlan => ({
  ...emptyPlan(shapeAt(plan.source, [...list, WILD]), target),
  routes,
  open: plan.open,
})

const elementRoute = (route: Route, from: Point, checks: ReadonlyArray<Check>, to: Pattern): Route => ({
  ...route,
  from,
  checks,
  to: pathPoint(to),
  conditions: [],
  source: WHOLE,
})

/** The checks that run `check` on each element at `list`. Where there is no list, they give `[]` or else absence. */
const overElements = (source: Shape, list: Path, check: Check, givesEmpty: boolean): ReadonlyArray<Check> => {
  const shape = shapeRead(source, list) ?? UNKNOWN
  const spread = membersOf(present(shape)).every(isList) ? [] : [spreading(shape)]
  const each: Check = { kind: 'each', name: '*', check }
  if (!mayLackList(source, list)) return [...spread, each]
  const make = (): unknown => (givesEmpty ? [] : undefined)
  const gives = (input: Shape): Shape => (givesEmpty ? present(input) : union([present(input), ABSENT]))
  return [
    ...spread,
    { kind: 'ifPresent', name: '*', check: each },
    { kind: 'orElse', name: '*', value: make(), make, gives },
  ]
}

const plucking = (plan: RoutesPlan, { route, list, rest, inner }: Split): Check => {
  if (rest.length === 0) return asOne(inner)
  const own = elementPlan(plan, list, UNKNOWN, [elementRoute(route, pathPoint(rest), inner, [])])
  const lower: Lowerer = (shape, site, env) => env.nest(own, { shape, mode: 'trusted' }, site, env)
  const pluck: Pluck = {
    kind: 'native',
    name: '*',
    plan: own,
    lower,
    checks: inner,
    gives: (input) => givenBy(inner, shapeRead(input, rest) ?? ABSENT),
    locate: (path) => expand(rest, backThrough(inner, path)),
  }
  return pluck
}

/** A route by itself: it reads the list, and plucks its value from each element. */
const plucked = (plan: RoutesPlan, route: Route): Rewritten => {
  const split = splitOf(route, plan.source)
  if (!split) return route
  const checks = [...overElements(plan.source, split.list, plucking(plan, split), false), ...split.later]
  return { ...route, from: pathPoint(split.list), checks, wildcardsRead: wildcardsReadBy(route) }
}

/** The routes that fill the items of a list as one route, if they all go item for item over one list of the source. */
const joined = (plan: RoutesPlan, branch: Branch, shape: Shape, isRequired: boolean): Route | undefined => {
  const items = branch.children.get(WILD)
  const item = childOf(shape, WILD)
  if (!items || !item || branch.children.size > 1 || outline(present(shape)).kind !== 'list') return undefined
  const all = routedBranches(items).flatMap(({ routes }) => routes)
  const splits = all.map((route) => splitOf(route, plan.source))
  const first = splits.find(Boolean)
  if (!first || (!isRequired && mayLackList(plan.source, first.list))) return undefined

  const toList = (check: Check): Route => {
    const checks = overElements(plan.source, first.list, check, !admits(shape, undefined))
    return { ...first.route, from: pathPoint(first.list), checks, to: pathPoint(branch.path) }
  }
  if (items.children.size === 0) {
    const isAlone = all.length === 1 && isAlways(first.route) && first.later.length === 0
    return isAlone ? toList(plucking(plan, first)) : undefined
  }
  if (admits(item, undefined)) return undefined

  const routes = all.map((route, at) => {
    const split = splits[at]
    const to = route.to.kind === 'path' ? route.to.path.slice(items.path.length) : []
    if (!isAlways(route) || readsSource(route.checks)) return undefined
    if (route.from.kind === 'none')
      return mayBeList(shapeOfRoute(route, plan.source)) ? undefined : elementRoute(route, route.from, route.checks, to)
    const isAlongside = split && split.later.length === 0 && showPath(split.list) === showPath(first.list)
    return isAlongside ? elementRoute(route, pathPoint(split.rest), split.inner, to) : undefined
  })
  if (!routes.every((route) => route !== undefined)) return undefined
  const own = elementPlan(plan, first.list, item, routes)
  return toList(nesting(define(() => own)))
}

/** A plan's routes with no wildcard left in the paths that they read. They give what the plan's own would. */
export const withoutWildcards = (plan: RoutesPlan): ReadonlyArray<Route> => {
  if (!plan.routes.some(({ from }) => from.kind === 'path' && from.path.includes(WILD))) return plan.routes
  const replaced = new Set<Route>()
  const lists: Array<Route> = []
  // `isRequired`: no object around the branch may be left out.
  const visit = (branch: Branch, shape: Shape, isRequired: boolean): void => {
    if (branch.routes.length > 0) return
    const route = joined(plan, branch, shape, isRequired)
    if (route) {
      lists.push(route)
      for (const { routes } of routedBranches(branch)) for (const one of routes) replaced.add(one)
    }
    for (const [key, child] of branch.children) {
      if (key !== WILD) visit(child, childOf(shape, key) ?? UNKNOWN, isRequired && solid(shape).kind === 'struct')
    }
  }
  visit(treeOf(plan.routes), plan.target, true)
  return [...plan.routes.filter((route) => !replaced.has(route)).map((route) => plucked(plan, route)), ...lists]
}
