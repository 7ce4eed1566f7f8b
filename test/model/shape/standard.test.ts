import { type } from 'arktype'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const places = (result) => result.left.map(({ code, source }) => `${code} at ${source.join('.')}`)
const faultOf = (mapping) => M.verify(mapping).left?.[0].message
const doubled = (text: string) => Number(text) * 2

const libraries = {
  zod: {
    plain: z.object({ mail: z.email(), home: z.object({ zip_code: z.string().optional() }) }),
    converting: z.object({ count: z.string().transform(doubled), unit: z.string().default('kg') }),
  },
  arktype: {
    plain: type({ mail: 'string.email', home: { 'zip_code?': 'string' } }),
    converting: type({ count: type('string').pipe(doubled), unit: 'string = "kg"' }),
  },
  valibot: {
    plain: v.object({ mail: v.pipe(v.string(), v.email()), home: v.object({ zip_code: v.optional(v.string()) }) }),
    converting: v.object({ count: v.pipe(v.string(), v.transform(doubled)), unit: v.optional(v.string(), 'kg') }),
  },
}
const Camel = t.type({ mail: t.string, home: t.partial({ zipCode: t.string }) })
const snake = { mail: 'a@example.com', home: { zip_code: '1' } }
const camel = { mail: 'a@example.com', home: { zipCode: '1' } }

describe.each(Object.entries(libraries))('%s', (_, schemas) => {
  const plain = K.standard(schemas.plain)
  const converting = K.standard(schemas.converting)

  it('is a codec by itself', () => {
    expect(converting.decode({ count: '2' })).toEqual(E.right({ count: 4, unit: 'kg' }))
    expect(plain.decode({ ...snake, mail: '' }).left[0].context.map(({ key }) => key)).toEqual(['', 'mail'])
    expect([snake, camel.home].map(plain.is)).toEqual([true, false])
  })

  it("has routes read a source's output", () => {
    const mapping = pipe(M.from(converting), M.route('count', 'n'), M.route('unit', 'u'), M.build)
    expect(mapping.decode({ count: '2' })).toEqual(E.right({ n: 4, u: 'kg' }))
    expect(places(mapping.decode({ count: 2 }))).toEqual(['invalid_value at count'])
  })

  it("has routes fill a target's input, and gives its output", () => {
    const mapping = pipe(
      M.between(t.type({ n: t.string }), converting),
      M.route('n', 'count'),
      M.ignore('unit'),
      M.build,
    )
    expect(mapping.decode({ n: '2' })).toEqual(E.right({ count: 4, unit: 'kg' }))
  })

  it('judges a target, as a whole and as a field', () => {
    const whole = pipe(
      M.between(Camel, plain),
      M.route('mail', 'mail'),
      M.route('home.zipCode', 'home.zip_code'),
      M.build,
    )
    expect(whole.decode(camel)).toEqual(E.right(snake))
    expect(places(whole.decode({ ...camel, mail: '' }))).toEqual(['invalid_value at mail'])
    const field = pipe(M.between(t.type({ it: t.unknown }), t.type({ it: plain })), M.route('it', 'it'), M.build)
    expect(field.decode({ it: { ...snake, hash: 'x' } })).toEqual(E.right({ it: snake }))
    expect(places(field.decode({ it: { ...snake, mail: '' } }))).toEqual(['invalid_value at it.mail'])
  })

  it("never blames the caller for a constant that breaks a target's rule", () => {
    const filling = (target, ...steps) => pipe(M.between(t.type({}), target), ...steps, M.build).decode({}).left[0].code
    const bad = { mail: '', home: {} }
    expect([
      filling(plain, M.constant('', 'mail'), M.constant({}, 'home')),
      filling(t.type({ it: plain }), M.constant(bad, 'it')),
      filling(t.type({ it: plain }), M.constant('', 'it.mail'), M.constant({}, 'it.home')),
    ]).toEqual(['invalid_target', 'invalid_target', 'invalid_target'])
  })

  it('has strict refuse the keys that it does not declare', () => {
    const strictly = (codec) => pipe(M.from(codec), M.route([], 'it'), M.strict, M.build)
    expect(strictly(plain).decode(snake)).toEqual(E.right({ it: snake }))
    for (const run of [strictly(plain).decode, strictly(plain).map]) {
      expect(places(run({ ...snake, hash: 'x' }))).toEqual(['unknown_key at hash'])
      expect(places(run({ ...snake, home: { hash: 'x' } }))).toEqual(['unknown_key at home.hash'])
    }
    expect(strictly(converting).decode({ count: '2' })).toEqual(E.right({ it: { count: 4, unit: 'kg' } }))
    expect(places(strictly(converting).decode({ count: '2', hash: 'x' }))).toEqual(['unknown_key at hash'])
  })

  it('is checked where nothing reads it', () => {
    const mapping = pipe(M.from(t.type({ it: plain, id: t.number })), M.route('id', 'id'), M.build)
    expect(mapping.map({ it: snake, id: 1 })).toEqual(E.right({ id: 1 }))
  })

  it('never converts twice', () => {
    const Holder = t.type({ it: converting })
    const expected = E.right({ it: { count: 4, unit: 'kg' } })
    expect(pipe(M.between(Holder, Holder), M.auto(), M.build).decode({ it: { count: '2' } })).toEqual(expected)
    const from = (...checks) =>
      pipe(M.between(t.type({ it: t.unknown }), Holder), M.route('it', ...checks, 'it'), M.build)
    expect(from(C.decode(converting)).decode({ it: { count: '2' } })).toEqual(expected)
    expect(from().decode({ it: { count: '2' } }).left[0].message).toMatch(/C\.decode/)
  })
})

