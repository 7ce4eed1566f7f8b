// Following a change through `after` hooks. They run on the merged target. Where that is not at hand, as in the middle
// of a composition, they run on a view.
import { isObject } from '../../model/access.js'
import { readsSource } from '../../model/check.js'
import type { Guarded, RoutesPlan } from '../../model/plan.js'
import type { Shape } from '../../model/shape/shape.js'
import { rechecked } from '../../plan/hooks.js'
import { attempt, FAIL, type Place } from '../../engine/run.js'
import { hasFailed, isPartial, Marked, newValueOf, type Change } from '../change.js'
import { flowsOf, isSelfContained, onlyJudge } from '../flows.js'
import { followedOnTop, topOf } from '../hooks/shallow.js'
import { hasAllOf } from '../hooks/trial.js'
import { Held, isNothing, LOST, type Known } from '../known/known.js'
import { opForViews, type Tools } from '../tools.js'
import { leaveStale, refuseFor, watched } from '../watch.js'
import { amended, written } from '../write.js'
import { unsureOfHook, verdictOf } from './conditions.js'
import { attempting } from './finish.js'
import { asItRan, Repeats, type Hook, type Turn } from './repeats.js'
import { followingFlow } from './scopes.js'
import type { Frame, Source } from './source.js'

/** `stored` is the old target as the hooks left it. It differs from that of the frame where they have been undone. */
export type RunHooks = (change: Change, stored: Known, frame: Frame, place: Place) => Change

/** Runs one hook, in the ordinary way. */
type Step = (hook: Hook, change: Change, stored: Known, frame: Frame, place: Place) => Turn

const hookOf = (hook: Guarded, shape: Shape, source: Source): Hook => ({
  ...hook,
  op: opForViews(hook.checks, shape, source.tools),
  follow: followingFlow({ ...hook, checks: rechecked(hook.checks, shape, true) }, shape, 'hook', source),
})

const onView =
  (shape: Shape): Step =>
  (hook, change, stored, frame, place) => {
    const seen = { shape, change, was: frame.old }
    const [result, errors] = attempt(() => hook.follow(seen, stored, place, frame), change, place, frame.run)
    return { seen, change, result, errors, mark: undefined }
  }

const onMerged = (shape: Shape, tools: Tools): Step => {
  const check = tools.reader(shape, 'target')

  /** A rule that fails without reading anything of the patch was broken by the stored target already. */
  const wasBroken = ({ checks, op }: Hook, change: Change, { old, run }: Frame, place: Place): boolean => {
    if (tools.task !== 'patch' || !onlyJudge(checks) || readsSource(checks)) return false
    const { result, watch } = watched(op, { shape, change, was: old }, tools, place, run)
    return result === FAIL && !watch.isTouched
  }

  return (hook, change, _, frame, place) => {
    const { run } = frame
    const old = frame.old as Held
    const merged = attempting('making the target', () => written(shape, change, old.value, tools), place, run)
    const copy = (): Change => (merged === FAIL ? FAIL : check(merged ?? new Marked('final', merged), LOST, place, run))
    const turn = { seen: { shape, change: undefined, was: new Held(merged, shape) }, change, mark: 'final' } as const
    const input = copy()
    if (input === FAIL) return { ...turn, result: FAIL, errors: [] }
    const follow = (): Change => hook.follow({ shape, change: input, was: LOST }, LOST, place, frame)
    const [output, errors] = attempt(follow, input, place, run)
    if (output === FAIL) {
      const isStored = wasBroken(hook, change, frame, place)
      return {
        ...turn,
        result: FAIL,
        errors: errors.map((one) => (isStored ? { ...one, code: 'invalid_target' } : one)),
      }
    }
    const after = newValueOf(output)
    if (!isPartial(change) && change !== undefined && isObject(after))
      return { ...turn, result: new Marked('final', after), errors }
    // A hook may have changed its argument, so its result is compared with another copy.
    const result = onlyJudge(hook.checks) ? change : amended(shape, change, newValueOf(copy()), after, 'final')
    return { ...turn, result, errors }
  }
}

const inTurn = (plan: RoutesPlan, shape: Shape, source: Source, tools: Tools): RunHooks => {
  const hooks = flowsOf(plan).after.map((hook) => hookOf(hook, shape, source))
  const merging = onMerged(shape, tools)
  const viewing = onView(shape)

  return (start, stored, frame, place) => {
    const { old, run } = frame
    if (hasFailed(start)) return FAIL
    const isAtHand = old instanceof Held && (tools.task === 'whole' || old.value == null || hasAllOf(shape)(old.shape))
    const isFirstRun = old !== stored || old === LOST || isNothing(old)
    const repeats = isFirstRun ? undefined : new Repeats(hooks, shape, source, frame, place)
    const change = hooks.reduce((now, hook) => {
      if (hasFailed(now)) return FAIL
      const verdict = verdictOf(hook.conditions, source, frame)
      const take = (): Turn => (isAtHand ? merging : viewing)(hook, now, stored, frame, place)
      const lacks = unsureOfHook(verdict)
      if (lacks) {
        const matters = tools.task === 'patch' && (verdict.isTouched || repeats?.mayMatter(hook, take()))
        return (matters ? refuseFor : leaveStale)(lacks, tools, frame.place, run) ?? now
      }
      if (verdict.holds) return repeats ? repeats.settle(hook, take()) : asItRan(take(), run)
      return verdict.isTouched && repeats ? repeats.withdraw(hook, now) : now
    }, start)
    if (hasFailed(change) || !isAtHand || old === stored || !(stored instanceof Held)) return change
    const redo = (): Change =>
      amended(shape, undefined, stored.value, written(shape, change, old.value, tools), 'final')
    return attempting('making the target', redo, place, run)
  }
}

export const runningHooks = (plan: RoutesPlan, source: Source, tools: Tools): RunHooks | undefined => {
  const { target: shape, after } = plan
  if (after.length === 0 || tools.task === 'probe') return undefined
  const onAll = inTurn(plan, shape, source, tools)
  const top = tools.task === 'patch' && after.every(isSelfContained) ? topOf(shape) : undefined
  if (!top) return onAll
  const onLevel = inTurn(plan, top.shape, source, tools)
  return (change, stored, frame, place) => {
    const result = followedOnTop(top, { shape, change, was: frame.old }, frame.run, ({ seen, alike }) =>
      onLevel(
        seen.change,
        frame.old === stored ? seen.was : alike(stored),
        { ...frame, old: seen.was, shared: undefined },
        place,
      ),
    )
    return result === FAIL ? onAll(change, stored, frame, place) : result
  }
}
