// Follows a pattern through a plan to every place that it may come from, or go to. Where an opaque function takes or
// gives a value, the trace goes on with that value as a whole.
import { allChecks, readsSource, stepInto } from '../model/check.js'
import { partsOfPlan } from '../model/parts.js'
import { countWildcards, expandPattern, overlaps, WILD, type Pattern } from '../model/path.js'
import {
  type Check,
  type Flow,
  type Guarded,
  type Plan,
  type Point,
  type Route,
  type RoutesPlan,
  type Wrapper,
} from '../model/plan.js'
import { isList } from '../model/shape/path.js'
import { membersOf, present, union, type Shape } from '../model/shape/shape.js'
import { itemOf, shapeOfRoute } from '../plan/infer.js'
import { contractions, distinct, partOf, through, type Patterns } from './paths.js'
import { isAlways, rankOf } from '../plan/tree.js'

export interface Trace {
  /** From the target to the source, and not the other way. */
  readonly back: boolean
  /** Leave out what is handed the whole source, or writes to the whole target. */
  readonly declared: boolean
  /** The plans that are being traced, each with the length of its path. */
  readonly open: Array<readonly [Plan, number]>
  /** How many more plans may be entered. Mappings that share nested ones can have more paths than memory holds. */
  budget: number
  /** Going forth: a user's function, a condition or a tag has met the value. */
  seen: boolean
}

export const traceOf = (back: boolean, declared = false): Trace => ({
  back,
  declared,
  open: [],
  budget: 2000,
  seen: false,
})

const WHOLLY: Patterns = [[]]

/** Whether a check with no others inside gives its input back, or nothing. Text that is parsed has no parts to keep. */
export const passesOn = (check: Check): boolean =>
  check.role !== undefined ||
  check.kind === 'orElse' ||
  (check.kind === 'apply' && check.inPlace === true && !check.takes && check.gives !== undefined)

/** Between a value and what an expression makes of these parts of it. */
const acrossReads = (reads: Patterns, path: Pattern, trace: Trace): Patterns => {
  if (trace.back) return reads
  if (!reads.some((read) => overlaps(read, path))) return []
  trace.seen = true
  return WHOLLY
}

/** What is handed the whole source may read any of it, which a trace of `declared` reads leaves out. */
const counted = (reads: Patterns | undefined, trace: Trace): Patterns =>
  (reads ?? WHOLLY).filter((read) => read.length > 0 || !trace.declared)

/** The parts of the source that the scoped ones among some checks may read. */
export const readsOfScope = (checks: ReadonlyArray<Check>): Patterns =>
  allChecks(checks).flatMap((check) => {
    const isScoped = check.kind === 'scoped' || (check.kind === 'native' && check.readsSource)
    return isScoped ? (check.readsOfSource ?? WHOLLY) : []
  })

const acrossFunction = (check: Check, path: Pattern, trace: Trace): Patterns => {
  if (check.across) return check.across(path, trace.back)
  const { moves, reads } = check
  if (reads) return acrossReads(reads, path, trace)
  if (!moves) return passesOn(check) ? [path] : WHOLLY
  const [here, there] = trace.back ? [moves.to, moves.from] : [moves.from, moves.to]
  if (path.length === 0 && here.length > 0) return WHOLLY
  return overlaps(path, here) ? [[...there, ...path.slice(here.length)]] : []
}

const acrossWrapper = (wrapper: Wrapper, path: Pattern, trace: Trace): Patterns => {
  const [step] = stepInto(wrapper)
  const found = acrossCheck(wrapper.check, step === undefined ? path : path.slice(1), trace)
  // Whether the value is there, and how many items it has, shows in the result even if nothing else of it does.
  if (path.length === 0 && found.every((inner) => inner.length === 0)) return WHOLLY
  return step === undefined ? found : found.map((inner) => [path[0] ?? step, ...inner])
}

