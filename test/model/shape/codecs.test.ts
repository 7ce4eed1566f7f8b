import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../../support/results.js'

import * as T from 'io-ts-types'

const same = (codec) => pipe(M.between(codec, codec), M.route([], []), M.build)
const strictly = (codec) => pipe(M.between(codec, codec), M.route([], []), M.strict, M.build)

describe('unions', () => {
  it('give one error that lists their literals', () => {
    expect(left(same(t.union([t.literal('a'), t.literal('b'), t.literal('c')])).decode('z'))).toEqual([
      {
        code: 'invalid_value',
        message: 'expected "a" | "b" | "c", received another string',
        expected: '"a" | "b" | "c"',
        received: 'string',
        source: [],
      },
    ])
  })

  const Shape = t.union([
    t.type({ kind: t.literal('dot'), x: t.number }),
    t.type({ kind: t.literal('box'), w: t.number, h: t.number }),
  ])

  it('give the errors of the member that the tag names', () => {
    expect(faults(same(Shape).decode({ kind: 'box', w: '1' }))).toEqual(['invalid_type w -> w', 'missing h -> h'])
    expect(left(same(Shape).decode({ kind: 'blob' }))).toMatchObject([{ source: ['kind'], expected: '"dot" | "box"' }])
  })

  it('look inside the only member of the right kind', () => {
    expect(faults(same(t.union([t.string, t.array(t.number), t.type({ a: t.number })])).decode({ a: '' }))).toEqual([
      'invalid_type a -> a',
    ])
  })

  it('keep the fields of every member that fits, and no others', () => {
    const Contact = t.union([t.partial({ email: t.string }), t.partial({ phone: t.string })])
    expect(right(same(Contact).decode({ phone: '1', password: 'x' }))).toStrictEqual({ phone: '1' })
  })

  it('convert by the first member that fits', () => {
    expect(right(same(t.union([T.NumberFromString, t.string])).decode('1'))).toBe(1)
    expect(right(same(t.union([t.string, T.NumberFromString])).decode('1'))).toBe('1')
  })
})

describe('custom codecs', () => {
  it('are run by their own `validate`, though they copy the tag of a built-in one', () => {
    const Even = T.withValidate(t.number, (value, context) =>
      value % 2 === 0 ? t.success(value) : t.failure(value, context),
    )
    const Source = t.type({ n: Even, list: T.withFallback(t.array(t.string), []), text: T.fromNullable(t.string, '-') })
    expect(right(same(Source).decode({ n: 2, list: 1 }))).toEqual({ n: 2, list: [], text: '-' })
    expect(faults(same(Source).decode({ n: 1 }))).toEqual(['invalid_type n -> n'])
  })

  it('keep their message, and still let no undeclared key out', () => {
    const User = T.withMessage(t.type({ name: t.string }), () => 'is no user')
    expect(left(same(User).decode(1))[0].message).toBe('is no user')
    expect(right(same(User).decode({ name: 'a', password: 'x' }))).toStrictEqual({ name: 'a' })
  })

  it('report paths without the indexes of unions and intersections', () => {
    const Inner = t.intersection([t.type({ list: t.array(t.union([t.string, t.null])) }), t.type({ n: t.number })])
    const Opaque = new t.Type('Opaque', Inner.is, Inner.validate, t.identity)
    expect(left(same(Opaque).decode({ list: ['a', 1] })).map(({ source }) => source)).toEqual([['list', 1], ['n']])
  })

  it('give their default for an absent optional field, as in io-ts', () => {
    expect(right(same(t.partial({ n: T.withFallback(t.number, 0), d: T.DateFromISOString })).decode({}))).toStrictEqual(
      { n: 0 },
    )
  })

  it('may throw', () => {
    const Broken = new t.Type(
      'Broken',
      () => true,
      () => {
        throw new Error('no')
      },
      t.identity,
    )
    expect(faults(same(t.type({ a: Broken })).decode({}))).toEqual(['threw a -> a'])
  })

  it('show a refinement the object as it came', () => {
    const Closed = t.refinement(t.type({ a: t.number }), (object) => Object.keys(object).length === 1)
    expect([{ a: 1 }, { a: 1, b: 2 }].map(same(Closed).decode).map(E.isRight)).toEqual([true, false])
  })
})

describe('our codecs', () => {
  it.each(['2023-02-30T00:00:00Z', 'room 1', '2023-02-01T10:00:00', '', 0])('take %j for no date', (text) => {
    expect(E.isLeft(K.isoDate.decode(text))).toBe(true)
    expect(left(same(K.isoDate).decode(text))).toHaveLength(1)
  })

  it('refuse an invalid Date and a number that is not finite', () => {
    for (const [codec, value] of [
      [K.date, new Date(NaN)],
      [K.date, Object.create(Date.prototype)],
      [K.finite, NaN],
      [K.finite, Infinity],
    ]) {
      expect([codec.is(value), E.isRight(codec.decode(value)), E.isRight(same(codec).decode(value))]).toEqual([
        false,
        false,
        false,
      ])
    }
  })

  it('keep Maps and Sets, both ways', () => {
    const Both = t.type({ map: K.map(t.string, K.isoDate), set: K.set(K.isoDate) })
    const text = '2024-01-02T00:00:00.000Z'
    const wire = { map: new Map([['a', text]]), set: new Set([text]) }
    const decoded = { map: new Map([['a', new Date(text)]]), set: new Set([new Date(text)]) }
    expect([right(same(Both).decode(wire)), right(Both.decode(wire)), Both.encode(decoded)]).toEqual([
      decoded,
      decoded,
      wire,
    ])
    expect(faults(same(Both).decode({ map: new Map([['a', 1]]), set: [] }))).toEqual([
      'invalid_type map.a -> map.a',
      'invalid_type set -> set',
    ])
  })
})

