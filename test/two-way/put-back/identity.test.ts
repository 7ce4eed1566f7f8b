import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { toProblem } from 'routelens/MappingError'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { frozen, left, right } from '../../support/results.js'
import { from } from '../support.js'

const { string, number } = t
const Crate = t.type({ id: number, kilos: number })
const crate = (id, kilos) => ({ id, kilos })
const sealed = (id, kilos) => ({ id, kilos, seal: `s${id}` })
const put = (forth, was, now, options?) => M.putBack(forth, frozen(was), options)(frozen(now))

describe('an object with a key outside a list', () => {
  const decks = from({ fore: Crate, aft: Crate }, M.auto())
  const loaded = { fore: sealed(1, 10), aft: sealed(2, 20) }

  it('takes its hidden data to another field', () => {
    expect(right(put(decks, loaded, { fore: crate(2, 20), aft: crate(1, 10) }))).toEqual({
      fore: sealed(2, 20),
      aft: sealed(1, 10),
    })
  })

  it('takes it to another key of a record', () => {
    const bays = from({ bays: t.record(string, Crate) }, M.auto())
    expect(right(put(bays, { bays: loaded }, { bays: { fore: crate(2, 20), aft: crate(1, 10) } }))).toEqual({
      bays: { fore: sealed(2, 20), aft: sealed(1, 10) },
    })
  })

  it('is known by its key, as a row is, where only the keys trade places', () => {
    expect(right(put(decks, loaded, { fore: crate(2, 10), aft: crate(1, 20) }))).toEqual({
      fore: sealed(2, 10),
      aft: sealed(1, 20),
    })
  })

  it('keeps it when its key becomes one that no object had', () => {
    expect(right(put(decks, loaded, { fore: crate(9, 10), aft: crate(2, 20) })).fore.seal).toBe('s1')
  })

  it('leaves the other columns of a flat row alone', () => {
    const flat = from(
      { a_id: number, b_id: number, note: string },
      M.route('a_id', 'a.id'),
      M.route('b_id', 'b.id'),
      M.route('note', 'note'),
    )
    const edited = { a: { id: 2 }, b: { id: 1 }, note: 'new' }
    expect(right(put(flat, { a_id: 1, b_id: 2, note: '' }, edited))).toEqual({ a_id: 2, b_id: 1, note: 'new' })
  })
})

it('knows a row by a key that the edit spells in another way', () => {
  const toPart = from({ sku: string, qty: number }, M.auto(), M.route('sku', C.upper, 'sku'))
  const forth = from(
    { parts: t.array(t.type({ sku: string, qty: number })) },
    M.route('parts', C.each(C.nested(toPart)), 'parts'),
  )
  const was = { parts: [{ sku: 'Nut', qty: 1, bin: 7 }] }
  expect(right(put(forth, was, { parts: [{ sku: 'nut', qty: 2 }] }, { by: 'sku' }))).toEqual({
    parts: [{ sku: 'Nut', qty: 2, bin: 7 }],
  })
})

describe('a list that is sorted or numbered', () => {
  const was = { crates: [sealed(1, 30), sealed(2, 10), sealed(3, 20)] }
  const sorted = from({ crates: t.array(Crate) }, M.route('crates', C.sortBy('kilos'), 'crates'))
  const ranked = from({ crates: t.array(Crate) }, M.route('crates', C.sortBy('kilos'), C.withIndex('no'), 'crates'))
  const stored = (forth, crates) => right(put(forth, was, { crates })).crates

  it('takes a change of the key that it is sorted by, and a new row anywhere', () => {
    expect(stored(sorted, [crate(2, 99), crate(3, 20), crate(1, 30)])).toEqual(was.crates.with(1, sealed(2, 99)))
    expect(stored(sorted, [crate(2, 10), crate(3, 20), crate(1, 30), crate(4, 5)])).toEqual([
      ...was.crates,
      crate(4, 5),
    ])
  })

  it('refuses another order of the same rows', () => {
    expect(left(put(sorted, was, { crates: [crate(1, 30), crate(3, 20), crate(2, 10)] }))[0].code).toBe('irreversible')
  })

  it('lets an index that was not edited follow its row, and refuses one that was', () => {
    const [first, ...others] = right(ranked.decode(was)).crates
    expect(stored(ranked, others)).toEqual([sealed(1, 30), sealed(3, 20)])
    expect(stored(ranked, [{ ...first, kilos: 99 }, ...others])).toEqual(was.crates.with(1, sealed(2, 99)))
    expect(left(put(ranked, was, { crates: [{ ...first, no: 7 }, ...others] }))[0].target).toEqual(['crates', 0, 'no'])
  })
})

