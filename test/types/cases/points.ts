import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expectTypeOf } from 'vitest'
import * as Classic from 'monocle-ts'
import * as L from 'monocle-ts/lib/Lens.js'
import type { Optional } from 'monocle-ts/lib/Optional.js'
import * as A from 'fp-ts/lib/Array.js'
import { Label, open, Raw, resultOf, start, type Issue } from './codecs.js'

const login = pipe(L.id<Raw>(), L.prop('user'), L.prop('login'))
const body = pipe(L.id<Raw>(), L.prop('body'), L.fromNullable)
const labels = pipe(L.id<Raw>(), L.prop('labels'), L.traverse(A.Traversable))
const authorName = pipe(L.id<Issue>(), L.prop('author'), L.prop('name'))
const classic = Classic.Lens.fromProp<Raw>()('labels')

export const read = pipe(
  open,
  M.routes({ login, body, labels, classic, each: classic.composeTraversal(Classic.fromTraversable(A.Traversable)<Raw['labels'][0]>()) }),
  M.route(Classic.Optional.fromNullableProp<Raw>()('body'), 'maybe'),
  M.route(P.lens('user.id'), P.lens('id')),
  M.route(P.optional('assignee.id'), 'assignee'),
  M.route(P.firstOf('body', 'assignee.id', login), 'first'),
  M.route(P.firstOf('assignee.login', 'meta.x'), 'perhaps'),
  M.route(P.whole, C.map((raw) => raw.number), 'number'),
  M.build,
)
expectTypeOf(resultOf(read)).toEqualTypeOf<{
  login: string
  body?: string
  labels: Raw['labels']
  classic: Raw['labels']
  each: Raw['labels']
  maybe?: string
  id: number
  assignee?: number
  first: string | number
  perhaps?: string | number
  number: number
}>()

pipe(start, M.route(login, C.trim, C.map((name) => name.toUpperCase()), authorName), M.build)
pipe(M.between(Raw, Label), M.route(login, P.lens('name')), M.build)
// @ts-expect-error the optic works on
pipe(start, M.route(authorName, C.trim, 'body'))
// @ts-expect-error the source gives
pipe(start, M.route('number', authorName))
// @ts-expect-error "user.login"
pipe(start, M.route(P.lens('user.logn'), 'body'))
// @ts-expect-error "user.login"
pipe(start, M.route(P.firstOf('body', 'user.logn'), 'body'))
// @ts-expect-error a path, an optic or P.setter
pipe(start, M.route('html_url', P.firstOf('body')))

export const lens: L.Lens<Raw, string> = P.lens('user.login')
export const optional: Optional<Raw, string> = P.optional('labels.0.name')
export const loose = P.lens('a.b')
expectTypeOf(loose.get({ a: { b: 1 } })).toBeNumber()
expectTypeOf(loose.set(2)({ a: { b: 1 } })).toEqualTypeOf<{ a: { b: number } }>()
// @ts-expect-error "user.login"
export const slip: L.Lens<Raw, string> = P.lens('user.logn')

export class Account {
  #cents = 0
  owner = ''
  cache = 0
  private constructor() {}
  static of(cents: number): Account {
    return new Account().setCents(cents)
  }
  getCents(): number {
    return this.#cents
  }
  setCents(cents: number): this {
    this.#cents = cents
    return this
  }
}
export const AccountCodec = K.instance(Account, { cents: t.number, owner: t.string }, ({ cents }) => Account.of(cents))
const Flat = t.type({ cents: t.number, owner: t.string })
export const toAccount = pipe(M.between(Flat, AccountCodec), M.auto(), M.build)
export const annotated: M.Mapping<t.TypeOf<typeof Flat>, Account> = toAccount
export const fromAccount: M.Mapping<Account, t.TypeOf<typeof Flat>> = pipe(M.between(AccountCodec, Flat), M.auto(), M.build)
expectTypeOf<t.OutputOf<typeof AccountCodec>>().toEqualTypeOf<{ cents: number; owner: string }>()
pipe(M.between(t.type({ account: AccountCodec }), Flat), M.routes({ cents: 'account.cents', owner: 'account.owner' }), M.build)
pipe(M.between(AccountCodec, Flat), M.route(P.method('getCents'), C.map((cents) => cents * 2), 'cents'))
pipe(M.between(Flat, AccountCodec), M.route('cents', P.setter('setCents')), M.build)
expectTypeOf(resultOf(M.partial(toAccount))).toEqualTypeOf<{ cents?: number; owner?: string }>()
// @ts-expect-error no route to cents
pipe(M.between(Flat, AccountCodec), M.route('owner', 'owner'), M.build)
// @ts-expect-error "cents" && "owner"
pipe(M.between(AccountCodec, Flat), M.route('cache', 'cents'))
// @ts-expect-error "getCents"
pipe(M.between(AccountCodec, Flat), M.route(P.method('getEuros'), 'cents'))
// @ts-expect-error the source gives
pipe(M.between(Flat, AccountCodec), M.route('owner', P.setter('setCents')))

const Stock = t.type({ bins: t.record(t.string, t.type({ id: t.number })), owner: t.type({ id: t.number }) })
const overRecord = pipe(M.from(Stock), M.route('bins.*.id', C.each(C.min(1)), 'ids'), M.route('bins.*', 'bins'), M.build)
expectTypeOf(resultOf(overRecord)).toEqualTypeOf<{ ids: Array<number>; bins: Array<{ id: number }> }>()
// @ts-expect-error "bins.*.id"
pipe(M.from(Stock), M.route('bins.*.name', 'names'), M.build)
// @ts-expect-error "owner.id"
pipe(M.from(Stock), M.route('owner.*', 'ids'), M.build)
