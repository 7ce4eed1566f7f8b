// The parts of the signature of a route. Four rules keep inference working inside `pipe`:
// 1. `S`, `T` and the two ends of the chain are fixed, or a check point's `unknown` would override what `pipe` knows.
//    The types between check points are not.
// 2. The last check point is held to the target's type. Holding `to` to the chain's type fails for every lambda.
// 3. A check point's parameter is a plain `CheckPoint`: behind a conditional type, generic functions are not instantiated.
// 4. Each check point has its own parameter for what it needs, as the compiler does not intersect candidates.
import type { Accepted, Scope } from './check-point.js'
import type { Filling, Growing } from './draft.js'
import type { ContextOf } from './mapping.js'
import type { Instead, PathText } from './path.js'
import type { Given, Located, Needed, Point, Source, TargetFault } from './point.js'
import type { Next } from './step.js'
import type { Fixed, Probing } from './tools.js'

/** The parameter for a check point. */
export type Slot<S, N, A, B, Needs> = Accepted<A, B, Seen<S, N>, Needs>

/** The scope that a draft offers its check points. */
export type Seen<S, N> = Scope<Fixed<S>, Fixed<ContextOf<N>>>

/** What a chain starts from. Of an unknown source, it is `I`, whatever the first check point takes and tests for. */
export type Start<S, P, I> = Unless<S, Fixed<Given<S, P>>, I>

/** What a check point hands on. Of an unknown source, a result `O` that is still unknown suits any next one. */
export type Onward<S, B, O> = Unless<S, B, Probing<O, NonNullable<unknown> extends Fixed<O> ? unknown : B>>

type Unless<S, Known, Unknown> = unknown extends S ? Unknown : Known

/** `never` if `Q` is a place in the target; else what should stand in its place. */
export type Misplaced<T, Q> = [T] extends [Growing]
  ? Q extends PathText | Located<unknown>
    ? never
    : 'a path, as the target has no codec'
  : TargetFault<T, Q>

/** The parameter for a point to write to. */
export type Sink<T, Q> = [Misplaced<T, Q>] extends [never] ? Q : Fixed<Misplaced<T, Q>>

/** What a chain must end in: `Z`, inferred, if the target grows; anything, if the field's codec will decode it. */
export type End<S, T, Q, Z> = [T] extends [Growing] ? Z : Fixed<unknown extends S ? unknown : Needed<T, Q>>

/** `Then` if a value of `A` can go to `Q` as it is; else both types. */
export type Fitting<S, T, A, Q, Then> = [A] extends [End<S, T, Q, unknown>]
  ? Then
  : { 'the source gives': Fixed<A>; 'the target needs': Fixed<Needed<T, Q>> }

/** The parameter of `M.routes`. */
export type Table<S, T, R> = [R] extends [Checked<S, T, R>] ? R : Fixed<Checked<S, T, R>>

type Checked<S, T, R> = {
  [Q in keyof R]: [Misplaced<T, `${Q & (string | number)}`>] extends [never]
    ? Fitting<S, T, Given<S, R[Q]>, `${Q & (string | number)}`, Source<S, R[Q]>>
    : { 'the target has no such field, but has': Instead<T, Q> }
}

/** What `M.routes` fills. */
export type Tabled<S, T, R, Q = keyof R> = Q extends keyof R & (string | number)
  ? Filling<T, `${Q}`, Given<S, R[Q]>>
  : never

/** The step of a route. `I` starts out as the source, or a generic first check point would make the whole step generic. */
export type Routing<S, T, D, N, W, Q, I, Z, Needs> = Next<Probing<I, S>, T, D, N, W, Filling<T, Q, Z>, Needs>

