import { type } from 'arktype'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const built = (...steps) => pipe(...steps, M.build)
const places = (result) => result.left?.map(({ code, source }) => `${code} at ${source.join('.')}`)
const Id = type({ id: 'number' })

describe.each([
  ['a pattern of keys', type({ id: 'number', '[/^x-/]': 'string' }), { id: 1, 'x-a': 'b' }],
  ['a pattern alone', type({ '[/^x-/]': 'string' }), { 'x-a': 'b' }],
  ['a union with a Date', Id.or('Date'), { id: 1 }],
  ['a union with a bigint', Id.or('bigint'), { id: 1 }],
  ['a union with a Map', Id.or('Map'), { id: 1 }],
  ['a union whose other member has the key', Id.or({ z: 'string', hash: 'string' }), { id: 1 }],
  ['a union that only a type tells apart', Id.or({ id: 'string', hash: 'string' }), { id: 1 }],
])("arktype's %s", (_, schema, declared) => {
  const Holder = K.standard(type({ it: schema }))
  const stray = { it: { ...declared, hash: 'x' } }

  it('lets no undeclared key out, at either end', () => {
    const Any = t.type({ it: t.unknown })
    for (const mapping of [
      built(M.from(Holder), M.auto()),
      built(M.between(Any, Holder), M.route('it', 'it')),
      built(M.between(Any, t.type({ it: K.standard(schema) })), M.route('it', 'it')),
      built(M.from(Any), M.route('it', C.decode(schema), 'it')),
    ])
      expect(mapping.decode(stray)).toEqual(E.right({ it: declared }))
  })

  it('has strict name that key, and no other', () => {
    const strictly = built(M.from(Holder), M.auto(), M.strict)
    for (const run of [strictly.decode, strictly.map]) {
      expect(places(run(stray))).toEqual(['unknown_key at it.hash'])
      expect(run({ it: declared })).toEqual(E.right({ it: declared }))
    }
  })
})

it('arktype keeps what JSON lacks, and strips the values of an index signature and an instance', () => {
  const copy = (schema, it) => built(M.from(K.standard(type({ it: schema }))), M.auto()).decode({ it }).right?.it
  class User {
    hash = 'x'
    get id() {
      return 1
    }
  }
  for (const value of [new Date(0), 1n]) expect(copy(Id.or('Date | bigint'), value)).toBe(value)
  expect(copy(Id.or('Date'), new User())).toStrictEqual({ id: 1 })
  expect(copy(type({ n: 'number', '[/^x-/]': Id }), { n: 1, 'x-a': { id: 1, hash: 'x' } })).toEqual({
    n: 1,
    'x-a': { id: 1 },
  })
})

it('strict blames the undeclared key in a union of zod, beside a bad value', () => {
  const Either = z.union([z.object({ z: z.string(), hash: z.string() }), z.object({ id: z.number() })])
  const strictly = built(M.from(K.standard(z.object({ it: Either, mail: z.email() }))), M.auto(), M.strict)
  expect(places(strictly.decode({ it: { id: 1, hash: 'x' }, mail: '' }))).toEqual([
    'invalid_value at mail',
    'unknown_key at it.hash',
  ])
})

describe.each([
  ['zod', z.object({ id: z.string().transform(Number) })],
  ['arktype', type({ id: 'string.numeric.parse' })],
  ['valibot', v.object({ id: v.pipe(v.string(), v.transform(Number)) })],
])('a converting schema of %s', (_, schema) => {
  const User = K.standard(schema)

  it.each([
    ['optionFromNullable', T.optionFromNullable(User), (it) => it, O.some],
    ['withFallback', T.withFallback(User, { id: 0 }), (it) => it, (it) => it],
    ['fromNullable', T.fromNullable(User, { id: 0 }), (it) => it, (it) => it],
    ['withMessage', T.withMessage(User, () => 'no'), (it) => it, (it) => it],
    [
      'an object with a fallback',
      T.withFallback(t.type({ a: User }), { a: { id: 0 } }),
      (a) => ({ a }),
      (a) => ({ a }),
    ],
  ])('is held to strict inside %s', (_, codec, onWire, decoded) => {
    const strictly = built(M.from(t.type({ it: codec })), M.auto(), M.strict)
    expect(strictly.decode({ it: onWire({ id: '1' }) })).toEqual(E.right({ it: decoded({ id: 1 }) }))
    expect(places(strictly.decode({ it: onWire({ id: '1', hash: 'x' }) }))).toEqual([
      expect.stringMatching(/^unknown_key at it\.(a\.)?hash$/),
    ])
  })

  it('still gets its fallback under strict', () => {
    const strictly = built(M.from(t.type({ it: T.withFallback(User, { id: 0 }) })), M.auto(), M.strict)
    for (const it of [7, { id: true }]) expect(strictly.decode({ it })).toEqual(E.right({ it: { id: 0 } }))
  })
})
