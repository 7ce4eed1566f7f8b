// Where a piece writes, when its route read something other than a path.
import { memo } from '../../model/memo.js'
import { overlaps } from '../../model/path.js'
import type { Check, Derived, Ends, Point } from '../../model/plan.js'
import { allPoints, inside, pathPoint, WHOLE } from '../../model/point.js'
import { mapParts } from '../../model/shape/build.js'
import { fits } from '../../model/shape/fit.js'
import { applied } from '../../model/check.js'
import { admits, contains, holds, present, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { running, turnChecks, type Turn } from './checks.js'
import { leafAt } from './loss.js'
import { asPath } from './optic.js'
import { planFromPieces } from './assemble.js'
import { derivedFrom, isLost, losingAll, type Piece } from './piece.js'

import { hasCondition, isOn, onlyValidates } from './hooks.js'

/** What turning one plan needs to know. */
export interface Surroundings {
  readonly turn: Turn
  /** The groups that are configured. */
  readonly groups: ReadonlyArray<string>
  /** The sources that the plan is given, if it is a part of another and they are fewer than its codec allows. */
  readonly reach?: Shape | undefined
}

/** A strict source as a target, which strips undeclared keys and does not refuse them. */
export const opened: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!contains(shape, (part) => 'closed' in part && Boolean(part.closed))) return shape
  const parts = mapParts(shape, (part) => opened(part))
  return parts.kind === 'struct' || parts.kind === 'dict' ? { ...parts, closed: undefined } : parts
})

export const NULL_FOR_ABSENT: Check = { kind: 'orElse', name: '', value: null, make: () => null }

/** A point inside a shared value, as a point of that value. */
const relativeTo = (shared: Derived, point: Point): Point =>
  point === shared ? WHOLE : point.kind === 'within' ? inside(relativeTo(shared, point.outer), point.inner) : point

/** The value goes to the first alternative that can hold it. An optional one after that is only another name for that value. */
const intoAlternatives = (
  piece: Piece,
  [first, ...others]: ReadonlyArray<Point>,
  source: Shape,
): ReadonlyArray<Piece> => {
  if (!first) return []
  const shape = shapeAtPoint(first, source)
  const checks = admits(shape, null) && !admits(shape, undefined) ? [NULL_FOR_ABSENT] : []
  const optional = others.filter((one) => admits(shapeAtPoint(one, source), undefined) && !isLost(piece))
  const unlike = optional.filter((one) => !fits(present(shapeAtPoint(one, source)), shape, 'likely'))
  const takers = [first, ...unlike].map((one) => present(shapeAtPoint(one, source)))
  const takenBy = (index: number): Check =>
    applied({ name: '', inPlace: true }, (value) =>
      Math.max(
        0,
        takers.findIndex((taker) => holds(taker, value)),
      ) === index
        ? value
        : undefined,
    )
  // A part that only a later alternative has is none of the first one's.
  const lost = piece.lost.filter((loss) => leafAt(shape, loss.source))
  return [
    { ...piece, lost, into: first, checks: [...piece.checks, ...(unlike.length > 0 ? [takenBy(0)] : []), ...checks] },
    ...optional.map((into): Piece => {
      if (!unlike.includes(into)) return { ...piece, lost: [], into, spare: true }
      return { ...piece, into, checks: [...piece.checks, takenBy(unlike.indexOf(into) + 1)] }
    }),
  ]
}

const intoFields = (piece: Piece, fields: ReadonlyArray<readonly [string, Point]>): ReadonlyArray<Piece> => {
  const view = piece.checks.length > 0 ? derivedFrom(piece) : piece.from
  return fields.map(([key, into]) => {
    const lost = piece.lost
      .filter((loss) => overlaps(loss.source, [key]))
      .map((loss) => ({ ...loss, source: loss.source.slice(1) }))
    return { ...piece, from: inside(view, pathPoint([key])), checks: [], lost, into, blank: undefined }
  })
}

/** A piece as pieces that each write to one place. */
const separated = (piece: Piece, source: Shape): ReadonlyArray<Piece> => {
  const into = asPath(piece.into, source)
  if (into.kind === 'optic' && into.many) return []
  if (into.kind === 'firstOf')
    return intoAlternatives(piece, into.points, source).flatMap((one) => separated(one, source))
  if (into.kind === 'pick') return intoFields(piece, into.fields).flatMap((one) => separated(one, source))
  return [{ ...piece, into }]
}

const sharedValueOf = ({ into }: Piece): Derived | undefined => allPoints(into).find((one) => one.kind === 'derived')

/** The pieces that write into a shared value, as pieces that write into what it was made from. */
const throughShared = (
  shared: Derived,
  pieces: ReadonlyArray<Piece>,
  ends: Ends,
  around: Surroundings,
): ReadonlyArray<Piece> => {
  const inner = pieces.map((piece) => ({ ...piece, into: relativeTo(shared, piece.into) }))
  if (shared.checks.every(onlyValidates) || !isOn(shared, around.groups))
    return inner.map((piece) => ({ ...piece, into: inside(shared.from, piece.into) }))
  const shape = opened(shapeAtPoint(shared, ends.source))
  const part = planFromPieces(withPlainDestinations(inner, { ...ends, source: shape }, around), ends.target, shape, [])
  const back = turnChecks(shared.checks, shapeAtPoint(shared.from, ends.source), part.lost, around.turn)
  const from = derivedFrom({ from: WHOLE, checks: [running(() => part.plan)] })
  const piece: Piece = { ...back, from, into: shared.from, origin: 'included', tidyings: 0 }
  if (!hasCondition(shared, 'when')) return [piece]
  return [losingAll(piece, { why: 'a hook under M.when changes it only sometimes' })]
}

/** Pieces that write to paths and optics only: those that write into a shared value go back through it together. */
export const withPlainDestinations = (
  pieces: ReadonlyArray<Piece>,
  ends: Ends,
  around: Surroundings,
): ReadonlyArray<Piece> => {
  const all = pieces.flatMap((piece) => separated(piece, ends.source))
  const [innermost] = all
    .flatMap((piece) => sharedValueOf(piece) ?? [])
    .sort((a, b) => allPoints(b).length - allPoints(a).length)
  if (!innermost) return all
  const own = all.filter((piece) => sharedValueOf(piece) === innermost)
  const others = all.filter((piece) => !own.includes(piece))
  return withPlainDestinations([...others, ...throughShared(innermost, own, ends, around)], ends, around)
}
