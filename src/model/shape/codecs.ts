// Our own io-ts codecs. Each works by itself, and carries a shape that the engines can see through.
import * as t from 'io-ts'
import { fault, Faulty, Refusal } from '../error.js'
import { classOf, codecOfClass, type Construct, type Constructor } from './instance.js'
import { parseIsoDate, writeIsoDate } from '../iso-date.js'
import { shapeOf, withShape } from './of.js'
import { DATE, isDate, leaf, list, literal, NULLISH, STRING, union, type Field, type Struct } from './shape.js'
import { isObject, snapshot, type Bag } from '../access.js'
import { once } from '../memo.js'
import { around, nonEmpty, SOME_KEY } from './wrapper.js'
import { structuredAs } from './foreign.js'

const guarded = <A>(name: string, is: (value: unknown) => value is A): t.Type<A> =>
  new t.Type(name, is, (input, context) => (is(input) ? t.success(input) : t.failure(input, context)), t.identity)

export const date: t.Type<Date> = /* @__PURE__ */ withShape(/* @__PURE__ */ guarded('Date', isDate), () => DATE)

export const finite: t.Type<number> = /* @__PURE__ */ withShape(
  /* @__PURE__ */ guarded('finite number', (value): value is number => Number.isFinite(value)),
  () => leaf('finite'),
)

export const isoDate: t.Type<Date, string> = /* @__PURE__ */ withShape(
  /* @__PURE__ */ new t.Type<Date, string>(
    'ISO date',
    isDate,
    (input, context) => {
      const parsed = typeof input === 'string' ? parseIsoDate(input) : undefined
      if (parsed instanceof Date) return t.success(parsed)
      return t.failure(input, context, parsed instanceof Refusal ? parsed.problems[0]?.message : undefined)
    },
    writeIsoDate,
  ),
  (codec) => ({ kind: 'custom', codec: codec as t.Mixed, like: DATE, wire: STRING, parse: parseIsoDate }),
)

// `null` comes first, so that a codec with a fallback cannot replace it.
export const nullable = (codec: t.Mixed): t.Mixed =>
  withShape(t.union([t.null, codec]), () => union([literal(null), shapeOf(codec)]))

/** A Map or Set, decoded and encoded as the list of what iterating it gives. */
const collection = (name: string, kind: new (items: never) => Iterable<unknown>, item: t.Mixed): t.Mixed => {
  const items = t.array(item)
  return new t.Type(
    name,
    (value): value is Iterable<unknown> => value instanceof kind && items.is([...value]),
    (input, context) => {
      if (!(input instanceof kind)) return t.failure(input, context)
      const result = items.validate([...input], context)
      return result._tag === 'Right' ? t.success(new kind(result.right as never)) : result
    },
    (value) => new kind(items.encode([...value]) as never),
  )
}

export const set = (item: t.Mixed): t.Mixed =>
  withShape(collection(`Set<${item.name}>`, Set, item), () => ({ kind: 'list', item: shapeOf(item), set: true }))

export const map = (key: t.Mixed, value: t.Mixed): t.Mixed =>
  withShape(collection(`Map<${key.name}, ${value.name}>`, Map, t.tuple([key, value])), () => ({
    kind: 'dict',
    key: shapeOf(key),
    value: shapeOf(value),
    map: true,
  }))

export const instance = (type: Constructor, props: t.Props, construct: Construct = 'setters'): t.Mixed => {
  const made = classOf(type, Object.keys(props), (key, value) => props[key]?.is(value) === true, construct)
  const fieldOf = ([key, codec]: readonly [string, t.Mixed]): Field => ({ key, shape: shapeOf(codec), optional: false })
  const plain = once((): Struct => ({ kind: 'struct', fields: Object.entries(props).map(fieldOf) }))
  return withShape(codecOfClass(made, props, plain), () => ({ ...plain(), members: true, class: made }))
}

export const option = (content: t.Mixed): t.Mixed => {
  const isNone = (value: unknown): boolean => isObject(value) && value['_tag'] === 'None'
  const codec = new t.Type<Bag, unknown>(
    `Option<${content.name}>`,
    (value): value is Bag =>
      isNone(value) || (isObject(value) && value['_tag'] === 'Some' && content.is(value[SOME_KEY])),
    (input, context) => {
      if (input == null) return t.success({ _tag: 'None' })
      const result = content.validate(input, context)
      return result._tag === 'Right' ? t.success({ _tag: 'Some', [SOME_KEY]: result.right }) : result
    },
    (value) => (isNone(value) ? null : content.encode(value[SOME_KEY])),
  ) as t.Mixed
  return withShape(codec, () => around(codec, { shape: shapeOf(content), key: SOME_KEY, absent: NULLISH }))
}

export const nonEmptyArray = (item: t.Mixed): t.Mixed =>
  withShape(
    t.refinement(t.array(item), (items) => items.length > 0, `NonEmptyArray<${item.name}>`),
    () => nonEmpty(list(shapeOf(item))),
  )

export const withDefault = (inner: t.Mixed, value: unknown): t.Mixed => {
  const copy = snapshot(value)
  const codec = new t.Type(
    inner.name,
    inner.is,
    (input, context) => (input == null ? t.success(copy()) : inner.validate(input, context)),
    inner.encode,
  )
  return withShape(codec, () => {
    const shape = shapeOf(inner)
    if (!inner.is(copy())) throw new Faulty(fault(`the default of K.withDefault is not a decoded ${inner.name}`))
    return around(codec, { shape, absent: NULLISH })
  })
}

export const like = (custom: t.Mixed, structure: t.Mixed): t.Mixed => {
  const codec = new t.Type(custom.name, custom.is, custom.validate.bind(custom), custom.encode.bind(custom))
  return withShape(codec, () => {
    const own = shapeOf(custom)
    const told = structuredAs(codec, structure, shapeOf)
    // Another library's schema keeps its own ways of checking and of being filled.
    if (own.kind !== 'custom' || !own.recheck) return told
    const shape = shapeOf(structure)
    const fills = own.fills && { ...own.fills, like: own.fills.like ?? shape }
    return { ...own, like: shape, inner: undefined, wire: own.wire ?? shape, fills }
  })
}
