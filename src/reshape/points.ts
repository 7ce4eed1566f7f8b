// What the points that are finished with their mapping share.
import type { Point } from '../model/plan.js'

/** A point with `change` made to it and to each that it is put together from, innermost first. */
export const mapPoints = (point: Point, change: (point: Point) => Point): Point => {
  const inner = (one: Point): Point => mapPoints(one, change)
  switch (point.kind) {
    case 'firstOf':
      return change({ ...point, points: point.points.map(inner) })
    case 'pick':
      return change({ ...point, fields: point.fields.map(([key, field]) => [key, inner(field)]) })
    case 'derived':
      return change({ ...point, from: inner(point.from) })
    case 'path':
    case 'none':
    case 'optic':
    case 'method':
    case 'setter':
    case 'within':
      // What a `within` reads may be shared by several routes, which know it by its identity.
      return change(point)
  }
}
