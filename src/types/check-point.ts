import type { Either } from '#fp-ts/Either'
import type { Failure } from './error.js'

/** A function on a route. Any `A => Either` function is one. */
export interface CheckPoint<A, B> {
  (value: A): Either<Failure, B>
}
