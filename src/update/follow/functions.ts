// Following a change through an operation that is only known to work on whole values.
import { isArray, isObject, isPlain } from '../../model/access.js'
import { reading } from '../../model/check.js'
import type { Problem } from '../../model/error.js'
import { showPath, type Path } from '../../model/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { FAIL, ROOT, through, type Op, type Place, type Run } from '../../engine/run.js'
import { FromLists, hasFailed, REMOVED, type Change } from '../change.js'
import { Held, LOST, Moved, partOf, type Known } from '../known/known.js'
import { declaresParts, isSame } from '../objects.js'
import { onNewValue } from '../read.js'
import { originsOf } from '../rows.js'
import { opOfChecks, type Tools } from '../tools.js'
import type { Seen } from '../view.js'
import { doubtOf, lacking, leaveStale, refuseFor, resultOf, watched, type Outcome } from '../watch.js'

/** What becomes of a change when an operation reads a part of its input that is not known. */
export type OnLack = (path: Path, seen: Seen, place: Place | undefined, run: Run) => Change

/** Whether a value is what is known of it. */
export const agrees = (known: Known, value: unknown): boolean => {
  if (known === LOST) return true
  if (known instanceof Moved) return known.mayHaveBeen(value)
  if (known instanceof Held && !(isObject(known.value) && declaresParts(known.shape))) return isSame(known.value, value)
  if (!isPlain(value) && !isArray(value)) return false
  return Object.entries(value).every(([key, part]) => agrees(partOf(known, key), part))
}

/**
 * A tidied value is not quite the one that the source had. It will do for an operation which, given that value, still
 * gives the result that it gave then.
 */
const isUnmoved = (
  op: Op,
  now: Outcome,
  seen: Seen,
  old: Known,
  tools: Tools,
  place: Place | undefined,
  run: Run,
): boolean => {
  if (old === LOST) return false
  const { result, part, watch } = watched(op, { ...seen, change: undefined }, tools, place, run)
  const hasRead = (path: Path): boolean =>
    [path, ...path.map((_, end) => path.slice(0, end))].some((one) => watch.tidiedAt?.has(showPath(one)))
  const hasReadAll = [...(now.watch.tidiedAt?.values() ?? [])].every(hasRead)
  return result !== FAIL && hasReadAll && (part !== undefined || agrees(old, result))
}

export type FollowSeen = (seen: Seen, old: Known, place: Place | undefined, run: Run) => Change

/** The change of an operation's result. There is none if it reads nothing that has changed. */
export const followingOp =
  (op: Op, onLack: OnLack, tools: Tools): FollowSeen =>
  (seen, old, place, run) => {
    if (hasFailed(seen.change)) return FAIL
    const outcome = watched(op, seen, tools, place, run)
    const { lacked, isTouched } = outcome.watch
    if (lacked) return onLack(lacked, seen, place, run)
    if (!isTouched && tools.task !== 'whole') return outcome.part?.change
    const doubt = doubtOf(outcome)
    if (doubt && !isUnmoved(op, outcome, seen, old, tools, place, run)) return onLack(doubt, seen, place, run)
    if (outcome.part) return outcome.part.change
    if (outcome.result === FAIL && tools.task === 'probe') return undefined
    const result = resultOf(outcome, run)
    return result === undefined ? REMOVED : result
  }

/** A probe notes which lists went into a function, since the target may merge what comes out. */
export const unprobed = (change: Change): Change => {
  const origins = originsOf(change)
  return origins.length > 0 ? new FromLists(origins) : undefined
}

/** For a check point on a route: to drop its value would lose a change. By itself, a patch must give it a whole value. */
export const needingAll = (op: Op, input: Shape, tools: Tools): OnLack => {
  const check = opOfChecks([reading(input, 'typed')], UNKNOWN, tools)
  const site = through(ROOT, ({ source }) => ({ source, target: [] }))
  const onWhole: Op = (value, place, run) => {
    const whole = check(value, { up: place, site }, run)
    return whole === FAIL ? FAIL : op(whole, place, run)
  }
  return (path, { change }, place, run) => {
    if (tools.task === 'probe') return unprobed(change)
    if (tools.task === 'translate') return onNewValue(onWhole, change, tools, place, run)
    return refuseFor(lacking(path), tools, place, run)
  }
}

/** For a computed field, which may be left as it is. */
export const leavingStale =
  (tools: Tools): OnLack =>
  (path, _, place, run) =>
    leaveStale(lacking(path), tools, place, run)

/** An operation's whole result, though the change may not reach it; or what keeps it from being known. */
export const workedAnew = (
  op: Op,
  seen: Seen,
  tools: Tools,
  place: Place | undefined,
  run: Run,
): { readonly value: unknown; readonly lacks?: Problem } => {
  if (hasFailed(seen.change)) return { value: FAIL }
  // In a list, a view that it gives back is copied like any other.
  const listed: Op = (value, at, state) => [op(value, at, state)]
  const outcome = watched(listed, seen, tools, place, run)
  const doubt = doubtOf(outcome)
  if (doubt && (outcome.watch.lacked || outcome.watch.hasReadTidied)) return { value: undefined, lacks: lacking(doubt) }
  const result = resultOf(outcome, run)
  return { value: isArray(result) ? result[0] : FAIL }
}