describe.each(['zod', 'arktype'])('the JSON Schema of %s', (name) => {
  const plain = K.standard(libraries[name].plain)
  const toCamel = pipe(M.between(plain, Camel), M.auto(), M.build)

  it('gives auto and the way back its structure', () => {
    expect(toCamel.decode({ ...snake, hash: 'x' })).toEqual(E.right(camel))
    expect(pipe(M.between(Camel, plain), M.auto(), M.build).decode(camel)).toEqual(E.right(snake))
    expect(pipe(M.from(plain), M.auto(), M.build).decode({ ...snake, hash: 'x' })).toEqual(E.right(snake))
    expect(M.reverse(toCamel).right.map(camel)).toEqual(E.right(snake))
  })

  it('lets an edit go back, while the schema still judges each patch', () => {
    const update = M.into(M.partial(toCamel), camel)
    expect(update({ ...snake, home: { zip_code: '2' } })).toEqual(E.right({ ...camel, home: { zipCode: '2' } }))
    expect([update, M.partial(toCamel).decode].map((run) => run({ mail: 'none' })._tag)).toEqual(['Left', 'Left'])
    const onlyMail = pipe(M.from(plain), M.route('mail', 'mail'), M.build)
    expect(M.into(M.partial(onlyMail), { mail: camel.mail })({ mail: 'none' })._tag).toBe('Left')
    const edited = { ...camel, mail: 'b@example.com' }
    expect(M.putBack(toCamel, { ...snake, hash: 'x' })(edited)).toEqual(
      E.right({ ...snake, mail: 'b@example.com', hash: 'x' }),
    )
  })

  it('lets a patch give some fields, where the target shows the others', () => {
    const update = M.into(M.partial(toCamel), camel)
    expect(update({ mail: 'b@example.com', hash: 'x' })).toEqual(E.right({ ...camel, mail: 'b@example.com' }))
    expect(update({ home: { zip_code: '2' } })).toEqual(E.right({ ...camel, home: { zipCode: '2' } }))
    expect(update({ home: {} })).toEqual(E.right(camel))
    expect(places(update({ mail: 'none' }))).toEqual(['invalid_value at mail'])
    const onlyZip = pipe(M.from(plain), M.route('home.zip_code', 'zip'), M.build)
    const moving = M.into(M.partial(onlyZip), { zip: '1' })
    expect(places(moving({ home: { zip_code: '2' } }))).toEqual(['missing at mail'])
    expect(moving({ mail: snake.mail })).toEqual(E.right({ zip: '1' }))
  })

  it('tells a value of the wrong type, which is the fault of the mapping, from one that breaks a rule', () => {
    const making = (mail) =>
      pipe(
        M.between(Camel, plain),
        M.route(
          'mail',
          C.map(() => mail),
          'mail',
        ),
        M.constant({}, 'home'),
        M.build,
      ).decode(camel)
    expect([1, undefined, 'none'].map((mail) => making(mail).left[0].code)).toEqual([
      'invalid_target',
      'invalid_target',
      'invalid_value',
    ])
  })

  it('gives verify, strict and lineage its structure', () => {
    expect(faultOf(pipe(M.between(Camel, plain), M.route('mail', 'mail'), M.build))).toMatch(/no route to home/)
    expect(faultOf(pipe(M.from(plain), M.route('male', 'mail'), M.build))).toMatch(/has no male/)
    expect(places(pipe(M.from(plain), M.auto(), M.strict, M.build).decode({ ...snake, hash: 'x' }))).toEqual([
      'unknown_key at hash',
    ])
    expect(Lineage.unread(pipe(M.from(plain), M.route('mail', 'mail'), M.build))).toEqual([['home']])
  })
})

