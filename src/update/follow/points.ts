// The value at each point of a source, after a change.
import { emptyPlan } from '../../model/definition.js'
import { memo } from '../../model/memo.js'
import { beforeWildcards, expand, type Pattern } from '../../model/path.js'
import type { Derived, Point, RoutesPlan } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { explicit } from '../../plan/steps.js'
import { backFrom } from '../../plan/trace.js'
import { sourceSiteOf } from '../../engine/lower/sites.js'
import { FAIL, ROOT, through, type Op, type Site } from '../../engine/run.js'
import { changeAt, hasFailed, isEmpty, isMentioned, isPartial, REMOVED, type Change } from '../change.js'
import { goesOverRecord, onlyJudge } from '../flows.js'
import { withoutMoved } from '../known/hooks.js'
import { ABSENCE, Held, isThere, knownAt, LOST } from '../known/known.js'
import { restoringRoutes } from '../known/routes.js'
import type { Tools } from '../tools.js'
import type { Seen } from '../view.js'
import { doubtOf, lacking, leaveStale, refuseFor, watched } from '../watch.js'
import { followingBeforeHook } from './before.js'
import { verdictOf } from './conditions.js'
import { workedAnew } from './functions.js'
import { followingFlow, redoing } from './scopes.js'
import { before, hasValue, objectOfSeen, placeOf, sharedIn, type SeenAt, type Source } from './source.js'

const itself: Op = (value) => value

/** A value of which only its change is known. */
const changed = (shape: Shape, change: Change): Seen => ({ shape, change, was: LOST })

const firstOf =
  (points: ReadonlyArray<Point>, shape: Shape, source: Source): SeenAt =>
  (frame) => {
    const { tools } = source
    const all = points.map((point) => ({ ...source.seenAt(point)(frame), point }))
    if (all.some(({ change }) => hasFailed(change))) return changed(shape, FAIL)
    const isTouched = all.some(({ change }) => isMentioned(change))
    // By itself, a patch is all that there is to choose from.
    const choosable = tools.task === 'patch' ? all : all.filter(({ change }) => change !== undefined)
    const chosen = choosable.find((one) => hasValue(one) !== false)
    if (!chosen) return changed(shape, isTouched ? tools.absent : undefined)
    const place = placeOf(chosen.point, source, frame)
    if (hasValue(chosen) === undefined) {
      const problem = { ...lacking(backFrom(chosen.point, [])), path: [] }
      return changed(shape, isTouched ? refuseFor(problem, tools, place, frame.run) : undefined)
    }
    const takesOver =
      tools.task === 'patch' && all.slice(0, all.indexOf(chosen)).some(({ change }) => isMentioned(change))
    if (!takesOver || (isMentioned(chosen.change) && !isPartial(chosen.change))) return chosen
    const { value, lacks } = workedAnew(itself, chosen, tools, place, frame.run)
    return changed(shape, lacks ? refuseFor(lacks, tools, place, frame.run) : value)
  }

/** A point that only the engine can read, from a view of the value at `outer`. */
const byFunction = (outer: Point, inner: Point, shape: Shape, source: Source): SeenAt => {
  const { tools } = source
  const { env, task } = tools
  const reader = { ...emptyPlan(), routes: [explicit(inner, [], [])] }
  const op = tools.opOf(() => env.nest(reader, { shape: UNKNOWN, mode: 'trusted' }, ROOT, env))
  const reach = inner.kind === 'path' ? beforeWildcards(inner.path) : []
  return (frame) => {
    const seen = source.seenAt(outer)(frame)
    if (hasFailed(seen.change)) return changed(shape, FAIL)
    const said = changeAt(seen.change, reach, REMOVED)
    const isUnsaid = said === undefined || (isEmpty(said) && isThere(knownAt(seen.was, reach)))
    if (inner.kind === 'path' && isUnsaid) return changed(shape, undefined)
    const place = placeOf(outer, source, frame)
    const outcome = watched(op, seen, tools, place, frame.run)
    const { isTouched } = outcome.watch
    const doubt = doubtOf(outcome)
    if (doubt) {
      const losesChange = isTouched && (task === 'patch' || inner.kind === 'path')
      return changed(shape, (losesChange ? refuseFor : leaveStale)(lacking(doubt), tools, place, frame.run))
    }
    if (outcome.part && !isTouched) return outcome.part
    const { value } = workedAnew(op, seen, tools, place, frame.run)
    if (!isTouched && task !== 'whole' && value !== FAIL)
      return { shape, change: undefined, was: new Held(value, UNKNOWN) }
    return changed(shape, value === undefined ? tools.absent : value)
  }
}

