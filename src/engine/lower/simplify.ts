// A route's checks in the order that needs the fewest passes over a list.
import { chained, flatten } from '../../model/check.js'
import type { Check } from '../../model/plan.js'
import { present, solid, UNKNOWN, type Shape } from '../../model/shape/shape.js'

/** Whether a check does just what its kind says, and so may be taken apart. */
export const isBare = (check: Check): boolean => !check.overlay && !check.reword

const orEmpty = (input: Shape): Shape => {
  const found = solid(present(input))
  return found.kind === 'list' && !found.set ? found : UNKNOWN
}

const before = (check: Check, later: ReadonlyArray<Check>): ReadonlyArray<Check> => {
  const [next, ...rest] = later
  if (!next || (next.kind !== 'each' && next.kind !== 'values') || !isBare(next) || !isBare(check))
    return [check, ...later]
  // As one pass, an item that fails the first no longer hides one that fails the second.
  if (check.kind === next.kind) return [{ ...check, check: chained([check.check, next.check]) }, ...rest]
  // An empty fallback has no items to run on, so it can wait, and the reading can be fused with `each`.
  const isEmptyList = check.kind === 'orElse' && Array.isArray(check.value) && check.value.length === 0
  return isEmptyList && next.kind === 'each'
    ? [{ kind: 'ifPresent', name: '', check: next }, { ...check, gives: orEmpty }, ...rest]
    : [check, ...later]
}

/** Checks that give what these give, with their sequences opened. Simplifying them again changes nothing. */
export const simplified = (checks: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  flatten(checks).reduceRight((later: ReadonlyArray<Check>, check) => before(check, later), [])
