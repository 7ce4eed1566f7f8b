// A source object that may be missing, and whose fields the mapping flattened.
import { applied } from '../../model/check.js'
import { equal } from '../equal.js'
import { overlaps, showPath, WILD } from '../../model/path.js'
import type { Condition, Route } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { admits, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { leafAt } from './loss.js'
import { explicit } from '../../plan/steps.js'

import type { Write } from './piece.js'

/** For each parent that may be missing and whose fields were flattened: the route that leaves it out when they say so. */
export const parentRoutes = (source: Shape, writes: ReadonlyArray<Write>): ReadonlyArray<Route> => {
  const parents = new Map(
    writes.flatMap(({ path }) => path.map((_, end) => [showPath(path.slice(0, end)), path.slice(0, end)] as const)),
  )
  return [...parents.values()].flatMap((path) => {
    const shape = leafAt(source, path) ?? UNKNOWN
    if (path.length === 0 || path.includes(WILD) || present(shape) === shape) return []
    const inside = writes.filter((write) => overlaps(write.path, path))
    if (inside.some((write) => !write.blank || write.path.length <= path.length)) return []
    const isBlank = ({ from, blank }: Write, orAbsent: boolean): Condition => ({
      kind: 'when',
      takesParts: true,
      source: from,
      test: (value) => (orAbsent && value === undefined) || equal(UNKNOWN, value, blank?.value),
    })
    const nothing = admits(shape, undefined) ? undefined : null
    const check = applied({ name: '', clears: true }, () => nothing)
    // A field of a nearer parent that may be missing tells only of that one.
    const isDirect = (write: Write): boolean =>
      write.path.every((_, end) => {
        const between = end > path.length ? leafAt(source, write.path.slice(0, end)) : undefined
        return !between || present(between) === between
      })
    return inside
      .filter((write) => write.blank?.tells && isDirect(write))
      .map((write): Route => {
        const conditions = inside.map((other) => isBlank(other, other !== write))
        return { ...explicit(write.from, [check], []), to: pathPoint(path), conditions, origin: 'discovered' }
      })
  })
}
