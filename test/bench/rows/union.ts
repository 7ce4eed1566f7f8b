import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '100 payments of a union of 3, with a field that is one of two types, copied by `auto`'
export const target = 2

const payments = Array.from({ length: 100 }, (_, i) => {
  const common = { ref: i % 2 ? i : `r-${i}`, extra: true }
  return [
    { method: 'card', last4: '4242', ...common },
    { method: 'bank', iban: 'DE02', ...common },
    { method: 'cash', till: i, ...common },
  ][i % 3]
})
export const inputs = () => copiesOf({ payments })
export const bad = () => ({ payments: [{ method: 'cash', till: 1, ref: null }] })

const paymentByHand = (payment, i, errors) => {
  if (!isObject(payment)) return errors.push(wrong(['payments', i], 'object', payment))
  const { method, ref } = payment
  if (typeof ref !== 'string' && typeof ref !== 'number')
    errors.push(wrong(['payments', i, 'ref'], 'string | number', ref))
  if (method === 'card') {
    const { last4 } = payment
    if (typeof last4 !== 'string') errors.push(wrong(['payments', i, 'last4'], 'string', last4))
    return { method, ref, last4 }
  }
  if (method === 'bank') {
    const { iban } = payment
    if (typeof iban !== 'string') errors.push(wrong(['payments', i, 'iban'], 'string', iban))
    return { method, ref, iban }
  }
  if (method !== 'cash') return errors.push(wrong(['payments', i, 'method'], 'a known method', method))
  const { till } = payment
  if (typeof till !== 'number') errors.push(wrong(['payments', i, 'till'], 'number', till))
  return { method, ref, till }
}

const paymentsIn = ({ object, array, literal, either, tagged, string, number }) => {
  const ref = either([string, number])
  const members = [
    object({ method: literal('card'), ref, last4: string }),
    object({ method: literal('bank'), ref, iban: string }),
    object({ method: literal('cash'), ref, till: number }),
  ]
  return object({ payments: array(tagged(members)) })
}

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const { payments } = input
    if (!Array.isArray(payments)) return outcome([wrong(['payments'], 'array', payments)])
    const errors = []
    const mapped = new Array(payments.length)
    for (let i = 0; i < payments.length; i++) mapped[i] = paymentByHand(payments[i], i, errors)
    return outcome(errors, { payments: mapped })
  },

  routelens: () => {
    const codec = () => paymentsIn({ ...t, object: t.type, either: t.union, tagged: t.union })
    return pipe(M.between(codec(), codec()), M.auto(), M.build).decode
  },

  zod: () => {
    const tagged = (members) => z.discriminatedUnion('method', members)
    return compiled(paymentsIn({ ...z, either: z.union, tagged, string: z.string(), number: z.number() }))
  },
}
