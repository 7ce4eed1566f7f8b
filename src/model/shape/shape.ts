// Making shapes, and the first questions about one: its members, its parts, and which values it holds.
import { isArray, isObject, isRecord, readKey, readMember } from '../access.js'
import { fault, Faulty } from '../error.js'
import { memo } from '../memo.js'
import {
  LEAF_TESTS,
  type Custom,
  type Field,
  type Leaf,
  type Literal,
  type Shape,
  type Simple,
  type Solid,
  type Struct,
} from './kinds.js'

export * from './kinds.js'

export const leaf = (type: Leaf['type']): Leaf => ({ kind: 'leaf', type })
export const literal = (...values: ReadonlyArray<unknown>): Literal => ({ kind: 'literal', values })
export const struct = (fields: ReadonlyArray<Field>): Struct => ({ kind: 'struct', fields })
export const list = (item: Shape): Shape => ({ kind: 'list', item })
export const lazy = (force: () => Shape): Shape => ({ kind: 'lazy', force })

export const UNKNOWN: Leaf = { kind: 'leaf', type: 'unknown' }
export const STRING: Leaf = { kind: 'leaf', type: 'string' }
export const DATE: Leaf = { kind: 'leaf', type: 'date' }
export const RECORD: Leaf = { kind: 'leaf', type: 'record' }
export const ABSENT: Literal = { kind: 'literal', values: [undefined] }
export const NULLISH: Literal = { kind: 'literal', values: [null, undefined] }

export const isSimple = (shape: Shape): shape is Simple => shape.kind === 'leaf' || shape.kind === 'literal'
export const isUnknown = (shape: Shape): boolean => shape.kind === 'leaf' && shape.type === 'unknown'

export const passes = (shape: Simple, value: unknown): boolean =>
  shape.kind === 'leaf' ? LEAF_TESTS[shape.type](value) : shape.values.indexOf(value) >= 0

/** Looks through recursion. */
export const solid = (shape: Shape): Solid => {
  let found = shape
  for (let laps = 0; found.kind === 'lazy'; laps++) {
    if (laps > 99) throw new Faulty(fault('a recursive codec is defined as itself'))
    found = found.force()
  }
  return found
}

/** The shape of a codec's decoded values, as far as that is known, without recursion or refinement at the top. */
export const outline = (shape: Shape): Exclude<Solid, { kind: 'refined' }> => {
  const found = solid(shape)
  if (found.kind === 'refined') return outline(found.base)
  return found.kind === 'custom' && found.like ? outline(found.like) : found
}

/** Whether a shape is that of a custom codec about whose values nothing is known. */
export const isOpaque = (shape: Shape): boolean => outline(shape).kind === 'custom'

export const isLeaky = (shape: Shape): shape is Custom & { mayLeak: true } =>
  shape.kind === 'custom' && shape.mayLeak === true

/** The union of shapes, flattened. It forces no recursion, so it is safe while a codec is being read. */
export const union = (shapes: ReadonlyArray<Shape>): Shape => {
  const flat = shapes.flatMap((shape) => (shape.kind === 'union' ? shape.members : [shape]))
  const members = [...new Set(flat)].filter((shape) => shape.kind !== 'literal' || shape.values.length > 0)
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? literal())
}

const recursive = /* @__PURE__ */ memo((shape: Shape) => lazy(() => shape))

/** The alternatives of a shape: itself, unless it is a union. Those of a recursive union are each marked as recursive. */
export const membersOf = (shape: Shape, seen: Set<Shape> = new Set()): ReadonlyArray<Shape> => {
  const found = solid(shape)
  if (found.kind !== 'union') return [shape]
  if (seen.has(found)) return []
  seen.add(found)
  const members = found.members.flatMap((member) => membersOf(member, seen))
  return found === shape
    ? members
    : members.map((member) => (isSimple(member) || member.kind === 'lazy' ? member : recursive(member)))
}

/** A field's shape, with absence where it is optional. */
export const shapeOfField = (field: Field): Shape => (field.optional ? union([field.shape, ABSENT]) : field.shape)

/** A shape without `null` and `undefined`. */
export const present = (shape: Shape): Shape => {
  const members = membersOf(shape)
  if (!members.some((member) => member.kind === 'literal' && member.values.some((value) => value == null))) return shape
  return union(
    members.map((member) =>
      member.kind === 'literal' ? literal(...member.values.filter((value) => value != null)) : member,
    ),
  )
}

/** A field of an object of this shape. */
export const fieldIn = (shape: Struct, object: object, key: string): unknown =>
  (shape.members ? readMember : readKey)(object, key)

