// Following a change to one field of the target: through the route that its conditions choose.
import { isArray, isObject, isPlain as isPlainObject } from '../../model/access.js'
import { allChecks, readsSource } from '../../model/check.js'
import type { Problem } from '../../model/error.js'
import { once } from '../../model/memo.js'
import { countWildcards, expand, overlaps, type Pattern } from '../../model/path.js'
import type { Condition, Route, RoutesPlan } from '../../model/plan.js'
import { shapeAt, shapeRead } from '../../model/shape/path.js'
import { admits, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint, shapeOfRoute } from '../../plan/infer.js'
import { backFrom } from '../../plan/trace.js'
import { isAlways, rankOf } from '../../plan/tree.js'
import { isRecursive, plansOnRoute } from '../../plan/verify.js'
import { UNROUTED } from '../../engine/lower/assemble.js'
import { attempt, down, FAIL, quietly, ROOT, through, type Place } from '../../engine/run.js'
import {
  changeAt,
  isDefault,
  isMentioned,
  isPartial,
  marked,
  Marked,
  Merge,
  Rows,
  REMOVED,
  type Change,
} from '../change.js'
import { flowsOf, goesOverRecord, listLevelsOf } from '../flows.js'
import { Held, isNothing, isThere, knownAt, LOST, Moved, type Known } from '../known/known.js'
import { inFirstElement } from '../known/routes.js'
import { onNewValue } from '../read.js'
import { opOfChecks, type Tools } from '../tools.js'
import type { Seen } from '../view.js'
import { leaveStale, refuseFor } from '../watch.js'
import { verdictOf } from './conditions.js'
import { isExcerpt } from './excerpt.js'
import { agrees } from './functions.js'
import { followingFlow, redoing, type Redo } from './scopes.js'
import { before, type Frame, type Source } from './source.js'

/** A route that ran before no longer does, and no other takes its place. */
export const WITHDRAWN: unique symbol = /* @__PURE__ */ Symbol('withdrawn')

export interface Field {
  /** Its change; `UNROUTED` if none of its routes runs, or `WITHDRAWN`. */
  readonly change: (frame: Frame) => Change
  /** Its whole new value, for an object or element that is new; `undefined` if that is not known. */
  readonly anew: (frame: Frame) => unknown
}

interface Runner extends Field {
  readonly isMentioned: (frame: Frame) => boolean
  /** Its whole value, when it did not run before. */
  readonly takeOver: (frame: Frame) => Change
  /** Whether the stored field is what it gives, as far as that can be told. */
  readonly gaveStored: (frame: Frame) => boolean
  readonly placeIn: (frame: Frame) => Place
}

/** What a route gave before. */
const oldOf = ({ to }: Route, old: Known): Known => {
  if (to.kind === 'path') return knownAt(old, to.path)
  if (to.kind !== 'optic' || !(old instanceof Held)) return LOST
  try {
    return new Held(to.get(old.value), UNKNOWN)
  } catch {
    // An optic may throw on a target that lacks its parents.
    return new Held(undefined, UNKNOWN)
  }
}

/** Gives the default or constant of a route that the input does not reach, for a field that the existing target lacks. */
const fillingGap = (route: Route, plan: RoutesPlan, placeIn: Runner['placeIn'], tools: Tools): Field['change'] => {
  const { from, to, checks, role } = route
  const input = shapeAtPoint(from, plan.source)
  const op = opOfChecks(checks, input, tools)
  const fill: Field['change'] = (frame) => {
    const value = quietly(op, undefined, placeIn(frame), frame.run)
    return value === FAIL ? undefined : marked('default', value)
  }
  if (checks.length === 0 || role === 'compute' || !admits(input, undefined)) return () => undefined
  if (tools.task === 'whole') return fill
  // Where the route may have given nothing, an absent field is no gap.
  const wanted = to.kind === 'path' && countWildcards(to.path) === 0 ? shapeRead(plan.target, to.path) : undefined
  const mustBeThere = wanted && !(admits(wanted, undefined) && admits(shapeOfRoute(route, plan.source), undefined))
  if (tools.task !== 'patch' || !mustBeThere) return () => undefined
  return (frame) => {
    const old = oldOf(route, frame.old)
    return old instanceof Held && old.value === undefined ? fill(frame) : undefined
  }
}

/** Whether a field is required, in an object that may be missing. */
const isAbsentWithParentOnly = (to: Route['to'], target: Shape): boolean => {
  const parent = to.kind === 'path' && to.path.length > 1 ? shapeAt(target, to.path.slice(0, -1)) : undefined
  if (!parent || to.kind !== 'path' || present(parent) === parent) return false
  return !admits(shapeAt(present(parent), to.path.slice(-1)) ?? UNKNOWN, undefined)
}

