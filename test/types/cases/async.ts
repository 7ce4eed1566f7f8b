import type { StandardSchemaV1 } from '@standard-schema/spec'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import type { MappingErrors } from 'routelens/MappingError'
import * as P from 'routelens/Point'
import * as Rows from 'routelens/Rows'
import { expectTypeOf } from 'vitest'

const Customer = t.type({ name: t.string, country: t.string })
type Customer = t.TypeOf<typeof Customer>
const Order = t.type({ id: t.number, customer: t.number, agent: t.union([t.number, t.null]), shop: t.type({ code: t.string }), tags: t.array(t.number) })
type Order = t.TypeOf<typeof Order>
const View = t.intersection([t.type({ id: t.number, name: t.string }), t.partial({ customer: Customer, price: t.number, state: t.keyof({ open: 0, closed: 0 }), later: A.task(t.string) })])
const start = M.between(Order, View)
const grow = M.from(Order)

const one = A.source({ name: 'one', codec: Customer, load: (id: number) => TE.right({ id }) })
export const many = A.batchSource({ name: 'many', codec: Customer, load: (ids: ReadonlyArray<number>, { signal }) => TE.right(new Map(ids.map((id) => [id, signal.aborted]))) })
const countries = A.source({ name: 'countries', key: t.string, codec: t.string, load: (code) => TE.right(code.toUpperCase()) })
const prices = A.source({ name: 'prices', codec: t.number, load: (key: { id: number; shop: string }) => TE.right(key.id) })
export const own = A.source({ name: 'own', codec: t.string, load: (id: number, { context }: A.Loading<{ tenant: string }>) => TE.right(context.tenant + id) })
expectTypeOf(one).toEqualTypeOf<A.Source<number, Customer>>()
expectTypeOf(many).toEqualTypeOf<A.Source<number, Customer | undefined>>()
expectTypeOf(countries).toEqualTypeOf<A.Source<string, string>>()
expectTypeOf(pipe(many, A.fallback(one, { isBad: (found) => found?.name === '' }))).toEqualTypeOf<A.Source<number, Customer | undefined>>()
expectTypeOf(A.fallback(own)(one)).toEqualTypeOf<A.Source<number, Customer | string, { tenant: string }>>()

export const toView = pipe(
  start,
  M.route('id', 'id'),
  A.load('customer', many, C.required, C.map((found) => found.country), A.lookup(countries), C.trim, 'name'),
  A.load('customer', many, 'customer'),
  A.load({ id: 'id', shop: 'shop.code' }, prices, 'price'),
  A.load((order) => order.id + 1, one, (found) => E.right(found.name ? 'open' : 'closed'), 'state'),
  A.lazy('customer', one, C.map((found) => found.name), 'later'),
  A.build,
)
export const annotated: A.AsyncMapping<Order, t.TypeOf<typeof View>> = toView
export const standard: StandardSchemaV1<Order, t.TypeOf<typeof View>> = toView
expectTypeOf(toView.decode(0)).toEqualTypeOf<TE.TaskEither<MappingErrors, t.TypeOf<typeof View>>>()
pipe(start, A.load('id', one, C.map((c) => c.name), C.trim, C.map((s) => s.length), C.min(1), (n) => E.right(n > 2), C.map((long) => (long ? 'open' : 'closed')), 'state'))
pipe(start, A.load(P.firstOf('agent', 'customer'), one, 'customer'), M.when((order) => order.id > 1, A.load('id', many, 'customer')))

const contact = pipe(M.from(Customer), M.route('name', 'name'), M.build)
export const grown = pipe(
  grow,
  A.load('customer', one, 'customer'),
  A.load('agent', one, 'agent'),
  A.load('id', many, C.required, 'sure'),
  A.lazy('id', many, 'later'),
  A.include('id', many, contact),
  A.include('agent', many, contact, { to: 'seller', optional: true }),
  M.route('tags', C.each(A.lookup(one)), 'tags'),
  M.route('agent', A.lookup(one), 'other'),
  M.route('id', A.checkPoint((id) => TE.right(id.toFixed())), 'id'),
  A.build,
)
type Grown = M.TargetOf<typeof grown>
expectTypeOf<Grown['customer']>().toEqualTypeOf<Customer>()
expectTypeOf<Grown['agent']>().toEqualTypeOf<Customer | null>()
expectTypeOf<Grown['other']>().toEqualTypeOf<Customer | null>()
expectTypeOf<Grown['sure']>().toEqualTypeOf<Customer>()
expectTypeOf<Grown['later']>().toEqualTypeOf<A.Lazy<Customer | undefined>>()
expectTypeOf<Grown['name']>().toEqualTypeOf<string>()
expectTypeOf<Grown['seller']>().toEqualTypeOf<{ name?: string }>()
expectTypeOf<Grown['tags']>().toEqualTypeOf<Array<Customer>>()
expectTypeOf<Grown['id']>().toEqualTypeOf<string>()
export const extended = pipe(M.extend(grown), M.route('id', 'more'), A.build)
expectTypeOf<M.TargetOf<typeof extended>['more']>().toEqualTypeOf<number>()

