import * as E from 'fp-ts/lib/Either.js'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as Rows from 'routelens/Rows'
import { frozen } from '../support/results.js'
import { satisfies } from '../support/satisfies.js'
import { damage, planting, sample } from './generator/values.js'
import { accepted, law } from './law.js'
import { keptIn, secretsIn } from './oracles/markers.js'
import { patchOf } from './oracles/patches.js'

const OUR_FAULTS = ['invalid_target', 'invalid_mapping', 'threw']

/** Damage may add a key, which an opaque codec cannot leave out. That refusal must name the codec and the fix. */
const isOpaqueRefusal = ({ code, message }) =>
  code === 'invalid_mapping' && /^is not declared.* cannot see into the codec .+K\.like/.test(message)

law(
  'Complete: a valid input gives a valid target, and a bad one is blamed itself',
  { atLeast: { valid: 3, refused: 2 } },
  (made, dice, { count, fail }) => {
    const { mapping, kind, target, traits } = made
    const verified = M.verify(mapping)
    if (E.isLeft(verified)) return fail('does not verify', { verified })
    for (let round = 0; round < 4; round++) {
      const input = frozen(sample(kind, dice))
      const result = mapping.decode(input)
      if (E.isRight(result)) count('valid')
      else if (!traits.has('refuses')) fail('a valid input is refused', { input, result })

      const damaged = frozen(damage(input, dice))
      const other = mapping.decode(damaged)
      if (E.isLeft(other)) count('refused')
      for (const [given, outcome] of [
        [input, result],
        [damaged, other],
      ]) {
        const facts = { input: given, result: outcome }
        if (E.isRight(outcome) && !satisfies(target, outcome.right)) fail('the result is no valid target', facts)
        const errors = (outcome.left ?? []).filter((error) => given === input || !isOpaqueRefusal(error))
        if (errors.some(({ code }) => OUR_FAULTS.includes(code))) fail('the mapping is blamed', facts)
      }
    }
  },
)

/** Each way to run a mapping on an input, given a result that it gave before. */
const waysToRun = {
  decode: ({ mapping }, input) => mapping.decode(input),
  map: ({ mapping, source }, input) => E.flatMap(source.decode(input), mapping.map),
  'C.decode': ({ mapping }, input) => C.decode(mapping)(input),
  'Rows.all': ({ mapping }, input) => Rows.all(mapping)([input]),
  '~standard': ({ mapping }, input) => E.right(mapping['~standard'].validate(input).value),
  partial: ({ mapping }, input) => M.partial(mapping).decode(input),
  into: ({ mapping }, input, view) => M.into(mapping, view)(input),
  'into, of a patch': ({ mapping }, input, view) => M.into(M.partial(mapping), view)(input),
  'into, by id': ({ mapping }, input, view) => M.into(M.partial(mapping), view, { lists: { by: 'id' } })(input),
  'into, appending': ({ mapping }, input, view) => M.into(M.partial(mapping), view, { lists: 'append' })(input),
}

law(
  'Sealed: what is undeclared, ignored, excepted or unconfigured never reaches a result',
  { atLeast: { sealed: 8 } },
  (made, dice, { count, fail }) => {
    // Each way compiles the mapping anew, so a mapping gets only a few.
    const ways = new Set([0, 1, 2].map(() => dice.pick(Object.entries(waysToRun))[0]))
    for (const { input, view } of accepted(made, dice, 3)) {
      const planted = made.traits.has('strict') ? dice : planting(dice)
      for (const given of [sample(made.kind, planted), patchOf(made.kind, input, planted)]) {
        if (secretsIn(given).length === 0) continue
        for (const way of ways) {
          const result = waysToRun[way](made, frozen(given), view)
          if (E.isLeft(result)) continue
          count('sealed')
          if (secretsIn(result.right).length > 0)
            fail('a secret is in the result', { way, existing: view, input: given, result })
        }
      }
    }
  },
)

law('Kept: what a route reads reaches the result', { atLeast: { kept: 2 } }, (made, dice, { count, fail }) => {
  if (made.traits.has('drops')) return
  for (const { input, view } of accepted(made, dice, 4)) {
    if (keptIn(input).length > 0) count('kept')
    const lost = keptIn(input).filter((marker) => !keptIn(view).includes(marker))
    if (lost.length > 0) fail('a value is lost', { input, result: view, lost })
  }
})
