// Where selectors lead in a shape.
import { fault, Faulty } from '../../model/error.js'
import { suggest } from '../../model/names.js'
import { WILD, type Key } from '../../model/path.js'
import { childOf, fieldsOf, isList } from '../../model/shape/path.js'
import {
  ABSENT,
  admits,
  holds,
  isOpaque,
  isUnknown,
  membersOf,
  present,
  shapeOfField,
  union,
  type Shape,
} from '../../model/shape/shape.js'
import { branchesOf, isMatch, showSelector, type Match, type Selector } from './selector.js'

const mayBeList = (shape: Shape): boolean => isList(shape) || isUnknown(shape) || isOpaque(shape)

const mayMatch = (element: Shape, match: Match): boolean =>
  match.every(([key, value]) => {
    const field = childOf(element, key)
    return field !== undefined && holds(field, value)
  })

/** The shape one step on, if there is such a place. */
export const shapeAfter = (shape: Shape, step: Key | Match): Shape | undefined => {
  if (!isMatch(step)) return childOf(present(shape), step)
  const elements = membersOf(shape)
    .filter(mayBeList)
    .flatMap((list) => membersOf(childOf(list, WILD) ?? union([])))
    .filter((element) => mayMatch(element, step))
  return elements.length > 0 ? union(elements) : undefined
}

/** The shape of what a selector reads in a list. Throws `Faulty` if it can find nothing. `name` is the list's. */
export const shapeSelected = (list: Shape, selector: Selector, name: Selector): Shape =>
  union([
    selector.reduce((shape: Shape, step, index) => {
      const next = shapeAfter(shape, step)
      if (next) return next
      const advice = isMatch(step)
        ? ''
        : suggest(
            String(step),
            fieldsOf(shape).map(({ key }) => key),
          )
      throw new Faulty(fault(`there can be no ${showSelector([...name, ...selector.slice(0, index + 1)])}${advice}`))
    }, list),
    ABSENT,
  ])

/** The required fields that would be missing from a value made only of what some selectors write. */
export const unwritten = (
  shape: Shape,
  leaves: ReadonlyArray<{ readonly selector: Selector }>,
  matched: Match = [],
): ReadonlyArray<Selector> => {
  if (leaves.some(({ selector }) => selector.length === 0)) return []
  const branches = branchesOf(leaves)
  const given = new Set([
    ...matched.map(([key]) => key),
    ...branches.flatMap(({ step }) => (isMatch(step) ? [] : String(step))),
  ])
  const own = fieldsOf(shape).filter((field) => !given.has(field.key) && !admits(shapeOfField(field), undefined))
  const inner = branches.flatMap(({ step, leaves: below }) => {
    const next = shapeAfter(shape, step)
    return next ? unwritten(next, below, isMatch(step) ? step : []).map((gap) => [step, ...gap]) : []
  })
  return [...own.map(({ key }) => [key]), ...inner]
}
