// The way back through a conversion. It is checked by going forth again, so it never gives a value that would not return.
import type { CheckPoint } from '../types/check-point.js'
import { isObject } from '../model/access.js'
import { applied, builtIn, checkOf, type BuiltIn } from '../model/check.js'
import { Refusal, refuse } from '../model/error.js'
import type { Check } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { holds, isDate, membersOf, outline, passes, type Shape } from '../model/shape/shape.js'

export const NO_WAY_BACK = /* @__PURE__ */ refuse('cannot be written back so that it reads the same', 'irreversible')

/** Whether a value may be one of a shape's. The parts of an object are left to the codec. */
export const mayHold = (shape: Shape, value: unknown): boolean => holds(shape, value, 0)

/** For each member of a shape, all its values, or `undefined` if they cannot be listed. */
const valuesOf = (shape: Shape): ReadonlyArray<ReadonlyArray<unknown> | undefined> =>
  membersOf(shape).map((member) => {
    const found = outline(member)
    if (found.kind === 'leaf' && found.type === 'boolean') return [true, false]
    return found.kind === 'literal' ? found.values : undefined
  })

/** Whether every value of a shape is of one kind of leaf. */
export const isAll = (shape: Shape, ...types: ReadonlyArray<string>): boolean =>
  membersOf(shape).every((member) => {
    const found = outline(member)
    if (found.kind === 'literal') return found.values.every((value) => types.includes(typeof value))
    return found.kind === 'leaf' && types.includes(found.type)
  })

const attempt = ({ takes }: BuiltIn, fn: (value: never) => unknown, value: unknown): unknown =>
  takes && !takes.some((shape) => passes(shape, value)) ? NO_WAY_BACK : fn(value as never)

/** Whether a shape has so few values that they can be tried, and each gives a result of its own. */
const isOneToOne = (shape: Shape, traits: BuiltIn, fn: (value: never) => unknown): boolean => {
  const lists = valuesOf(shape)
  if (lists.includes(undefined)) return false
  const results = [...new Set(lists.flat())].map((value) => attempt(traits, fn, value))
  return !results.some(isObject) && new Set(results).size === results.length
}

const same = (a: unknown, b: unknown): boolean =>
  isDate(a) && isDate(b) ? a.getTime() === b.getTime() : a === b || Object.is(a, b)

/** The check that undoes a check point, and that the check point undoes in turn. */
export const undoing = (checkPoint: unknown, traits: Omit<BuiltIn, 'name'>, fn: (value: never) => unknown): Check => {
  const forth = checkOf(checkPoint)
  return applied({ ...traits, name: `inverse of ${forth.name}`, inverse: () => forth }, fn)
}

/** The check that undoes every result which a check gives for values of a shape, if there is one. */
export const inverseFor = (check: Check, input: Shape): Check | undefined =>
  check.inverse?.(input) ?? (check.knowsEveryResult?.(input) ? check.inverseOfKnown?.(input) : undefined)

export interface Conversion<B> extends BuiltIn {
  /** The kinds of value that it gives, and so that its inverse takes. */
  readonly results?: BuiltIn['takes']
  /** What may have given a result, the best first. */
  readonly origins: (result: B) => ReadonlyArray<unknown>
  /** Whether it has an inverse for this input; by default it has. */
  readonly invertible?: (input: Shape) => boolean
  /** Where it has no inverse: whether a result may be written back as the first of its origins. */
  readonly isKnown?: (result: B) => boolean
  /** With `isKnown`: the only results that may have no way back. */
  readonly doubtful?: ReadonlyArray<B>
  /** The kinds of leaf that it gives back untouched. */
  readonly keeps?: ReadonlyArray<string>
}

/** A check point whose inverse gives the first origin that fits the input's shape and converts to the same result. */
export const conversion = <A, B>(about: Conversion<B>, fn: (value: A) => B | Refusal): CheckPoint<A, B> => {
  const { results, origins, invertible, isKnown, doubtful = [], keeps = [], ...traits } = about
  const lossless = (input: Shape): boolean => isAll(input, ...keeps) || isOneToOne(input, traits, fn)
  const originIn = (input: Shape, accepts: (result: B) => boolean): ((result: B) => unknown) => {
    const spelled = valuesOf(input).flatMap((values) => values ?? [])
    return (result) => {
      if (!accepts(result)) return NO_WAY_BACK
      const gave = (origin: unknown): boolean => mayHold(input, origin) && same(attempt(traits, fn, origin), result)
      for (const origin of origins(result)) if (gave(origin)) return origin
      for (const origin of spelled) if (gave(origin)) return origin
      return NO_WAY_BACK
    }
  }
  const undoingOnly = (input: Shape, accepts: (result: B) => boolean): Check => {
    const back = originIn(input, accepts)
    const undo: BuiltIn = { name: '', takes: results, inPlace: traits.inPlace }
    const restores = (shape: Shape): boolean =>
      (isAll(input, ...keeps) && fits(shape, input, 'surely')) || isOneToOne(shape, undo, back)
    return undoing(checkPoint, { ...undo, lossless: restores }, back)
  }
  const inverse = (input: Shape): Check | undefined =>
    invertible?.(input) === false && !lossless(input) ? undefined : undoingOnly(input, () => true)
  const ofKnown = isKnown && {
    inverseOfKnown: (input: Shape): Check => undoingOnly(input, isKnown),
    knowsEveryResult: (input: Shape): boolean => !doubtful.map(originIn(input, isKnown)).includes(NO_WAY_BACK),
  }
  const checkPoint: CheckPoint<A, B> = builtIn({ lossless, ...traits, inverse, ...ofKnown }, fn)
  return checkPoint
}
