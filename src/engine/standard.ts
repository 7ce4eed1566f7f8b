// Standard Schema and Standard JSON Schema.
import type { Either } from '#fp-ts/Either'
import type { MappingErrors } from '../model/error.js'
import type { Definition } from '../model/plan.js'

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