describe('undeclared keys', () => {
  const Deep = t.type({
    list: t.array(t.type({ a: t.number })),
    pair: t.tuple([t.partial({ a: t.number })]),
    byName: t.record(t.string, t.type({ a: t.number })),
  })
  const item = { a: 1, password: 'x' }
  const input = frozen({ list: [item], pair: [item], byName: { k: item }, password: 'x' })

  it('do not come out at any depth', () => {
    expect(right(same(Deep).decode(input))).toStrictEqual({
      list: [{ a: 1 }],
      pair: [{ a: 1 }],
      byName: { k: { a: 1 } },
    })
  })

  it('are errors at their keys under `strict`', () => {
    expect(faults(strictly(Deep).decode(input))).toEqual(
      ['list.0.', 'pair.0.', 'byName.k.', ''].map((parent) => `unknown_key ${parent}password`),
    )
  })

  it('are judged across the members of an intersection, and by the member of a union', () => {
    const Either = t.union([t.type({ a: t.number }), t.type({ a: t.number, b: t.number })])
    const Both = t.intersection([t.type({ id: t.number }), Either])
    expect(right(strictly(Both).decode({ id: 1, a: 1, b: 2 }))).toEqual({ id: 1, a: 1, b: 2 })
    expect(faults(strictly(Both).decode({ id: 1, a: 1, c: 2 }))).toEqual(['unknown_key c'])
  })

  it('are errors inside a strict mapping that is nested or included, and only there', () => {
    const Item = t.type({ a: t.number })
    const inner = pipe(M.between(Item, Item), M.auto(), M.strict, M.build)
    const Outer = t.type({ item: Item })
    for (const steps of [
      [M.route('item', C.nested(inner), 'item')],
      [M.include(inner, { from: 'item' })],
      [M.route('item', C.nested(inner), 'item'), M.compute(() => 1, 'n')],
    ]) {
      expect(faults(pipe(M.from(Outer), ...steps, M.build).decode({ item, password: 'x' }))).toEqual([
        'unknown_key item.password',
      ])
    }
  })
})

describe('keys', () => {
  const names = [
    '__proto__',
    'constructor',
    'toString',
    'a"b',
    "a'b",
    'a\\',
    'a\nb',
    '\u2028',
    '${x}',
    '*/',
    '"];throw 1;//',
    '',
  ]
  const keyed = (name, value) => Object.defineProperty({}, name, { value, enumerable: true })

  it.each(names)('%j is only ever a key', (name) => {
    // io-ts reads its fields by Object.keys, so an own `__proto__` is one of them.
    for (const Box of [t.type(keyed(name, t.type({ x: t.number }))), t.partial(keyed(name, t.type({ x: t.number })))]) {
      for (const step of [M.auto(), M.route([name], [name]), M.route([name, 'x'], [name, 'x'])]) {
        const result = right(pipe(M.between(Box, Box), step, M.build).decode(keyed(name, { x: 1 })))
        expect(Object.entries(result)).toEqual([[name, { x: 1 }]])
        expect(Object.getPrototypeOf(result)).toBe(Object.prototype)
      }
    }
    expect(left(same(t.type(keyed(name, t.unknown.pipe(t.string)))).decode({}))).toMatchObject([
      { code: 'missing', source: [name] },
    ])
  })

  it('an own __proto__ from JSON changes no prototype', () => {
    const input = JSON.parse('{"__proto__":{"admin":true},"at":"2024-01-01"}')
    for (const codec of [
      t.type({ at: K.isoDate }),
      t.record(t.string, t.unknown),
      t.intersection([t.UnknownRecord, t.type({ at: K.isoDate })]),
    ]) {
      const result = right(same(codec).decode(input))
      expect([Object.getPrototypeOf(result) === Object.prototype, result.admin, {}.admin]).toEqual([
        true,
        undefined,
        undefined,
      ])
    }
  })

  it('nothing is read from a polluted Object.prototype, even after a mapping has run', () => {
    const mapping = same(t.partial({ admin: t.boolean }))
    for (let i = 0; i < 20_000; i++) mapping.decode({})
    Object.prototype.admin = true
    try {
      expect(Object.keys(right(mapping.decode({})))).toEqual([])
    } finally {
      delete Object.prototype.admin
    }
  })

  it('class getters are read', () => {
    class Point {
      get x() {
        return 1
      }
    }
    expect(
      right(same(t.type({ x: t.number, at: t.union([K.isoDate, t.undefined]) })).decode(new Point())),
    ).toStrictEqual({ x: 1 })
  })
})
