import { getEventListeners } from 'node:events'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { held, range, table, turn } from './support.js'

const nameBy = (source) => pipe(M.from(t.type({ id: t.number })), A.load('id', source, 'name'), A.build)
const rowsOf = (...ids) => ids.map((id) => ({ id }))
const namesIn = (result) => right(result).map(({ name }) => name)
const failing = (name) => A.source({ name, codec: t.string, load: () => TE.left(`${name} is down`) })

// An unhandled rejection fails the whole run by itself.
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => {
  const timers = vi.getTimerCount()
  vi.useRealTimers()
  expect(timers).toBe(0)
})

describe('a fallback', () => {
  it('is never asked when the first source succeeds, even with no value', async () => {
    const first = table('first', t.string, (id) => (id === 1 ? 'one' : undefined))
    const second = table('second', t.string, String)
    expect(namesIn(await nameBy(A.fallback(second.source)(first.source)).decodeAll(rowsOf(1, 2))())).toEqual([
      'one',
      undefined,
    ])
    expect(second.calls).toEqual([])
  })

  it('is asked, in one batch, for just the keys that failed, timed out, or had a wrong or bad value', async () => {
    const answers = [TE.right('fine'), TE.left('down'), () => new Promise(() => {}), TE.right(5), TE.right('')]
    const first = A.source({ name: 'first', codec: t.string, timeout: 50, load: (id) => answers[id] })
    const second = table('second', t.string, (id) => `spare ${id}`)
    const source = pipe(first, A.fallback(second.source, { isBad: (name) => name === '' }))
    const result = nameBy(source).decodeAll(rowsOf(0, 1, 2, 3, 4))()
    await vi.advanceTimersByTimeAsync(50)
    expect(namesIn(await result)).toEqual(['fine', 'spare 1', 'spare 2', 'spare 3', 'spare 4'])
    expect(second.calls).toEqual([[1, 2, 3, 4]])
  })

  it('chains, and shows each cause when all fail', async () => {
    const empty = table('b', t.string, () => undefined).source
    const rest = A.fallback(table('c', t.string, () => 5).source, { isBad: (name) => name === undefined })
    const [error] = left(
      await nameBy(pipe(failing('a'), A.fallback(rest(empty)), A.fallback(failing('d')))).decode({ id: 1 })(),
    )
    expect(error).toMatchObject({ code: 'load_failed', source: ['id'], target: ['name'] })
    expect(error.cause.map(({ message }) => message)).toEqual([
      'the source a failed',
      'the source b gave a value that isBad refused',
      'the source c gave a bad value: expected string, received number',
      'the source d failed',
    ])
    expect(error.message).toBe(error.cause.map(({ message }) => message).join('; then '))
    expect([error.cause[0].cause, error.cause[3].cause]).toEqual(['a is down', 'd is down'])
  })

  it('moves on when isBad throws', async () => {
    const isBad = () => {
      throw new Error('no')
    }
    const source = A.fallback(table('b', t.string, () => 'b').source, { isBad })(table('a', t.string, String).source)
    expect(right(await nameBy(source).decode({ id: 1 })())).toEqual({ name: 'b' })
  })

  it('shares its sources’ loads with the routes that use them directly', async () => {
    const first = table('first', t.string, (id) => (id === 1 ? 5 : 'first'))
    const second = table('second', t.string, () => 'second')
    const mapping = pipe(
      M.from(t.type({ a: t.number, b: t.number })),
      A.load('a', A.fallback(second.source)(first.source), 'either'),
      A.load('b', first.source, 'first'),
      A.load('a', second.source, 'second'),
      A.build,
    )
    expect(right(await mapping.decode({ a: 1, b: 2 })())).toEqual({
      either: 'second',
      first: 'first',
      second: 'second',
    })
    expect([first.calls.map((keys) => keys.sort()), second.calls]).toEqual([[[1, 2]], [[1]]])
  })
})

