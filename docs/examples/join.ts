// Orders with their customer and their lines, from one JOIN in PostgreSQL (embedded, by PGlite).
// Run it with `npx tsx docs/examples/join.ts`.
import { PGlite } from '@electric-sql/pglite'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import * as Rows from 'routelens/Rows'

const toOrder = pipe(
  M.from(t.type({ order_id: t.number, placed_at: K.date })),
  M.routes({ id: 'order_id', placedAt: 'placed_at' }),
  M.build,
)
const toCustomer = pipe(
  M.from(t.type({ customer_id: t.number, name: t.string })),
  M.routes({ id: 'customer_id', name: 'name' }),
  M.build,
)
const toLine = pipe(
  M.from(t.type({ sku: t.string, price: t.string })),
  M.route('sku', 'sku'),
  M.route('price', C.toNumber, 'price'), // the driver gives a numeric column as text
  M.build,
)

const orders = {
  by: 'order_id',
  mapping: toOrder,
  one: { customer: { by: 'customer_id', mapping: toCustomer } },
  many: { lines: { by: 'sku', mapping: toLine } },
}

const db = new PGlite()
await db.exec(`
  create table customers (id integer primary key, name text not null);
  create table orders (id integer primary key, placed_at timestamptz not null, customer_id integer references customers);
  create table lines (order_id integer references orders, sku text, price numeric not null, primary key (order_id, sku));
  insert into customers values (7, 'Ada');
  insert into orders values (1, '2024-05-17 09:30Z', 7), (2, '2024-05-18 10:00Z', null);
  insert into lines values (1, 'pot', 19.90), (1, 'tea', 4.50);
`)
const { rows } = await db.query(`
  select o.id as order_id, o.placed_at, c.id as customer_id, c.name, l.sku, l.price
  from orders o left join customers c on c.id = o.customer_id left join lines l on l.order_id = o.id
  order by o.id, l.sku
`)
await db.close()

const toOrders = pipe(M.from(t.type({ rows: t.UnknownArray })), M.route('rows', C.fromJoin(orders), 'orders'), M.build)
console.log(pipe(toOrders.decode({ rows }), E.match(draw, JSON.stringify)))

// The same, one order at a time. A cursor or a stream of rows would do in place of the array.
for await (const order of Rows.streamJoin(orders)(rows)) console.log(pipe(order, E.match(draw, JSON.stringify)))
