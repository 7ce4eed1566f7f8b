// What the check points that reshape have in common.
import { isArray } from '../model/access.js'
import { builtIn, type BuiltIn } from '../model/check.js'
import { LONGEST, TOO_LONG } from '../model/error.js'
import { overlaps, type Path, type Pattern } from '../model/path.js'
import type { Check, Traits } from '../model/plan.js'
import { STRING, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { NO_WAY_BACK, undoing } from '../checks/inverse.js'
import { ARRAY } from '../checks/support.js'
import { equal } from '../two-way/equal.js'
import type { PutBack } from '../two-way/put-back/checks.js'
import type { Seeking } from '../two-way/reverse/samples.js'
import type { CheckPoint } from '../types/check-point.js'
import type { List } from '../types/tools.js'
import { withShortcut, type Shortcut } from './shortcut.js'

export type Reshaper = CheckPoint<never, unknown>

export interface Reshaping extends BuiltIn, Seeking {
  readonly putBack?: PutBack
}

export const recordOf = (value: Shape): Shape => ({ kind: 'dict', key: STRING, value })

/** A check point on an array. */
export const onList = (traits: Reshaping, fn: (items: List) => unknown, shortcut?: Shortcut): Reshaper =>
  builtIn(
    { ...traits, takes: [ARRAY] },
    withShortcut((items: List) => (items.length > LONGEST ? TOO_LONG : fn(items)), shortcut),
  )

/**
 * A `locate` that needs the input to tell where a part was. Without it, or if it is not valid, the input as a whole is
 * the place.
 */
export const locating =
  (find: (path: Path, input: never) => Path | undefined): NonNullable<Traits['locate']> =>
  (path, input) => {
    try {
      return (input !== undefined && path.length > 0 && find(path, input as never)) || []
    } catch {
      return []
    }
  }

/** The path of a part of the item at an index, if there is such an item. */
export const inItem = (index: number | undefined, path: Path): Path | undefined =>
  index === undefined || index < 0 ? undefined : [index, ...path]

/** A place in the input whose parts go to a place in the result. */
export type Move = readonly [from: Pattern, to: Pattern]

/** The lineage of a check that makes these moves. The values at `deciding` say which item goes where. */
export const moving =
  (moves: ReadonlyArray<Move>, deciding: ReadonlyArray<Pattern> = []): NonNullable<Traits['across']> =>
  (path, isBack) => {
    if (path.length === 0 || (!isBack && deciding.some((one) => overlaps(one, path)))) return [[]]
    const moved = moves.flatMap(([from, to]) => {
      const [here, there] = isBack ? [to, from] : [from, to]
      return overlaps(path, here) ? [[...there, ...path.slice(here.length)]] : []
    })
    if (!isBack) return moved
    return moved.length > 0 ? [...moved, ...deciding] : [[]]
  }

/** The inverse of a check point, by a function whose answer is refused unless the check point gives the result again. */
export const provenBy = (
  checkPoint: Reshaper,
  traits: Omit<BuiltIn, 'name'>,
  back: (result: never) => unknown,
): Check =>
  undoing(checkPoint, traits, (result) => {
    const origin = back(result)
    const again = checkPoint(origin as never)
    return again._tag === 'Right' && equal(UNKNOWN, again.right, result) ? origin : NO_WAY_BACK
  })

export const itemsIn = (value: unknown): List => (isArray(value) ? value : [])
