// A hook that leaves its own result as it is may still have lost something: with `Math.min(price, limit)`, a stored
// price at the limit may have been any higher one. That matters if a change would bring the lost value back.
import { isArray, isPlain, isRecord, readMember } from '../../model/access.js'
import type { Key, Path } from '../../model/path.js'
import { fieldsOf } from '../../model/shape/path.js'
import { holds, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { FAIL } from '../../engine/run.js'
import type { Change } from '../change.js'
import { partShapeOf } from '../objects.js'
import type { Tools } from '../tools.js'
import { isStandIn } from '../stand-in.js'
import { fateOf, idOf, valueAt, type Leaf } from './leaves.js'
import { responseTo, type Trial } from './trial.js'

/** Values that a hook may have capped, rounded, tidied or written over to get this one. */
const originalsOf = (value: unknown): ReadonlyArray<unknown> => {
  if (typeof value === 'number') return [value + 1, value - 1, value + 0.25]
  if (typeof value === 'string') return [` ${value} `, value.toLowerCase(), value.toUpperCase()]
  return typeof value === 'boolean' ? [!value] : []
}

const ROUNDS = 3

/** A hook at each level of a tree is tried at each. It must not pay for every path down the whole tree each time. */
const DEEPEST = 8

/** For each round, another value for each leaf that has one. */
const roundsOf = ({ shape, input }: Trial): ReadonlyArray<ReadonlyArray<Leaf>> => {
  const rounds = Array.from({ length: ROUNDS }, (): Array<Leaf> => [])
  const visit = (own: Shape, value: unknown, path: Path): void => {
    if (isStandIn(value) || path.length > DEEPEST) return
    for (const [round, other] of originalsOf(value).entries())
      if (other !== value && holds(own, other)) rounds[round]?.push([path, other])
    if (!isArray(value) && !isRecord(value)) return
    const named = (): ReadonlyArray<Key> => (isPlain(value) ? Object.keys(value) : fieldsOf(own).map(({ key }) => key))
    for (const key of isArray(value) ? value.keys() : named())
      visit(partShapeOf(own, key) ?? UNKNOWN, readMember(value, key), [...path, key])
  }
  visit(shape, input, [])
  return rounds
}

export interface Twins {
  readonly past: Trial
  readonly now: Trial
  readonly change: Change
  /** Whether the hook may have been given another value at a leaf. */
  readonly isInDoubt: (leaf: Path) => boolean
}

/**
 * A leaf for which there is a twin: another value that the hook turns into the stored one, and that gives another
 * result after the change. Then no result is right for both.
 */
export const leafWithTwin = ({ past, now, change, isInDoubt }: Twins, tools: Tools): Path | undefined => {
  const { input } = past
  for (const round of roundsOf(past)) {
    // All leaves are tried at once, so that the number of tries does not grow with the target.
    const varied = round.filter(([leaf]) => fateOf(leaf, change, tools).kind === 'stays' && isInDoubt(leaf))
    const result = varied.length > 0 ? past.resultWith(varied) : FAIL
    const twins = result === FAIL ? [] : varied.filter(([leaf]) => valueAt(result, leaf) === valueAt(input, leaf))
    if (twins.length === 0) continue
    const placed = twins.map(([leaf, value]): Leaf => [fateOf(leaf, change, tools).path, value])
    const { dependent } = responseTo([placed], now)
    if (dependent.size === 0) continue
    const before = responseTo([twins], past)
    if (before.dependent.size > 0 || before.results.includes(FAIL)) continue
    return (placed.find(([leaf]) => dependent.has(idOf(leaf))) ?? placed[0])?.[0]
  }
  return undefined
}
