// Reads an io-ts codec into a shape.
import type * as t from 'io-ts'
import { isObject } from '../access.js'
import { misused } from '../error.js'
import { once } from '../memo.js'
import { intersect } from './build.js'
import { lazy, leaf, list, literal, struct, union, UNKNOWN, type Shape } from './shape.js'
import { foreignShapeOf, judgedBy } from './foreign.js'
import { hasOriginal, primitiveOf, type Inspected } from './original.js'
import { fieldOf } from './path.js'
import { samplesOf } from './probe/sample.js'
import { pathsReadBy } from './probe/trial.js'

const shapes = /* @__PURE__ */ new WeakMap<object, Shape>()

const ours = /* @__PURE__ */ new WeakMap<object, () => Shape>()

/** Gives a codec of our own its shape, which is read when a mapping first needs it. */
export const withShape = <C extends object>(codec: C, shape: (codec: C) => Shape): C => {
  ours.set(codec, () => shape(codec))
  return codec
}

/** The keys of a record whose domain lists them all: io-ts then requires each. */
const listedKeys = (domain: t.Mixed): ReadonlyArray<string> | undefined => {
  const { _tag, value, keys, types } = domain as Inspected
  if (_tag === 'LiteralType') return typeof value === 'string' ? [value] : undefined
  if (_tag === 'KeyofType') return Object.keys(keys)
  const lists = _tag === 'UnionType' ? types.map(listedKeys) : [undefined]
  return lists.includes(undefined) ? undefined : [...new Set(lists.flat() as ReadonlyArray<string>)]
}

const exact = (shape: Shape): Shape => (shape.kind === 'struct' ? { ...shape, exact: true } : shape)

/** What a codec's tag says it is. */
const structureOf = (codec: Inspected): Shape | undefined => {
  switch (codec._tag) {
    case 'LiteralType':
      return literal(codec.value)
    case 'KeyofType':
      return { kind: 'literal', values: Object.getOwnPropertyNames(codec.keys) }
    case 'InterfaceType':
    case 'PartialType': {
      const optional = codec._tag === 'PartialType'
      return struct(Object.entries(codec.props).map(([key, field]) => ({ key, shape: shapeOf(field), optional })))
    }
    case 'ExactType':
      return exact(shapeOf(codec.type))
    case 'ReadonlyType':
      return shapeOf(codec.type)
    case 'ArrayType':
    case 'ReadonlyArrayType':
      return list(shapeOf(codec.type))
    case 'TupleType':
      return { kind: 'tuple', items: codec.types.map(shapeOf) }
    case 'DictionaryType': {
      const value = shapeOf(codec.codomain)
      const keys = listedKeys(codec.domain)
      if (keys) return exact(struct(keys.map((key) => ({ key, shape: value, optional: false }))))
      const dict: Shape = { kind: 'dict', key: shapeOf(codec.domain), value }
      return (codec.codomain as Inspected)._tag === 'AnyType' ? union([dict, leaf('array')]) : dict
    }
    case 'UnionType':
      return union(codec.types.map(shapeOf))
    case 'IntersectionType':
      return codec.types.map(shapeOf).reduce(intersect, UNKNOWN)
    case 'RefinementType':
      return { kind: 'refined', base: shapeOf(codec.type), name: codec.name, test: codec.predicate }
    case 'RecursiveType':
      return lazy(once(() => shapeOf(codec.type)))
    default:
      return undefined
  }
}

/** A subclass's `is` may look at keys that its structure does not declare. They are part of its values too. */
const withKeysReadBy = (codec: Inspected, structure: Shape): Shape => {
  if (structure.kind !== 'struct') return structure
  const [sample = {}] = codec.type ? samplesOf(codec.type) : []
  const keys = pathsReadBy(codec.is, sample).filter((key) => !key.includes('.') && !fieldOf(structure, key))
  return {
    ...structure,
    fields: [...structure.fields, ...keys.map((key) => ({ key, shape: UNKNOWN, optional: true }))],
  }
}

/** The structure of a codec with an `is` of its own, which stands in for any predicate that it carries. */
const narrowedStructureOf = (codec: Inspected, structure: Shape): Shape => {
  const base = structure.kind === 'refined' && codec._tag === 'RefinementType' ? structure.base : structure
  return judgedBy(codec, withKeysReadBy(codec, base))
}

const read = (codec: Inspected): Shape => {
  // `t.any` stays opaque: the type checker lets it match anything, and so must `auto`.
  if (codec._tag === 'AnyType') return { kind: 'custom', codec }
  const primitive = primitiveOf(codec)
  if (primitive?.isOriginal) return primitive.shape
  const structure = primitive?.shape ?? structureOf(codec)
  if (structure === undefined) return foreignShapeOf(codec, shapeOf)
  const hasOriginalIs = primitive !== undefined || hasOriginal(codec, 'is')
  if (!primitive && hasOriginalIs && hasOriginal(codec, 'validate')) return structure
  // Its decoded values still have that structure, so paths lead into it and undeclared keys stay out.
  const like = hasOriginalIs ? structure : narrowedStructureOf(codec, structure)
  return { kind: 'custom', codec, like, inner: { shape: like } }
}

export const isCodec = (value: unknown): value is t.Mixed =>
  isObject(value) && typeof value['validate'] === 'function' && typeof value['is'] === 'function'

/** The shape of a codec. Throws `Faulty` for anything else. */
export const shapeOf = (codec: unknown): Shape => {
  if (!isCodec(codec)) return misused('an io-ts codec', codec)
  const known = shapes.get(codec)
  if (known) return known
  // A wrapper may be met again among its own parts, with no `t.recursion` to show for it.
  shapes.set(
    codec,
    lazy(() => shapeOf(codec)),
  )
  try {
    const shape = ours.get(codec)?.() ?? read(codec as Inspected)
    shapes.set(codec, shape)
    return shape
  } catch (cause) {
    shapes.delete(codec)
    throw cause
  }
}
