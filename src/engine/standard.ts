// Standard Schema and Standard JSON Schema.
import type { Either } from '#fp-ts/Either'
import { definitionOf } from '../model/definition.js'
import { failed, faultsOf, right, type MappingErrors } from '../model/error.js'
import type { Definition } from '../model/plan.js'
import { faultsIn } from '../plan/verify.js'

export const standardOf = (
  _definition: Definition,
  decode: (input: unknown) => Either<MappingErrors, unknown>,
): object => ({
  version: 1,
  vendor: 'routelens',
  validate: (input: unknown) => {
    const result = decode(input)
    return result._tag === 'Right'
      ? { value: result.right }
      : { issues: result.left.map(({ message, source }) => ({ message, path: source })) }
  },
})

/** So far it states nothing of either side, which is true of every mapping. */
export const toJsonSchema = (mapping: unknown): Either<MappingErrors, object> => {
  try {
    const faults = faultsIn(definitionOf(mapping).plan())
    return faults.length > 0 ? failed(faults) : right({ input: {}, output: {} })
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}
