// Where paths lead in a shape.
import { memo } from '../memo.js'
import { indexOf, WILD, type Path, type Pattern, type Segment } from '../path.js'
import { intersect } from './build.js'
import {
  ABSENT,
  admits,
  list,
  membersOf,
  outline,
  present,
  shapeOfField,
  union,
  UNKNOWN,
  type Field,
  type Shape,
  type Struct,
} from './shape.js'
import { isBareOption, SOME_KEY } from './wrapper.js'

const indexes = /* @__PURE__ */ memo((shape: Struct) => new Map(shape.fields.map((field) => [field.key, field])))

export const fieldOf = (shape: Struct, key: Segment): Field | undefined =>
  key === WILD ? undefined : indexes(shape).get(String(key))

/** The shape one step inside a decoded value, with absence where it may be absent; `undefined` if there is no such place. */
export const childOf = (shape: Shape, key: Segment): Shape | undefined => {
  const found = outline(shape)
  switch (found.kind) {
    case 'struct': {
      const field = fieldOf(found, key)
      return field && shapeOfField(field)
    }
    case 'list':
      if (found.set) return undefined
      return key === WILD ? found.item : indexOf(key) === undefined ? undefined : union([found.item, ABSENT])
    case 'tuple':
      return key === WILD ? union(found.items) : found.items[indexOf(key) ?? -1]
    case 'dict':
      if (found.map) return undefined
      return key === WILD ? found.value : union([found.value, ABSENT])
    case 'union': {
      const children = membersOf(found).map((member) => childOf(member, key))
      if (!children.some(Boolean)) return undefined
      return union(children.flatMap((child) => child ?? (key === WILD ? [] : ABSENT)))
    }
    case 'intersection': {
      const children = found.members.flatMap((member) => childOf(member, key) ?? [])
      return children.length > 0 ? children.reduce(intersect) : undefined
    }
    case 'leaf':
      return ['unknown', 'array', 'record', 'object'].includes(found.type) ? UNKNOWN : undefined
    case 'custom':
      return UNKNOWN
    case 'literal':
      return undefined
  }
}

/** The shape of one value at a path: under a wildcard, of one element. */
export const shapeAt = (shape: Shape, path: Pattern): Shape | undefined =>
  path.reduce<Shape | undefined>((found, key) => found && childOf(found, key), shape)

/** The shape of what reading a path gives: a list for each wildcard. */
export const shapeRead = (shape: Shape, path: Pattern): Shape | undefined => {
  const [key, ...rest] = path
  if (key === undefined) return shape
  const child = childOf(shape, key)
  const inner = child && shapeRead(child, rest)
  if (inner === undefined || key !== WILD) return inner
  return membersOf(shape).every((member) => isList(member) || isRecordShape(member))
    ? list(inner)
    : union([list(inner), ABSENT])
}

export const isList = (shape: Shape): boolean => {
  const found = outline(shape)
  return found.kind === 'list' || found.kind === 'tuple' || (found.kind === 'leaf' && found.type === 'array')
}

/** Whether a shape is a record, whose values a wildcard goes over. */
export const isRecordShape = (shape: Shape): boolean => {
  const found = outline(shape)
  if (found.kind === 'intersection') return found.members.some(isRecordShape)
  return (found.kind === 'dict' && !found.map) || (found.kind === 'leaf' && found.type === 'record')
}

/** The shape of each element of a list, tuple or Set, or of each value of a record or Map; `undefined` for any other. */
export const elementOf = (shape: Shape): Shape | undefined => {
  const found = outline(shape)
  switch (found.kind) {
    case 'list':
      return found.item
    case 'tuple':
      return union(found.items)
    case 'dict':
      return found.value
    case 'leaf':
    case 'literal':
    case 'struct':
    case 'union':
    case 'intersection':
    case 'custom':
      return undefined
  }
}

/** The fields that a decoded value may have, over all the members of a union or intersection. */
export const fieldsOf: (shape: Shape) => ReadonlyArray<Field> = /* @__PURE__ */ memo((shape: Shape) => {
  const found = outline(present(shape))
  switch (found.kind) {
    case 'struct':
      return found.fields
    case 'union':
    case 'intersection': {
      const keys = new Set(found.members.flatMap((member) => fieldsOf(member).map((field) => field.key)))
      return [...keys].map((key) => {
        const child = childOf(found, key) ?? UNKNOWN
        return { key, shape: child, optional: admits(child, undefined) }
      })
    }
    case 'leaf':
    case 'literal':
    case 'list':
    case 'tuple':
    case 'dict':
    case 'custom':
      return []
  }
})

/** The steps that lead to the declared parts of a decoded value: its fields, a tuple's positions, or else a wildcard. */
export const stepsInto = (shape: Shape): ReadonlyArray<Segment> => {
  const found = outline(shape)
  if (found.kind === 'tuple') return found.items.map((_, index) => index)
  return elementOf(found) ? [WILD] : fieldsOf(found).map((field) => field.key)
}

/** The path with numbers where the shape has lists, and text where it has objects. */
export const normalise = (shape: Shape | undefined, path: Pattern): Pattern => {
  let parent = shape
  return path.map((key) => {
    const inside = parent && present(parent)
    parent = parent && childOf(parent, key)
    if (key === WILD || inside === undefined) return key
    if (isList(inside)) return indexOf(key) ?? key
    return outline(inside).kind === 'struct' ? String(key) : key
  })
}

/** Where on the wire the part at a path of a decoded value is: an Option's content stands there with no `Some` around it. */
export const pathOnWire = (shape: Shape, path: Path): Path => {
  let parent: Shape | undefined = shape
  return path.filter((key) => {
    const isOnWire = key !== SOME_KEY || !parent || !isBareOption(parent)
    parent = parent && childOf(parent, key)
    return isOnWire
  })
}