it.each([
  ['a codec', from({ at: t.tuple([number, number]) }, M.auto()), { at: [1, 2] }],
  ['P.tuple', from({ x: number, y: number }, M.route(P.tuple('x', 'y'), 'at')), { x: 1, y: 2 }],
])('refuses an item that is added to a tuple from %s', (_, forth, was) => {
  const errors = left(put(forth, was, { at: [1, 2, 3] }))
  expect(errors).toMatchObject([{ code: 'invalid_value', target: ['at', 2] }])
  expect(toProblem(errors).status).toBe(422)
})

it('a row whose record has another key does not lose its hidden data unseen', () => {
  const forth = from(
    { ships: t.array(t.type({ bays: t.record(string, t.array(Crate)) })) },
    M.route('ships.*.bays', 'bays'),
  )
  const ships = [
    { bays: { fore: [sealed(1, 10)] }, flag: 'a' },
    { bays: { fore: [sealed(2, 20)] }, flag: 'b' },
  ]
  const [error] = left(put(forth, { ships }, { bays: [{ aft: [crate(1, 10)] }, { fore: [crate(2, 20)] }] }))
  expect(error).toMatchObject({ code: 'irreversible', message: expect.stringContaining('which element is which') })
})

describe('a key in by that no row has', () => {
  const crates = [crate(1, 10)]
  const ids = ({ crates: all }) => all.map(({ id }) => id)
  const listing = (...steps) => from({ crates: t.array(Crate) }, M.route('crates', 'crates'), ...steps)
  const codeBy = (forth, by) => {
    const result = put(forth, { crates }, right(forth.decode({ crates })), { by })
    return result.left?.[0].code
  }

  it.each([
    ['a computed field', listing(M.compute(ids, 'ids'))],
    ['the results of a function', listing(M.route('crates', C.each(C.map(({ id }) => ({ id }))), 'refs'))],
    [
      'a computed field of each row',
      from(
        { crates: t.array(Crate) },
        M.route(
          'crates',
          C.each(
            C.nested(
              from(
                Crate.props,
                M.auto(),
                M.compute(({ kilos }) => kilos * 2, 'pounds'),
              ),
            ),
          ),
          'crates',
        ),
      ),
    ],
  ])('is a fault beside %s', (_, forth) => {
    expect(codeBy(forth, 'kilo')).toBe('invalid_mapping')
    expect(codeBy(forth, 'kilos')).toBeUndefined()
  })

  it.each([t.unknown, t.UnknownArray, t.array(t.UnknownRecord)])('may be that of rows under $name', (codec) =>
    expect(codeBy(from({ crates: codec }, M.route('crates', 'crates')), 'kilos')).toBeUndefined(),
  )
})

it('a row in an Option is known by the key of its content', () => {
  const forth = from({ crates: t.array(K.option(Crate)) }, M.route('crates', 'crates'))
  const was = { crates: [null, sealed(1, 10), sealed(2, 20)] }
  const after = (...crates) => right(put(forth, was, { crates: crates.map(O.fromNullable) })).crates
  expect(after(null, crate(3, 10), crate(2, 20))).toEqual([null, crate(3, 10), sealed(2, 20)])
  expect(after(crate(2, 10), null, crate(1, 20))).toEqual([sealed(2, 10), null, sealed(1, 20)])
})

