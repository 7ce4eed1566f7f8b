import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { checkedList, isObject, outcome, refused, wrong } from '../careful.js'
import { copiesOf } from '../workloads.js'

export const about = '100 lines by `sortBy`, then `groupBy`'
export const target = 2

const lines = Array.from({ length: 100 }, (_, i) => ({ sku: `sku-${i}`, size: `size-${i % 7}`, qty: (i * 37) % 100 }))
export const inputs = () => copiesOf({ lines })
export const bad = () => ({ lines: [{ ...lines[0], qty: '1' }] })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const given = checkedList(input, 'lines', errors)
    const copies = []
    for (let index = 0; index < given.length; index++) {
      if (!isObject(given[index])) {
        errors.push(wrong(['lines', index], 'object', given[index]))
        continue
      }
      const { sku, size, qty } = given[index]
      if (typeof sku !== 'string') errors.push(wrong(['lines', index, 'sku'], 'string', sku))
      if (typeof size !== 'string') errors.push(wrong(['lines', index, 'size'], 'string', size))
      if (typeof qty !== 'number') errors.push(wrong(['lines', index, 'qty'], 'number', qty))
      copies.push({ sku, size, qty })
    }
    const groups = new Map()
    for (const line of copies.sort((a, b) => a.qty - b.qty)) {
      const group = groups.get(line.size)
      if (group) group.push(line)
      else groups.set(line.size, [line])
    }
    return outcome(errors, { bySize: Object.fromEntries(groups) })
  },

  routelens: () => {
    const Order = t.type({ lines: t.array(t.type({ sku: t.string, size: t.string, qty: t.number })) })
    return pipe(M.from(Order), M.route('lines', C.sortBy('qty'), C.groupBy('size'), 'bySize'), M.build).decode
  },
}
