import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { anyCodec, inputsOf } from '../support/codecs.js'
import { frozen } from '../support/results.js'
import { satisfies } from '../support/satisfies.js'

const cases = anyCodec.chain(({ codec, valid }) =>
  inputsOf(valid).map((inputs) => ({
    codec,
    inputs,
    [fc.toStringMethod]: () => `${codec.name} on ${fc.stringify(inputs)}`,
  })),
)

it('accepts exactly what io-ts accepts, with one error for each bad value', () => {
  fc.assert(
    fc.property(cases, ({ codec, inputs }) => {
      const mapping = M.custom(codec, t.unknown, E.right)
      for (const input of inputs) {
        const result = mapping.decode(frozen(input))
        expect(result._tag).toBe(codec.decode(input)._tag)
        const places = E.isLeft(result) ? result.left.map(({ source }) => JSON.stringify(source)) : []
        expect(places).toEqual([...new Set(places)])
      }
    }),
  )
})

/** Whether `part` is `whole` with some keys left out. */
const isPartOf = (part, whole) => {
  if (typeof part !== 'object' || part === null || typeof whole !== 'object' || whole === null)
    return part === whole || Object.is(part, whole)
  if (part instanceof Date) return part.getTime() === whole.getTime()
  if (part instanceof Set || part instanceof Map) return isPartOf([...part], [...whole])
  return Object.keys(part).every((key) => isPartOf(part[key], whole[key]))
}

it("decodes to io-ts's values, less the undeclared keys", () => {
  // In a union or an intersection routelens may keep more than io-ts, which strips by the first member that fits.
  const single = cases.filter(({ codec }) => !/ [|&] [{P(]/.test(codec.name))
  fc.assert(
    fc.property(single, ({ codec, inputs }) => {
      const mapping = M.custom(codec, codec, E.right)
      for (const input of inputs) {
        const [ours, theirs] = [mapping.decode(input), codec.decode(input)]
        if (E.isLeft(theirs)) continue
        expect(isPartOf(ours.right, theirs.right)).toBe(true)
        expect(satisfies(codec, ours.right)).toBe(true)
        expect(mapping.map(theirs.right)).toEqual(ours)
      }
    }),
  )
})
