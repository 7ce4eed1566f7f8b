// What a stored target tells of the target that the routes had made, before the `after` hooks ran.
import { isArray } from '../../model/access.js'
import { entryOf } from '../../model/memo.js'
import type { Guarded, RoutesPlan } from '../../model/plan.js'
import { FAIL, type Run } from '../../engine/run.js'
import { isInGroups, onlyJudge } from '../flows.js'
import type { Leaf } from '../hooks/leaves.js'
import { onTop, topOf } from '../hooks/shallow.js'
import { leavesMovedIn, trialOf } from '../hooks/trial.js'
import { opForViews, type Restore, type Tools } from '../tools.js'
import { Watch } from '../view.js'
import { restoringChecks } from './checks.js'
import { Held, isNothing, LOST, Pieced, tidied, without, type Known } from './known.js'

const changingHooksOf = (plan: RoutesPlan): ReadonlyArray<Guarded> =>
  plan.after.filter((hook) => !onlyJudge(hook.checks))

/** A target whose hooks have been undone. */
class Undone extends Held {
  constructor(
    known: Held,
    readonly plan: RoutesPlan,
  ) {
    super(known.value, plan.target, known.isTidied)
  }
}

/** The old target as the routes had made it, where the hooks that changed it can be undone. */
export const beforeHooks = (plan: RoutesPlan, tools: Tools): ((old: Known, run: Run) => Known) => {
  const changing = changingHooksOf(plan)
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
    return known instanceof Held && known !== old ? new Undone(known, plan) : old
  }
}

/** A hook may have changed any field. One that it would change again is certainly not what the routes made. */
export const withoutMoved = (plan: RoutesPlan, tools: Tools): Restore => {
  const { target: shape } = plan
  const top = topOf(shape)
  const hooks = changingHooksOf(plan).map((hook) => ({
    hook,
    op: opForViews(hook.checks, shape, tools),
    opOnTop: opForViews(hook.checks, top?.shape ?? shape, tools),
  }))
  if (hooks.length === 0) return (target) => target
  // The source is what is being restored, so a hook that reads it cannot be tried.
  const sourceOf = (): unknown =>
    new Watch().view({ shape: plan.source, change: undefined, was: new Pieced(() => LOST) })
  const find = (target: Known, groups: Run['groups'], run: Run): Known => {
    const seen = { shape, change: undefined, was: target }
    const movedBy = ({ hook, op, opOnTop }: (typeof hooks)[number]): ReadonlyArray<Leaf> | undefined => {
      const setting = { tools, place: undefined, run, sourceOf, checks: hook.checks }
      const near = top ? onTop(top, seen, run, (cut) => leavesMovedIn(trialOf(opOnTop, cut.seen, setting))) : FAIL
      return isArray(near) ? (near as ReadonlyArray<Leaf>) : leavesMovedIn(trialOf(op, seen, setting))
    }
    const moved = hooks.filter(({ hook }) => isInGroups(hook, groups)).map(movedBy)
    const paths = moved.flatMap((leaves = []) => leaves.map(([path]) => path))
    return without(tidied(target, moved.includes(undefined) || 'by a hook'), paths)
  }
  const found = new WeakMap<object, Known>()
  return (target, groups, run) => {
    if (target === LOST || (target instanceof Undone && target.plan === plan)) return target
    return isNothing(target) ? tidied(target, 'by a hook') : entryOf(found, target, () => find(target, groups, run))
  }
}
