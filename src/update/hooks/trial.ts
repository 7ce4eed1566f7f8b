// A hook is a function that routelens cannot see into. What it does is found out by trying it on copies of a value.
import { isArray } from '../../model/access.js'
import { memo } from '../../model/memo.js'
import type { Path } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import { holds, membersOf, type Shape } from '../../model/shape/shape.js'
import { literalValuesOf } from '../../model/shape/tag.js'
import { FAIL, quietly, ROOT, type Op, type Place, type Run } from '../../engine/run.js'
import { Held, LOST } from '../known/known.js'
import { declaresParts } from '../objects.js'
import { STAND_IN } from '../stand-in.js'
import type { Tools } from '../tools.js'
import { Watch, type Seen } from '../view.js'
import { cluesIn } from './code.js'
import { differences, idOf, shapeAtLeaf, valueAt, withLeaves, type Leaf } from './leaves.js'

/** One hook and one value. Each try gets a copy of its own, since a hook may change its argument. */
export interface Trial {
  readonly shape: Shape
  /** The value, with stand-ins for the parts that are not known; `FAIL` if not even that can be made. */
  readonly input: unknown
  readonly hasStandIns: boolean
  /** The strings and numbers in the hook's code. */
  readonly literals: () => ReadonlyArray<unknown>
  /** What the hook gives, with other values at some leaves; `FAIL` if it refuses or throws. */
  readonly resultWith: (leaves: ReadonlyArray<Leaf>) => unknown
}

/** Made-up values may trip a constructor, or the engine itself. Neither is the caller's concern. */
export const orFail = (make: () => unknown, run: Run): unknown => {
  const { depth, level, context, groups, muted, errors } = run
  const count = errors.length
  try {
    return make()
  } catch {
    Object.assign(run, { depth, level, context, groups, muted })
    errors.length = count
    return FAIL
  }
}

/** Where a hook is tried. `sourceOf` gives a view of the source, for a hook that reads it. */
export interface Setting {
  readonly tools: Tools
  readonly place: Place | undefined
  readonly run: Run
  readonly sourceOf: () => unknown
  readonly checks: ReadonlyArray<Check>
}

/** Whether a value that is held by one shape has all that another declares. */
export const hasAllOf: (shape: Shape) => (held: Shape) => boolean = /* @__PURE__ */ memo((shape: Shape) =>
  memo((held: Shape) => held === shape || !declaresParts(held) || fits(shape, held, 'exactly')),
)

export const trialOf = (op: Op, seen: Seen, { tools, place, run, sourceOf, checks }: Setting): Trial => {
  const { shape, change, was } = seen
  const watch = new Watch('stand in')
  // The engine is the faster at copying, but takes only a value that is whole and valid.
  const check: Op = (value, at) => tools.reader(shape, 'target')(value, LOST, at, run)
  const isAtHand = change === undefined && was instanceof Held && hasAllOf(shape)(was.shape)
  const copy = (): unknown => {
    const checked = isAtHand ? quietly(check, was.value, place, run) : FAIL
    return checked === FAIL ? watch.copy(seen) : checked
  }
  const input = orFail(copy, run)
  const resultWith = (leaves: ReadonlyArray<Leaf>): unknown =>
    quietly(op, withLeaves(shape, copy(), leaves), { up: place, site: ROOT, data: sourceOf(), isScope: true }, run)
  return {
    shape,
    input,
    hasStandIns: watch.lacked !== undefined,
    literals: () => checks.flatMap((one) => cluesIn(one).literals),
    resultWith: (leaves) => orFail(() => resultWith(leaves), run),
  }
}

/** The leaves that a hook changes, with their new values; `undefined` if it does not run to its end. */
export const leavesMovedIn = ({ shape, input, resultWith }: Trial): ReadonlyArray<Leaf> | undefined => {
  const result = resultWith([])
  return result === FAIL ? undefined : differences(shape, input, result).map((path) => [path, valueAt(result, path)])
}

/** Those of some fields that a hook gives back as they are: it neither writes over them nor fills them in. */
export const copiedAmong = (keys: ReadonlyArray<string>, { resultWith }: Trial): ReadonlyArray<string> =>
  [STAND_IN, undefined].reduce<ReadonlyArray<string>>((copied, value) => {
    const result = copied.length > 0 ? resultWith(copied.map((key) => [[key], value])) : FAIL
    return result === FAIL ? [] : copied.filter((key) => valueAt(result, [key]) === value)
  }, keys)

/** Every value that a shape has by name. */
export const namedValuesOf = (shape: Shape): ReadonlyArray<unknown> => [
  ...new Set([
    ...membersOf(shape).flatMap((member) => literalValuesOf(member) ?? []),
    ...[true, false, null].filter((value) => holds(shape, value)),
  ]),
]

const neighboursOf = (value: unknown): ReadonlyArray<unknown> => {
  if (typeof value === 'number') return [Math.trunc(value / 2), value + 1, value + 100, 0]
  if (typeof value === 'string') return ['', value + value]
  return isArray(value) ? [[], [...value, ...value]] : []
}

/** Each costs a try of the hook. */
const MOST_LITERALS = 16

/** Sets of other values for some leaves, to try a hook with. */
export type Variants = ReadonlyArray<ReadonlyArray<Leaf>>

/** The first is `leaves` itself. Each value fits its shape. */
export const variantsOf = (leaves: ReadonlyArray<Leaf>, { shape, input, literals }: Trial): Variants => {
  const written = literals().slice(0, MOST_LITERALS)
  const others = leaves.map(([path, value]) => {
    const own = shapeAtLeaf(shape, path)
    return [
      value,
      ...[...neighboursOf(valueAt(input, path)), ...namedValuesOf(own), ...written].filter((one) => holds(own, one)),
    ]
  })
  const count = others.reduce((most, { length }) => Math.max(most, length), 0)
  return Array.from({ length: count }, (_, round) =>
    leaves.map(([path], position): Leaf => {
      const values = others[position] as ReadonlyArray<unknown>
      return [path, values[round % values.length]]
    }),
  )
}

export interface Response {
  /** For the value as it is, and then for each variant. */
  readonly results: ReadonlyArray<unknown>
  /** The leaves of the result that differ between those, each under its id. */
  readonly dependent: ReadonlyMap<string, Path>
}

/** How a hook's result depends on the leaves that some variants set. */
export const responseTo = (variants: Variants, { shape, resultWith }: Trial): Response => {
  const results = [[], ...variants].map(resultWith)
  const [first, ...others] = results.filter((result) => result !== FAIL)
  const dependent = new Map(
    others.flatMap((other) => differences(shape, first, other)).map((path) => [idOf(path), path]),
  )
  // A clock may have moved on between the tries. If so, the first try now gives another result too.
  const again = dependent.size > 0 ? resultWith([[], ...variants][results.indexOf(first)] ?? []) : FAIL
  if (again !== FAIL) for (const path of differences(shape, first, again)) dependent.delete(idOf(path))
  return { results, dependent }
}