it('a schema with no JSON Schema is refused by auto until K.like tells its structure', () => {
  const plain = K.standard(libraries.valibot.plain)
  const told = K.like(plain, t.type({ mail: t.string, home: t.partial({ zip_code: t.string }) }))
  expect(faultOf(pipe(M.between(plain, Camel), M.auto(), M.build))).toMatch(/valibot schema.*K\.like/)
  expect(faultOf(pipe(M.between(Camel, plain), M.auto(), M.build))).toMatch(/valibot schema.*K\.like/)
  expect(pipe(M.between(told, Camel), M.auto(), M.build).decode(snake)).toEqual(E.right(camel))
  expect(pipe(M.between(Camel, told), M.auto(), M.build).decode(camel)).toEqual(E.right(snake))
})

it('parts that JSON Schema cannot describe, recursion and coercion all work', () => {
  const Part = z.object({
    made: z.date(),
    size: z.coerce.number(),
    get parts() {
      return z.array(Part)
    },
  })
  const part = (size, parts = []) => ({ made: new Date(0), size, parts })
  expect(pipe(M.from(K.standard(Part)), M.auto(), M.build).decode(part('1', [part('2')]))).toEqual(
    E.right(part(1, [part(2)])),
  )
  const Sized = K.standard(z.object({ size: z.coerce.number() }))
  expect(
    pipe(M.between(t.type({ size: t.string }), Sized), M.route('size', 'size'), M.build).decode({ size: '3' }),
  ).toEqual(E.right({ size: 3 }))
})

it('an asynchronous schema, or none, is a fault of the mapping', () => {
  const copy = (schema) => pipe(M.from(t.type({ it: K.standard(schema) })), M.auto(), M.build)
  expect(copy(z.string().refine(async () => true)).decode({ it: '' }).left[0].code).toBe('invalid_mapping')
  expect(faultOf(copy({}))).toMatch(/a Standard Schema/)
})

it("a rule about whole numbers or about a whole target is the caller's to keep", () => {
  const Span = z.object({ low: z.int(), high: z.int() }).refine(({ low, high }) => low <= high)
  const toSpan = pipe(M.between(t.type({ low: t.number, high: t.number }), K.standard(Span)), M.auto(), M.build)
  expect(places(toSpan.decode({ low: 0.5, high: 1 }))).toEqual(['invalid_value at low'])
  expect(places(toSpan.decode({ low: 2, high: 1 }))).toEqual(['invalid_value at '])
})

