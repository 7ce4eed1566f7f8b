import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { right } from '../support/results.js'
import { Customer, customerOf, Order, range, table } from './support.js'
import { order } from './load-fixtures.js'

describe('keys', () => {
  it('come from several fields, and are equal by value, Dates too', async () => {
    const calls = []
    const source = A.batchSource({
      name: 'prices',
      codec: t.string,
      load: (keys) => {
        calls.push(keys)
        return TE.right(
          new Map(keys.map(({ sku, day }) => [{ day: new Date(day), sku }, `${sku} ${day.getUTCDate()}`])),
        )
      },
    })
    const mapping = pipe(
      M.from(t.type({ item: t.type({ sku: t.string }), at: K.isoDate })),
      A.load({ sku: 'item.sku', day: P.lens('at') }, source, 'price'),
      A.build,
    )
    const rows = [
      ['a', '01'],
      ['a', '01'],
      ['a', '02'],
      ['b', '01'],
    ].map(([sku, day]) => ({ item: { sku }, at: `2024-01-${day}` }))
    expect(right(await mapping.decodeAll(rows)()).map(({ price }) => price)).toEqual(['a 1', 'a 1', 'a 2', 'b 1'])
    expect(calls.map((keys) => keys.length)).toEqual([3])
  })

  it('that only look alike stay apart', async () => {
    const cyclic = () => ((self) => Object.assign(self, { self }))({})
    const keys = [
      ...[
        1,
        '1',
        1n,
        '1n',
        true,
        'true',
        new Date(1),
        '@1',
        [1],
        ['1'],
        '[1]',
        [[1]],
        [1, 2],
        ['1,2'],
        [null],
        [undefined],
      ],
      ...[
        [],
        {},
        { a: 1, b: 2 },
        { 'a":1,"b': 2 },
        JSON.parse('{"__proto__":1}'),
        Uint8Array.of(1),
        Symbol('a'),
        Symbol('a'),
      ],
      ...[new Map(), new Map(), cyclic(), cyclic()],
    ]
    const { source, calls } = table('any', t.number, (key) => keys.indexOf(key))
    const mapping = pipe(
      M.from(t.number),
      A.load((index) => keys[index], source, 'index'),
      A.build,
    )
    expect(right(await mapping.decodeAll(range(keys.length))()).map(({ index }) => index)).toEqual(range(keys.length))
    expect(calls).toHaveLength(1)
  })

  it('come from the context, which the source sees as well', async () => {
    const { source } = table('users', t.string, (id, { tenant }) => `${tenant}/${id}`)
    const mapping = pipe(
      M.from(Order),
      A.load((_, { user }) => user, source, 'viewer'),
      A.build,
    )
    const as = (context) => M.configure({ context })(mapping).decode(order)()
    const both = await Promise.all([as({ tenant: 'a', user: 1 }), as({ tenant: 'b', user: 1 })])
    expect(both.map(right)).toEqual([{ viewer: 'a/1' }, { viewer: 'b/1' }])
  })

  it('are not shared between the contexts of two nested mappings', async () => {
    const { source } = table('names', t.string, (id, tenant) => `${tenant}/${id}`)
    const inner = pipe(M.from(t.number), A.load([], source, 'name'), A.build)
    const under = (context) => C.nested(M.configure({ context })(inner))
    const mapping = pipe(M.from(Order), M.route('id', under('a'), 'a'), M.route('id', under('b'), 'b'), A.build)
    expect(right(await mapping.decode(order)())).toEqual({ a: { name: 'a/1' }, b: { name: 'b/1' } })
  })

  it('come from another source, which loads first', async () => {
    const customers = table('customers', Customer, customerOf)
    const countries = table('countries', t.string, (code) => code.toLowerCase())
    const mapping = pipe(
      M.from(Order),
      A.load(
        'customer',
        customers.source,
        C.required,
        C.map(({ country }) => country),
        A.lookup(countries.source),
        'land',
      ),
      A.build,
    )
    const results = right(await mapping.decodeAll(range(4).map((id) => ({ id, customer: id })))())
    expect(results.map(({ land }) => land)).toEqual(['no', 'pt', 'no', 'pt'])
    expect([customers.calls, countries.calls]).toEqual([[[0, 1, 2, 3]], [['NO', 'PT']]])
  })
})
