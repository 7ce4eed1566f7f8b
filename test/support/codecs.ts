// Generated codecs, each with a generator of the wire values that it accepts.
import fc from 'fast-check'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as K from 'routelens/Codec'

const sample = (codec, valid) => ({ codec, valid })

export const ODD_KEYS = ['a.b', '"', '\\', '\n', '`${x}`', '*/', '\u2028', '0']
export const key = fc.oneof({ weight: 4, arbitrary: fc.constantFrom('a', 'b', 'c', 'd') }, fc.constantFrom(...ODD_KEYS))

const date = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
const Chain = t.recursion('Chain', () => t.intersection([t.type({ a: t.number }), t.partial({ b: Chain })]))
const Json = t.recursion('Json', () => t.union([t.null, t.number, t.array(Json), t.record(t.string, Json)]))

const Term = t.recursion('Term', () =>
  t.union([t.type({ tag: t.literal('x') }), t.type({ tag: t.literal('y'), a: K.nullable(Term) })]),
)

const scalars = [
  sample(t.string, fc.string({ maxLength: 3 })),
  sample(t.number, fc.double()),
  sample(t.boolean, fc.boolean()),
  sample(t.bigint, fc.bigInt()),
  sample(t.null, fc.constant(null)),
  sample(t.undefined, fc.constant(undefined)),
  sample(t.unknown, fc.jsonValue({ maxDepth: 1 })),
  sample(t.UnknownArray, fc.array(fc.integer(), { maxLength: 2 })),
  sample(t.UnknownRecord, fc.constant({ a: 1 })),
  sample(t.Int, fc.integer()),
  sample(t.literal('x'), fc.constant('x')),
  sample(t.literal(1), fc.constant(1)),
  sample(t.keyof({ x: 1, y: 1 }), fc.constantFrom('x', 'y')),
  sample(
    t.brand(t.string, (text) => text.length < 2, 'Short'),
    fc.string({ maxLength: 1 }),
  ),
  sample(K.finite, fc.integer()),
  sample(K.date, date),
  sample(
    K.isoDate,
    date.map((value) => value.toISOString()),
  ),
  sample(T.NumberFromString, fc.integer().map(String)),
  sample(T.NonEmptyString, fc.string({ minLength: 1, maxLength: 2 })),
  sample(T.withFallback(t.number, 0), fc.constantFrom(1, 'x', undefined)),
  sample(T.fromNullable(t.string, 'none'), fc.constantFrom('x', null, undefined)),
  sample(Chain, fc.constantFrom({ a: 1 }, { a: 1, b: { a: 2, b: { a: 3 } } })),
  sample(Term, fc.constantFrom({ tag: 'x' }, { tag: 'y', a: { tag: 'y', a: null } })),
  sample(Json, fc.constantFrom(1, [null, { a: [1] }])),
]

const mapValues = (object, fn) => Object.fromEntries(Object.entries(object).map(([name, value]) => [name, fn(value)]))
const codecsOf = (props) => mapValues(props, ({ codec }) => codec)
const valuesOf = (props, options) =>
  fc.record(
    mapValues(props, ({ valid }) => valid),
    { ...options, noNullPrototype: true },
  )

export const { anyCodec, objectCodec } = fc.letrec((tie) => {
  const props = fc.dictionary(key, tie('anyCodec'), { maxKeys: 3, noNullPrototype: true })
  const inner = (make) => tie('anyCodec').map(make)
  const pair = (name, make) => fc.tuple(tie(name), tie(name)).map(([a, b]) => make(a, b))
  const either = (a, b) => sample(t.union([a.codec, b.codec]), fc.oneof(a.valid, b.valid))
  const tagged = (tag, own) => ({ ...own, tag: sample(t.literal(tag), fc.constant(tag)) })
  const type = (own) => ({ ...sample(t.type(codecsOf(own)), valuesOf(own)), props: own })
  const partial = (own) => sample(t.partial(codecsOf(own)), valuesOf(own, { requiredKeys: [] }))
  const both = (a, b) =>
    sample(
      t.intersection([a.codec, b.codec]),
      fc.tuple(a.valid, b.valid).map(([x, y]) => ({ ...x, ...y })),
    )
  return {
    objectCodec: fc.oneof(
      props.map(type),
      props.map(partial),
      props.map((own) => sample(t.strict(codecsOf(own)), valuesOf(own))),
      props.map((own) =>
        sample(
          T.withMessage(t.type(codecsOf(own)), () => 'no'),
          valuesOf(own),
        ),
      ),
      fc.tuple(props, props).map(([a, b]) => both(type(a), partial(b))),
      fc.tuple(props, props).map(([a, b]) => either(type(tagged('x', a)), type(tagged('y', b)))),
    ),
    anyCodec: fc.oneof(
      { maxDepth: 3, depthSize: 'small' },
      { weight: 6, arbitrary: fc.constantFrom(...scalars) },
      { weight: 3, arbitrary: tie('objectCodec') },
      inner(({ codec, valid }) => sample(t.array(codec), fc.array(valid, { maxLength: 2 }))),
      inner(({ codec, valid }) => sample(t.readonly(t.readonlyArray(codec)), fc.array(valid, { maxLength: 2 }))),
      inner(({ codec, valid }) =>
        sample(t.record(t.string, codec), fc.dictionary(key, valid, { maxKeys: 2, noNullPrototype: true })),
      ),
      inner(({ codec, valid }) =>
        sample(
          t.record(t.keyof({ a: 1 }), codec),
          valid.map((a) => ({ a })),
        ),
      ),
      inner(({ codec, valid }) => sample(K.nullable(codec), fc.option(valid))),
      inner(({ codec, valid }) =>
        sample(
          K.set(codec),
          valid.map((item) => new Set([item])),
        ),
      ),
      inner(({ codec, valid }) =>
        sample(
          K.map(t.string, codec),
          valid.map((item) => new Map([['a', item]])),
        ),
      ),
      pair('anyCodec', (a, b) => sample(t.tuple([a.codec, b.codec]), fc.tuple(a.valid, b.valid))),
      pair('anyCodec', either),
      pair('objectCodec', either),
      pair('objectCodec', both),
    ),
  }
})

const junk = fc.constantFrom(undefined, null, 0, 1.5, NaN, '', 'x', true, 1n, [], [1], {}, { a: 'x' }, new Date(0))

/** A value with one part replaced, or with a key added. `steps` say which. */
const damage = (value, [step, ...steps], bad) => {
  const isContainer = Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype)
  if (step === undefined || !isContainer) return bad
  const names = [...Object.keys(value), Array.isArray(value) ? value.length : 'extra']
  const name = names[step % names.length]
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [name]: damage(value[name], steps, bad) })
}

/** Valid values, and ones that are nearly so. */
export const inputsOf = (valid) => {
  const harm = fc.tuple(fc.array(fc.nat(20), { minLength: 1, maxLength: 4 }), junk)
  const input = fc
    .tuple(valid, fc.array(harm, { maxLength: 2 }))
    .map(([value, harms]) => harms.reduce((damaged, one) => damage(damaged, ...one), value))
  return fc.array(input, { minLength: 6, maxLength: 6 })
}
