// The versions of JSON Schema that a mapping can be written in.
import type { JsonSchema } from '../../types/standard.js'

export interface Dialect {
  /** The keyword under which shared schemas stand. */
  readonly definitionsKey: string
  /** The keyword for the schemas of a tuple's positions. */
  readonly tupleKey: string
  /** The last step in writing a document. */
  readonly finish: (document: JsonSchema) => JsonSchema
}

/** OpenAPI 3.0 has no type for null, and heeds `nullable` only beside a type. */
const onlyNull = (): JsonSchema => ({ type: 'string', nullable: true, enum: [null] })

const forOpenApiEach = (schemas: unknown): ReadonlyArray<JsonSchema> =>
  (schemas as ReadonlyArray<JsonSchema>).map(forOpenApi)

const forOpenApiByName = (schemas: unknown): JsonSchema =>
  Object.fromEntries(
    Object.entries(schemas as Record<string, JsonSchema>).map(([name, one]) => [name, forOpenApi(one)]),
  )

/** A value or null is written as `nullable`, which is what code generators look for. */
const alternativesForOpenApi = (schemas: ReadonlyArray<JsonSchema>): JsonSchema => {
  const others = forOpenApiEach(schemas.filter((one) => one['type'] !== 'null'))
  const [only] = others
  const isNullable = schemas.length === 2 && others.length === 1 && only?.['type'] && !only['enum']
  return isNullable ? { ...only, nullable: true } : { anyOf: forOpenApiEach(schemas) }
}

const keywordForOpenApi = (keyword: string, value: unknown): JsonSchema => {
  switch (keyword) {
    case 'const':
      return { enum: [value] }
    case 'anyOf':
      return alternativesForOpenApi(value as ReadonlyArray<JsonSchema>)
    case 'allOf':
      return { allOf: forOpenApiEach(value) }
    case 'properties':
    case 'definitions':
      return { [keyword]: forOpenApiByName(value) }
    case 'items':
    case 'additionalProperties':
      return { [keyword]: value === false ? value : forOpenApi(value as JsonSchema) }
    // It has no word for a tuple's positions, nor for what a text holds.
    case 'prefixItems':
    case 'contentMediaType':
      return {}
    default:
      return { [keyword]: value }
  }
}

/** One of our schemas as a Schema Object of OpenAPI 3.0. */
const forOpenApi = (schema: JsonSchema): JsonSchema => {
  const { type, $ref, ...beside } = schema
  if (type === 'null') return onlyNull()
  // It ignores whatever stands beside a reference.
  if ($ref && Object.keys(beside).length > 0) return forOpenApi({ allOf: [{ $ref }], ...beside })
  const keywords = Object.entries(schema).map(([keyword, value]) => keywordForOpenApi(keyword, value))
  const result: JsonSchema = Object.assign({}, ...keywords)
  if (type === 'array') result['items'] ??= {}
  // It marks a bound as exclusive, where later dialects have a keyword for such a bound.
  for (const [exclusive, bound] of Object.entries({ exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' })) {
    if (exclusive in schema) Object.assign(result, { [bound]: schema[exclusive], [exclusive]: true })
  }
  return result
}

export const DRAFT_2020: Dialect = {
  definitionsKey: '$defs',
  tupleKey: 'prefixItems',
  finish: (document) => ({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...document }),
}

const DRAFT_7: Dialect = {
  definitionsKey: 'definitions',
  tupleKey: 'items',
  finish: (document) => ({ $schema: 'http://json-schema.org/draft-07/schema#', ...document }),
}

/** The dialect that a target of Standard JSON Schema names. */
export const dialectOf = (target: string): Dialect | undefined => {
  if (target === 'openapi-3.0') return { definitionsKey: 'definitions', tupleKey: 'prefixItems', finish: forOpenApi }
  if (target === 'draft-07') return DRAFT_7
  return target === 'draft-2020-12' ? DRAFT_2020 : undefined
}
