// Edits of the values that selectors read, as one edit of their list.
import { isObject } from '../../model/access.js'
import type { Path } from '../../model/path.js'
import { holds, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { partOf } from '../../two-way/equal.js'
import { edited, joined, ofFields, ofItems, setting, type Edit, type Item } from '../../two-way/put-back/edit.js'
import { isRemoval, unedited } from '../edits.js'
import { itemsIn } from '../traits.js'
import {
  branchesOf,
  isMatch,
  isStub,
  positionOf,
  select,
  written,
  type Branch,
  type Match,
  type Selector,
} from './selector.js'
import { shapeAfter } from './shape.js'

export interface Selected {
  readonly selector: Selector
  readonly edit: Edit | undefined
}

/** Two edits of one part that disagree cannot both read back, which `putBack` finds out by itself. */
const both = (a: Edit | undefined, b: Edit | undefined): Edit | undefined => joined(a, b, () => undefined)

/** A value made of just the edited ones. */
const madeAnew = (leaves: ReadonlyArray<Selected>): unknown =>
  leaves.reduce((made: unknown, { selector, edit }) => (edit ? written(made, selector, edited(edit)) : made), undefined)

/** An element goes once nothing in it is read any more, unless it still holds other data and is valid. */
const isSpent = (element: unknown, shape: Shape, match: Match, leaves: ReadonlyArray<Selected>): boolean =>
  leaves.every(({ selector }) => select(element, selector) === undefined) &&
  (isStub(element, match) || !holds(shape, element))

const listEdit = (
  list: unknown,
  shape: Shape,
  branches: ReadonlyArray<Branch<Selected>>,
  at: Path,
): Edit | undefined => {
  const items: Array<Item | undefined> = itemsIn(list).map((_, origin) => unedited(origin))
  for (const { step, leaves } of branches) {
    if (!isMatch(step)) continue
    const origin = positionOf(list, step)
    if (origin < 0) {
      const made = itemsIn(madeAnew(leaves.map((leaf) => ({ ...leaf, selector: [step, ...leaf.selector] }))))
      items.push(...made.map((element) => ({ origin: undefined, edit: setting(undefined, element, at) })))
      continue
    }
    const element = shapeAfter(shape, step) ?? UNKNOWN
    const own = selectedEdit(partOf(list, origin), element, leaves)
    if (own && (isRemoval(own) || isSpent(edited(own), element, step, leaves))) items[origin] = undefined
    else if (items[origin]) items[origin] = { origin, edit: both(items[origin].edit, own) }
  }
  return ofItems(
    list,
    at,
    items.filter((item) => item !== undefined),
  )
}

export const selectedEdit = (old: unknown, shape: Shape, leaves: ReadonlyArray<Selected>): Edit | undefined => {
  const at = leaves.find(({ edit }) => edit)?.edit?.at
  if (!at) return undefined
  const own = leaves.find(({ selector }) => selector.length === 0)?.edit
  const branches = branchesOf(leaves)
  if (branches.length === 0) return own
  if (!isObject(old)) return setting(old, madeAnew(leaves), at)
  if (branches.some(({ step }) => isMatch(step))) return both(own, listEdit(old, shape, branches, at))
  const fields = branches.map(
    ({ step, leaves: below }) =>
      [step, selectedEdit(partOf(old, step), shapeAfter(shape, step) ?? UNKNOWN, below)] as const,
  )
  return both(own, ofFields(old, at, fields))
}
