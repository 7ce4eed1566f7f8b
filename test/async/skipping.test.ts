import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { left, right } from '../support/results.js'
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
    [
      'in a record',
      (view) => around(t.record(t.string, Order), C.values(C.nested(view)), 'a'),
      { x: order },
      'a.*',
      { x: { id: 1 } },
    ],
    [
      'in the last option',
      (view) =>
        around(t.unknown, C.decode(M.firstOf(pipe(M.from(t.string), M.compute(Number, 'id'), M.build), view)), 'a'),
      order,
      'a',
      { id: 1 },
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

describe('only and except', () => {
  const order = { id: 1, customer: 7 }
  const choosing = async (options, mapping, input = order) => right(await M.configure(options)(mapping).decode(input)())

  test.each([[[]], [['buyer']]])('skip the loads in a fragment that is included at %j', async (to) => {
    const customers = table('customers', Customer, customerOf)
    const countries = table('countries', t.type({ code: t.string, size: t.number }), (code) => ({ code, size: 1 }))
    const contact = pipe(
      M.from(Customer),
      M.route('name', 'name'),
      A.load('country', countries.source, 'land'),
      A.build,
    )
    const mapping = pipe(M.from(Order), A.include('customer', customers.source, contact, { to }), A.build)
    const at = (path) => [...to, path].join('.')
    const placed = (value) => (to.length > 0 ? { buyer: value } : value)
    const { name, country } = customerOf(7)
    expect(await choosing({ only: [at('name')] }, mapping)).toStrictEqual(placed({ name }))
    expect(await choosing({ except: [at('land')] }, mapping)).toStrictEqual(placed({ name }))
    expect(countries.calls).toEqual([])
    expect(await choosing({ except: [at('land.size')] }, mapping)).toEqual(placed({ name, land: { code: country } }))
  })

  test('skip the loads beside a value that they can only cut down after', async () => {
    const { calls, source } = table('customers', Customer, customerOf)
    const Noted = t.type({ customer: t.number, notes: t.record(t.string, t.string) })
    const mapping = pipe(M.from(Noted), M.route('notes', 'notes'), A.load('customer', source, 'buyer'), A.build)
    const input = { customer: 7, notes: { a: 'x', b: 'y' } }
    for (const options of [{ only: ['notes.a'] }, { except: ['notes.b', 'buyer'] }])
      expect(await choosing(options, mapping, input)).toStrictEqual({ notes: { a: 'x' } })
    expect(calls).toEqual([])
  })

  test("skip the loads that a file's rule does not read, and keep the rule", async () => {
    const { calls, source } = table('customers', Customer, customerOf)
    const ruledBy = (rule) => {
      const routes = 'routes: { id: id, n: customer, buyer: { from: customer, via: { load: customers } } }'
      const file = `version: 1\n${routes}\nafter: { refine: { test: "${rule}", message: broken } }`
      return right(Spec.parseAsync(file, { sources: { customers: source } }))
    }
    for (const options of [{ only: ['id'] }, { except: ['n', 'buyer'] }]) {
      expect(await choosing(options, ruledBy('value.n == 7'))).toStrictEqual({ id: 1 })
      const broken = await M.configure(options)(ruledBy('value.n == 8')).decode(order)()
      expect(left(broken)).toMatchObject([{ message: 'broken' }])
    }
    expect(calls).toEqual([])
    for (const options of [{ only: ['id'] }, { except: ['n', 'buyer'] }])
      expect(await choosing(options, ruledBy('has(value.buyer.name)'))).toStrictEqual({ id: 1 })
  })

  test('keep the load that makes an earlier option fail', async () => {
    const { source } = table('customers', Customer, () => undefined)
    const known = pipe(M.from(Order), M.route('id', 'id'), A.load('customer', source, C.required, 'buyer'), A.build)
    const guest = pipe(
      M.from(Order),
      M.compute(() => 0, 'id'),
      M.build,
    )
    expect(await choosing({ only: ['id'] }, A.build(M.firstOf(known, guest)))).toStrictEqual({ id: 0 })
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
