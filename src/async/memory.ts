// What a row remembers from one round to the next: the result of each operation, by the place where it ran.
import type { Place } from '../engine/run.js'
import { entryOf } from '../model/memo.js'

interface Parent {
  child: Spot | undefined
  others: Map<unknown, Spot> | undefined
}

export interface Cell<A> {
  kept: A | undefined
}

/**
 * A node of a tree whose levels are a site, a key, a site and so on, and then an operation. Most have one or two
 * children, and a Map for each would cost more than the rest of a row: so the first few are a chain of siblings.
 */
interface Spot extends Parent, Cell<unknown> {
  readonly key: unknown
  readonly sibling: Spot | undefined
  /** For an operation: the round in which it last ran here, and how often it did. A union's members may each run it. */
  round: number
  calls: number
}

/** It is the root of its own tree. */
export interface Memory extends Parent {
  round: number
  /** The spots of this round's deep places, which spares each the walk to the root. */
  spots: Map<Place, Spot> | undefined
}

const LONGEST_CHAIN = 8

const spotFor = (key: unknown, sibling?: Spot): Spot => ({
  key,
  sibling,
  child: undefined,
  others: undefined,
  round: -1,
  calls: 0,
  kept: undefined,
})

const childOf = (parent: Parent, key: unknown): Spot => {
  let length = 0
  for (let child = parent.child; child; child = child.sibling, length++) if (child.key === key) return child
  if (length < LONGEST_CHAIN) return (parent.child = spotFor(key, parent.child))
  return entryOf((parent.others ??= new Map<unknown, Spot>()), key, () => spotFor(key))
}

const walkTo = (memory: Memory, { up, site, key }: Place): Spot => childOf(childOf(spotOf(memory, up), site), key)

const spotOf = (memory: Memory, place: Place | undefined): Parent => {
  if (!place) return memory
  const isDeep = place.up?.up?.up !== undefined
  if (!isDeep) return walkTo(memory, place)
  return entryOf((memory.spots ??= new Map<Place, Spot>()), place, () => walkTo(memory, place))
}

/** The cell that the same call of `operation` had in earlier rounds. Each operation keeps one type of thing. */
export const cellOf = <A>(memory: Memory, operation: object, place: Place | undefined): Cell<A> => {
  const spot = childOf(spotOf(memory, place), operation)
  spot.calls = spot.round === memory.round ? spot.calls + 1 : 1
  spot.round = memory.round
  return (spot.calls === 1 ? spot : childOf(spot, spot.calls)) as Cell<A>
}

export const endRound = (memory: Memory): void => {
  memory.round++
  memory.spots = undefined
}
