import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { left, right } from '../support/results.js'
import { between, follows, from, number, object, patching, string } from './support.js'

describe('an object in place of a value that has no keys to merge by', () => {
  const Pair = t.type({ a: t.unknown, b: number })

  it.each([
    ['a list', [2], {}],
    ['a list further down', { x: [2] }, { x: { y: 1 } }],
    ['a text', 'ab', { x: 1 }],
    ['a date', new Date(0), { x: 1 }],
  ])('replaces %s, for points and functions too', (_, old, a) => {
    const shown = M.compute((source) => JSON.stringify(source.a), 'text')
    for (const mapping of [from(Pair, M.route(P.tuple('a', 'b'), 'pair')), from(Pair, M.auto(), shown)])
      follows(mapping, { a: old, b: 1 }, { a }, { a, b: 1 })
  })
})

describe('a merged list that a route takes out of a replaced one', () => {
  const Lines = t.array(t.type({ id: number, amount: number }))
  const Rows = t.array(object({ lines: Lines }, { note: string }))
  const Sheet = t.type({ rows: Rows })
  const lines = z.array(z.object({ id: z.number(), amount: z.number() }))
  const Schema = K.standard(z.object({ rows: z.array(z.object({ lines, note: z.string().optional() })) }))
  const [a, b, c] = [1, 2, 3].map((id) => ({ id, amount: id * 10 }))
  const sum = (rows) => rows.reduce((total, { amount }) => total + amount, 0)
  const taken = M.route('rows.0.lines', 'lines')
  const totalled = M.route('rows.0.lines', C.ifPresent(C.map(sum)), 'total')
  const computed = M.compute(({ rows }) => sum(rows[0].lines), 'total')
  const source = { rows: [{ lines: [a, b], note: 'old' }, { lines: [] }] }
  const patch = { rows: [{ lines: [c] }] }
  const merged = { rows: [{ lines: [a, b, c] }] }
  const BY_ID = { lists: { by: 'id' } }

  it.each([
    ['io-ts', Sheet],
    ['a schema', Schema],
    ['a union of lists', t.type({ rows: t.union([Rows, t.array(t.type({ lines: Lines, page: number }))]) })],
  ])('is whole for functions, under %s', (_, codec) => {
    for (const options of [BY_ID, { lists: 'append' }])
      for (const total of [totalled, computed]) follows(from(codec, taken, total), source, patch, merged, options)
  })

  it.each([
    ['io-ts', Sheet],
    ['a schema', Schema],
  ])('leaves the rest of the outer list replaced, under %s', (_, codec) => {
    for (const other of [M.route('rows', 'rows'), M.route('rows.0.note', 'note')])
      follows(from(codec, taken, totalled, other), source, patch, merged, BY_ID)
  })

  it('is whole for functions, where only a check point describes it', () => {
    const decoded = M.route('rows.0.lines', C.decode(Lines), 'lines')
    const mapping = between(t.type({ rows: t.unknown }), t.partial({ lines: Lines, total: number }), decoded, totalled)
    follows(mapping, source, patch, merged, BY_ID)
  })

  it('is refused where a function needs elements that are lost', () => {
    const sorted = from(Sheet, M.route('rows.0.lines', C.ifPresent(C.sortBy('amount')), 'lines'), totalled)
    expect(left(patching(sorted, right(sorted.decode(source)), patch, BY_ID))).toMatchObject([
      { code: 'missing', target: ['total'] },
    ])
  })
})