describe('a time-out', () => {
  it('ends a call that ignores its signal, and swallows its late rejection', async () => {
    const { source, open } = held('names', { timeout: 100 })
    const result = nameBy(source).decode({ id: 1 })()
    await vi.advanceTimersByTimeAsync(99)
    expect(open[0].signal.aborted).toBe(false)
    await vi.advanceTimersByTimeAsync(1)
    expect(left(await result)).toEqual([
      { code: 'timeout', message: 'the source names did not answer within 100 ms', source: ['id'], target: ['name'] },
    ])
    expect(open[0].signal.reason.name).toBe('TimeoutError')
    open[0].reject(new Error('late'))
    await turn()
  })

  it('does not count the time that a call waits for its turn', async () => {
    const load = (id) => () => new Promise((resolve) => setTimeout(resolve, 60, E.right(`n${id}`)))
    const source = A.source({ name: 'names', codec: t.string, timeout: 100, concurrency: 1, load })
    const result = nameBy(source).decodeAll(rowsOf(1, 2, 3))()
    await vi.advanceTimersByTimeAsync(180)
    expect(namesIn(await result)).toEqual(['n1', 'n2', 'n3'])
  })

  it('is not waited out for every key of a source that is down', async () => {
    const { source, open } = held('names', { timeout: 100 })
    const result = A.partition(nameBy(source))(rowsOf(...range(1000)))()
    await vi.advanceTimersByTimeAsync(300)
    const { bad } = right(await result)
    expect(bad.map(({ errors }) => errors[0].code)).toEqual(range(1000).map(() => 'timeout'))
    expect(open.length).toBeLessThan(30)
  })
})

describe('a signal', () => {
  it('ends the run, aborts its open calls, and starts neither queued ones nor a fallback', async () => {
    const { source, open } = held('names', { timeout: 1000, concurrency: 2 })
    const spare = table('spare', t.string, String)
    const controller = new AbortController()
    const mapping = A.supervise({ signal: controller.signal })(nameBy(A.fallback(spare.source)(source)))
    const result = M.configure({ context: 1 })(mapping).decodeAll(rowsOf(1, 2, 3))()
    await turn()
    controller.abort('enough')
    expect(left(await result)).toEqual([
      { code: 'aborted', message: 'the run was aborted', source: [], cause: 'enough' },
    ])
    expect(open.map(({ signal }) => signal.reason)).toEqual(['enough', 'enough'])
    expect(spare.calls).toEqual([])
    expect(getEventListeners(controller.signal, 'abort')).toEqual([])
    for (const { reject } of open) reject(new Error('late'))
    await turn()
  })

  it('starts nothing if it has aborted already', async () => {
    const { source, calls } = table('names', t.string, String)
    expect(faults(await A.supervise({ signal: AbortSignal.abort() })(nameBy(source)).decode({ id: 1 })())).toEqual([
      'aborted',
    ])
    expect(calls).toEqual([])
  })

  it('has one listener however many runs share it, and none after them', async () => {
    const { source, open } = held('names', { timeout: 1000 })
    const { signal } = new AbortController()
    const results = range(50).map((id) => A.supervise({ signal })(nameBy(source)).decode({ id })())
    await turn()
    expect(getEventListeners(signal, 'abort')).toHaveLength(1)
    for (const { resolve } of open) resolve(E.right('x'))
    expect((await Promise.all(results)).every(E.isRight)).toBe(true)
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })
})

describe('the observer', () => {
  it('sees each load, with its keys, outcome and duration', async () => {
    const slow = () => new Promise((resolve) => setTimeout(resolve, 20, E.right('slow')))
    const answers = [TE.left('down'), TE.right(5), slow, () => new Promise(() => {})]
    const first = A.source({ name: 'first', codec: t.string, timeout: 50, load: (id) => answers[id] })
    const second = table('second', t.string, String, { cache: new Map() }).source
    const events = []
    const observed = A.supervise({ observer: (event) => events.push(event) })
    const result = observed(nameBy(A.fallback(second)(first))).decodeAll(rowsOf(0, 1, 2, 3))()
    await vi.advanceTimersByTimeAsync(50)
    await result
    await observed(nameBy(second)).decode({ id: 3 })()
    expect(events).toEqual([
      { source: 'first', keys: [0], outcome: 'failed', duration: 0, cause: 'down' },
      {
        source: 'first',
        keys: [1],
        outcome: 'invalid',
        duration: 0,
        cause: [expect.objectContaining({ code: 'invalid_type' })],
      },
      { source: 'first', keys: [2], outcome: 'loaded', duration: 20 },
      { source: 'first', keys: [3], outcome: 'timeout', duration: 50, cause: expect.any(DOMException) },
      { source: 'second', keys: [0, 1, 3], outcome: 'loaded', duration: 0 },
      { source: 'second', keys: [3], outcome: 'cached', duration: 0 },
    ])
  })

  it('cannot fail a run', async () => {
    const observers = [() => JSON.parse('{'), () => Promise.reject(new Error('no'))]
    for (const observer of observers) {
      const mapping = A.supervise({ observer })(nameBy(table('names', t.string, String).source))
      expect(right(await mapping.decode({ id: 1 })())).toEqual({ name: '1' })
    }
  })
})

