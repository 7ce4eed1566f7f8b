// A list that a check point reshapes cannot be paired with the old one beforehand. The input then has an excerpt of it,
// which is mapped by itself and merged afterwards.
import { isArray } from '../model/access.js'
import { allChecks, flatten } from '../model/check.js'
import type { Problem } from '../model/error.js'
import type { Check } from '../model/plan.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { gives } from '../plan/infer.js'
import { FAIL, type Op, type Place, type Run } from '../engine/run.js'
import { Marked, newValueOf, Rows, type Change } from './change.js'
import { Held, type Known } from './known/known.js'
import { itemShapeOf } from './objects.js'
import { onNewValue } from './read.js'
import { keepsOthers, mergesListsOf } from './rows.js'
import { opOfChecks, type Tools } from './tools.js'
import { refuseFor } from './watch.js'
import { written } from './write.js'

export const LACKS_OTHERS: Problem = {
  code: 'missing',
  message: 'cannot be worked out without the other elements of the list, which the patch lacks',
}

/** Whether a change is some elements of a list whose others stay. */
export const isExcerpt = (change: Change, { policy }: Tools): boolean =>
  change instanceof Marked && change.mark === 'excerpt' && isArray(change.value) && keepsOthers(policy)

/** Runs some checks on a merged list, whose first `kept` elements are the old ones, and says where each of those ends up. */
const arranged = (
  ops: ReadonlyArray<Op>,
  merged: ReadonlyArray<unknown>,
  kept: number,
  place: Place,
  run: Run,
): Change => {
  let items = merged
  let origins = merged.map((_, index) => (index < kept ? index : undefined))
  for (const op of ops) {
    const result = op(items, place, run)
    if (!isArray(result)) return FAIL
    const positions = new Map(items.map((item, index) => [item, index]))
    // A check that makes new elements leaves them in their order.
    origins = result.map((item, index) => origins[positions.get(item) ?? index])
    items = result
  }
  const slots = origins.map((from) => ({ from, indexes: [] }))
  return new Rows(
    merged,
    items.map((item) => new Marked('complete', item)),
    slots,
  )
}

export type FollowExcerpt = (excerpt: Change, old: Known, place: Place, run: Run) => Change

/** The checks at the end that order, number or judge the list are run once it has been merged. */
export const followingExcerpt = (list: ReadonlyArray<Check>, input: Shape, tools: Tools): FollowExcerpt => {
  const checks = flatten(list)
  const whole = opOfChecks(checks, input, tools)
  const split = checks.findLastIndex((check) => !check.arranges && check.role !== 'validate') + 1
  const early = checks.slice(0, split)
  const middle = early.reduce((shape, check) => gives(check, shape), input)
  const item = itemShapeOf(middle)
  const isMerged = split < checks.length && item !== undefined && mergesListsOf(item, tools.policy)
  const first = opOfChecks(early, input, tools)
  // Stored elements have not been checked, and may have more keys than their shape.
  const late = checks.slice(split).map((check) => opOfChecks([check], UNKNOWN, tools))
  const arranges = (some: ReadonlyArray<Check>): boolean => allChecks(some).some((check) => check.arranges)

  return (excerpt, old, place, run) => {
    const stored = isMerged && old instanceof Held && isArray(old.value) ? old.value : undefined
    if (tools.task === 'patch' && arranges(stored ? early : checks)) return refuseFor(LACKS_OTHERS, tools, place, run)
    if (!stored) return onNewValue(whole, excerpt, tools, place, run)
    const mapped = onNewValue(first, excerpt, tools, place, run)
    if (mapped === FAIL) return FAIL
    const merged = written(middle, newValueOf(mapped), stored, tools) as ReadonlyArray<unknown>
    return arranged(late, merged, stored.length, place, run)
  }
}
