import { PGlite } from '@electric-sql/pglite'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { collect, range } from './support.js'

let db
let queries

beforeAll(async () => {
  db = await PGlite.create()
  await db.exec(`
    create table countries as select n as id, 'country ' || n as name from generate_series(0, 2) n;
    create table customers as select n as id, 'customer ' || n as name, n % 3 as country from generate_series(0, 20) n;
    create table products as select n as id, 'product ' || n as name from generate_series(0, 49) n;
    update customers set name = null where id = 20;`)
}, 120_000)
afterAll(() => db.close())
beforeEach(() => void (queries = []))

const sourceOf = (name, codec, options) =>
  A.batchSource({
    name,
    codec,
    load: (ids) =>
      TE.tryCatch(
        async () => {
          queries.push(`${name} ${ids.length}`)
          const { rows } = await db.query(`select * from ${name} where id = any($1)`, [ids])
          return new Map(rows.map((row) => [row.id, row]))
        },
        (cause) => cause,
      ),
    ...options,
  })

const Named = t.type({ name: t.string })
const CustomerRow = t.type({ name: t.string, country: t.number })
const Line = t.type({ product: t.number })
const Order = t.type({ customer: t.number, lines: t.array(Line) })
const nameOf = C.map(({ name }) => name)

const toOrderWith = (customers = sourceOf('customers', CustomerRow)) => {
  const toCustomer = pipe(
    M.from(CustomerRow),
    M.route('name', 'buyer'),
    A.load('country', sourceOf('countries', Named), C.required, nameOf, 'country'),
    A.build,
  )
  const toLine = pipe(
    M.from(Line),
    A.load('product', sourceOf('products', Named), C.required, nameOf, 'title'),
    A.build,
  )
  return pipe(
    M.from(Order),
    A.include('customer', customers, toCustomer),
    M.route('lines', C.each(C.nested(toLine)), 'items'),
    A.build,
  )
}

const orders = range(1000).map((n) => ({ customer: n % 20, lines: [{ product: n % 50 }, { product: 0 }] }))
const expected = range(1000).map((n) => ({
  buyer: `customer ${n % 20}`,
  country: `country ${(n % 20) % 3}`,
  items: [{ title: `product ${n % 50}` }, { title: 'product 0' }],
}))

it('maps 1,000 orders of 20 customers with one query for each table', async () => {
  expect(right(await toOrderWith().decodeAll(orders)())).toEqual(expected)
  expect(queries.sort()).toEqual(['countries 3', 'customers 20', 'products 50'])
})

it('makes no more queries when the orders sit in nested lists of one input', async () => {
  const mapping = pipe(
    M.from(t.array(t.array(Order))),
    M.route([], C.each(C.each(C.nested(toOrderWith()))), 'days'),
    A.build,
  )
  const days = range(10).map((day) => orders.slice(day * 100, day * 100 + 100))
  expect(right(await mapping.decode(days)()).days.flat()).toEqual(expected)
  expect(queries.sort()).toEqual(['countries 3', 'customers 20', 'products 50'])
})

it('fails only the orders whose row is bad or gone', async () => {
  const some = [orders[0], { customer: 20, lines: [] }, { customer: 1, lines: [{ product: 99 }] }, orders[1]]
  const { good, bad } = right(await A.partition(toOrderWith())(some)())
  expect(good).toEqual(expected.slice(0, 2))
  expect(bad.flatMap(({ errors }) => faults({ _tag: 'Left', left: errors }))).toEqual([
    'load_failed 1.customer -> 1.buyer',
    'missing 2.lines.0.product -> 2.items.0.title',
  ])
})

it('streams, and with a cache asks for each customer once', async () => {
  const mapping = toOrderWith(sourceOf('customers', CustomerRow, { cache: A.cache(), maxBatchSize: 15 }))
  expect((await collect(A.stream(mapping, { size: 250 })(orders))).map(right)).toEqual(expected)
  expect(queries.filter((query) => query.startsWith('customers'))).toEqual(['customers 15', 'customers 5'])
})

it('keeps the database’s error as the cause, and out of the message', async () => {
  const [error] = left(await toOrderWith(sourceOf('clients', CustomerRow)).decode(orders[0])())
  expect(error.message).toBe('the source clients failed')
  expect(error.cause.message).toContain('does not exist')
})
