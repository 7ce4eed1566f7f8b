import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'a record of 50 objects, each mapped, and a record of 10 texts'
export const target = 2

const recordOf = (length, prefix, make) => Object.fromEntries(Array.from({ length }, (_, i) => [prefix + i, make(i)]))
const stock = recordOf(50, 'store-', (i) => ({ on_hand: i, bin_code: `B${i}` }))
export const inputs = () => copiesOf({ stock, labels: recordOf(10, 'label-', String) })
export const bad = () => ({ stock, labels: { colour: 1 } })

// An assignment to `__proto__` would set the result's prototype.
const put = (object, key, value) =>
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const value = { stock: {}, labels: {} }
    const { stock, labels } = input
    if (!isObject(stock)) errors.push(wrong(['stock'], 'object', stock))
    for (const key of isObject(stock) ? Object.keys(stock) : []) {
      const entry = stock[key]
      if (!isObject(entry)) {
        errors.push(wrong(['stock', key], 'object', entry))
        continue
      }
      const { on_hand: onHand, bin_code: binCode } = entry
      if (typeof onHand !== 'number') errors.push(wrong(['stock', key, 'on_hand'], 'number', onHand))
      if (typeof binCode !== 'string') errors.push(wrong(['stock', key, 'bin_code'], 'string', binCode))
      if (key === '__proto__') put(value.stock, key, { onHand, binCode })
      else value.stock[key] = { onHand, binCode }
    }
    if (!isObject(labels)) errors.push(wrong(['labels'], 'object', labels))
    for (const key of isObject(labels) ? Object.keys(labels) : []) {
      const label = labels[key]
      if (typeof label !== 'string') errors.push(wrong(['labels', key], 'string', label))
      if (key === '__proto__') put(value.labels, key, label)
      else value.labels[key] = label
    }
    return outcome(errors, value)
  },

  routelens: () => {
    const Raw = t.type({ on_hand: t.number, bin_code: t.string })
    const Stock = t.type({ onHand: t.number, binCode: t.string })
    const holding = (item) => t.type({ stock: t.record(t.string, item), labels: t.record(t.string, t.string) })
    const toStock = pipe(M.between(Raw, Stock), M.auto(), M.build)
    return pipe(
      M.between(holding(Raw), holding(Stock)),
      M.auto(),
      M.route('stock', C.values(C.nested(toStock)), 'stock'),
      M.build,
    ).decode
  },

  zod: () => {
    const entry = z
      .object({ on_hand: z.number(), bin_code: z.string() })
      .transform((raw) => ({ onHand: raw.on_hand, binCode: raw.bin_code }))
    return compiled(z.object({ stock: z.record(z.string(), entry), labels: z.record(z.string(), z.string()) }))
  },
}
