// A shape is an io-ts codec, read once into data that plans and engines can inspect.
import type * as t from 'io-ts'
import { isArray, isObject, isRecord, type Bag } from '../access.js'
import { fault, Faulty } from '../error.js'
import { memo } from '../memo.js'

/** A value that is checked by one test and passes by reference. `array`, `record` and `object` hold anything. */
export interface Leaf {
  readonly kind: 'leaf'
  readonly type: keyof typeof LEAF_TESTS
}

/** One of some primitive values. `null`, `undefined`, `keyof` and `never` are literals too. */
export interface Literal {
  readonly kind: 'literal'
  readonly values: ReadonlyArray<unknown>
}

export interface Field {
  readonly key: string
  readonly shape: Shape
  readonly optional: boolean
}

/** How the instances of a class are told and made. */
export interface Class {
  readonly name: string
  readonly prototype: object
  readonly is: (value: unknown) => boolean
  /** Makes an instance from its decoded fields, and checks it. Throws if it cannot. */
  readonly construct: (fields: Bag) => object
  /** For a class whose instances can exist before their fields do: makes one, and the function that fills it. */
  readonly begin?: () => readonly [object, (fields: Bag) => void]
}

export interface Struct {
  readonly kind: 'struct'
  readonly fields: ReadonlyArray<Field>
  /** `t.exact`: in a union, it takes no fields from later members. */
  readonly exact?: boolean
  /** Undeclared keys are errors, apart from those listed: another member of an intersection declares them. */
  readonly closed?: ReadonlyArray<string>
  /** Part of a patch: an absent field stays absent, whatever default its codec has. */
  readonly patch?: boolean
  /** Fields may be read by `getX()`, as a class's are. */
  readonly members?: boolean
  readonly class?: Class
}

/** A codec that only its own functions can run. */
export interface Custom {
  readonly kind: 'custom'
  readonly codec: t.Mixed
  /** The shape of its decoded values, where that is known. */
  readonly like?: Shape
  /** The shape of its wire values, where that is known. */
  readonly wire?: Shape
  /** Stands in for `validate` on a value of the `wire` shape: gives a value of the `like` shape, or a `Refusal`. */
  readonly parse?: (value: never) => unknown
}

export type Simple = Leaf | Literal

export type Solid =
  | Simple
  | Struct
  | Custom
  | { readonly kind: 'list'; readonly item: Shape; readonly set?: boolean }
  | { readonly kind: 'tuple'; readonly items: ReadonlyArray<Shape> }
  | {
      readonly kind: 'dict'
      readonly key: Shape
      readonly value: Shape
      readonly map?: boolean
      readonly closed?: boolean
    }
  | { readonly kind: 'union' | 'intersection'; readonly members: ReadonlyArray<Shape> }
  | {
      readonly kind: 'refined'
      readonly base: Shape
      readonly name: string
      readonly test: (value: unknown) => boolean
    }

export type Shape = Solid | { readonly kind: 'lazy'; readonly force: () => Shape }

/** Wire data is decoded; typed data is of the codec's own type already, and is only checked. */
export type Mode = 'wire' | 'typed'

export const isDate = (value: unknown): value is Date => {
  try {
    return value instanceof Date && !Number.isNaN(Date.prototype.getTime.call(value))
  } catch {
    return false
  }
}

export const LEAF_TESTS = {
  unknown: (): boolean => true,
  string: (value: unknown): boolean => typeof value === 'string',
  number: (value: unknown): boolean => typeof value === 'number',
  boolean: (value: unknown): boolean => typeof value === 'boolean',
  bigint: (value: unknown): boolean => typeof value === 'bigint',
  function: (value: unknown): boolean => typeof value === 'function',
  finite: (value: unknown): boolean => Number.isFinite(value),
  int: (value: unknown): boolean => Number.isInteger(value),
  date: isDate,
  array: isArray,
  record: isRecord,
  object: isObject,
}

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

/** Whether `null` or `undefined` is, or may be, a decoded value of the shape. */
export const admits = (shape: Shape, value: null | undefined): boolean => {
  const found = solid(shape)
  switch (found.kind) {
    case 'leaf':
    case 'literal':
      return passes(found, value)
    case 'union':
      return membersOf(found).some((member) => admits(member, value))
    case 'intersection':
      return found.members.every((member) => admits(member, value))
    case 'refined':
      return admits(found.base, value)
    case 'custom':
      try {
        return found.like ? admits(found.like, value) : found.codec.is(value)
      } catch {
        return false
      }
    default:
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
    default:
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
