import type { Accepted, CheckPoint } from './check-point.js'
import type { Fixed } from './tools.js'

// `Route` is the scope that the route around the chain offers. Only without one is the scope inferred from the check
// points, as `Own`: a plain check point's `unknown` would otherwise hide the source from a scoped one after it.
type Link<A, B, Route, Own, Needs> = Accepted<A, B, unknown extends Route ? Own : Fixed<Route>, Needs>
type Chained<A, B, Route, Own, Needs> = CheckPoint<A, B, unknown extends Route ? Fixed<Own> : Route, Fixed<Needs>>

/** The signatures of `C.chain`. Check points after the eighth must keep its type. */
export interface Chain {
  /**
   * Makes a chain of one check point, which does what that one does.
   * @example C.chain(C.trim)(' a ') // => E.right('a')
   */
  <A, B, Route, Own, N1>(checkPoint: Link<A, B, Route, Own, N1>): Chained<A, B, Route, Own, N1>
  /**
   * Joins two check points into one that runs them in order, and stops at the first that refuses.
   * @example C.chain(C.trim, C.lower)(' A ') // => E.right('a')
   */
  <A, B, C, Route, Own, N1, N2>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
  ): Chained<A, C, Route, Own, N1 & N2>
  /**
   * Joins three check points into one that runs them in order, and stops at the first that refuses.
   * @example C.chain(C.trim, C.lower, C.nonEmpty)(' A ') // => E.right('a')
   */
  <A, B, C, D, Route, Own, N1, N2, N3>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
  ): Chained<A, D, Route, Own, N1 & N2 & N3>
  /**
   * Joins four check points into one that runs them in order, and stops at the first that refuses.
   * @example C.chain(C.trim, C.lower, C.nonEmpty, C.split(','))(' A,B ') // => E.right(['a', 'b'])
   */
  <A, B, C, D, E, Route, Own, N1, N2, N3, N4>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
    checkPoint4: Link<D, E, Route, Own, N4>,
  ): Chained<A, E, Route, Own, N1 & N2 & N3 & N4>
  /**
   * Joins five check points into one that runs them in order, and stops at the first that refuses.
   * @example C.chain(C.trim, C.lower, C.nonEmpty, C.split(','), C.each(C.toInt))(' 1,2 ') // => E.right([1, 2])
   */
  <A, B, C, D, E, F, Route, Own, N1, N2, N3, N4, N5>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
    checkPoint4: Link<D, E, Route, Own, N4>,
    checkPoint5: Link<E, F, Route, Own, N5>,
  ): Chained<A, F, Route, Own, N1 & N2 & N3 & N4 & N5>
  /**
   * Joins six check points into one that runs them in order, and stops at the first that refuses.
   * @example C.chain(C.trim, C.lower, C.nonEmpty, C.split(','), C.each(C.toInt), C.sum)(' 1,2 ') // => E.right(3)
   */
  <A, B, C, D, E, F, G, Route, Own, N1, N2, N3, N4, N5, N6>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
    checkPoint4: Link<D, E, Route, Own, N4>,
    checkPoint5: Link<E, F, Route, Own, N5>,
    checkPoint6: Link<F, G, Route, Own, N6>,
  ): Chained<A, G, Route, Own, N1 & N2 & N3 & N4 & N5 & N6>
  /**
   * Joins seven check points into one that runs them in order, and stops at the first that refuses.
   * @example
   * C.chain(C.trim, C.lower, C.nonEmpty, C.split(','), C.each(C.toInt), C.sum, C.min(1))(' 1,2 ') // => E.right(3)
   */
  <A, B, C, D, E, F, G, H, Route, Own, N1, N2, N3, N4, N5, N6, N7>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
    checkPoint4: Link<D, E, Route, Own, N4>,
    checkPoint5: Link<E, F, Route, Own, N5>,
    checkPoint6: Link<F, G, Route, Own, N6>,
    checkPoint7: Link<G, H, Route, Own, N7>,
  ): Chained<A, H, Route, Own, N1 & N2 & N3 & N4 & N5 & N6 & N7>
  /**
   * Joins eight or more check points into one that runs them in order, and stops at the first that refuses. Those after
   * the eighth must keep the type of its result.
   * @example
   * C.chain(C.trim, C.lower, C.nonEmpty, C.split(','), C.each(C.toInt), C.sum, C.min(1), C.toText)(' 1,2 ')
   * // => E.right('3')
   */
  <A, B, C, D, E, F, G, H, I, Route, Own, N1, N2, N3, N4, N5, N6, N7, N8>(
    checkPoint1: Link<A, B, Route, Own, N1>,
    checkPoint2: Link<B, C, Route, Own, N2>,
    checkPoint3: Link<C, D, Route, Own, N3>,
    checkPoint4: Link<D, E, Route, Own, N4>,
    checkPoint5: Link<E, F, Route, Own, N5>,
    checkPoint6: Link<F, G, Route, Own, N6>,
    checkPoint7: Link<G, H, Route, Own, N7>,
    checkPoint8: Link<H, I, Route, Own, N8>,
    ...rest: ReadonlyArray<Accepted<Fixed<I>, Fixed<I>, Fixed<Route>>>
  ): Chained<A, I, Route, Own, N1 & N2 & N3 & N4 & N5 & N6 & N7 & N8>
}