const runnerOf = (route: Route, plan: RoutesPlan, source: Source, tools: Tools): Runner => {
  const { from, to, checks, role } = route
  const { task, env } = tools
  const input = shapeAtPoint(from, plan.source)
  const isPlain = from.kind === 'path' && to.kind === 'path' && countWildcards([...from.path, ...to.path]) === 0
  const site = isPlain
    ? down(ROOT, expand(from.path, []), expand(to.path, []))
    : through(ROOT, (where) => ({
        source: backFrom(from, where.source),
        target: to.kind === 'path' && where.target ? expand(to.path, where.target) : undefined,
      }))
  const placeIn = (frame: Frame): Place => ({ up: frame.place, site })
  const path = from.kind === 'path' && !goesOverRecord(plan.source, from.path) ? from.path : undefined
  const seenAt = source.seenAt(from)
  const whole = opOfChecks(checks, input, tools)
  const follow = once(() => followingFlow(route, input, role === 'compute' ? 'compute' : 'route', source))
  const redo = once(() => redoing(route, input, source))
  const fillGap = fillingGap(route, plan, placeIn, tools)
  const isScoped = readsSource(checks)
  const clears = allChecks(checks).some((check) => check.clears)
  const maxDepth = plansOnRoute(route).some(([inner]) => isRecursive(inner)) ? (env.maxDepth ?? Infinity) : Infinity
  const runsMapping = plansOnRoute(route).length > 0
  const isConstantWritten = role === 'constant' && (task === 'whole' || checks.some((check) => check.takesParts))

  // A whole input merges a record by its keys, but not one that stands for a list which it replaces.
  const replacesRecord =
    task === 'whole' &&
    tools.policy.lists === 'replace' &&
    tools.policy.overwrite === 'always' &&
    allChecks(checks).some((check) => check.keysItems)

  /** What an absent result means. */
  const absence = (given: Change): Change => {
    // A patch by itself can say "nothing" only by null.
    if (clears) return task === 'translate' ? null : REMOVED
    if (role === 'compute') return tools.absent
    if (given === REMOVED || !isMentioned(given)) return REMOVED
    // A value that the input gives leaves its field as it was. But a null column is how a row says that it has no parent.
    return given === null && isAbsentWithParentOnly(to, plan.target) ? tools.absent : undefined
  }

  /** A function that has seen the merged source gives all of a list, which must not be merged once more. */
  const asComplete = (result: Change): Change =>
    task === 'patch' &&
    tools.policy.lists !== 'replace' &&
    isObject(result) &&
    !isPartial(result) &&
    !(result instanceof Marked)
      ? marked('complete', result)
      : result

  /** A function or a mapping inside must not take what an `after` hook out here has changed for its own result. */
  const madeBefore = ({ old, run }: Frame): Known => {
    if (task !== 'patch' || plan.after.length === 0) return oldOf(route, old)
    const routed = oldOf(route, source.asRouted(old, run.groups, run))
    return routed instanceof Moved || (runsMapping && !(routed instanceof Held)) ? routed : oldOf(route, old)
  }

  const throughChecks = (given: Change, seen: Seen | undefined, frame: Frame): Change => {
    const place = placeIn(frame)
    if (isScoped || isPartial(given) || isExcerpt(given))
      return follow()(seen ?? seenAt(frame), madeBefore(frame), place, frame)
    return onNewValue(whole, given, tools, place, frame.run)
  }

  const change = (frame: Frame): Change => {
    if (role === 'ignore' || frame.run.level >= maxDepth) return undefined
    if (isConstantWritten) return onNewValue(whole, REMOVED, tools, placeIn(frame), frame.run)
    // Most routes read a path, and need no more than its change.
    const seen = path ? undefined : seenAt(frame)
    const given = path ? changeAt(frame.change, path, tools.absent) : seen?.change
    if (given === undefined && !isScoped) return fillGap(frame)
    if (checks.length === 0) return given
    if (isDefault(given) && !isScoped)
      return onNewValue(
        (value, place, run) => quietly(whole, value, place, run),
        given,
        { ...tools, task: 'probe' },
        placeIn(frame),
        frame.run,
      )
    const result = throughChecks(given, seen, frame)
    if (result === REMOVED) return absence(given)
    if (replacesRecord && isArray(given) && isPlainObject(result)) return marked('final', result)
    return given instanceof Merge || given instanceof Rows ? asComplete(result) : result
  }

  const isReached = (frame: Frame): boolean => role === 'route' && isMentioned(seenAt(frame).change)

  const takeOver = (frame: Frame): Change => {
    if (role === 'ignore') return REMOVED
    const { value, lacks } = redo()(seenAt(frame), placeIn(frame), frame)
    if (lacks) return (isReached(frame) ? refuseFor : leaveStale)(lacks, tools, placeIn(frame), frame.run)
    return value === undefined ? REMOVED : asComplete(value)
  }

  const lists = to.kind === 'path' ? countWildcards(to.path) : 0
  const isBroadcast = once(() => lists > 0 && listLevelsOf(shapeOfRoute(route, plan.source), lists) === 0)
  const anew = (frame: Frame): unknown => {
    const first = isBroadcast() && role === 'route' ? inFirstElement(oldOf(route, frame.old), lists) : LOST
    if (first instanceof Held) return first.value
    if (role === 'ignore' || (task !== 'patch' && task !== 'whole' && lists === 0)) return undefined
    const { value, lacks } = redo()(seenAt(frame), placeIn(frame), frame)
    return lacks ? leaveStale(lacks, tools, placeIn(frame), frame.run) : value
  }

  const gaveStored = (frame: Frame): boolean => {
    const old = oldOf(route, frame.old)
    const past = before(frame)
    const [worked] = attempt(() => redo()(seenAt(past), placeIn(past), past), undefined, undefined, frame.run)
    const { value, lacks } = worked as ReturnType<Redo>
    return lacks ? isThere(old) : old !== LOST && agrees(old, value)
  }

  return { change, anew, takeOver, gaveStored, placeIn, isMentioned: isReached }
}

