import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import { Lens } from 'monocle-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const RawLine = t.intersection([t.type({ line_id: t.number }), t.partial({ qty: t.number, unit: t.string })])
const Line = t.intersection([t.type({ id: t.number, unit: t.string }), t.partial({ qty: t.number })])
const toLine = pipe(
  M.between(RawLine, Line),
  M.routes({ id: 'line_id', qty: 'qty' }),
  M.route('unit', C.orElse('piece'), 'unit'),
  M.build,
)
const Raw = t.intersection([
  t.type({
    first: t.string,
    last: t.string,
    nick: K.nullable(t.string),
    home: t.type({ city: t.string, zip: t.string }),
    lines: t.array(RawLine),
  }),
  t.partial({ role: K.nullable(t.string) }),
])
const User = t.type({
  name: t.string,
  full: t.string,
  nick: K.nullable(t.string),
  role: t.string,
  kind: t.string,
  home: t.type({ town: t.string, zip: t.string }),
  lines: t.array(Line),
})
const toHome = pipe(
  M.between(Raw.types[0].props.home, User.props.home),
  M.auto(),
  M.route('city', C.trim, 'town'),
  M.build,
)
const toUser = pipe(
  M.between(Raw, User),
  M.route('first', C.trim, 'name'),
  M.compute(({ first, last }) => `${first} ${last}`, 'full'),
  M.route('nick', 'nick'),
  M.route('role', C.orElse('guest'), 'role'),
  M.constant('user', 'kind'),
  M.route('home', C.nested(toHome), 'home'),
  M.route('lines', C.each(C.nested(toLine)), 'lines'),
  M.build,
)
const user = frozen({
  name: 'A',
  full: 'A B',
  nick: 'ab',
  role: 'admin',
  kind: 'old',
  home: { town: 'c', zip: 'z' },
  lines: [
    { id: 1, unit: 'kg', qty: 1 },
    { id: 2, unit: 'm' },
  ],
})

describe('partial', () => {
  const patch = (input, mapping = toUser) => right(M.partial(mapping).decode(input))

  it('says only what the patch says: no defaults, no constants', () => {
    expect(patch({})).toStrictEqual({})
    expect(patch({ first: ' A ', home: { city: ' x' } })).toStrictEqual({ name: 'A', home: { town: 'x' } })
  })

  it('keeps null apart from absent', () => {
    expect(patch({ nick: null })).toStrictEqual({ nick: null })
    expect(patch({ role: null })).toStrictEqual({ role: 'guest' })
  })

  it('computes a field only from a patch that has all it reads', () => {
    expect(patch({ first: 'X', last: 'Y' })).toStrictEqual({ name: 'X', full: 'X Y' })
  })

  it('takes lists whole, and still checks what is there', () => {
    expect(patch({ lines: [{ line_id: 1 }] })).toStrictEqual({ lines: [{ id: 1, unit: 'piece' }] })
    expect(faults(M.partial(toUser).decode({ first: 1, lines: [{}] }))).toEqual([
      'invalid_type first -> name',
      'missing lines.0.line_id -> lines.0.id',
    ])
  })

  it('shows no function a part of what it needs whole', () => {
    const mapping = pipe(
      M.from(Raw),
      M.route(
        'home',
        C.map(({ city, zip }) => zip + city),
        'address',
      ),
      M.route(
        'nick',
        C.scoped((nick, { source }) => E.right(nick ?? source.first)),
        'nick',
      ),
      M.build,
    )
    expect(patch({ nick: 'n' }, mapping)).toStrictEqual({ nick: 'n' })
    expect(faults(M.partial(mapping).decode({ home: { city: 'c' }, nick: null }))).toEqual([
      'missing home.zip -> address',
      'missing nick -> nick',
    ])
  })

  it('asks a condition only about a field that the patch mentions', () => {
    const mapping = pipe(
      M.from(Raw),
      M.when(({ role }) => role === 'admin', M.route('first', C.upper, 'name')),
      M.route('first', 'name'),
      M.route('last', 'last'),
      M.build,
    )
    expect(
      [{ last: 'l' }, { first: 'f', role: 'admin' }, { first: 'f', role: 'x' }].map((input) => patch(input, mapping)),
    ).toStrictEqual([{ last: 'l' }, { name: 'F' }, { name: 'f' }])
    expect(left(M.partial(mapping).decode({ first: 'f' }))).toMatchObject([{ code: 'missing', source: ['role'] }])
  })

  it('carries a null parent, and a null alternative, to its fields', () => {
    const Source = t.type({
      team: K.nullable(t.type({ name: t.string })),
      a: K.nullable(t.string),
      b: K.nullable(t.string),
    })
    const mapping = pipe(
      M.from(Source),
      M.route('team.name', C.orElse(null), 'team'),
      M.route(P.firstOf('a', 'b'), C.orElse(null), 'c'),
      M.build,
    )
    expect([{}, { team: {} }, { team: null, b: null }].map((input) => patch(input, mapping))).toStrictEqual([
      {},
      {},
      { team: null, c: null },
    ])
  })

  it("leaves out a codec's own default", () => {
    expect(patch({}, pipe(M.from(t.type({ n: T.withFallback(t.number, 0) })), M.auto(), M.build))).toStrictEqual({})
  })

  it('runs a hook where the patch has all that it reads', () => {
    const Span = t.type({ a: t.number, b: t.number })
    const mapping = pipe(M.between(Span, Span), M.auto(), M.after(C.refine(({ a, b }) => a < b, 'is empty')), M.build)
    expect([{ a: 2 }, { a: 2, b: 3 }].map((input) => patch(input, mapping))).toStrictEqual([{ a: 2 }, { a: 2, b: 3 }])
    expect(faults(M.partial(mapping).decode({ a: 2, b: 1 }))).toEqual(['invalid_value'])
    expect(faults(M.into(M.partial(mapping), { a: 0, b: 1 })({ a: 2 }))).toEqual(['invalid_value'])
  })

  it('works through include, compose and M.to', () => {
    const included = pipe(M.from(t.type({ user: Raw })), M.include(toUser, { from: 'user' }), M.build)
    expect(patch({ user: { home: { zip: '1' } } }, included)).toStrictEqual({ home: { zip: '1' } })
    expect(
      patch(
        { home: { city: 'x' } },
        M.compose(pipe(M.from(User), M.route('home.town', C.upper, 'town'), M.route('role', 'role'), M.build))(toUser),
      ),
    ).toStrictEqual({ town: 'X' })
    expect(patch({ HOME: { Zip: '1' } }, pipe(M.to(User), M.auto(), M.build))).toStrictEqual({ home: { zip: '1' } })
  })
})

