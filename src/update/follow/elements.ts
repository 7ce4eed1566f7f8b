// An element of an excerpt is mapped by itself, and laid over the stored one. That misses a field that the patch makes
// absent, and lets a default replace a stored value. So each element is also followed as the patch that it is.
import { flatten } from '../../model/check.js'
import { once } from '../../model/memo.js'
import type { Check } from '../../model/plan.js'
import { fieldsOf } from '../../model/shape/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives } from '../../plan/infer.js'
import { attempt, FAIL, quietly, type Place, type Run } from '../../engine/run.js'
import { changeOfPart, given, hasFailed, type Change } from '../change.js'
import { restoringChecks } from '../known/checks.js'
import { Held, LOST } from '../known/known.js'
import { isSame, itemShapeOf } from '../objects.js'
import { pairedLists, slotsFor } from '../rows.js'
import { opOfChecks, type Follow, type Tools } from '../tools.js'
import { written } from '../write.js'

/** Checks and the elements in them contain each other, so this is handed down. */
export type FollowingChecks = (checks: ReadonlyArray<Check>, input: Shape, use: 'route', tools: Tools) => Follow

/** The checks that run on each element, whether it stands in a list, a record or a group by then. */
const onEachElement = (checks: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  flatten(checks).flatMap((check) => {
    if (check.kind === 'each') return [check.check]
    if (check.kind !== 'values') return []
    const inGroup = onEachElement([check.check])
    return inGroup.length > 0 ? inGroup : [check.check]
  })

/**
 * The new elements, by the positions of the stored ones that they patch; `FAIL` for one that is not known. `results` are
 * what all the checks made of the excerpt. An element that they did more to than map it is left out.
 */
export type PatchElements = (
  elements: ReadonlyArray<unknown>,
  results: ReadonlyArray<unknown>,
  stored: ReadonlyArray<unknown>,
  place: Place | undefined,
  run: Run,
) => ReadonlyMap<number, unknown>

/** Takes a change of a decoded element through its checks. */
const followingElement = (
  checks: ReadonlyArray<Check>,
  source: Shape,
  tools: Tools,
  followingChecks: FollowingChecks,
): Follow => {
  const read = tools.reader(source, 'typed')
  const follow = followingChecks(checks, source, 'route', tools)
  return (change, was, old, place, run) => follow(read(change, was, place, run), was, old, place, run)
}

export const patchingElements = (
  list: ReadonlyArray<Check>,
  input: Shape,
  tools: Tools,
  following: FollowingChecks,
): PatchElements => {
  const checks = onEachElement(list)
  const source = itemShapeOf(input) ?? UNKNOWN
  const target = checks.reduce((shape, check) => gives(check, shape), source)
  const map = opOfChecks(checks, source, tools)
  const follow = once(() => followingElement(checks, source, tools, following))
  const probe = once(() => followingElement(checks, source, tools.probing(), following))
  const restore = restoringChecks(checks, source, tools)
  const policy = { ...tools.policy, nulls: 'write' } as const

  const patch = (stored: unknown, element: unknown, place: Place | undefined, run: Run): unknown => {
    if (stored === FAIL) return FAIL
    const probed = quietly(() => probe()(given(element, { policy }), LOST, LOST, place, run), element, place, run)
    const { slots, unfollowed } = pairedLists(target, probed, stored, policy)
    const old = new Held(stored, target)
    const changeOf = (): Change =>
      follow()(given(element, { policy, slots }), restore(old, run.groups, run), old, place, run)
    const [change] = attempt(changeOf, element, place, run)
    return hasFailed(change) || unfollowed.length > 0 ? FAIL : written(target, change, stored, tools)
  }

  return (elements, results, stored, place, run) => {
    const patched = new Map<number, unknown>()
    if (tools.task !== 'patch' || stored.length === 0) return patched
    const mapped = elements.map((element) => quietly(map, element, place, run))
    const resultsAt = new Map(slotsFor(results, stored, policy).map(({ from, indexes }) => [from, indexes]))
    for (const { from, indexes } of slotsFor(mapped, stored, policy)) {
      const isResult = (index: number): boolean =>
        resultsAt.get(from)?.some((at) => isSame(results[at], mapped[index])) === true
      if (from === undefined || !indexes.some(isResult)) continue
      patched.set(
        from,
        indexes.reduce((before, index) => patch(before, elements[index], place, run), stored[from]),
      )
    }
    return patched
  }
}

const isFilter = ({ moves }: Check): boolean => moves?.from.length === 1 && moves.to.length === 1

/** The positions of the stored elements that an excerpt names and `C.filter` now refuses; none if that cannot be told. */
export type FilteredOut = (
  elements: ReadonlyArray<unknown>,
  stored: ReadonlyArray<unknown>,
  place: Place | undefined,
  run: Run,
) => ReadonlySet<number> | undefined

export const filteringOut = (list: ReadonlyArray<Check>, input: Shape, tools: Tools): FilteredOut => {
  const checks = flatten(list)
  const source = itemShapeOf(input) ?? UNKNOWN
  const map = opOfChecks(onEachElement(checks), source, tools)
  const filter = opOfChecks(checks.slice(0, checks.findLastIndex(isFilter) + 1), input, tools)
  // A field that the patch leaves out keeps its old value, which the filter was not shown.
  const isWhole = (element: unknown): boolean =>
    fieldsOf(source).every(({ key }) => changeOfPart(element, key, undefined) !== undefined)

  return (elements, stored, place, run) => {
    if (tools.task !== 'patch' || !checks.some(isFilter)) return new Set()
    const refused = elements.filter((element) => isSame(quietly(filter, [element], place, run), []))
    const slots = slotsFor(
      refused.map((element) => quietly(map, element, place, run)),
      stored,
      tools.policy,
    )
    const named = slots.filter(({ from, indexes }) => from !== undefined && indexes.length > 0)
    const isSure = named.every(({ indexes }) => indexes.every((index) => isWhole(refused[index])))
    return isSure ? new Set(named.flatMap(({ from }) => from ?? [])) : undefined
  }
}
