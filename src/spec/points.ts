// The ends of a document's routes.
import { showPath, WILD, type Path, type Pattern } from '../model/path.js'
import type { Point, Sink } from '../model/plan.js'
import { pathPoint } from '../model/point.js'
import { shapeRead } from '../model/shape/path.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import type { Sides } from '../plan/draft.js'
import { shapeAtPoint } from '../plan/infer.js'
import { knownPath } from '../plan/resolve.js'
import { pointOfSelector } from '../reshape/find/routes.js'
import { isMatch, showSelector } from '../reshape/find/selector.js'
import { shapeSelected } from '../reshape/find/shape.js'
import { pointOfTuple } from '../reshape/tuple.js'
import { LIMITS } from './limits.js'
import { listOf, textOf, type Node, type Place } from './node.js'
import { withoutBrackets } from './path.js'
import { hasMatch, selectorFrom } from './selector.js'
import { attempt, pathAt, type Reader } from './unit.js'

/** A path that one side has. */
export const knownAt = (
  { faults }: Reader,
  sides: Sides,
  side: keyof Sides,
  place: Place,
  text: string,
): Pattern | undefined => {
  const path = pathAt(faults, place, text)
  return path && attempt(faults, place, () => knownPath(side, sides[side], path))
}

export interface Origin {
  readonly from: Point
  readonly shape: Shape
}

export interface Destination {
  readonly to: Sink
  /** The target field that it fills, or fills a part of. */
  readonly path: Pattern
  readonly name: string
  /** The shape of what it takes, where that is known. */
  readonly shape: Shape | undefined
  readonly indexesFromEnd?: ReadonlyArray<number>
}

const selectedAt = (
  { faults }: Reader,
  sides: Sides,
  side: keyof Sides,
  place: Place,
  text: string,
): Destination | undefined => {
  const selector = selectorFrom(text)
  if (typeof selector === 'string') return faults.add(place, selector)
  return attempt(faults, place, () => {
    const at = selector.findIndex(isMatch)
    const path = knownPath(side, sides[side], selector.slice(0, at) as Path) as Path
    const shape = shapeSelected(shapeRead(sides[side] ?? UNKNOWN, path) ?? UNKNOWN, selector.slice(at), path)
    return { to: pointOfSelector(selector), path, name: showSelector(selector), shape: sides[side] && shape }
  })
}

export const destinationAt = (reader: Reader, sides: Sides, place: Place, key: string): Destination | undefined => {
  if (hasMatch(key)) return selectedAt(reader, sides, 'target', place, key)
  const { text, indexesFromEnd } = withoutBrackets(key)
  const path = knownAt(reader, sides, 'target', place, text)
  if (!path) return undefined
  const shape = sides.target && !path.includes(WILD) ? shapeRead(sides.target, path) : undefined
  return { to: pathPoint(path), path, name: showPath(path) || 'the target', shape, indexesFromEnd }
}

const originAt = (reader: Reader, sides: Sides, node: Node): Origin | undefined => {
  if (hasMatch(textOf(node))) {
    const found = selectedAt(reader, sides, 'source', node, textOf(node))
    return found && { from: found.to, shape: found.shape ?? UNKNOWN }
  }
  const path = knownAt(reader, sides, 'source', node, textOf(node))
  return path && { from: pathPoint(path), shape: shapeAtPoint(pathPoint(path), sides.source ?? UNKNOWN) }
}

const originsAt = (reader: Reader, sides: Sides, node: Node): ReadonlyArray<Origin> | undefined => {
  if (node.items.length > LIMITS.depth)
    return reader.faults.add(node, `has more than ${LIMITS.depth} alternatives`, 'too_large')
  const origins = listOf(node).map((one) => originAt(reader, sides, one))
  return origins.every((origin) => origin !== undefined) ? origins : undefined
}

/** One path, or the first of several that has a value. */
export const firstAt = (reader: Reader, sides: Sides, node: Node): Origin | undefined => {
  const origins = originsAt(reader, sides, node)
  if (!origins || origins.length === 1) return origins?.[0]
  const from: Point = { kind: 'firstOf', points: origins.map((origin) => origin.from) }
  const picks = origins.some((origin) => origin.from.finish)
  return { from, shape: picks ? UNKNOWN : shapeAtPoint(from, sides.source ?? UNKNOWN) }
}

export const tupleAt = (reader: Reader, sides: Sides, node: Node): Origin | undefined => {
  const origins = originsAt(reader, sides, node)
  if (!origins) return undefined
  const shape: Shape = { kind: 'tuple', items: origins.map((origin) => origin.shape) }
  return { from: pointOfTuple(origins.map((origin) => origin.from)), shape }
}
