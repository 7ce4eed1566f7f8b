// The ends of a route that do not say which field they stand for.
import { isObject, writeKey } from '../../model/access.js'
import { upperFirst } from '../../model/names.js'
import { writePath } from '../../model/optics.js'
import type { Path } from '../../model/path.js'
import type { Point } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { fieldsOf } from '../../model/shape/path.js'
import { outline, present, type Shape } from '../../model/shape/shape.js'
import { tryAsPath } from '../../plan/optics/trial.js'

/** A stand-in for a value of a shape, in which every part is an object of its own that `paths` knows. */
const sampleOf = (shape: Shape, path: Path, paths: Map<unknown, Path>): object => {
  const found = outline(present(shape))
  const sample = found.kind === 'tuple' ? [] : {}
  paths.set(sample, path)
  if (path.length > 8 || paths.size > 10_000) return sample
  const parts = found.kind === 'tuple' ? found.items.map((item, key) => ({ key, shape: item })) : fieldsOf(found)
  for (const part of parts) writeKey(sample, part.key, sampleOf(part.shape, [...path, part.key], paths))
  return sample
}

const same = (a: unknown, b: unknown, parts: Map<unknown, Path>): boolean =>
  a === b ||
  (isObject(a) &&
    isObject(b) &&
    !parts.has(a) &&
    !parts.has(b) &&
    Object.keys(a).length === Object.keys(b).length &&
    Object.keys(a).every((key) => same(a[key], b[key], parts)))

/** A point as a path, if it is an optic that gets and sets exactly as that path does, or the setter of a field. */
export const asPath = (point: Point, shape: Shape): Point => {
  if (point.kind === 'setter') {
    const field = fieldsOf(shape).find(({ key }) =>
      ['set', 'with'].some((verb) => verb + upperFirst(key) === point.name),
    )
    return field ? pathPoint([field.key]) : point
  }
  if (point.kind !== 'optic' || point.many || !tryAsPath(point, shape)) return point
  try {
    const paths = new Map<unknown, Path>()
    const sample = sampleOf(shape, [], paths)
    const path = paths.get(point.get(sample))
    const mark = sampleOf({ kind: 'literal', values: [] }, [], paths)
    return path && same(point.set(mark, sample), writePath(sample, path, mark), paths) ? pathPoint(path) : point
  } catch {
    // It looks at the values, so it is more than a path.
    return point
  }
}