describe('a cache', () => {
  const cached = (cache, more = {}, valueOf = String) => {
    const { source, calls } = table('names', t.string, valueOf, { cache, ...more })
    return { calls, mapping: nameBy(source), run: (...ids) => nameBy(source).decodeAll(rowsOf(...ids))() }
  }

  it('spares later runs the keys that it holds, until they are too old or cleared', async () => {
    const cache = A.cache({ maxAge: 1000 })
    const { calls, run } = cached(cache)
    await run(1)
    vi.advanceTimersByTime(999)
    expect(namesIn(await run(1, 2))).toEqual(['1', '2'])
    vi.advanceTimersByTime(1)
    await run(1, 2)
    cache.clear()
    await run(2)
    expect(calls).toEqual([[1], [2], [1], [2]])
  })

  it('drops the value that was used longest ago when it is full', async () => {
    const { calls, run } = cached(A.cache({ maxSize: 2 }))
    for (const id of [1, 2, 1, 3, 1, 2]) await run(id)
    expect(calls).toEqual([[1], [2], [3], [2]])
  })

  it('keeps no failure and no absence', async () => {
    const { calls, run } = cached(A.cache(), {}, (id) => [5, undefined][id])
    await run(0, 1)
    await run(0, 1)
    expect(calls).toEqual([
      [0, 1],
      [0, 1],
    ])
  })

  it('keeps sources and contexts apart, unless cacheScope joins contexts', async () => {
    const as = async ({ mapping }, context) => right(await M.configure({ context })(mapping).decode({ id: 1 })()).name
    const [cache, db] = [A.cache(), new Map()]
    const whose = (_, { tenant, request }) => `${tenant}${request ?? ''}`
    const plain = cached(cache, {}, whose)
    expect([
      await as(plain, { tenant: 'a', db }),
      await as(plain, { tenant: 'b', db }),
      await as(plain, { db, tenant: 'a' }),
    ]).toEqual(['a', 'b', 'a'])
    expect(plain.calls).toHaveLength(2)
    expect(
      await as(
        cached(cache, { name: 'other' }, () => 'other'),
        { tenant: 'a', db },
      ),
    ).toBe('other')
    const scoped = cached(A.cache(), { cacheScope: ({ tenant }) => tenant }, whose)
    const seen = [
      await as(scoped, { tenant: 'a', request: 1 }),
      await as(scoped, { tenant: 'a', request: 2 }),
      await as(scoped, { tenant: 'b', request: 3 }),
    ]
    expect(seen).toEqual(['a1', 'a1', 'b3'])
    expect(faults(await scoped.mapping.decode({ id: 1 })())).toEqual(['load_failed id -> name'])
  })

  it('shares nothing mutable with a result', async () => {
    const mapping = nameBy(table('dates', K.date, () => new Date(0), { cache: A.cache() }).source)
    for (let turns = 0; turns < 3; turns++) {
      const { name } = right(await mapping.decode({ id: 1 })())
      expect(name).toEqual(new Date(0))
      name.setTime(5)
    }
  })

  it('may be one that answers later, with text', async () => {
    const texts = new Map()
    const cache = {
      get: async (key) => (texts.has(key) ? JSON.parse(texts.get(key)) : undefined),
      set: async (key, value) => texts.set(key, JSON.stringify(value)),
    }
    const { source, calls } = table('days', K.isoDate, () => '2024-01-02', { cache })
    for (let turns = 0; turns < 2; turns++)
      expect(right(await nameBy(source).decode({ id: 1 })())).toEqual({ name: new Date('2024-01-02') })
    expect(calls).toHaveLength(1)
  })

  it.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', () => Promise.reject(new Error('no'))],
    ['stalls', () => new Promise(() => {})],
    ['holds a bad value', () => 5],
  ])('only misses when it %s', async (_, broken) => {
    const result = cached({ get: broken, set: broken }, { timeout: 10 }).run(1)
    await vi.advanceTimersByTimeAsync(10)
    expect(namesIn(await result)).toEqual(['1'])
  })
})

