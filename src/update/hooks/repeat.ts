// A stored target has been through its `after` hooks once. Where a hook would change it again, as one that adds tax
// does, the stored value is not the one that the hook was given: that one is lost, and nothing may be made from it.
import type { Path } from '../../model/path.js'
import { FAIL } from '../../engine/run.js'
import type { Change } from '../change.js'
import type { Tools } from '../tools.js'
import { STAND_IN } from '../stand-in.js'
import { differences, fateOf, idOf, leavesChangedBy, shapeAtLeaf, valueAt, type Leaf } from './leaves.js'
import { responseTo, variantsOf, type Response, type Trial, type Variants } from './trial.js'

/** One hook, on the stored target and on the merged one. */
export interface Repeat {
  readonly past: Trial
  readonly now: Trial
  /** The leaves of the stored target that this hook or a later one would change again, with what they would become. */
  readonly moved: ReadonlyArray<Leaf>
  readonly change: Change
  /** No later hook has a part in `moved`. */
  readonly isOwnWork: boolean
}

export type Finding =
  /** The hook needs nothing that is lost. It writes these moved leaves anew. */
  | { readonly kind: 'sound'; readonly rewritten: ReadonlyArray<Path> }
  /** It makes these leaves from lost values, and the change has no say in them. So the stored ones are right. */
  | {
      readonly kind: 'keep'
      readonly kept: ReadonlyArray<Path>
      readonly lost: ReadonlyArray<Leaf>
      readonly result: unknown
    }
  | { readonly kind: 'refuse'; readonly lost: ReadonlyArray<Leaf> }

const isAlike = ({ shape }: Trial, path: Path, a: unknown, b: unknown): boolean =>
  differences(shapeAtLeaf(shape, path), a, b).length === 0

/** The moved leaves that a hook makes from their own values, and does not just write over. */
export const selfDependent = (moved: ReadonlyArray<Leaf>, trial: Trial): ReadonlyArray<Leaf> => {
  const { dependent } = responseTo(variantsOf(moved, trial), trial)
  return moved.filter(([path]) => dependent.has(idOf(path)))
}

/** Whether a hook does more than copy some leaves: it does not take stand-ins for them. */
export const usesLeaves = (leaves: ReadonlyArray<Path>, trial: Trial): boolean =>
  trial.resultWith(leaves.map((path) => [path, STAND_IN])) === FAIL

/** The leaves that a change gives, apart from those that hold a moved one: the tries have varied those already. */
const otherLeavesOf = ({ moved, change }: Repeat, tools: Tools): ReadonlyArray<Path> => {
  const paths = moved.map(([leaf]) => fateOf(leaf, change, tools).path)
  const holders = new Set(paths.flatMap((path) => path.map((_, end) => idOf(path.slice(0, end + 1)))))
  return leavesChangedBy(change).filter((path) => !holders.has(idOf(path)))
}

/** Where each moved leaf is in the merged target, if the change has not given it a new value. */
const placesOf = ({ past, now, moved, change }: Repeat, tools: Tools): ReadonlyArray<Path | undefined> =>
  moved.map(([leaf]) => {
    const fate = fateOf(leaf, change, tools)
    if (fate.kind === 'replaced' || fate.kind === 'dropped') return undefined
    // A new list may have been put together from stored parts, so a stored value in it need not be the input's.
    const isStored =
      fate.kind === 'stays' || isAlike(now, leaf, valueAt(now.input, fate.path), valueAt(past.input, leaf))
    return isStored ? fate.path : undefined
  })

/** Whether a hook gave the same at a leaf before and after the change, in every try. */
const isUnaffected = (was: Path, past: Response, path: Path, now: Response, trial: Trial): boolean =>
  now.results.every((result, round) => {
    const before = past.results[round]
    return result === FAIL || before === FAIL || isAlike(trial, path, valueAt(result, path), valueAt(before, was))
  })

/** Whether a hook leaves one of the moved leaves as it is, in every try. Then it is a later hook that moves it. */
const onlyCopies = (position: number, path: Path, variants: Variants, { results }: Response, trial: Trial): boolean =>
  results.every((result, round) => {
    const given = round === 0 ? valueAt(trial.input, path) : variants[round - 1]?.[position]?.[1]
    return result === FAIL || isAlike(trial, path, valueAt(result, path), given)
  })

