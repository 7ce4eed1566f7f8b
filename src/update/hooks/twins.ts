// A hook that leaves its own result as it is may still have lost something: with `Math.min(price, limit)`, a stored
// price at the limit may have been any higher one. That matters if a change would bring the lost value back.
import { isArray, isObject, isPlain, isRecord, readMember } from '../../model/access.js'
import { memo } from '../../model/memo.js'
import type { Key, Path } from '../../model/path.js'
import { fieldsOf } from '../../model/shape/path.js'
import { specimenOf } from '../../model/shape/probe/specimen.js'
import { tried } from '../../model/shape/probe/trial.js'
import { admits, holds, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { FAIL } from '../../engine/run.js'
import type { Change } from '../change.js'
import { partShapeOf, shapeOfObject } from '../objects.js'
import type { Tools } from '../tools.js'
import { isStandIn } from '../stand-in.js'
import { differences, fateOf, idOf, shapeAtLeaf, valueAt, type Leaf } from './leaves.js'
import { namedValuesOf, responseTo, type Trial } from './trial.js'

/** Values that a hook may have capped, rounded, tidied or written over to get this one. */
const nearTo = (value: unknown): ReadonlyArray<unknown> => {
  if (typeof value === 'number') return [value + 1, value - 1, value + 0.25]
  if (typeof value === 'string') return [` ${value} `, value.toLowerCase(), value.toUpperCase()]
  return typeof value === 'boolean' ? [!value] : []
}

const specimenFor = /* @__PURE__ */ memo((shape: Shape) => specimenOf(shape, 'all'))

/** A value that a hook may have blanked, or put a named one in place of. */
const blankedFor = (shape: Shape, value: unknown): unknown => {
  if (value == null) return specimenFor(shape) ?? value
  const isNamed = typeof value !== 'boolean' && namedValuesOf(shape).includes(value)
  return isNamed ? (namedValuesOf(shape).find((other) => other !== value && other != null) ?? value) : value
}

/** A list or record from which a hook may have taken something. */
const longerThan = (shape: Shape, value: unknown): unknown => {
  const more = isArray(value) || (isPlain(value) && fieldsOf(shape).length === 0) ? specimenFor(shape) : undefined
  if (isArray(value) && isArray(more)) return [...value, ...more]
  return isPlain(value) && isPlain(more) ? { ...more, ...value } : value
}

/** The gap that a hook may have filled. */
const gapFor = (shape: Shape, value: unknown): unknown => {
  if (value == null || isObject(value)) return value
  return admits(shape, null) ? null : undefined
}

/** One way for each round. It gives the value itself where it has no other. */
const ORIGINALS: ReadonlyArray<(shape: Shape, value: unknown) => unknown> = [
  (_, value) => nearTo(value)[0] ?? value,
  (_, value) => nearTo(value)[1] ?? value,
  (_, value) => nearTo(value)[2] ?? value,
  blankedFor,
  longerThan,
  gapFor,
]

/** A hook at each level of a tree is tried at each. It must not pay for every path down the whole tree each time. */
const DEEPEST = 8

/** For each round, another value for each leaf that has one. */
const roundsOf = ({ shape, input }: Trial): ReadonlyArray<ReadonlyArray<Leaf>> => {
  const rounds = ORIGINALS.map((): Array<Leaf> => [])
  const visit = (own: Shape, value: unknown, path: Path): void => {
    if (isStandIn(value) || path.length > DEEPEST) return
    for (const [round, originalOf] of ORIGINALS.entries()) {
      const other = originalOf(own, value)
      if (!Object.is(other, value) && tried(() => holds(own, other, 1))) rounds[round]?.push([path, other])
    }
    if (!isArray(value) && !isRecord(value)) return
    const named = (): Iterable<Key> => {
      const declared = fieldsOf(shapeOfObject(own, (key) => readMember(value, key))).map(({ key }) => key)
      return new Set([...declared, ...(isPlain(value) ? Object.keys(value) : [])])
    }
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
  const { shape, input } = past
  const isStored = (result: unknown, leaf: Path): boolean =>
    differences(shapeAtLeaf(shape, leaf), valueAt(result, leaf), valueAt(input, leaf)).length === 0
  const twinsAmong = (leaves: ReadonlyArray<Leaf>): ReadonlyArray<Leaf> => {
    const result = leaves.length > 0 ? past.resultWith(leaves) : FAIL
    return result === FAIL ? [] : leaves.filter(([leaf]) => isStored(result, leaf))
  }
  const inMerged = ([leaf, value]: Leaf): Leaf => [fateOf(leaf, change, tools).path, value]
  for (const round of roundsOf(past)) {
    // All leaves are tried at once, so that the number of tries does not grow with the target.
    const varied = round.filter(([leaf]) => fateOf(leaf, change, tools).kind === 'stays' && isInDoubt(leaf))
    // A list that is tried hides the tries inside it, so those get a second one.
    const twins = twinsAmong(twinsAmong(varied))
    if (twins.length === 0) continue
    const placed = twins.map(inMerged)
    // A twin of a list or object goes in place of what the change has merged there, so the stored one must too.
    const stored = twins.flatMap(([leaf, value]) => (isObject(value) ? [inMerged([leaf, valueAt(input, leaf)])] : []))
    const resultWith = (leaves: ReadonlyArray<Leaf>): unknown => now.resultWith(leaves.length > 0 ? leaves : stored)
    const { dependent } = responseTo([placed], { ...now, resultWith })
    if (dependent.size === 0) continue
    const before = responseTo([twins], past)
    if (before.dependent.size > 0 || before.results.includes(FAIL)) continue
    return (placed.find(([leaf]) => dependent.has(idOf(leaf))) ?? placed[0])?.[0]
  }
  return undefined
}
