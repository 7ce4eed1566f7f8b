// Objects and lists are made in generated code where that is possible. Under `maxDepth` the assembler makes them all,
// value by value, so it is the oracle here.
import fc from 'fast-check'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { faults, right } from '../support/results.js'

const Source = t.partial({ a: t.unknown, b: t.unknown, c: t.unknown })
const maybe = (codec) => t.union([codec, t.undefined])
const wrapper = fc.constantFrom(
  (codec) => codec,
  maybe,
  K.nullable,
  (codec) => maybe(K.nullable(codec)),
)
const leaf = wrapper.map((wrap) => wrap(t.number))
const scalar = fc.constantFrom(1, 2, 1, 2, null, undefined, 'text')

const agree = (arbitrary, value) => {
  const met = { Left: 0, Right: 0 }
  fc.assert(
    fc.property(arbitrary, fc.array(fc.record({ a: value, b: value, c: value }), { minLength: 8 }), (made, inputs) => {
      const mapping = right(
        M.verify(M.build(made.steps.reduce((draft, step) => step(draft), M.between(Source, made.target)))),
      )
      for (const input of inputs) {
        const [fast, plain] = [mapping, M.configure({ maxDepth: 9 })(mapping)].map((one) => one.decode(input))
        met[plain._tag]++
        if (plain._tag === 'Right') expect(fast).toStrictEqual(plain)
        else expect(faults(fast).sort()).toEqual(faults(plain).sort())
      }
    }),
  )
  expect(Math.min(met.Left, met.Right)).toBeGreaterThan(50)
}

const objects = fc.tuple(wrapper, leaf, leaf, leaf, fc.boolean()).map(([inner, a, b, c, hasConstant]) => ({
  codec: t.type({ a, inner: inner(t.type({ b, c })), ...(hasConstant && { fixed: t.number }) }),
  stepsAt: (at) => [
    M.routes({ [`${at}.a`]: 'a', [`${at}.inner.b`]: 'b', [`${at}.inner.c`]: 'c' }),
    ...(hasConstant ? [M.constant(0, `${at}.fixed`)] : []),
  ],
}))

it('an object that may be null or absent is what the assembler makes of it', () => {
  const made = fc.tuple(wrapper, objects).map(([wrap, { codec, stepsAt }]) => ({
    target: t.type({ out: wrap(codec) }),
    steps: stepsAt('out'),
  }))
  agree(made, scalar)
})

it('and so is a list that is made of several columns', () => {
  const made = fc.tuple(wrapper, objects).map(([wrap, { codec, stepsAt }]) => ({
    target: t.type({ out: wrap(t.array(codec)) }),
    steps: stepsAt('out.*'),
  }))
  agree(made, fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })))
})
