// An element of an excerpt is mapped by itself, and laid over the stored one. That misses a field that the patch makes
// absent, and lets a default replace a stored value. So each element is also followed as the patch that it is.
import { flatten } from '../../model/check.js'
import { once } from '../../model/memo.js'
import type { Check } from '../../model/plan.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives } from '../../plan/infer.js'
import { attempt, FAIL, quietly, type Place, type Run } from '../../engine/run.js'
import { given, hasFailed } from '../change.js'
import { restoringChecks } from '../known/checks.js'
import { Held } from '../known/known.js'
import { isSame, itemShapeOf } from '../objects.js'
import { slotsFor } from '../rows.js'
import { opOfChecks, type Tools } from '../tools.js'
import { written } from '../write.js'
import { followingChecks } from './checks.js'

/** The checks that run on each element, whether it stands in a list, a record or a group by then. */
const onEachElement = (checks: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  flatten(checks).flatMap((check) => {
    if (check.kind === 'each') return [check.check]
    if (check.kind !== 'values') return []
    const inGroup = onEachElement([check.check])
    return inGroup.length > 0 ? inGroup : [check.check]
  })

/** The new elements by the positions of the stored ones, where laying over would give another; `FAIL` if one is not known. */
export type PatchElements = (
  elements: ReadonlyArray<unknown>,
  stored: ReadonlyArray<unknown>,
  place: Place,
  run: Run,
) => ReadonlyMap<number, unknown>

export const patchingElements = (list: ReadonlyArray<Check>, input: Shape, tools: Tools): PatchElements => {
  const checks = onEachElement(list)
  const source = itemShapeOf(input) ?? UNKNOWN
  const target = checks.reduce((shape, check) => gives(check, shape), source)
  const map = opOfChecks(checks, source, tools)
  const follow = once(() => followingChecks(checks, source, 'route', tools))
  const restore = restoringChecks(checks, source, tools)
  const taking = { policy: { ...tools.policy, nulls: 'write' }, slots: new Map() } as const

  return (elements, stored, place, run) => {
    const patched = new Map<number, unknown>()
    if (tools.task !== 'patch' || checks.length === 0) return patched
    const mapped = elements.map((element) => quietly(map, element, place, run))
    for (const { from, indexes } of slotsFor(mapped, stored, tools.policy)) {
      if (from === undefined || indexes.length === 0) continue
      const patch = (before: unknown, index: number): unknown => {
        if (before === FAIL) return FAIL
        const old = new Held(before, target)
        const following = (): unknown =>
          follow()(given(elements[index], taking), restore(old, run.groups, run), old, place, run)
        const [change] = attempt(following, undefined, place, run)
        return hasFailed(change) ? FAIL : written(target, change, before, tools)
      }
      const layOver = (before: unknown, index: number): unknown =>
        written(target, mapped[index], before, { ...tools, absent: undefined })
      const element = indexes.reduce(patch, stored[from])
      if (!isSame(element, indexes.reduce(layOver, stored[from]))) patched.set(from, element)
    }
    return patched
  }
}
