// The source half of a plan, under a change: the value at each point, and whether each condition holds.
import { readsSource } from '../../model/check.js'
import { emptyPlan } from '../../model/definition.js'
import { Refusal, settled, type Problem } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import { beforeWildcards, expand, type Path } from '../../model/path.js'
import type { Condition, Derived, Guarded, Point, RoutesPlan } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { struct, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { explicit } from '../../plan/steps.js'
import { backFrom } from '../../plan/trace.js'
import { sourceSiteOf } from '../../engine/lower/sites.js'
import { FAIL, ROOT, through, type Op, type Place, type Run, type Site } from '../../engine/run.js'
import {
  changeAt,
  hasFailed,
  isMentioned,
  isPartial,
  marked,
  Merge,
  newValueOf,
  REMOVED,
  type Change,
} from '../change.js'
import { goesOverRecord, onlyJudge } from '../flows.js'
import { ABSENCE, Held, isNothing, isThere, knownAt, LOST, Pieced, type Known } from '../known/known.js'
import { restoringRoutes } from '../known/routes.js'
import type { Tools } from '../tools.js'
import type { Seen } from '../view.js'
import { doubtOf, lacking, leaveStale, refuseFor, resultOf, watched } from '../watch.js'
import { followingChecks, opForViews, type Use } from './checks.js'
import { followingOp, workedAnew, type OnLack } from './functions.js'

/** One change going through one plan of routes. */
export interface Frame {
  readonly change: Change
  /** The source before the change, and the target. */
  readonly was: Known
  readonly old: Known
  readonly place: Place | undefined
  readonly run: Run
  /** What several routes share is worked out once. */
  shared: Map<object, unknown> | undefined
  hasFailed: boolean
  /** It is a run that is over, and whose errors are no news. */
  readonly isPast?: boolean
}

/** The same plan as it ran before the change. */
export const before = (frame: Frame): Frame =>
  sharedIn(frame, before, () => ({ ...frame, change: undefined, shared: undefined, isPast: true }))

const sharedIn = <A>(frame: Frame, key: object, make: () => A): A =>
  (entryOf((frame.shared ??= new Map()), key, () => [make()]) as readonly [A])[0]

/** Whether conditions hold. `lacks` says why that cannot be told. */
export interface Verdict {
  readonly holds: boolean
  /** The change may have altered the answer. */
  readonly isTouched: boolean
  readonly lacks?: Problem | undefined
  /** Why it may be wrong: it rests on a value that has been tidied. */
  readonly doubt?: Problem | undefined
}

export type SeenAt = (frame: Frame) => Seen

/** Runs the checks of a route or hook on a value. `old` is what they gave before. */
export type FollowFlow = (input: Seen, old: Known, place: Place | undefined, frame: Frame) => Change

export interface Source {
  readonly seenAt: (point: Point) => SeenAt
  readonly verdict: (conditions: ReadonlyArray<Condition>, frame: Frame) => Verdict
  readonly following: (flow: Guarded, input: Shape, use: Use) => FollowFlow
  /** The whole result of a flow, whether or not its input has changed. */
  readonly anew: (
    flow: Guarded,
    input: Shape,
  ) => (input: Seen, place: Place, frame: Frame) => ReturnType<typeof workedAnew>
}

const objectOfSeen = (fields: ReadonlyArray<readonly [string, Seen]>, shape: Shape, isWhole: boolean): Seen => {
  const merge = new Merge()
  for (const [key, { change }] of fields) merge.add(key, change)
  const was = new Pieced((key) => fields.find(([name]) => name === key)?.[1].was ?? ABSENCE)
  return { shape, change: merge.keys.length > 0 || isWhole ? merge : undefined, was }
}

const HOLDS: Verdict = { holds: true, isTouched: false }
const FAILS: Verdict = { holds: false, isTouched: false }

/** Whether a value is neither absent nor null; `undefined` if that is not known. */
const hasValue = ({ change, was }: Seen): boolean | undefined => {
  if (isPartial(change)) return true
  if (isMentioned(change)) return change !== FAIL && newValueOf(change) != null
  if (isThere(was)) return true
  return isNothing(was) ? change !== undefined && newValueOf(change) != null : undefined
}

export const sourceOf = (plan: RoutesPlan, tools: Tools): Source => {
  const isWhole = tools.task === 'whole'
  const restoring = restoringRoutes(plan, tools)
  const readSite = sourceSiteOf(plan, ROOT)
  const siteOf = memo((point: Point): Site =>
    through(readSite, ({ source, target }) => ({ source: backFrom(point, source), target })),
  )
  const placeOf = (point: Point, frame: Frame): Place => ({ up: frame.place, site: siteOf(point) })

  /** A flow that reads the source too is one operation on a pair. */
  const pairing = (flow: Guarded, input: Shape): { op: Op; pair: (value: Seen, frame: Frame) => Seen } => {
    const op = opForViews(flow.checks, input, tools)
    if (!readsSource(flow.checks)) return { op, pair: (value) => value }
    const field = (key: string, shape: Shape): { key: string; shape: Shape; optional: false } => ({
      key,
      shape,
      optional: false,
    })
    const shape = struct([field('value', input), field('source', shapeAtPoint(flow.source, plan.source))])
    return {
      op: (pair, up, run) => {
        const { value, source } = pair as { readonly value: unknown; readonly source: unknown }
        return op(value, { up, site: ROOT, data: source, isScope: true }, run)
      },
      pair: (value, frame) =>
        objectOfSeen(
          [
            ['value', value],
            ['source', seenAt(flow.source)(frame)],
          ],
          shape,
          isWhole,
        ),
    }
  }

  const following: Source['following'] = (flow, input, use) => {
    if (!readsSource(flow.checks)) {
      const follow = followingChecks(flow.checks, input, use, tools)
      return ({ change, was }, old, place, { run }) => follow(change, was, old, place, run)
    }
    const { op, pair } = pairing(flow, input)
    return (value, old, place, frame) => {
      const both = pair(value, frame)
      const isSaid = isMentioned(value.change)
      const onLack: OnLack = (path) => {
        if (use === 'hook' && tools.task !== 'patch') return value.change
        const problem = { ...lacking(path.slice(1)), path: [] }
        return (isSaid && use !== 'compute' ? refuseFor : leaveStale)(problem, tools, place, frame.run)
      }
      if (both.change === undefined) return undefined
      if (isSaid || !isWhole) return followingOp(op, onLack, tools)(both, old, place, frame.run)
      const { result } = watched(op, both, tools, place, frame.run)
      return result === FAIL ? undefined : marked('default', result)
    }
  }

  const anew: Source['anew'] = (flow, input) => {
    const { op, pair } = pairing(flow, input)
    return (value, place, frame) => workedAnew(op, pair(value, frame), tools, place, frame.run)
  }

  const firstOf =
    (points: ReadonlyArray<Point>, shape: Shape): SeenAt =>
    (frame) => {
      const all = points.map((point) => ({ ...seenAt(point)(frame), point }))
      if (all.some(({ change }) => hasFailed(change))) return { shape, change: FAIL, was: LOST }
      const isTouched = all.some(({ change }) => isMentioned(change))
      // By itself, a patch is all that there is to choose from.
      const choosable = tools.task === 'patch' ? all : all.filter(({ change }) => change !== undefined)
      const chosen = choosable.find((one) => hasValue(one) !== false)
      if (!chosen) return { shape, change: isTouched ? tools.absent : undefined, was: LOST }
      const isPassed = all.slice(0, all.indexOf(chosen)).some(({ change }) => isMentioned(change))
      const place = placeOf(chosen.point, frame)
      if (hasValue(chosen) === undefined) {
        const problem = { ...lackingAt(chosen.point, []), path: [] }
        return { shape, change: isTouched ? refuseFor(problem, tools, place, frame.run) : undefined, was: LOST }
      }
      if (!isPassed || tools.task !== 'patch' || (isMentioned(chosen.change) && !isPartial(chosen.change)))
        return chosen
      const { value, lacks } = workedAnew((whole) => whole, chosen, tools, place, frame.run)
      return { shape, change: lacks ? refuseFor(lacks, tools, place, frame.run) : value, was: LOST }
    }

  /** A point that only its own function can read, from the value at `outer`. */
  const byFunction = (outer: Point, inner: Point, shape: Shape): SeenAt => {
    const reader = { ...emptyPlan(), routes: [explicit(inner, [], [])] }
    const { env } = tools
    const op = tools.opOf(() => env.nest(reader, { shape: UNKNOWN, mode: 'trusted' }, ROOT, env))
    return (frame) => {
      const seen = seenAt(outer)(frame)
      const place = placeOf(outer, frame)
      if (hasFailed(seen.change)) return { shape, change: FAIL, was: LOST }
      if (
        inner.kind === 'path' &&
        !isWhole &&
        changeAt(seen.change, beforeWildcards(inner.path), REMOVED) === undefined
      )
        return { shape, change: undefined, was: LOST }
      const outcome = watched(op, seen, tools, place, frame.run)
      const { isTouched } = outcome.watch
      const doubt = doubtOf(outcome)
      if (doubt) {
        const isLost = isTouched && (tools.task === 'patch' || inner.kind === 'path')
        return { shape, change: (isLost ? refuseFor : leaveStale)(lacking(doubt), tools, place, frame.run), was: LOST }
      }
      if (outcome.part && !isTouched) return outcome.part
      const { value } = workedAnew(op, seen, tools, place, frame.run)
      if (!isTouched && !isWhole && value !== FAIL) return { shape, change: undefined, was: new Held(value, UNKNOWN) }
      return { shape, change: value === undefined ? tools.absent : value, was: LOST }
    }
  }

  const derived = (point: Derived, shape: Shape): SeenAt => {
    const input = shapeAtPoint(point.from, plan.source)
    const isHook = point.checks.some((check) => check.inPlace && check.kind !== 'read')
    const follow = following(point, input, isHook ? 'hook' : 'route')
    const redo = anew(point, input)
    const { lands } = point
    const site = lands
      ? through(ROOT, ({ source, target }) => ({
          source: backFrom(point.from, source),
          target: target && expand(lands, target),
        }))
      : siteOf(point.from)
    return (frame) =>
      sharedIn(frame, point, (): Seen => {
        const from = seenAt(point.from)(frame)
        const place = { up: frame.place, site }
        const old = isWhole ? ABSENCE : restoring(point)(frame.old, frame.run.groups, frame.run)
        const was = onlyJudge(point.checks) ? from.was : old
        if (frame.change === undefined) return { shape, change: undefined, was }
        const now = verdict(point.conditions, frame)
        const unsure = now.lacks ?? now.doubt
        if (unsure) {
          const isRefused = tools.task === 'patch' && (now.isTouched || !onlyJudge(point.checks))
          const failure = (isRefused ? refuseFor : leaveStale)(unsure, tools, frame.place, frame.run)
          return { shape, change: failure ?? from.change, was }
        }
        const then = tools.task === 'patch' && now.isTouched ? verdict(point.conditions, before(frame)) : now
        const isSwitched = (then.lacks ?? then.doubt) !== undefined || then.holds !== now.holds
        if (!isSwitched) return now.holds ? { shape, change: follow(from, old, place, frame), was } : from
        if (!now.holds && onlyJudge(point.checks)) return from
        const { value, lacks } = now.holds
          ? redo(from, place, frame)
          : workedAnew((whole) => whole, from, tools, place, frame.run)
        return { shape, change: lacks ? refuseFor(lacks, tools, place, frame.run) : value, was }
      })
  }

  const seenAt: Source['seenAt'] = memo((point: Point): SeenAt => {
    const shape = shapeAtPoint(point, plan.source)
    switch (point.kind) {
      case 'path':
        if (goesOverRecord(plan.source, point.path)) return byFunction(WHOLE, point, shape)
        return ({ change, was }) => ({
          shape,
          change: changeAt(change, point.path, tools.absent),
          was: knownAt(was, point.path),
        })
      case 'none':
      case 'setter':
        return () => ({ shape, change: undefined, was: ABSENCE })
      case 'pick':
        return (frame) =>
          objectOfSeen(
            point.fields.map(([key, one]) => [key, seenAt(one)(frame)]),
            shape,
            isWhole,
          )
      case 'firstOf':
        return firstOf(point.points, shape)
      case 'derived':
        return derived(point, shape)
      case 'within': {
        const { outer, inner } = point
        if (inner.kind !== 'path' || goesOverRecord(shapeAtPoint(outer, plan.source), inner.path))
          return byFunction(outer, inner, shape)
        return (frame) => {
          const { change, was } = seenAt(outer)(frame)
          return { shape, change: changeAt(change, inner.path, tools.absent), was: knownAt(was, inner.path) }
        }
      }
      case 'optic':
      case 'method':
        return byFunction(WHOLE, point, shape)
    }
  })

  const testOf = memo((condition: Extract<Condition, { kind: 'when' }>): Op =>
    tools.opOf(() => ({
      kind: 'apply',
      name: 'a condition',
      site: ROOT,
      withContext: true,
      fn: (...given: Parameters<typeof condition.test>) => {
        const answer = settled(condition.test(...given))
        return answer instanceof Refusal ? answer : Boolean(answer)
      },
    })),
  )

  const lackingAt = (point: Point, path: Path): Problem => lacking(backFrom(point, path))

  const verdictOn = (condition: Condition, frame: Frame): Verdict => {
    if (condition.kind === 'group')
      return frame.run.groups?.some((name) => condition.names.includes(name)) ? HOLDS : FAILS
    const seen = seenAt(condition.source)(frame)
    if (hasFailed(seen.change)) return FAILS
    if (condition.kind === 'present') {
      const holds = hasValue(seen)
      const isTouched = isMentioned(seen.change) && !(isPartial(seen.change) && !isNothing(seen.was))
      return {
        holds: holds === true,
        isTouched,
        lacks: holds === undefined ? lackingAt(condition.source, []) : undefined,
      }
    }
    const isAbsent = condition.takesParts && seen.change === undefined && tools.task !== 'patch'
    const outcome = watched(
      testOf(condition),
      isAbsent ? { ...seen, change: REMOVED } : seen,
      tools,
      placeOf(condition.source, frame),
      frame.run,
    )
    const { isTouched } = outcome.watch
    const path = doubtOf(outcome)
    const doubt = path && lackingAt(condition.source, path)
    if (outcome.watch.lacked) return { holds: false, isTouched, lacks: doubt }
    if (outcome.result === FAIL && frame.isPast) return { ...FAILS, lacks: lackingAt(condition.source, []) }
    if (resultOf(outcome, frame.run) === FAIL) frame.hasFailed = true
    return { holds: outcome.result === true, isTouched, doubt }
  }

  const verdict: Source['verdict'] = (conditions, frame) => {
    let all = HOLDS
    for (const condition of conditions) {
      const one = sharedIn(frame, condition, () => verdictOn(condition, frame))
      const isTouched = all.isTouched || one.isTouched
      if (!one.holds && !one.lacks) return { holds: false, isTouched, doubt: one.doubt }
      all = { holds: all.holds && one.holds, isTouched, lacks: all.lacks ?? one.lacks, doubt: all.doubt ?? one.doubt }
    }
    return all
  }

  return { seenAt, verdict, following, anew }
}
