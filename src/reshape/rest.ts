// `P.rest`: the keys of the source that no other route reads.
import { writeKey, type Bag } from '../model/access.js'
import { allChecks, applied, flatten } from '../model/check.js'
import { fault, Faulty } from '../model/error.js'
import { upperFirst } from '../model/names.js'
import { startsWith, WILD, type Pattern } from '../model/path.js'
import type { Check, Finish, Placement, Plan, Point, Rest, Route } from '../model/plan.js'
import { partsOfPlan } from '../model/parts.js'
import { allPoints, inside, pathPoint, pointing, WHOLE } from '../model/point.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { outline, RECORD, union, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { explicit } from '../plan/steps.js'
import { backFrom } from '../plan/trace.js'
import { NO_WAY_BACK } from '../checks/inverse.js'
import { inParts } from '../two-way/put-back/edit.js'
import { recordOf, type Reshaping } from './traits.js'

const UNTOLD =
  'P.rest cannot tell which keys are read where each input decides that, as under auto; declare the source, or name the routes'

const pathsReadByPlan = (plan: Plan): ReadonlyArray<Pattern> => {
  if (plan.kind === 'routes') return plan.routes.flatMap(pathsReadBy)
  return (plan.kind === 'compose' ? [plan.first] : partsOfPlan(plan)).flatMap(pathsReadByPlan)
}

const pathsIn = (point: Point): ReadonlyArray<Pattern> =>
  allPoints(point).flatMap((one) => (one.kind === 'path' ? [one.path] : []))

/** The paths that the expressions of a route name. */
const pathsComputedFrom = ({ from, checks, source }: Route): ReadonlyArray<Pattern> => {
  const under = (point: Point, paths: ReadonlyArray<Pattern> = []): ReadonlyArray<Pattern> =>
    paths.filter(([key]) => key !== WILD).flatMap((path) => pathsIn(inside(point, pathPoint(path))))
  const ofSource = allChecks(checks).flatMap((check) => check.readsOfSource ?? [])
  return [...under(from, flatten(checks)[0]?.reads), ...under(source, ofSource)]
}

const renamesAlike = (point: Point): boolean => point.kind === 'derived' && point.checks[0]?.renames === 'fixed'

/** The key of the source that a point reads under another name, as one in a fragment with a prefix does. */
const renamedIn = (point: Point): ReadonlyArray<{ readonly view: Point; readonly path: Pattern }> => {
  const view = point.kind === 'within' && allPoints(point).find(renamesAlike)
  const path = view ? backFrom(point, []) : []
  return view && path.length > 0 ? [{ view, path }] : []
}

/** The paths that a route names, also in a mapping that it hands the whole source. A function names none. */
const pathsReadBy = (route: Route): ReadonlyArray<Pattern> => {
  // What is ignored by name is not let out under another.
  if (route.role === 'ignore') return route.to.kind === 'path' ? [route.to.path] : []
  if (route.rest && !route.rest.isInside) return []
  const points = allPoints(route.from)
  const renamed = points.flatMap(renamedIn)
  const derived = points.filter((point) => point.kind === 'derived')
  const flows = [route, ...derived.filter((point) => !renamed.some(({ view }) => view === point))]
  const nested = flows.flatMap(({ from, checks }) => {
    const [first] = from.kind === 'path' && from.path.length === 0 ? flatten(checks) : []
    if (first?.renames) throw new Faulty(fault(UNTOLD))
    return first?.kind === 'mapping' ? pathsReadByPlan(first.definition.plan()) : []
  })
  return [...pathsIn(route.from), ...pathsComputedFrom(route), ...renamed.map(({ path }) => path), ...nested]
}

/** The shape of the values under the keys that a source does not list. */
const unlistedIn = (source: Shape): Shape | undefined => {
  const found = outline(source)
  if (found.kind === 'dict') return itemOf(found)
  if (found.kind === 'union' || found.kind === 'intersection')
    return found.members.some((member) => unlistedIn(member)) ? UNKNOWN : undefined
  return found.kind === 'struct' ? undefined : childOf(found, '')
}

