// What a row remembers from one round to the next: the result of each operation, by the place where it ran.
import type { Place } from '../engine/run.js'
import { entryOf } from '../model/memo.js'

/** Under a site, the spots inside by their keys; under an operation, its calls. */
type Spot = Map<unknown, unknown>

/** An operation runs more than once at a place where a union tries its members. */
interface Calls {
  round: number
  used: number
  readonly cells: Array<Cell<unknown>>
}

export interface Cell<A> {
  kept?: A
}

export interface Memory {
  round: number
  root?: Spot
  /** The spots of this round's places, which spares a deep place the walk to the root. */
  spots?: Map<Place, Spot> | undefined
}

const inner = (spot: Spot, key: unknown): Spot => entryOf(spot, key, () => new Map()) as Spot

const spotOf = (memory: Memory, place: Place | undefined): Spot =>
  place
    ? entryOf((memory.spots ??= new Map<Place, Spot>()), place, () =>
        inner(inner(spotOf(memory, place.up), place.site), place.key),
      )
    : (memory.root ??= new Map())

/** The cell that the same call of `operation` had in earlier rounds. Each operation keeps one type of thing. */
export const cellOf = <A>(memory: Memory, operation: object, place: Place | undefined): Cell<A> => {
  const { round } = memory
  const calls = entryOf(spotOf(memory, place), operation, (): Calls => ({ round, used: 0, cells: [] })) as Calls
  if (calls.round !== round) Object.assign(calls, { round, used: 0 })
  return (calls.cells[calls.used++] ??= {}) as Cell<A>
}

export const endRound = (memory: Memory): void => {
  memory.round++
  memory.spots = undefined
}
