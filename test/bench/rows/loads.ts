import DataLoader from 'dataloader'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as A from '../../../src/Async.js'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'

export const about = '1,000 rows with a batched load of 200 keys, against dataloader by hand'
export const target = 2

const rows = () => Array.from({ length: 1000 }, (_, id) => ({ id, customer_id: id % 200, note: `order ${id}` }))
export const inputs = () => [rows(), rows()]
export const bad = () => [...rows(), { id: 1, customer_id: '7', note: '' }]

const table = new Map(Array.from({ length: 200 }, (_, id) => [id, { name: `Customer ${id}`, country: 'NO', pin: id }]))
const query = async (ids) => new Map(ids.map((id) => [id, table.get(id)]))

/** `check` gives a checked copy of a customer, or nothing. */
const loaderOf = (check) =>
  new DataLoader(async (ids) => {
    const found = await query(ids)
    return ids.map((id) => check(found.get(id)))
  })

export const contenders = {
  hand: () => async (input) => {
    const errors = []
    const customers = loaderOf((one) =>
      isObject(one) && typeof one.name === 'string' && typeof one.country === 'string'
        ? { name: one.name, country: one.country }
        : undefined,
    )
    const orderOf = async (row, at) => {
      if (!isObject(row)) return errors.push(wrong([at], 'object', row))
      const { id, customer_id, note } = row
      if (typeof id !== 'number') errors.push(wrong([at, 'id'], 'number', id))
      if (typeof note !== 'string') errors.push(wrong([at, 'note'], 'string', note))
      if (typeof customer_id !== 'number') return errors.push(wrong([at, 'customer_id'], 'number', customer_id))
      const customer = await customers.load(customer_id)
      if (!customer) errors.push(wrong([at, 'customer_id'], 'a customer', customer))
      return { id, note, customer: { ...customer } }
    }
    return outcome(errors, await Promise.all(input.map(orderOf)))
  },

  routelens: () => {
    const Customer = t.type({ name: t.string, country: t.string })
    const load = (ids) => () => query(ids).then(E.right)
    const { decodeAll } = pipe(
      M.between(
        t.type({ id: t.number, customer_id: t.number, note: t.string }),
        t.type({ id: t.number, note: t.string, customer: Customer }),
      ),
      M.auto(),
      A.load('customer_id', A.batchSource({ name: 'customers', codec: Customer, load }), C.required, 'customer'),
      A.build,
    )
    return (input) => decodeAll(input)()
  },

  zod: () => {
    const parseRows = compiled(z.array(z.object({ id: z.number(), customer_id: z.number(), note: z.string() })))
    const parseCustomer = compiled(z.object({ name: z.string(), country: z.string() }))
    return async (input) => {
      const parsed = parseRows(input)
      if (!parsed.success) return parsed
      const customers = loaderOf((one) => parseCustomer(one).data)
      const orderOf = async ({ id, note, customer_id }) => ({ id, note, customer: await customers.load(customer_id) })
      const data = await Promise.all(parsed.data.map(orderOf))
      return { success: data.every(({ customer }) => customer), data }
    }
  },
}
