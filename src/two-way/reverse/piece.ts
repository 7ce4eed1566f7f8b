// The parts that the way back is put together from.
import { applied } from '../../model/check.js'
import type { Pattern } from '../../model/path.js'
import type { Point, Route } from '../../model/plan.js'
import { NONE, pathPoint, WHOLE } from '../../model/point.js'
import { literal } from '../../model/shape/shape.js'
import type { Back, Blank } from './checks.js'
import { isTotal, type Loss } from './loss.js'
import { explicit } from '../../plan/steps.js'

/** A route on its way back: `checks` take the value at `from` in the target to the one at `into` in the source. */
export interface Piece extends Back {
  readonly from: Point
  readonly into: Point
  readonly origin: Route['origin']
  /** How many normalisers and defaults it went through. Another route with fewer may restore the field better. */
  readonly tidyings: number
  readonly blank?: Blank | undefined
  /** It writes nothing, and only says that `into` is no loss if it stays absent. */
  readonly spare?: boolean
}

/** A piece that writes to a path. */
export interface Write extends Piece {
  readonly path: Pattern
}

export const derivedFrom = ({ from, checks }: Pick<Piece, 'from' | 'checks'>, lands?: Pattern): Point => ({
  kind: 'derived',
  from,
  checks,
  conditions: [],
  source: WHOLE,
  lands,
})

/** A route that writes the one value that a field can have. */
export const fixedRoute = (value: unknown, path: Pattern, inPatches = false): Route => {
  const check = applied({ name: 'constant', gives: literal(value) }, () => value)
  const checks = [inPatches ? { ...check, takesParts: true } : check]
  return { ...explicit(NONE, checks, [], 'constant'), to: pathPoint(path) }
}

export const isLost = (piece: Piece): boolean => piece.lost.some(isTotal)

export const losingAll = (piece: Piece, cause: Omit<Loss, 'source'>): Piece => ({
  ...piece,
  lost: [{ ...cause, source: [] }],
})