describe('into', () => {
  const update = (input, options, existing = user) => right(M.into(M.partial(toUser), existing, options)(frozen(input)))

  it('keeps what the input leaves out', () => {
    const mapping = pipe(
      M.between(t.partial({ a: t.number, b: t.number }), t.partial({ a: t.number, b: t.number })),
      M.auto(),
      M.build,
    )
    expect(right(M.into(mapping, frozen({ a: 1, b: 2 }))({ b: 3 }))).toEqual({ a: 1, b: 3 })
  })

  it('checks the input by the whole source codec, and writes constants, unless the mapping is partial', () => {
    expect(left(M.into(toUser, user)({ first: 'X' })).map(({ code }) => code)).toContain('missing')
    const input = { first: 'X', last: 'Y', nick: null, home: { city: 'c', zip: 'z' }, lines: [] }
    expect(right(M.into(toUser, user)(input))).toEqual({
      ...user,
      name: 'X',
      full: 'X Y',
      nick: null,
      kind: 'user',
      lines: [],
    })
  })

  it('lets a default fill a gap, and replace nothing', () => {
    const { role, ...roleless } = user
    expect([update({}).role, update({}, {}, roleless).role]).toEqual([role, 'guest'])
    const counted = pipe(M.from(t.type({ n: T.withFallback(t.number, 0) })), M.auto(), M.build)
    expect(right(M.into(counted, { n: 5 })({}))).toEqual({ n: 5 })
  })

  it('shares unchanged branches, and keeps prototypes and other keys', () => {
    class Entity {}
    const existing = frozen(Object.assign(new Entity(), user, { version: 3 }))
    const result = update({ home: { zip: '9' } }, {}, existing)
    expect(result).toStrictEqual(Object.assign(new Entity(), user, { version: 3, home: { town: 'c', zip: '9' } }))
    expect(result.lines).toBe(user.lines)
    expect(update({ first: 'X', home: { zip: 'z' } }).home).toBe(user.home)
  })

  it('writes or skips null', () => {
    expect(update({ nick: null, role: null })).toMatchObject({ nick: null, role: 'guest' })
    expect(update({ nick: null, role: null }, { nulls: 'skip' })).toEqual(user)
  })

  it('can fill only what is empty', () => {
    expect(update({ first: 'X', nick: 'n', lines: [] }, { overwrite: 'ifEmpty' }, { ...user, nick: null })).toEqual({
      ...user,
      nick: 'n',
    })
  })

  it('replaces, appends or merges lists', () => {
    const lines = [{ line_id: 2, qty: 5 }, { line_id: 3 }]
    const added = [
      { id: 2, qty: 5, unit: 'piece' },
      { id: 3, unit: 'piece' },
    ]
    expect(update({ lines }).lines).toEqual(added)
    expect(update({ lines }, { lists: 'append' }).lines).toEqual([...user.lines, ...added])
    const { lines: merged } = update({ lines }, { lists: { by: 'id' } })
    expect(merged).toEqual([user.lines[0], { id: 2, qty: 5, unit: 'm' }, added[1]])
    expect(merged[0]).toBe(user.lines[0])
    expect(
      update(
        {
          lines: [
            { line_id: 1, unit: 'g' },
            { line_id: 1, unit: 'kg', qty: 9 },
          ],
        },
        { lists: { by: ['id', 'unit'] } },
      ).lines.map(({ qty }) => qty),
    ).toEqual([9, undefined, undefined])
  })

  it('replaces a list that has no key to merge by, and refuses a key that no list has', () => {
    const Post = t.type({ lines: t.array(Line), tags: t.array(t.string) })
    const post = { lines: user.lines, tags: ['a'] }
    const mapping = pipe(M.between(Post, Post), M.auto(), M.build)
    expect(right(M.into(mapping, post, { lists: { by: 'id' } })(post))).toEqual(post)
    expect(faults(M.into(mapping, post, { lists: { by: 'idd' } })(post))).toEqual(['invalid_mapping'])
  })

  it('blames the patch for a field that neither it nor the existing target has', () => {
    expect(faults(M.into(M.partial(toUser), { ...user, home: undefined })({ home: { zip: '1' } }))).toEqual([
      'missing home.city -> home.town',
    ])
  })

  it('gives no target that its codec rejects', () => {
    expect(faults(M.into(M.partial(toUser), { ...user, name: 1 })({}))).toEqual(['invalid_target first -> name'])
    expect(faults(M.into(toUser, user, { lists: 'merge' })({}))).toEqual(['invalid_mapping'])
  })

  it('shows a scoped check point the existing value', () => {
    const Counter = t.type({ stats: t.type({ n: t.number }) })
    const add = pipe(
      M.between(t.type({ by: t.number }), Counter),
      M.route(
        'by',
        C.scoped((by, { existing }) => E.right(by + (existing ?? 0))),
        'stats.n',
      ),
      M.build,
    )
    expect([M.into(add, { stats: { n: 2 } }), add.decode].map((run) => right(run({ by: 3 })).stats.n)).toEqual([5, 3])
  })

  it('replaces a member of a union by another, and updates the same one', () => {
    const of = (type, key) => {
      const codec = t.intersection([t.type({ type: t.literal(type) }), t.partial({ [key]: t.string, note: t.string })])
      return pipe(M.between(codec, codec), M.auto(), M.build)
    }
    const run = M.into(M.match('type', { a: of('a', 'x'), b: of('b', 'y') }), { type: 'a', x: '1', note: 'n' })
    expect([{ type: 'a', x: '2' }, { type: 'b' }].map((input) => right(run(input)))).toStrictEqual([
      { type: 'a', x: '2', note: 'n' },
      { type: 'b' },
    ])
  })

  it('keeps a default of an included or composed mapping from replacing anything', () => {
    const input = { first: 'A', last: 'B', nick: 'ab', home: { city: 'c', zip: 'z' }, lines: [] }
    const hooked = pipe(M.extend(toUser), M.after(E.right), M.build)
    const copy = pipe(M.between(User, User), M.auto(), M.build)
    for (const mapping of [
      pipe(M.between(Raw, User), M.include(toUser), M.build),
      pipe(M.between(Raw, User), M.include(hooked), M.build),
      M.compose(copy)(toUser),
    ]) {
      expect(right(M.into(mapping, user)(input)).role).toBe('admin')
    }
  })
})

