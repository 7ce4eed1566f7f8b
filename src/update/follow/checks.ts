// Following a change through checks. Those that only pass parts along are entered; any other is run on a view.
import { isArray, isPlain } from '../../model/access.js'
import { flatten, isSequence, isWrapper, stepInto } from '../../model/check.js'
import { once } from '../../model/memo.js'
import { WILD, type Segment } from '../../model/path.js'
import type { Check, Wrapper } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import { converts, type Shape } from '../../model/shape/shape.js'
import { gives, inputInside } from '../../plan/infer.js'
import { backThrough } from '../../plan/trace.js'
import { isRecursive } from '../../plan/verify.js'
import { siteOfFirst, withRewording } from '../../engine/lower/checks.js'
import { FAIL, ROOT, through, type Op, type Place, type Run } from '../../engine/run.js'
import {
  changeOfPart,
  given,
  Given,
  hasFailed,
  isPartial,
  keysChangedBy,
  Marked,
  Merge,
  newValueOf,
  REMOVED,
  Rows,
  type Change,
} from '../change.js'
import { isUnreadMerged } from '../inner-lists.js'
import { restoringChecks } from '../known/checks.js'
import { elementIn, Held, LOST, partOf } from '../known/known.js'
import { DEFAULTS } from '../options.js'
import { onNewValue } from '../read.js'
import { readingFilled } from '../schema.js'
import { opForViews, opOfChecks, type Follow, type Reading, type Tools } from '../tools.js'
import { judge, lacking, refuseFor } from '../watch.js'
import { followingExcerpt, isExcerpt } from './excerpt.js'
import { followingHook } from './hooks.js'
import { followingOp, leavingStale, needingAll, type OnLack } from './functions.js'
import { readingInputOf } from './whole.js'

/** What the checks are for. That decides what happens when one of them needs a value that is not known. */
export type Use = 'route' | 'compute' | 'hook'

const followingFunction = (check: Check, shape: Shape, use: Use, tools: Tools): Follow => {
  const op = opForViews([check], shape, tools)
  const needAll = needingAll(opOfChecks([check], shape, tools), shape, tools)
  // A wing's operation is given real values only.
  if (check.kind === 'native' && tools.task === 'translate' && use !== 'hook')
    return (change, was, _, place, run) => (hasFailed(change) ? FAIL : needAll([], { shape, change, was }, place, run))
  if (check.kind === 'native' && tools.task === 'translate') return (change) => change
  if (check.role === 'validate' && (tools.task !== 'translate' || use === 'hook'))
    return (change, was, _, place, run) =>
      judge(op, { shape, change, was }, tools, place, run) === FAIL ? FAIL : change
  const refuse: OnLack = (path, _, place, run) => refuseFor(lacking(path), tools, place, run)
  const onLack = check.needsEveryField && tools.task === 'translate' ? refuse : needAll
  const follow =
    use === 'hook'
      ? followingHook(check, op, tools)
      : followingOp(op, use === 'route' ? onLack : leavingStale(tools), tools)
  return (change, was, old, place, run) => {
    const result = follow({ shape, change, was }, old, place, run)
    return check.amends && isArray(result) && old instanceof Held ? check.amends(result, old.value) : result
  }
}

/** Whether a change can be written as a plain patch and read again. */
const isPlainPatch = (change: Change): boolean => {
  if (change instanceof Merge) return change.changes.every(isPlainPatch)
  return (
    change instanceof Given ||
    !(change === REMOVED || change instanceof Rows || change instanceof Marked || isPlain(change))
  )
}

/** The same changes, removals too, under the keys that `rename` gives. It is shown their positions as the values. */
const underNewKeys = ({ keys, changes }: Merge, rename: Op, place: Place | undefined, run: Run): Change => {
  const positions = rename(Object.fromEntries(keys.map((key, position) => [key, position])), place, run)
  if (positions === FAIL) return FAIL
  return Object.entries(positions as Record<string, number>).reduce(
    (merge, [key, at]) => merge.add(key, changes[at]),
    new Merge(),
  )
}

/** A check that works on each key by itself makes a patch of its result from a patch of its input. */
const followingKeys = (check: Check, shape: Shape, other: Follow, tools: Tools): Follow => {
  const op = opOfChecks([check], shape, tools)
  // A patch that has none of the keys that a check takes from the source does not mention its result.
  const takesSome = tools.task === 'translate' && check.renames === 'fixed'
  const unlessEmpty = (result: Change): Change =>
    takesSome && isPartial(result) && keysChangedBy(result).length === 0 ? undefined : result
  return (change, was, old, place, run) => {
    if (hasFailed(change)) return FAIL
    if (check.renames === 'fixed' && change instanceof Merge) return unlessEmpty(underNewKeys(change, op, place, run))
    const isGiven = change instanceof Given
    if (!isGiven && tools.task !== 'translate' && !isPlainPatch(change)) return other(change, was, old, place, run)
    const result = op(isGiven ? change.value : newValueOf(change), place, run)
    return unlessEmpty(given(result, isGiven ? change.taking : { policy: DEFAULTS }))
  }
}

const followingEach =
  (inner: Follow, other: Follow): Follow =>
  (change, was, old, up, run) => {
    const rows = change instanceof Given && isArray(change.value) ? change.rows() : change
    if (rows instanceof Rows)
      return rows.map((item, position) => {
        const slot = rows.slots?.[position]
        const place = { up, site: ROOT, key: slot?.indexes[0] ?? position }
        return item === undefined ? item : inner(item, elementIn(was, slot), elementIn(old, slot), place, run)
      })
    return other(change, was, old, up, run)
  }

