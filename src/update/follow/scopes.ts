// Following a change through the checks of a route or hook, which may read the source beside their own value.
import { readsSource } from '../../model/check.js'
import type { Guarded } from '../../model/plan.js'
import { struct, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { FAIL, ROOT, type Op, type Place } from '../../engine/run.js'
import { isMentioned, isPartial, marked, type Change } from '../change.js'
import { trialOf, type Trial } from '../hooks/trial.js'
import type { Known } from '../known/known.js'
import { opForViews } from '../tools.js'
import type { Seen } from '../view.js'
import { doubtOf, lacking, leaveStale, refuseFor, resultOf, watched, watchFor, type Outcome } from '../watch.js'
import { followingChecks, type Use } from './checks.js'
import { followingOp, workedAnew, type OnLack } from './functions.js'
import { objectOfSeen, type Frame, type Source } from './source.js'

/** Checks as one operation, and all that it reads as one value. */
interface Scoped {
  readonly op: Op
  readonly inputOf: (value: Seen, frame: Frame) => Seen
}

const scoped = (flow: Guarded, input: Shape, { plan, tools, seenAt }: Source): Scoped => {
  const op = opForViews(flow.checks, input, tools)
  if (!readsSource(flow.checks)) return { op, inputOf: (value) => value }
  const shape = struct([
    { key: 'value', shape: input, optional: false },
    { key: 'source', shape: shapeAtPoint(flow.source, plan.source), optional: false },
  ])
  return {
    op: (pair, up, run) => {
      const { value, source } = pair as { readonly value: unknown; readonly source: unknown }
      return op(value, { up, site: ROOT, data: source, isScope: true }, run)
    },
    inputOf: (value, frame) =>
      objectOfSeen(Object.entries({ value, source: seenAt(flow.source)(frame) }), shape, tools),
  }
}

/** `old` is what the checks gave before. */
export type FollowFlow = (input: Seen, old: Known, place: Place | undefined, frame: Frame) => Change

export const followingFlow = (flow: Guarded, input: Shape, use: Use, source: Source): FollowFlow => {
  const { tools } = source
  const follow = followingChecks(flow.checks, input, use, tools)
  if (!readsSource(flow.checks)) return ({ change, was }, old, place, { run }) => follow(change, was, old, place, run)

  /** Follows just the parts that the change gives. The others may be left stale. */
  const byParts = ({ change, was }: Seen, old: Known, place: Place | undefined, frame: Frame): Outcome => {
    const inScope: Op = (data, up, run) => follow(change, was, old, { up, site: ROOT, data, isScope: true }, run)
    return watched(inScope, source.seenAt(flow.source)(frame), tools, place, frame.run)
  }

  const { op, inputOf } = scoped(flow, input, source)
  return (value, old, place, frame) => {
    const both = inputOf(value, frame)
    if (both.change === undefined) return undefined
    const isSaid = isMentioned(value.change)
    const onLack: OnLack = (path) => {
      if (use === 'hook' && tools.task !== 'patch') return value.change
      const parts = isPartial(value.change) && tools.policy.stale === 'keep' && byParts(value, old, place, frame)
      if (parts && !doubtOf(parts)) return resultOf(parts, frame.run)
      const problem = { ...lacking(path.slice(1)), path: [] }
      return (isSaid && use !== 'compute' ? refuseFor : leaveStale)(problem, tools, place, frame.run)
    }
    if (isSaid || tools.task !== 'whole') return followingOp(op, onLack, tools)(both, old, place, frame.run)
    const { result } = watched(op, both, tools, place, frame.run)
    return result === FAIL ? undefined : marked('default', result)
  }
}

export type Redo = (input: Seen, place: Place, frame: Frame) => ReturnType<typeof workedAnew>

/** The whole result of some checks, whether or not their input has changed. */
export const redoing = (flow: Guarded, input: Shape, source: Source): Redo => {
  const { op, inputOf } = scoped(flow, input, source)
  return (value, place, frame) => workedAnew(op, inputOf(value, frame), source.tools, place, frame.run)
}

/** Tries a hook's own operation on a value. */
export const trialIn = (
  hook: Guarded,
  op: Op,
  seen: Seen,
  { tools, seenAt }: Source,
  frame: Frame,
  place: Place | undefined,
): Trial => {
  const task = frame.isPast ? 'patch' : tools.task
  const sourceOf = (): unknown =>
    readsSource(hook.checks) ? watchFor(task).view(seenAt(hook.source)(frame)) : undefined
  return trialOf(op, seen, { tools, place, run: frame.run, sourceOf, checks: hook.checks })
}
