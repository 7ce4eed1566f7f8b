// A list that a check point reshapes cannot be paired with the old one beforehand. The input then has an excerpt of it,
// which is mapped by itself and merged afterwards.
import { isArray, isObject, isPlain, readKey, type Bag } from '../../model/access.js'
import { allChecks, flatten } from '../../model/check.js'
import type { Problem } from '../../model/error.js'
import { tailsOf, type Path } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives } from '../../plan/infer.js'
import { FAIL, quietly, type Op, type Place, type Run } from '../../engine/run.js'
import { changeOfPart, Marked, newValueOf, objectOf, Rows, type Change, type Slot } from '../change.js'
import { restoringChecks } from '../known/checks.js'
import { Held, partOf, type Known } from '../known/known.js'
import { itemShapeOf } from '../objects.js'
import { onNewValue } from '../read.js'
import { holdsRows, keepsOthers, mergesListsOf, slotsFor } from '../rows.js'
import { opOfChecks, type Tools } from '../tools.js'
import { refuseFor } from '../watch.js'
import { written } from '../write.js'
import { filteringOut, patchingElements, type FollowingChecks } from './elements.js'

export const LACKS_OTHERS: Problem = {
  code: 'missing',
  message: 'cannot be worked out without the other elements of the list, which the patch lacks',
}

const LACKS_PARTS: Problem = {
  code: 'missing',
  message: 'cannot be worked out without every field of the elements, which the patch lacks',
}

/** Whether a change is some elements of a list that is merged. */
export const isExcerpt = (change: Change): boolean =>
  change instanceof Marked && change.mark === 'excerpt' && isArray(change.value)

/** A merged list, and where each of its elements was in the old one. */
interface Merged {
  readonly items: ReadonlyArray<unknown>
  readonly origins: ReadonlyArray<number | undefined>
}

/** Runs some checks on a merged list. */
const arranged = (ops: ReadonlyArray<Op>, merged: Merged, place: Place | undefined, run: Run): Merged | undefined => {
  let { items, origins } = merged
  for (const op of ops) {
    const result = op(items, place, run)
    if (!isArray(result)) return undefined
    const positions = new Map(items.map((item, index) => [item, index]))
    // A check that makes new elements leaves them in their order.
    origins = result.map((item, index) => origins[positions.get(item) ?? index])
    items = result
  }
  return { items, origins }
}

const asRows = (merged: Merged | undefined): Change =>
  merged
    ? new Rows(
        merged.items,
        merged.items.map((item) => new Marked('complete', item)),
        merged.origins.map((from) => ({ from, indexes: [] })),
      )
    : FAIL

/** The source element behind a stored one, with only the keys at some paths; none if one of them is lost. */
const keysOfElement = (element: Known, paths: ReadonlyArray<Path>): object | undefined => {
  const objectAt = (known: Known, below: ReadonlyArray<Path>): unknown => {
    if (below.some((path) => path.length === 0))
      return known instanceof Held && known.isTidied !== true ? known.value : FAIL
    const heads = new Set(below.map(([head]) => String(head)))
    const object = objectOf(heads, (head) => objectAt(partOf(known, head), tailsOf(below, head) as ReadonlyArray<Path>))
    return Object.values(object).includes(FAIL) ? FAIL : object
  }
  const object = objectAt(element, paths)
  return isObject(object) ? object : undefined
}

type MergeExcerpt = (given: ReadonlyArray<unknown>, old: Held, place: Place | undefined, run: Run) => Merged | undefined

/**
 * For a list that is ordered, thinned out or numbered first, and then mapped element by element. The first checks need
 * only the keys of the stored elements, which the mapping may have kept. It gives nothing once it has reported why.
 */
const mergingUnderEach = (
  checks: ReadonlyArray<Check>,
  input: Shape,
  tools: Tools,
  following: FollowingChecks,
): MergeExcerpt | undefined => {
  const count = checks.findIndex((check) => !check.arranges)
  const leading = checks.slice(0, count)
  const mapping = checks.slice(count)
  const keys = leading.flatMap(({ arranges }) => (arranges?.by ? [arranges.by] : []))
  // A stored element that moves would have to be mapped again with its new number.
  const isNumberedAndMoved = keys.length > 0 && keys.length < leading.length
  if (count < 1 || isNumberedAndMoved || !mapping.every((check) => check.kind === 'each')) return undefined
  const middle = leading.reduce((shape, check) => gives(check, shape), input)
  const item = itemShapeOf(mapping.reduce((shape, check) => gives(check, shape), middle)) ?? UNKNOWN
  const arranging = leading.map((check) => opOfChecks([check], UNKNOWN, tools))
  const all = opOfChecks(checks, input, tools)
  const map = opOfChecks(mapping, middle, tools)
  const restore = restoringChecks(mapping, middle, tools)
  const patchElements = patchingElements(mapping, middle, tools, following)
  const mapOne = (op: Op, element: unknown, place: Place | undefined, run: Run): unknown =>
    changeOfPart(quietly(op, [element], place, run), 0, FAIL)

  return (given, old, place, run) => {
    const stored = old.value as ReadonlyArray<unknown>
    const refuse = (): undefined => void (all(given, place, run) !== FAIL && refuseFor(LACKS_OTHERS, tools, place, run))
    const alone = given.map((element) => mapOne(all, element, place, run))
    const slots = slotsFor(alone, stored, tools.policy)
    const source = restore(old, run.groups, run)
    const elements = slots.map(({ from, indexes: [index, repeat] }) => {
      const before = from === undefined ? {} : keysOfElement(partOf(source, from), keys)
      const element = index === undefined ? {} : given[index]
      return before && repeat === undefined && isPlain(element) ? { ...before, ...element } : undefined
    })
    if (alone.includes(FAIL) || elements.includes(undefined)) return refuse()
    const ordered = arranged(arranging, { items: elements, origins: [...slots.keys()] }, place, run)
    if (!ordered) return undefined
    const placed = ordered.origins.map((position) => slots[position as number] as Slot)
    const mapped = placed.map(({ indexes }, position) =>
      indexes.length > 0 ? mapOne(map, ordered.items[position], place, run) : undefined,
    )
    if (mapped.includes(FAIL)) return refuse()
    const isGiven = (_: unknown, position: number): boolean => mapped[position] !== undefined
    const patched = patchElements(ordered.items.filter(isGiven), mapped.filter(isGiven), stored, place, run)
    const items = placed.map(({ from }, position) =>
      from === undefined
        ? mapped[position]
        : (patched.get(from) ?? written(item, mapped[position], stored[from], { ...tools, absent: undefined })),
    )
    return items.includes(FAIL) ? refuse() : { items, origins: placed.map(({ from }) => from) }
  }
}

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
