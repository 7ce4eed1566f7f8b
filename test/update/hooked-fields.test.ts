import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { boolean, follows, from, number, object, patching, string } from './support.js'

const STRICTLY = { stale: 'refuse' }
const after = (hook) => M.after(C.map(hook))
const resultOf = (mapping, source, patch, options) => patching(mapping, right(mapping.decode(source)), patch, options)

describe('a computed field that an after hook changes', () => {
  const Line = t.type({ id: number, price: number, qty: number })
  const line = { id: 1, price: 10.25, qty: 2 }
  const cost = ({ price, qty }) => price * qty
  const totalled = (...hooks) => from(Line, M.auto(), M.compute(cost, 'total'), ...hooks.map(after))
  const taxed = (one) => ({ ...one, total: one.total * 1.2 })

  it.each([
    ['adds tax', [taxed]],
    ['adds tax twice', [taxed, taxed]],
    ['rounds it', [(one) => ({ ...one, total: Math.round(one.total) })]],
    ['reads what the function reads', [(one) => ({ ...one, total: one.total + one.price })]],
    ['calls another function', [(one) => taxed(one)]],
  ])('follows the patch where the hook %s', (_, hooks) => {
    for (const options of [undefined, STRICTLY])
      follows(totalled(...hooks), line, { qty: 3 }, { ...line, qty: 3 }, options)
  })

  it('follows it through later check points', () => {
    const total = M.route(P.whole, C.chain(C.map(cost), C.map(Math.round)), 'total')
    follows(from(Line, M.auto(), total, after(taxed)), line, { qty: 3 }, { ...line, qty: 3 })
  })

  it('follows a merged list', () => {
    const mapping = from(
      t.type({ ship: number, lines: t.array(Line) }),
      M.auto(),
      M.compute(({ lines }) => lines.reduce((sum, one) => sum + cost(one), 0), 'total'),
      after((order) => ({ ...order, total: order.total + order.ship })),
    )
    const other = { ...line, id: 2 }
    const of = (...lines) => ({ ship: 5, lines })
    const patch = { lines: [{ id: 2, qty: 7 }] }
    follows(mapping, of(line, other), patch, of(line, { ...other, qty: 7 }), { lists: { by: 'id' }, ...STRICTLY })
    follows(mapping, of(line), { lines: [other] }, of(line, other), { lists: 'append' })
  })

  it('follows it in a mapping inside', () => {
    const mapping = from(
      t.type({ lines: t.array(Line) }),
      M.route('lines', C.each(C.nested(totalled())), 'lines'),
      after(({ lines }) => ({ lines: lines.map(taxed) })),
    )
    const patch = { lines: [{ id: 1, qty: 3 }] }
    follows(mapping, { lines: [line] }, patch, { lines: [{ ...line, qty: 3 }] }, { lists: { by: 'id' } })
  })

  const rounded = (one) => ({ ...one, price: Math.round(one.price) })
  const KEY = 'price'
  it.each([
    (one) => ({ ...one, price: Math.round(one.price), total: one.total * 1.2 }),
    (one) => taxed(rounded(one)),
    (one) => ({ ...one, [KEY]: Math.round(one[KEY]), total: one.total * 1.2 }),
  ])('is not made from a field that the hook has changed too: %#', (hook) => {
    expect(faults(resultOf(totalled(hook), line, { qty: 3 }, STRICTLY))).toContain('missing price -> total')
  })
})

describe.each([
  ['after', M.after],
  ['before', M.before],
])('a field that a %s hook has blanked', (_, step) => {
  it.each([
    ['text', K.nullable(string), '5', null],
    ['a number', K.nullable(number), 5, null],
    ['a date', K.nullable(K.date), new Date(5), null],
    ['an object', K.nullable(t.type({ city: string })), { city: 'Oslo' }, null],
    ['an optional field', string, '5', undefined],
    ['a list', t.array(string), ['5'], []],
    ['a record', t.record(string, number), { a: 5 }, {}],
    ['a named value', t.keyof({ hidden: null, open: null }), 'open', 'hidden'],
    ['a gap', K.nullable(string), null, 'none'],
  ])('is missing for just the patch that would bring it back: %s', (kind, codec, it, blank) => {
    const hook = C.map((one) => (one.pub ? one : { ...one, it: blank }))
    const mapping = from(object({ pub: boolean, name: string }, { it: codec }), M.auto(), step(hook))
    const source = { pub: false, name: 'a', it }
    for (const options of [undefined, STRICTLY])
      expect(left(resultOf(mapping, source, { pub: true }, options))).toMatchObject([
        { code: 'missing', source: ['it'] },
      ])
    follows(mapping, source, { name: 'b' }, { ...source, name: 'b' })
    // A record is merged into the one that is lost.
    if (kind !== 'a record') follows(mapping, source, { pub: true, it }, { ...source, pub: true })
    follows(mapping, { ...source, pub: true }, { pub: false }, source)
  })
})

it('merges into a list that a hook has cut short, until the patch would bring the rest back', () => {
  const Top = t.type({ most: number, rows: t.array(t.type({ id: number, tags: t.array(string) })) })
  const mapping = from(
    Top,
    M.auto(),
    after((one) => ({ ...one, rows: one.rows.slice(0, one.most) })),
  )
  const [a, b] = [1, 2].map((id) => ({ id, tags: ['old'] }))
  const source = { most: 1, rows: [a, b] }
  const edited = { id: 1, tags: ['new'] }
  follows(mapping, source, { rows: [edited] }, { most: 1, rows: [edited, b] }, { lists: { by: 'id' } })
  expect(faults(resultOf(mapping, source, { most: 2 }))).toEqual(['missing rows -> rows'])
})

describe('a before hook that would change its own result', () => {
  const Item = t.type({ price: number, name: string, size: t.type({ w: number, h: number }) })
  const item = { price: 10, name: 'a', size: { w: 1, h: 2 } }
  const hooked = (hook) => from(Item, M.auto(), M.before(C.map(hook)))

  it('needs no field that it only copies', () => {
    const mapping = hooked((one) => ({ ...one, price: one.price * 100 }))
    follows(mapping, item, { price: 3 }, { ...item, price: 3 })
    follows(mapping, item, { price: 3, size: { w: 5 } }, { ...item, price: 3, size: { w: 5, h: 2 } })
  })

  it('needs those that it works with', () => {
    const mapping = hooked((one) => ({ ...one, price: one.price * one.name.length, name: `${one.name}!` }))
    expect(left(resultOf(mapping, item, { price: 3 }))).toMatchObject([{ code: 'missing' }])
  })
})
