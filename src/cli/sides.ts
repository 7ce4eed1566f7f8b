// What a mapping says of its source and its target, read from its JSON Schemas.
import { toJsonSchema } from '../Mapping.js'
import type { Loaded } from './load.js'
import { orStop } from './stop.js'

/** The keywords that `toJsonSchema` writes for structure. */
export interface Described {
  readonly $ref?: string
  readonly $defs?: Readonly<Record<string, Described>>
  readonly type?: string
  readonly const?: unknown
  readonly enum?: ReadonlyArray<unknown>
  readonly not?: Described
  readonly anyOf?: ReadonlyArray<Described>
  readonly oneOf?: ReadonlyArray<Described>
  readonly allOf?: ReadonlyArray<Described>
  readonly properties?: Readonly<Record<string, Described>>
  readonly required?: ReadonlyArray<string>
  readonly additionalProperties?: Described | false
  readonly prefixItems?: ReadonlyArray<Described>
  readonly items?: Described
}

export const sidesOf = ({ mapping }: Loaded): Readonly<Record<'source' | 'target', Described>> => {
  const { input, output } = orStop(toJsonSchema(mapping))
  return { source: input, target: output }
}

export const nameInRef = (ref: string): string => decodeURIComponent(ref.slice(ref.lastIndexOf('/') + 1))

const merged = (a: Described, b: Described): Described => ({
  ...a,
  ...b,
  ...((a.properties ?? b.properties) && { properties: { ...a.properties, ...b.properties } }),
  required: [...(a.required ?? []), ...(b.required ?? [])],
})

/** What a value may be, each with no reference, union or intersection at its top. */
export const alternativesOf = (schema: Described, root: Described): ReadonlyArray<Described> => {
  if (schema.$ref) return alternativesOf(root.$defs?.[nameInRef(schema.$ref)] ?? root, root)
  const members = schema.anyOf ?? schema.oneOf
  if (members) return members.flatMap((member) => alternativesOf(member, root))
  if (!schema.allOf) return [schema]
  return schema.allOf
    .map((member) => alternativesOf(member, root))
    .reduce((all, next) => all.flatMap((a) => next.map((b) => merged(a, b))))
}

/** Each key that one of some objects has, with what it may be. */
export const fieldsIn = (objects: ReadonlyArray<Described>): ReadonlyMap<string, Described> => {
  const fields = new Map<string, { anyOf: Array<Described> }>()
  for (const [key, field] of objects.flatMap(({ properties = {} }) => Object.entries(properties))) {
    fields.set(key, { anyOf: [...(fields.get(key)?.anyOf ?? []), field] })
  }
  return fields
}

/** The JSON types that a value may have. `any` stands for a schema that does not say. */
export const typesIn = (schema: Described, root: Described): ReadonlySet<string> =>
  new Set(
    alternativesOf(schema, root).flatMap((one) => {
      const values = 'const' in one ? [one.const] : one.enum
      return values?.map((value) => (value === null ? 'null' : typeof value)) ?? one.type ?? 'any'
    }),
  )