it.each([
  ['loose', v.looseObject({ a: v.string() })],
  ['a record', v.record(v.string(), v.string())],
  ['left to a guard', v.custom((value) => typeof value.a === 'string')],
  [
    'dropped unseen',
    v.pipe(
      v.unknown(),
      v.transform(() => 1),
    ),
  ],
])('strict takes every key of a valibot object that is %s', (_, schema) => {
  const mapping = pipe(M.from(K.standard(schema)), M.route([], 'it'), M.strict, M.build)
  expect(mapping.decode({ a: 'a', b: 'b' })._tag).toBe('Right')
})

describe.each([
  ['C.decode', (schema) => pipe(M.from(t.unknown), M.route([], C.decode(schema), 'it'), M.build)],
  ['K.standard', (schema) => pipe(M.from(K.standard(schema)), M.route([], 'it'), M.build)],
])('arktype, through %s,', (_, by) => {
  const Member = type({ name: 'string', 'pets?': type({ kind: 'string' }).array() })
  const member = { name: 'Uma', pets: [{ kind: 'cat' }] }
  const stray = Object.freeze({ name: 'Uma', hash: 'x', pets: [{ kind: 'cat', chip: 1 }] })

  it.each([
    ['an object', Member, stray, member],
    ['a pipe', Member.pipe((one) => ({ ...one, size: 1 })), stray, { ...member, size: 1 }],
    ['a pipe to text', Member.pipe((one) => JSON.stringify(one)), stray, JSON.stringify(member)],
    ['a pipe in a field', type({ owner: Member.pipe((one) => [one]) }), { owner: stray }, { owner: [member] }],
    ['a union', Member.or({ id: 'number' }).pipe((one) => one), stray, member],
  ])('lets no undeclared key out of %s', (_, schema, input, it) =>
    expect(by(schema).decode(input)).toEqual(E.right({ it })),
  )

  it.each([
    ['an index signature', type({ name: 'string', '[string]': 'unknown' }), stray],
    ['any object', type({ it: 'object' }), { it: stray }],
  ])('keeps the keys of %s', (_, schema, it) => expect(by(schema).decode(it)).toEqual(E.right({ it })))

  it('still rejects them, if it is told to', () => {
    expect(places(by(type({ name: 'string', '+': 'reject' })).decode({ name: 'Uma', hash: 'x' }))).toEqual([
      'invalid_value at hash',
    ])
  })
})

it('a patch is tidied by its schema, and held to a rule about the whole', () => {
  const Span = z
    .object({
      name: z.string().trim(),
      low: z.number(),
      high: z.number(),
      marks: z.array(z.object({ at_x: z.number() })),
    })
    .refine(({ low, high }) => low <= high)
  const Stored = t.type({ name: t.string, low: t.number, high: t.number, marks: t.array(t.type({ atX: t.number })) })
  const stored = { it: { name: 'a', low: 1, high: 5, marks: [{ atX: 2 }] } }
  const mapping = pipe(M.between(t.type({ it: K.standard(Span) }), t.type({ it: Stored })), M.auto(), M.build)
  const update = M.into(M.partial(mapping), stored)
  expect(update({ it: { name: ' b ', low: 5 } })).toEqual(E.right({ it: { ...stored.it, name: 'b', low: 5 } }))
  expect(update({ it: { marks: [{ at_x: 3 }] } })).toEqual(E.right({ it: { ...stored.it, marks: [{ atX: 3 }] } }))
  expect(places(update({ it: { low: 6 } }))).toEqual(['invalid_value at it'])
})

it("a patch's nulls follow the option, and the stored ones stay", () => {
  const Card = K.standard(z.object({ nick: z.string().optional(), note: z.string().nullable(), size: z.number() }))
  const stored = { nick: 'U', note: null, size: 1 }
  const update = (nulls) => M.into(M.partial(pipe(M.between(Card, Card), M.auto(), M.build)), stored, { nulls })
  expect(update('remove')({ nick: null })).toEqual(E.right({ note: null, size: 1 }))
  expect(update('skip')({ nick: null, size: 2 })).toEqual(E.right({ ...stored, size: 2 }))
  expect(places(update('write')({ nick: null }))).toEqual(['invalid_value at nick'])
})
