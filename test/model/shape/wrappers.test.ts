// Codecs that stand around another: ours, io-ts-types', and home-made ones.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as Ord from 'fp-ts/lib/Ord.js'
import * as S from 'fp-ts/lib/string.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import { Ajv2020 } from 'ajv/dist/2020.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as JsonSchema from 'routelens/JsonSchema'
import * as M from 'routelens/Mapping'
import * as MappingError from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'

const auto = (source, target, options?) =>
  pipe(M.between(t.type({ it: source }), t.type({ it: target })), M.auto(options), M.build)
const routed = (source, target, ...checks) =>
  pipe(M.between(t.type({ it: source }), t.type({ it: target })), M.route('it', ...checks, 'it'), M.build)
const places = (result) => result.left.map(({ code, source }) => `${code} at ${source.join('.')}`)
const faultOf = (mapping) => M.verify(mapping).left?.[0].message

const defaulted = (codec, fallback) =>
  new t.Type(
    codec.name,
    (value) => codec.is(value),
    (wire, context) => codec.validate(wire ?? fallback, context),
    codec.encode,
  )
const fromJson = (codec) => t.string.pipe(T.JsonFromString).pipe(codec)
const same = (value) => value
const listed = (value) => [value]
const byName = Ord.contramap((member: { name: string }) => member.name)(S.Ord)

/** A wrapper, with what its content is on the wire and once decoded. */
const wrappers = [
  ['K.option', K.option, same, O.some],
  ['optionFromNullable', T.optionFromNullable, same, O.some],
  ['K.nonEmptyArray', K.nonEmptyArray, listed, listed],
  ['nonEmptyArray', T.nonEmptyArray, listed, listed],
  ['readonlyNonEmptyArray', T.readonlyNonEmptyArray, listed, listed],
  ['K.withDefault', (codec) => K.withDefault(codec, { name: '' }), same, same],
  ['a home-made default', (codec) => defaulted(codec, { name: '' }), same, same],
  ['an Option of a list', (codec) => T.optionFromNullable(T.nonEmptyArray(codec)), listed, (one) => O.some([one])],
  ['a list of Options', (codec) => T.nonEmptyArray(T.optionFromNullable(codec)), listed, (one) => [O.some(one)]],
]
const recasting = [
  ['a pipe from JSON', fromJson, JSON.stringify, same],
  ['setFromArray', (codec) => T.setFromArray(codec, byName), listed, (one) => new Set([one])],
  [
    'mapFromEntries',
    (codec) => T.mapFromEntries(t.string, S.Ord, codec),
    (one) => [['k', one]],
    (one) => new Map([['k', one]]),
  ],
]

