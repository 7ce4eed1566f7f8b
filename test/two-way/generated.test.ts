import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { anyMapping } from '../support/mappings.js'
import { frozen, right } from '../support/results.js'

const cases = anyMapping.chain((made) => fc.tuple(fc.constant(made), made.valid, made.valid))

const forViews = (check) =>
  fc.assert(
    fc.property(cases, ([{ mapping }, ...inputs]) => {
      const views = inputs.map((input) => mapping.decode(frozen(input)))
      fc.pre(views.every(E.isRight))
      check(mapping, inputs[0], ...views.map((view) => frozen(right(view))))
    }),
    { numRuns: 60 },
  )

it('reverse names its losses, or gives wire data that maps to the same target, for patches too', () =>
  forViews((mapping, _, view) => {
    const back = M.reverse(mapping)
    if (E.isLeft(back)) return expect(new Set(back.left.map(({ code }) => code))).toEqual(new Set(['irreversible']))
    expect(mapping.decode(right(back.right.map(view)))).toEqual(E.right(view))
    expect(right(M.reverse(M.partial(mapping))).map(view).right).toEqual(M.partial(back.right).map(view).right)
  }))

it('putBack leaves an unedited document alone, and refuses an edit or gives it back', () =>
  forViews((mapping, input, view, other) => {
    expect(right(M.putBack(mapping, input)(view))).toBe(input)
    const result = M.putBack(mapping, input)(other)
    if (E.isRight(result)) expect(mapping.decode(result.right)).toEqual(E.right(other))
    else expect(result.left.filter(({ code }) => code === 'threw' || code === 'invalid_mapping')).toEqual([])
  }))
