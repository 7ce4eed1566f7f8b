import { Readable } from 'node:stream'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Rows from 'routelens/Rows'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const Id = K.nullable(t.number)
const toUser = pipe(M.between(t.type({ user_id: Id }), t.type({ id: Id })), M.route('user_id', 'id'), M.build)
const faulty = pipe(M.between(t.type({}), t.type({ id: t.number })), M.build)
const rowsOf = (...ids) => frozen(ids.map((id) => ({ user_id: id })))

/** An endless source that records how far it was read, and whether it was closed. */
const endless = (id = (count) => count) => {
  const seen = { read: 0, closed: false }
  function* rows() {
    try {
      for (;;) yield { user_id: id(seen.read++) }
    } finally {
      seen.closed = true
    }
  }
  return [rows(), seen]
}

const drain = async (results) => {
  const all = []
  for await (const result of results) all.push(result)
  return all
}

describe('all', () => {
  it('decodes any iterable', () => {
    expect(Rows.all(toUser)(new Set(rowsOf(1, 2)))).toEqual(E.right([{ id: 1 }, { id: 2 }]))
    expect(Rows.all(toUser)([])).toEqual(E.right([]))
  })

  it("puts the row's index in front of both paths", () => {
    expect(faults(Rows.all(toUser)([...rowsOf(1, 'x'), null]))).toEqual([
      'invalid_type 1.user_id -> 1.id',
      'invalid_type 2',
    ])
  })

  it('stops at the limit on errors, and closes its source', () => {
    const [rows, seen] = endless(String)
    const errors = left(Rows.all(toUser)(rows))
    expect([errors.length, errors.at(-1).code, seen]).toEqual([101, 'too_many_errors', { read: 101, closed: true }])
  })

  it('obeys a configured limit, also when one row passes it', () => {
    const limited = M.configure({ limits: { errors: 1 } })
    expect(faults(Rows.all(limited(toUser))(rowsOf('a')))).toEqual(['invalid_type 0.user_id -> 0.id'])
    const pair = pipe(M.from(t.type({ a: t.number, b: t.number })), M.auto(), M.build, limited)
    expect(faults(Rows.all(pair)([{}, {}]))).toEqual(['missing 0.a -> 0.a', 'too_many_errors'])
  })

  it('takes a million rows', () => {
    expect(right(Rows.all(toUser)(Array(1e6).fill({ user_id: 1 }))).length).toBe(1e6)
  })
})

it('partition loses no row, however many are bad', () => {
  const rows = rowsOf(1, ...Array(200).fill('x'), 2)
  const { good, bad } = right(Rows.partition(toUser)(rows))
  expect([good, bad.length]).toEqual([[{ id: 1 }, { id: 2 }], 200])
  expect(bad[199]).toMatchObject({ index: 200, row: rows[200], errors: [{ source: [200, 'user_id'] }] })
})

describe('single, one and first', () => {
  it('differ on no row and on a second one', () => {
    const outcomes = (rows) =>
      [Rows.single, Rows.one, Rows.first]
        .map((take) => take(toUser)(rows))
        .map((result) => result.right ?? faults(result).join())
    expect(outcomes([])).toEqual(['missing', O.none, O.none])
    expect(outcomes(rowsOf(1))).toEqual([{ id: 1 }, O.some({ id: 1 }), O.some({ id: 1 })])
    expect(outcomes(rowsOf(1, 'x'))).toEqual(['too_many_rows 1', 'too_many_rows 1', O.some({ id: 1 })])
    expect(outcomes(rowsOf('x'))).toEqual(Array(3).fill('invalid_type 0.user_id -> 0.id'))
  })

  it.each([
    ['first', 1],
    ['one', 2],
    ['single', 2],
  ])('%s reads %i at most', (name, read) => {
    const [rows, seen] = endless()
    Rows[name](toUser)(rows)
    expect(seen).toEqual({ read, closed: true })
  })
})

