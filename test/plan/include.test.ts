import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'

const Address = t.type({ street: t.string, zip: t.string })
const Place = t.type({ line: t.string, zip: t.number })
const toPlace = pipe(
  M.between(Address, Place),
  M.route('street', C.trim, 'line'),
  M.route('zip', C.toInt, 'zip'),
  M.build,
)
const address = { street: ' Main ', zip: '7' }
const place = { line: 'Main', zip: 7 }

const fragments = {
  routes: toPlace,
  'a before hook': pipe(M.extend(toPlace), M.before(E.right), M.build),
  'an after hook': pipe(M.extend(toPlace), M.after(E.right), M.build),
  'a composition': M.compose(pipe(M.from(Place), M.auto(), M.build))(toPlace),
  'a configured mapping': M.configure({ context: 1 })(toPlace),
  'a lazy mapping': M.lazy(() => toPlace),
}

describe.each(Object.entries(fragments))('a fragment with %s', (_, fragment) => {
  it('flattens an embedded object', () => {
    const mapping = pipe(M.between(t.type({ home: Address }), Place), M.include(fragment, { from: 'home' }), M.build)
    expect(right(mapping.decode({ home: address }))).toEqual(place)
    expect(faults(mapping.decode({ home: { ...address, zip: 'x' } }))).toEqual(['invalid_value home.zip -> zip'])
    expect(faults(mapping.decode({ home: { ...address, street: 1 } }))).toEqual(['invalid_type home.street -> line'])
  })

  it('serves two key prefixes', () => {
    const Row = t.type({ bill_street: t.string, bill_zip: t.string, shipStreet: t.string, shipZip: t.string })
    const mapping = pipe(
      M.between(Row, t.type({ bill: Place, ship: Place })),
      M.include(fragment, { prefix: 'bill_', to: 'bill' }),
      M.include(fragment, { prefix: 'ship', to: 'ship' }),
      M.build,
    )
    const row = { bill_street: 'a', bill_zip: '1', shipStreet: 'b', shipZip: '2' }
    expect(right(mapping.decode(row))).toEqual({ bill: { line: 'a', zip: 1 }, ship: { line: 'b', zip: 2 } })
    expect(faults(mapping.decode({ ...row, shipZip: 'x' }))).toEqual(['invalid_value shipZip -> ship.zip'])
  })

  it('does not run on an embedded object that is null', () => {
    const mapping = pipe(
      M.between(t.type({ home: K.nullable(Address) }), t.type({ home: K.nullable(Place) })),
      M.include(fragment, { from: 'home', to: 'home' }),
      M.build,
    )
    expect([null, address].map((home) => right(mapping.decode({ home })).home)).toEqual([null, place])
  })

  it('gives way to an explicit route', () => {
    expect(
      right(pipe(M.between(Address, Place), M.constant(0, 'zip'), M.include(fragment), M.build).decode(address)),
    ).toEqual({ ...place, zip: 0 })
  })

  it('checks a source that has no codec', () => {
    const mapping = pipe(M.to(Place), M.include(fragment), M.build)
    expect(right(mapping.decode(address))).toEqual(place)
    expect(faults(mapping.decode({ zip: '1' }))).toEqual(['missing street -> line'])
  })
})

describe('include', () => {
  it('decodes a value once', () => {
    let decoded = 0
    const Cents = new t.Type('Cents', t.number.is, (value) => (decoded++, t.success(value / 100)), t.identity)
    const Price = t.type({ price: Cents })
    const inner = pipe(M.from(Price), M.auto(), M.build)
    const outer = pipe(
      M.from(t.type({ a: Price, b: Price })),
      M.include(inner, { from: 'a' }),
      M.route('b', C.nested(inner), 'b'),
      M.build,
    )
    expect(right(M.compose(inner)(outer).decode({ a: { price: 100 }, b: { price: 200 } }))).toEqual({ price: 1 })
    expect(decoded).toBe(2)
  })

  it('does not let M.to decode what a source codec has', () => {
    const Cents = new t.Type('Cents', t.number.is, (value) => t.success(value / 100), t.identity)
    const Sale = t.type({ price: Cents, at: K.isoDate })
    const open = pipe(M.to(Sale), M.routes({ price: 'price', at: 'at' }), M.build)
    for (const draft of [
      M.extend(open, { source: Sale }),
      M.include(open)(M.from(Sale)),
      M.route([], C.nested(open), [])(M.from(Sale)),
    ]) {
      expect(right(M.build(draft).decode({ price: 100, at: '1970-01-01' }))).toEqual({ price: 1, at: new Date(0) })
    }
  })

  it('holds the fragment to its own codecs, where the outer ones are laxer', () => {
    const inner = pipe(M.between(t.type({ n: K.finite }), t.type({ n: t.Int })), M.route('n', 'n'), M.build)
    const outer = pipe(M.between(t.type({ n: t.number }), t.type({ n: t.number })), M.include(inner), M.build)
    expect([NaN, 1.5].flatMap((n) => faults(outer.decode({ n })))).toEqual([
      'invalid_value n -> n',
      'invalid_target n -> n',
    ])
  })

  it('shows the functions of a fragment its own source', () => {
    const inner = pipe(
      M.from(Address),
      M.compute((source) => Object.keys(source).join(), 'keys'),
      M.build,
    )
    expect(
      right(
        pipe(M.from(t.type({ id: t.number, home: Address })), M.include(inner, { from: 'home' }), M.build).decode({
          id: 1,
          home: address,
        }),
      ),
    ).toEqual({ keys: 'street,zip' })
  })

  it('does not run a route that is overridden', () => {
    expect(
      right(
        pipe(M.between(Address, Place), M.include(toPlace), M.constant(0, 'zip'), M.build).decode({
          ...address,
          zip: 'x',
        }),
      ).zip,
    ).toBe(0)
  })

  it('names a field that the source lacks, and one that two fragments fill', () => {
    expect(faults(M.verify(pipe(M.between(t.type({ zip: t.string }), Place), M.include(toPlace), M.build)))).toEqual([
      'invalid_mapping street',
    ])
    expect(faults(M.verify(pipe(M.between(Address, Place), M.include(toPlace), M.include(toPlace), M.build)))).toEqual([
      'invalid_mapping -> line',
      'invalid_mapping -> zip',
    ])
  })
})

