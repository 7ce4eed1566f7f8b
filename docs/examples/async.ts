// Maps orders whose customers live in a database and whose exchange rates come from a service that is down.
import { PGlite } from '@electric-sql/pglite'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'

interface Context {
  readonly db: PGlite
}

/** One query for all the keys of a run. */
const rowsOf =
  <K>(sql: string) =>
  (keys: ReadonlyArray<K>, { context }: A.Loading<Context>) =>
    TE.tryCatch(async () => {
      const { rows } = await context.db.query<{ key: K }>(sql, [keys])
      return new Map(rows.map((row) => [row.key, row]))
    }, E.toError)

const Customer = t.type({ name: t.string, city: t.string })
const Rate = t.type({ rate: t.number })

const customers = A.batchSource({
  name: 'customers',
  codec: Customer,
  load: rowsOf<number>('select id as key, name, city from customers where id = any($1)'),
})
const liveRates = A.source({
  name: 'live rates',
  codec: Rate,
  timeout: 500,
  load: (_currency: string) => TE.left(new Error('503 Service Unavailable')),
})
const storedRates = A.batchSource({
  name: 'stored rates',
  codec: Rate,
  load: rowsOf<string>('select currency as key, rate from rates where currency = any($1)'),
})

const Order = t.type({ id: t.number, customer_id: t.number, total: t.number, currency: t.string })
const Invoice = t.type({ id: t.number, buyer: t.string, city: t.string, euros: t.number })

const toBuyer = pipe(M.from(Customer), M.routes({ buyer: 'name', city: 'city' }), M.build)

const toInvoice = pipe(
  M.between(Order, Invoice),
  M.route('id', 'id'),
  A.include('customer_id', customers, toBuyer),
  A.load(
    'currency',
    pipe(liveRates, A.fallback(storedRates)),
    C.required,
    C.scoped(({ rate }, { source }) => E.right(source.total * rate)),
    'euros',
  ),
  A.build,
)

const db = await PGlite.create()
await db.exec(`
  create table customers as select n as id, 'Customer ' || n as name, 'Porto' as city from generate_series(0, 19) n;
  create table rates as select * from (values ('EUR', 1::float8), ('GBP', 1.25)) as known (currency, rate);`)

const orders = Array.from({ length: 1000 }, (_, id) => ({
  id,
  customer_id: id === 500 ? 99 : id % 20,
  total: 40,
  currency: id % 2 === 0 ? 'GBP' : 'EUR',
}))

const result = await pipe(
  toInvoice,
  M.configure({ context: { db } }),
  A.supervise({ observer: ({ source, keys, outcome }) => console.log(`${source}: ${keys.length} ${outcome}`) }),
  A.partition,
)(orders)()
await db.close()

if (E.isLeft(result)) {
  console.error(draw(result.left))
  process.exitCode = 1
} else {
  const { good, bad } = result.right
  console.log(`${good.length} invoices, the first being`, good[0])
  for (const { errors } of bad) console.log(draw(errors))
}
