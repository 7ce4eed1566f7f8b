import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import type { Lens } from 'monocle-ts/lib/Lens.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expectTypeOf } from 'vitest'

const Contact = t.union([t.type({ system: t.literal('phone'), value: t.string }), t.type({ system: t.literal('pager'), value: t.number })])
const Line = t.type({ sku: t.string, qty: t.number, note: K.nullable(t.string), tags: t.array(t.string) })
const Product = t.type({ code: t.string, price: t.number })
const Order = t.type({
  first: t.string,
  last: t.string,
  telecom: t.array(Contact),
  lines: t.array(Line),
  products: t.array(Product),
  stock: t.record(t.string, t.number),
  alias: t.union([t.string, t.array(t.string), t.null]),
})
type Line = t.TypeOf<typeof Line>
type Order = t.TypeOf<typeof Order>
const open = M.from(Order)
const toQty = pipe(M.from(t.type({ qty: t.number })), M.auto(), M.build)

export const all = pipe(
  open,
  M.route(P.find('telecom', { system: 'phone' }, 'value'), 'phone'),
  M.route(P.tuple('first', 'last'), C.join(' '), 'name'),
  M.route(P.tuple('first', P.find('telecom', { system: 'pager' }, 'value')), 'pair'),
  M.route('lines', C.sortBy('note'), C.uniqueBy('sku'), 'sorted'),
  M.route('lines', C.indexBy('sku'), C.values(C.nested(toQty)), 'bySku'),
  M.route('lines', C.groupBy('qty'), 'byQty'),
  M.route('lines.*.qty', C.sum, 'total'),
  M.route('products', C.withIndex('no'), 'numbered'),
  M.route('stock', C.entries, 'entries'),
  M.route('stock', C.entries, C.sortBy('value'), C.fromEntries, C.keys(C.upper), 'loud'),
  M.route('alias', C.toList, C.uniqueBy([]), 'aliases'),
  M.route(P.tuple('lines', 'products'), C.withPartner('product', { key: 'sku', partnerKey: 'code' }), C.each(C.map((line) => line.product.price)), 'prices'),
  M.route(P.tuple('lines', 'products'), C.withPartner('product', { key: 'note', partnerKey: 'code' }), C.each(C.map((line) => line.product)), 'maybes'),
  M.route(P.rest, 'others'),
  M.build,
)
expectTypeOf<M.TargetOf<typeof all>>().toEqualTypeOf<{
  phone?: string
  name: string
  pair: [string, number | undefined]
  sorted: Array<Line>
  bySku: Record<string, { qty: number }>
  byQty: Record<string, Array<Line>>
  total: number
  numbered: Array<{ code: string; price: number; no: number }>
  entries: Array<C.Entry<number>>
  loud: Record<string, number>
  aliases: Array<string>
  prices: Array<number>
  maybes: Array<{ code: string; price: number } | undefined>
  others: Partial<Order>
}>()

const toContacts = M.between(t.partial({ phone: t.string, age: t.number }), t.type({ telecom: t.array(Contact) }))
export const written = pipe(toContacts, M.route('phone', P.find('telecom', { system: 'phone' }, 'value')), M.build)
export const phone: Lens<Order, string | undefined> = P.find('telecom', { system: 'phone' }, 'value')

const toProduct = pipe(M.from(Product), M.auto(), M.build)
const joining = C.fromJoin({ by: 'qty', mapping: toQty, many: { all: { by: 'code', mapping: toProduct } }, one: { best: { by: 'code', mapping: toProduct } } })
export const joined = pipe(M.from(t.type({ rows: t.UnknownArray })), M.route('rows', joining, 'orders'), M.build)
expectTypeOf<M.TargetOf<typeof joined>['orders']>().toEqualTypeOf<
  Array<{ qty: number; all: Array<{ code: string; price: number }>; best: { code: string; price: number } | null }>
>()

export const unknownSource = pipe(
  M.to(t.type({ phone: t.string, lines: t.array(Line) })),
  M.route(P.find('telecom', { system: 'phone' }, 'value'), 'phone'),
  M.route('lines', C.sortBy('sku'), 'lines'),
  M.build,
)

// @ts-expect-error there is no such list && telecom
pipe(open, M.route(P.find('telekom', { system: 'phone' }, 'value'), 'phone'))
// @ts-expect-error no element has these fields and values
pipe(open, M.route(P.find('telecom', { system: 'fax' }, 'value'), 'phone'))
// @ts-expect-error the element has no such field && value
pipe(open, M.route(P.find('telecom', { system: 'phone' }, 'valeu'), 'phone'))
// @ts-expect-error the source gives && the target needs
pipe(toContacts, M.route('age', P.find('telecom', { system: 'phone' }, 'value')))
// @ts-expect-error lats
pipe(open, M.route(P.tuple('first', 'lats'), 'name'))
// @ts-expect-error '"skew"' is not assignable && "sku"
pipe(open, M.route('lines', C.sortBy('skew'), 'lines'))
// @ts-expect-error a key is text, a number, a boolean or a Date
pipe(open, M.route('lines', C.groupBy('tags'), 'lines'))
// @ts-expect-error a key is text, a number, a boolean or a Date
pipe(open, M.route('lines', C.indexBy('note'), 'lines'))
// @ts-expect-error 'string' is not assignable to type 'number'
pipe(open, M.route('lines.*.sku', C.sum, 'total'))
// @ts-expect-error '"cod"' is not assignable
pipe(open, M.route(P.tuple('lines', 'products'), C.withPartner('product', { key: 'sku', partnerKey: 'cod' }), 'lines'))
