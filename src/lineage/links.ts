// The routes of a plan and of the plans inside it, as one list with paths from the outermost source and target.
import { allChecks, checksIn, isWrapper, stepInto } from '../model/check.js'
import { commonPrefix, expandPattern, overlaps, startsWith, type Pattern } from '../model/path.js'
import type { Check, Condition, Ends, Flow, Guarded, Plan, Point, Route, RoutesPlan } from '../model/plan.js'
import { allPoints, WHOLE } from '../model/point.js'
import { contains, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { contractions, distinct, through, type Patterns } from './paths.js'
import {
  acrossChecks,
  acrossPlan,
  acrossPoint,
  acrossSink,
  passesOn,
  readsOfScope,
  rewrites,
  traceOf,
} from './trace.js'

export type Guard =
  | { readonly kind: 'when' }
  | { readonly kind: 'group'; readonly names: ReadonlyArray<string> }
  | { readonly kind: 'present'; readonly source: Pattern }
  | { readonly kind: 'match'; readonly source: Pattern; readonly value: string }
  | { readonly kind: 'fallback'; readonly source: Pattern }
  | { readonly kind: 'firstOf'; readonly index: number }

export interface Link {
  readonly sources: Patterns
  readonly checks: ReadonlyArray<Check>
  readonly target: Pattern
  readonly guards: ReadonlyArray<Guard>
  readonly origin: Route['origin']
  readonly role: Route['role'] | 'nested' | 'recursive' | 'before' | 'after'
  readonly opaque: boolean
  /** Each part of its one source lands at the same place in its target. */
  readonly copies: boolean
}

interface Walk {
  readonly outer: ReadonlyArray<Plan>
  /** How many more nested mappings may be opened. The rest stand as single routes. */
  readonly budget: { left: number }
}

type Move = (path: Pattern) => Patterns

const backFrom = (point: Point, path: Pattern = []): Patterns => acrossPoint(point, path, traceOf(true))
const isHook = (link: Link): boolean => link.role === 'before' || link.role === 'after'

const isForeign = (shape: Shape): boolean => shape.kind === 'custom' && !shape.parse

/** Beside users' functions: a custom codec in `C.decode`, and discovery that chooses among the keys of each input. */
const hidesItsWorkings = (checks: ReadonlyArray<Check>): boolean =>
  allChecks(checks).some(
    (check) =>
      check.user ||
      (check.kind === 'read' ? !check.implicit && contains(check.shape, isForeign) : check.renames === 'by input'),
  )

const guardOf = (condition: Condition): Guard => {
  if (condition.kind === 'present') return { kind: 'present', source: commonPrefix(backFrom(condition.source)) }
  return condition.kind === 'when' ? { kind: 'when' } : { kind: 'group', names: condition.names }
}

const guarded = (guards: ReadonlyArray<Guard>, links: ReadonlyArray<Link>): ReadonlyArray<Link> =>
  links.map((link) => ({ ...link, guards: [...guards, ...link.guards] }))

/** A link with the paths that it reads moved by `back`. */
const reading = (link: Link, back: Move): Link => ({
  ...link,
  sources: distinct(link.sources.flatMap(back)),
  guards: link.guards.map((guard) =>
    'source' in guard ? { ...guard, source: commonPrefix(back(guard.source)) } : guard,
  ),
})

const moved = (links: ReadonlyArray<Link>, back: Move, forth: Move): ReadonlyArray<Link> =>
  links.flatMap((link) => forth(link.target).map((target) => ({ ...reading(link, back), target })))

/** Whether checks leave each part in its place, a nested mapping's own routes aside. */
const keepPlaces = (checks: ReadonlyArray<Check>): boolean =>
  allChecks(checks).every(
    (check) =>
      isWrapper(check) ||
      check.kind === 'chain' ||
      check.kind === 'read' ||
      check.kind === 'mapping' ||
      passesOn(check),
  )

/** The mappings that some checks run. */
const plansOf = (checks: ReadonlyArray<Check>): ReadonlyArray<Plan> =>
  allChecks(checks).flatMap((check) => (check.kind === 'mapping' ? check.definition.plan() : []))

/** The links of the mappings among some checks, between the input of the first check and the result of the last. */
const linksAmong = (checks: ReadonlyArray<Check>, walk: Walk): ReadonlyArray<Link> =>
  checks.flatMap((check, index) => {
    const inner = check.kind === 'mapping' ? linksOf(check.definition.plan(), walk) : linksAmong(checksIn(check), walk)
    const step = isWrapper(check) ? stepInto(check) : []
    const [earlier, later] = [checks.slice(0, index), checks.slice(index + 1)]
    const others = [...earlier, ...later]
    const keeps = keepPlaces(others) && plansOf(others).length === 0
    return moved(
      inner.map((link) => ({ ...link, opaque: link.opaque || hidesItsWorkings(others), copies: link.copies && keeps })),
      (path) => acrossChecks(earlier, [[...step, ...path]], traceOf(true)),
      (path) => acrossChecks(later, [[...step, ...path]], traceOf(false)),
    )
  })

/** The links of `second`, which reads what `first` gives, from end to end. `back` traces a path through `first`. */
const joined = (
  first: ReadonlyArray<Link>,
  second: ReadonlyArray<Link>,
  back: Move,
  target: Shape,
): ReadonlyArray<Link> =>
  second.flatMap((late) => {
    const own = reading(late, back)
    const [middle, other] = late.sources
    if (!middle || other || late.role !== 'route') return [own]
    const feeders = first.flatMap((early): ReadonlyArray<Link> => {
      const feeds =
        early.role === 'nested' ? late.copies && startsWith(early.target, middle) : overlaps(early.target, middle)
      if (!feeds || isHook(early)) return []
      const [from] = early.sources
      const isAbove = early.target.length < middle.length
      const sources =
        from && early.copies && startsWith(middle, early.target)
          ? contractions(early.target, middle).map((inner) => expandPattern(from, inner))
          : early.sources
      // A deeper route may fill that part in its stead.
      if (isAbove && from && !sources.some((one) => own.sources.some((known) => overlaps(one, known)))) return []
      return [{ ...early, sources }]
    })
    if (feeders.length === 0 || (feeders.length > 1 && !late.copies)) return [own]
    return feeders.flatMap((early) =>
      (late.copies
        ? contractions(middle, early.target).map((inner) => expandPattern(late.target, inner))
        : [late.target]
      )
        .flatMap((path) => through(target, path))
        .map((path) => ({
          sources: early.sources,
          checks: [...early.checks, ...late.checks],
          target: path,
          guards: [...early.guards, ...own.guards],
          origin: late.origin === 'explicit' || early.origin === 'discovered' ? early.origin : late.origin,
          role: early.role,
          opaque: early.opaque || late.opaque,
          copies: early.copies && late.copies,
        })),
    )
  })

/** For a field of a fragment that runs as a whole: the fragment's own routes say more than the one that hands it out. */
const linksOfFragment = (route: Route, own: Link, plan: Ends, walk: Walk): ReadonlyArray<Link> => {
  if (route.from.kind !== 'within') return []
  const { outer: whole, inner: field } = route.from
  if (whole.kind !== 'derived' || field.kind !== 'path' || plansOf(whole.checks).length === 0) return []
  const [outer, ...inner] = linksOfRoute({ ...route, ...whole, to: WHOLE }, { ...plan, target: UNKNOWN }, walk)
  if (outer?.role !== 'nested') return []
  const earlier = outer.checks.filter((check) => check.kind !== 'mapping')
  const links = inner.map((link) => ({ ...link, origin: route.origin, checks: [...earlier, ...link.checks] }))
  const opaque = own.opaque || inner.some((link) => isHook(link) && link.opaque)
  const late: Link = { ...own, sources: [field.path], checks: [], guards: [], opaque, copies: true }
  return guarded(
    own.guards,
    joined(links, [late], (path) => backFrom(whole, path), plan.target),
  )
}

const linksOfRoute = (route: Route, plan: Ends, walk: Walk): ReadonlyArray<Link> => {
  const { from, checks, to, origin } = route
  const points = allPoints(from).flatMap((point) => (point.kind === 'within' ? [point, point.inner] : point))
  const shared = points.flatMap((point): ReadonlyArray<Flow> => (point.kind === 'derived' ? [point] : [])).reverse()
  const all = [...shared.flatMap((flow) => flow.checks), ...checks]
  const plans = plansOf(checks)
  const recurs = plans.some((inner) => walk.outer.includes(inner))
  const opens = plans.length > 0 && !recurs && walk.budget.left > 0
  const isBlind = to.kind !== 'path' || points.some(({ kind }) => kind === 'optic' || kind === 'method')
  const read = plans.length > 0 ? [[]] : acrossChecks(checks, [[]], traceOf(true))
  const scope = readsOfScope(checks).flatMap((path) => backFrom(route.source, path))
  const own: Link = {
    sources: distinct([...read.flatMap((path) => backFrom(from, path)), ...scope]),
    checks: all,
    target: to.kind === 'path' ? to.path : [],
    guards: route.conditions.map(guardOf),
    origin,
    role: recurs ? 'recursive' : opens ? 'nested' : route.role,
    opaque: isBlind || hidesItsWorkings(all),
    copies: from.kind === 'path' && !isBlind && plans.length === 0 && keepPlaces(checks),
  }
  if (opens) walk.budget.left--

  const handedOut = to.kind === 'path' && checks.length === 0 ? linksOfFragment(route, own, plan, walk) : []
  if (handedOut.length > 0) return handedOut
  if (!opens) return [own]
  const inner = moved(
    linksAmong(checks, walk),
    (path) => backFrom(from, path),
    (path) => acrossSink(route, plan.source, path, traceOf(false)).flatMap((one) => through(plan.target, one)),
  )
  return [own, ...guarded(own.guards, inner).map((link) => (isBlind ? { ...link, opaque: true, copies: false } : link))]
}

const linksOfRoutes = (plan: RoutesPlan, walk: Walk): ReadonlyArray<Link> => {
  const hook =
    (role: 'before' | 'after') =>
    (one: Guarded): Link => ({
      sources: [[]],
      checks: one.checks,
      target: [],
      guards: one.conditions.map(guardOf),
      origin: 'explicit',
      role,
      opaque: hidesItsWorkings(one.checks) || rewrites(one),
      copies: false,
    })
  return [
    ...plan.before.map(hook('before')),
    ...plan.routes.flatMap((route) => linksOfRoute(route, plan, walk)),
    ...plan.after.map(hook('after')),
  ]
}

export const linksOf = (plan: Plan, given: Walk = { outer: [], budget: { left: 1000 } }): ReadonlyArray<Link> => {
  if (given.outer.includes(plan)) return []
  const walk = { ...given, outer: [...given.outer, plan] }
  switch (plan.kind) {
    case 'routes':
      return linksOfRoutes(plan, walk)
    case 'configured':
      return linksOf(plan.inner, walk)
    case 'compose': {
      const first = linksOf(plan.first, walk)
      const back: Move = (path) => (path.length > 0 ? acrossPlan(plan.first, path, traceOf(true)) : [[]])
      const forth: Move = (path) => [path.length > 0 ? commonPrefix(acrossPlan(plan.second, path, traceOf(false))) : []]
      const hooks = moved(first.filter(isHook), (path) => [path], forth)
      return [...hooks, ...joined(first, linksOf(plan.second, walk), back, plan.target)]
    }
    case 'match':
      return [
        ...[...plan.cases].flatMap(([value, one]) =>
          guarded([{ kind: 'match', source: plan.tag, value }], linksOf(one, walk)),
        ),
        ...guarded([{ kind: 'fallback', source: plan.tag }], plan.fallback ? linksOf(plan.fallback, walk) : []),
      ]
    case 'firstOf':
      return plan.options.flatMap((one, index) => guarded([{ kind: 'firstOf', index }], linksOf(one, walk)))
  }
}
