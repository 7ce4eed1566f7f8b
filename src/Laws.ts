// Signatures over untyped functions, which check their arguments. Each `as never` joins the two.
import type { Either } from '#fp-ts/Either'
import type * as fc from 'fast-check'
import * as patching from './laws/patch.js'
import * as puttingBack from './laws/put-back.js'
import * as reversing from './laws/round-trip.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping } from './types/mapping.js'
import type { Fixed } from './types/tools.js'

/** How a law was broken. */
export interface Violation<Example> {
  /** What went wrong, and where. */
  readonly errors: MappingErrors
  /** The smallest example that was found. There is none if the law could not be tried. */
  readonly example?: Example
  /** Finds the same example again. */
  readonly seed?: number
}

/** How many examples to try (100), and the seed that they come from. Both default to fast-check's global settings. */
export interface Options {
  readonly runs?: number
  readonly seed?: number
}

/** The options of `roundTrip`. */
export interface RoundTripOptions<T> extends Options {
  /** The way back, if it is not `M.reverse(mapping)`: one with a `fill` step, or one of your own. */
  readonly back?: Mapping<T, unknown>
  /** Demands the same decoded source too, which a normaliser or a default does not give. */
  readonly exact?: boolean
}

/** The options of `patch`. */
export interface PatchOptions extends Options {
  /** The patches to try. By default each is a part of another input. */
  readonly patches?: fc.Arbitrary<unknown>
  /** With `'refuse'`, a computed field that a patch would leave stale breaks the law too. */
  readonly stale?: 'keep' | 'refuse'
}

/**
 * Checks that mapping an input, reversing the result and mapping that again gives the same result.
 * Inputs that the mapping refuses are passed over.
 *
 * @example
 * const toPrice = pipe(M.from(t.type({ cents: t.number })), M.route('cents', C.toText, 'price'), M.build)
 * Laws.roundTrip(toPrice, fc.record({ cents: fc.nat() })) // => E.right(undefined)
 */
export const roundTrip: <T, Input>(
  mapping: Mapping<never, T>,
  inputs: fc.Arbitrary<Input>,
  options?: RoundTripOptions<Fixed<T>>,
) => Either<Violation<Input>, void> = reversing.roundTrip as never

/**
 * Checks `M.putBack` on pairs of inputs: an unedited result changes nothing, the result of another input reads back
 * once it is put in, and the first result reads back once it is put in again. A field that has no way back may refuse.
 *
 * @example
 * const toPrice = pipe(M.from(t.type({ cents: t.number })), M.route('cents', C.toText, 'price'), M.build)
 * Laws.putBack(toPrice, fc.record({ cents: fc.nat() })) // => E.right(undefined)
 */
export const putBack: <T, Input>(
  mapping: Mapping<never, T>,
  inputs: fc.Arbitrary<Input>,
  options?: Options,
) => Either<Violation<{ readonly original: Input; readonly other: Input }>, void> = puttingBack.putBack as never

/**
 * Checks that patching the result of an input, by `M.into` and `M.partial`, gives the result of the patched input, and
 * is refused if that input is.
 *
 * @example
 * const toPrice = pipe(M.from(t.type({ cents: t.number })), M.route('cents', C.toText, 'price'), M.build)
 * Laws.patch(toPrice, fc.record({ cents: fc.nat() })) // => E.right(undefined)
 */
export const patch: <T, Input>(
  mapping: Mapping<never, T>,
  inputs: fc.Arbitrary<Input>,
  options?: PatchOptions,
) => Either<Violation<{ readonly original: Input; readonly patch: unknown }>, void> = patching.patch as never