describe.each([false, true])('with a name of its own: %s', (isNamed) => {
  const member = (more) => t.intersection([t.type({ name: t.string }), t.partial(more)], isNamed ? 'Member' : undefined)
  const Stored = member({ hash: t.string, home_town: t.string })
  const Shown = member({ homeTown: t.string })
  const Bare = t.strict({ name: t.string }, isNamed ? 'Bare' : undefined)

  describe.each([...wrappers, ...recasting])('%s', (_, wrap, wire, decoded) => {
    const stored = { it: wire({ name: 'Uma', hash: 'x', home_town: 'Gent', stray: 1 }) }

    it('lets no undeclared key out, by auto or by a route', () => {
      const expected = E.right({ it: decoded({ name: 'Uma' }) })
      expect(auto(wrap(Stored), wrap(Bare)).decode(stored)).toEqual(expected)
      expect(routed(wrap(Stored), wrap(Bare)).decode(stored)).toEqual(expected)
      expect(pipe(M.from(t.type({ it: wrap(member({})) })), M.auto(), M.build).decode(stored)).toEqual(expected)
    })

    it('has auto rename an optional field', () => {
      expect(auto(wrap(Stored), wrap(Shown)).decode(stored)).toEqual(
        E.right({ it: decoded({ name: 'Uma', homeTown: 'Gent' }) }),
      )
    })

    it('has auto use a mapping', () => {
      const shouting = pipe(
        M.between(Stored, Bare),
        M.route(
          'name',
          C.map((name) => `${name}!`),
          'name',
        ),
        M.build,
      )
      expect(auto(wrap(Stored), wrap(Bare), { using: [shouting] }).decode(stored)).toEqual(
        E.right({ it: decoded({ name: 'Uma!' }) }),
      )
    })

    it('still needs no route for an optional field that the source lacks', (context) => {
      context.skip(_ === 'K.nonEmptyArray', 'it is an array like any other')
      expect(auto(wrap(Bare), wrap(Shown)).decode(stored)).toEqual(E.right({ it: decoded({ name: 'Uma' }) }))
    })

    it('goes back', () => {
      const back = M.reverse(auto(wrap(member({ home_town: t.string })), wrap(Shown))).right
      expect(back.map({ it: decoded({ name: 'Uma', homeTown: 'Gent' }) })).toEqual(
        E.right({ it: wire({ name: 'Uma', home_town: 'Gent' }) }),
      )
    })

    it('is decoded by M.to', () => {
      const mapping = pipe(M.to(t.type({ it: wrap(Bare) })), M.auto(), M.build)
      expect(mapping.decode(stored)).toEqual(E.right({ it: decoded({ name: 'Uma' }) }))
    })
  })

  describe.each(wrappers)('%s', (_, wrap, wire, decoded) => {
    const at = Array.isArray(wire(0)) ? 'it.0' : 'it'

    it('names places in the input, in errors and under strict', () => {
      const mapping = pipe(M.from(t.type({ it: wrap(Bare) })), M.auto(), M.strict, M.build)
      expect(places(mapping.decode({ it: wire({ name: 1 }) }))).toEqual([`invalid_type at ${at}.name`])
      expect(places(mapping.decode({ it: wire({ name: '', stray: 1 }) }))).toEqual([`unknown_key at ${at}.stray`])
    })

    it("reports a check point's error beside a codec's", () => {
      const checked = pipe(M.between(Stored, Bare), M.route('name', C.minLength(2), 'name'), M.build)
      const result = auto(wrap(Stored), wrap(Bare), { using: [checked] }).decode({ it: wire({ name: '', hash: 1 }) })
      expect(places(result).sort()).toEqual([`invalid_type at ${at}.hash`, `invalid_value at ${at}.name`])
    })

    it('has a JSON Schema that agrees with decoding', () => {
      const mapping = auto(wrap(Bare), wrap(Bare))
      const { input, output } = M.toJsonSchema(mapping).right
      const inputs = [wire({ name: '' }), wire({ name: 1 }), wire({}), null, undefined, [], 'a'].map((it) =>
        JSON.parse(JSON.stringify({ it })),
      )
      const ajv = new Ajv2020()
      expect(inputs.map((one) => ajv.validate(input, one))).toEqual(inputs.map((one) => E.isRight(mapping.decode(one))))
      expect([{ name: '' }, { name: 1 }].map((one) => ajv.validate(output, { it: decoded(one) }))).toEqual([
        true,
        false,
      ])
    })

    it('puts an edit back, and keeps what the target does not show', () => {
      const original = { it: wire({ name: 'Uma', hash: 'x', home_town: 'Gent' }) }
      const edit = { it: decoded({ name: 'Uma', homeTown: 'Lier' }) }
      expect(M.putBack(auto(wrap(Stored), wrap(Shown)), original)(edit)).toEqual(
        E.right({ it: wire({ name: 'Uma', hash: 'x', home_town: 'Lier' }) }),
      )
    })

    it('takes a patch', () => {
      const update = M.into(M.partial(auto(wrap(member({ home_town: t.string })), wrap(Shown))), {
        it: decoded({ name: 'Uma' }),
      })
      // A list is replaced whole.
      const patch = at === 'it' ? { home_town: 'Lier' } : { name: 'Uma', home_town: 'Lier' }
      expect(update({ it: wire(patch) })).toEqual(E.right({ it: decoded({ name: 'Uma', homeTown: 'Lier' }) }))
    })
  })
})

