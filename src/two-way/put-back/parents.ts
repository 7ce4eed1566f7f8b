// A source object that may be missing, and whose fields the mapping flattened.
import { readMember, readPath } from '../../model/access.js'
import { setting } from './edit.js'
import { startsWith, WILD, type Pattern } from '../../model/path.js'
import type { Point } from '../../model/plan.js'
import { admits, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { leafAt } from '../reverse/loss.js'
import { entryOf } from '../../model/memo.js'
import { inside, WHOLE } from '../../model/point.js'
import { shapeAtPoint } from '../../plan/infer.js'
import type { Putting } from './checks.js'
import { valueAt, type Change } from './points.js'

const isUnder = (point: Point, parent: Pattern): boolean =>
  point.kind === 'path' && point.path.length > parent.length && startsWith(point.path, parent)

const clears = (edit: Change['edit']): boolean => edit?.kind === 'set' && edit.value === undefined

const mayBeMissing = (shape: Shape = UNKNOWN): boolean => present(shape) !== shape

/** The paths that a point has its value from. */
const pathsShownBy = (point: Point, source: unknown): ReadonlyArray<Point> => {
  if (point.kind === 'pick') return point.fields.flatMap(([, field]) => pathsShownBy(field, source))
  if (point.kind === 'firstOf')
    return point.points.map((option) => pathsShownBy(option, source)).find((shown) => shown.length > 0) ?? []
  return point.kind === 'path' && readPath(source, point.path, readMember) != null ? [point] : []
}

/** The parents that go: a field that they must have is cleared, and so is all else that is read from them. */
const removedParents = (
  shape: Shape,
  source: unknown,
  changes: ReadonlyArray<Change>,
): ReadonlyArray<Change<Extract<Point, { kind: 'path' }>>> => {
  const removals = changes.flatMap(({ from, edit }) => {
    if (from.kind !== 'path' || from.path.includes(WILD) || !edit || !clears(edit)) return []
    if (admits(leafAt(shape, from.path) ?? UNKNOWN, undefined)) return []
    const shapes = from.path.map((_, end) => leafAt(shape, from.path.slice(0, end)) ?? UNKNOWN)
    const end = shapes.findLastIndex((one) => mayBeMissing(one))
    const path = from.path.slice(0, end)
    const isShown = (other: Change): boolean =>
      !other.edit && pathsShownBy(other.from, source).some((shown) => isUnder(shown, path))
    if (end < 1 || changes.some(isShown)) return []
    const nothing = admits(shapes[end] as Shape, null) ? null : undefined
    return [
      { from: { kind: 'path', path } as const, edit: setting(readPath(source, path, readMember), nothing, edit.at) },
    ]
  })
  return removals.sort((a, b) => a.from.path.length - b.from.path.length)
}

const withOwnParentsRemoved = (
  changes: ReadonlyArray<Change>,
  source: unknown,
  shape: Shape,
): ReadonlyArray<Change> => {
  const removals = removedParents(shape, source, changes)
  return [...removals, ...changes.filter(({ from }) => !removals.some((parent) => isUnder(from, parent.from.path)))]
}

/** The changes, with the removal of a parent in place of those that clear its fields. */
export const withParentsRemoved = (
  changes: ReadonlyArray<Change>,
  source: unknown,
  shape: Shape,
  putting: Putting,
): ReadonlyArray<Change> => {
  if (!changes.some(({ edit }) => clears(edit))) return changes
  // Under a hook, or in a fragment, paths start from a value that the routes share.
  const groups = new Map<Point, Array<Change>>()
  for (const { from, edit } of changes) {
    const isInside = from.kind === 'within'
    entryOf(groups, isInside ? from.outer : WHOLE, () => []).push({ from: isInside ? from.inner : from, edit })
  }
  return [...groups].flatMap(([outer, own]) =>
    withOwnParentsRemoved(own, valueAt(outer, source, putting), shapeAtPoint(outer, shape)).map(({ from, edit }) => ({
      from: inside(outer, from),
      edit,
    })),
  )
}

/** A point as a path from the source, or from a value that routes share. */
export const pathFrom = (point: Point): { readonly root: Point; readonly path: Pattern } | undefined => {
  if (point.kind === 'path') return { root: WHOLE, path: point.path }
  return point.kind === 'within' && point.inner.kind === 'path'
    ? { root: point.outer, path: point.inner.path }
    : undefined
}

/** The indexes of the changes that do nothing, to a field that an object must have which another change brings into being. */
export const neededByNewParents = (
  changes: ReadonlyArray<Change>,
  source: unknown,
  shape: Shape,
  putting: Putting,
): ReadonlyArray<number> => {
  const made = changes
    .filter(({ edit }) => edit && edit.was === undefined && !clears(edit))
    .map(({ from }) => pathFrom(from))
  if (made.length === 0) return []
  const roots = new Map<Point, unknown>()
  return changes.flatMap(({ from, edit }, index) => {
    const own = edit ? undefined : pathFrom(from)
    if (!own || own.path.includes(WILD)) return []
    const rootShape = shapeAtPoint(own.root, shape)
    // The nearest object that may be missing: the field is needed if that one comes into being.
    const end = own.path.findLastIndex((_, at) => mayBeMissing(leafAt(rootShape, own.path.slice(0, at))))
    if (end < 1 || admits(leafAt(rootShape, own.path) ?? UNKNOWN, undefined)) return []
    const parent = own.path.slice(0, end)
    const root = entryOf(roots, own.root, () => valueAt(own.root, source, putting))
    const isMade = made.some((other) => other?.root === own.root && startsWith(other.path, parent))
    return isMade && readPath(root, parent, readMember) == null ? [index] : []
  })
}
