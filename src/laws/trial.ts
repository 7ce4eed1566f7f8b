// Tries a law on examples, and makes a violation of the smallest that breaks it.
import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import * as fc from 'fast-check'
import type { Bag } from '../model/access.js'
import { errorOf, misused, thrown, type MappingError, type MappingErrors } from '../model/error.js'
import { checkCount, checkOptions } from '../model/options.js'
import type { Path } from '../model/path.js'
import type { Definition } from '../model/plan.js'
import { withSound } from '../two-way/reverse/reverse.js'

export interface Violation<Example> {
  readonly errors: MappingErrors
  readonly example?: Example
  readonly seed?: number
}

export interface Law<Example> {
  readonly examples: fc.Arbitrary<Example>
  /** How one example breaks the law; `undefined` if the mapping does not accept the example. */
  readonly errorsOn: (example: Example) => ReadonlyArray<MappingError> | undefined
}

export const broken = (message: string, source: Path, target?: Path): MappingError =>
  errorOf({ code: 'irreversible', message, path: source, lands: target })

export const checkArbitrary = (value: unknown): fc.Arbitrary<unknown> =>
  typeof (value as Partial<fc.Arbitrary<unknown>> | undefined)?.generate === 'function'
    ? (value as fc.Arbitrary<unknown>)
    : misused('a fast-check arbitrary', value)

const parametersOf = ({ runs, seed }: Bag): { readonly numRuns?: number; readonly seed?: number } => {
  const numRuns = checkCount(runs, 'runs')
  if (seed !== undefined && typeof seed !== 'number') return misused('a number as seed', seed)
  return { ...(numRuns !== undefined && { numRuns }), ...(seed !== undefined && { seed }) }
}

const search = <Example>({ examples, errorsOn }: Law<Example>, options: Bag): Either<Violation<Example>, void> => {
  const property = fc.property(examples, (example) => {
    const errors = errorsOn(example)
    fc.pre(errors !== undefined)
    return errors.length === 0
  })
  const run = fc.check(property, parametersOf(options))
  if (!run.failed) return E.right(undefined)
  if (!run.counterexample) {
    return E.left({ errors: [errorOf({ code: 'no_match', message: 'the mapping accepts too few of the examples' })] })
  }
  const [example] = run.counterexample
  const [first = errorOf(thrown('trying the law', run.errorInstance)), ...others] = errorsOn(example) ?? []
  return E.left({ errors: [first, ...others], example, seed: run.seed })
}

/** Tries the law of a sound mapping. `ownOptions` names what `options` may hold beside `runs` and `seed`. */
export const tryLaw = <Example>(
  mapping: unknown,
  options: unknown,
  ownOptions: ReadonlyArray<string>,
  lawOf: (definition: Definition, options: Bag) => Either<MappingErrors, Law<Example>>,
): Either<Violation<Example>, void> =>
  pipe(
    withSound(mapping, (definition) => {
      const checked = checkOptions(options, ['runs', 'seed', ...ownOptions])
      return pipe(
        lawOf(definition, checked),
        E.map((law) => search(law, checked)),
      )
    }),
    E.getOrElse((errors) => E.left<Violation<Example>, void>({ errors })),
  )
