// What needs the whole target: routes to optics and setters, and `after` hooks.
import { isObject } from '../../model/access.js'
import { readsSource } from '../../model/check.js'
import { memo } from '../../model/memo.js'
import type { Guarded, Route, RoutesPlan } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import { outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { rechecked } from '../../plan/hooks.js'
import { isBlind } from '../../plan/tree.js'
import { callSetter, fieldsFrom, UNROUTED, withParents } from '../../engine/lower/assemble.js'
import { addError, attempt, catching, FAIL, ROOT, type Place, type Run } from '../../engine/run.js'
import { hasFailed, isPartial, Marked, newValueOf, type Change } from '../change.js'
import { flowsOf, onlyJudge } from '../flows.js'
import { restoringChecks } from '../known/checks.js'
import { Held, isNothing, LOST, type Known } from '../known/known.js'
import { declaresParts } from '../objects.js'
import type { Tools } from '../tools.js'
import { leaveStale, refuseFor, watched } from '../watch.js'
import { amended, written } from '../write.js'
import { opForViews } from './checks.js'
import { verdictOf } from './conditions.js'
import { fieldOf, WITHDRAWN } from './fields.js'
import { followingFlow } from './scopes.js'
import type { Frame, Source } from './source.js'

/** `place` is that of the target. */
export type Finish = (change: Change, frame: Frame, place: Place) => Change

/** The result of `make`, or `FAIL` if it throws. */
export const attempting = (who: string, make: () => unknown, place: Place | undefined, run: Run): unknown => {
  try {
    return make()
  } catch (cause) {
    return catching(who, ROOT)(cause, place, run)
  }
}

export const writingBlind = (plan: RoutesPlan, source: Source, tools: Tools): Finish | undefined => {
  const { target } = plan
  const found = outline(target)
  const type = found.kind === 'struct' ? found.class : undefined
  const blind = flowsOf(plan)
    .routes.filter(isBlind)
    .map((route) => ({ route, field: fieldOf([route], [], plan, source, tools) }))
  if (blind.length === 0) return undefined

  const set = (whole: unknown, { to }: Route, change: Change): unknown => {
    if (to.kind === 'optic') {
      const before = to.get(whole)
      const after = written(UNKNOWN, change, before, tools)
      return after === undefined || Object.is(before, after) ? whole : to.set(after, whole)
    }
    const value = change instanceof Marked && change.mark === 'default' ? undefined : newValueOf(change)
    if (!type || to.kind !== 'setter' || value === undefined || tools.task === 'translate') return whole
    // A setter changes its instance, so it gets one of its own.
    return callSetter(type.construct(fieldsFrom(whole as object, found)), to.name, value)
  }

  return (change, frame, place) => {
    const writes = blind
      .map(({ route, field }) => ({ route, own: field.change(frame) }))
      .filter(({ own }) => own !== undefined && own !== UNROUTED && own !== WITHDRAWN)
    if (hasFailed(change) || writes.some(({ own }) => hasFailed(own))) return FAIL
    if (writes.length === 0 || tools.task === 'probe') return change
    const { old, run } = frame
    const write = (): Change => {
      const merged = old instanceof Held ? written(target, change, old.value, tools) : newValueOf(change)
      const before = withParents(merged, target) ?? {}
      const after = writes.reduce<unknown>((whole, { route, own }) => set(whole, route, own), before)
      if (type && old instanceof Held && !isNothing(old)) return after === before ? change : new Marked('final', after)
      return amended(
        target,
        change,
        old instanceof Held ? merged : before,
        after,
        old instanceof Held ? 'final' : undefined,
      )
    }
    return attempting('a target optic', write, place, run)
  }
}

/** The old target as the routes had made it, where the hooks that changed it can be undone. */
export const beforeHooks = (plan: RoutesPlan, tools: Tools): ((old: Known, run: Run) => Known) => {
  const changing = plan.after.filter((hook) => !onlyJudge(hook.checks))
  const isUndone = ({ conditions, checks }: Guarded): boolean =>
    conditions.length === 0 && checks.every((one) => one.inverse)
  if (changing.length === 0 || !changing.every(isUndone)) return (old) => old
  const restore = restoringChecks(
    changing.flatMap((hook) => hook.checks),
    plan.target,
    tools,
  )
  return (old, run) => {
    const known = isNothing(old) ? old : restore(old, run.groups, run)
    return known instanceof Held && known !== old ? new Held(known.value, plan.target, known.isTidied) : old
  }
}

/** Hooks run on the merged target. Where that is not at hand, as in the middle of a composition, they run on a view. */
export const runningHooks = (
  plan: RoutesPlan,
  source: Source,
  tools: Tools,
): ((change: Change, stored: Known, frame: Frame, place: Place) => Change) | undefined => {
  const { target: shape } = plan
  if (plan.after.length === 0 || tools.task === 'probe') return undefined
  const check = tools.reader(shape, 'target')
  const hooks = flowsOf(plan).after.map((hook) => ({
    ...hook,
    follow: followingFlow({ ...hook, checks: rechecked(hook.checks, shape, true) }, shape, 'hook', source),
    rule: onlyJudge(hook.checks) && !readsSource(hook.checks) ? opForViews(hook.checks, shape, tools) : undefined,
  }))
  const isAllOf = memo((held: Shape) => held === shape || !declaresParts(held) || fits(shape, held, 'exactly'))
  type Hook = (typeof hooks)[number]

  /** Runs each hook whose conditions hold. */
  const inTurn = (start: Change, frame: Frame, run: (hook: Hook, change: Change) => Change): Change =>
    hooks.reduce((change, hook) => {
      if (hasFailed(change)) return FAIL
      const { holds, doubt, lacks = doubt, isTouched } = verdictOf(hook.conditions, source, frame)
      if (!lacks) return holds ? run(hook, change) : change
      const settle = isTouched && tools.task === 'patch' ? refuseFor : leaveStale
      return settle(lacks, tools, frame.place, frame.run) ?? change
    }, start)

  /** A rule that fails without reading anything of the patch was broken by the stored target already. */
  const blaming = (hook: Hook, change: Change, value: unknown, frame: Frame, place: Place): Change => {
    const { old, run } = frame
    const [result, errors] = attempt(
      () => hook.follow({ shape, change: value, was: LOST }, LOST, place, frame),
      value,
      place,
      run,
    )
    const again = result === FAIL && hook.rule && watched(hook.rule, { shape, change, was: old }, tools, place, run)
    const isStored = again && tools.task === 'patch' && again.result === FAIL && !again.watch.isTouched
    for (const error of errors) addError(isStored ? { ...error, code: 'invalid_target' } : error, run)
    return result
  }

  return (change, stored, frame, place) => {
    const { old, run } = frame
    if (hasFailed(change)) return FAIL
    if (!(old instanceof Held && (tools.task === 'whole' || old.value == null || isAllOf(old.shape))))
      return inTurn(change, frame, (hook, now) => hook.follow({ shape, change: now, was: old }, stored, place, frame))
    const merged = attempting('making the target', () => written(shape, change, old.value, tools), place, run)
    const before = merged === FAIL ? FAIL : check(merged ?? new Marked('final', merged), LOST, place, run)
    const after = newValueOf(inTurn(before, frame, (hook, value) => blaming(hook, change, value, frame, place)))
    if (after === FAIL) return FAIL
    if (old !== stored && stored instanceof Held) return amended(shape, undefined, stored.value, after, 'final')
    if (!isPartial(change) && change !== undefined && isObject(after)) return new Marked('final', after)
    return amended(shape, change, newValueOf(before), after, 'final')
  }
}
