import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { returns } from './reverse/support.js'
import { from, ISO, mapping } from './support.js'

const { string, number } = t
const Spot = t.type({ x: number })
const Place = t.type({ x: number, y: number })
const Dated = t.type({ x: number, at: K.isoDate })
const recordOf = (codec) => t.record(string, codec)
const copying = (source, target, ...steps) =>
  mapping(M.between(t.type({ v: source }), t.type({ v: target })), M.route('v', 'v'), ...steps)

describe.each([
  ['records', recordOf(Spot), recordOf(Place), { a: { x: 0, y: 0 } }, { a: { x: 1, y: 2 } }],
  ['records with dates', recordOf(Spot), recordOf(Dated), {}, { a: { x: 1, at: ISO } }],
  ['lists with dates', t.array(Spot), t.array(Dated), [], [{ x: 1, at: ISO }]],
  ['an object and a record', Spot, recordOf(number), { x: 0 }, { x: 1, y: 2 }],
  ['an exact object and a wider one', t.exact(Spot), Place, { x: 0, y: 0 }, { x: 1, y: 2 }],
  ['tuples', t.tuple([Spot]), t.tuple([Place]), [{ x: 0, y: 0 }], [{ x: 1, y: 2 }]],
])('a result that only the second of %s declares all of', (_, narrow, wide, old, v) => {
  const Both = t.union([narrow, wide])

  it.each([
    ['under M.strict', copying(Both, Both, M.strict)],
    ['from a union in the other order', copying(t.union([wide, narrow]), Both)],
    ['from that member alone', copying(wide, Both)],
  ])('goes back whole %s', (_, forth) => {
    returns(forth, { v })
    expect(right(M.putBack(forth, { v: old })(right(forth.decode({ v }))))).toStrictEqual({ v })
  })
})

it('a longer tuple goes back whole past a shorter one', () => {
  const [Flat, Solid] = [t.tuple([number, number]), t.tuple([number, number, number])]
  returns(copying(t.union([Solid, Flat]), t.union([Flat, Solid])), { v: [1, 2, 3] }, { v: [1, 2] })
})

it('an edit is refused if the source would be read without a part of it', () => {
  const forth = from({ v: t.union([recordOf(Spot), recordOf(Place)]) }, M.route('v', 'v'))
  const put = M.putBack(forth, { v: { a: { x: 0 } } })
  expect(faults(put({ v: { a: { x: 1, y: 2 } } }))).toEqual(['irreversible v.a.y -> v.a.y'])
  expect(right(put({ v: { a: { x: 1, undeclared: 2 } } }))).toStrictEqual({ v: { a: { x: 1 } } })
})