const acrossCheck = (check: Check, path: Pattern, trace: Trace): Patterns => {
  if ((check.user && !check.reads) || check.kind === 'native') trace.seen = true
  switch (check.kind) {
    case 'chain':
      return acrossChecks(check.checks, [path], trace)
    case 'ifSome':
      // Whether it is `none` stays as it is.
      if (path[0] === '_tag') return [path]
      return acrossWrapper(check, path, trace)
    case 'ifPresent':
    case 'each':
    case 'values':
      return acrossWrapper(check, path, trace)
    case 'mapping': {
      const plan = check.definition.plan()
      const decoded = (one: Pattern): Patterns => through(plan.source, one, check.mode === 'wire')
      return trace.back
        ? acrossPlan(plan, path, trace).flatMap(decoded)
        : decoded(path).flatMap((one) => acrossPlan(plan, one, trace))
    }
    case 'read':
      return through(check.shape, path, check.mode !== 'typed')
    case 'call':
    case 'scoped':
    case 'apply':
    case 'native':
    case 'orElse':
      return acrossFunction(check, path, trace)
  }
}

export const acrossChecks = (checks: ReadonlyArray<Check>, paths: Patterns, trace: Trace): Patterns =>
  (trace.back ? [...checks].reverse() : checks).reduce(
    (found, check) => distinct(found.flatMap((path) => acrossCheck(check, path, trace))),
    paths,
  )

/** Between the source and the value at a point. */
export const acrossPoint = (point: Point, path: Pattern, trace: Trace): Patterns => {
  switch (point.kind) {
    case 'path':
      return trace.back ? [expandPattern(point.path, path)] : contractions(point.path, path)
    case 'none':
      return []
    case 'firstOf':
      return point.points.flatMap((one) => acrossPoint(one, path, trace))
    case 'pick':
      return point.fields.flatMap(([key, field]) =>
        trace.back
          ? contractions([key], path).flatMap((inner) => acrossPoint(field, inner, trace))
          : acrossPoint(field, path, trace).map((inner) => [key, ...inner]),
      )
    case 'within': {
      const [first, second] = trace.back ? [point.inner, point.outer] : [point.outer, point.inner]
      return acrossPoint(first, path, trace).flatMap((middle) => acrossPoint(second, middle, trace))
    }
    case 'derived': {
      // A fragment's `before` hook leaves the fields in their places, though it may fill them from any other.
      if (point.lands || !point.checks.some((check) => check.inPlace)) return acrossFlow(point, path, trace)
      return [...acrossPoint(point.from, path, trace), ...(trace.declared ? [] : acrossFlow(point, path, trace))]
    }
    case 'optic':
    case 'method':
    case 'setter':
      return trace.declared ? [] : WHOLLY
  }
}

const noteConditions = ({ conditions }: Guarded, path: Pattern, trace: Trace): void => {
  for (const condition of conditions) {
    if (condition.kind === 'group') continue
    for (const inner of acrossPoint(condition.source, path, trace)) {
      if (condition.kind === 'when') acrossReads(counted(condition.reads, trace), inner, trace)
      else if (inner.length === 0) trace.seen = true
    }
  }
}

/** Between the source and what a flow's checks give. */
const acrossFlow = (flow: Flow, path: Pattern, trace: Trace): Patterns => {
  const scope = counted(readsOfScope(flow.checks), trace)
  if (trace.back) {
    const found = acrossChecks(flow.checks, [path], trace).flatMap((inner) => acrossPoint(flow.from, inner, trace))
    return [...found, ...scope.flatMap((read) => acrossPoint(flow.source, read, trace))]
  }
  noteConditions(flow, path, trace)
  const found = acrossChecks(flow.checks, acrossPoint(flow.from, path, trace), trace)
  if (scope.length === 0) return found
  return [...found, ...acrossPoint(flow.source, path, trace).flatMap((inner) => acrossReads(scope, inner, trace))]
}

/**
 * Between a route's value and the target. A list is zipped with a wildcard in the target, and anything else goes to
 * every element. Where the type does not tell which, the value counts as a whole.
 */
