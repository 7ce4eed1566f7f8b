import type { Accepted, CheckPoint } from './check-point.js'
import type { Fixed } from './tools.js'

// `Route` is the scope that the route around the chain offers. Only without one is the scope inferred from the check
// points, as `Own`: a plain check point's `unknown` would otherwise hide the source from a scoped one after it.
type Link<A, B, Route, Own, Needs> = Accepted<A, B, unknown extends Route ? Own : Fixed<Route>, Needs>
type Chained<A, B, Route, Own, Needs> = CheckPoint<A, B, unknown extends Route ? Fixed<Own> : Route, Fixed<Needs>>

/** The signatures of `C.chain`. Check points after the eighth must keep its type. */
export interface Chain {
  <A, B, Route, Own, N1>(a: Link<A, B, Route, Own, N1>): Chained<A, B, Route, Own, N1>
  <A, B, C, Route, Own, N1, N2>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
  ): Chained<A, C, Route, Own, N1 & N2>
  <A, B, C, D, Route, Own, N1, N2, N3>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
  ): Chained<A, D, Route, Own, N1 & N2 & N3>
  <A, B, C, D, E, Route, Own, N1, N2, N3, N4>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
    d: Link<D, E, Route, Own, N4>,
  ): Chained<A, E, Route, Own, N1 & N2 & N3 & N4>
  <A, B, C, D, E, F, Route, Own, N1, N2, N3, N4, N5>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
    d: Link<D, E, Route, Own, N4>,
    e: Link<E, F, Route, Own, N5>,
  ): Chained<A, F, Route, Own, N1 & N2 & N3 & N4 & N5>
  <A, B, C, D, E, F, G, Route, Own, N1, N2, N3, N4, N5, N6>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
    d: Link<D, E, Route, Own, N4>,
    e: Link<E, F, Route, Own, N5>,
    f: Link<F, G, Route, Own, N6>,
  ): Chained<A, G, Route, Own, N1 & N2 & N3 & N4 & N5 & N6>
  <A, B, C, D, E, F, G, H, Route, Own, N1, N2, N3, N4, N5, N6, N7>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
    d: Link<D, E, Route, Own, N4>,
    e: Link<E, F, Route, Own, N5>,
    f: Link<F, G, Route, Own, N6>,
    g: Link<G, H, Route, Own, N7>,
  ): Chained<A, H, Route, Own, N1 & N2 & N3 & N4 & N5 & N6 & N7>
  <A, B, C, D, E, F, G, H, I, Route, Own, N1, N2, N3, N4, N5, N6, N7, N8>(
    a: Link<A, B, Route, Own, N1>,
    b: Link<B, C, Route, Own, N2>,
    c: Link<C, D, Route, Own, N3>,
    d: Link<D, E, Route, Own, N4>,
    e: Link<E, F, Route, Own, N5>,
    f: Link<F, G, Route, Own, N6>,
    g: Link<G, H, Route, Own, N7>,
    h: Link<H, I, Route, Own, N8>,
    ...rest: ReadonlyArray<Accepted<Fixed<I>, Fixed<I>, Fixed<Route>>>
  ): Chained<A, I, Route, Own, N1 & N2 & N3 & N4 & N5 & N6 & N7 & N8>
}
