import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { backOf, built, outOf, putIn, through } from './support.js'

const Row = t.type({ k: t.string, n: t.string })
const Rows = t.array(Row)
const toCount = C.nested(built(M.from(Row), M.route('k', 'k'), M.route('n', C.toInt, 'count')))
const rows = (...texts) => frozen(texts.map((text) => ({ k: text[0], n: text.slice(1) })))
const sorted = (keys, options) => right(C.sortBy([], options)(frozen(keys)))

describe('sortBy', () => {
  it('keeps the order of equal keys, in both directions', () => {
    const given = rows('b1', 'a2', 'b3', 'a4')
    expect(outOf(through(Rows, C.sortBy('k')), given)).toEqual(rows('a2', 'a4', 'b1', 'b3'))
    expect(outOf(through(Rows, C.sortBy('k', { direction: 'desc' })), given)).toEqual(rows('b1', 'b3', 'a2', 'a4'))
  })

  it('orders text by code units, numbers with bigints, dates and booleans, and puts nulls last', () => {
    expect(sorted(['b', 'ä', 'B', 'a', '10', '9'])).toEqual(['10', '9', 'B', 'a', 'b', 'ä'])
    expect(sorted([10, null, 9n, -1], { direction: 'desc' })).toEqual([10, 9n, -1, null])
    expect(sorted([new Date(5), new Date(1)])).toEqual([new Date(1), new Date(5)])
    expect(sorted([true, false])).toEqual([false, true])
  })

  it('refuses keys that do not compare', () => {
    expect(
      faults(through(t.UnknownArray, C.sortBy('k')).decode({ in: [{ k: 1 }, { k: '2' }, { k: NaN }, { k: [] }] })),
    ).toEqual([1, 2, 3].map((index) => `invalid_type in.${index}.k -> out`))
  })

  it('puts an edit back into the row where it stands, with its hidden data', () => {
    const original = [
      { k: 'b', n: '1', token: 'B' },
      { k: 'a', n: '2', token: 'A' },
    ]
    expect(putIn(through(Rows, C.sortBy('k')), original, rows('a9', 'b1'))).toEqual([
      original[0],
      { ...original[1], n: '9' },
    ])
  })

  it('counts its key as read', () => {
    const mapping = through(Rows, C.sortBy('k'), C.each(C.nested(built(M.from(Row), M.route('n', 'n')))))
    expect(Lineage.unread(mapping)).toEqual([])
    expect(Lineage.sourcesOf(mapping, 'out.*.n')).toEqual([
      ['in', '*', 'n'],
      ['in', '*', 'k'],
    ])
  })
})

describe('an error has the path that the value had in the input', () => {
  it.each([
    ['sortBy', [C.sortBy('k'), C.each(toCount)], 'out.0.count'],
    ['sortBy twice', [C.sortBy('n'), C.sortBy('k', { direction: 'desc' }), C.each(toCount)], 'out.2.count'],
    ['uniqueBy', [C.uniqueBy('k'), C.each(toCount)], 'out.1.count'],
    ['indexBy', [C.uniqueBy('k'), C.indexBy('k'), C.values(toCount)], 'out.a.count'],
    ['groupBy', [C.groupBy('k'), C.values(C.each(toCount))], 'out.a.0.count'],
    ['withIndex', [C.sortBy('k'), C.withIndex('no'), C.each(toCount)], 'out.0.count'],
    ['toList', [C.toList, C.each(toCount)], 'out.2.count'],
  ])('after %s', (_, checks, target) => {
    expect(faults(through(Rows, ...checks).decode({ in: rows('b1', 'b2', 'ax') }))).toEqual([
      `invalid_value in.2.n -> ${target}`,
    ])
  })

  it('after toList of one item', () => {
    expect(faults(through(Row, C.toList, C.each(toCount)).decode({ in: rows('ax')[0] }))).toEqual([
      'invalid_value in.n -> out.0.count',
    ])
  })
})

describe('uniqueBy', () => {
  it('tells keys apart by kind, and dates by time', () => {
    expect(right(C.uniqueBy([])([1, '1', new Date(1), new Date(1), '\u00001', 1]))).toEqual([
      1,
      '1',
      new Date(1),
      '\u00001',
    ])
  })

  it('leaves the rows that it hides where they are, when an edit is put back', () => {
    expect(putIn(through(Rows, C.uniqueBy('k')), rows('a1', 'a2', 'b3'), rows('a1', 'b4'))).toEqual(
      rows('a1', 'a2', 'b4'),
    )
  })
})