describe.each([K.option, T.optionFromNullable])('an Option', (option) => {
  const Price = t.type({ value: t.string })
  const parsed = routed(option(t.string), option(t.number), C.ifSome(C.toNumber))

  it('is none for null and for absence, and is mapped by ifSome both ways', () => {
    expect([{ it: '4' }, { it: null }, {}].map(parsed.decode)).toEqual(
      [O.some(4), O.none, O.none].map((it) => E.right({ it })),
    )
    expect([O.some(4), O.none].map((it) => M.reverse(parsed).right.map({ it }))).toEqual(
      ['4', null].map((it) => E.right({ it })),
    )
  })

  it('has paths through `value`, and errors that name the wire', () => {
    const mapping = pipe(
      M.from(t.type({ price: option(Price) })),
      M.route('price.value.value', C.ifPresent(C.toNumber), 'n'),
      M.build,
    )
    expect([{ price: { value: '2' } }, {}].map(mapping.decode)).toEqual([E.right({ n: 2 }), E.right({})])
    expect(mapping.decode({ price: { value: 'x' } }).left).toMatchObject([
      { source: ['price', 'value'], target: ['n'] },
    ])
    expect(mapping.decode({ price: { value: 1 } }).left).toMatchObject([{ source: ['price', 'value'], target: ['n'] }])
    for (const run of [M.partial(mapping).decode, M.into(M.partial(mapping), { n: 1 })]) {
      const results = ['x', 1].map((value) => run({ price: { value } }).left)
      expect(results).toMatchObject([[{ source: ['price', 'value'] }], [{ source: ['price', 'value'] }]])
    }
    expect(parsed.decode({ it: 'x' }).left).toMatchObject([{ source: ['it'], target: ['it', 'value'] }])
  })

  it('is merged into by a patch, in an optional field too', () => {
    const Holder = t.partial({ it: option(t.partial({ a: t.number, b: t.number })) })
    const update = M.into(M.partial(pipe(M.between(Holder, Holder), M.auto(), M.build)), { it: O.some({ a: 1, b: 2 }) })
    expect([{ it: { a: 3 } }, { it: null }, {}].map(update)).toEqual(
      [O.some({ a: 3, b: 2 }), O.none, O.some({ a: 1, b: 2 })].map((it) => E.right({ it })),
    )
  })

  it('drops a field by except', () => {
    const Login = option(t.type({ name: t.string, hash: t.string }))
    const mapping = M.configure({ except: ['it.value.hash'] })(auto(Login, Login))
    expect(mapping.decode({ it: { name: 'Uma', hash: 'x' } })).toEqual(E.right({ it: O.some({ name: 'Uma' }) }))
  })

  it('may recur', () => {
    const Link = t.recursion('Link', () => t.type({ id: t.number, next: option(Link) }))
    expect(auto(option(Link), option(Link)).decode({ it: { id: 1, stray: 0, next: { id: 2, stray: 0 } } })).toEqual(
      E.right({ it: O.some({ id: 1, next: O.some({ id: 2, next: O.none }) }) }),
    )
  })

  it('holds a tagged union', () => {
    const Way = option(t.union([t.type({ by: t.literal('post'), zip: t.string }), t.type({ by: t.literal('hand') })]))
    const results = [{ by: 'post', zip: '1' }, { by: 'hand' }].map((way) =>
      auto(Way, Way).decode({ it: { ...way, stray: 1 } }),
    )
    expect(results).toEqual([{ by: 'post', zip: '1' }, { by: 'hand' }].map((way) => E.right({ it: O.some(way) })))
  })
})

it('ifSome refuses what is no Option', () => {
  expect([O.some(' a '), O.none].map(C.ifSome(C.trim))).toEqual([E.right(O.some('a')), E.right(O.none)])
  expect(C.ifSome(C.trim)(' a ').left[0].code).toBe('invalid_type')
})

it.each([K.nonEmptyArray, T.nonEmptyArray])(
  "an empty list for a NonEmptyArray target is the caller's error",
  (nonEmptyArray) => {
    const result = routed(t.array(t.string), nonEmptyArray(t.string)).decode({ it: [] })
    expect(places(result)).toEqual(['invalid_value at it'])
    expect(MappingError.toProblem(result.left).status).toBe(422)
  },
)

