// The ends of a route that do not say which field they stand for.
import { memo } from '../../model/memo.js'
import { upperFirst } from '../../model/names.js'
import { writePath } from '../../model/optics.js'
import type { Pattern } from '../../model/path.js'
import type { Optic, Point } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { fieldsOf, shapeAt } from '../../model/shape/path.js'
import { tried } from '../../model/shape/probe/trial.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { guessSteps, pathOfSteps } from '../../plan/optics/steps.js'
import { samplesOf } from '../../plan/optics/trial.js'
import { equal } from '../equal.js'

/**
 * Resolving asks more of an optic: that it also treats absence and undeclared keys as its path does. The way back only
 * needs it to get and set a value that is there.
 */
const carriesAt = (optic: Optic, path: Pattern, end: Shape): boolean => {
  const holding = (value: unknown): unknown => writePath(undefined, path, value)
  return samplesOf(end).every(
    (value) => optic.get(holding(value)) === value && equal(UNKNOWN, optic.set(value, holding({})), holding(value)),
  )
}

const pathOf = (optic: Optic, shape: Shape): Point => {
  const steps = guessSteps(optic, shape)
  // A path cannot make a `Some`.
  if (!steps || steps.some(({ isSome }) => isSome)) return optic
  const path = pathOfSteps(steps)
  const end = shapeAt(shape, path)
  return end && carriesAt(optic, path, end) ? pathPoint(path) : optic
}

/** An edit asks again for each row that it changes. */
const knownPaths = /* @__PURE__ */ memo((optic: Optic) =>
  memo((shape: Shape) => tried(() => pathOf(optic, shape)) ?? optic),
)

/** A point as a path, if it is the setter of a field, or an optic that gets and sets values as that path does. */
export const asPath = (point: Point, shape: Shape): Point => {
  if (point.kind === 'setter') {
    const field = fieldsOf(shape).find(({ key }) =>
      ['set', 'with'].some((verb) => verb + upperFirst(key) === point.name),
    )
    return field ? pathPoint([field.key]) : point
  }
  return point.kind === 'optic' && !point.many ? knownPaths(point)(shape) : point
}
