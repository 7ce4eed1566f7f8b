// Codecs from JSON Schema and OpenAPI.
import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import * as schemas from './json-schema/to-codec.js'
import type { MappingErrors } from './types/error.js'

/** Which schema of a document to read, and how to test formats of your own. */
export interface Options {
  /** Where the schema is in the document, such as `'#/components/schemas/Order'`. By default it is the whole. */
  readonly ref?: string | undefined
  /** A test of text for each `format` that is not built in. One that has a built-in name replaces that. */
  readonly formats?: Readonly<Record<string, (text: string) => boolean>> | undefined
}

/**
 * A codec for a JSON Schema (draft-07 or 2020-12), or for a schema in an OpenAPI 3.0 or 3.1 document. Each keyword is
 * enforced, or else refused with its path. The compiler cannot read a schema, so `A` is taken on trust.
 * @example
 * const schema = { type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] }
 * pipe(JsonSchema.toCodec<{ id: number }>(schema), E.map((Item) => Item.is({ id: 1.5 }))) // => E.right(false)
 */
export const toCodec: <A = unknown>(schema: object | boolean, options?: Options) => Either<MappingErrors, t.Type<A>> =
  schemas.toCodec
