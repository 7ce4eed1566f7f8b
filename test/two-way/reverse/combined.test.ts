import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { NumberFromString } from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../../support/results.js'
import { cents, from, ISO, mapping, size } from '../support.js'
import { back, label, Label, lost, returns, there, toLabel } from './support.js'

const { string, number } = t

describe('reverse of hooks and combined mappings', () => {
  it('turns hooks round', () => {
    const swap = C.map(({ a, b }) => ({ a: b, b: a }))
    const ordered = C.refine(({ a, b }) => a < b, 'out of order')
    const forth = from({ a: number, b: number }, M.before(C.twoWay(swap, swap)), M.auto(), M.after(ordered))
    returns(forth, { a: 2, b: 1 })
    expect(left(back(forth).map({ a: 2, b: 1 }))[0].message).toBe('out of order')
    for (const hook of [M.before, M.after])
      expect(lost(from({ a: number }, M.auto(), hook(E.right)))).toEqual(['a -> a'])
  })

  it('undoes a composition, and needs only the middle fields that the source came from', () => {
    const first = from({ a: string }, M.route('a', C.toInt, 'b'), M.constant('x', 'spare'))
    returns(pipe(first, M.compose(from({ b: number }, M.route('b', cents, 'c')))), { a: '150' })
    const second = from({ name: string, id: number }, M.route('name', size, 'n'))
    const errors = M.reverse(pipe(toLabel, M.compose(second)))
    expect(faults(errors)).toEqual(['irreversible label_name -> n', 'irreversible label_id'])
    expect(left(errors)[0].message).toContain('size')
    expect(there(pipe(toLabel, M.compose(from({ name: string }, M.auto()))), label, M.constant(1, 'label_id'))).toEqual(
      label,
    )
  })

  it("picks the case of a match by the target's tag, or else by trial", () => {
    const card = (...steps) => from({ kind: t.literal('card'), no: string }, M.route('no', 'ref'), ...steps)
    const cash = (...steps) => from({ till: string }, M.route('till', 'ref'), ...steps)
    const wires = [
      { kind: 'card', no: '1' },
      { kind: 'cash', till: '2' },
    ]
    const tagged = M.match('kind', { card: card(M.constant('C', 'type')), cash: cash(M.constant('M', 'type')) })
    returns(tagged, ...wires)
    expect(faults(back(tagged).map({ type: 'X', ref: '' }))).toEqual(['invalid_value type'])
    returns(M.match('kind', { card: card(), cash: cash(M.constant(true, 'exact')) }), ...wires)
    expect(lost(M.match('kind', { card: card(), cash: cash() }))).toEqual(['kind'])
  })

  it('undoes firstOf', () => {
    returns(M.firstOf(toLabel, from({ s: string }, M.route('s', 'text'))), label, { s: 'x' })
  })

  it('undoes recursion, and applies fill at every level', () => {
    const Row = t.recursion('Row', () => t.type({ at: K.isoDate, rev: number, kids: t.array(Row) }))
    const Tree = t.recursion('Tree', () => t.type({ when: K.date, children: t.array(Tree) }))
    const toTree = mapping(
      M.between(Row, Tree),
      M.route('at', 'when'),
      M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'children'),
    )
    const row = { at: ISO, rev: 0, kids: [{ at: ISO, rev: 0, kids: [] }] }
    expect(lost(toTree)).toEqual(['rev'])
    expect(there(toTree, row, M.constant(0, 'rev'))).toEqual(row)
    const outer = from({ r: Row }, M.route('r', C.nested(toTree), 'tree'))
    expect(lost(outer, M.constant(0, 'r.rev'))).toEqual(['r.kids.*.rev'])
    expect(lost(M.configure({ maxDepth: 1 })(toTree))).toContain('irreversible')
  })

  it('reads and builds classes', () => {
    class Money {
      #n
      constructor(n) {
        this.#n = n
      }
      getAmount() {
        return this.#n
      }
    }
    const money = (codec) => K.instance(Money, { amount: codec }, ({ amount }) => new Money(amount))
    returns(mapping(M.between(money(NumberFromString), money(number)), M.route('amount', cents, 'amount')), {
      amount: '250',
    })
  })

  it('undoes open sources, custom and strict mappings, and itself', () => {
    returns(mapping(M.to(t.type({ at: K.isoDate, n: number })), M.route('a.b', 'at'), M.route('n', C.toNumber, 'n')), {
      a: { b: ISO },
      n: '1',
    })
    returns(M.custom(number, number, cents), 150)
    returns(from({ l: Label }, M.route('l', 'x'), M.constant(1, 'x.more'), M.strict), { l: label })
    const dated = mapping(M.between(t.type({ at: K.isoDate }), t.type({ when: K.date })), M.route('at', 'when'))
    expect(right(back(back(dated)).map({ at: ISO }))).toEqual({ when: new Date(ISO) })
  })

  it('reports a bad value with both paths', () => {
    const forth = from({ rows: t.array(t.type({ csv: string })) }, M.route('rows.*.csv', C.each(C.split(',')), 'lists'))
    expect(faults(back(forth).map({ lists: [['a'], ['b,c']] }))).toEqual(['irreversible lists.1 -> rows.1.csv'])
  })
})
