import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '1,000 flat fields, renamed'
export const target = 3
export const warmUp = 1.2e9

const fields = Array.from({ length: 1000 }, (_, i) => ({
  from: `field_${i}`,
  to: `field${i}`,
  type: i % 2 ? 'string' : 'number',
}))
const keyed = (side, make) => Object.fromEntries(fields.map((field) => [field[side], make(field.type)]))

const row = keyed('from', (type) => (type === 'string' ? 'text' : 1))
export const inputs = () => copiesOf(row)
export const bad = () => ({ ...row, field_999: 1 })

// Nobody would type these out, so they are generated as one would type them: a line for each field.
const literal = (value) => `{${fields.map((field) => `${field.to}: ${value(field.from)}`).join()}}`
const checks = fields.map(
  ({ from, type }) => `const { ${from} } = input
    if (typeof ${from} !== '${type}') errors.push(wrong(['${from}'], '${type}', ${from}))`,
)
const BY_HAND = `return (input) => {
  if (!isObject(input)) return refused(input)
  const errors = []
  ${checks.join('\n')}
  return outcome(errors, ${literal((from) => from)})
}`

export const contenders = {
  hand: () => new Function('isObject', 'refused', 'wrong', 'outcome', BY_HAND)(isObject, refused, wrong, outcome),

  routelens: () => {
    const codec = (side) => t.type(keyed(side, (type) => t[type]))
    return pipe(M.between(codec('from'), codec('to')), M.auto(), M.build).decode
  },

  zod: () => {
    const rename = new Function('raw', `return ${literal((from) => `raw.${from}`)}`)
    return compiled(z.object(keyed('from', (type) => z[type]())).transform(rename))
  },
}
