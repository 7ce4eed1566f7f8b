// Ordering, thinning out and numbering a list of which a patch gives only some elements.
import { isArray, isObject, isPlain } from '../../model/access.js'
import type { Problem } from '../../model/error.js'
import { tailsOf, type Path } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives } from '../../plan/infer.js'
import { FAIL, quietly, type Op, type Place, type Run } from '../../engine/run.js'
import { changeOfPart, objectOf, type Slot } from '../change.js'
import { restoringChecks } from '../known/checks.js'
import { Held, partOf, type Known } from '../known/known.js'
import { itemShapeOf } from '../objects.js'
import { slotsFor } from '../rows.js'
import { opOfChecks, type Tools } from '../tools.js'
import { refuseFor } from '../watch.js'
import { written } from '../write.js'
import { patchingElements, type FollowingChecks } from './elements.js'

export const LACKS_OTHERS: Problem = {
  code: 'missing',
  message: 'cannot be worked out without the other elements of the list, which the patch lacks',
}

/** A merged list, and where each of its elements was in the old one. */
export interface Merged {
  readonly items: ReadonlyArray<unknown>
  readonly origins: ReadonlyArray<number | undefined>
}

/** Runs some checks on a merged list. */
export const arranged = (
  ops: ReadonlyArray<Op>,
  merged: Merged,
  place: Place | undefined,
  run: Run,
): Merged | undefined => {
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
export const mergingUnderEach = (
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
