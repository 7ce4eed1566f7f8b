// A list that a check point reshapes cannot be paired with the old one beforehand. The input then has an excerpt of it,
// which is mapped by itself and merged afterwards.
import { isArray, isPlain, readKey, type Bag } from '../../model/access.js'
import { allChecks, flatten } from '../../model/check.js'
import type { Problem } from '../../model/error.js'
import type { Check } from '../../model/plan.js'
import { present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives } from '../../plan/infer.js'
import { FAIL, type Place, type Run } from '../../engine/run.js'
import { Marked, newValueOf, objectOf, Rows, type Change } from '../change.js'
import { Held, type Known } from '../known/known.js'
import { itemShapeOf } from '../objects.js'
import { onNewValue } from '../read.js'
import { holdsRows, keepsOthers, mergesListsOf, slotsFor } from '../rows.js'
import { opOfChecks, type Tools } from '../tools.js'
import { refuseFor } from '../watch.js'
import { written } from '../write.js'
import { arranged, LACKS_OTHERS, mergingUnderEach, type Merged } from './arranging.js'
import { filteringOut, patchingElements, type FollowingChecks } from './elements.js'

const LACKS_PARTS: Problem = {
  code: 'missing',
  message: 'cannot be worked out without every field of the elements, which the patch lacks',
}

/** Whether a change is some elements of a list that is merged. */
export const isExcerpt = (change: Change): boolean =>
  change instanceof Marked && change.mark === 'excerpt' && isArray(change.value)

const asRows = (merged: Merged | undefined): Change =>
  merged
    ? new Rows(
        merged.items,
        merged.items.map((item) => new Marked('complete', item)),
        merged.origins.map((from) => ({ from, indexes: [] })),
      )
    : FAIL

/** A merged record of elements or groups, as a change, with each stored element that is patched in its place. */
const withPatchedRows = (
  record: Bag,
  stored: ReadonlyArray<unknown>,
  patched: ReadonlyMap<number, unknown>,
  { policy }: Tools,
): Change => {
  const elements = Object.values(record).flat()
  const news = new Map<unknown, unknown>()
  for (const { from, indexes } of slotsFor(elements, stored, policy))
    for (const index of indexes) news.set(elements[index], patched.get(from ?? -1) ?? elements[index])
  const valueOf = (part: unknown): unknown =>
    isArray(part) ? part.map((element) => news.get(element)) : news.get(part)
  return new Marked(
    'complete',
    objectOf(Object.keys(record), (key) => valueOf(readKey(record, key))),
  )
}

export type FollowExcerpt = (excerpt: Change, old: Known, place: Place | undefined, run: Run) => Change

/** Checks without those parts that are there for an absent value, where the value is known to be present. */
const forPresent = (checks: ReadonlyArray<Check>, input: Shape): ReadonlyArray<Check> => {
  const [first, ...later] = flatten(checks)
  if (!first || present(input) !== input) return flatten(checks)
  if (first.kind === 'ifPresent') return forPresent([first.check, ...later], input)
  return first.kind === 'orElse' || first.ignoresFields
    ? forPresent(later, input)
    : [first, ...forPresent(later, gives(first, input))]
}

/** The checks at the end that order, number or judge the list are run once it has been merged. */
export const followingExcerpt = (
  list: ReadonlyArray<Check>,
  shape: Shape,
  tools: Tools,
  following: FollowingChecks,
): FollowExcerpt => {
  const input = present(shape)
  const checks = forPresent(list, input)
  const whole = opOfChecks(checks, input, tools)
  const split = checks.findLastIndex((check) => !check.arranges && check.role !== 'validate') + 1
  const early = checks.slice(0, split)
  const middle = early.reduce((shape, check) => gives(check, shape), input)
  const item = itemShapeOf(middle)
  const hasKeys = item !== undefined && mergesListsOf(item, tools.policy)
  const hasRecordOfRows = holdsRows(middle, tools.policy)
  const first = opOfChecks(early, input, tools)
  // Stored elements have not been checked, and may have more keys than their shape.
  const late = checks.slice(split).map((check) => opOfChecks([check], UNKNOWN, tools))
  const arranges = (some: ReadonlyArray<Check>): boolean => allChecks(some).some((check) => check.arranges)
  const isPatch = tools.task === 'patch'
  const keeps = keepsOthers(tools.policy)
  const mergeUnderEach =
    isPatch && keeps && hasKeys && !arranges(checks.slice(split))
      ? mergingUnderEach(early, input, tools, following)
      : undefined
  const patchElements = patchingElements(early, input, tools, following)
  const filteredOut = filteringOut(early, input, tools)

  return (excerpt, old, place, run) => {
    const given = newValueOf(excerpt) as ReadonlyArray<unknown>
    const value = old instanceof Held ? old.value : undefined
    const stored = hasKeys && isArray(value) ? value : undefined
    if (mergeUnderEach && stored) {
      const merged = mergeUnderEach(given, old as Held, place, run)
      return asRows(merged && arranged(late, merged, place, run))
    }
    const runsLate = keeps && stored !== undefined && late.length > 0
    if (isPatch && keeps && arranges(runsLate ? early : checks)) return refuseFor(LACKS_OTHERS, tools, place, run)
    const record = hasRecordOfRows && isPlain(value) ? value : undefined
    const elements = stored ?? Object.values(record ?? {}).flat()
    const mapped = onNewValue(stored ? first : whole, excerpt, tools, place, run)
    if (mapped === FAIL || !(stored ?? record)) return mapped
    const result = newValueOf(mapped)
    const patched = patchElements(
      given,
      isArray(result) ? result : Object.values(result ?? {}).flat(),
      elements,
      place,
      run,
    )
    const gone = filteredOut(given, elements, place, run)
    if (patched.size === 0 && gone?.size === 0 && !(stored && late.length > 0)) return mapped
    const isKnown = gone !== undefined && ![...patched.values()].includes(FAIL)
    if (!isKnown || (record && gone.size > 0)) return refuseFor(LACKS_PARTS, tools, place, run)
    if (!stored) return withPatchedRows(written(middle, mapped, record, tools) as Bag, elements, patched, tools)
    const merged = written(middle, newValueOf(mapped), stored, tools) as ReadonlyArray<unknown>
    const origins = slotsFor(newValueOf(mapped) as ReadonlyArray<unknown>, stored, tools.policy).map(({ from }) => from)
    const items = merged.map((element, position) => patched.get(origins[position] ?? -1) ?? element)
    const stays = (_: unknown, position: number): boolean => !gone.has(origins[position] ?? -1)
    return asRows(arranged(late, { items: items.filter(stays), origins: origins.filter(stays) }, place, run))
  }
}
