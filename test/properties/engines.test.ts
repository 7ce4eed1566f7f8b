import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { inputsOf } from '../support/codecs.js'
import { anyMapping } from '../support/mappings.js'
import { frozen, right } from '../support/results.js'
import { satisfies } from '../support/satisfies.js'

const cases = anyMapping.chain((made) => fc.tuple(fc.constant(made), inputsOf(made.valid)))

const settings = fc.constantFrom(
  {},
  {},
  { groups: ['detail'], context: 1 },
  { cycles: 'preserve' },
  { maxDepth: 1 },
  { limits: { errors: 1, depth: 2 } },
)
const policies = fc.constantFrom(
  {},
  { nulls: 'skip', lists: 'append' },
  { overwrite: 'ifEmpty' },
  { lists: { by: 'a' } },
)

it('the compiler gives what the interpreter gives, to the order of keys and errors', () => {
  fc.assert(
    fc.property(cases, settings, policies, ([{ mapping }, inputs], options, policy) => {
      right(M.verify(mapping))
      const [compiled, interpreted] = [true, false].map((compile) => {
        const one = M.configure({ ...options, compile })(mapping)
        const existing = frozen(inputs.map(one.decode).find(E.isRight)?.right)
        const runs = [
          one.decode,
          one.map,
          M.partial(one).decode,
          M.into(one, existing, policy),
          M.into(M.partial(one), existing, policy),
        ]
        return runs.map((run) => inputs.map((input) => run(frozen(input))))
      })
      expect(compiled).toStrictEqual(interpreted)
      expect(fc.stringify(compiled)).toBe(fc.stringify(interpreted))
    }),
  )
})

/** Only the generated function that is meant to throw does, and the one possible fault is a policy's key that no list has. */
const isUnforeseen = ({ code, message, cause }) =>
  code === 'invalid_mapping' ? !message.endsWith('to merge by') : code === 'threw' && cause.message !== 'boom'

it('a Right has a valid source and a valid target, and a Left says why', () => {
  fc.assert(
    fc.property(cases, settings, policies, ([{ mapping, source, target }, inputs], options, policy) => {
      const one = M.configure(options)(mapping)
      const existing = frozen(inputs.map(one.decode).find(E.isRight)?.right)
      for (const input of inputs) {
        const result = one.decode(input)
        if (E.isRight(result)) expect(source.decode(input)._tag).toBe('Right')
        for (const made of [
          result,
          M.into(one, existing, policy)(input),
          M.into(M.partial(one), existing, policy)(input),
        ]) {
          if (E.isRight(made)) expect(satisfies(target, made.right)).toBe(true)
          else expect(made.left.filter(isUnforeseen)).toEqual([])
          expect(made.left?.length).not.toBe(0)
        }
      }
    }),
  )
})
