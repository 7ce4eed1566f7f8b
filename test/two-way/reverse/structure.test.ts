import * as t from 'io-ts'
import { fromTraversable, Iso, Lens, Optional } from 'monocle-ts'
import * as A from 'fp-ts/lib/Array.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults } from '../../support/results.js'
import { cents, from, mapping, size } from '../support.js'
import { back, label, Label, lost, returns, there, toName } from './support.js'

const { string, number } = t

describe('reverse of points and fragments', () => {
  it('restores a field that two routes read from the one that keeps it', () => {
    returns(from({ a: string }, M.route('a', size, 'n'), M.route('a', C.upper, 'u'), M.route('a', 'b')), { a: 'x' })
  })

  it('joins nested mappings that each read a part of one object', () => {
    const toId = mapping(M.from(Label), M.route('label_id', 'id'))
    returns(from({ l: Label }, M.route('l', C.nested(toName), 'x'), M.route('l', C.nested(toId), 'y')), { l: label })
    returns(from({ l: Label }, M.route('l', C.nested(toName), 'x'), M.route('l.label_id', 'y')), { l: label })
  })

  it('undoes wildcards and tuples', () => {
    const props = { items: t.array(t.type({ sku: string, n: string })), at: t.tuple([number, number]) }
    const steps = [
      M.route('items.*.sku', 'lines.*.code'),
      M.route('items.*.n', C.each(C.toInt), 'counts'),
      M.routes({ x: 'at.0', y: 'at.1' }),
    ]
    returns(
      from(props, ...steps),
      {
        items: [
          { sku: 'a', n: '1' },
          { sku: 'b', n: '2' },
        ],
        at: [1, 2],
      },
      { items: [], at: [0, 0] },
    )
  })

  it('restores a nullable parent of flattened fields', () => {
    const props = { m: K.nullable(t.type({ title: string, note: string, v: t.literal(1) })) }
    const forth = from(props, M.route('m.title', C.orElse(null), 'title'), M.route('m.note', C.orElse(''), 'note'))
    returns(forth, { m: null }, { m: { title: 'a', note: '', v: 1 } })
    expect(faults(back(forth).map({ title: null, note: 'kept' }))).toEqual(['missing title -> m.title'])
  })

  it('undoes fragments under a prefix, a nullable parent, or hooks of their own', () => {
    const price = from({ amount: number }, M.route('amount', cents, 'euros'))
    const doubled = C.twoWay(
      C.map(({ n }) => ({ n: n * 2 })),
      C.map(({ n }) => ({ n: n / 2 })),
    )
    const hooked = from({ n: number }, M.before(doubled), M.route('n', 'n'), M.after(doubled))
    const early = from({ n: number }, M.before(doubled), M.route('n', 'm'))
    const forth = from(
      { netAmount: number, tip: K.nullable(t.type({ amount: number })), a_n: number, b_n: number },
      M.include(price, { prefix: 'net', to: 'net' }),
      M.include(price, { from: 'tip' }),
      M.include(hooked, { prefix: 'a_' }),
      M.include(early, { prefix: 'b_' }),
    )
    returns(forth, { netAmount: 150, tip: null, a_n: 1, b_n: 2 }, { netAmount: 1, tip: { amount: 5 }, a_n: 3, b_n: 4 })
  })

  it('writes to the first of several alternatives', () => {
    const forth = mapping(M.from(t.partial({ mail: string, email: string })), M.route(P.firstOf('email', 'mail'), 'to'))
    expect(there(forth, { mail: 'a' })).toStrictEqual({ email: 'a' })
    expect(lost(from({ nick: K.nullable(string), name: string }, M.route(P.firstOf('nick', 'name'), 'n')))).toEqual([
      'name',
    ])
  })

  it('writes an id that may also stand alone into its object', () => {
    const Source = t.type({ team: t.union([number, t.type({ no: number })]) })
    const forth = mapping(M.between(Source, t.type({ no: number })), M.route(P.firstOf('team.no', 'team'), 'no'))
    expect(there(forth, { team: 4 })).toEqual({ team: { no: 4 } })
  })

  it("goes back through users' optics", () => {
    const Source = t.intersection([t.type({ u: t.type({ c: number }) }), t.partial({ nick: string })])
    const kelvin = Lens.fromPath()(['u', 'c']).composeIso(
      new Iso(
        (c) => c + 273,
        (k) => k - 273,
      ),
    )
    const forth = mapping(
      M.between(Source, t.intersection([t.type({ k: number }), t.partial({ n: string })])),
      M.route(kelvin, Lens.fromProp()('k')),
      M.route(Optional.fromNullableProp()('nick'), 'n'),
    )
    returns(forth, { u: { c: 1 }, nick: 'x' }, { u: { c: 2 } })
    expect(lost(from({ a: string, b: string }, M.route(Lens.fromProp()('a'), 'x')))).toEqual(['b'])
    const all = Lens.fromProp()('a').composeTraversal(fromTraversable(A.Traversable)())
    returns(from({ a: t.array(string) }, M.route(all, 'x')), { a: ['b', 'c'] })
    expect(
      lost(
        from(
          { a: t.array(string) },
          M.route(
            all.filter((text) => text !== ''),
            'x',
          ),
        ),
      ),
    ).toEqual(['a'])
  })
})