/** With `only`, the parts under all other keys pass as they are. */
const followingValues =
  (inner: Follow, other: Follow, only?: Segment): Follow =>
  (change, was, old, up, run) => {
    if (!(change instanceof Merge || (change instanceof Given && isPlain(change.value))))
      return other(change, was, old, up, run)
    const merge = new Merge()
    for (const key of keysChangedBy(change)) {
      const part = changeOfPart(change, key, undefined)
      if (part === undefined || part === REMOVED || key !== (only ?? key)) merge.add(key, part)
      else merge.add(key, unlessAbsent(inner(part, partOf(was, key), partOf(old, key), { up, site: ROOT, key }, run)))
    }
    return merge
  }

/** A value that the input gives and that a check point makes absent leaves its field as it was. */
const unlessAbsent = (result: Change): Change => (result === REMOVED ? undefined : result)

const followingWrapper = (wrapper: Wrapper, input: Shape, use: Use, other: Follow, tools: Tools): Follow => {
  const inner = followingChecks([wrapper.check], inputInside(wrapper, input), use, tools)
  const step = stepInto(wrapper)
  if (step.length === 0) return inner
  if (step[0] !== WILD) return followingValues(inner, other, step[0])
  return (wrapper.kind === 'each' ? followingEach : followingValues)(inner, other)
}

const followingMapping = (check: Extract<Check, { kind: 'mapping' }>, input: Shape, tools: Tools): Follow => {
  const plan = check.definition.plan()
  const isDecoded = check.implicit && converts(input) && fits(input, plan.source, 'surely')
  const follow = tools.follower(plan, isDecoded ? 'typed' : check.mode)
  const restore = tools.restorer(plan)
  const readInput = readingInputOf(plan, tools)
  const levels = Number(isRecursive(plan))
  return (change, was, old, place, run) => {
    const source = was === LOST || check.mode === 'wire' ? restore(old, run.groups, run) : was
    run.level += levels
    const result = follow(readInput(change, was, place, run), source, old, place, run)
    run.level -= levels
    return result
  }
}

const followingRead = (check: Extract<Check, { kind: 'read' }>, input: Shape, tools: Tools): Follow => {
  const isDecoded = check.implicit && converts(input) && fits(input, check.shape, 'surely')
  const reading: Reading = isDecoded ? 'typed' : check.mode
  const { shape, isTarget } = check
  if (isTarget && reading === 'wire' && shape.kind === 'custom' && shape.fills) {
    const op = opOfChecks([check], input, tools)
    const decode = readingFilled(shape, (change, _, place, run) => onNewValue(op, change, tools, place, run), tools)
    return (change, _, old, place, run) => decode(change, old, place, run)
  }
  const read = tools.reader(shape, isTarget ? 'target' : reading)
  return (change, was, old, place, run) => read(change, reading === 'typed' && was !== LOST ? was : old, place, run)
}

const followingCheck = (check: Check, input: Shape, use: Use, tools: Tools): Follow => {
  const { reword } = check
  if (reword) {
    const follow = followingCheck({ ...check, reword: undefined }, input, use, tools)
    return (change, was, old, place, run) => withRewording(reword, run, () => follow(change, was, old, place, run))
  }
  const whole = opOfChecks([check], input, tools)
  const onView = followingFunction(check, input, use, tools)
  // With no existing target, a check is given an object as the patch has it, unless what that lacks would show.
  const takesAsGiven = tools.task === 'translate' && use !== 'compute' && !check.needsEveryField
  // A list that is not merged is a new value.
  const other: Follow = (change, was, old, place, run) =>
    change instanceof Given &&
    (!isPlain(change.value) || takesAsGiven) &&
    !(tools.task === 'patch' && isUnreadMerged(change))
      ? onNewValue(whole, change, tools, place, run)
      : onView(change, was, old, place, run)
  if (check.ignoresFields || check.kind === 'orElse') return (change) => change
  if (check.renames || check.takesParts) return followingKeys(check, input, other, tools)
  if (check.overlay) return other
  if (isSequence(check)) return followingChecks(check.checks, input, use, tools)
  if (isWrapper(check)) return followingWrapper(check, input, use, other, tools)
  if (check.kind === 'mapping') return followingMapping(check, input, tools)
  return check.kind === 'read' ? followingRead(check, input, tools) : other
}

export const followingChecks = (list: ReadonlyArray<Check>, input: Shape, use: Use, tools: Tools): Follow => {
  const checks = flatten(list)
  const [first, ...later] = checks
  if (!first) return (change) => change
  const whole = opOfChecks(checks, input, tools)
  const followExcerpt = once(() => followingExcerpt(checks, input, tools, followingChecks))
  const parts = once(() => ({
    head: followingCheck(first, input, use, tools),
    tail: followingChecks(later, gives(first, input), use, tools),
    restoreMiddle: restoringChecks(later, gives(first, input), tools),
    headSite: siteOfFirst(later, ROOT),
    tailSite: through(ROOT, ({ source, target }) => ({ source: backThrough([first], source), target })),
  }))
  return (change, was, old, up, run) => {
    if (change === undefined) return undefined
    if (isExcerpt(change)) return followExcerpt()(change, old, up, run)
    if (!isPartial(change)) return onNewValue(whole, change, tools, up, run)
    const { head, tail, restoreMiddle, headSite, tailSite } = parts()
    if (later.length === 0) return head(change, was, old, up, run)
    const middle = restoreMiddle(old, run.groups, run)
    const result = head(change, was, middle, { up, site: headSite }, run)
    return tail(result, result === change ? was : middle, old, { up, site: tailSite }, run)
  }
}
