import type { Either } from '#fp-ts/Either'
import type { Failure, Path } from './error.js'

/** What a scoped check point sees beside its value. */
export interface Scope<out S = unknown, out R = unknown> {
  /** The whole decoded source. */
  readonly source: S
  readonly context: R
  /** Under `M.into`, the value that the target field has now. */
  readonly existing: unknown
  readonly path: Path
}

// `Sees` and `Needs` live in variance alone. A member that held them would keep the compiler from instantiating a
// generic function, such as `C.required` or `E.fromNullable(...)`, where a check point is expected.
/* eslint-disable @typescript-eslint/no-unused-vars */
/**
 * A function on a route, which converts the value or refuses it. Any `A => Either` function is one.
 * `Sees` is the `Scope` that it reads, and `Needs` what it passes on to its mapping, such as a nested one's context.
 */
export interface CheckPoint<in A, out B, in Sees = unknown, in Needs = unknown, out Left = Failure> {
  /** Runs the check point on one value, outside any mapping. */
  (value: A): Either<Left, B>
}
/* eslint-enable @typescript-eslint/no-unused-vars */

/** A check point as a parameter. Ours refuse with a `Failure`; a user's may refuse with anything. */
export type Accepted<A, B, Sees = unknown, Needs = unknown> = CheckPoint<
  A,
  B,
  Sees,
  Needs,
  AnyLeft<'wrap a plain function in C.map'>
>

/** Every value, in a form that lets the compiler print `Hint` when a function returns no `Either`. */
type AnyLeft<Hint> = Hint | NonNullable<unknown> | null | undefined