describe('indexBy and groupBy', () => {
  it('report a repeated key at the later item, and an item with no key', () => {
    const mapping = through(t.UnknownArray, C.indexBy('k.id'))
    expect(faults(mapping.decode({ in: [{ k: { id: 1 } }, {}, { k: { id: '1' } }] }))).toEqual([
      'missing in.1.k.id -> out',
      'duplicate_key in.2.k.id -> out',
    ])
  })

  it.each(['__proto__', 'constructor'])('take %s as any other key', (k) => {
    const row = { k, n: '1' }
    expect(Object.entries(outOf(through(Rows, C.indexBy('k')), [row]))).toEqual([[k, row]])
    expect(Object.entries(outOf(through(Rows, C.groupBy('k')), [row, row]))).toEqual([[k, [row, row]]])
  })

  it('go back, unless an item is under another key than its own', () => {
    const [a, b] = rows('a1', 'b2')
    expect(backOf(through(Rows, C.indexBy('k')), { a, b })).toEqual([a, b])
    expect(backOf(through(Rows, C.groupBy('k')), { a: [a, a], b: [b] })).toEqual([a, a, b])
    expect(left(right(M.reverse(through(Rows, C.indexBy('k')))).map({ out: { a: b } }))[0].code).toBe('irreversible')
  })

  it('keep the order of the list, and the hidden data of a row that changes its group', () => {
    const original = rows('a1', 'b2', 'a3').map((row) => ({ ...row, token: row.n }))
    expect(putIn(through(Rows, C.groupBy('k')), original, { a: rows('a1'), b: rows('b2', 'b3') })).toEqual(
      original.with(2, { k: 'b', n: '3', token: '3' }),
    )
  })
})

describe('toList', () => {
  const OneOrMany = t.union([Row, Rows, t.null])

  it('makes a list of one, many or none', () => {
    const mapping = through(OneOrMany, C.toList)
    expect([rows('a1')[0], rows('a1', 'b2'), null].map((value) => outOf(mapping, value))).toEqual([
      rows('a1'),
      rows('a1', 'b2'),
      [],
    ])
  })

  it('keeps one item alone, and its hidden data once it has company', () => {
    const [mapping, one] = [through(OneOrMany, C.toList), { k: 'a', n: '1', token: 'A' }]
    expect(putIn(mapping, one, rows('a2'))).toEqual({ ...one, n: '2' })
    expect(putIn(mapping, one, rows('a1', 'b2'))).toEqual([one, ...rows('b2')])
  })

  it('refuses to write two items where there is room for one', () => {
    expect(left(right(M.reverse(through(t.string, C.toList))).map({ out: ['a', 'b'] }))[0].code).toBe('irreversible')
  })
})

it('sum refuses what is no finite number, and a total that would be rounded', () => {
  const mapping = through(t.UnknownArray, C.sum)
  expect([[], [1, 2.5]].map((items) => outOf(mapping, items))).toEqual([0, 3.5])
  expect(faults(mapping.decode({ in: [1, '2', NaN] }))).toEqual([
    'invalid_type in.1 -> out',
    'invalid_type in.2 -> out',
  ])
  expect(faults(mapping.decode({ in: [Number.MAX_SAFE_INTEGER, 2, -2] }))).toEqual(['too_large in -> out'])
})

it('withIndex numbers objects, and writes no number back', () => {
  const mapping = through(Rows, C.withIndex('no', { start: 1 }))
  const numbered = outOf(mapping, rows('a1', 'b2'))
  expect(numbered.map(({ no }) => no)).toEqual([1, 2])
  expect(backOf(mapping, numbered)).toEqual(rows('a1', 'b2'))
  expect(putIn(mapping, rows('a1', 'b2'), numbered.with(1, { ...numbered[1], n: '3' }))).toEqual(rows('a1', 'b3'))
})

describe('records', () => {
  const Counts = t.record(t.string, t.string)
  const odd = JSON.parse('{"__proto__":"1","b":"2"}')

  it('entries and fromEntries undo each other, whatever the keys', () => {
    const entries = [
      { key: '__proto__', value: '1' },
      { key: 'b', value: '2' },
    ]
    expect(outOf(through(Counts, C.entries), odd)).toEqual(entries)
    expect(Object.keys(backOf(through(Counts, C.entries), entries))).toEqual(['__proto__', 'b'])
    expect(backOf(through(t.array(t.type({ key: t.string, value: t.string })), C.fromEntries), odd)).toEqual(entries)
  })

  it('fromEntries leaves out an entry with no value, but finds its key repeated', () => {
    const Loose = t.array(t.intersection([t.type({ key: t.string }), t.partial({ value: t.number })]))
    const { decode } = through(Loose, C.fromEntries)
    expect(right(decode({ in: [{ key: '__proto__' }, { key: 'b', value: 1 }] }))).toStrictEqual({ out: { b: 1 } })
    expect(faults(decode({ in: [{ key: 'a' }, { key: 'a', value: 1 }] }))).toEqual(['duplicate_key in.1.key -> out'])
  })

  it('fromEntries has no way back to entries that hold more', () => {
    const Noted = t.array(t.type({ key: t.string, value: t.string, note: t.string }))
    expect(left(M.reverse(through(Noted, C.fromEntries)))[0].code).toBe('irreversible')
  })

  it('entries does not take a Map for an empty record', () => {
    expect(faults(through(t.unknown, C.entries).decode({ in: new Map([['a', 1]]) }))).toEqual([
      'invalid_type in -> out',
    ])
  })

  it('errors name the key that the input had', () => {
    expect(faults(through(Counts, C.keys(C.upper), C.values(C.toInt)).decode({ in: { a: '1', b: 'x' } }))).toEqual([
      'invalid_value in.b -> out.B',
    ])
    expect(faults(through(Counts, C.keys(C.upper)).decode({ in: { a: '1', A: '2' } }))).toEqual([
      'duplicate_key in.A -> out',
    ])
    expect(faults(through(Counts, C.keys(C.maxLength(1))).decode({ in: { a: '1', bb: '2' } }))[0]).toMatch(
      / in\.bb -> out/,
    )
  })

  it('keys goes back by its check point, and renames the keys of a patch', () => {
    const mapping = through(Counts, C.keys(C.lookup({ a: 'one', b: 'two' })))
    expect(backOf(mapping, { two: '2' })).toEqual({ b: '2' })
    const patch = M.into(M.partial(mapping), { out: { one: '1' } }, { nulls: 'remove' })
    expect(right(patch({ in: { a: null, b: '2' } }))).toEqual({ out: { two: '2' } })
  })
})

