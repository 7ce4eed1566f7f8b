// Signatures over untyped functions, which check their arguments when a mapping resolves. Each `as never` joins the two.
import type { Option } from '#fp-ts/Option'
import type { Either } from '#fp-ts/Either'
import * as floor from './checks/combinators.js'
import type { Chain } from './types/chain.js'
import type { Accepted, CheckPoint, Scope } from './types/check-point.js'
import type {
  Decoded,
  Decoder,
  EachInput,
  EachResult,
  Fallible,
  OrElse,
  Undecoded,
  ValuesInput,
  ValuesResult,
} from './types/checks.js'
import type { Failure } from './types/error.js'
import type { AnyMapping, Blueprint, NeedsOf } from './types/mapping.js'
import type { Fixed, Lacks, Probing } from './types/tools.js'

export type { CheckPoint, Scope } from './types/check-point.js'
export type { Failure } from './types/error.js'
export * from './checks/absence.js'
export * from './checks/convert.js'
export * from './checks/structure.js'
export * from './checks/text.js'
export * from './checks/validate.js'
export * from './reshape/check-points.js'

/** Makes a check point of a function that cannot fail. */
export const map: <A, B>(fn: (value: A) => B) => CheckPoint<A, B> = floor.map as never

/** Refuses a value that fails a test, with this message. A type guard narrows the value. */
export const refine: {
  <A, B extends A>(guard: (value: A) => value is B, message: Failure): CheckPoint<A, Fixed<B>>
  <A>(predicate: (value: A) => boolean, message: Failure): CheckPoint<A, Fixed<A>>
} = floor.refine as never

/** Joins check points into one that runs them in order. */
export const chain: Chain = floor.chain as never

/**
 * Makes a check point that also sees the whole source, the context, the existing target value and its own path.
 * @example C.scoped((price, { source }) => E.right(`${price} ${source.currency}`))
 */
export const scoped: <A, B, S, R>(
  fn: (value: A, scope: Scope<S, R>) => Either<unknown, B>,
) => CheckPoint<A, B, Scope<S, R>> = floor.scoped as never

/** Pairs a check point with the one that undoes it, for `M.reverse` and `M.putBack`. */
export const twoWay: <A, B, Sees, N1, N2>(
  forth: Accepted<A, B, Sees, N1>,
  back: Accepted<B, Fixed<A>, unknown, N2>,
) => CheckPoint<A, B, Sees, Fixed<N1 & N2>> = floor.twoWay as never

/** Decodes wire data by an io-ts codec, `Decoder` or `Codec`, by a mapping, or by a synchronous Standard Schema. */
export const decode: <X extends Decoder>(
  decoder: X,
) => CheckPoint<Fixed<Undecoded<X>>, Fixed<Decoded<X>>, unknown, Fixed<NeedsOf<Extract<X, AnyMapping>>>> =
  floor.decode as never

/**
 * Gives a check point's errors another message. Their code, rule and paths stay, as do its way back and its JSON Schema.
 * @example C.withMessage(C.minLength(8), 'is too short for a password')
 */
export const withMessage: <A, B, Sees, N>(
  checkPoint: Accepted<A, B, Sees, N>,
  message: string,
) => CheckPoint<A, B, Sees, N> = floor.withMessage as never

/** Passes its value on, and attaches data to the route for `Lineage` to show. */
export const annotate: <A>(data: Readonly<Record<string, unknown>>) => CheckPoint<A, Fixed<A>> = floor.annotate as never

/** Replaces an absent or `null` value; an object is copied for each result. */
export const orElse: <const B, A = Fallible<B>>(fallback: B) => CheckPoint<A, Fixed<OrElse<A, B>>> =
  floor.orElse as never

/** Runs a check point on a value, and lets `null` and absence by. */
export const ifPresent: <A, B, Sees, N, I = null | undefined>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<Probing<I, A | null | undefined>, B | Fixed<Lacks<I>>, Sees, N> = floor.ifPresent as never

/**
 * Runs a check point on the value in an fp-ts `Option`, and lets `none` by.
 * @example C.ifSome(C.trim)(O.some(' a ')) // => E.right(O.some('a'))
 */
export const ifSome: <A, B, Sees, N, I = Option<A>>(
  checkPoint: CheckPoint<A, B, Sees, N>,
) => CheckPoint<Probing<I, Option<A>>, Option<B>, Sees, N> = floor.ifSome as never

/** Runs a mapping on a value that is already decoded. */
export const nested: <S, T, N>(mapping: Blueprint<S, T, N>) => CheckPoint<S, T, unknown, N> = floor.nested as never

/** Runs a check point on each element of an array or Set, and gives the same kind back. */
export const each: <A, B, Sees, N, I>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<EachInput<I, A>, EachResult<Fixed<I>, B>, Sees, N> = floor.each as never

/** Runs a check point on each value of a record or Map, and keeps the keys. */
export const values: <A, B, Sees, N, I>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<ValuesInput<I, A>, ValuesResult<Fixed<I>, B>, Sees, N> = floor.values as never
