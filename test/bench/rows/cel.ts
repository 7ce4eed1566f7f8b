import * as t from 'io-ts'
import * as z from 'zod'
import * as Spec from '../../../src/Spec.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'a file with four CEL expressions, one of them a `when`'
export const target = 4

const order = { id: 7, qty: 3, price: 2.5, country: 'NO', client: { first: 'Ada', last: 'Lovelace' } }
export const inputs = () => copiesOf(order)
export const bad = () => ({ ...order, qty: '3' })

const FILE = `version: 1
source: Order
target: Invoice
routes:
  id: id
  name: { expression: "source.client.first + ' ' + source.client.last" }
  total: { expression: source.qty * source.price }
  cents: { from: price, via: { expression: math.round(value * 100) } }
  kind:
    - { value: bulk, when: "source.qty > 2 && source.country == 'NO'" }
    - { value: retail }
`

const invoiceOf = (id, qty, price, country, first, last) => ({
  id,
  name: `${first} ${last}`,
  total: qty * price,
  cents: Math.round(price * 100),
  kind: qty > 2 && country === 'NO' ? 'bulk' : 'retail',
})

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { id, qty, price, country, client } = input
    if (typeof id !== 'number') errors.push(wrong(['id'], 'number', id))
    if (typeof qty !== 'number') errors.push(wrong(['qty'], 'number', qty))
    if (typeof price !== 'number') errors.push(wrong(['price'], 'number', price))
    if (typeof country !== 'string') errors.push(wrong(['country'], 'string', country))
    if (!isObject(client)) return outcome([...errors, wrong(['client'], 'object', client)])
    const { first, last } = client
    if (typeof first !== 'string') errors.push(wrong(['client', 'first'], 'string', first))
    if (typeof last !== 'string') errors.push(wrong(['client', 'last'], 'string', last))
    return outcome(errors, invoiceOf(id, qty, price, country, first, last))
  },

  routelens: () => {
    const { string, number } = t
    const client = t.type({ first: string, last: string })
    const Order = t.type({ id: number, qty: number, price: number, country: string, client })
    const Invoice = t.type({ id: number, name: string, total: number, cents: number, kind: string })
    return Spec.parse(FILE, { codecs: { Order, Invoice } }).right.decode
  },

  zod: () => {
    const [string, number] = [z.string(), z.number()]
    const client = z.object({ first: string, last: string })
    return compiled(
      z
        .object({ id: number, qty: number, price: number, country: string, client })
        .transform(({ id, qty, price, country, client }) =>
          invoiceOf(id, qty, price, country, client.first, client.last),
        ),
    )
  },
}
