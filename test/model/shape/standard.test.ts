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
    expect(places(whole.decode({ ...camel, mail: '' }))).toEqual(['invalid_target at mail'])
    const field = pipe(M.between(t.type({ it: t.unknown }), t.type({ it: plain })), M.route('it', 'it'), M.build)
    expect(field.decode({ it: { ...snake, hash: 'x' } })).toEqual(E.right({ it: snake }))
    expect(places(field.decode({ it: { ...snake, mail: '' } }))).toEqual(['invalid_target at it.mail'])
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

  it('lets an edit go back, while the schema still judges each patch whole', () => {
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