describe('into, with an optic as the target of a route', () => {
  const Spot = t.intersection([
    t.type({ geo: t.type({ lat: t.number }) }),
    t.partial({ note: t.type({ text: t.string }) }),
  ])
  const Point = t.type({ lat: t.number })
  const toSpot = pipe(M.between(Point, Spot), M.route('lat', Lens.fromPath()(['geo', 'lat'])), M.build)
  const toTrip = pipe(
    M.between(t.type({ end: K.nullable(Point) }), t.type({ end: K.nullable(Spot) })),
    M.route('end', C.ifPresent(C.nested(toSpot)), 'end'),
    M.build,
  )

  it.each([
    ['whole', (mapping) => mapping],
    ['partial', M.partial],
  ])('makes the parents that a %s mapping lacks, and shares what is there', (_, kind) => {
    expect(right(M.into(kind(toSpot), {})({ lat: 1 }))).toStrictEqual({ geo: { lat: 1 } })
    expect(right(M.into(kind(toTrip), { end: null })({ end: { lat: 1 } }))).toStrictEqual({ end: { geo: { lat: 1 } } })
    const spot = frozen({ geo: { lat: 1 }, note: { text: 'x' } })
    expect(right(M.into(kind(toSpot), spot)({ lat: 2 })).note).toBe(spot.note)
    expect(right(M.into(kind(toSpot), spot)({ lat: 1 }))).toBe(spot)
  })
})

it.each([new Map([[1, 2]]), new Set([1]), new Date(7)])('into keeps the state of %o where it writes a field', (old) => {
  const Noted = t.type({ note: t.string })
  const result = right(M.into(pipe(M.between(Noted, Noted), M.auto(), M.build), old)({ note: 'x' }))
  expect(result.note).toBe('x')
  expect(structuredClone(result)).toStrictEqual(old)
  expect(old).not.toHaveProperty('note')
})
