import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '`into`, a small patch of an order; only routelens checks the stored order too'
export const target = 8

const STATES = ['open', 'paid', 'sent']

const order = {
  orderId: 'A-1041',
  status: 'open',
  note: 'Leave at the door',
  shipping: { street: '12 Mill Lane', city: 'Leeds', zipCode: 'LS1 4AP' },
  lines: [1, 2, 3].map((n) => ({ sku: `S-${n}`, quantity: n, unitPrice: 250 * n })),
}

export const inputs = () => copiesOf({ status: 'paid', shipping: { city: 'York', zip_code: 'YO1 7HH' } })
export const bad = () => ({ shipping: { city: 7 } })

/** The order with a valid patch in it. */
const patched = ({ order_id, status, note, shipping, lines }) => {
  const result = { ...order }
  if (order_id !== undefined) result.orderId = order_id
  if (status !== undefined) result.status = status
  if (note !== undefined) result.note = note
  if (shipping !== undefined) {
    const { street, city, zip_code } = shipping
    result.shipping = { ...order.shipping }
    if (street !== undefined) result.shipping.street = street
    if (city !== undefined) result.shipping.city = city
    if (zip_code !== undefined) result.shipping.zipCode = zip_code
  }
  if (lines !== undefined) result.lines = lines.map(({ sku, qty, price }) => ({ sku, quantity: qty, unitPrice: price }))
  return result
}

const isText = (value) => value === undefined || typeof value === 'string'

const checkLine = (line, index, errors) => {
  if (!isObject(line)) return errors.push(wrong(['lines', index], 'object', line))
  if (typeof line.sku !== 'string') errors.push(wrong(['lines', index, 'sku'], 'string', line.sku))
  if (typeof line.qty !== 'number') errors.push(wrong(['lines', index, 'qty'], 'number', line.qty))
  if (typeof line.price !== 'number') errors.push(wrong(['lines', index, 'price'], 'number', line.price))
}

export const contenders = {
  hand: () => (patch) => {
    if (!isObject(patch)) return refused(patch)
    const errors = []
    const { order_id, status, note, shipping, lines } = patch
    if (!isText(order_id)) errors.push(wrong(['order_id'], 'string', order_id))
    if (status !== undefined && !STATES.includes(status)) errors.push(wrong(['status'], 'a status', status))
    if (!isText(note)) errors.push(wrong(['note'], 'string', note))
    if (isObject(shipping)) {
      const { street, city, zip_code } = shipping
      if (!isText(street)) errors.push(wrong(['shipping', 'street'], 'string', street))
      if (!isText(city)) errors.push(wrong(['shipping', 'city'], 'string', city))
      if (!isText(zip_code)) errors.push(wrong(['shipping', 'zip_code'], 'string', zip_code))
    } else if (shipping !== undefined) errors.push(wrong(['shipping'], 'object', shipping))
    if (Array.isArray(lines)) lines.forEach((line, index) => checkLine(line, index, errors))
    else if (lines !== undefined) errors.push(wrong(['lines'], 'array', lines))
    return outcome(errors, errors.length === 0 && patched(patch))
  },

  routelens: () => {
    const { string, number } = t
    const status = t.keyof({ open: null, paid: null, sent: null })
    const RawLine = t.type({ sku: string, qty: number, price: number })
    const Line = t.type({ sku: string, quantity: number, unitPrice: number })
    const toLine = pipe(
      M.between(RawLine, Line),
      M.routes({ sku: 'sku', quantity: 'qty', unitPrice: 'price' }),
      M.build,
    )
    const Raw = t.type({
      order_id: string,
      status,
      note: string,
      shipping: t.type({ street: string, city: string, zip_code: string }),
      lines: t.array(RawLine),
    })
    const Order = t.type({
      orderId: string,
      status,
      note: string,
      shipping: t.type({ street: string, city: string, zipCode: string }),
      lines: t.array(Line),
    })
    const toPatch = M.partial(
      pipe(M.between(Raw, Order), M.auto(), M.route('lines', C.each(C.nested(toLine)), 'lines'), M.build),
    )
    return (patch) => M.into(toPatch, order)(patch)
  },

  zod: () => {
    const string = z.string()
    const Patch = z.object({
      order_id: string,
      status: z.enum(STATES),
      note: string,
      shipping: z.object({ street: string, city: string, zip_code: string }).partial(),
      lines: z.array(z.object({ sku: string, qty: z.number(), price: z.number() })),
    })
    return compiled(Patch.partial().transform(patched))
  },
}