it('K.withDefault gives a copy of its value, and is a fault if the value is not of its codec', () => {
  const mapping = auto(K.withDefault(t.UnknownArray, []), t.UnknownArray)
  expect(mapping.decode({ it: null })).toEqual(E.right({ it: [] }))
  expect(mapping.decode({}).right.it).not.toBe(mapping.decode({}).right.it)
  expect(faultOf(auto(K.withDefault(t.number, '1'), t.number))).toMatch(/default/)
})

describe('a tagged union in a field', () => {
  const either = (more) =>
    t.union([t.intersection([t.type({ by: t.literal('post') }), t.partial(more)]), t.type({ by: t.literal('hand') })])

  it('has auto rename a field of its members', () => {
    const mapping = auto(either({ zip_code: t.string }), either({ zipCode: t.string, note: t.string }))
    expect([{ by: 'post', zip_code: '1' }, { by: 'hand' }].map((it) => mapping.decode({ it }))).toEqual(
      [{ by: 'post', zipCode: '1' }, { by: 'hand' }].map((it) => E.right({ it })),
    )
  })

  it('is refused, like a tuple, where auto cannot follow a rename', () => {
    expect(
      faultOf(auto(t.tuple([t.partial({ zip_code: t.string })]), t.tuple([t.partial({ zipCode: t.string })]))),
    ).toMatch(/would lose \[\*\]\.zip_code/)
  })
})

describe('a codec that stays opaque', () => {
  const Place = t.intersection([t.type({ id: t.string }), t.partial({ zip_code: t.string })])
  const FromText = new t.Type(
    'FromText',
    Place.is,
    (text, context) => {
      const [id, zip_code] = String(text).split('/')
      return Place.validate({ id, zip_code, stray: 1 }, context)
    },
    ({ id, zip_code }) => `${id}/${zip_code}`,
  )
  const Camel = t.intersection([t.type({ id: t.string }), t.partial({ zipCode: t.string })])
  const advice = /FromText.*K\.like/

  it('is refused at the root of auto, and as a target that would let a field out', () => {
    expect(faultOf(pipe(M.from(FromText), M.auto(), M.build))).toMatch(advice)
    expect(faultOf(pipe(M.between(FromText, Camel), M.auto(), M.build))).toMatch(advice)
    expect(faultOf(routed(t.type({ id: t.string, hash: t.string }), FromText))).toMatch(
      /hash may come out.*FromText.*K\.like/,
    )
  })

  it('refuses a value whose renamed field auto would lose', () => {
    expect(auto(FromText, Camel).decode({ it: '1/9000' }).left).toMatchObject([
      { code: 'invalid_mapping', message: expect.stringMatching(advice) },
    ])
  })

  it('works where nothing is at stake', () => {
    expect(auto(FromText, Place).decode({ it: '1/9000' })).toEqual(E.right({ it: { id: '1', zip_code: '9000' } }))
    expect(auto(t.type({ id: t.string }), FromText).decode({ it: { id: '1' } })).toEqual(E.right({ it: { id: '1' } }))
  })

  it('is seen into with K.like, and still decodes and encodes by itself', () => {
    const mapping = auto(K.like(FromText, Place), Camel)
    expect(mapping.decode({ it: '1/9000' })).toEqual(E.right({ it: { id: '1', zipCode: '9000' } }))
    expect(M.reverse(mapping).right.map({ it: { id: '1', zipCode: '9000' } })).toEqual(E.right({ it: '1/9000' }))
  })

  it('is not taken for the codec that it validates with, if it gives another structure', () => {
    const Wire = t.type({ id: t.string, given: t.string })
    const Person = t.intersection([t.type({ id: t.string }), t.partial({ name: t.string })])
    const validate = (wire, context) =>
      pipe(
        Wire.validate(wire, context),
        E.map(({ id, given }) => ({ id, name: given })),
      )
    const Renamed = T.optionFromNullable(
      new t.Type('Person', Person.is, validate, ({ id, name }) => ({ id, given: name })),
    )
    expect(auto(Renamed, Renamed).decode({ it: { id: '1', given: 'Uma' } })).toEqual(
      E.right({ it: O.some({ id: '1', name: 'Uma' }) }),
    )
  })

  it('is stripped once a real value shows its structure, where no made-up one passes', () => {
    const Code = t.refinement(t.string, (text) => /^[A-Z]{6}$/.test(text), 'Code')
    const Citizen = T.optionFromNullable(t.type({ code: Code, name: t.string }, 'Citizen'))
    expect(auto(Citizen, Citizen).decode({ it: { code: 'ABCDEF', name: 'Uma', stray: 1 } })).toEqual(
      E.right({ it: O.some({ code: 'ABCDEF', name: 'Uma' }) }),
    )
  })

  it('is stripped by the member that a value names, where the name of a tagged union tells nothing', () => {
    const members = [
      t.type({ by: t.literal('post'), zip: t.string }, 'A'),
      t.type({ by: t.literal('hand'), to: t.string }, 'B'),
    ]
    const Way = T.optionFromNullable(t.union(members, 'Way'))
    const ways = [
      { by: 'post', zip: '1' },
      { by: 'hand', to: 'Uma' },
    ]
    expect(ways.map((way) => auto(Way, Way).decode({ it: { ...way, stray: 1 } }))).toEqual(
      ways.map((way) => E.right({ it: O.some(way) })),
    )
  })

  it('takes a scalar of its own sort only, and by `using` any other', () => {
    expect(faultOf(auto(t.string, T.date))).toMatch(/gives string where Date is needed/)
    expect(
      auto(t.string, T.date, { using: [M.custom(t.string, K.date, C.isoDate)] }).decode({ it: '2030-01-02' }),
    ).toEqual(E.right({ it: new Date('2030-01-02') }))
  })
})

