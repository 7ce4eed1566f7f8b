// Reading, patching and putting back agree on a union's tag, and on what a changed instance keeps.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { expect, test } from 'vitest'

test.each<[string, t.Mixed]>([
  ['a literal', t.literal('van')],
  ['a keyof', t.keyof({ van: null, lorry: null })],
  ['a union of literals', t.union([t.literal('van'), t.literal('lorry')])],
])('a patch updates the member of a union whose tag is %s', (_, by) => {
  const Trip = t.type({
    ride: t.union([
      t.type({ by, plate: t.string, driver: t.string }),
      t.type({ by: t.literal('bike'), gears: t.number }),
    ]),
  })
  const update = M.into(M.partial(pipe(M.between(Trip, Trip), M.auto(), M.build)), {
    ride: { by: 'van', plate: 'A1', driver: 'Noor' },
  })
  expect(update({ ride: { by: 'van', plate: 'B2' } })).toEqual(
    E.right({ ride: { by: 'van', plate: 'B2', driver: 'Noor' } }),
  )
  expect(update({ ride: { by: 'bike', gears: 3 } })).toEqual(E.right({ ride: { by: 'bike', gears: 3 } }))
})

test('a changed instance keeps a property that its class initialises, by into and by putBack', () => {
  class Shelf {
    visits = 0
    constructor(readonly label: string) {}
  }
  const codec = K.instance(Shelf, { label: t.string }, ({ label }) => new Shelf(label))
  const shelf = Object.assign(new Shelf('jam'), { visits: 7 })
  const expected = E.right(Object.assign(new Shelf('tea'), { visits: 7 }))
  const toText = pipe(M.from(codec), M.route('label', 'text'), M.build)
  const toShelf = pipe(M.between(t.type({ text: t.string }), codec), M.route('text', 'label'), M.build)
  expect(M.putBack(toText, shelf)({ text: 'tea' })).toStrictEqual(expected)
  expect(M.into(toShelf, shelf)({ text: 'tea' })).toStrictEqual(expected)
})
