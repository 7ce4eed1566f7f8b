import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from '../../../src/Mapping.js'
import * as hand from '../contenders/hand.js'
import * as zod from '../contenders/zod.js'
import { sources } from '../mappings.js'
import { copiesOf, order } from '../workloads.js'

export const about = 'an order of 100 lines, by four wildcard routes'
export const target = 2

export const inputs = () => copiesOf(order(100))
export const bad = () => ({ ...order(0), lines: [{ ...order(1).lines[0], qty: '1' }] })

export const contenders = {
  hand: () => hand.order,

  routelens: () => {
    const Line = t.type({ sku: t.string, name: t.string, quantity: t.number, unitPrice: t.number })
    return pipe(
      M.between(sources().Order, t.type({ orderId: t.string, currency: t.string, lines: t.array(Line) })),
      M.routes({
        orderId: 'order_id',
        currency: 'currency',
        'lines.*.sku': 'lines.*.sku',
        'lines.*.name': 'lines.*.product_name',
        'lines.*.quantity': 'lines.*.qty',
        'lines.*.unitPrice': 'lines.*.unit_price',
      }),
      M.build,
    ).decode
  },

  zod: () => zod.order,
}
