import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import * as P from '../../../src/Point.js'
import { checkedList, isObject, outcome, refused, wrong } from '../careful.js'
import { copiesOf } from '../workloads.js'

export const about = '`withPartner`: 100 lines, each with one of 50 products'
export const target = 2

const products = Array.from({ length: 50 }, (_, i) => ({ code: `sku-${i}`, price: i }))
const lines = Array.from({ length: 100 }, (_, i) => ({ sku: `sku-${(i * 7) % 50}`, qty: i }))
export const inputs = () => copiesOf({ lines, products })
export const bad = () => ({ lines, products: products.slice(1) })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const prices = new Map()
    const partners = checkedList(input, 'products', errors)
    for (let index = 0; index < partners.length; index++) {
      if (!isObject(partners[index])) {
        errors.push(wrong(['products', index], 'object', partners[index]))
        continue
      }
      const { code, price } = partners[index]
      if (typeof code !== 'string' || prices.has(code))
        errors.push(wrong(['products', index, 'code'], 'a new code', code))
      if (typeof price !== 'number') errors.push(wrong(['products', index, 'price'], 'number', price))
      prices.set(code, price)
    }
    const given = checkedList(input, 'lines', errors)
    const paired = []
    for (let index = 0; index < given.length; index++) {
      if (!isObject(given[index])) {
        errors.push(wrong(['lines', index], 'object', given[index]))
        continue
      }
      const { sku, qty } = given[index]
      const price = prices.get(sku)
      if (price === undefined) errors.push(wrong(['lines', index, 'sku'], 'a known code', sku))
      if (typeof qty !== 'number') errors.push(wrong(['lines', index, 'qty'], 'number', qty))
      paired.push({ sku, qty, product: { code: sku, price } })
    }
    return outcome(errors, { lines: paired })
  },

  routelens: () => {
    const Basket = t.type({
      lines: t.array(t.type({ sku: t.string, qty: t.number })),
      products: t.array(t.type({ code: t.string, price: t.number })),
    })
    const withProduct = C.withPartner('product', { key: 'sku', partnerKey: 'code' })
    return pipe(M.from(Basket), M.route(P.tuple('lines', 'products'), withProduct, 'lines'), M.build).decode
  },
}
