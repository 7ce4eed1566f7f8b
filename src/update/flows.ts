// A plan's routes and hooks, as an update sees them.
import { readsSource } from '../model/check.js'
import { memo } from '../model/memo.js'
import { WILD, type Pattern } from '../model/path.js'
import type { Check, Guarded, Point, Route, RoutesPlan } from '../model/plan.js'
import { flowInside, guardedInside } from '../model/point.js'
import { shapeAt } from '../model/shape/path.js'
import { isUnknown, present, type Shape } from '../model/shape/shape.js'
import { afterBefore } from '../plan/hooks.js'
import type { Run } from '../engine/run.js'
import { itemShapeOf, objectsIn } from './objects.js'

export interface Flows {
  /** The source once the `before` hooks have run. The others read through it. */
  readonly base: Point
  readonly routes: ReadonlyArray<Route>
  readonly after: ReadonlyArray<Guarded>
}

export const flowsOf: (plan: RoutesPlan) => Flows = /* @__PURE__ */ memo((plan: RoutesPlan) => {
  const base = afterBefore(plan)
  return {
    base,
    routes: plan.routes.map((route) => flowInside(base, route)),
    after: plan.after.map((hook) => guardedInside(base, hook)),
  }
})

export const isInGroups = ({ conditions }: Guarded, groups: Run['groups']): boolean =>
  conditions.every((one) => one.kind !== 'group' || one.names.some((name) => groups?.includes(name)))

/** Whether the source has no say in whether it runs. */
export const isUnasked = ({ conditions }: Guarded): boolean => conditions.every((one) => one.kind === 'group')

/** Whether a hook always runs, and reads nothing but its own value. */
export const isSelfContained = ({ conditions, checks }: Guarded): boolean =>
  conditions.length === 0 && !readsSource(checks)

export const onlyJudge = (checks: ReadonlyArray<Check>): boolean => checks.every((check) => check.role === 'validate')

/** Whether a path goes over the values of a record. Where each is in the list that this gives depends on all the keys. */
export const goesOverRecord = (source: Shape, path: Pattern): boolean =>
  path.some((key, end) => {
    const parent = key === WILD ? shapeAt(source, path.slice(0, end)) : undefined
    return parent !== undefined && objectsIn(parent).members.length > 0
  })

/** How many levels of lists a route's result has, up to `most`; `undefined` if its shape does not say. */
export const listLevelsOf = (shape: Shape, most: number): number | undefined => {
  if (most === 0) return 0
  if (isUnknown(present(shape))) return undefined
  const item = itemShapeOf(shape)
  const inner = item && listLevelsOf(item, most - 1)
  if (!item) return 0
  return inner === undefined ? undefined : inner + 1
}
