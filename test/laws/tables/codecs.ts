// Each row gives a kind. See ../README.md.
import * as pagopa from '@pagopa/ts-commons/lib/types.js'
import * as E from 'fp-ts/lib/Either.js'
import * as O from 'fp-ts/lib/Option.js'
import { RefinementType, Type, type as fields } from 'io-ts'
import { z } from 'zod'
import { code, fromSchema, K, printedAs, T, t } from '../generator/code.js'
import {
  codecsOf,
  digit,
  flag,
  leaf,
  list,
  literal,
  maybe,
  nullable,
  object,
  oneOf,
  record,
  recursiveKind,
  tagged,
  text,
  word,
} from '../generator/kinds.js'
import { sample } from '../generator/values.js'

// The law of the engines counts generated code, and zod would generate its own.
z.config({ jitless: true })

export const isoText = oneOf(t.string, '2024-05-17', '1999-12-31T23:59:59.000Z', '2024-02-29T09:30:00+02:00')
export const date = leaf(K.date, (dice) => new Date(dice.below(5) * 86_400_000))

export class Box {}
printedAs(() => 'Box', Box)

export const scalars = {
  text: () => text,
  'more text': () => text,
  digit: () => digit,
  flag: () => flag,
  number: () => oneOf(t.number, 0, -1.5, 1e21, 7),
  bigint: () => oneOf(t.bigint, 0n, 2n ** 70n),
  null: () => oneOf(t.null, null),
  literal: (draw) => literal(draw.pick(['x', 1, true])),
  keyof: () => oneOf(t.keyof({ x: null, y: null }), 'x', 'y'),
  unknown: () => oneOf(t.unknown, 1, 'x', [2], false),
  UnknownArray: () => oneOf(t.UnknownArray, [], [1, 'x']),
  UnknownRecord: () => oneOf(t.UnknownRecord, { a: 1 }, { a: 2 }, { b: 1 }),
  Int: () => leaf(t.Int, digit.sample),
  brand: () =>
    leaf(
      t.brand(t.string, (value) => value.length < 3, 'Short'),
      word.sample,
    ),
  finite: () => leaf(K.finite, digit.sample),
  date: () => date,
  NonEmptyString: () => leaf(T.NonEmptyString, text.sample),
  isoDate: () => leaf(K.isoDate, isoText.sample),
  NumberFromString: () => oneOf(T.NumberFromString, '1', '2.50', '-3'),
}

const fieldsOf = (draw) => ({ [draw.key('f')]: draw.kind(), [draw.key('f')]: draw.pick([text, digit]) })
const whole = (codec, make) => leaf(codec, (dice) => make((kind) => sample(kind, dice, 3), dice))

const homeMadeDefault = (codec, value) =>
  printedAs(() => `withDefault(${code(codec)}, ${code(value)})`, pagopa.withDefault(codec, value))

const enveloped = (codec) => {
  const validate = (wire, context) => E.map(({ data }) => data)(fields({ data: codec }).validate(wire, context))
  return printedAs(() => `enveloped(${code(codec)})`, new Type('Enveloped', codec.is, validate, (data) => ({ data })))
}

/** An object inside a codec that routelens cannot see into. `onWire` makes the codec's wire value of the object's. */
const opaque = (wrap, onWire) => (draw) => {
  const part = () => object({ [draw.key('f')]: text })
  const other = draw.pick([() => digit, () => maybe(text), part, () => list(part()), () => nullable(part())])()
  const inner = object({ [draw.key('f')]: text, [draw.key('f')]: other })
  // An undeclared key in it is refused, so most of its values have none, or few would reach a law.
  return leaf(wrap(inner.codec), (dice) =>
    onWire(sample(inner, dice.chance(0.2) ? dice : { ...dice, plants: false }, 3)),
  )
}

