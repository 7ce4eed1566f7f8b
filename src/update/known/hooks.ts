// What a stored target tells of the target that the routes had made, before the `after` hooks ran.
import { isObject } from '../../model/access.js'
import { entryOf, once } from '../../model/memo.js'
import type { Path } from '../../model/path.js'
import type { Guarded, RoutesPlan } from '../../model/plan.js'
import { fieldsOf } from '../../model/shape/path.js'
import { FAIL, type Run } from '../../engine/run.js'
import { isInGroups, onlyJudge } from '../flows.js'
import { cluesIn } from '../hooks/code.js'
import { valueAt } from '../hooks/leaves.js'
import { onTop, topOf } from '../hooks/shallow.js'
import { copiedAmong, leavesMovedIn, trialOf, type Trial } from '../hooks/trial.js'
import { opForViews, type Restore, type Tools } from '../tools.js'
import { Watch } from '../view.js'
import { restoringChecks } from './checks.js'
import { Held, isNothing, isThere, LOST, Moved, Pieced, tidied, without, type Known } from './known.js'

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

/** Puts a question to a trial of one hook on a stored target. It must not be answered by `FAIL`. */
type Ask = <A>(target: Known, run: Run, question: (trial: Trial) => A) => A

const asking = (hook: Guarded, plan: RoutesPlan, tools: Tools): Ask => {
  const { target: shape } = plan
  const top = topOf(shape)
  const op = opForViews(hook.checks, shape, tools)
  const opOnTop = opForViews(hook.checks, top?.shape ?? shape, tools)
  // The source is what is being restored, so a hook that reads it cannot be tried.
  const sourceOf = (): unknown =>
    new Watch().view({ shape: plan.source, change: undefined, was: new Pieced(() => LOST) })
  return <A>(was: Known, run: Run, question: (trial: Trial) => A): A => {
    const seen = { shape, change: undefined, was }
    const setting = { tools, place: undefined, run, sourceOf, checks: hook.checks }
    const near = top ? onTop(top, seen, run, (cut) => question(trialOf(opOnTop, cut.seen, setting))) : FAIL
    return near === FAIL || near === undefined ? question(trialOf(op, seen, setting)) : (near as A)
  }
}

const askingEach = (plan: RoutesPlan, tools: Tools): ((groups: Run['groups']) => ReadonlyArray<Ask>) => {
  const hooks = changingHooksOf(plan).map((hook) => ({ hook, ask: asking(hook, plan, tools) }))
  return (groups) => hooks.flatMap(({ hook, ask }) => (isInGroups(hook, groups) ? [ask] : []))
}

/** Each guess at a moved value costs a try on the whole target, which must not be paid for each row of a long list. */
const MOST_GUESSES = 64

/** A hook may have changed any field. One that it would change again is certainly not what the routes made. */
export const withoutMoved = (plan: RoutesPlan, tools: Tools): Restore => {
  if (changingHooksOf(plan).length === 0) return (target) => target
  const hooksIn = askingEach(plan, tools)
  const find = (target: Known, groups: Run['groups'], run: Run): Known => {
    const hooks = hooksIn(groups)
    const moved = hooks.map((ask) => ask(target, run, leavesMovedIn))
    const paths = moved.flatMap((leaves = []) => leaves.map(([path]) => path))
    const madeOf = (guess: unknown, path: Path): unknown =>
      hooks.reduce(
        (value, ask) => ask(target, run, ({ resultWith }) => [valueAt(resultWith([[path, value]]), path)])[0],
        guess,
      )
    let guesses = MOST_GUESSES
    const instead = (stored: Known, path: Path): Known =>
      stored instanceof Held && stored.value != null && !isObject(stored.value)
        ? new Moved((guess) => guess === stored.value || (guesses-- > 0 && madeOf(guess, path) === stored.value))
        : LOST
    return without(tidied(target, moved.includes(undefined) || 'by a hook'), paths, instead)
  }
  const found = new WeakMap<object, Known>()
  return (target, groups, run) => {
    if (target === LOST || (target instanceof Undone && target.plan === plan)) return target
    return isNothing(target) ? tidied(target, 'by a hook') : entryOf(found, target, () => find(target, groups, run))
  }
}

/** Whether a field of a stored target is just what the routes made, since each hook only copies it. */
export const leftAlone = (
  plan: RoutesPlan,
  tools: Tools,
): ((key: unknown, target: Known, groups: Run['groups'], run: Run) => boolean) => {
  const hooksIn = askingEach(plan, tools)
  const unnamed = once(() => {
    const clues = changingHooksOf(plan).flatMap(({ checks }) => checks.map(cluesIn))
    const recurring = topOf(plan.target)?.recurring.map(({ key }) => key) ?? []
    const isUnnamed = (key: string): boolean => !recurring.includes(key) && !clues.some((one) => one.mayWorkWith(key))
    return clues.length === 0
      ? []
      : fieldsOf(plan.target)
          .map(({ key }) => key)
          .filter(isUnnamed)
  })
  const found = new WeakMap<object, ReadonlyArray<string>>()
  return (key, target, groups, run) => {
    if (target === LOST || !isThere(target) || !unnamed().includes(key as string)) return false
    const find = (): ReadonlyArray<string> =>
      hooksIn(groups).reduce<ReadonlyArray<string>>(
        (keys, ask) => ask(target, run, (trial) => copiedAmong(keys, trial)),
        unnamed(),
      )
    return entryOf(found, target, find).includes(key as string)
  }
}
