import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { Customer, customerOf, Order, table, turn } from './support.js'
import { giving, order, viewOf } from './load-fixtures.js'

describe('a load', () => {
  it('fills a field with what the codec declares, and only when the task runs', async () => {
    const { source, calls } = table('customers', Customer, (id) => frozen(customerOf(id)))
    const task = viewOf(source).decode(order)
    await turn()
    expect(calls).toEqual([])
    expect(await task()).toEqual(E.right({ id: 1, buyer: { name: 'c7', country: 'PT' } }))
    await task()
    expect(calls).toEqual([[7], [7]])
  })

  it('decodes what it loads once, and maps typed sources without decoding them', async () => {
    const { source, calls } = table('days', t.type({ next: K.isoDate }), () => ({ next: '2024-01-02' }))
    const step = pipe(M.from(t.type({ next: K.isoDate })), M.route('next', 'at'), M.build)
    const mapping = pipe(
      M.from(t.type({ day: K.isoDate })),
      A.load('day', source, C.required, C.nested(step), 'then'),
      A.build,
    )
    expect(right(await mapping.map({ day: new Date(0) })())).toEqual({ then: { at: new Date('2024-01-02') } })
    expect(calls).toEqual([[new Date(0)]])
  })

  it('gives each result its own copy of a value that they share', async () => {
    const { source } = table('customers', Customer, customerOf)
    const open = pipe(M.from(Order), A.load('customer', source, 'buyer'), A.build)
    for (const mapping of [viewOf(source), open]) {
      const [a, b] = right(await mapping.decodeAll([order, order])())
      expect(a.buyer).toEqual(b.buyer)
      expect(a.buyer).not.toBe(b.buyer)
    }
  })

  it('leaves a key that a batch left out absent, and lets null and absent keys by', async () => {
    const { source, calls } = table('names', t.string, (id) => (id === 0 ? 'zero' : undefined))
    const mapping = pipe(M.from(t.partial({ id: K.nullable(t.number) })), A.load('id', source, 'name'), A.build)
    const results = right(await mapping.decodeAll([{ id: 0 }, { id: 1 }, { id: null }, {}])())
    expect(results).toStrictEqual([{ name: 'zero' }, {}, { name: null }, {}])
    expect(calls).toEqual([[0, 1]])
  })

  it('starts for no invalid input, wherever the fault is', async () => {
    const { source, calls } = table('customers', Customer, customerOf)
    const mapping = pipe(
      M.from(t.type({ orders: t.array(Order), note: t.string, unread: t.boolean })),
      M.route('orders', C.each(C.nested(viewOf(source))), 'views'),
      M.route('note', C.nonEmpty, 'note'),
      A.build,
    )
    const good = { orders: [order], note: 'x', unread: true }
    const run = async (change) => faults(await mapping.decode({ ...good, ...change })())
    expect(await run({ orders: [order, { id: '2', customer: 8 }] })).toEqual(['invalid_type orders.1.id -> views.1.id'])
    expect(await run({ note: '' })).toEqual(['invalid_value note -> note'])
    expect(await run({ unread: 1 })).toEqual(['invalid_type unread'])
    expect(calls).toEqual([])
  })

  it('does not start for a route that a condition, a group or a selection leaves out', async () => {
    const { source, calls } = table('names', t.string, String)
    const mapping = pipe(
      M.from(Order),
      M.when(({ id }) => id > 1, A.load('id', source, 'big')),
      M.group(
        'detail',
        A.load(() => 2, source, 'detail'),
      ),
      A.load('customer', source, 'name'),
      A.build,
    )
    expect(right(await M.configure({ except: ['name'] })(mapping).decode(order)())).toEqual({})
    expect(calls).toEqual([])
    expect(right(await M.configure({ groups: 'detail' })(mapping).decode(order)())).toEqual({ detail: '2', name: '7' })
  })

  it('checks keys by the source’s key codec where the input has none', async () => {
    const { source, calls } = table('names', t.string, String, { key: t.number })
    const mapping = pipe(M.to(t.type({ name: t.string })), A.load('id', source, 'name'), A.build)
    expect(faults(await mapping.decode({ id: { $ne: 1 } })())).toEqual(['invalid_type id -> name'])
    expect(calls).toEqual([])
    expect(right(await mapping.decode({ id: 1 })())).toEqual({ name: '1' })
  })
})

describe('a load that goes wrong', () => {
  const boom = new Error('secret')
  const raise = () => {
    throw boom
  }

  it.each([
    ['gives a Left', () => TE.left(boom), 'failed', boom],
    ['throws', raise, 'threw', boom],
    ['gives a task that throws', () => raise, 'threw', boom],
    ['rejects', () => () => Promise.reject(boom), 'threw', boom],
    ['returns a promise that rejects', () => Promise.reject(boom), 'must return a TaskEither', undefined],
    ['resolves to no Either', () => async () => customerOf(1), 'must return a TaskEither', undefined],
  ])('names the source and both paths when it %s', async (_, load, words, cause) => {
    expect(left(await giving(load).decode(order)())).toEqual([
      { code: 'load_failed', message: `the source customers ${words}`, source: ['customer'], target: ['buyer'], cause },
    ])
  })

  it('points at the key, not inside it, for a value of the wrong shape', async () => {
    const result = await giving(() => TE.right({ name: 5 })).decode(order)()
    expect(faults(result)).toEqual(['load_failed customer -> buyer.name', 'load_failed customer -> buyer.country'])
    expect(left(result)[0]).toMatchObject({
      message: 'the source customers gave a bad value at name: expected string, received number',
      expected: 'string',
      received: 'number',
    })
  })

  it('points at the key for a fault that a nested mapping finds in the loaded value', async () => {
    const { source } = table('customers', Customer, () => ({ name: '', country: 'PT' }))
    const named = pipe(M.from(Customer), M.route('name', C.nonEmpty, 'title'), M.build)
    const mapping = pipe(M.from(Order), A.load('customer', source, C.required, C.nested(named), 'buyer'), A.build)
    expect(faults(await mapping.decode(order)())).toEqual(['invalid_value customer -> buyer.title'])
  })

  it.each([[[customerOf(7)]], [{ 7: customerOf(7) }], [null]])('refuses a batch that is no Map: %j', async (found) => {
    const source = A.batchSource({ name: 'customers', codec: Customer, load: () => TE.right(found) })
    const result = await viewOf(source).decode(order)()
    expect(faults(result)).toEqual(['load_failed customer -> buyer'])
    expect(left(result)[0].message).toContain('the source customers must give a Map')
  })

  it('reports every failed load of an input at once', async () => {
    const down = (name) => A.source({ name, codec: t.string, load: () => TE.left('down') })
    const mapping = pipe(M.from(Order), A.load('id', down('a'), 'a'), A.load('customer', down('b'), 'b'), A.build)
    expect(faults(await mapping.decodeAll([order])())).toEqual([
      'load_failed 0.id -> 0.a',
      'load_failed 0.customer -> 0.b',
    ])
  })
})

