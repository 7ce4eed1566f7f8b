// The signatures of the steps that load. They follow the rules of inference that types/route.ts sets out.
import type { Filling, Growing, Sometimes } from '../types/draft.js'
import type { Next } from '../types/step.js'
import type { Landed } from '../types/include.js'
import type { AnyMapping, ContextOf, NeedsOf, SourceOf, TargetOf } from '../types/mapping.js'
import type { Parse, PathIn, PathText } from '../types/path.js'
import type { Given, Needed, Point, Source as From, SourceFault } from '../types/point.js'
import type { Routing, Sink, Slot } from '../types/route.js'
import type { Fixed, Lacks, Lax, Probing } from '../types/tools.js'
import type { Lazy, Source, Waiting } from './types.js'

type Maker = (source: never, context: never) => unknown

/** A point, an object of points, or a function of the source and the context. */
type Key = Point | { readonly [name: string]: Point } | Maker

type KeyFault<S, P> = P extends Maker
  ? never
  : P extends Point
    ? SourceFault<S, P>
    : [SourceFault<S, P[keyof P]>] extends [never]
      ? never
      : { [F in keyof P]: From<S, P[F]> }

/** The parameter for a key. */
type KeyIn<S, P> = [KeyFault<S, P>] extends [never] ? P : Fixed<KeyFault<S, P>>

/** Stands beside `KeyIn` to type a function's parameters. An alias for the two would hide the paths that messages offer. */
type KeyBy<S, N> = (source: Fixed<S>, context: Fixed<ContextOf<N>>) => unknown

/** The value of a key. One that is wrong gives `never`, so that it causes no second error. */
type KeyOf<S, P> = [KeyFault<S, P>] extends [never]
  ? P extends (source: never, context: never) => infer K
    ? K
    : P extends Point
      ? Given<S, P>
      : { -readonly [F in keyof P]: Given<S, P[F]> }
  : never

/** The parameter for a source, which must take the key. */
type Serving<S, P, K, V, R> = Source<K, V, R> &
  Fixed<[NonNullable<KeyOf<S, P>>] extends [Lax<K>] ? unknown : { 'the key is': KeyOf<S, P>; 'the source takes': K }>

/** What a load gives: a null or absent key passes by. */
type Loaded<S, P, V> = Fixed<Fixed<V> | Lacks<KeyOf<S, P>>>

type Field<Later, A> = Later extends true ? Lazy<A> : A

type Content<A> = unknown extends A ? unknown : A extends Lazy<infer B> ? Lax<B> : never

/** What a chain must end in. A lazy field's value is not decoded by its codec, so it is held to its type. */
type Goal<Later, S, T, Q, Z> = [T] extends [Growing]
  ? Z
  : Fixed<Later extends true ? Content<Needed<T, Q>> : unknown extends S ? unknown : Needed<T, Q>>

type Fitting<Later, S, T, A, Q> = [A] extends [Goal<Later, S, T, Q, unknown>]
  ? Sink<T, Q>
  : { 'the load gives': Fixed<Field<Later, A>>; 'the target needs': Fixed<Needed<T, Q>> }