describe('indexBy', () => {
  it('indexes by a field or a function', () => {
    expect([...right(Rows.indexBy(toUser, 'id')(rowsOf(2, 1)))]).toEqual([
      [2, { id: 2 }],
      [1, { id: 1 }],
    ])
    expect([...right(Rows.indexBy(toUser, ({ id }) => `user/${id}`)(rowsOf(2))).keys()]).toEqual(['user/2'])
  })

  it('reports a repeated or null key at its source, beside other errors', () => {
    expect(faults(Rows.indexBy(toUser, 'id')(rowsOf(1, 'x', 1, null)))).toEqual([
      'invalid_type 1.user_id -> 1.id',
      'duplicate_key 2.user_id -> 2.id',
      'invalid_type 3.user_id -> 3.id',
    ])
  })

  it('refuses a key that a Map would compare by identity, a function that throws, and no key at all', () => {
    expect(faults(Rows.indexBy(toUser, ({ id }) => [id])(rowsOf(1)))).toEqual(['invalid_type 0'])
    expect(faults(Rows.indexBy(toUser, ({ id }) => id.toFixed())(rowsOf(null)))).toEqual(['threw 0'])
    expect(faults(Rows.indexBy(toUser)([]))).toEqual(['invalid_mapping'])
  })
})

describe('iterate and stream', () => {
  it('go on after a bad row, and can be run again', async () => {
    const rows = rowsOf('x', 2)
    for (const results of [Rows.iterate(toUser)(rows), Rows.stream(toUser)(rows)]) {
      const [bad, good] = await drain(results)
      expect([faults(bad), good]).toEqual([['invalid_type 0.user_id -> 0.id'], E.right({ id: 2 })])
      expect(await drain(results)).toHaveLength(2)
    }
  })

  it('iterate reads only what is asked for, and closes its source', () => {
    const [rows, seen] = endless()
    const results = Rows.iterate(toUser)(rows)
    expect(seen.read).toBe(0)
    const [, second] = results
    expect([second, seen]).toEqual([E.right({ id: 1 }), { read: 2, closed: true }])
  })

  it('stream holds a Node stream back, and destroys it on early exit', async () => {
    const [rows, seen] = endless()
    const source = Readable.from(rows, { highWaterMark: 4 })
    for await (const result of Rows.stream(toUser)(source)) {
      await new Promise(setImmediate)
      if (right(result).id === 20) break
    }
    expect(seen.read).toBeLessThan(30)
    expect(source.destroyed).toBe(true)
  })

  it('stream ends with a Left when its source fails', async () => {
    async function* rows() {
      yield* rowsOf(1)
      throw new Error('connection lost')
    }
    const [good, bad, ...rest] = await drain(Rows.stream(toUser)(rows()))
    expect([good, faults(bad), left(bad)[0].cause.message, rest]).toEqual([
      E.right({ id: 1 }),
      ['threw 1'],
      'connection lost',
      [],
    ])
  })

  it('stream closes its source for a faulty mapping', async () => {
    const source = Readable.from(rowsOf(1, 2))
    expect((await drain(Rows.stream(faulty)(source))).map(faults)).toEqual([['invalid_mapping -> id']])
    expect(source.destroyed).toBe(true)
  })

  it('do not throw when closing the source does', () => {
    const rows = { [Symbol.iterator]: () => ({ next: () => ({ value: { user_id: 1 } }), return: () => null.close() }) }
    const [first] = Rows.iterate(toUser)(rows)
    expect(first).toEqual(E.right({ id: 1 }))
  })
})

describe.each(['all', 'partition', 'single', 'one', 'first', 'indexBy', 'iterate', 'stream'])('%s', (name) => {
  const outcome = async (mapping, rows) => {
    const result = Rows[name](mapping, 'id')(rows)
    return ('_tag' in result ? [result] : await drain(result)).flatMap(faults)
  }

  it('reports a faulty mapping once, also for no rows', async () => {
    for (const rows of [[], [{}, {}]]) expect(await outcome(faulty, rows)).toEqual(['invalid_mapping -> id'])
    expect(await outcome(undefined, [])).toEqual(['invalid_mapping'])
  })

  it('refuses what holds no rows, and an iterator that throws', async () => {
    for (const rows of [null, 7, {}, 'text']) expect(await outcome(toUser, rows)).toEqual(['invalid_type'])
    expect(await outcome(toUser, { [Symbol.iterator]: () => ({ next: () => null.row }) })).toEqual(['threw 0'])
  })
})