const verdictsOf = ({ results }: Response): string => results.map((result) => result === FAIL).join()

/** Whether a hook that is run on its own result gives yet another. */
const isRestless = ({ results: [once, twice], dependent }: Response, trial: Trial): boolean =>
  once === FAIL ||
  twice === FAIL ||
  [...dependent.values()].some((leaf) => !isAlike(trial, leaf, valueAt(once, leaf), valueAt(twice, leaf)))

const squeezed = (text: unknown): string => String(text).toLowerCase().replace(/\s/g, '')

/**
 * Whether a hook only tidies: it leaves each of its own results as it is. Then a stored value that it would change has
 * never been through it. Free text has too many values to try, so there it may change only case and spaces.
 */
const onlyTidies = ({ past, moved }: Repeat, { results, dependent }: Response): boolean => {
  const leaves = moved.filter(([path]) => dependent.has(idOf(path)))
  const isTidying = ([path, value]: Leaf): boolean =>
    typeof value !== 'string' || squeezed(value) === squeezed(valueAt(past.input, path))
  const isAtRest = (result: unknown): boolean => {
    const again = past.resultWith(leaves.map(([path]) => [path, valueAt(result, path)]))
    return again !== FAIL && leaves.every(([path]) => isAlike(past, path, valueAt(again, path), valueAt(result, path)))
  }
  return leaves.length > 0 && leaves.every(isTidying) && !results.includes(FAIL) && results.every(isAtRest)
}

/** The hook is tried with other values for the lost leaves, on both targets alike. */
export const findingOf = (repeat: Repeat, tools: Tools): Finding => {
  const { past, now, moved, change } = repeat
  const places = placesOf(repeat, tools)
  const lost = moved.filter((_, position) => places[position])
  if (lost.length === 0) return { kind: 'sound', rewritten: moved.map(([leaf]) => leaf) }

  const variants = variantsOf(moved, past)
  const placed = (leaves: ReadonlyArray<Leaf>): ReadonlyArray<Leaf> =>
    places.flatMap((path, position): ReadonlyArray<Leaf> => (path ? [[path, leaves[position]?.[1]]] : []))
  const response = responseTo(variants.map(placed), now)
  const [result] = response.results
  const isDependent = (path: Path | undefined): boolean => path !== undefined && response.dependent.has(idOf(path))
  const sound: Finding = {
    kind: 'sound',
    rewritten: moved.flatMap(([leaf], at) => (isDependent(places[at]) ? [] : [leaf])),
  }
  const mayRefuse = response.results.some((one) => (one === FAIL) !== (result === FAIL))
  if (response.dependent.size === 0 && !mayRefuse) return sound

  const before = responseTo(variants, past)
  if (repeat.isOwnWork && onlyTidies(repeat, before)) return sound
  const copied = new Set(
    moved.flatMap(([leaf], position) => {
      const path = places[position]
      const isCopied =
        path &&
        onlyCopies(position, leaf, variants, before, past) &&
        onlyCopies(position, path, variants, response, now)
      return isCopied ? [idOf(path)] : []
    }),
  )
  const made = [...response.dependent].flatMap(([id, path]) => (copied.has(id) ? [] : [path]))
  if (made.length === 0 && !mayRefuse) return sound

  const origins = new Map(
    [...before.dependent.values()].flatMap((leaf) => {
      const fate = fateOf(leaf, change, tools)
      return fate.kind === 'stays' ? [[idOf(fate.path), leaf] as const] : []
    }),
  )
  const isKept = (path: Path): boolean => {
    const origin = origins.get(idOf(path))
    return origin !== undefined && isUnaffected(origin, before, path, response, now)
  }
  if (verdictsOf(before) !== verdictsOf(response) || !made.every(isKept)) return { kind: 'refuse', lost }
  // A few tries may miss a threshold. So a hook that never comes to rest must not work with the new values at all.
  if (result !== FAIL && isRestless(before, past) && usesLeaves(otherLeavesOf(repeat, tools), now))
    return { kind: 'refuse', lost }
  return made.length === 0 && result !== FAIL ? sound : { kind: 'keep', kept: made, lost, result }
}