/** The signatures of `M.route`: one for each number of check points. */
export interface Route {
  /**
   * Reads the source at `from`, and writes the value to the target at `to`. Each end is a path such as `'user.login'`,
   * a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
   * toUser.decode({ login: 'ada' }) // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Point, const Q extends Point>(
    from: Source<S, P>,
    to: Fitting<S, T, Given<S, P>, Q, Sink<T, Q>>,
  ): Next<S, T, D, N, W, Filling<T, Q, Given<S, P>>>
  /**
   * Reads the source at `from`, passes the value through a check point, and writes the result to the target at `to`.
   * Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', C.trim, 'name'), M.build)
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'ADA' })
   */
  <S, T, D, N, W, const P extends Point, const Q extends Point, I, Z, N1>(
    from: Source<S, P>,
    checkPoint: Slot<S, N, Start<S, P, I>, End<S, T, Q, Z>, N1>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1>
  /**
   * Reads the source at `from`, passes the value through two check points in order, and writes the result to the target
   * at `to`. Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', C.trim, C.lower, 'name'), M.build)
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Point, const Q extends Point, I, B1, O1, Z, N1, N2>(
    from: Source<S, P>,
    checkPoint1: Slot<S, N, Start<S, P, I>, Onward<S, B1, O1>, N1>,
    checkPoint2: Slot<S, N, B1, End<S, T, Q, Z>, N2>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1 & N2>
  /**
   * Reads the source at `from`, passes the value through three check points in order, and writes the result to the
   * target at `to`. Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(
   *   M.from(t.type({ login: t.string })),
   *   M.route('login', C.trim, C.lower, C.nonEmpty, 'name'),
   *   M.build,
   * )
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Point, const Q extends Point, I, B1, O1, B2, O2, Z, N1, N2, N3>(
    from: Source<S, P>,
    checkPoint1: Slot<S, N, Start<S, P, I>, Onward<S, B1, O1>, N1>,
    checkPoint2: Slot<S, N, B1, Onward<S, B2, O2>, N2>,
    checkPoint3: Slot<S, N, B2, End<S, T, Q, Z>, N3>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1 & N2 & N3>
  /**
   * Reads the source at `from`, passes the value through four check points in order, and writes the result to the
   * target at `to`. Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(
   *   M.from(t.type({ login: t.string })),
   *   M.route('login', C.trim, C.lower, C.nonEmpty, C.maxLength(9), 'name'),
   *   M.build,
   * )
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'ada' })
   */
  <S, T, D, N, W, const P extends Point, const Q extends Point, I, B1, O1, B2, O2, B3, O3, Z, N1, N2, N3, N4>(
    from: Source<S, P>,
    checkPoint1: Slot<S, N, Start<S, P, I>, Onward<S, B1, O1>, N1>,
    checkPoint2: Slot<S, N, B1, Onward<S, B2, O2>, N2>,
    checkPoint3: Slot<S, N, B2, Onward<S, B3, O3>, N3>,
    checkPoint4: Slot<S, N, B3, End<S, T, Q, Z>, N4>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1 & N2 & N3 & N4>
  /**
   * Reads the source at `from`, passes the value through five check points in order, and writes the result to the
   * target at `to`. Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`.
   * @example
   * const toUser = pipe(
   *   M.from(t.type({ login: t.string })),
   *   M.route('login', C.trim, C.lower, C.nonEmpty, C.maxLength(9), C.capitalize, 'name'),
   *   M.build,
   * )
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'Ada' })
   */
  <
    S,
    T,
    D,
    N,
    W,
    const P extends Point,
    const Q extends Point,
    I,
    B1,
    O1,
    B2,
    O2,
    B3,
    O3,
    B4,
    O4,
    Z,
    N1,
    N2,
    N3,
    N4,
    N5,
  >(
    from: Source<S, P>,
    checkPoint1: Slot<S, N, Start<S, P, I>, Onward<S, B1, O1>, N1>,
    checkPoint2: Slot<S, N, B1, Onward<S, B2, O2>, N2>,
    checkPoint3: Slot<S, N, B2, Onward<S, B3, O3>, N3>,
    checkPoint4: Slot<S, N, B3, Onward<S, B4, O4>, N4>,
    checkPoint5: Slot<S, N, B4, End<S, T, Q, Z>, N5>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1 & N2 & N3 & N4 & N5>
  /**
   * Reads the source at `from`, passes the value through six check points in order, and writes the result to the target
   * at `to`. Each end is a path such as `'user.login'`, a monocle-ts optic, or a point from `routelens/Point`. For more
   * check points, join some with `C.chain`.
   * @example
   * const toUser = pipe(
   *   M.from(t.type({ login: t.string })),
   *   M.route('login', C.trim, C.lower, C.nonEmpty, C.maxLength(9), C.capitalize, C.escapeHtml, 'name'),
   *   M.build,
   * )
   * toUser.decode({ login: ' ADA ' }) // => E.right({ name: 'Ada' })
   */
  <
    S,
    T,
    D,
    N,
    W,
    const P extends Point,
    const Q extends Point,
    I,
    B1,
    O1,
    B2,
    O2,
    B3,
    O3,
    B4,
    O4,
    B5,
    O5,
    Z,
    N1,
    N2,
    N3,
    N4,
    N5,
    N6,
  >(
    from: Source<S, P>,
    checkPoint1: Slot<S, N, Start<S, P, I>, Onward<S, B1, O1>, N1>,
    checkPoint2: Slot<S, N, B1, Onward<S, B2, O2>, N2>,
    checkPoint3: Slot<S, N, B2, Onward<S, B3, O3>, N3>,
    checkPoint4: Slot<S, N, B3, Onward<S, B4, O4>, N4>,
    checkPoint5: Slot<S, N, B4, Onward<S, B5, O5>, N5>,
    checkPoint6: Slot<S, N, B5, End<S, T, Q, Z>, N6>,
    to: Sink<T, Q>,
  ): Routing<S, T, D, N, W, Q, I, Z, N1 & N2 & N3 & N4 & N5 & N6>
}