const siteOfShared = ({ from, lands }: Derived, { siteOf }: Source): Site =>
  lands
    ? through(ROOT, ({ source, target }) => ({
        source: backFrom(from, source),
        target: target && expand(lands, target),
      }))
    : siteOf(from)

const derived = (point: Derived, shape: Shape, source: Source): SeenAt => {
  const { tools } = source
  const input = shapeAtPoint(point.from, source.plan.source)
  const isHook = point.checks.some((check) => check.inPlace && check.kind !== 'read')
  const isRule = onlyJudge(point.checks)
  const follow = isHook ? followingBeforeHook(point, input, source) : followingFlow(point, input, 'route', source)
  const redo = redoing(point, input, source)
  const site = siteOfShared(point, source)
  const work: SeenAt = (frame) => {
    const { run } = frame
    const from = source.seenAt(point.from)(frame)
    const old = tools.task === 'whole' ? ABSENCE : source.restoring(point)(frame.old, run.groups, run)
    const giving = (change: Change): Seen => ({ shape, change, was: isRule ? from.was : old })
    if (frame.change === undefined) return giving(undefined)
    const now = verdictOf(point.conditions, source, frame)
    const unsure = now.lacks ?? now.doubt
    if (unsure) {
      const settle = tools.task === 'patch' && (now.isTouched || !isRule) ? refuseFor : leaveStale
      return giving(settle(unsure, tools, frame.place, run) ?? from.change)
    }
    const place = { up: frame.place, site }
    const then = tools.task === 'patch' && now.isTouched ? verdictOf(point.conditions, source, before(frame)) : now
    const isSwitched = (then.lacks ?? then.doubt) !== undefined || then.holds !== now.holds
    if (!now.holds && (!isSwitched || isRule)) return from
    if (!isSwitched) return giving(follow(from, old, place, frame))
    const { value, lacks } = now.holds ? redo(from, place, frame) : workedAnew(itself, from, tools, place, run)
    return giving(lacks ? refuseFor(lacks, tools, place, run) : value)
  }
  return (frame) => sharedIn(frame, point, () => work(frame))
}

const atPath = ({ change, was }: Pick<Seen, 'change' | 'was'>, path: Pattern, shape: Shape, tools: Tools): Seen => ({
  shape,
  change: changeAt(change, path, tools.absent),
  was: knownAt(was, path),
})

const seenAtPoint = (point: Point, source: Source): SeenAt => {
  const { plan, tools, seenAt } = source
  const shape = shapeAtPoint(point, plan.source)
  switch (point.kind) {
    case 'path':
      if (goesOverRecord(plan.source, point.path)) return byFunction(WHOLE, point, shape, source)
      return (frame) => atPath(frame, point.path, shape, tools)
    case 'none':
    case 'setter':
      return () => ({ shape, change: undefined, was: ABSENCE })
    case 'pick':
      return (frame) =>
        objectOfSeen(
          point.fields.map(([key, one]) => [key, seenAt(one)(frame)]),
          shape,
          tools,
        )
    case 'firstOf':
      return firstOf(point.points, shape, source)
    case 'derived':
      return derived(point, shape, source)
    case 'within': {
      const { outer, inner } = point
      if (inner.kind !== 'path' || goesOverRecord(shapeAtPoint(outer, plan.source), inner.path))
        return byFunction(outer, inner, shape, source)
      return (frame) => atPath(seenAt(outer)(frame), inner.path, shape, tools)
    }
    case 'optic':
    case 'method':
      return byFunction(WHOLE, point, shape, source)
  }
}

export const followingSource = (plan: RoutesPlan, tools: Tools): Source => {
  const site = sourceSiteOf(plan, ROOT)
  const source: Source = {
    plan,
    tools,
    seenAt: memo((point: Point) => seenAtPoint(point, source)),
    siteOf: memo((point: Point) => through(site, (where) => ({ ...where, source: backFrom(point, where.source) }))),
    asRouted: withoutMoved(plan, tools),
    restoring: restoringRoutes(plan, tools),
  }
  return source
}
