// A JSON Schema once it has been read: its references are followed, and the dialects' spellings are one.

export const TYPES = ['null', 'boolean', 'string', 'integer', 'number', 'array', 'object'] as const

export type Type = (typeof TYPES)[number]

/** Whether a text holds a match of a regular expression. */
export type Matches = (text: string) => boolean

/** Whether a schema accepts a value. */
export type Fits = (schema: Schema, value: unknown) => boolean

/** A keyword that tests a value and says nothing of its structure. */
export interface Rule {
  /** Values of other types pass. Without it, the rule is for every value. */
  readonly type?: 'string' | 'number' | 'array' | 'object'
  /** What a message says after the name of the type, such as "of at least 1". */
  readonly demand: string
  readonly holds: (value: never, fits: Fits) => boolean
  /** The keyword itself, if it stands alone, for the JSON Schema of a mapping. */
  readonly keywords?: Readonly<Record<string, unknown>>
  /** The schemas that it tries on the value itself. */
  readonly onValue?: ReadonlyArray<Schema>
  /** The schemas that it tries on the value's items or keys. */
  readonly onParts?: ReadonlyArray<Schema>
}

/** `anyOf`, or with `isExclusive`, `oneOf`. */
export interface Choice {
  readonly options: ReadonlyArray<Schema>
  readonly isExclusive: boolean
}

/** It is filled in while it is read, since it may contain itself. */
export interface Schema {
  readonly id: number
  /** `allOf` and `$ref`. */
  readonly all: Array<Schema>
  readonly rules: Array<Rule>
  types?: ReadonlyArray<Type>
  /** `enum` or `const`. */
  values?: ReadonlyArray<unknown>
  /** A schema that has this has nothing else. */
  choice?: Choice
  properties?: ReadonlyMap<string, Schema>
  patterns?: ReadonlyArray<readonly [Matches, Schema]>
  additional?: Schema
  unevaluated?: Schema
  required?: ReadonlyArray<string>
  prefix?: ReadonlyArray<Schema>
  /** For the items after `prefix`. */
  items?: Schema
}

/** Some schemas and all that they include: a value must fit each one's own keywords. */
export const flatten = (schemas: ReadonlyArray<Schema>): ReadonlyArray<Schema> => {
  const found = new Set<Schema>()
  const visit = (schema: Schema): void => {
    if (found.has(schema)) return
    found.add(schema)
    schema.all.forEach(visit)
  }
  schemas.forEach(visit)
  return [...found]
}

/** The schemas that a value is tried with, but need not fit. */
export const conditionalsOf = ({ choice, rules }: Schema): ReadonlyArray<Schema> => [
  ...(choice?.options ?? []),
  ...rules.flatMap((rule) => rule.onValue ?? []),
]

export const hasType = (value: unknown, type: Type): boolean => {
  if (type === 'integer') return Number.isInteger(value)
  if (value === null) return type === 'null'
  return type === (Array.isArray(value) ? 'array' : typeof value)
}

/** The types that all of these flattened schemas allow. `integer` is left out where `number` covers it. */
export const typesOf = (parts: ReadonlyArray<Schema>): ReadonlyArray<Type> => {
  const allows = ({ types = TYPES }: Schema, type: Type): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'))
  const shared = TYPES.filter((type) => parts.every((part) => allows(part, type)))
  return shared.includes('number') ? shared.filter((type) => type !== 'integer') : shared
}

/** The same text for values that JSON Schema calls equal. */
export const canonical = (value: unknown): string => {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  const entries = Object.entries(value).filter(([, field]) => field !== undefined)
  return `{${entries
    .map(([key, field]) => `${JSON.stringify(key)}:${canonical(field)}`)
    .sort()
    .join()}}`
}

/** The values that all of these flattened schemas list, if any of them has a list. */
export const valuesOf = (parts: ReadonlyArray<Schema>): ReadonlyArray<unknown> | undefined => {
  const lists = parts.flatMap(({ values }) => (values ? [values] : []))
  const listed = lists.map((values) => new Set(values.map(canonical)))
  const types = typesOf(parts)
  return lists[0]?.filter(
    (value) => types.some((type) => hasType(value, type)) && listed.every((known) => known.has(canonical(value))),
  )
}
