// Edits of the values at some points, as one edit of the source.
import { readMember, readPath } from '../../model/access.js'
import { emptyPlan } from '../../model/definition.js'
import { derivedDiff } from './diff.js'
import { editAt, editUnder } from './edit-path.js'
import { edited, inParts, joined } from './edit.js'
import { memo } from '../../model/memo.js'
import type { Check, Condition, Derived, Point, Route } from '../../model/plan.js'
import { allPoints, WHOLE } from '../../model/point.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { asPath } from '../reverse/optic.js'
import { explicit } from '../../plan/steps.js'
import { putChecks, resultOf, runnerOf, type Maybe, type Putting } from './checks.js'

/** A plan of one route, as a check: it gives the value at a point, or `true` where conditions hold. */
const probe = (route: Route): Check => runnerOf({ ...emptyPlan(), routes: [route], open: 'source' })
const reader = /* @__PURE__ */ memo((point: Point) => probe(explicit(point, [], [])))
const asker = /* @__PURE__ */ memo((condition: Condition) =>
  probe({ ...explicit(WHOLE, [], []), conditions: [condition] }),
)

export const valueAt = (point: Point, whole: unknown, putting: Putting): unknown =>
  point.kind === 'path' ? readPath(whole, point.path, readMember) : resultOf(reader(point), whole, putting)

export const isMet = (condition: Condition, source: unknown, putting: Putting): boolean =>
  resultOf(asker(condition), source, putting) !== undefined

/** The edit of the value at a point. */
export interface Change<P extends Point = Point> {
  readonly from: P
  readonly edit: Maybe
}

/** The edit of `source` that makes all the changes. Where two of them clash, the earlier wins. */
export const sourceEdit = (
  changes: ReadonlyArray<Change>,
  source: unknown,
  sourceShape: Shape,
  putting: Putting,
): Maybe => {
  // A value that several routes share goes back once, with all their changes.
  const pending = new Map<Derived, Maybe>()
  const lift = (point: Point, whole: unknown, shape: Shape, own: Maybe): Maybe => {
    if (!own) return undefined
    switch (point.kind) {
      case 'path':
        return editUnder(whole, point.path, own)
      case 'firstOf': {
        const given = point.points.filter((one) => valueAt(one, whole, putting) != null)
        // A value that is cleared must go under all of its names, or the next one would show.
        const isCleared = own.kind === 'set' && own.value === undefined
        const written = isCleared ? given : [given[0] ?? (point.points[0] as Point)]
        return written.reduce<Maybe>((all, one) => joined(all, lift(one, whole, shape, own), putting.clash), undefined)
      }
      case 'pick': {
        const parts = inParts(own)
        const edits = point.fields.map(([key, field]) => lift(field, whole, shape, editAt(parts, [key], UNKNOWN)))
        return edits.reduce((a, b) => joined(a, b, putting.clash), undefined)
      }
      case 'within':
        return lift(
          point.outer,
          whole,
          shape,
          lift(point.inner, valueAt(point.outer, whole, putting), shapeAtPoint(point.outer, shape), own),
        )
      case 'derived':
        return void pending.set(point, joined(pending.get(point), own, putting.clash))
      case 'optic': {
        const path = asPath(point, shape)
        if (path !== point) return lift(path, whole, shape, own)
        return point.many ? undefined : derivedDiff(shape, whole, point.set(edited(own), whole), own.at)
      }
      case 'none':
      case 'method':
      case 'setter':
        return undefined
    }
  }

  let result: Maybe
  const add = ({ from, edit }: Change): void => {
    result = joined(result, lift(from, source, sourceShape, edit), putting.clash)
  }
  changes.forEach(add)
  while (pending.size > 0) {
    const point = [...pending.keys()].reduce((a, b) => (allPoints(b).length > allPoints(a).length ? b : a))
    const own = pending.get(point)
    pending.delete(point)
    const hasRun = point.conditions.every((one) => isMet(one, source, putting))
    const old = valueAt(point.from, source, putting)
    const back = hasRun ? putChecks(point.checks, shapeAtPoint(point.from, sourceShape), old, own, putting) : own
    // A hook that cannot be undone may only have been judging, so the edit is tried as it is.
    const isHook = point.checks.some((check) => check.inPlace && check.kind !== 'read')
    add({ from: point.from, edit: back ?? (isHook ? own : undefined) })
  }
  return result
}
