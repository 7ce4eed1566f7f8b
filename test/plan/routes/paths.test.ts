import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../../support/results.js'

describe('paths', () => {
  const Order = t.type({ items: t.array(t.type({ sku: t.string, qty: t.number })), 'a.b': t.type({ c: t.string }) })
  const order = {
    items: [
      { sku: 'x', qty: 1 },
      { sku: 'y', qty: 2 },
    ],
    'a.b': { c: 'dots' },
  }

  it('read indexes, wildcards and keys with dots', () => {
    const mapping = pipe(
      M.from(Order),
      M.routes({ first: 'items.0.sku', none: 'items.5.sku', skus: 'items.*.sku', c: ['a.b', 'c'] }),
      M.build,
    )
    expect(right(mapping.decode(order))).toStrictEqual({ first: 'x', skus: ['x', 'y'], c: 'dots' })
  })

  it('zip wildcards into a list of objects, with the index in both paths of an error', () => {
    const Lines = t.type({ lines: t.array(t.type({ code: t.string, n: t.number, kind: t.string })) })
    const mapping = pipe(
      M.between(Order, Lines),
      M.route('items.*.sku', C.each(C.nonEmpty), 'lines.*.code'),
      M.route('items.*.qty', 'lines.*.n'),
      M.constant('line', 'lines.*.kind'),
      M.build,
    )
    expect(right(mapping.decode(order)).lines).toEqual([
      { code: 'x', n: 1, kind: 'line' },
      { code: 'y', n: 2, kind: 'line' },
    ])
    expect(right(mapping.decode({ ...order, items: [] }))).toEqual({ lines: [] })
    expect(faults(mapping.decode({ ...order, items: [order.items[0], { sku: '', qty: 1 }] }))).toEqual([
      'invalid_value items.1.sku -> lines.1.code',
    ])
    expect(faults(mapping.decode({ ...order, items: [{ sku: 'x' }] }))).toEqual(['missing items.0.qty -> lines.0.n'])
  })

  it('make an array or an object as the target codec says', () => {
    const at = (codec) =>
      pipe(M.between(t.type({ a: t.number }), t.type({ b: codec })), M.route('a', 'b.0'), M.build).decode({ a: 1 })
    expect(
      [t.tuple([t.number]), t.array(t.number), t.type({ 0: t.number }), t.record(t.string, t.number)].map(
        (codec) => right(at(codec)).b,
      ),
    ).toStrictEqual([[1], [1], { 0: 1 }, { 0: 1 }])
  })

  it('take the first alternative that has a value, and name it in an error', () => {
    const Source = t.partial({ old: K.nullable(t.string), new: t.string })
    const mapping = pipe(M.from(Source), M.route(P.firstOf('old', 'new'), C.required, C.toInt, 'n'), M.build)
    expect(right(mapping.decode({ old: null, new: '2' }))).toEqual({ n: 2 })
    expect(right(mapping.decode({ old: '1', new: '2' }))).toEqual({ n: 1 })
    expect(faults(mapping.decode({ new: 'x' }))).toEqual(['invalid_value new -> n'])
    expect(faults(mapping.decode({}))).toEqual(['missing old -> n'])
  })
})
