import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Rows from 'routelens/Rows'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { backOf, built, outOf, putIn, through } from './support.js'

const renaming = (props, routes) => built(M.from(t.type(props)), M.routes(routes))
const level = {
  by: 'o',
  mapping: renaming({ o: t.number, day: K.isoDate }, { id: 'o', day: 'day' }),
  one: { buyer: { by: 'b', mapping: renaming({ b: t.string }, { name: 'b' }) } },
  many: {
    lines: {
      by: 'l',
      mapping: renaming({ l: t.number, qty: t.number }, { no: 'l', qty: 'qty' }),
      many: { parts: { by: 'p', mapping: renaming({ p: t.string }, { code: 'p' }) } },
    },
  },
}
const mapping = through(t.UnknownArray, C.fromJoin(level))

const DAY = '2024-05-17T00:00:00.000Z'
const row = (o, b, l, qty, p) => ({ o, day: DAY, b, l, qty, p })
const rows = frozen([
  row(1, 'Ada', 1, 5, 'x'),
  row(1, 'Ada', 1, 5, 'y'),
  row(1, 'Ada', 2, 6, null),
  row(2, null, null, null, null),
])
const orders = frozen([
  {
    id: 1,
    day: new Date(DAY),
    buyer: { name: 'Ada' },
    lines: [
      { no: 1, qty: 5, parts: [{ code: 'x' }, { code: 'y' }] },
      { no: 2, qty: 6, parts: [] },
    ],
  },
  { id: 2, day: new Date(DAY), buyer: null, lines: [] },
])

describe('C.fromJoin', () => {
  it('nests to any depth, with an empty list or null for what matched nothing, in any order of rows', () => {
    expect(outOf(mapping, rows)).toStrictEqual(orders)
    expect(
      outOf(
        mapping,
        [0, 3, 2, 1].map((index) => rows[index]),
      ),
    ).toStrictEqual(orders)
  })

  it('reports an error at its row and column', () => {
    expect(faults(mapping.decode({ in: rows.with(2, row(1, 'Ada', 2, 'x', 7)) }))).toEqual([
      'invalid_type in.2.qty -> out.0.lines.1.qty',
      'invalid_type in.2.p -> out.0.lines.1.parts.0.code',
    ])
  })

  it.each([
    ['rows of one object that disagree', row(1, 'Ada', 1, 9, 'z'), 'ambiguous in.1.qty -> out'],
    ['a second match where one is expected', row(1, 'Bo', 1, 5, 'x'), 'too_many_rows in.1.b -> out'],
    ['a null key at the top', row(null, null, null, null, null), 'invalid_type in.1.o -> out'],
    ['a key column that is not there', { o: 3, day: DAY, b: null }, 'missing in.1.l -> out'],
    ['what is no row', 7, 'invalid_type in.1 -> out'],
  ])('refuses %s', (_, bad, fault) => {
    expect(faults(mapping.decode({ in: [rows[0], bad] }))).toEqual([fault])
  })

  it('takes a key of several columns, and __proto__ as a key and as a field', () => {
    const same = renaming({ a: t.string, b: t.string }, { a: 'a', b: 'b' })
    const join = C.fromJoin({ by: ['a', 'b'], mapping: same, many: { ['__proto__']: { by: 'a', mapping: same } } })
    const pairs = [
      { a: '__proto__', b: ',' },
      { a: '__proto__,', b: '' },
    ]
    expect(right(join([...pairs, ...pairs])).map(Object.entries)).toEqual(
      pairs.map((pair) => [...Object.entries(pair), ['__proto__', [pair]]]),
    )
  })

  it('goes back to the rows', () => {
    expect(backOf(mapping, orders)).toEqual(rows)
  })

  it('puts an edit into every row that repeats the column, and keeps other columns', () => {
    const original = rows.map((one, index) => ({ ...one, etag: index }))
    const edited = structuredClone(orders)
    edited[0].lines[0].qty = 8
    expect(putIn(mapping, original, edited)).toEqual(original.map((one) => (one.l === 1 ? { ...one, qty: 8 } : one)))
    expect(left(M.putBack(mapping, { in: original })({ out: orders.slice(1) }))[0].code).toBe('irreversible')
    expect(putIn(mapping, rows, orders.slice(1))).toEqual(rows.slice(3))
  })

  it('removes an inner object from the rows that have it', () => {
    const edited = orders.with(0, { ...orders[0], lines: orders[0].lines.slice(1) })
    expect(putIn(mapping, rows, edited)).toEqual(rows.slice(2))
  })

  it('takes the columns of a level with no source codec from its routes', () => {
    const open = (to, from) =>
      built(M.to(t.type({ [to]: t.number, n: t.number })), M.routes({ [to]: from, n: `${from}_n` }))
    const join = through(
      t.UnknownArray,
      C.fromJoin({ by: 'o', mapping: open('id', 'o'), many: { lines: { by: 'l', mapping: open('no', 'l') } } }),
    )
    const given = [1, 2].map((l) => ({ o: 1, o_n: 5, l, l_n: 6 }))
    const [order] = outOf(join, given)
    expect(faults(join.decode({ in: given.with(1, { ...given[1], o_n: 7 }) }))).toEqual(['ambiguous in.1.o_n -> out'])
    expect(backOf(join, [order])).toEqual(given)
    expect(putIn(join, given, [{ ...order, n: 9 }])).toEqual(given.map((one) => ({ ...one, o_n: 9 })))
  })

  it('traces a field to its column', () => {
    expect(Lineage.sourcesOf(mapping, 'out.*.lines.*.qty')).toContainEqual(['in', '*', 'qty'])
  })
})

describe('Rows.streamJoin', () => {
  const all = async (source, given = level) => {
    const results = []
    for await (const result of Rows.streamJoin(given)(source)) results.push(result)
    return results
  }

  it('gives each object as soon as a row of the next is read, and closes the source when it is left', async () => {
    const log = []
    async function* source() {
      try {
        for (const one of [...rows, row(3, null, null, null, null)]) yield (log.push(one.o), one)
      } finally {
        log.push('closed')
      }
    }
    for await (const result of Rows.streamJoin(level)(source())) {
      expect(right(result)).toEqual(orders[0])
      break
    }
    expect(log).toEqual([1, 1, 1, 2, 'closed'])
    expect((await all(rows)).map(right)).toEqual(orders)
  })

  it('goes on after a bad object, whose errors count all the rows', async () => {
    const results = await all([...rows, row(3, null, 1, 'x', null), null, row(4, null, null, null, null)])
    expect(results.map((result) => (result.right ? result.right.id : faults(result)[0]))).toEqual([
      1,
      2,
      'invalid_type 5',
      'invalid_type 4.qty -> 3.lines.0.qty',
      4,
    ])
  })

  it('ends with an error if the rows are not sorted', async () => {
    expect(faults((await all([rows[0], rows[3], rows[1]])).at(-1))).toEqual(['duplicate_key 2.o'])
  })

  it('does not give an object whose rows broke off', async () => {
    function* source() {
      yield rows[0]
      throw new Error('lost')
    }
    expect((await all(source())).map(faults)).toEqual([['threw 1']])
  })

  it('reports a faulty level once', async () => {
    expect((await all(rows, { by: 'o' })).map(faults)).toEqual([['invalid_mapping']])
  })
})
