import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

describe('putBack through C.entries', () => {
  const Stock = t.type({ stock: t.record(t.string, t.type({ qty: t.number })) })
  const toItems = pipe(M.from(Stock), M.route('stock', C.entries, 'items'), M.build)
  const original = { stock: { a: { qty: 1 }, b: { qty: 2, bin: 7 } } }
  const putBack = (...pairs) =>
    M.putBack(toItems, original)({ items: pairs.map(([key, qty]) => ({ key, value: { qty } })) })

  it.each([
    ['renames the first key', { z: { qty: 1 }, b: original.stock.b }],
    ['swaps two entries', { b: original.stock.b, a: { qty: 1 } }],
    ['adds one in the middle', { a: { qty: 1 }, c: { qty: 3 }, b: original.stock.b }],
  ])('%s, and keeps the hidden data of the others', (_, stock) => {
    const result = putBack(...Object.entries(stock).map(([key, { qty }]) => [key, qty]))
    expect(JSON.stringify(result)).toBe(JSON.stringify(E.right({ stock })))
  })

  it('refuses an order that no object can have', () => {
    expect(putBack(['a', 1], ['b', 2], ['5', 3]).left[0].code).toBe('irreversible')
  })
})

describe('a whole input', () => {
  const Listed = t.type({ list: t.array(t.type({ key: t.string, value: t.number })) })
  const [old, fresh] = [[{ key: 'a', value: 1 }], [{ key: 'b', value: 2 }]]

  it.each([
    ['indexBy', C.indexBy('key')],
    ['groupBy', C.groupBy('key')],
    ['fromEntries', C.fromEntries],
  ])('replaces the record that C.%s makes of a list', (_, check) => {
    const mapping = pipe(M.from(Listed), M.route('list', check, 'record'), M.build)
    const update = M.into(mapping, mapping.decode({ list: old }).right)
    for (const list of [[], fresh]) expect(update({ list })).toEqual(mapping.decode({ list }))
  })

  it('still merges a record whose keys are only renamed', () => {
    const Source = t.type({ record: t.record(t.string, t.number) })
    const mapping = pipe(M.from(Source), M.route('record', C.keys(C.lower), 'record'), M.build)
    expect(M.into(mapping, { record: { a: 1 } })({ record: { B: 2 } })).toEqual(E.right({ record: { a: 1, b: 2 } }))
  })
})