export const containers = {
  'opaque refinement': opaque(
    (codec) =>
      T.fromRefinement(
        'Guarded',
        printedAs(
          () => `${code(codec)}.is`,
          (value) => codec.is(value),
        ),
      ),
    (value) => value,
  ),
  'opaque Option': opaque(
    (codec) => T.withFallback(T.optionFromNullable(codec), O.none),
    (value) => value,
  ),
  'opaque envelope': opaque(enveloped, (data) => ({ data })),
  'JSON Schema': (draw) => {
    const [name, count, notes] = ['f', 'f', 'f'].map((stem) => draw.key(stem))
    const properties = {
      [name]: { type: 'string', minLength: 0 },
      [count]: { type: ['number', 'null'] },
      [notes]: { type: 'array', items: { type: 'string' } },
    }
    const fields = { [name]: text, [count]: nullable(digit), [notes]: maybe(list(text)) }
    return object(fields, fromSchema({ type: 'object', properties, required: [name, count] }))
  },
  type: (draw) => object(fieldsOf(draw)),
  partial: (draw) => object({ [draw.key('f')]: maybe(draw.kind()), [draw.key('f')]: maybe(digit) }),
  intersection: (draw) => object({ ...fieldsOf(draw), [draw.key('f')]: maybe(text) }),
  strict: (draw) => {
    const fields = fieldsOf(draw)
    return object(fields, t.strict(codecsOf(fields)))
  },
  readonly: (draw) => {
    const inner = draw.kind()
    return list(inner, t.readonly(t.readonlyArray(inner.codec)))
  },
  array: (draw) => list(draw.kind()),
  rows: (draw) => list(object({ [draw.key('f')]: text, [draw.key('f')]: text, [draw.key('f')]: draw.kind() })),
  record: (draw) => record(draw.kind()),
  nullable: (draw) => nullable(draw.kind()),
  'tagged union': (draw) => {
    const tag = draw.key('tag')
    return tagged(
      tag,
      ['x', 'y'].map((name) => object({ [tag]: literal(name), ...fieldsOf(draw) })),
    )
  },
  'untagged union': (draw) => {
    const members = [flag, draw.pick([text, object({ [draw.key('f')]: text }), list(text)])]
    const union = whole(t.union(members.map(({ codec }) => codec)), (one, dice) => one(dice.pick(members)))
    return { ...union, onlyObject: members.find(({ form }) => form === 'object') }
  },
  tuple: (draw) => {
    const items = [draw.kind(), digit]
    return whole(t.tuple(items.map(({ codec }) => codec)), (one) => items.map(one))
  },
  set: (draw) => {
    const item = draw.kind()
    return whole(K.set(item.codec), (one) => new Set([one(item)]))
  },
  map: (draw) => {
    const value = draw.pick([text, digit, list(text)])
    return whole(K.map(t.string, value.codec), (one) => new Map([['a', one(value)]]))
  },
  refinement: (draw) => {
    const inner = object({ low: digit, high: digit })
    draw.note('refuses')
    return { ...inner, codec: t.refinement(inner.codec, ({ low, high }) => low < high + 6, 'Rule') }
  },
  withMessage: (draw) => {
    const inner = object(fieldsOf(draw))
    return { ...inner, codec: T.withMessage(inner.codec, () => 'no') }
  },
  option: (draw) => {
    const inner = draw.kind()
    return nullable(inner, draw.pick([K.option, T.optionFromNullable])(inner.codec))
  },
  nonEmptyArray: (draw) => {
    const item = draw.kind()
    const make = draw.pick([K.nonEmptyArray, T.nonEmptyArray, T.readonlyNonEmptyArray])
    return { ...list(item, make(item.codec)), least: 1 }
  },
  withDefault: (draw) => {
    const key = draw.key('f')
    const inner = object({ [key]: text, [draw.key('f')]: maybe(digit) })
    return nullable(inner, draw.pick([K.withDefault, homeMadeDefault])(inner.codec, { [key]: 'none' }))
  },
  subclass: (draw) => {
    const inner = object(fieldsOf(draw))
    const { is, validate, encode } = inner.codec
    const own = new RefinementType(
      'Own',
      (value) => is(value),
      (wire, context) => validate(wire, context),
      encode,
      inner.codec,
      () => true,
    )
    return { ...inner, codec: printedAs(() => `subclassOf(${code(inner.codec)})`, own) }
  },
  form: (draw) => {
    const fields = { [draw.key('f')]: text, [draw.key('f')]: maybe(text) }
    const inner = object(fields)
    // A form merges as an object does, and the oracles know plain objects only.
    return { ...inner, codec: K.form(inner.codec) }
  },
  standard: (draw) => {
    const [name, count] = [draw.key('f'), draw.key('f')]
    const schema = printedAs(
      () => `z.object({ ${name}: z.string(), ${count}: z.number().optional() })`,
      z.object({ [name]: z.string(), [count]: z.number().optional() }),
    )
    return object({ [name]: text, [count]: maybe(digit) }, K.standard(schema))
  },
  pipe: (draw) => {
    const inner = object({ [draw.key('f')]: text, [draw.key('f')]: digit })
    const piped = printedAs(
      () => `t.string.pipe(T.JsonFromString).pipe(${code(inner.codec)})`,
      t.string.pipe(T.JsonFromString).pipe(inner.codec),
    )
    return whole(draw.pick([false, true]) ? K.like(piped, inner.codec) : piped, (one) => JSON.stringify(one(inner)))
  },
  recursion: (draw) => {
    const [name, next] = [draw.key('f'), draw.key('next')]
    const link = draw.pick([maybe, nullable, list])
    return recursiveKind(draw.key('Chain'), (self) => object({ [name]: text, [next]: link(self) }))
  },
  instance: (draw) => {
    const fields = fieldsOf(draw)
    return object(fields, K.instance(Box, codecsOf(fields), draw.pick(['setters', 'bare'])))
  },
}
