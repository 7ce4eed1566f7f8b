// A shape as a JSON Schema. What cannot be stated exactly is left out, so that no valid value is refused.
import { WILD } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import {
  admits,
  literal,
  membersOf,
  solid,
  STRING,
  union,
  UNKNOWN,
  type Custom,
  type Leaf,
  type Literal,
  type Shape,
  type Solid,
  type Struct,
} from '../../model/shape/shape.js'
import type { JsonSchema } from '../../types/standard.js'
import type { Dialect } from './dialect.js'
import { notesUnder, type Note, type Side } from './notes.js'
import { decodingOf } from '../../model/shape/probe/trial.js'

/** One document while it is being written. */
export interface Writing extends Side {
  readonly dialect: Dialect
  /** The shapes that are written once and referred to, with their names; and their schemas by those names. */
  readonly names: Map<Shape, string>
  readonly definitions: JsonSchema
}

type Notes = ReadonlyArray<Note>

const LEAF_TYPES: Readonly<Partial<Record<Leaf['type'], string>>> = {
  string: 'string',
  number: 'number',
  finite: 'number',
  int: 'integer',
  boolean: 'boolean',
  array: 'array',
  record: 'object',
}

export const anyOf = (schemas: ReadonlyArray<JsonSchema>): JsonSchema => {
  const possible = schemas.filter((one) => !one['not'])
  return possible.length > 1 ? { anyOf: possible } : (possible[0] ?? { not: {} })
}

const mayLack = (side: Side, shape: Shape): boolean =>
  membersOf(shape)
    .map(solid)
    .some((found) => {
      if (found.kind === 'refined') return mayLack(side, found.base)
      if (found.kind === 'intersection') return found.members.every((member) => mayLack(side, member))
      if (!side.isInput || found.kind !== 'custom') return admits(found, undefined)
      try {
        return found.codec.validate(undefined, [])._tag === 'Right'
      } catch {
        return true
      }
    })

/** `JSON.stringify` writes an absent element as null. */
const asElement = (side: Side, shape: Shape): Shape =>
  !side.isInput && mayLack(side, shape) ? union([shape, literal(null)]) : shape

/** A schema with the keywords of the checks on the value itself. A codec on a route speaks for an untyped value. */
const withNotes = (writing: Writing, schema: JsonSchema, shape: Shape, notes: Notes): JsonSchema =>
  notes.reduce((all, [path, check]) => {
    if (path.length > 0) return all
    if (check.kind === 'read') return all['type'] ? all : schemaOfShape(writing, check.shape)
    return all['type'] ? { ...all, ...check.schema?.(shape) } : all
  }, schema)

/** Whether a check is certain to refuse an absent value. */
const needsValue = (side: Side, check: Check): boolean => {
  if (check.kind === 'read') return !mayLack(side, check.shape)
  if (check.kind === 'mapping')
    return check.definition.plan().kind === 'routes' && !mayLack(side, check.definition.plan().source)
  return check.kind === 'apply' && check.takes !== undefined && !admits(union(check.takes), undefined)
}

