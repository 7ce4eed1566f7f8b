// The parts of Standard Schema v1 and Standard JSON Schema that mappings offer and take.

/** A JSON Schema document. */
export type JsonSchema = Record<string, unknown>

export interface StandardIssue {
  readonly message: string
  readonly path?: ReadonlyArray<string | number>
}

export interface JsonSchemaOptions {
  readonly target: string
  readonly libraryOptions?: Record<string, unknown> | undefined
}

/** What a mapping holds under `'~standard'`. */
export interface StandardProps<out W, out T> {
  readonly version: 1
  readonly vendor: string
  readonly validate: (
    value: unknown,
  ) => { readonly value: T; readonly issues?: undefined } | { readonly issues: ReadonlyArray<StandardIssue> }
  readonly jsonSchema: {
    readonly input: (options: JsonSchemaOptions) => JsonSchema
    readonly output: (options: JsonSchemaOptions) => JsonSchema
  }
  readonly types?: { readonly input: W; readonly output: T } | undefined
}

/** Another library's schema, as far as `C.decode` reads it. */
export interface StandardSchema<out T> {
  readonly '~standard': {
    readonly version: 1
    readonly validate: (value: unknown) => unknown
    readonly types?: { readonly output: T } | undefined
  }
}
