import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { checkedList, isObject, outcome, refused, wrong } from '../careful.js'
import { copiesOf } from '../workloads.js'

export const about = '`fromJoin`: 100 rows of a JOIN as 20 orders with their lines'
export const target = 2

const rows = Array.from({ length: 100 }, (_, i) => {
  const order = Math.floor(i / 5)
  return { order_id: order, buyer: `buyer-${order}`, line_id: i, sku: `sku-${i}`, qty: i % 4 }
})
export const inputs = () => copiesOf({ rows })
export const bad = () => ({ rows: [{ ...rows[0], qty: '1' }] })

export const contenders = {
  // As routelens does, it takes rows in any order, and a line that another JOIN has repeated only once.
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const given = checkedList(input, 'rows', errors)
    const groups = new Map()
    const orders = []
    for (let index = 0; index < given.length; index++) {
      if (!isObject(given[index])) {
        errors.push(wrong(['rows', index], 'object', given[index]))
        continue
      }
      const { order_id: id, buyer, line_id: line, sku, qty } = given[index]
      let group = groups.get(id)
      if (!group) {
        if (typeof id !== 'number') errors.push(wrong(['rows', index, 'order_id'], 'number', id))
        if (typeof buyer !== 'string') errors.push(wrong(['rows', index, 'buyer'], 'string', buyer))
        group = { order: { id, buyer, lines: [] }, seen: new Set() }
        groups.set(id, group)
        orders.push(group.order)
      } else if (group.order.buyer !== buyer) errors.push(wrong(['rows', index, 'buyer'], 'the same buyer', buyer))
      if (line === null || group.seen.has(line)) continue
      group.seen.add(line)
      if (typeof line !== 'number') errors.push(wrong(['rows', index, 'line_id'], 'number', line))
      if (typeof sku !== 'string') errors.push(wrong(['rows', index, 'sku'], 'string', sku))
      if (typeof qty !== 'number') errors.push(wrong(['rows', index, 'qty'], 'number', qty))
      group.order.lines.push({ id: line, sku, qty })
    }
    return outcome(errors, { orders })
  },

  routelens: () => {
    const Order = t.type({ order_id: t.number, buyer: t.string })
    const Line = t.type({ line_id: t.number, sku: t.string, qty: t.number })
    const toOrder = pipe(M.from(Order), M.routes({ id: 'order_id', buyer: 'buyer' }), M.build)
    const toLine = pipe(M.from(Line), M.routes({ id: 'line_id', sku: 'sku', qty: 'qty' }), M.build)
    const joining = C.fromJoin({
      by: 'order_id',
      mapping: toOrder,
      many: { lines: { by: 'line_id', mapping: toLine } },
    })
    return pipe(M.from(t.type({ rows: t.UnknownArray })), M.route('rows', joining, 'orders'), M.build).decode
  },
}