it('a subclass with its own validate accepts what its decode does, and keeps the keys that it adds', () => {
  const Base = t.type({ since: T.DateFromISOString })
  const validate = (wire, context) =>
    pipe(
      Base.validate(wire, context),
      E.map((value) => ({ ...value, seen: true })),
    )
  const Seen = new t.RefinementType(
    'Seen',
    (value) => Base.is(value) && value.seen === true,
    validate,
    Base.encode,
    Base,
    () => true,
  )
  expect(auto(Seen, Seen).decode({ it: { since: '2030-01-02', stray: 1 } })).toEqual(
    E.right({ it: { since: new Date('2030-01-02'), seen: true } }),
  )
})

it('auto between two lists is refused', () => {
  const Texts = t.union([t.array(t.string), t.undefined])
  expect(faultOf(pipe(M.between(Texts, Texts), M.auto(), M.build))).toMatch(/C\.each/)
})

it.each([
  [K.set, (item) => new Set([item])],
  [(item) => K.map(t.string, item), (item) => new Map([['k', item]])],
])('undeclared keys stay out of a Set or Map inside a wrapper', (collection, holding) => {
  const codec = T.optionFromNullable(collection(t.type({ n: t.number })))
  expect(routed(codec, codec).decode({ it: holding({ n: 1, stray: 1 }) })).toEqual(
    E.right({ it: O.some(holding({ n: 1 })) }),
  )
  const decoded = { it: O.some(holding({ n: 1, stray: 1 })) }
  expect(routed(codec, codec).map(decoded)).toEqual(E.right({ it: O.some(holding({ n: 1 })) }))
})

it('a list codec that takes a single item takes it under strict too', () => {
  const list = t.array(t.type({ name: t.string }))
  const OneOrMany = new t.Type(
    'OneOrMany',
    list.is,
    (wire, context) => list.validate([wire].flat(), context),
    list.encode,
  )
  const mapping = pipe(M.from(t.type({ it: OneOrMany })), M.auto(), M.strict, M.build)
  expect(mapping.decode({ it: { name: 'Uma' } })).toEqual(E.right({ it: [{ name: 'Uma' }] }))
  expect(mapping.decode({ it: { name: 'Uma', stray: 1 } }).left).toMatchObject([{ code: 'unknown_key' }])
})

it('undeclared keys stay out of a JSON Schema object inside a wrapper, with required and optional fields', () => {
  const properties = { a: { type: 'string' }, b: { type: 'number' } }
  const codec = T.optionFromNullable(JsonSchema.toCodec({ type: 'object', properties, required: ['a'] }).right)
  for (const value of [{ a: 'x' }, { a: 'x', b: 1 }])
    expect(routed(codec, codec).decode({ it: { ...value, stray: 1 } })).toEqual(E.right({ it: O.some(value) }))
})
