// Rows of PostgreSQL (embedded, by PGlite) to domain objects and back, from one mapping.
// Run it with `npx tsx docs/examples/sql.ts`.
import { PGlite } from '@electric-sql/pglite'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { draw, type MappingErrors } from 'routelens/MappingError'
import * as Rows from 'routelens/Rows'

const Row = t.type({
  id: t.number,
  full_name: t.string,
  tier_code: t.string,
  home_city: K.nullable(t.string),
  joined_at: K.date,
})

const Customer = t.type({
  id: t.number,
  name: t.string,
  tier: t.keyof({ basic: null, gold: null }),
  home: t.type({ city: K.nullable(t.string) }),
  joinedAt: K.date,
})

const toCustomer = pipe(
  M.between(Row, Customer),
  M.auto(),
  M.route('full_name', C.nonEmpty, 'name'),
  M.route('tier_code', C.lookup({ B: 'basic', G: 'gold' }), 'tier'),
  M.build,
)

const orThrow = <A>(result: E.Either<MappingErrors, A>): A => {
  if (E.isLeft(result)) throw new Error(draw(result.left))
  return result.right
}

const toRow = orThrow(M.reverse(toCustomer))
const db = new PGlite()
const quoted = (column: string | number) => `"${String(column).replaceAll('"', '""')}"`

const insert = (customer: t.TypeOf<typeof Customer>) => {
  const row = orThrow(toRow.map(customer))
  const columns = Object.keys(row)
  const places = columns.map((_, index) => `$${index + 1}`)
  return db.query(`insert into customers (${columns.map(quoted).join()}) values (${places.join()})`, Object.values(row))
}

// The patch has just the columns of the fields that changed; a null clears its column.
const update = async (id: number, changes: unknown) => {
  const patch = orThrow(M.partial(toRow).decode(changes))
  const sets = Object.keys(patch).map((column, index) => `${quoted(column)} = $${index + 2}`)
  if (sets.length > 0)
    await db.query(`update customers set ${sets.join()} where id = $1`, [id, ...Object.values(patch)])
}

// A sort key names a field of the domain object. Any that is not made from exactly one column is refused.
const list = async (sortKey: string) => {
  const [path, other] = Lineage.sourcesOf(toCustomer, sortKey)
  const column = other ? undefined : path?.[0]
  if (column === undefined) return 'no such sort key'
  const { rows } = await db.query(`select * from customers order by ${quoted(column)}`)
  return orThrow(Rows.all(toCustomer)(rows))
}

// The run.

await db.exec(`create table customers (
  id integer primary key, full_name text not null, tier_code char(1) not null, home_city text, joined_at timestamptz not null
)`)

await insert({ id: 1, name: 'Grace', tier: 'gold', home: { city: 'Oslo' }, joinedAt: new Date('2021-03-04T05:06:07Z') })
await insert({ id: 2, name: 'Ada', tier: 'basic', home: { city: 'Lima' }, joinedAt: new Date('2022-01-01T00:00:00Z') })
console.log(JSON.stringify(await list('home.city')))

await update(2, { tier: 'gold', home: { city: null } })
console.log(JSON.stringify((await db.query('select * from customers where id = 2')).rows))

console.log(JSON.stringify(await list('password')))
await db.close()
