import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, test } from 'vitest'
import { right } from '../support/results.js'
import { Customer, customerOf, Order, table } from './support.js'

describe('only and except skip the loads of a nested mapping', () => {
  const order = { id: 1, customer: 7 }
  const setUp = () => {
    const { calls, source } = table('customers', Customer, customerOf)
    return { calls, view: pipe(M.from(Order), M.route('id', 'id'), A.load('customer', source, 'buyer'), A.build) }
  }
  const around = (codec, ...route) => pipe(M.from(t.type({ a: codec })), M.route('a', ...route), A.build)

  test.each([
    ['in a field', (view) => around(Order, C.nested(view), C.required, 'a'), order, 'a', { id: 1 }],
    ['if present', (view) => around(K.nullable(Order), C.ifPresent(C.nested(view)), 'a'), order, 'a', { id: 1 }],
    [
      'in a list',
      (view) => around(t.array(Order), C.each(C.nested(view)), C.nonEmpty, 'a'),
      [order],
      'a.*',
      [{ id: 1 }],
    ],
    ['under a wildcard', (view) => around(t.array(Order), C.each(C.nested(view)), 'a.*'), [order], 'a.*', [{ id: 1 }]],
    [
      'two deep',
      (view) => around(t.type({ a: Order }), C.nested(around(Order, C.nested(view), 'a')), 'a'),
      { a: order },
      'a.a',
      { a: { id: 1 } },
    ],
    ['in a case', (view) => around(Order, C.nested(M.match('id', { 1: view })), 'a'), order, 'a', { id: 1 }],
  ])('%s', async (_, make, input, at, result) => {
    const { calls, view } = setUp()
    for (const options of [{ only: [`${at}.id`] }, { except: [`${at}.buyer`] }]) {
      expect(right(await M.configure(options)(make(view)).decode({ a: input })())).toStrictEqual({ a: result })
    }
    expect(calls).toEqual([])
    await M.configure({ only: [`${at}.buyer.name`] })(make(view)).decode({ a: input })()
    expect(calls).toEqual([[7]])
  })

  test('but a check point after it still sees the whole', async () => {
    const isPortuguese = C.refine(({ buyer }) => buyer.country === 'PT', 'must be in Portugal')
    const mapping = around(Order, C.nested(setUp().view), isPortuguese, 'a')
    expect(right(await M.configure({ only: ['a.id'] })(mapping).decode({ a: order })())).toEqual({ a: { id: 1 } })
  })
})

describe('a cache', () => {
  const counting = (options, value) => {
    const loads = []
    const load = (_, { context }) => (loads.push(context), TE.right(value))
    const source = A.source({ name: 'plans', codec: K.nullable(t.string), load, ...options })
    const mapping = pipe(M.from(t.number), M.context(), A.load([], source, 'plan'), A.build)
    return { loads, run: async (context) => right(await M.configure({ context })(mapping).decode(1)()).plan }
  }

  test("of a user's misses when it answers null", async () => {
    const kept = new Map()
    const cache = { get: async (key) => kept.get(key) ?? null, set: (key, value) => kept.set(key, value) }
    const { loads, run } = counting({ cache }, 'gold')
    expect([await run({}), await run({}), loads.length]).toEqual(['gold', 'gold', 1])
  })

  test('of ours keeps a null that was loaded', async () => {
    const { loads, run } = counting({ cache: A.cache() }, null)
    expect([await run({}), await run({}), loads.length]).toEqual([null, null, 1])
  })

  test.each([({ id }) => id, ({ id }) => id ?? null, ({ id }) => [id], ({ id }) => ({ id })])(
    'shares nothing where the scope %s finds nothing',
    async (cacheScope) => {
      const { loads, run } = counting({ cache: A.cache(), cacheScope }, 'gold')
      for (const context of [{ name: 'a' }, { name: 'b' }, { id: 0 }, { id: 0 }]) await run(context)
      expect(loads).toEqual([{ name: 'a' }, { name: 'b' }, { id: 0 }])
    },
  )
})
