// `P.tuple`: the values of several points, as one list.
import type { Bag } from '../model/access.js'
import { applied } from '../model/check.js'
import { misused } from '../model/error.js'
import { WILD } from '../model/path.js'
import type { Check, Derived, Finish, Point } from '../model/plan.js'
import { allPoints, pointing, pointOf, WHOLE } from '../model/point.js'
import { childOf } from '../model/shape/path.js'
import { UNKNOWN } from '../model/shape/shape.js'
import { NO_WAY_BACK } from '../checks/inverse.js'
import { ARRAY } from '../checks/support.js'
import { editAt } from '../two-way/put-back/edit-path.js'
import { edited, ofFields } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { mapPoints } from './points.js'
import { itemsIn, type Reshaping } from './traits.js'

type Pick = Extract<Point, { kind: 'pick' }>

/** From an object whose keys are positions to the list of its values. */
const listing = ({ fields }: Pick): Check => {
  const keys = fields.map(([key]) => key)
  const traits: Reshaping = {
    name: '',
    gives: (input) => ({ kind: 'tuple', items: keys.map((key) => childOf(input, key) ?? UNKNOWN) }),
    locate: ([index, ...rest]) => (index === undefined ? [] : [String(index), ...rest]),
    across: ([index, ...rest]) => {
      if (index === undefined) return [[]]
      return (index === WILD ? keys : [String(index)]).map((key) => [key, ...rest])
    },
    lossless: () => true,
    needsEveryField: true,
    refusesToGuess: true,
    inverse: () =>
      applied({ name: 'inverse of tuple', takes: [ARRAY], inPlace: true, inverse: () => check }, (items: List) =>
        items.length === keys.length ? { ...items } : NO_WAY_BACK,
      ),
    putBack: (old, edit) =>
      itemsIn(edited(edit)).length === keys.length
        ? ofFields(
            old,
            edit.at,
            keys.map((key) => [key, editAt(edit, [key], UNKNOWN)]),
          )
        : undefined,
  }
  const check = applied(traits, (values: Bag) => keys.map((_, index) => values[index]))
  return check
}

const isTuple = (point: Point): point is Pick => point.kind === 'pick' && point.finish === finish

const flowOf = (point: Pick): Derived => ({
  kind: 'derived',
  from: { kind: 'pick', fields: point.fields },
  checks: [listing(point)],
  conditions: [],
  source: WHOLE,
})

/** The list is made on the route. Only a tuple inside another point needs a value of its own. */
const finish: Finish = (routes) =>
  routes.map((route) => {
    if (!allPoints(route.from).some(isTuple)) return route
    const point = mapPoints(route.from, (one) => (isTuple(one) ? flowOf(one) : one))
    if (point.kind !== 'derived') return { ...route, from: point }
    return { ...route, from: point.from, checks: [...point.checks, ...route.checks] }
  })

export const pointOfTuple = (points: ReadonlyArray<Point>): Point => ({
  kind: 'pick',
  fields: points.map((point, index) => [String(index), point]),
  finish,
})

export const tuple = (...ends: ReadonlyArray<unknown>): object =>
  pointing({}, () => (ends.length > 0 ? pointOfTuple(ends.map(pointOf)) : misused('a point for P.tuple', undefined)))
