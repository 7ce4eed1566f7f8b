import * as E from 'fp-ts/lib/Either.js'
import { flow, pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expectTypeOf } from 'vitest'
import { Issue, Label, Raw, start, toLabel, Tree } from './codecs.js'

const stamps = pipe(
  M.between(t.type({ created_at: t.string }), t.type({ createdAt: K.date })),
  M.route('created_at', C.isoDate, 'createdAt'),
  M.build,
)
export const toIssue = pipe(
  start,
  M.auto(),
  M.include(stamps),
  M.routes({ 'author.name': 'user.login' }),
  M.route('user.id', (id) => (id > 0 ? E.right(id) : E.left('must be positive')), 'author.id'),
  M.route('body', C.orElse(''), C.trim, 'body'),
  M.compute((raw) => raw.labels.length, 'length'),
  M.constant('open', 'state'),
  M.route('labels', C.each(C.nested(toLabel)), 'labels'),
  M.when((raw) => raw.number > 1, M.route('user.login', C.trim, 'note')),
  M.ignore('closedAt'),
  M.before((raw) => E.right({ ...raw, number: raw.number + 1 })),
  M.after((issue) => (issue.length > 0 ? E.right(issue) : E.left({ message: 'is empty', path: 'length' }))),
  M.strict,
  M.build,
)
export const annotated: M.Mapping<Raw, Issue> = toIssue
expectTypeOf(toIssue.map).parameter(0).toEqualTypeOf<Raw>()
expectTypeOf<M.TargetOf<typeof toIssue>>().toEqualTypeOf<Issue>()

// Six check points, and results that are literals only by their context.
pipe(start, M.route('body', C.orElse(''), C.trim, C.map((s) => s.length), C.min(1), (n) => E.right(n > 2), C.map((long) => (long ? 'open' : 'closed')), 'state'))
pipe(start, M.route('number', (n) => E.right(n > 0 ? 'open' : 'closed'), 'state'))
pipe(start, M.compute((raw) => (raw.number > 0 ? 'open' : 'closed'), 'state'))
pipe(start, M.constant([{ name: 'new' }], 'labels'), M.constant(null, 'closedAt'))
pipe(start, M.route('body', E.fromNullable('is empty'), C.trim, 'body'), M.route('body', C.required, 'body'))
pipe(start, M.route('labels.*.name', 'labels.*.name'), M.constant('x', 'labels.*.name'), M.route('labels.0.name', 'note'))
pipe(start, M.route(['pair', 0], ['author', 'name']), M.route('pair.1', 'length'), M.ignore('note', ['closedAt']))
pipe(M.between(Tree, Label), M.route('kids.0.kids.0.kids.0.name', C.required, 'name'), M.build)
pipe(M.between(t.string, t.number), M.route(P.whole, C.toNumber, []), M.build)
pipe(M.between(t.type({ a: t.readonlyArray(t.string) }), t.type({ b: t.array(t.string) })), M.route('a', 'b'), M.build)

// @ts-expect-error no route to body && no route to author.id
pipe(M.between(Raw, t.type({ body: t.string, author: Issue.types[0].props.author })), M.route('user.login', 'author.name'), M.build)
// @ts-expect-error no route to name
pipe(M.between(Label, t.partial({ name: t.string })), M.build)
// @ts-expect-error no route to the target
pipe(M.between(Label, t.string), M.build)
// @ts-expect-error no route to name
pipe(M.between(Label, Label), M.group('admin', M.route('name', 'name')), M.build)
// @ts-expect-error "user.id" && "user.login"
pipe(start, M.route('user.logn', 'author.name'))
// @ts-expect-error "author.id" && "author.name"
pipe(start, M.route('user.login', C.trim, 'author.nme'))
// @ts-expect-error "labels.*" && "labels.0"
pipe(start, M.route('labels.name', 'body'))
// @ts-expect-error "tags"
pipe(start, M.route('tags.size', 'length'))
// @ts-expect-error "login"
pipe(start, M.route(['user', 'logn'], 'body'))
// @ts-expect-error 'the source gives': number; 'the target needs': string
pipe(start, M.route('user.id', 'author.name'))
// @ts-expect-error 'the source gives': string | undefined
pipe(start, M.route('assignee.login', 'body'))
// @ts-expect-error 'string | null' is not assignable to type 'string'
pipe(start, M.route('body', C.trim, 'body'))
// @ts-expect-error 'Int' is not assignable to type 'string'
pipe(start, M.route('html_url', C.trim, C.toInt, 'body'))
// @ts-expect-error "closed" && "open"
pipe(start, M.constant('merged', 'state'))
// @ts-expect-error 'number' is not assignable to type 'string'
pipe(start, M.compute((raw) => raw.number, 'body'))
// @ts-expect-error only an optional field can be ignored
pipe(start, M.ignore('note', 'body'))
// @ts-expect-error "user.login"
pipe(start, M.routes({ body: 'user.logn' }))
// @ts-expect-error the target has no such field && "author.name"
pipe(start, M.routes({ 'author.nme': 'user.login' }))
// @ts-expect-error 'the source gives': number; 'the target needs': string
pipe(start, M.routes({ body: 'number' }))

