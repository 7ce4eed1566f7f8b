// `Laws.patch`, which users run on their own mappings.
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Laws from 'routelens/Laws'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { left } from '../support/results.js'

const HOLDS = E.right(undefined)
const Line = t.type({ price: t.number, qty: t.number })
const lines = fc.record({ price: fc.nat(9), qty: fc.nat(9) })
const build = (...steps) => pipe(M.from(Line), ...steps, M.build)
const total = M.compute(({ price, qty }) => price * qty, 'total')

it('holds over objects, records, lists, nulls and tagged unions', () => {
  const Pay = t.union([
    t.type({ by: t.literal('card'), no: t.string }),
    t.type({ by: t.literal('cash'), tip: t.number }),
  ])
  const Order = t.type({ line: K.nullable(Line), more: t.array(Line), notes: t.record(t.string, Line), pay: Pay })
  const orders = fc.record({
    line: fc.option(lines),
    more: fc.array(lines, { maxLength: 2 }),
    notes: fc.dictionary(fc.constantFrom('a', 'b'), lines),
    pay: fc.oneof(
      fc.record({ by: fc.constant('card'), no: fc.string() }),
      fc.record({ by: fc.constant('cash'), tip: fc.nat() }),
    ),
  })
  expect(Laws.patch(pipe(M.from(Order), M.auto(), M.build), orders)).toEqual(HOLDS)
})

it('holds for a computed field, a rule, and a value that is made absent', () => {
  const rule = M.after(C.refine(({ qty }) => qty < 8, 'too many'))
  const mapping = build(
    M.auto(),
    total,
    rule,
    M.route(
      'price',
      C.keepIf((price) => price > 3),
      'dear',
    ),
  )
  expect(Laws.patch(mapping, lines, { stale: 'refuse' })).toEqual(HOLDS)
})

it('finds a function that gives another answer each time, with the smallest patch', () => {
  let calls = 0
  const { example, errors } = left(
    Laws.patch(
      build(
        M.auto(),
        M.route(
          'qty',
          C.map(() => calls++),
          'serial',
        ),
      ),
      lines,
    ),
  )
  expect(example).toEqual({ original: { price: 0, qty: 0 }, patch: {} })
  expect(errors).toMatchObject([{ source: ['qty'], target: ['serial'] }])
})

it('lets a field that cannot follow a patch be stale, unless told not to', () => {
  const mapping = build(M.route('qty', 'qty'), total)
  expect(Laws.patch(mapping, lines)).toEqual(HOLDS)
  expect(left(Laws.patch(mapping, lines, { stale: 'refuse' })).errors).toMatchObject([{ target: ['total'] }])
})

it('tries the patches that it is given', () => {
  const mapping = build(M.route('qty', 'qty'), total)
  const patches = fc.oneof(lines, fc.constant({ qty: 'many' }))
  expect(Laws.patch(mapping, lines, { patches, stale: 'refuse' })).toEqual(HOLDS)
})

it.each([{ run: 1 }, { runs: 0 }, { seed: '1' }, { stale: 'no' }, { patches: [] }])(
  'refuses the options %j',
  (options) => {
    expect(left(Laws.patch(build(M.auto()), lines, options))).toMatchObject({ errors: [{ code: 'invalid_mapping' }] })
  },
)
