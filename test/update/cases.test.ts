import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { faults, right } from '../support/results.js'

const toCard = pipe(
  M.between(t.type({ by: t.literal('card'), fee: t.number }), t.type({ kind: t.literal('card'), fee: t.number })),
  M.constant('card', 'kind'),
  M.route('fee', 'fee'),
  // A hook may write any field, so a stored `kind` no longer rules this case out.
  M.after(C.map((card) => ({ ...card, fee: Math.ceil(card.fee) }))),
  M.build,
)
const toCash = pipe(
  M.between(t.type({ by: t.literal('cash'), till: t.number }), t.type({ kind: t.literal('cash'), till: t.number })),
  M.constant('cash', 'kind'),
  M.route('till', 'till'),
  M.build,
)
const toPayment = M.match('by', { card: toCard }, { fallback: toCash })

const payByCard = (mapping) => M.into(M.partial(mapping), { kind: 'cash', till: 1 })({ by: 'card', fee: 3 })

it('a patch of another case replaces the stored result', () =>
  expect(right(payByCard(toPayment))).toEqual({ kind: 'card', fee: 3 }))

it('a match that sees only parts of the stored result does not guess its case', () =>
  expect(faults(payByCard(M.build(M.extend(toPayment))))).toEqual(['ambiguous by']))