// It stays async under configure, and runs once it has its context.
export const narrow = pipe(toView, M.configure({ only: ['id'] }), A.supervise({ signal: AbortSignal.abort() }), M.configure({ groups: 'a' }))
expectTypeOf(narrow.decodeAll([])).toEqualTypeOf<TE.TaskEither<MappingErrors, Array<{ id: number }>>>()
export const needy = pipe(grow, M.context<{ user: number }>(), A.load((_, context) => context.user, own, 'name'), A.build)
pipe(needy, M.configure({ context: { tenant: 'a', user: 1 } })).decode(0)
// @ts-expect-error Property 'decode' does not exist
needy.decode(0)
// @ts-expect-error the mapping needs
pipe(needy, M.configure({ context: { user: 1 } }))
// @ts-expect-error not assignable
A.partition(needy)

// It nests, recurs and combines.
interface Chain { name: string; boss: Chain | null }
const Person = t.type({ name: t.string, boss: t.union([t.number, t.null]) })
const people = A.source({ name: 'people', codec: Person, load: (id: number) => TE.right(id) })
export const toChain: A.AsyncMapping<t.TypeOf<typeof Person>, Chain> = pipe(M.from(Person), M.route('name', 'name'), A.load('boss', people, C.ifPresent(C.nested(M.lazy(() => toChain))), 'boss'), A.build)
export const composed = pipe(toView, M.compose(pipe(M.from(t.type({ id: t.number })), M.route('id', 'n'), M.build)))
expectTypeOf(pipe(composed, A.build).decode(0)).toEqualTypeOf<TE.TaskEither<MappingErrors, { n: number }>>()
expectTypeOf(A.stream(composed)([])).toEqualTypeOf<AsyncIterable<E.Either<MappingErrors, { n: number }>>>()
A.build(M.partial(toView)).decode({})
// @ts-expect-error Property 'decode' does not exist
composed.decode(0)

// @ts-expect-error this draft loads, so finish it with A.build
pipe(grow, A.load('id', one, 'customer'), M.build)
// @ts-expect-error this draft loads, so finish it with A.build
pipe(grow, M.route('tags', C.each(A.lookup(one)), 'tags'), M.build)
// @ts-expect-error this draft loads, so finish it with A.build
pipe(grow, M.include(toView), M.build)
// @ts-expect-error this draft loads, so finish it with A.build
pipe(grow, M.after(A.checkPoint((all) => TE.right(all))), M.build)
// @ts-expect-error not assignable
Rows.all(toView)
// @ts-expect-error no route to name
pipe(start, M.auto(), A.load('id', one, 'customer'), M.ignore('price', 'state', 'later'), A.build)
// @ts-expect-error no route to name
pipe(M.between(Order, t.type({ name: t.string })), A.include('id', many, contact, { optional: true }), A.build)
// @ts-expect-error "shop.code"
pipe(start, A.load('shop.cod', countries, 'name'))
// @ts-expect-error "shop.code"
pipe(start, A.load({ id: 'id', shop: 'shop.cod' }, prices, 'price'))
// @ts-expect-error the key is && the source takes
pipe(start, A.load('shop.code', one, 'customer'))
// @ts-expect-error the key is && the source takes
pipe(start, A.load({ id: 'id' }, prices, 'price'))
// @ts-expect-error the load gives && country: string && the target needs
pipe(M.between(Order, t.type({ customer: Customer })), A.load('id', many, 'customer'))
// @ts-expect-error the load gives && country: string && the target needs
pipe(start, A.lazy('id', one, 'customer'))
// @ts-expect-error the fragment needs
pipe(grow, A.include('shop.code', countries, contact))
// @ts-expect-error not assignable
pipe(grow, M.route('shop.code', A.lookup(one), 'customer'))
pipe(countries, A.fallback(A.source({ name: 'n', codec: t.number, load: (code: string) => TE.right(code) }), { isBad: (name) => name.startsWith('?') }))
A.fallback(one, { isBad: (found) => found === undefined })(many)
// @ts-expect-error the key is && the source takes
pipe(start, A.load((order) => order.shop.code, one, 'customer'))
export const draft = pipe(grow, A.load('agent', own, 'name'), A.lazy('id', many, 'later'))
export const looking = [A.lookup(own), A.task(Customer), A.fallback(one)(many)] as const