describe('A.include', () => {
  const contact = pipe(M.from(Customer), M.route('name', C.upper, 'name'), M.route('country', 'land'), M.build)
  const Flat = t.type({ id: t.number, name: t.string, land: t.string })
  const flat = (source) => pipe(M.between(Order, Flat), M.route('id', 'id'), A.include('customer', source, contact))

  it('fills several fields from one load, and yields to an explicit route', async () => {
    const { source, calls } = table('customers', Customer, customerOf)
    expect(right(await A.build(flat(source)).decode(order)())).toEqual({ id: 1, name: 'C7', land: 'PT' })
    expect(calls).toEqual([[7]])
    const overridden = pipe(flat(source), M.constant('here', 'land'), A.build)
    expect(right(await overridden.decode(order)())).toEqual({ id: 1, name: 'C7', land: 'here' })
  })

  it('gives one error for a value that is absent or bad', async () => {
    const mapping = A.build(
      flat(table('customers', Customer, (id) => (id ? { name: 'x', country: 1 } : undefined)).source),
    )
    const absent = await mapping.decode({ id: 1, customer: 0 })()
    expect(faults(absent)).toEqual(['missing customer -> name'])
    expect(left(absent)[0].message).toBe('the source customers has no value for this key')
    expect(faults(await mapping.decode(order)())).toEqual(['load_failed customer -> name'])
  })

  it('lands under `to`, and with `optional` fills nothing where there is no value', async () => {
    const { source } = table('customers', Customer, (id) => (id ? customerOf(id) : undefined))
    const Target = t.partial({ buyer: t.type({ name: t.string }) })
    const mapping = pipe(
      M.between(Order, Target),
      A.include('customer', source, contact, { to: 'buyer', optional: true }),
      A.build,
    )
    expect(right(await mapping.decodeAll([order, { id: 2, customer: 0 }])())).toStrictEqual([
      { buyer: { name: 'C7' } },
      {},
    ])
  })

  it('takes a fragment that loads in turn', async () => {
    const countries = table('countries', t.string, (code) => `${code}!`)
    const fragment = pipe(M.from(Customer), A.load('country', countries.source, 'land'), A.build)
    const customers = table('customers', Customer, ({ id }) => customerOf(id))
    const mapping = pipe(M.from(Order), A.include({ id: 'customer' }, customers.source, fragment), A.build)
    expect(right(await mapping.decode(order)())).toEqual({ land: 'PT!' })
  })
})

describe('an async check point', () => {
  const taken = A.checkPoint((name, { context }) =>
    context.includes(name) ? TE.left('is taken') : TE.right(`@${name}`),
  )
  const mapping = pipe(
    M.from(t.type({ names: t.array(t.string) })),
    M.route('names', C.each(C.chain(C.trim, taken, C.upper)), 'handles'),
    A.build,
    M.configure({ context: ['bo'] }),
  )

  it('changes a value or refuses it, with both paths', async () => {
    expect(right(await mapping.decode({ names: [' al', 'cy'] })())).toEqual({ handles: ['@AL', '@CY'] })
    expect(left(await mapping.decode({ names: ['al', 'bo'] })())).toEqual([
      { code: 'invalid_value', message: 'is taken', source: ['names', 1], target: ['handles', 1] },
    ])
  })

  it('works in hooks, once, and can name a field', async () => {
    let calls = 0
    const hooked = pipe(
      M.from(Order),
      M.before(A.checkPoint((source) => TE.right({ ...source, id: source.id + ++calls }))),
      M.route('id', 'n'),
      M.after(A.checkPoint((target) => (target.n > 2 ? TE.left({ message: 'is big', path: 'n' }) : TE.right(target)))),
      A.build,
    )
    expect(right(await hooked.decode(order)())).toEqual({ n: 2 })
    expect(faults(await hooked.decode(order)())).toEqual(['invalid_value id -> n'])
  })

  it.each([
    ['threw', () => () => Promise.reject(new Error('no'))],
    ['invalid_mapping', async () => E.right(1)],
    ['timeout', () => () => new Promise(() => {})],
  ])('gives %s for a function that misbehaves', async (code, fn) => {
    const checked = pipe(M.from(Order), M.route('id', A.checkPoint(fn, { name: 'check', timeout: 5 }), 'n'), A.build)
    const result = await checked.decode(order)()
    expect(faults(result)).toEqual([`${code} id -> n`])
    expect(left(result)[0].message).toContain('the check point check')
  })
})