describe('a lazy field', () => {
  const Name = t.type({ first: t.string })
  const lazyBy = (source, ...checkPoints) =>
    pipe(
      M.between(t.type({ id: t.number }), t.partial({ name: A.task(Name) })),
      A.lazy('id', source, ...checkPoints, 'name'),
      A.build,
    )
  const people = () =>
    table('people', t.type({ first: t.string, last: t.string }), (id) => ({ first: id < 9 ? `f${id}` : 9, last: 'l' }))

  it('loads when it is first run, once, and gives only what its codec declares', async () => {
    const { source, calls } = people()
    const { name } = right(await lazyBy(source).decode({ id: 1 })())
    await turn()
    expect(calls).toEqual([])
    expect([...(await Promise.all([name(), name()])), await name()]).toEqual(
      range(3).map(() => E.right({ first: 'f1' })),
    )
    expect(calls).toEqual([[1]])
  })

  it('shares a batch with those started in the same tick, and the keys of its run', async () => {
    const { source, calls } = people()
    const [a, b, c, d] = namesIn(await lazyBy(source).decodeAll(rowsOf(1, 9, 2, 1))())
    const [first, bad, third] = await Promise.all([a(), b(), c()])
    expect([right(first), right(third), right(await d())]).toEqual([{ first: 'f1' }, { first: 'f2' }, { first: 'f1' }])
    expect(faults(bad)).toEqual(['load_failed 1.id -> 1.name.first'])
    expect(calls).toEqual([[1, 9, 2]])
  })

  it('runs its check points later, with the source, the context and the path of its place', async () => {
    const seen = C.scoped((_, { source, context, path }) => E.right({ first: [source.id, context, ...path].join() }))
    const inner = M.configure({ context: 'own' })(lazyBy(people().source, seen))
    const outer = pipe(M.from(t.array(t.type({ id: t.number }))), M.route([], C.each(C.nested(inner)), 'all'), A.build)
    const { all } = right(await outer.decode(rowsOf(4, 5))())
    expect(right(await all[1].name())).toEqual({ first: '5,own,1,id' })
  })

  it('refuses a value that its codec does not take', async () => {
    const { name } = right(await lazyBy(table('numbers', t.number, Number).source).decode({ id: 1 })())
    expect(faults(await name())).toEqual(['invalid_target id -> name'])
  })

  it('lets a cycle be walked without end', async () => {
    const Link = t.type({ next: t.number })
    const Node = t.recursion('Node', () => t.type({ id: t.number, next: A.task(Node) }))
    const { source, calls } = table('links', Link, (id) => ({ next: 3 - id }))
    const mapping = pipe(
      M.between(Link, Node),
      M.route('next', 'id'),
      A.lazy('next', source, C.required, C.nested(M.lazy(() => mapping)), 'next'),
      A.build,
    )
    let node = right(await mapping.decode({ next: 1 })())
    const ids = []
    for (let turns = 0; turns < 5; turns++) ids.push((node = right(await node.next())).id)
    expect([ids, calls]).toEqual([
      [2, 1, 2, 1, 2],
      [[1], [2]],
    ])
  })

  it('heeds the signal of its run', async () => {
    const { source, open } = held('names')
    const controller = new AbortController()
    const [a, b] = namesIn(await A.supervise({ signal: controller.signal })(lazyBy(source)).decodeAll(rowsOf(1, 2))())
    const started = a()
    await turn()
    controller.abort()
    expect([faults(await started), faults(await b()), open.length]).toEqual([['aborted'], ['aborted'], 1])
  })
})
