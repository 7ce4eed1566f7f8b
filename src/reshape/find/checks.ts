// All that a mapping finds in one list is read by one check, and all that it writes to one is placed by one. So the
// ways back see the elements together, and write one list.
import { readKey, type Bag } from '../../model/access.js'
import { applied } from '../../model/check.js'
import { startsWith, type Path, type Pattern } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { admits, struct, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { NO_WAY_BACK } from '../../checks/inverse.js'
import { equal } from '../../two-way/equal.js'
import { editAt } from '../../two-way/put-back/edit-path.js'
import { withShortcut } from '../shortcut.js'
import { locating, moving, type Move, type Reshaping } from '../traits.js'
import { selectedEdit } from './put-back.js'
import { isMatch, pathIn, patternOfSelector, select, written, type Selector } from './selector.js'
import { unwritten } from './shape.js'
import { pickingShortcut } from './shortcut.js'

/** One value in a list. Its selector starts with a match. */
export interface Slot {
  /** Its key in the object that holds the values of all the slots. */
  readonly name: string
  readonly selector: Selector
  readonly shape: Shape
}

/** The key, beside those of the slots, of the list that they are written into. */
export const BASE = 'the list'

export const shapeOfSlots = (slots: ReadonlyArray<Omit<Slot, 'selector'>>): Shape =>
  struct(slots.map(({ name, shape }) => ({ key: name, shape, optional: true })))

const movesOf = (slots: ReadonlyArray<Slot>): ReadonlyArray<Move> =>
  slots.map(({ name, selector }) => [patternOfSelector(selector), [name]])

/** The places of the fields that say which element is which. */
const matchedIn = ({ selector }: Slot): ReadonlyArray<Pattern> =>
  selector.flatMap((step, index) =>
    isMatch(step) ? step.map(([key]) => [...patternOfSelector(selector.slice(0, index + 1)), key]) : [],
  )

const pick = (slots: ReadonlyArray<Slot>, list: unknown): Bag => {
  const values: Bag = {}
  for (const { name, selector } of slots) {
    const value = select(list, selector)
    if (value !== undefined) values[name] = value
  }
  return values
}

const sizeOfMatch = ({ selector: [first] }: Slot): number => (isMatch(first) ? first.length : 0)

/** Writes the slots' values. A list that would be empty is left out, if its shape allows. */
const placer = (slots: ReadonlyArray<Slot>, shape: Shape): ((values: Bag) => unknown) => {
  // An element that fits a narrower match fits a wider one too, so it must come later.
  const ordered = [...slots].sort((a, b) => sizeOfMatch(a) - sizeOfMatch(b))
  const isOptional = admits(shape, undefined)
  return (values) => {
    let list = values[BASE]
    for (const { name, selector } of ordered)
      if (values[name] !== undefined) list = written(list, selector, values[name])
    return list === undefined && !isOptional ? [] : list
  }
}

const locateInList = (slots: ReadonlyArray<Slot>): Check['locate'] =>
  locating(([name, ...rest], list: unknown) => {
    const selector = slots.find((slot) => slot.name === name)?.selector ?? []
    const path = pathIn(list, selector)
    return path.length === selector.length ? [...path, ...rest] : path
  })

const locateInSlots = (slots: ReadonlyArray<Slot>, place: (values: Bag) => unknown): Check['locate'] =>
  locating((path, values: Bag): Path => {
    const list = place(values)
    const slot = slots.find(
      ({ name, selector }) => values[name] !== undefined && startsWith(path, pathIn(list, selector)),
    )
    if (slot) return [slot.name, ...path.slice(slot.selector.length)]
    return values[BASE] === undefined ? [] : [BASE, ...path]
  })

/** From a list to the values of its slots. */
export const picking = (slots: ReadonlyArray<Slot>): Check => {
  const traits: Reshaping = {
    name: 'find',
    gives: shapeOfSlots(slots),
    seeks: slots.flatMap(({ selector }) => selector.filter(isMatch)),
    locate: locateInList(slots),
    across: (path, isBack) =>
      slots.flatMap((slot) => {
        if (isBack && path.length > 0 && path[0] !== slot.name) return []
        const found = moving(movesOf([slot]), matchedIn(slot))(path, isBack)
        return isBack ? found : found.map((one) => (one.length > 0 ? one : [slot.name]))
      }),
    inverse: (input) => (unwritten(input, slots).length > 0 ? undefined : placingExactly(slots, input)),
    putBack: (old, edit, input) =>
      selectedEdit(
        old,
        input,
        slots.map(({ name, selector, shape }) => ({ selector, edit: editAt(edit, [name], shape) })),
      ),
  }
  return applied(
    traits,
    withShortcut((list) => pick(slots, list), pickingShortcut(slots)),
  )
}

const placingTraits = (slots: ReadonlyArray<Slot>, shape: Shape, place: (values: Bag) => unknown): Reshaping => ({
  name: 'find',
  // The target's codec still judges the list, as it does whatever a check gives that has parts.
  gives: shape,
  needsEveryField: true,
  locate: locateInSlots(slots, place),
  across: moving([...movesOf(slots).map(([from, to]): Move => [to, from]), [[BASE], []]]),
})

/** As `placing`, but refuses values that the list would not give back: two matches may find one element. */
const placingExactly = (slots: ReadonlyArray<Slot>, shape: Shape): Check => {
  const place = placer(slots, shape)
  return applied({ ...placingTraits(slots, shape, place), inverse: () => picking(slots) }, (values: Bag) => {
    const list = place(values)
    const again = pick(slots, list)
    return slots.every(({ name }) => equal(UNKNOWN, again[name], readKey(values, name))) ? list : NO_WAY_BACK
  })
}

/** A stored list may have elements and fields that no slot names. The new values are then written into it. */
const amending =
  (slots: ReadonlyArray<Slot>, place: (values: Bag) => unknown) =>
  (list: unknown, stored: unknown): unknown =>
    stored == null || equal(UNKNOWN, place(pick(slots, stored)), stored)
      ? list
      : slots.reduce((sofar: unknown, { selector }) => written(sofar, selector, select(list, selector)), stored)

/** From the values of some slots to a list of this shape. With a base, what the slots wrote over is lost. */
export const placing = (slots: ReadonlyArray<Slot>, shape: Shape, hasBase: boolean): Check => {
  const place = placer(slots, shape)
  const amends = hasBase ? undefined : amending(slots, place)
  const inverse = hasBase ? undefined : (): Check => picking(slots)
  return applied({ ...placingTraits(slots, shape, place), inverse, amends, lossless: () => !hasBase }, place)
}