describe('extend', () => {
  const Full = t.intersection([Address, t.type({ city: t.string })])
  const Located = t.intersection([Place, t.type({ city: t.string })])

  it('overrides a copy and leaves the original', () => {
    const loud = pipe(M.extend(toPlace), M.route('street', C.upper, 'line'), M.build)
    expect([loud, toPlace].map((mapping) => right(mapping.decode(address)).line)).toEqual([' MAIN ', 'Main'])
  })

  it('takes wider codecs, whose new fields need routes', () => {
    const draft = M.extend(toPlace, { source: Full, target: Located })
    expect(faults(M.verify(M.build(draft)))).toEqual(['invalid_mapping -> city'])
    expect(right(pipe(draft, M.auto(), M.build).decode({ ...address, city: 'Oslo' }))).toEqual({
      ...place,
      city: 'Oslo',
    })
  })

  it('inherits strictness and hooks, which see the overrides and leave new fields be', () => {
    const base = pipe(
      M.extend(toPlace),
      M.strict,
      M.after(C.map(({ line, zip }) => ({ line: `${line} ${zip}`, zip }))),
      M.build,
    )
    const child = pipe(M.extend(base, { source: Full, target: Located }), M.auto(), M.constant(9, 'zip'), M.build)
    expect(right(child.decode({ ...address, city: 'Oslo' }))).toEqual({ line: 'Main 9', zip: 9, city: 'Oslo' })
    expect(faults(child.decode({ ...address, city: 'Oslo', extra: 1 }))).toEqual(['unknown_key extra'])
  })

  it('keeps a target that grows, and the settings of a configured mapping', () => {
    const base = pipe(
      M.from(Address),
      M.compute((_, context) => context, 'who'),
      M.build,
      M.configure({ context: 'me' }),
    )
    expect(right(pipe(M.extend(base), M.route('zip', 'zip'), M.build).decode(address))).toEqual({ who: 'me', zip: '7' })
  })
})

describe('a fragment that gives a wildcard a value that is no list', () => {
  const Cart = t.partial({ skus: t.array(t.string), phone: t.string })
  const Order = t.type({
    lines: t.array(t.type({ code: t.string, unit: t.literal('kg') })),
    phones: t.array(t.type({ value: t.string })),
  })
  const fragment = (unit) =>
    pipe(
      M.between(Cart, Order),
      M.route('skus.*', 'lines.*.code'),
      M.constant(unit, 'lines.*.unit'),
      M.route('phone', 'phones.*.value'),
      M.build,
    )
  const including = (inner) => pipe(M.from(Cart), M.include(inner, { to: 'order' }), M.build)

  it.each([{}, { skus: [] }, { skus: ['a', 'b'], phone: '1' }])('maps %j as it does alone', (cart) => {
    const alone = right(fragment('kg').decode(cart))
    expect(right(including(fragment('kg')).decode(cart))).toStrictEqual({ order: alone })
    expect(right(pipe(M.from(Cart), M.include(fragment('kg')), M.build).decode(cart))).toStrictEqual(alone)
  })

  it('is still judged by its own target codec', () => {
    expect(including(fragment('g')).decode({ skus: ['a'] })).toMatchObject({
      left: [{ code: 'invalid_target', target: ['order', 'lines', 0, 'unit'] }],
    })
  })
})

describe('a fragment with no target codec that ignores a field', () => {
  const User = t.intersection([t.type({ name: t.string }), t.partial({ hash: t.string })])
  const shown = (...steps) => pipe(M.from(User), M.route('name', 'name'), M.ignore('hash'), ...steps, M.build)

  it.each([
    ['as routes', shown()],
    ['with a hook', shown(M.after(C.refine(Boolean, 'no')))],
    ['with settings', M.configure({ cycles: 'preserve' })(shown())],
    ['composed', pipe(M.from(User), M.auto(), M.build, M.compose(shown()))],
  ])('has it left out of the outer result, %s', (_, fragment) => {
    const user = { name: 'Ada', hash: 'x' }
    const outer = (...steps) => pipe(M.between(User, User), M.include(fragment), ...steps, M.build)
    expect(right(outer().decode(user))).toStrictEqual({ name: 'Ada' })
    expect(right(outer(M.auto()).decode(user))).toStrictEqual({ name: 'Ada' })
    expect(right(outer(M.route('hash', 'hash')).decode(user))).toStrictEqual(user)
  })
})