export const acrossSink = (route: Route, source: Shape, path: Pattern, trace: Trace): Patterns => {
  if (route.to.kind !== 'path') return trace.declared ? [] : WHOLLY
  const to = route.to.path
  const wildcards = countWildcards(to)
  let [zipped, isSure] = [0, true]
  for (let shape = wildcards > 0 && shapeOfRoute(route, source); shape && zipped < wildcards; zipped++) {
    const members = membersOf(present(shape))
    if (!members.every(isList)) {
      isSure = !partOf(shape, WILD)
      break
    }
    shape = itemOf(union(members))
  }
  if (trace.back)
    return contractions(to, path).map((inner) => [...inner.slice(0, zipped), ...(isSure ? inner.slice(wildcards) : [])])
  const indexes = Array.from({ length: wildcards }, (_, at) => (at < zipped ? (path[at] ?? WILD) : WILD))
  return [expandPattern(to, [...indexes, ...(isSure ? path.slice(zipped) : [])])]
}

/** Whether a deeper route always fills this part of a route's field in its stead. */
const isOverridden = (plan: RoutesPlan, route: Route, path: Pattern): boolean =>
  plan.routes.some(
    (other) =>
      other.to.kind === 'path' &&
      route.to.kind === 'path' &&
      other.to.path.length > route.to.path.length &&
      other.to.path.length <= path.length &&
      isAlways(other) &&
      rankOf(other) >= rankOf(route) &&
      other.to.path.every((key, index) => key === WILD || String(key) === String(path[index])),
  )

/** Whether a hook may give something other than it was given. */
export const rewrites = (hook: Guarded): boolean =>
  allChecks(hook.checks).some((check) => check.role !== 'validate' && check.kind !== 'chain')

const acrossRoutes = (plan: RoutesPlan, path: Pattern, trace: Trace): Patterns => {
  const found = plan.routes.flatMap((route) => {
    if (trace.declared && route.role === 'compute' && counted(route.checks[0]?.reads, trace).length === 0) return []
    if (!trace.back) {
      return acrossFlow(route, path, trace)
        .flatMap((inner) => acrossSink(route, plan.source, inner, trace))
        .filter((target) => !isOverridden(plan, route, target))
    }
    const inner = acrossSink(route, plan.source, path, trace)
    return inner.length === 0 || isOverridden(plan, route, path)
      ? []
      : inner.flatMap((one) => acrossFlow(route, one, trace))
  })
  const hooks = trace.declared
    ? []
    : [...plan.before, ...plan.after.filter((hook) => trace.back || found.length > 0 || readsSource(hook.checks))]
  if (hooks.length > 0) trace.seen = true
  if (!trace.back && !trace.declared) for (const hook of plan.after) noteConditions(hook, path, trace)
  return hooks.some(rewrites) ? [...found, []] : found
}

const acrossParts = (plan: Plan, path: Pattern, trace: Trace): Patterns => {
  switch (plan.kind) {
    case 'routes':
      return acrossRoutes(plan, path, trace)
    case 'configured':
      return acrossPlan(plan.inner, path, trace)
    case 'compose': {
      const [first, second] = trace.back ? [plan.second, plan.first] : [plan.first, plan.second]
      return acrossPlan(first, path, trace).flatMap((middle) => acrossPlan(second, middle, trace))
    }
    case 'match':
      if (overlaps(path, plan.tag)) trace.seen = true
      return partsOfPlan(plan).flatMap((one) => acrossPlan(one, path, trace))
    case 'firstOf':
      return plan.options.flatMap((one) => acrossPlan(one, path, trace))
  }
}

/** The places at the other end of a plan. A recursion is followed for as long as the path leads into it. */
export const acrossPlan = (plan: Plan, path: Pattern, trace: Trace): Patterns => {
  const [near, far] = trace.back ? [plan.target, plan.source] : [plan.source, plan.target]
  if (through(near, path).length === 0) return []
  if (--trace.budget < 0 || trace.open.some(([one, length]) => one === plan && length <= path.length)) return WHOLLY
  trace.open.push([plan, path.length])
  const found = distinct(acrossParts(plan, path, trace).flatMap((one) => through(far, one)))
  trace.open.pop()
  return found
}
