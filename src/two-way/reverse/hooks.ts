// Conditions and hooks on the way back.
import * as E from '#fp-ts/Either'
import type { Check, Guarded } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import type { Shape } from '../../model/shape/shape.js'
import { turnChecks, type Turn } from './checks.js'
import { certain } from './loss.js'

/** Whether the configured groups let something run. */
export const isOn = ({ conditions }: Guarded, groups: ReadonlyArray<string>): boolean =>
  conditions.every((one) => one.kind !== 'group' || one.names.some((name) => groups.includes(name)))

export const hasCondition = ({ conditions }: Guarded, kind: 'when' | 'present'): boolean =>
  conditions.some((one) => one.kind === kind)

export const onlyValidates = (check: Check): boolean =>
  check.role === 'validate' ||
  (check.kind === 'read' && check.mode === 'typed') ||
  (check.kind === 'chain' && check.checks.every(onlyValidates))

/** The hooks that undo some hooks, or why none do. `isWhole`: they will be given all of their value. */
export const turnHooks = (
  hooks: ReadonlyArray<Guarded>,
  shape: Shape,
  isWhole: boolean,
  turn: Turn,
): E.Either<string, ReadonlyArray<Guarded>> => {
  const turned: Array<Guarded> = []
  for (const hook of hooks) {
    const validates = hook.checks.every(onlyValidates)
    const back = validates ? { checks: hook.checks, lost: [] } : turnChecks(hook.checks, shape, [], turn)
    const [loss] = certain(back.lost)
    if (loss) return E.left(`${loss.why}; in a hook, use C.refine or C.twoWay`)
    if (isWhole && !hasCondition(hook, 'when')) turned.unshift({ checks: back.checks, conditions: [], source: WHOLE })
    else if (!validates && back.checks.length > 0)
      return E.left(isWhole ? 'a hook under M.when changes it only sometimes' : 'a hook needs all of its result back')
  }
  return E.right(turned)
}
