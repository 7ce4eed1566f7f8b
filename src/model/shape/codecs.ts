// Our own io-ts codecs. Each works by itself, and carries a shape that the engines can see through.
import * as t from 'io-ts'
import { Refusal } from '../error.js'
import { classOf, codecOfClass, type Construct, type Constructor } from './instance.js'
import { parseIsoDate } from '../iso-date.js'
import { shapeOf, withShape } from './of.js'
import { DATE, isDate, leaf, literal, STRING, union, type Field } from './shape.js'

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
    (value) => value.toISOString(),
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
  return withShape(codecOfClass(made, props), () => ({
    kind: 'struct',
    fields: Object.entries(props).map(fieldOf),
    members: true,
    class: made,
  }))
}
