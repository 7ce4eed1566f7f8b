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

const recordWith = (name: string, test: (key: string) => boolean, value: Shape): Shape => ({
  kind: 'dict',
  key: { kind: 'refined', base: STRING, name, test: (key) => test(String(key)) },
  value,
})

/** A record for each pattern of keys, and one for all other keys if those are declared. */
const recordsOf = ({ properties, additionalProperties: rest, patternProperties }: Bag, read: Read): Array<Shape> => {
  const patterns = Object.entries(isRecord(patternProperties) ? patternProperties : {}).map(([source, value]) => ({
    pattern: tried(() => new RegExp(source, 'u')) ?? new RegExp(source),
    value,
  }))
  const isOther = (key: string): boolean =>
    !(isRecord(properties) && Object.hasOwn(properties, key)) && !patterns.some(({ pattern }) => pattern.test(key))
  return [
    ...patterns.map(({ pattern, value }) => recordWith(pattern.source, (key) => pattern.test(key), read(value))),
    ...(rest ? [recordWith('any other key', isOther, read(rest))] : []),
  ]
}

const objectOf = (schema: Bag, read: Read, isExact: boolean): Shape => {
  const { properties, additionalProperties: rest, patternProperties } = schema
  const required = listIn(schema['required'])
  const fields = Object.entries(isRecord(properties) ? properties : {}).map(([key, property]) => {
    const shape = read(property)
    return { key, shape, optional: shape !== ANYTHING && !required.includes(key) }
  })
  if (!rest && !patternProperties) return fields.length > 0 || rest === false ? struct(fields) : ANYTHING
  if (isExact) return recordsOf(schema, read).reduce(intersect, struct(fields))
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

const ofType = (type: unknown, schema: Bag, read: Read, isExact: boolean): Shape => {
  if (type === 'object') return objectOf(schema, read, isExact)
  if (type === 'array') return arrayOf(schema, read)
  if (type === 'null') return literal(null)
  if (type === 'integer') return leaf('number')
  if (type === 'number' || type === 'boolean') return leaf(type)
  // A binary text stands for a File.
  return type === 'string' && schema['format'] !== 'binary' ? STRING : ANYTHING
}

const anyOf = (members: ReadonlyArray<Shape>): Shape => (members.includes(ANYTHING) ? ANYTHING : union(members))

/** The keyword under which a test stands in for a type that JSON lacks. */
const TEST = 'x-routelens-test'

const testedBy = (is: (value: unknown) => boolean): Shape => ({
  kind: 'custom',
  codec: new t.Type('a value that JSON lacks', (value): value is unknown => is(value), t.success, t.identity),
})

/** With `isExact`, a record has only the keys that it takes. `childOf` cannot follow that, so it is no shape for routes. */
const structureOf = (document: unknown, isExact = false): Shape => {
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
    const { $ref, type, allOf, [TEST]: test } = schema
    if (typeof test === 'function') return testedBy(test as (value: unknown) => boolean)
    if (typeof $ref === 'string') return $ref.startsWith('#') ? referredTo($ref) : ANYTHING
    const values = 'const' in schema ? [schema['const']] : listIn(schema['enum'])
    if (values.length > 0) return values.some((value) => Object(value) === value) ? ANYTHING : literal(...values)
    const options = listIn(schema['anyOf'] ?? schema['oneOf'])
    const parts = [
      anyOf([type].flat().map((one) => ofType(one, schema, read, isExact))),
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

export const keepsUndeclared = ({ vendor }: Standard): boolean => vendor === 'arktype'

interface Fallback {
  readonly code: string
  readonly base: object
  readonly proto?: abstract new () => unknown
}

/** arktype says what JSON lacks. If that passed for anything, so would each object that shares a union with it. */
const withTest = ({ code, base, proto }: Fallback): object => {
  if (code === 'domain' || code === 'unit') return { [TEST]: (value: unknown) => !isRecord(value) }
  const type = code === 'date' ? Date : code === 'proto' && proto
  return type ? { [TEST]: (value: unknown) => value instanceof type } : base
}

/** The structure that tells which keys of an input are declared. */
export const declaredBy = (standard: Standard): Shape | undefined =>
  keepsUndeclared(standard)
    ? structureOf(jsonSchemaOf(standard, 'input', { fallback: withTest }), true)
    : structureOn(standard, 'input')
