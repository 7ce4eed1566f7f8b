import * as Json from 'routelens/Json'
import * as M from 'routelens/Mapping'
import { code } from '../laws/generator/code.js'
import { damage, sample } from '../laws/generator/values.js'
import { accepted, law } from '../laws/law.js'
import { asJson, damaged, written } from './support.js'

const utf8 = new TextDecoder('utf-8', { fatal: true })

const parsed = (json) => {
  try {
    return { value: JSON.parse(typeof json === 'string' ? json : utf8.decode(json)) }
  } catch {
    return undefined
  }
}

const textOf = (json) => (typeof json === 'string' ? json : Buffer.from(json).toString())

/** `written` puts such a number only under a key that a later copy replaces, but damage can bring one out. */
const isRightlyRounded = (result, json) =>
  result.left?.every(({ message }) => message.includes('would be rounded')) && /\d{16}|\d[eE]-?\d{3}/.test(textOf(json))

law(
  'Json.decode gives what JSON.parse and decode give',
  { atLeast: { Right: 3, Left: 1, malformed: 1 }, takesWild: true },
  (made, dice, { count, fail }) => {
    const mapping = dice.chance(0.15) ? M.partial(made.mapping) : made.mapping
    if (M.verify(mapping)._tag === 'Left') return
    const values = [...accepted(made, dice, 2).map(({ input }) => input), damage(sample(made.kind, dice), dice)]
    const texts = values.map(asJson).flatMap((value) => [JSON.stringify(value), written(value, dice)])
    const whole = texts.map((text) => dice.pick([text, Buffer.from(text)]))
    const harmed = texts.map((text) => damaged(Buffer.from(text), dice))
    // A new decoder scans; one that has met a payload on which scanning is slow hands the next to JSON.parse.
    const used = Json.decode(mapping)
    for (const json of [...whole, ...harmed]) {
      const result = Json.decode(mapping)(json)
      const given = parsed(json)
      const expected = given && mapping.decode(given.value)
      const failing = (why) => fail(why, { json: textOf(json), result, expected })
      count(expected?._tag ?? 'malformed')
      if (code(used(json)) !== code(result)) failing('earlier payloads change the result')
      if (harmed.includes(json) && isRightlyRounded(result, json)) continue
      if (!expected && !(result.left?.length === 1 && result.left[0].position)) failing('a fault has no position')
      if (expected && code(result) !== code(expected)) failing('the results differ')
    }
  },
)