const ofLeaf = (writing: Writing, shape: Leaf, notes: Notes): JsonSchema => {
  if (shape.type === 'date' && !writing.isInput) return { type: 'string', format: 'date-time' }
  const type = LEAF_TYPES[shape.type]
  // Where no codec lists the keys, the routes do.
  const keys = writing.isInput ? notes.flatMap(([[key]]) => (typeof key === 'string' ? [key] : [])) : []
  const properties = keys.map((key) => [key, schemaOfShape(writing, UNKNOWN, notesUnder(notes, key))])
  const required = [...new Set(keys)].filter((key) =>
    notesUnder(notes, key).some(([, check, seesAbsence]) => seesAbsence && needsValue(writing, check)),
  )
  const schema = {
    ...(type && { type }),
    ...(keys.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(required.length > 0 && { required }),
  }
  return withNotes(writing, schema, shape, notes)
}

const isJson = (value: unknown): boolean =>
  value === null || Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean'

const ofLiteral = (shape: Literal): JsonSchema => {
  const values = shape.values.filter(isJson)
  if (values.length > 1) return { enum: values }
  return anyOf(values.map((only) => (only === null ? { type: 'null' } : { const: only })))
}

const ofStruct = (writing: Writing, object: Struct, notes: Notes): JsonSchema => {
  // The JSON text of an instance is up to its class.
  if (object.class && !writing.isInput) return {}
  const closed = writing.isInput && object.closed
  const required = object.fields.flatMap(({ key, shape, optional }) => (optional || mayLack(writing, shape) ? [] : key))
  const declared = object.fields.map(({ key, shape }) => [
    key,
    schemaOfShape(writing, shape, object.class ? [] : notesUnder(notes, key)),
  ])
  return {
    type: 'object',
    properties: Object.fromEntries([...(closed || []).map((key) => [key, {}]), ...declared]),
    ...(required.length > 0 && { required }),
    ...(closed && { additionalProperties: false }),
  }
}

const notEmpty = (schema: JsonSchema): JsonSchema => ({
  ...schema,
  minItems: Math.max(1, Number(schema['minItems'] ?? 1)),
})

const ofCustom = (writing: Writing, shape: Custom, notes: Notes): JsonSchema => {
  const { codec, inner, wire, like } = shape
  if (!writing.isInput) return schemaOfShape(writing, like ?? UNKNOWN)
  if (!inner?.absent && !inner?.isExact) return schemaOfShape(writing, wire ?? UNKNOWN)
  // Check points see what the wrapper gives, which for an Option is not what stands on the wire.
  const own = inner.key === undefined ? notes : notesUnder(notes, inner.key)
  const takesNull = decodingOf(codec, null).length > 0
  return anyOf([schemaOfShape(writing, inner.shape, own), ...(takesNull ? [{ type: 'null' }] : [])])
}

const ofSolid = (writing: Writing, shape: Solid, notes: Notes): JsonSchema => {
  const ofItems = (item: Shape): JsonSchema => schemaOfShape(writing, item, notesUnder(notes, WILD))
  switch (shape.kind) {
    case 'leaf':
      return ofLeaf(writing, shape, notes)
    case 'literal':
      return ofLiteral(shape)
    case 'struct':
      return ofStruct(writing, shape, notes)
    case 'list':
      if (shape.set) return {}
      return withNotes(writing, { type: 'array', items: ofItems(asElement(writing, shape.item)) }, shape, notes)
    case 'tuple':
      return {
        type: 'array',
        [writing.dialect.tupleKey]: shape.items.map((item) => schemaOfShape(writing, asElement(writing, item))),
        minItems: shape.items.findLastIndex((item) => !writing.isInput || !mayLack(writing, item)) + 1,
      }
    case 'dict':
      if (shape.map) return {}
      // A key that its codec refuses is dropped, whatever it holds.
      return { type: 'object', additionalProperties: shape.key === STRING ? ofItems(shape.value) : {} }
    case 'union':
      return anyOf(shape.members.map((member) => schemaOfShape(writing, member, notes)))
    case 'intersection':
      return { allOf: shape.members.map((member) => schemaOfShape(writing, member)) }
    case 'refined': {
      const base = { ...schemaOfShape(writing, shape.base, notes), ...shape.keywords }
      return shape.nonEmpty ? notEmpty(base) : base
    }
    case 'custom':
      return ofCustom(writing, shape, notes)
  }
}

export const pointerTo = (dialect: Dialect, name: string): string => `#/${dialect.definitionsKey}/${name}`

const referenceTo = (writing: Writing, shape: Solid): JsonSchema => {
  const { names, definitions, dialect } = writing
  if (!names.has(shape)) {
    // Named before it is written, since a recursive shape refers to itself.
    const name = `shape${names.size + 1}`
    names.set(shape, name)
    definitions[name] = ofSolid(writing, shape, [])
  }
  return { $ref: pointerTo(dialect, names.get(shape) as string) }
}

/** A recursive shape is referred to and not repeated, and so is every object once the document is crowded. */
export const schemaOfShape = (writing: Writing, shape: Shape, notes: Notes = []): JsonSchema => {
  const found = solid(shape)
  const isShared = notes.length === 0 && (shape !== found || (writing.isCrowded() && found.kind === 'struct'))
  return isShared ? referenceTo(writing, found) : ofSolid(writing, found, notes)
}