const isValueOf = (shape: Shape, value: unknown, depth: number, refines: boolean): boolean => {
  if (depth < 0) return true
  const found = solid(shape)
  const same = (other: Shape): boolean => isValueOf(other, value, depth, refines)
  const inner = (part: Shape, item: unknown): boolean => isValueOf(part, item, depth - 1, refines)
  switch (found.kind) {
    case 'leaf':
    case 'literal':
      return passes(found, value)
    case 'struct':
      if (!isRecord(value) || found.class?.is(value) === false) return false
      return (
        depth === 0 ||
        found.fields.every(({ key, shape: own, optional }) => {
          const field = fieldIn(found, value, key)
          return (optional && field === undefined) || inner(own, field)
        })
      )
    case 'list':
      if (!(found.set ? value instanceof Set : isArray(value))) return false
      return depth === 0 || [...(value as Iterable<unknown>)].every((item) => inner(found.item, item))
    case 'tuple':
      return isArray(value) && found.items.every((item, index) => inner(item, value[index]))
    case 'dict':
      if (!isRecord(value) || (found.map === true) !== value instanceof Map) return false
      return (value instanceof Map ? [...value.values()] : Object.values(value)).every((one) => inner(found.value, one))
    case 'union':
      return membersOf(found).some(same)
    case 'intersection':
      return found.members.every(same)
    case 'refined':
      // The test is written for a valid value, which only a look at all of it shows.
      return same(found.base) && (!refines || (isObject(value) && depth !== Infinity) || found.test(value))
    case 'custom':
      return found.like ? same(found.like) : found.codec.is(value)
  }
}

/** Whether a decoded value is one of a shape's, as far as `depth` levels of it show. It throws what a codec throws. */
export const holds = (shape: Shape, value: unknown, depth = Infinity): boolean => isValueOf(shape, value, depth, true)

/** Whether `null` or `undefined` may be a decoded value of the shape. Planning asks this, so it runs no refinement. */
export const admits = (shape: Shape, value: null | undefined): boolean => {
  try {
    return isValueOf(shape, value, 0, false)
  } catch (cause) {
    if (cause instanceof Faulty) throw cause
    return false
  }
}

/** The shapes directly inside one. */
export const partsOf = (shape: Shape): ReadonlyArray<Shape> => {
  switch (shape.kind) {
    case 'struct':
      return shape.fields.map((field) => field.shape)
    case 'list':
      return [shape.item]
    case 'tuple':
      return shape.items
    case 'dict':
      return [shape.key, shape.value]
    case 'union':
    case 'intersection':
      return shape.members
    case 'refined':
      return [shape.base]
    case 'custom':
      return shape.like ? [shape.like] : []
    case 'lazy':
      return [shape.force()]
    case 'leaf':
    case 'literal':
      return []
  }
}

/** Whether a shape, or any shape inside it, passes a test. */
export const contains = (shape: Shape, test: (part: Shape) => boolean): boolean => {
  const parts = new Set([shape])
  for (const part of parts) {
    if (test(part)) return true
    for (const inner of partsOf(part)) parts.add(inner)
    if (parts.size > 50_000) throw new Faulty(fault('a recursive codec must refer to itself, not to a new codec'))
  }
  return false
}

/** Whether decoding may give something other than what came in. */
export const converts = (shape: Shape): boolean => contains(shape, (part) => part.kind === 'custom')

/** Whether a schema of another library is in it. */
export const containsSchema = (shape: Shape): boolean =>
  contains(shape, (part) => part.kind === 'custom' && part.recheck !== undefined)

const LEAF_NAMES: Partial<Record<Leaf['type'], string>> = {
  finite: 'finite number',
  int: 'integer',
  date: 'Date',
  record: 'object',
}

/** A short name for what a shape accepts, for messages. */
export const describe = (shape: Shape): string => {
  const found = solid(shape)
  const names = (shapes: ReadonlyArray<Shape>, joint: string): string => [...new Set(shapes.map(describe))].join(joint)
  switch (found.kind) {
    case 'leaf':
      return LEAF_NAMES[found.type] ?? found.type
    case 'literal':
      return (
        found.values.map((value) => (typeof value === 'string' ? JSON.stringify(value) : String(value))).join(' | ') ||
        'never'
      )
    case 'struct':
      return found.class?.name ?? 'object'
    case 'list':
      return found.set ? 'Set' : 'array'
    case 'tuple':
      return 'array'
    case 'dict':
      return found.map ? 'Map' : 'object'
    case 'union':
      return names(membersOf(found), ' | ')
    case 'intersection':
      return names(found.members, ' & ')
    case 'refined':
      return found.name
    case 'custom':
      return found.codec.name
  }
}
