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

/**
 * Makes a check point of a function that cannot fail.
 * @example C.map((cents: number) => cents / 100)(250) // => E.right(2.5)
 */
export const map: <A, B>(fn: (value: A) => B) => CheckPoint<A, B> = floor.map as never

/**
 * Refuses a value that fails a test, with this message. A type guard narrows the value.
 * @example E.isLeft(C.refine((n: number) => n % 2 === 0, 'must be even')(3)) // => true
 */
export const refine: {
  /**
   * Refuses a value that fails a type guard, with this message, and narrows the type of any other.
   * @example C.refine(t.string.is, 'must be text')('tea') // => E.right('tea')
   */
  <A, B extends A>(guard: (value: A) => value is B, message: Failure): CheckPoint<A, Fixed<B>>
  /**
   * Refuses a value that fails a test, with this message.
   * @example E.isLeft(C.refine((n: number) => n % 2 === 0, 'must be even')(3)) // => true
   */
  <A>(predicate: (value: A) => boolean, message: Failure): CheckPoint<A, Fixed<A>>
} = floor.refine as never

/**
 * Joins check points into one that runs them in order, and stops at the first that refuses.
 * @example C.chain(C.trim, C.toInt, C.min(1))(' 7 ') // => E.right(7)
 */
export const chain: Chain = floor.chain as never

/**
 * Makes a check point that also sees the whole source, the context, the existing target value and its own path.
 * @example
 * const Price = t.type({ amount: t.number, currency: t.string })
 * const toLabel = pipe(
 *   M.from(Price),
 *   M.route('amount', C.scoped((amount, { source }) => E.right(`${amount} ${source.currency}`)), 'label'),
 *   M.build,
 * )
 * toLabel.decode({ amount: 5, currency: 'EUR' }) // => E.right({ label: '5 EUR' })
 */
export const scoped: <A, B, S, R>(
  fn: (value: A, scope: Scope<S, R>) => Either<unknown, B>,
) => CheckPoint<A, B, Scope<S, R>> = floor.scoped as never

/**
 * Pairs a check point with the one that undoes it, for `M.reverse` and `M.putBack`.
 * @example
 * const negate = C.map((flag: boolean) => !flag)
 * const Row = t.type({ hidden: t.boolean })
 * const toPost = pipe(M.from(Row), M.route('hidden', C.twoWay(negate, negate), 'visible'), M.build)
 * M.putBack(toPost, { hidden: true })({ visible: true }) // => E.right({ hidden: false })
 */
export const twoWay: <A, B, Sees, N1, N2>(
  forth: Accepted<A, B, Sees, N1>,
  back: Accepted<B, Fixed<A>, unknown, N2>,
) => CheckPoint<A, B, Sees, Fixed<N1 & N2>> = floor.twoWay as never

/**
 * Decodes a value by an io-ts codec, `Decoder` or `Codec`, by a mapping, or by a synchronous Standard Schema.
 * @example C.chain(C.json, C.decode(t.array(t.number)))('[1, 2]') // => E.right([1, 2])
 */
export const decode: <X extends Decoder>(
  decoder: X,
) => CheckPoint<Fixed<Undecoded<X>>, Fixed<Decoded<X>>, unknown, Fixed<NeedsOf<Extract<X, AnyMapping>>>> =
  floor.decode as never

/**
 * Gives a check point's errors another message. Their code, rule and paths stay, as do its reverse and its JSON Schema.
 * @example
 * const password = C.withMessage(C.minLength(8), 'is too short')
 * const toLogin = pipe(M.from(t.type({ pw: t.string })), M.route('pw', password, 'pw'), M.build)
 * pipe(toLogin.decode({ pw: 'abc' }), E.mapLeft(([error]) => error.message)) // => E.left('is too short')
 */
export const withMessage: <A, B, Sees, N>(
  checkPoint: Accepted<A, B, Sees, N>,
  message: string,
) => CheckPoint<A, B, Sees, N> = floor.withMessage as never

/**
 * Passes its value on, and attaches data to the route for `Lineage` to show.
 * @example
 * const User = t.type({ email: t.string })
 * const toCard = pipe(M.from(User), M.route('email', C.annotate({ personal: true }), 'contact'), M.build)
 * Lineage.routes(toCard)[0]?.annotations // => { personal: true }
 */
export const annotate: <A>(data: Readonly<Record<string, unknown>>) => CheckPoint<A, Fixed<A>> = floor.annotate as never

/**
 * Replaces an absent or `null` value; an object is copied for each result.
 * @example C.orElse('none')(null) // => E.right('none')
 */
export const orElse: <const B, A = Fallible<B>>(fallback: B) => CheckPoint<A, Fixed<OrElse<A, B>>> =
  floor.orElse as never

/**
 * Runs a check point on a value, and passes `null` or an absent value on as it is.
 * @example
 * const User = t.type({ nick: K.nullable(t.string) })
 * const toCard = pipe(M.from(User), M.route('nick', C.ifPresent(C.trim), 'nick'), M.build)
 * toCard.decode({ nick: null }) // => E.right({ nick: null })
 */
export const ifPresent: <A, B, Sees, N, I = null | undefined>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<Probing<I, A | null | undefined>, B | Fixed<Lacks<I>>, Sees, N> = floor.ifPresent as never

/**
 * Runs a check point on the value in an fp-ts `Option`, and passes `none` on as it is.
 * @example C.ifSome(C.trim)(O.some(' a ')) // => E.right(O.some('a'))
 */
export const ifSome: <A, B, Sees, N, I = Option<A>>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<Probing<I, Option<A>>, Option<B>, Sees, N> = floor.ifSome as never

/**
 * Runs a mapping on a value that is already decoded.
 * @example
 * const User = t.type({ login: t.string })
 * const toAuthor = pipe(M.from(User), M.route('login', 'name'), M.build)
 * const toPost = pipe(M.from(t.type({ user: User })), M.route('user', C.nested(toAuthor), 'author'), M.build)
 * toPost.decode({ user: { login: 'ada' } }) // => E.right({ author: { name: 'ada' } })
 */
export const nested: <S, T, N>(mapping: Blueprint<S, T, N>) => CheckPoint<S, T, unknown, N> = floor.nested as never

/**
 * Runs a check point on each element of an array or Set, and gives the same kind back.
 * @example C.each(C.trim)([' a ', 'b ']) // => E.right(['a', 'b'])
 */
export const each: <A, B, Sees, N, I>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<EachInput<I, A>, EachResult<Fixed<I>, B>, Sees, N> = floor.each as never

/**
 * Runs a check point on each value of a record or Map, and keeps the keys.
 * @example C.values(C.toInt)({ tea: '2' }) // => E.right({ tea: 2 })
 */
export const values: <A, B, Sees, N, I>(
  checkPoint: Accepted<A, B, Sees, N>,
) => CheckPoint<ValuesInput<I, A>, ValuesResult<Fixed<I>, B>, Sees, N> = floor.values as never
