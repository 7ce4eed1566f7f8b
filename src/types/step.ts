// What a step takes and gives.
import type { Missing, Shown } from './coverage.js'
import type { Draft, Growing } from './draft.js'

/** One message for each field of `T` that `Done` leaves without a route. */
export type Todo<T, Done> = [T] extends [Growing] ? never : `no route to ${Shown<Missing<T, Done>>}`

/** A `Draft`, which hovers and compile errors print with what is left to do in front. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only printed
export type Progress<_Left, S, T, Done, N, W> = Draft<S, T, Done, N, W>

// Each `{ todo }` is written out: the compiler works out a member only when it prints it, so valid code pays nothing.

/** A reusable step for drafts from `S` to `T`. It fills the target paths `Fills`, and adds `Needs`. */
export interface Step<S, T, Fills = never, Needs = unknown> {
  <Done, N, W>(
    draft: Draft<S, T, Done, N, W>,
  ): Progress<{ todo: Todo<T, Done | Fills> }, S, T, Done | Fills, N & Needs, W>
}

/** A step for any draft whose source has at least the fields of `S`, and whose target those of `T`. */
export interface SharedStep<S, T, Fills = never, Needs = unknown> {
  <Source extends S, Target extends T, Done, N, W>(
    draft: Draft<Source, Target, Done, N, W>,
  ): Progress<{ todo: Todo<Target, Done | Fills> }, Source, Target, Done | Fills, N & Needs, W>
}

/** One step in a `pipe`, which supplies the first five parameters by asking for this type. */
export type Next<S, T, D, N, W, More, Needs = unknown> = (
  draft: Draft<S, T, D, N, W>,
) => Progress<{ todo: Todo<T, D | More> }, S, T, D | More, N & Needs, W>