// Lists, tuples and unions in the target.
const Lines = t.type({ lines: t.array(t.type({ code: t.string, hue: t.string })) })
const lines = pipe(M.between(Raw, Lines), M.route('labels.*.name', 'lines.*.code'))
pipe(lines, M.route('labels.*.color', 'lines.*.hue'), M.build)
// @ts-expect-error no route to lines.*.hue
pipe(lines, M.build)
const pair = pipe(M.between(Raw, t.tuple([t.string, t.number])), M.route('html_url', '0'))
pipe(pair, M.route('number', [1]), M.build)
// @ts-expect-error no route to 1
pipe(pair, M.build)
const Either = t.union([t.type({ a: t.string }), t.type({ b: t.number })])
pipe(M.between(Raw, Either), M.route('number', 'b'), M.build)
pipe(M.between(Raw, t.type({ 'x.y': t.boolean })), M.route(['a.b', '\\*'], ['x.y']), M.build)

// Fragments.
const Address = t.type({ city: t.string })
const toAddress = pipe(M.between(Address, Address), M.auto(), M.build)
const Row = t.type({ home_city: t.string, workCity: t.string, last: K.nullable(Address), n: t.type({ city: t.number }) })
const places = M.between(Row, t.type({ home: Address, work: Address }))
const home = pipe(places, M.include(toAddress, { prefix: 'home_', to: 'home' }))
pipe(home, M.include(toAddress, { prefix: 'work', to: 'work' }), M.build)
// @ts-expect-error no route to work.city
pipe(home, M.include(toAddress, { from: 'last', to: 'work' }), M.build)
pipe(M.between(Row, t.partial({ last: Address })), M.include(toAddress, { from: 'last', to: 'last' }), M.build)
pipe(M.between(Row, t.type({ last: K.nullable(Address) })), M.include(toAddress, { from: 'last', to: 'last' }), M.build)
// @ts-expect-error the fragment reads job_city
pipe(places, M.include(toAddress, { prefix: 'job_', to: 'work' }))
// @ts-expect-error the fragment reads city && 'the source gives': number
pipe(places, M.include(toAddress, { from: 'n', to: 'work' }))
// @ts-expect-error "work"
pipe(places, M.include(toAddress, { prefix: 'work', to: 'wrk' }))

const Deep = t.type({ a: t.type({ x: t.string }) })
const deep = pipe(M.between(Deep, t.type({ a: t.intersection([Deep.props.a, t.partial({ y: t.string })]) })), M.include(pipe(M.between(Deep, Deep), M.auto(), M.build)))
pipe(deep, M.ignore('a.y'), M.build)
// @ts-expect-error no route to a.y
pipe(deep, M.build)

// Extending.
const Colored = t.type({ name: t.string, color: t.string })
const wider = M.extend(toLabel, { source: Colored, target: Colored })
export const toColored = pipe(wider, M.route('color', 'color'), M.build)
pipe(M.extend(toLabel), M.route('name', C.upper, 'name'), M.build)
// @ts-expect-error no route to color
pipe(wider, M.build)
// @ts-expect-error the fragment reads name
M.extend(toLabel, { source: Address })

// Any source.
pipe(
  M.to(Issue),
  M.auto(),
  M.route('a.b', C.trim, 'body'),
  M.route('c', C.orElse(''), C.trim, C.toNumber, 'length'),
  M.route('d', C.required, C.each(C.trim), 'labels.*.name'),
  M.route('e', (value) => E.right(expectTypeOf(value).toBeUnknown()), 'note'),
  M.route('f', C.map((value) => expectTypeOf(value).toBeUnknown()), 'state'),
  M.route('g', 'createdAt'),
  M.build,
)
// @ts-expect-error no route to name
pipe(M.to(Label), M.build)
pipe(M.to(Label), M.route('a', C.required, C.trim, 'name'), M.build)
// @ts-expect-error 'Int' is not assignable to type 'string'
pipe(M.to(Label), M.route('a', C.toInt, C.trim, 'name'))
export const custom = M.custom(Raw, Label, (raw) => E.right({ name: raw.user.login }))
// @ts-expect-error 'number' is not assignable to type 'string'
M.custom(Raw, Label, (raw) => E.right({ name: raw.number }))

// Steps of one's own.
export const author: M.Step<Raw, Issue, 'author.name' | 'author.id'> = flow(
  M.route('user.login', C.map((login) => login.trim()), 'author.name'),
  M.route('user.id', 'author.id'),
)
pipe(start, author, M.when(() => true, flow(M.route('html_url', 'note'), M.constant(null, 'closedAt'))))
// @ts-expect-error "length"
export const boastful: M.Step<Raw, Issue, 'body' | 'length'> = M.route('html_url', 'body')
const trimmedTo = (to: 'note'): M.Step<Raw, Issue, 'note'> => M.route('html_url', C.trim, to)
pipe(start, trimmedTo('note'))
export const careful = <S, T, D, N, W>(draft: M.Draft<S, T, D, N, W>) => pipe(draft, M.auto(), M.strict)
pipe(M.between(Label, Label), careful, M.build)
export const tenant = M.shared((draft: M.Draft<unknown, { tenant: string }>) => pipe(draft, M.constant('acme', 'tenant')))
pipe(M.between(Label, t.type({ name: t.string, tenant: t.string })), tenant, M.auto(), M.build)
// @ts-expect-error tenant
pipe(M.between(Label, Label), tenant)
