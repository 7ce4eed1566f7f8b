import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import * as hand from '../contenders/hand.js'
import { orderMapping } from '../mappings.js'
import { copiesOf, order } from '../workloads.js'

export const about = '`putBack` of two edits into an order of 20 lines'
export const target = 20
export const warmUp = 2e9

const original = { ...order(20), etag: 'x7' }
const view = hand.order(original).value
const edited = { ...view, currency: 'NOK', lines: view.lines.with(7, { ...view.lines[7], quantity: 9 }) }
export const inputs = () => copiesOf({ original, edited })
export const bad = () => ({ original, edited: { ...edited, currency: 7 } })

const putLine = (stored, line, index, errors) => {
  if (!isObject(line)) return void errors.push(wrong(['lines', index], 'object', line))
  const { sku, name, quantity, unitPrice } = line
  if (typeof sku !== 'string') errors.push(wrong(['lines', index, 'sku'], 'string', sku))
  if (typeof name !== 'string') errors.push(wrong(['lines', index, 'name'], 'string', name))
  if (typeof quantity !== 'number') errors.push(wrong(['lines', index, 'quantity'], 'number', quantity))
  if (typeof unitPrice !== 'number') errors.push(wrong(['lines', index, 'unitPrice'], 'number', unitPrice))
  const old = stored[index]?.sku === sku ? stored[index] : stored.find((one) => one.sku === sku)
  if (old?.product_name === name && old.qty === quantity && old.unit_price === unitPrice) return old
  return { ...old, sku, product_name: name, qty: quantity, unit_price: unitPrice }
}

export const contenders = {
  hand:
    () =>
    ({ original, edited }) => {
      const stored = hand.order(original)
      if (!stored.ok) return stored
      if (!isObject(edited)) return refused(edited)
      const errors = []
      const { orderId, currency, lines } = edited
      if (typeof orderId !== 'string') errors.push(wrong(['orderId'], 'string', orderId))
      if (typeof currency !== 'string') errors.push(wrong(['currency'], 'string', currency))
      if (!Array.isArray(lines)) return outcome([...errors, wrong(['lines'], 'array', lines)], undefined)
      const written = lines.map((line, index) => putLine(original.lines, line, index, errors))
      return outcome(errors, { ...original, order_id: orderId, currency, lines: written })
    },

  routelens: () => {
    const mapping = orderMapping()
    return ({ original, edited }) => M.putBack(mapping, original)(edited)
  },
}
