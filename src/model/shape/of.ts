// Reads an io-ts codec into a shape. A codec counts as built in only where that can be proved: io-ts-types' wrappers
// copy a codec's tag and prototype, and replace its `validate`.
import * as t from 'io-ts'
import { isObject } from '../access.js'
import { misused } from '../error.js'
import { entryOf, once } from '../memo.js'
import { intersect } from './build.js'
import { ABSENT, lazy, leaf, list, literal, STRING, struct, union, UNKNOWN, type Shape } from './shape.js'

/** The properties that io-ts's codecs have between them. */
interface Inspected extends t.Mixed {
  readonly _tag?: string
  readonly props: Readonly<Record<string, t.Mixed>>
  readonly type: t.Mixed
  readonly types: ReadonlyArray<t.Mixed>
  readonly domain: t.Mixed
  readonly codomain: t.Mixed
  readonly keys: object
  readonly value: unknown
  readonly predicate: (value: unknown) => boolean
}

const shapes = /* @__PURE__ */ new WeakMap<object, Shape>()

const ours = /* @__PURE__ */ new WeakMap<object, () => Shape>()

/** Gives a codec of our own its shape, which is read when a mapping first needs it. */
export const withShape = <C extends object>(codec: C, shape: (codec: C) => Shape): C => {
  ours.set(codec, () => shape(codec))
  return codec
}

const primitives = /* @__PURE__ */ once(
  () =>
    [
      [t.string, STRING],
      [t.number, leaf('number')],
      [t.boolean, leaf('boolean')],
      [t.bigint, leaf('bigint')],
      [t.Int, leaf('int')],
      [t.null, literal(null)],
      [t.undefined, ABSENT],
      [t.never, literal()],
      [t.unknown, UNKNOWN],
      [t.UnknownArray, leaf('array')],
      [t.UnknownRecord, leaf('record')],
      [t.object, leaf('object')],
      [t.Function, leaf('function')],
    ] as ReadonlyArray<readonly [t.Mixed, Shape]>,
)

/** One codec from each combinator. The source text of its functions is the mark of a codec that it made. */
const references = /* @__PURE__ */ once(() => {
  const tagged = (tag: number): t.Mixed => t.type({ tag: t.literal(tag) })
  return [
    t.literal(0),
    t.keyof({}),
    t.type({}),
    t.partial({}),
    t.strict({}),
    t.array(t.null),
    t.readonlyArray(t.null),
    t.tuple([t.null]),
    t.record(t.string, t.null),
    t.record(t.literal(''), t.null),
    t.union([t.null, t.string]),
    t.union([tagged(0), tagged(1)]),
    t.intersection([t.null, t.null]),
    t.refinement(t.null, () => true),
    t.recursion('', () => t.null),
  ] as ReadonlyArray<t.Mixed> as ReadonlyArray<Inspected>
})

const isOriginal = (codec: Inspected, method: 'is' | 'validate'): boolean =>
  codec._tag === 'ReadonlyType' || (codec._tag === 'ExactType' && method === 'is')
    ? codec[method] === codec.type[method]
    : references().some((known) => known._tag === codec._tag && String(known[method]) === String(codec[method]))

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

const read = (codec: Inspected): Shape => {
  const primitive = primitives().find(([known]) => known.is === codec.is)
  // `t.any` stays opaque: the type checker lets it match anything, and so must `auto`.
  if (codec._tag === 'AnyType') return { kind: 'custom', codec }
  if (primitive && primitive[0].validate === codec.validate) return primitive[1]
  const structure = primitive?.[1] ?? structureOf(codec)
  if (structure === undefined) return { kind: 'custom', codec }
  const sameIs = primitive !== undefined || isOriginal(codec, 'is')
  if (!primitive && sameIs && isOriginal(codec, 'validate') && codec.decode.name.startsWith('bound')) return structure
  // Its decoded values still have that structure, so paths lead into it and undeclared keys stay out.
  return {
    kind: 'custom',
    codec,
    like: sameIs ? structure : { kind: 'refined', base: structure, name: codec.name, test: codec.is },
  }
}

export const isCodec = (value: unknown): value is t.Mixed =>
  isObject(value) && typeof value['validate'] === 'function' && typeof value['is'] === 'function'

/** The shape of a codec. Throws `Faulty` for anything else. */
export const shapeOf = (codec: unknown): Shape =>
  isCodec(codec)
    ? entryOf(shapes, codec, ours.get(codec) ?? (() => read(codec as Inspected)))
    : misused('an io-ts codec', codec)
