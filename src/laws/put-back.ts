import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import * as fc from 'fast-check'
import { mappingOf } from '../mapping/mapping.js'
import type { MappingError, MappingErrors } from '../model/error.js'
import type { Definition } from '../model/plan.js'
import { putter, UNREADABLE } from '../two-way/put-back/put-back.js'
import { broken, checkArbitrary, tryLaw, type Violation } from './trial.js'

interface Pair {
  readonly original: unknown
  readonly other: unknown
}

/** The errors that break the law. A field that has no way back may refuse. */
const misread = (result: Either<MappingErrors, unknown>): ReadonlyArray<MappingError> =>
  E.isLeft(result) ? result.left.filter(({ code, message }) => code === 'threw' || message === UNREADABLE) : []

const putBackErrors =
  (definition: Definition) =>
  ({ original, other }: Pair): ReadonlyArray<MappingError> | undefined => {
    const { decode } = mappingOf(definition)
    const view = decode(original)
    const edited = decode(other)
    if (E.isLeft(view) || E.isLeft(edited)) return undefined
    const put = putter(definition, original, 'wire')
    const unedited = put(view.right)
    if (E.isLeft(unedited)) return unedited.left
    if (unedited.right !== original) return [broken('changes though nothing was edited', [])]
    const result = put(edited.right)
    return misread(E.isLeft(result) ? result : putter(definition, result.right, 'wire')(view.right))
  }

export const putBack = (mapping: unknown, inputs: unknown, options?: unknown): Either<Violation<Pair>, void> =>
  tryLaw(mapping, options, [], (definition) => {
    const input = checkArbitrary(inputs)
    const examples = fc.record({ original: input, other: input }, { noNullPrototype: true })
    return E.right({ examples, errorsOn: putBackErrors(definition) })
  })