/** A way in which a field may be filled. With no runner, it is left to a route that fills a parent of the field. */
interface Option {
  readonly conditions: ReadonlyArray<Condition>
  readonly runner: Runner | undefined
}

interface Choice {
  readonly option: Option | undefined
  readonly isTouched: boolean
  /** Why it cannot be told whether this option, or a later one, is chosen. */
  readonly lacks?: Problem | undefined
  readonly doubt?: Problem | undefined
}

const chooseFrom = (options: ReadonlyArray<Option>, source: Source, frame: Frame): Choice => {
  let isTouched = false
  let doubt: Problem | undefined
  for (const option of options) {
    const verdict = verdictOf(option.conditions, source, frame)
    isTouched ||= verdict.isTouched
    doubt ??= verdict.doubt
    if (verdict.holds || verdict.lacks) return { option, isTouched, doubt, lacks: verdict.lacks }
  }
  return { option: undefined, isTouched, doubt }
}

/** `routes` are those to one place, in the order in which they are tried. */
export const fieldOf = (
  routes: ReadonlyArray<Route>,
  path: Pattern,
  plan: RoutesPlan,
  source: Source,
  tools: Tools,
): Field => {
  const above = flowsOf(plan).routes.filter(
    (one) =>
      !isAlways(one) && one.to.kind === 'path' && one.to.path.length < path.length && overlaps(one.to.path, path),
  )
  const options = routes.flatMap((route): ReadonlyArray<Option> => [
    ...above
      .filter((parent) => rankOf(parent) > rankOf(route))
      .map((parent) => ({ conditions: [...route.conditions, ...parent.conditions], runner: undefined })),
    { conditions: route.conditions, runner: runnerOf(route, plan, source, tools) },
  ])
  const [first] = options
  if (first?.runner && first.conditions.length === 0) return first.runner

  /** Tidied values will do for conditions which, given those values, choose a route that gives the stored field. */
  const explainsStored = ({ option, lacks }: Choice, frame: Frame): boolean =>
    !lacks && (option?.runner ? option.runner.gaveStored(frame) : isNothing(knownAt(frame.old, path)))

  const undecided = (option: Option | undefined, lacks: Problem, frame: Frame): Change => {
    const rivals = options.slice(option ? options.indexOf(option) : 0).flatMap(({ runner }) => runner ?? [])
    // To drop a value that the patch gives would lose a change.
    const settle = rivals.some((runner) => runner.isMentioned(frame)) ? refuseFor : leaveStale
    const place = { up: frame.place, site: down(ROOT, [], expand(path, [])) }
    return frame.change === undefined ? undefined : settle({ ...lacks, lands: [] }, tools, place, frame.run)
  }

  return {
    change: (frame) => {
      const now = chooseFrom(options, source, frame)
      if (now.lacks) return undecided(now.option, now.lacks, frame)
      const isAsked = tools.task === 'patch' && (now.isTouched || now.doubt)
      const then = isAsked ? chooseFrom(options, source, before(frame)) : now
      if (now.doubt && !explainsStored(then, frame)) return undecided(first, now.doubt, frame)
      const runner = now.option?.runner
      const isSame = !then.lacks && then.option === now.option && (!then.doubt || explainsStored(then, frame))
      if (!isSame) return runner ? runner.takeOver(frame) : WITHDRAWN
      return runner ? runner.change(frame) : UNROUTED
    },
    anew: (frame) => {
      const { option, lacks } = chooseFrom(options, source, frame)
      return lacks ? undefined : option?.runner?.anew(frame)
    },
  }
}