describe('a row that seems new is in doubt', () => {
  const refusal = (Row, was, now) => {
    const rows = was.map((row, pin) => ({ ...row, pin }))
    return left(put(from({ rows: t.array(Row) }, M.auto()), { rows }, { rows: now }))[0].message
  }

  it('if its one text has a word of a row that is gone', () => {
    const [was, now] = [
      ['Ida Roe', 'Max Poe', 'Eve Doe'],
      ['Max Lee', 'Eve Doe'],
    ].map((names) => names.map((name) => ({ name })))
    expect(refusal(t.type({ name: string }), was, now)).toContain('which element is which')
  })

  it('if it has the note of a row that only a number has paired with another', () => {
    const Row = t.intersection([t.type({ kilos: number }), t.partial({ note: string })])
    const was = [{ kilos: 1 }, { kilos: 2 }, { kilos: 3, note: 'fragile' }]
    const now = [{ kilos: 3 }, { kilos: 2 }, { kilos: 4, note: 'fragile' }]
    expect(refusal(Row, was, now)).toContain('which element is which')
    expect(refusal(Row, was, [...was.slice(0, 2), now[0], now[2]])).toContain('which element is which')
  })
})

describe('a row whose joined text still has parts of an old one', () => {
  const tagged = (separator) =>
    from(
      { rows: t.array(t.type({ name: string, tags: t.array(string) })) },
      M.route('rows.*.name', 'rows.*.name'),
      M.route('rows.*.tags', C.each(C.join(separator)), 'rows.*.tags'),
    )
  const tea = { name: 'Tea', tags: ['hot', 'green'] }
  const named = from(
    { rows: t.array(t.type({ first: string, last: string })) },
    M.route(
      'rows',
      C.each(C.nested(from({ first: string, last: string }, M.route(P.tuple('first', 'last'), C.join(' '), 'name')))),
      'rows',
    ),
  )
  const people = {
    rows: [
      { first: 'Ida', last: 'Berg', pin: 1 },
      { first: 'Max', last: 'Roth', pin: 2 },
    ],
  }
  const renamed = (...names) => put(named, people, { rows: names.map((name) => ({ name })) })

  it.each([';', ', ', '-', '/'])('is in doubt if it has hidden data, when joined by "%s"', (separator) => {
    const edit = { rows: [{ name: 'Sencha', tags: ['hot', 'new', 'green'].join(separator) }] }
    expect(left(put(tagged(separator), { rows: [{ ...tea, sku: 7 }] }, edit))[0].message).toContain('"by"')
    expect(right(put(tagged(separator), { rows: [tea] }, edit)).rows).toEqual([
      { name: 'Sencha', tags: ['hot', 'new', 'green'] },
    ])
  })

  it('is in doubt where it has moved, or stands in the place of another', () => {
    expect(left(renamed('Max Berg', 'Ida Berg'))[0].message).toContain('"by"')
    expect(left(renamed('Max Lang', 'Ida Kurz'))[0].message).toContain('"by"')
  })

  it('is known where it has stayed', () => {
    expect(right(renamed('Ida Lang', 'Max Kurz')).rows.map(({ pin }) => pin)).toEqual([1, 2])
  })

  it('is new if it has only words that a row which stays has too', () => {
    const rows = [
      { ...tea, sku: 7 },
      { name: 'Soup', tags: ['hot', 'red'], sku: 8 },
    ]
    const edit = [
      { name: 'Tea', tags: 'hot;green' },
      { name: 'Cocoa', tags: 'hot;brown' },
    ]
    expect(right(put(tagged(';'), { rows }, { rows: edit })).rows.map(({ sku }) => sku)).toEqual([7, undefined])
  })
})
