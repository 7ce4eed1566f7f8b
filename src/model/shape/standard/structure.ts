// The structure that a JSON Schema describes. The schema that it came from stays the judge of values, so constraints are
// left out, and whatever is not understood takes anything.
import * as t from 'io-ts'
import { isArray, isRecord, readPath, type Bag } from '../../access.js'
import { entryOf, once } from '../../memo.js'
import type { Standard } from '../../standard-schema.js'
import { intersect } from '../build.js'
import { tried } from '../probe/trial.js'
import { lazy, leaf, list, literal, STRING, struct, union, type Shape } from '../shape.js'

/** A value that JSON Schema cannot describe, such as a Date. As with `t.any`, `auto` takes the types' word for it. */
export const ANYTHING: Shape = { kind: 'custom', codec: t.any }

type Read = (schema: unknown) => Shape

const listIn = (value: unknown): ReadonlyArray<unknown> => (isArray(value) ? value : [])

const objectOf = (schema: Bag, read: Read): Shape => {
  const { properties, additionalProperties: rest, patternProperties } = schema
  const required = listIn(schema['required'])
  const fields = Object.entries(isRecord(properties) ? properties : {}).map(([key, property]) => {
    const shape = read(property)
    return { key, shape, optional: shape !== ANYTHING && !required.includes(key) }
  })
  if (!rest && !patternProperties) return fields.length > 0 || rest === false ? struct(fields) : ANYTHING
  const value = fields.length > 0 || patternProperties ? leaf('unknown') : read(rest)
  const others: Shape = { kind: 'dict', key: STRING, value }
  return fields.length > 0 ? intersect(struct(fields), others) : others
}

const arrayOf = ({ prefixItems, items, minItems }: Bag, read: Read): Shape => {
  if (!isArray(prefixItems)) return list(read(items))
  const isFixed = !items && (minItems ?? prefixItems.length) === prefixItems.length
  return isFixed
    ? { kind: 'tuple', items: prefixItems.map(read) }
    : list(union([...prefixItems, ...(items ? [items] : [])].map(read)))
}

const ofType = (type: unknown, schema: Bag, read: Read): Shape => {
  if (type === 'object') return objectOf(schema, read)
  if (type === 'array') return arrayOf(schema, read)
  if (type === 'null') return literal(null)
  if (type === 'integer') return leaf('number')
  if (type === 'number' || type === 'boolean') return leaf(type)
  // A binary text stands for a File.
  return type === 'string' && schema['format'] !== 'binary' ? STRING : ANYTHING
}

const anyOf = (members: ReadonlyArray<Shape>): Shape => (members.includes(ANYTHING) ? ANYTHING : union(members))

const structureOf = (document: unknown): Shape => {
  const references = new Map<string, Shape>()
  const referredTo = (pointer: string): Shape => {
    const path = pointer
      .split('/')
      .slice(1)
      .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
    return entryOf(references, pointer, () => lazy(once(() => read(readPath(document, path)))))
  }
  const read: Read = (schema) => {
    if (!isRecord(schema)) return ANYTHING
    const { $ref, type, allOf } = schema
    if (typeof $ref === 'string') return $ref.startsWith('#') ? referredTo($ref) : ANYTHING
    const values = 'const' in schema ? [schema['const']] : listIn(schema['enum'])
    if (values.length > 0) return values.some((value) => Object(value) === value) ? ANYTHING : literal(...values)
    const options = listIn(schema['anyOf'] ?? schema['oneOf'])
    const parts = [
      anyOf([type].flat().map((one) => ofType(one, schema, read))),
      ...(options.length > 0 ? [anyOf(options.map(read))] : []),
      ...listIn(allOf).map(read),
    ].filter((part) => part !== ANYTHING)
    return parts.length > 0 ? parts.reduce(intersect) : ANYTHING
  }
  return read(document)
}

export type Side = 'input' | 'output'

/** What zod and arktype each need to be told, to pass over a part that JSON cannot hold rather than throw. */
const LENIENT = { unrepresentable: 'any', fallback: ({ base }: { readonly base: unknown }): unknown => base }

export const jsonSchemaOf = (standard: Standard, side: Side, libraryOptions?: object): unknown =>
  tried(() => standard.jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }))

export const structureOn = (standard: Standard, side: Side): Shape | undefined => {
  const structure = structureOf(jsonSchemaOf(standard, side, LENIENT))
  return structure === ANYTHING ? undefined : structure
}