const omitting = (read: ReadonlySet<string>, value: Shape): Check => {
  const isRead = ([key]: Pattern): boolean => key !== undefined && key !== WILD && read.has(String(key))
  const traits: Reshaping = {
    name: 'rest',
    takes: [RECORD],
    gives: recordOf(value),
    inPlace: true,
    renames: 'fixed',
    drops: [...read].map((key) => [key]),
    across: (path) => (isRead(path) ? [] : [path]),
    inverse: () =>
      applied({ name: 'inverse of rest', takes: [RECORD], inPlace: true, renames: 'fixed' }, (others: Bag) =>
        Object.keys(others).some((key) => read.has(key)) ? NO_WAY_BACK : others,
      ),
    putBack: (old, edit) => {
      const parts = inParts(edit)
      return parts.kind === 'fields' ? { ...parts, was: old } : undefined
    },
  }
  return applied(traits, (source: Bag) => {
    const others: Bag = {}
    for (const key of Object.keys(source)) if (!read.has(key)) writeKey(others, key, source[key])
    return others
  })
}

/** The keys of a fragment's source that a route of the outer mapping names. `M.ignore` names those of a target. */
const keysInFragment = (route: Route, { from, to, prefix }: Placement): ReadonlyArray<string> => {
  const isIgnored = route.role === 'ignore'
  const keysUnder = (base: Pattern): ReadonlyArray<string> =>
    pathsReadBy(route).flatMap((path) => {
      const key = path[base.length]
      return key !== undefined && key !== WILD && startsWith(path, base) ? [String(key)] : []
    })
  const unprefixed = keysUnder(from).flatMap((key) => {
    const name = key.slice(prefix.length)
    const spellings = [name, name.charAt(0).toLowerCase() + name.slice(1)]
    return spellings.filter((one) => key === prefix + one || (prefix !== '' && key === prefix + upperFirst(one)))
  })
  return isIgnored ? [...unprefixed, ...keysUnder(to)] : unprefixed
}

/** A plan, with each one that reads its source resolved beside some routes. */
const resolvedBeside = (plan: Plan, routes: ReadonlyArray<Route>): Plan => {
  const anew = (part: Plan): Plan => resolvedBeside(part, routes)
  const withTargetsOfParts = (whole: Plan): Plan => ({
    ...whole,
    target: union(partsOfPlan(whole).map(({ target }) => target)),
  })
  switch (plan.kind) {
    case 'routes':
      return plan.resolveBeside?.(routes) ?? plan
    case 'compose':
      return { ...plan, first: anew(plan.first) }
    case 'match': {
      const cases = new Map(Array.from(plan.cases, ([name, one]) => [name, anew(one)]))
      return withTargetsOfParts({ ...plan, cases, fallback: plan.fallback && anew(plan.fallback) })
    }
    case 'firstOf':
      return withTargetsOfParts({ ...plan, options: plan.options.map(anew) })
    case 'configured': {
      const configured = { ...plan, inner: anew(plan.inner) }
      return plan.lower ? configured : withTargetsOfParts(configured)
    }
  }
}

const AS_REST: Rest = {
  planBeside: (plan, routes, placement) => {
    const keys = new Set(routes.flatMap((route) => (route.rest ? [] : keysInFragment(route, placement))))
    return resolvedBeside(
      plan,
      Array.from(keys, (key) => explicit(pathPoint([key]), [], [])),
    )
  },
}

const isRest = (point: Point): boolean => point.finish === finish

const finish: Finish = (routes, { source = RECORD, beside = [] }) => {
  if (routes.some(({ from }) => !isRest(from) && allPoints(from).some(isRest)))
    throw new Faulty(fault('P.rest stands alone as the source of a route'))
  const heads = [...routes, ...beside].flatMap(pathsReadBy).flatMap((path) => path.slice(0, 1))
  if (heads.includes(WILD)) throw new Faulty(fault('P.rest has nothing to read: a wildcard reads every key'))
  const read = new Set(heads.map(String))
  const unlisted = unlistedIn(source)
  const fields = fieldsOf(source).flatMap(({ key }) => (read.has(key) ? [] : [[key, pathPoint([key])] as const]))
  return routes.map((route) => {
    if (!isRest(route.from)) return route
    if (!unlisted) return { ...route, rest: AS_REST, from: { kind: 'pick', fields } }
    return { ...route, rest: AS_REST, from: WHOLE, checks: [omitting(read, unlisted), ...route.checks] }
  })
}

export const REST: Point = { kind: 'none', finish }

export const rest: object = /* @__PURE__ */ pointing({}, () => REST)
