import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

test('an exhaustive lookup runs both ways, and refuses a key that the types did not foresee', () => {
  const codes = C.lookup({ open: 'O', closed: 'C' }, { exhaustive: true })
  const toCode = (state) => pipe(M.from(t.type({ state })), M.route('state', codes, 'code'), M.build)
  const known = toCode(t.keyof({ open: null, closed: null }))
  expect(right(known.decode({ state: 'closed' }))).toEqual({ code: 'C' })
  expect(right(right(M.reverse(known)).decode({ code: 'O' }))).toEqual({ state: 'open' })
  expect(faults(toCode(t.string).decode({ state: 'lost' }))).toEqual(['invalid_value state -> code'])
})
