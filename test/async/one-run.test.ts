import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { Customer, customerOf, held, Order, range, table, turn } from './support.js'
import { order, viewOf } from './load-fixtures.js'

describe('one run', () => {
  const rows = range(100).map((id) => ({ id, customer: id % 5 }))

  it('loads a key once for each source, across routes and rounds', async () => {
    const { source, calls } = table('next', t.number, (n) => n + 1)
    const mapping = pipe(
      M.from(t.number),
      A.load([], source, A.lookup(source), 'two'),
      A.load([], source, 'one'),
      A.build,
    )
    expect(right(await mapping.decodeAll([1, 2, 1])())).toEqual([
      { one: 2, two: 3 },
      { one: 3, two: 4 },
      { one: 2, two: 3 },
    ])
    expect(calls).toEqual([[1, 2], [3]])
  })

  it('splits a batch at its maximum size', async () => {
    const { source, calls } = table('customers', Customer, customerOf, { maxBatchSize: 2 })
    expect(right(await viewOf(source).decodeAll(rows)())).toHaveLength(100)
    expect(calls).toEqual([[0, 1], [2, 3], [4]])
  })

  it('runs independent loads side by side', async () => {
    const [a, b] = [held('a'), held('b')]
    const result = pipe(M.from(Order), A.load('id', a.source, 'a'), A.load('id', b.source, 'b'), A.build).decode(
      order,
    )()
    await turn()
    expect([a.open.length, b.open.length]).toEqual([1, 1])
    b.open[0].resolve(E.right('B'))
    a.open[0].resolve(E.right('A'))
    expect(right(await result)).toEqual({ a: 'A', b: 'B' })
  })

  it.each([
    [10, {}, {}],
    [3, {}, { concurrency: 3 }],
    [2, { concurrency: 2 }, { concurrency: 3 }],
  ])('keeps %i calls open at most', async (most, own, supervision) => {
    const { source, open } = held('names', own)
    const result = pipe(M.from(Order), A.load('id', source, 'name'), A.build, A.supervise(supervision)).decodeAll(
      rows,
    )()
    for (let answered = 0; answered < rows.length; answered++) {
      await turn()
      expect(open.length - answered).toBe(Math.min(most, rows.length - answered))
      open[answered].resolve(E.right(`n${open[answered].key}`))
    }
    expect(right(await result)).toEqual(rows.map(({ id }) => ({ name: `n${id}` })))
  })

  it('calls each of the user’s functions once for a value, however many rounds it takes', async () => {
    const { source } = table('next', t.number, (n) => n + 1)
    const seen = []
    const note = (name, result) => (value) => (seen.push(name), result(value))
    const Counted = new t.Type('Counted', t.number.is, note('codec', t.success), t.identity)
    const mapping = pipe(
      M.from(t.type({ id: Counted, list: t.array(t.number) })),
      M.before(note('before', E.right)),
      M.compute(
        note('compute', () => 1),
        'one',
      ),
      M.when(
        note('when', () => true),
        M.route('list', C.each(C.scoped(note('scoped', E.right))), 'list'),
      ),
      A.load('id', source, C.map(note('map', (n) => n * 10)), A.lookup(source), A.lookup(source), 'deep'),
      M.after(note('after', E.right)),
      A.build,
    )
    expect(right(await mapping.decode({ id: 1, list: [5, 6] })())).toEqual({ one: 1, list: [5, 6], deep: 22 })
    expect(seen.sort()).toEqual(['after', 'before', 'codec', 'compute', 'map', 'scoped', 'scoped', 'when'])
  })

  it('ends though a key is different each time that it is made or read', async () => {
    let count = 0
    const { source, calls } = table('echo', t.number, (n) => n)
    const mapping = pipe(
      M.from(t.type({ id: t.number })),
      A.load('id', source, 'read'),
      A.load(() => count++, source, 'made'),
      A.build,
    )
    const input = {
      get id() {
        return count++
      },
    }
    expect(right(await mapping.decode(input)())).toEqual({ read: 0, made: 1 })
    expect(calls).toEqual([[0, 1]])
  })

  it('gives up on an input that grows each time that it is read', async () => {
    let length = 0
    const { source } = table('echo', t.number, (n) => n)
    const mapping = pipe(
      M.from(t.type({ ids: t.array(t.number) })),
      M.route('ids', C.each(A.lookup(source)), 'all'),
      A.build,
    )
    const input = {
      get ids() {
        return range(++length)
      },
    }
    expect(faults(await M.configure({ limits: { depth: 2 } })(mapping).decode(input)())).toEqual(['too_deep'])
  })

  it('does not run a row again once it has ended', async () => {
    const { source } = table('next', t.number, (n) => n + 1)
    const mapping = pipe(M.from(t.partial({ id: t.number })), A.load('id', source, A.lookup(source), 'n'), A.build)
    let reads = 0
    const plain = {
      get id() {
        return void reads++
      },
    }
    expect(right(await mapping.decodeAll([plain, { id: 1 }])())).toEqual([{}, { n: 3 }])
    expect(reads).toBe(1)
  })

  it('stops at the limit on errors, with nothing loaded', async () => {
    const { source, calls } = table('customers', Customer, customerOf)
    const result = await M.configure({ limits: { errors: 2 } })(viewOf(source)).decodeAll([order, 1, 2, 3, 4])()
    expect(faults(result)).toEqual(['invalid_type 1', 'invalid_type 2', 'too_many_errors'])
    expect(calls).toEqual([])
  })
})
