// A kind is a codec together with what the laws must know of its wire values: how to make one, and how it is built.
import { K, recursion, t } from './code.js'

export const mapValues = (object, fn) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, fn(value, key)]))

/** A value that a patch or an edit replaces whole. */
export const leaf = (codec, sample) => ({ form: 'leaf', codec, sample })
export const oneOf = (codec, ...values) => leaf(codec, (dice) => dice.pick(values))
export const literal = (value) => oneOf(t.literal(value), value)

/** Marks a field of a source (a kind) or of a target (a codec) as optional. */
export const maybe = (field) => ({ maybe: field })

const split = (fields) => {
  const entries = Object.entries(fields)
  return {
    required: Object.fromEntries(entries.filter(([, field]) => !field.maybe)),
    optional: Object.fromEntries(entries.flatMap(([key, field]) => (field.maybe ? [[key, field.maybe]] : []))),
  }
}

/** The codec of an object with these fields, which are codecs. */
export const struct = (fields) => {
  const { required, optional } = split(fields)
  if (Object.keys(optional).length === 0) return t.type(required)
  if (Object.keys(required).length === 0) return t.partial(optional)
  return t.intersection([t.type(required), t.partial(optional)])
}

export const codecsOf = (fields) => mapValues(fields, (field) => (field.maybe ? maybe(field.maybe.codec) : field.codec))

export const object = (fields, codec = struct(codecsOf(fields))) => {
  const { required, optional } = split(fields)
  return { form: 'object', codec, declared: fields, fields: { ...required, ...optional }, optional }
}
export const list = (item, codec = t.array(item.codec)) => ({ form: 'list', codec, item, least: 0 })
export const record = (value, codec = t.record(t.string, value.codec)) => ({ form: 'record', codec, value })
export const nullable = (inner, codec = K.nullable(inner.codec)) => ({ form: 'nullable', codec, inner })

/** A union of objects, each of which has a literal under `tag`. */
export const tagged = (tag, members) => ({
  form: 'tagged',
  codec: t.union(members.map(({ codec }) => codec)),
  tag,
  members,
})
export const memberOf = ({ tag, members }, value) => members.find(({ fields }) => fields[tag].codec.is(value?.[tag]))

/** A kind that contains itself. */
export const recursiveKind = (name, bodyOf) => {
  const self = {}
  const codec = recursion(name, (inner) => Object.assign(self, bodyOf(Object.assign(self, { codec: inner }))).codec)
  return Object.assign(self, { codec })
}

/** Text that must reach the result. Each is different, and can be found again whatever its letter case. */
export const text = leaf(t.string, (dice) => `kept${dice.serial()}x`)
/** Text that must never reach a result, and that no edit changes. */
export const secret = { ...leaf(t.string, (dice) => `sealed${dice.serial()}x`), isFixed: true }
/** Text of which no law asks either. */
export const word = oneOf(t.string, 'ab', 'cd', 'ef')
/** The identity of a row, which no edit changes. Its key is always `id`, at both ends. */
export const id = { ...text, isFixed: true }
export const digit = leaf(t.number, (dice) => dice.below(10))
export const flag = oneOf(t.boolean, false, true)
