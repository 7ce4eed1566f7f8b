// Standard Schema and Standard JSON Schema.
import { isRight, type Either } from '#fp-ts/Either'
import { definitionOf } from '../model/definition.js'
import { failed, faultsOf, right, type MappingErrors } from '../model/error.js'
import type { Definition } from '../model/plan.js'
import { dialectOf } from './json-schema/dialect.js'
import { jsonSchemaOf } from './json-schema/document.js'
import { faultsIn } from '../plan/verify.js'
import type { JsonSchema, JsonSchemaOptions, StandardProps } from '../types/standard.js'

/** The standard has a converter throw where it cannot convert, so these are the only functions of ours that do. */
const converter =
  (definition: Definition, isInput: boolean) =>
  ({ target }: JsonSchemaOptions): JsonSchema => {
    const cause = faultsIn(definition.plan())
    if (cause[0]) throw new Error(cause[0].message, { cause })
    const dialect = dialectOf(target)
    if (!dialect) throw new Error('the target must be draft-2020-12 or draft-07, or else openapi-3.0')
    return jsonSchemaOf(definition.plan(), isInput, dialect)
  }

export const standardOf = (
  definition: Definition,
  decode: (input: unknown) => Either<MappingErrors, unknown>,
): StandardProps<unknown, unknown> => ({
  version: 1,
  vendor: 'routelens',
  validate: (input) => {
    const result = decode(input)
    return isRight(result)
      ? { value: result.right }
      : { issues: result.left.map(({ message, source }) => ({ message, path: source })) }
  },
  jsonSchema: { input: converter(definition, true), output: converter(definition, false) },
})

export const toJsonSchema = (
  mapping: unknown,
): Either<MappingErrors, { readonly input: JsonSchema; readonly output: JsonSchema }> => {
  try {
    const plan = definitionOf(mapping).plan()
    if (faultsIn(plan).length > 0) return failed(faultsIn(plan).map((found) => ({ ...found })))
    return right({ input: jsonSchemaOf(plan, true), output: jsonSchemaOf(plan, false) })
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}
