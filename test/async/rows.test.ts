import { getEventListeners } from 'node:events'
import { Readable } from 'node:stream'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as M from 'routelens/Mapping'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { faults, right } from '../support/results.js'
import { collect, range, table, turn } from './support.js'

/** The row for key 13 is bad. */
const setUp = () => {
  const { source, calls } = table('names', t.string, (id) => (id === 13 ? null : `n${id}`))
  return { calls, mapping: pipe(M.from(t.type({ id: t.number })), A.load('id', source, 'name'), A.build) }
}
const rows = [{ id: 1 }, { id: 13 }, { id: 'x' }, { id: 2 }, { id: 13 }]
const shown = (result) => (E.isRight(result) ? result.right.name : faults(result).join())

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }))
afterEach(() => {
  const timers = vi.getTimerCount()
  vi.useRealTimers()
  expect(timers).toBe(0)
})

describe('A.partition', () => {
  it('fails only the records that need a bad row', async () => {
    const { mapping, calls } = setUp()
    const { good, bad } = right(await A.partition(mapping)(rows)())
    expect(good).toEqual([{ name: 'n1' }, { name: 'n2' }])
    expect(bad.map(({ index, row, errors }) => [index, row, ...faults(E.left(errors))])).toEqual([
      [1, rows[1], 'load_failed 1.id -> 1.name'],
      [2, rows[2], 'invalid_type 2.id -> 2.name'],
      [4, rows[4], 'load_failed 4.id -> 4.name'],
    ])
    expect(calls).toEqual([[1, 13, 2]])
  })

  it('loses no row past the limit on errors', async () => {
    const { good, bad } = right(await A.partition(setUp().mapping)([...range(500), { id: 1 }])())
    expect([good.length, bad.length]).toEqual([1, 500])
  })
})

describe('A.stream', () => {
  it.each([
    ['an array', () => rows],
    ['a Node stream', () => Readable.from(rows)],
  ])('gives each row of %s its result in order, with one batch for a chunk', async (_, source) => {
    const { mapping, calls } = setUp()
    expect((await collect(A.stream(mapping, { size: 3 })(source()))).map(shown)).toEqual([
      'n1',
      'load_failed 1.id -> 1.name',
      'invalid_type 2.id -> 2.name',
      'n2',
      'load_failed 4.id -> 4.name',
    ])
    expect(calls).toEqual([
      [1, 13],
      [2, 13],
    ])
  })

  it('reads no further than the chunk that is asked for, and closes its source on early exit', async () => {
    const log = { read: 0, closed: false }
    async function* endless() {
      try {
        for (;;) yield { id: log.read++ }
      } finally {
        log.closed = true
      }
    }
    const results = A.stream(setUp().mapping, { size: 4 })(endless())
    await turn()
    expect(log.read).toBe(0)
    for await (const result of results) {
      await turn()
      if (shown(result) === 'n5') break
    }
    expect(log).toEqual({ read: 8, closed: true })
  })

  it('does not hold rows back while its source is slow, and loses none', async () => {
    const slow = new Readable({ objectMode: true, read: () => {} })
    const seen = []
    const done = (async () => {
      for await (const result of A.stream(setUp().mapping, { wait: 20 })(slow)) seen.push(shown(result))
    })()
    for (const id of [1, 2]) {
      slow.push({ id })
      await turn()
      expect(seen).toHaveLength(id - 1)
      await vi.advanceTimersByTimeAsync(20)
      expect(seen).toHaveLength(id)
    }
    slow.push({ id: 3 })
    slow.push(null)
    await done
    expect(seen).toEqual(['n1', 'n2', 'n3'])
  })

  it('delivers the rows before a failure of its source, and then that', async () => {
    async function* breaking() {
      yield { id: 1 }
      throw new Error('lost')
    }
    expect((await collect(A.stream(setUp().mapping)(breaking()))).map(shown)).toEqual(['n1', 'threw 1'])
    expect((await collect(A.stream(setUp().mapping)('text'))).map(shown)).toEqual(['invalid_type'])
  })

  it('ends at an abort, also while its source is silent', async () => {
    const controller = new AbortController()
    const close = vi.fn(() => Promise.reject(new Error('cannot close')))
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}), return: close }) }
    const results = collect(A.stream(A.supervise({ signal: controller.signal })(setUp().mapping))(silent))
    await turn()
    controller.abort()
    expect((await results).map(shown)).toEqual(['aborted'])
    expect(close).toHaveBeenCalledOnce()
    expect(getEventListeners(controller.signal, 'abort')).toEqual([])
  })

  it.each([
    ['invalid_mapping', () => A.stream(A.build(null))],
    ['invalid_mapping', () => A.stream(setUp().mapping, { size: 0 })],
    ['aborted', () => A.stream(A.supervise({ signal: AbortSignal.abort() })(setUp().mapping))],
  ])('closes a Node stream that it cannot start on: %s', async (code, make) => {
    const source = Readable.from(rows)
    expect((await collect(make()(source))).map(shown)).toEqual([code])
    await turn()
    expect(source.destroyed).toBe(true)
  })
})
