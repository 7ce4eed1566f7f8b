// Running another library's schema, by the Standard Schema interface.
import { isObject } from './access.js'
import { Refusal, refuse, settled, type Problem } from './error.js'

interface Issue {
  readonly message: string
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }>
}

type Converter = (options: { readonly target: string; readonly libraryOptions?: object }) => unknown

export interface Standard {
  readonly vendor: string
  readonly validate: (value: unknown) => { readonly value?: unknown; readonly issues?: ReadonlyArray<Issue> }
  readonly jsonSchema?: { readonly input: Converter; readonly output: Converter }
}

export const standardIn = (schema: unknown): Standard | undefined =>
  (Object(schema) as { readonly '~standard'?: Standard })['~standard']

const problemOfIssue = ({ message, path = [] }: Issue): Problem => ({
  code: 'invalid_value',
  message,
  // `Array.from`, since arktype's paths are of a subclass, which `map` would keep.
  path: Array.from(path, (step) => (isObject(step) ? step['key'] : step)).map((key) =>
    typeof key === 'number' ? key : String(key),
  ),
})

/** The schema's output for a value, or a `Refusal`. It throws if the schema does, or is asynchronous. */
export const outputOf = (standard: Standard, value: unknown): unknown => {
  const { issues, value: output } = settled(standard.validate(value))
  if (!issues) return output
  return issues.length > 0
    ? new Refusal(...Array.from(issues).slice(0, 10_000).map(problemOfIssue))
    : refuse('is not valid')
}
