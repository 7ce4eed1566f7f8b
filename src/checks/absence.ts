// Check points for values that may not be there.
import type { Either } from '#fp-ts/Either'
import type { Option } from '#fp-ts/Option'
import type { CheckPoint } from '../types/check-point.js'
import type { Failure } from '../types/error.js'
import type { Bag } from '../model/access.js'
import { mismatch, Refusal, settled } from '../model/error.js'
import { checkFunction } from '../model/options.js'
import type { Check } from '../model/plan.js'
import {
  ABSENT,
  admits,
  literal,
  present,
  RECORD,
  struct,
  union,
  type Field,
  type Shape,
} from '../model/shape/shape.js'
import { conversion, NO_WAY_BACK, undoing } from './inverse.js'
import { fromArguments, typed } from './support.js'

const orAbsent = (input: Shape): Shape => union([input, ABSENT])

/**
 * Refuses `null` and an absent value.
 * @example E.isLeft(C.required(null)) // => true
 */
export const required: <A>(value: A) => Either<Failure, NonNullable<A>> = /* @__PURE__ */ typed(
  { name: 'required', role: 'validate', gives: present, ignoresFields: true },
  (value: unknown) => value ?? new Refusal({ ...mismatch('a value', value), code: 'missing' }),
)

/**
 * Gives an absent value where the type guard fails, so that the route writes no key. Later check points still run.
 * @example C.keepIf(t.string.is)(7) // => E.right(undefined)
 */
export function keepIf<A, B extends A>(predicate: (value: A) => value is B): CheckPoint<A, B | undefined>
/**
 * Gives an absent value where the predicate fails, so that the route writes no key. Later check points still run.
 * @example C.keepIf((qty: number) => qty > 0)(0) // => E.right(undefined)
 */
export function keepIf<A>(predicate: (value: A) => boolean): CheckPoint<A, A | undefined>
export function keepIf<A>(predicate: (value: A) => boolean): CheckPoint<A, A | undefined> {
  return fromArguments('keepIf', () => {
    checkFunction(predicate)
    return typed({ name: 'keepIf', user: true, inPlace: true, gives: orAbsent }, (value: A) =>
      settled(predicate(value)) ? value : undefined,
    )
  })
}

/**
 * Makes text that is empty or only white space absent, and passes every other value on.
 * @example C.blankToAbsent('  ') // => E.right(undefined)
 */
export const blankToAbsent = /* @__PURE__ */ conversion<unknown, unknown>(
  {
    name: 'blankToAbsent',
    inPlace: true,
    gives: orAbsent,
    origins: (result) => (result === undefined ? [undefined, ''] : [result]),
  },
  (value) => (typeof value === 'string' && value.trim() === '' ? undefined : value),
) as <A>(value: A) => Either<Failure, A | undefined>

const field = (key: string, shape: Shape): Field => ({ key, shape, optional: false })

const fromOption = (input: Shape): Check => {
  const nothing = [undefined, null].filter((value) => admits(input, value))
  return undoing(
    toOption,
    { takes: [RECORD], locate: (path) => ['value', ...path], lossless: () => nothing.length > 0 },
    (option: Bag) => {
      if (option['_tag'] === 'Some') return option['value'] ?? NO_WAY_BACK
      return option['_tag'] === 'None' && nothing.length > 0 ? nothing[0] : NO_WAY_BACK
    },
  )
}

/**
 * Gives an fp-ts `Option`, which is `none` for `null` and for an absent value.
 * @example C.toOption('tea') // => E.right(O.some('tea'))
 */
export const toOption: <A>(value: A) => Either<Failure, Option<NonNullable<A>>> = /* @__PURE__ */ typed(
  {
    name: 'toOption',
    gives: (input) =>
      union([
        struct([field('_tag', literal('None'))]),
        struct([field('_tag', literal('Some')), field('value', present(input))]),
      ]),
    locate: ([key, ...rest]) => (key === 'value' ? rest : []),
    whenAbsent: { value: { _tag: 'None' } },
    inverse: fromOption,
    lossless: (input) => !admits(input, null) || !admits(input, undefined),
  },
  (value: unknown): Option<unknown> => (value == null ? { _tag: 'None' } : { _tag: 'Some', value }),
)
