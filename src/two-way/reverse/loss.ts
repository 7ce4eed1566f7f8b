// What the way back cannot restore, as paths.
import { showPath, WILD, type Pattern, type Segment } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { childOf, fieldsOf, isList } from '../../model/shape/path.js'
import { isSimple, membersOf, outline, present, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { itemOf } from '../../plan/infer.js'

/** A part of an input that its output does not give back. */
export interface Loss {
  readonly source: Pattern
  readonly target?: Pattern | undefined
  readonly why: string
  /** It never reaches the output, so a patch of the output has nothing to say about it. */
  readonly unread?: boolean | undefined
  /** Another route may restore it, and if none does, it may stay absent. */
  readonly isSpare?: boolean | undefined
  /** It is a part of a patch, which may leave it out. */
  readonly omissible?: boolean | undefined
  /** A mapping recurs here: this is a loss only if that mapping, once it has been turned, has one. */
  readonly recurs?: (() => ReadonlyArray<Loss>) | undefined
}

/** A plan from a target to its decoded source, but for the parts that are lost. */
export interface Turned {
  readonly plan: Plan
  readonly lost: ReadonlyArray<Loss>
}

export const UNREAD: Loss = { source: [], why: 'no route reads it', unread: true }

export const certain = (lost: ReadonlyArray<Loss>): ReadonlyArray<Loss> => lost.filter((loss) => !loss.recurs)

export const pathsOf = (lost: ReadonlyArray<Loss>): ReadonlyArray<Pattern> => certain(lost).map((loss) => loss.source)

/** Whether nothing is left of the input. */
export const isTotal = (loss: Loss): boolean => !loss.recurs && loss.source.every((key) => key === WILD)

/** Whether every place that `path` names is at or below one that `prefix` names. */
export const covers = (prefix: Pattern, path: Pattern): boolean =>
  prefix.length <= path.length &&
  prefix.every((key, index) => key === WILD || (path[index] !== WILD && String(key) === String(path[index])))

/** The shape at a path when all its parents are there. */
export const leafAt = (shape: Shape, path: Pattern): Shape | undefined =>
  path.reduce<Shape | undefined>((found, key) => found && childOf(present(found), key), shape)

/** Whether an object on the way to a path may be `null` or absent. */
export const mayLackParent = (shape: Shape, path: Pattern): boolean =>
  path.some((_, end) => {
    const parent = end > 0 ? leafAt(shape, path.slice(0, end)) : undefined
    return parent !== undefined && present(parent) !== parent
  })

/** The parts of a value, once a route reaches into it by `key`; `undefined` if they cannot be listed. */
const keysBeside = (shape: Shape, key: Segment): ReadonlyArray<Segment> | undefined => {
  const found = outline(present(shape))
  if (key === WILD) return [WILD]
  if (found.kind === 'tuple') return found.items.map((_, index) => index)
  if (found.kind === 'list' || found.kind === 'dict') return undefined
  return fieldsOf(found).length > 0 ? fieldsOf(found).map((field) => field.key) : [key]
}

/** A loss above `path` as the losses of its parts, so that one of them is at `path`. */
export const splitAt = (shape: Shape, loss: Loss, path: Pattern): ReadonlyArray<Loss> => {
  const key = path[loss.source.length]
  const keys =
    key !== undefined && covers(loss.source, path) ? keysBeside(leafAt(shape, loss.source) ?? UNKNOWN, key) : undefined
  if (keys) return keys.flatMap((one) => splitAt(shape, { ...loss, source: [...loss.source, one] }, path))
  const isPartlyRead = loss.why === UNREAD.why && key !== undefined && covers(loss.source, path)
  return [isPartlyRead ? { ...loss, why: 'routes read only some of its entries' } : loss]
}

const alternatives = (shape: Shape): ReadonlyArray<Shape> =>
  membersOf(outline(shape)).flatMap((member) =>
    outline(member).kind === 'union' ? alternatives(member) : outline(member),
  )

const isCollection = (shape: Shape): boolean => isList(shape) || shape.kind === 'dict'

/** The paths that `given` declares and that reading its values by `wanted` strips. A recursion counts once. */
export const stripped = (given: Shape, wanted: Shape, above: ReadonlyArray<Shape> = []): ReadonlyArray<Pattern> => {
  const takers = alternatives(wanted)
  if (takers.some((one) => one.kind === 'custom' || (isSimple(one) && childOf(one, '')))) return []
  const paths = alternatives(given).flatMap((from): ReadonlyArray<Pattern> => {
    if (takers.includes(from) || above.includes(from)) return []
    const under = (key: Segment, own: Shape, twins: ReadonlyArray<Shape>): ReadonlyArray<Pattern> =>
      twins.length > 0 ? stripped(own, union(twins), [...above, from]).map((path) => [key, ...path]) : [[key]]
    const lists = takers.filter(isCollection)
    if (isCollection(from)) return lists.length > 0 ? under(WILD, itemOf(from), lists.map(itemOf)) : []
    return fieldsOf(from).flatMap(({ key, shape }) =>
      under(
        key,
        shape,
        takers.flatMap((one) => childOf(one, key) ?? []),
      ),
    )
  })
  return [...new Map(paths.map((path) => [showPath(path), path])).values()]
}

/** Whether a patch may leave out the part at a path: lists are replaced whole. */
export const isOmissible = (shape: Shape, [key, ...rest]: Pattern): boolean => {
  if (key === undefined) return true
  const found = outline(present(shape))
  if (membersOf(found).some(isList) || (found.kind === 'dict' && found.map)) return false
  return isOmissible(found.kind === 'dict' ? found.value : (childOf(found, key) ?? UNKNOWN), rest)
}
