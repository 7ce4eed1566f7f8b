import { reading } from '../model/check.js'
import type { Check, Point, RoutesPlan } from '../model/plan.js'
import { guardedInside, WHOLE } from '../model/point.js'
import type { Shape } from '../model/shape/shape.js'

/** A hook's checks, followed by a check of what it gives, unless that is what it was given. */
export const rechecked = (checks: ReadonlyArray<Check>, shape: Shape, isTarget: boolean): ReadonlyArray<Check> => [
  ...checks.map((check) => ({ ...check, inPlace: true })),
  ...(checks.every((check) => check.role === 'validate') ? [] : [reading(shape, 'typed', isTarget)]),
]

/** The point that holds the source once the `before` hooks have run. Routes are to be read inside it. */
export const afterBefore = (plan: RoutesPlan): Point =>
  plan.before.reduce<Point>(
    (from, hook) => ({
      ...guardedInside(from, hook),
      kind: 'derived',
      from,
      checks: rechecked(hook.checks, plan.source, false),
    }),
    WHOLE,
  )
