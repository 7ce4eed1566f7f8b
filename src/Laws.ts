import type { Either } from '#fp-ts/Either'
import * as fc from 'fast-check'
import { missesOf } from './two-way/put-back/misses.js'
import { putter, UNREADABLE } from './two-way/put-back/put-back.js'
import { mappingOf } from './mapping/mapping.js'
import { decoding, runCheck } from './two-way/put-back/checks.js'
import { reverse, withSound } from './two-way/reverse/reverse.js'
import { definitionOf } from './model/definition.js'
import { diff } from './two-way/put-back/diff.js'
import { errorOf, failed, left, misused, right, thrown, type MappingError } from './model/error.js'
import type { Path } from './model/path.js'
import type { Definition, Plan } from './model/plan.js'
import { sourceOf } from './plan/trace.js'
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

/** A law's errors on one example; `undefined` if the mapping does not accept the example. */
type Law<A> = (example: A) => ReadonlyArray<MappingError> | undefined

const broken = (message: string, source: Path, target?: Path): MappingError =>
  errorOf({ code: 'irreversible', message, path: source, lands: target })

const differences = (plan: Plan, wanted: unknown, found: unknown, message: string): ReadonlyArray<MappingError> =>
  missesOf(plan, wanted, found).map((path) => broken(message, sourceOf(plan, path), path))

const tried = <A>(
  mapping: unknown,
  prepare: (definition: Definition) => Either<MappingErrors, readonly [fc.Arbitrary<A>, Law<A>, Options | undefined]>,
): Either<Violation<A>, void> => {
  const outcome = withSound(mapping, (definition): Either<MappingErrors, Either<Violation<A>, void>> => {
    const prepared = prepare(definition)
    if (prepared._tag === 'Left') return prepared
    const [examples, law, { runs, seed } = {}] = prepared.right
    const property = fc.property(examples, (example) => {
      const errors = law(example)
      fc.pre(errors !== undefined)
      return errors.length === 0
    })
    const run = fc.check(property, {
      ...(runs !== undefined && { numRuns: runs }),
      ...(seed !== undefined && { seed }),
    })
    if (!run.failed) return right(right(undefined))
    if (!run.counterexample)
      return failed([errorOf({ code: 'no_match', message: 'the mapping accepts too few of the examples' })])
    const [example] = run.counterexample
    const [first = errorOf(thrown('trying the law', run.errorInstance)), ...others] = law(example) ?? []
    return right(left({ errors: [first, ...others], example, seed: run.seed }))
  })
  return outcome._tag === 'Left' ? left({ errors: outcome.left }) : outcome.right
}

const checked = <A>(inputs: fc.Arbitrary<A>): fc.Arbitrary<A> =>
  typeof (inputs as Partial<fc.Arbitrary<A>> | undefined)?.generate === 'function'
    ? inputs
    : misused('a fast-check arbitrary', inputs)

/**
 * Checks that mapping an input, reversing the result and mapping that again gives the same result.
 * Inputs that the mapping refuses are passed over.
 *
 * @example
 * Laws.roundTrip(toPrice, fc.record({ cents: fc.nat() }), { seed: 1 })
 */
export const roundTrip = <T, Input>(
  mapping: Mapping<never, T>,
  inputs: fc.Arbitrary<Input>,
  options?: RoundTripOptions<Fixed<T>>,
): Either<Violation<Input>, void> =>
  tried(mapping, (definition) => {
    const back = options?.back ? right(mappingOf(definitionOf(options.back))) : reverse(mapping)
    if (back._tag === 'Left') return back
    const plan = definition.plan()
    const law: Law<Input> = (input) => {
      const view = mapping.decode(input)
      if (view._tag === 'Left') return undefined
      const wire = back.right.map(view.right)
      // The errors of the way back have its source, which is the target here.
      if (wire._tag === 'Left')
        return wire.left.map((error) => ({ ...error, source: error.target ?? [], target: error.source }))
      const again = mapping.decode(wire.right)
      if (again._tag === 'Left') return again.left
      const errors = differences(plan, view.right, again.right, 'is different after a round trip')
      if (errors.length > 0 || !options?.exact) return errors
      const [before, after] = [input, wire.right].map((one) =>
        runCheck(decoding(plan.source), one, definition.settings ?? {}),
      )
      if (before?._tag !== 'Right' || after?._tag !== 'Right') return []
      let edit = diff(plan.source, before.right, after.right, [])
      while (edit?.kind === 'fields') [edit] = edit.fields.values()
      return edit ? [broken('is different in the source after a round trip', edit.at)] : []
    }
    return right([checked(inputs), law, options])
  })

/**
 * Checks `M.putBack` on pairs of inputs: an unedited result changes nothing, the result of another input reads back
 * once it is put in, and the first result reads back once it is put in again. A field that has no way back may refuse.
 */
export const putBack = <T, Input>(
  mapping: Mapping<never, T>,
  inputs: fc.Arbitrary<Input>,
  options?: Options,
): Either<Violation<{ readonly original: Input; readonly other: Input }>, void> =>
  tried(mapping, (definition) => {
    const misread = (result: Either<MappingErrors, unknown>): ReadonlyArray<MappingError> =>
      result._tag === 'Left'
        ? result.left.filter(({ code, message }) => code === 'threw' || message === UNREADABLE)
        : []
    const law: Law<{ readonly original: Input; readonly other: Input }> = ({ original, other }) => {
      const [view, edit] = [mapping.decode(original), mapping.decode(other)]
      if (view._tag === 'Left' || edit._tag === 'Left') return undefined
      const put = putter(definition, original, 'wire')
      const unedited = put(view.right)
      if (unedited._tag === 'Left') return unedited.left
      if (unedited.right !== original) return [broken('changes though nothing was edited', [])]
      const result = put(edit.right)
      return result._tag === 'Left' ? misread(result) : misread(putter(definition, result.right, 'wire')(view.right))
    }
    return right([fc.record({ original: checked(inputs), other: inputs }, { noNullPrototype: true }), law, options])
  })