describe('withPartner', () => {
  const Source = t.type({ lines: t.array(t.type({ sku: K.nullable(t.string) })), products: Rows })
  const pairing = (options, ...later) =>
    built(
      M.from(Source),
      M.route(
        P.tuple('lines', 'products'),
        C.withPartner('p', { key: 'sku', partnerKey: 'k', ...options }),
        ...later,
        'out',
      ),
    )
  const order = (skus, products) => ({ lines: skus.map((sku) => ({ sku })), products })

  it('gives each item its partner, and none for a null key', () => {
    const [a, b] = rows('a1', 'b2')
    expect(right(pairing().decode(order(['b', null, 'a'], [a, b]))).out).toEqual([
      { sku: 'b', p: b },
      { sku: null },
      { sku: 'a', p: a },
    ])
  })

  it('refuses a key with no partner, unless that is optional, and one with two', () => {
    expect(faults(pairing().decode(order(['a', 'z'], rows('a1', 'a2'))))).toEqual([
      'duplicate_key products.1.k -> out',
      'no_match lines.1.sku -> out.1.p',
    ])
    expect(right(pairing({ optional: true }).decode(order(['z'], []))).out).toEqual([{ sku: 'z' }])
  })

  it("reports an error in a partner at the partner's place", () => {
    const toLine = C.nested(built(M.from(t.type({ p: Row })), M.route('p.n', C.toInt, 'price')))
    expect(faults(pairing({}, C.each(toLine)).decode(order(['b'], rows('a1', 'bx'))))).toEqual([
      'invalid_value products.1.n -> out.0.price',
    ])
  })

  it('puts an edit of a partner back into its list', () => {
    expect(
      right(M.putBack(pairing(), order(['b'], rows('a1', 'b2')))({ out: [{ sku: 'b', p: rows('b9')[0] }] })),
    ).toEqual(order(['b'], rows('a1', 'b9')))
  })
})

it('the JSON Schema of a result follows its reshaping', () => {
  const schemaOf = (...checks) => right(M.toJsonSchema(through(Rows, ...checks))).output.properties.out
  const row = { type: 'object', properties: { k: { type: 'string' } } }
  expect(schemaOf(C.sortBy('k'), C.groupBy('k'))).toMatchObject({ additionalProperties: { type: 'array', items: row } })
  expect(schemaOf(C.indexBy('k'), C.entries)).toMatchObject({
    items: { properties: { key: { type: 'string' }, value: row } },
  })
  expect(schemaOf(C.withIndex('no'))).toMatchObject({ items: { properties: { no: { type: 'integer' } } } })
})

it.each([
  C.sortBy('a', { direction: 'up' }),
  C.sortBy('a.*'),
  C.indexBy(1),
  C.withIndex('no', { from: 1 }),
  C.withPartner('p', { key: 'a' }),
  C.keys(1),
  C.fromJoin({ by: 'id' }),
])('a wrong argument makes the mapping faulty (%#)', (checkPoint) => {
  expect(left(M.verify(through(t.unknown, checkPoint)))[0].code).toBe('invalid_mapping')
})

describe('a new item that a later check point cannot take back', () => {
  const oneWay = C.each(C.map((item) => ({ ...item })))
  const [a, b] = rows('a1', 'b2')
  const entry = { key: 'a', value: 1 }

  it.each([
    ['groupBy', Rows, [C.groupBy('k'), C.values(oneWay)], [a], { b: [b] }],
    ['sortBy', Rows, [C.sortBy('k'), oneWay], [a], [a, b]],
    ['uniqueBy', Rows, [C.uniqueBy('k'), oneWay], [a], [a, b]],
    ['entries', t.record(t.string, t.number), [C.entries, oneWay], { a: 1 }, [entry, { key: 'b', value: 2 }]],
  ])('is refused, and does not throw, after %s', (_, codec, checks, original, out) => {
    expect(left(M.putBack(through(codec, ...checks), { in: original })({ out }))[0].code).toBe('irreversible')
  })
})