/** The signatures of `A.load` and, with `Later`, of `A.lazy`: one for each number of check points. */
export interface Load<Later extends boolean> {
  /**
   * Loads the value for `key` from `source`, and writes it to the target at `to`. The key is a path or another point,
   * an object of points, or a function of the mapping's source and context. Under `A.lazy`, the field is a `TaskEither`
   * that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right('ada') })
   * const toUser = pipe(M.from(t.type({ id: t.number })), A.load('id', names, 'name'), A.build)
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    to: Fitting<Later, S, T, Loaded<S, P, V>, Q>,
  ): Next<S, T, D, N, W, Filling<T, Q, Field<Later, Loaded<S, P, V>>>, Waiting<R>>
  /**
   * Loads the value for `key` from `source`, passes it through a check point, and writes it to the target at `to`. The
   * key is a path or another point, an object of points, or a function of the mapping's source and context. Under
   * `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(M.from(t.type({ id: t.number })), A.load('id', names, C.trim, 'name'), A.build)
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'ADA' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R, I, Z, N1>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint: Slot<S, N, Probing<I, Loaded<S, P, V>>, Goal<Later, S, T, Q, Z>, N1>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1>
  /**
   * Loads the value for `key` from `source`, passes it through two check points in order, and writes it to the target
   * at `to`. The key is a path or another point, an object of points, or a function of the mapping's source and
   * context. Under `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(M.from(t.type({ id: t.number })), A.load('id', names, C.trim, C.lower, 'name'), A.build)
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R, I, B1, Z, N1, N2>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint1: Slot<S, N, Probing<I, Loaded<S, P, V>>, B1, N1>,
    checkPoint2: Slot<S, N, B1, Goal<Later, S, T, Q, Z>, N2>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1 & N2>
  /**
   * Loads the value for `key` from `source`, passes it through three check points in order, and writes it to the target
   * at `to`. The key is a path or another point, an object of points, or a function of the mapping's source and
   * context. Under `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(
   *   M.from(t.type({ id: t.number })),
   *   A.load('id', names, C.trim, C.lower, C.nonEmpty, 'name'),
   *   A.build,
   * )
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R, I, B1, B2, Z, N1, N2, N3>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint1: Slot<S, N, Probing<I, Loaded<S, P, V>>, B1, N1>,
    checkPoint2: Slot<S, N, B1, B2, N2>,
    checkPoint3: Slot<S, N, B2, Goal<Later, S, T, Q, Z>, N3>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1 & N2 & N3>
  /**
   * Loads the value for `key` from `source`, passes it through four check points in order, and writes it to the target
   * at `to`. The key is a path or another point, an object of points, or a function of the mapping's source and
   * context. Under `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(
   *   M.from(t.type({ id: t.number })),
   *   A.load('id', names, C.trim, C.lower, C.nonEmpty, C.maxLength(9), 'name'),
   *   A.build,
   * )
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R, I, B1, B2, B3, Z, N1, N2, N3, N4>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint1: Slot<S, N, Probing<I, Loaded<S, P, V>>, B1, N1>,
    checkPoint2: Slot<S, N, B1, B2, N2>,
    checkPoint3: Slot<S, N, B2, B3, N3>,
    checkPoint4: Slot<S, N, B3, Goal<Later, S, T, Q, Z>, N4>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1 & N2 & N3 & N4>
  /**
   * Loads the value for `key` from `source`, passes it through five check points in order, and writes it to the target
   * at `to`. The key is a path or another point, an object of points, or a function of the mapping's source and
   * context. Under `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(
   *   M.from(t.type({ id: t.number })),
   *   A.load('id', names, C.trim, C.lower, C.nonEmpty, C.maxLength(9), C.capitalize, 'name'),
   *   A.build,
   * )
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'Ada' })
   */
  <S, T, D, N, W, const P extends Key, const Q extends Point, K, V, R, I, B1, B2, B3, B4, Z, N1, N2, N3, N4, N5>(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint1: Slot<S, N, Probing<I, Loaded<S, P, V>>, B1, N1>,
    checkPoint2: Slot<S, N, B1, B2, N2>,
    checkPoint3: Slot<S, N, B2, B3, N3>,
    checkPoint4: Slot<S, N, B3, B4, N4>,
    checkPoint5: Slot<S, N, B4, Goal<Later, S, T, Q, Z>, N5>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1 & N2 & N3 & N4 & N5>
  /**
   * Loads the value for `key` from `source`, passes it through six check points in order, and writes it to the target
   * at `to`. The key is a path or another point, an object of points, or a function of the mapping's source and
   * context. Under `A.lazy`, the field is a `TaskEither` that loads when it is first run.
   * @example
   * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right(' ADA ') })
   * const toUser = pipe(
   *   M.from(t.type({ id: t.number })),
   *   A.load('id', names, C.trim, C.lower, C.nonEmpty, C.maxLength(9), C.capitalize, C.escapeHtml, 'name'),
   *   A.build,
   * )
   * await toUser.decode({ id: 1 })() // => E.right({ name: 'Ada' })
   */
  <
    S,
    T,
    D,
    N,
    W,
    const P extends Key,
    const Q extends Point,
    K,
    V,
    R,
    I,
    B1,
    B2,
    B3,
    B4,
    B5,
    Z,
    N1,
    N2,
    N3,
    N4,
    N5,
    N6,
  >(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    checkPoint1: Slot<S, N, Probing<I, Loaded<S, P, V>>, B1, N1>,
    checkPoint2: Slot<S, N, B1, B2, N2>,
    checkPoint3: Slot<S, N, B2, B3, N3>,
    checkPoint4: Slot<S, N, B3, B4, N4>,
    checkPoint5: Slot<S, N, B4, B5, N5>,
    checkPoint6: Slot<S, N, B5, Goal<Later, S, T, Q, Z>, N6>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Field<Later, Z>, Waiting<R> & N1 & N2 & N3 & N4 & N5 & N6>
}

type Reading<V, Own> = [NonNullable<V>] extends [Lax<Own>]
  ? unknown
  : { 'the source gives': V; 'the fragment needs': Own }

/** The signature of `A.include`. */
export interface Include {
  /**
   * Loads one value, and fills several fields from it by the routes of another mapping, the fragment.
   * @example
   * const User = t.type({ login: t.string })
   * const users = A.source({ name: 'users', codec: User, load: (id: number) => TE.right({ login: 'ada' }) })
   * const toAuthor = pipe(M.from(User), M.route('login', 'author'), M.build)
   * const toPost = pipe(M.from(t.type({ by: t.number })), A.include('by', users, toAuthor), A.build)
   * await toPost.decode({ by: 1 })() // => E.right({ author: 'ada' })
   */
  <
    S,
    T,
    D,
    N,
    W,
    const P extends Key,
    K,
    V,
    R,
    M extends AnyMapping,
    const To extends PathText = [],
    Optional extends boolean = false,
  >(
    key: KeyIn<S, P> | KeyBy<S, N>,
    source: Serving<S, P, K, V, R>,
    fragment: M & Fixed<Reading<V, SourceOf<M>>>,
    options?: {
      /** The object that the fragment's fields land in. */
      readonly to?: [T] extends [Growing] ? To : PathIn<T, To>
      /** If the key or the value is null or absent, the fragment's routes do not run. Otherwise that is an error. */
      readonly optional?: Optional
    },
  ): Next<
    S,
    T,
    D,
    N,
    W,
    true extends Optional ? Sometimes<Landed<T, TargetOf<M>, Parse<To>>> : Landed<T, TargetOf<M>, Parse<To>>,
    Waiting<R> & NeedsOf<M>
  >
}
