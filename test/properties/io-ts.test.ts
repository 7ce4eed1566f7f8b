import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { anyKind } from '../laws/generator/cases.js'
import { diceOf } from '../laws/generator/dice.js'
import { rowsIn } from '../laws/generator/recipe.js'
import { planting, sample } from '../laws/generator/values.js'
import { frozen } from '../support/results.js'
import { satisfies } from '../support/satisfies.js'

const { numRuns } = fc.readConfigureGlobal()
const cases = anyKind.chain((made) => fc.tuple(fc.constant(made), made.inputs))

it('accepts exactly what io-ts accepts, with one error for each bad value', () => {
  const counts = { Left: 0, Right: 0 }
  fc.assert(
    fc.property(cases, ([{ codec }, inputs]) => {
      const mapping = M.custom(codec, t.unknown, E.right)
      for (const input of inputs) {
        const result = mapping.decode(frozen(input))
        expect(result._tag).toBe(codec.decode(input)._tag)
        counts[result._tag]++
        const places = E.isLeft(result) ? result.left.map(({ source }) => JSON.stringify(source)) : []
        expect(places).toEqual([...new Set(places)])
      }
    }),
  )
  expect(Math.min(counts.Left, counts.Right)).toBeGreaterThan(numRuns)
})

/** The key that is planted in each object. No codec declares it, so it alone may be left out. */
const UNDECLARED = 'undeclared'

/** Whether `ours` is `theirs`, less undeclared keys and those that hold `undefined`. */
const isDeclaredPartOf = (ours, theirs) => {
  if ([ours, theirs].some((value) => typeof value !== 'object' || value === null) || ours instanceof Date)
    return ours === theirs || isDeepStrictEqual(ours, theirs)
  if (Array.isArray(ours) !== Array.isArray(theirs)) return false
  if (ours instanceof Set || ours instanceof Map) return isDeclaredPartOf([...ours], [...theirs])
  return Object.keys({ ...ours, ...theirs }).every(
    (key) => (key === UNDECLARED && !(key in ours)) || isDeclaredPartOf(ours[key], theirs[key]),
  )
}

it('a field that is dropped or changed is noticed', () => {
  expect(isDeclaredPartOf({ a: [1] }, { a: [1], undeclared: 2, b: undefined })).toBe(true)
  expect([{}, { a: [] }, { a: [2] }].map((ours) => isDeclaredPartOf(ours, { a: [1] }))).toEqual([false, false, false])
})

it("decodes to io-ts's values, less the undeclared keys", () => {
  let compared = 0
  fc.assert(
    fc.property(anyKind, fc.nat(), ({ codec, kind, recipe }, seed) => {
      // Where the members of a union or an intersection overlap, they differ on which keys are declared.
      fc.pre(!rowsIn(recipe).some((row) => /wild (union|intersection)/.test(row)))
      const mapping = M.custom(codec, codec, E.right)
      const has = (name) => rowsIn(recipe).some((row) => row.includes(name))
      // An opaque codec's value cannot be stripped, so its undeclared key is refused. The Sealed law tries that.
      const diceFor = has('opaque') ? (dice) => dice : planting
      for (const input of [0, 1, 2].map((index) => sample(kind, diceFor(diceOf(seed, index))))) {
        const [ours, theirs] = [mapping.decode(input), codec.decode(input)]
        if (E.isLeft(theirs)) continue
        compared++
        expect(isDeclaredPartOf(ours.right, theirs.right), fc.stringify([input, ours, theirs])).toBe(true)
        expect(satisfies(codec, ours.right)).toBe(true)
        // An instance that the caller has made passes by reference, with whatever is in it.
        expect(mapping.map(has('instance') ? ours.right : theirs.right)).toEqual(ours)
      }
    }),
  )
  expect(compared).toBeGreaterThan(2 * numRuns)
})
