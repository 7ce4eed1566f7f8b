import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { expectTypeOf } from 'vitest'
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import type { Iso } from 'monocle-ts/lib/Iso.js'
import type { MappingErrors } from 'routelens/MappingError'
import { Label, resultOf, toLabel, Tree } from './codecs.js'

type Result<A> = E.Either<MappingErrors, A>
declare const rightOf: <A>(result: Result<A>) => A

// Context.
interface Viewer {
  role: 'admin' | 'guest'
  scopes: Array<string>
}
export const greeting = pipe(
  M.between(Label, t.intersection([Label, t.partial({ role: t.string, scope: t.string })])),
  M.context<Viewer>(),
  M.route('name', C.trim, C.scoped((name, { context }) => E.right(`${name} ${context.role}`)), 'name'),
  M.when((_, viewer) => viewer.role === 'admin', M.compute((_, viewer) => viewer.role, 'role')),
  M.group(['a', 'b'], M.compute((_, viewer) => viewer.scopes[0], 'scope')),
  M.build,
)
const asAdmin = M.configure({ context: { role: 'admin', scopes: ['read'] } })
asAdmin(greeting).decode({})
pipe(greeting, M.configure({ groups: ['a'] }), asAdmin).decode({})
export const declared: M.Unconfigured<Label, Label, Viewer> = greeting
const Labels = t.type({ all: t.array(Label) })
const labels = M.between(Labels, Labels)
const nesting = pipe(labels, M.route('all', C.each(C.chain(C.annotate({}), C.nested(greeting))), 'all'), M.build)
asAdmin(nesting).decode({})
// @ts-expect-error 'decode' does not exist on type 'Unconfigured< && Viewer
greeting.decode({})
// @ts-expect-error Unconfigured
nesting.decode({})
// @ts-expect-error Unconfigured
pipe(labels, M.auto({ using: [greeting] }), M.build).decode({})
// @ts-expect-error Unconfigured
pipe(labels, M.auto(), M.group('a', M.route('all', C.each(C.decode(greeting)), 'all')), M.build).decode({})
// @ts-expect-error Unconfigured
pipe(M.between(Label, Label), M.include(greeting), M.build).decode({})
// @ts-expect-error Unconfigured
pipe(M.extend(greeting), M.build).decode({})
// @ts-expect-error Unconfigured
pipe(toLabel, M.compose(greeting)).decode({})
// @ts-expect-error Unconfigured
M.firstOf(toLabel, M.partial(M.lazy(() => greeting))).decode({})
// @ts-expect-error Unconfigured
pipe(greeting, M.configure({ groups: ['a'] })).decode({})
// @ts-expect-error NeedsContext<Viewer> && decode
export const unready: M.Mapping<Label, Label> = greeting
// @ts-expect-error the context given is && the mapping needs
pipe(greeting, M.configure({ context: { role: 'root', scopes: [] } }))
const both = pipe(M.extend(greeting), M.context<{ locale: string }>(), M.build)
pipe(both, M.configure({ context: { role: 'guest', scopes: [], locale: 'en' } })).decode({})
// @ts-expect-error the mapping needs
asAdmin(both)
pipe(M.to(Label), M.context<Viewer>(), M.route('a', C.scoped((_, { context }) => E.right(context.role)), 'name'), M.build)

declare const waiting: C.CheckPoint<string, string, unknown, M.NeedsAsync>
// @ts-expect-error this draft loads, so finish it with A.build
pipe(M.between(Label, Label), M.route('name', C.trim, waiting, 'name'), M.build)

// Selection.
const Post = t.intersection([
  t.type({ id: t.number, at: K.isoDate, author: t.type({ name: t.string, mail: t.string }), tags: t.array(t.type({ a: t.string, b: t.string })) }),
  t.partial({ note: t.string }),
])
type Post = t.TypeOf<typeof Post>
export const toPost = pipe(M.between(Post, Post), M.auto(), M.build)
export const some = pipe(toPost, M.configure({ only: ['note', 'author.name', 'tags.*.a'] }))
expectTypeOf(resultOf(some)).toEqualTypeOf<{ note?: string; author: { name: string }; tags: Array<{ a: string }> }>()
const rest = M.configure({ except: ['at', 'note', 'author.mail', 'tags'], maxDepth: 1 })(toPost)
expectTypeOf(resultOf(rest)).toEqualTypeOf<{ id: number; author: { name: string } }>()
declare const asked: Array<string>
export const sparse = pipe(toPost, M.configure({ only: asked }))
expectTypeOf(resultOf(sparse).tags?.[0]?.a).toEqualTypeOf<string | undefined>()
expectTypeOf(resultOf(sparse).id).toEqualTypeOf<number | undefined>()
expectTypeOf(resultOf(pipe(toPost, M.configure({ except: [asked[0] ? 'id' : 'at'] }))).id).toEqualTypeOf<number | undefined>()
expectTypeOf<keyof M.TargetOf<typeof none>>().toBeNever()
export const none = pipe(toPost, M.configure({ only: [] }))
// @ts-expect-error the target has no author.nme
pipe(toPost, M.configure({ only: ['author.nme'] }))

// Patches and updates.
export const patch = M.partial(toPost)
expectTypeOf(resultOf(patch).author).toEqualTypeOf<{ name?: string; mail?: string } | undefined>()
expectTypeOf(resultOf(patch).tags).toEqualTypeOf<Post['tags'] | undefined>()
declare const post: Post
expectTypeOf(M.into(patch, post)({})).toEqualTypeOf<Result<Post>>()
expectTypeOf(M.into(pipe(patch, M.configure({ groups: 'a' })), post, { lists: { by: 'a' } })({})).toEqualTypeOf<Result<Post>>()
expectTypeOf(rightOf(M.into(toLabel, { name: 'old', id: 1 })({})).id).toBeNumber()
// @ts-expect-error 'number' is not assignable to type 'string
M.into(toLabel, { name: 1 })
M.into(patch, post, { nulls: 'remove', stale: 'refuse', lists: { by: ['a', 'b'], others: 'drop' } })

// The way back.
type Wire = t.OutputOf<typeof Post>
export const back = M.reverse(toPost)
expectTypeOf(resultOf(rightOf(back))).toEqualTypeOf<Wire>()
expectTypeOf(resultOf(rightOf(M.reverse(patch))).at).toEqualTypeOf<string | undefined>()
M.reverse(some, M.compute((view) => new Date(view.author.name), 'at'))
// @ts-expect-error 'string' is not assignable to parameter of type 'number'
M.reverse(some, M.constant('one', 'id'))
expectTypeOf(M.putBack(toLabel, { name: 'a', other: 1 })({ name: 'b' })).toEqualTypeOf<Result<{ name: string; other: number }>>()
expectTypeOf(M.putBack(toLabel, { name: 'a' }, { by: ['name'] })({ name: 'b' })).toEqualTypeOf<Result<{ name: string }>>()
expectTypeOf(rightOf(M.toCodec(toPost)).encode(post)).toEqualTypeOf<Wire>()
expectTypeOf(M.toIso(toLabel)).toEqualTypeOf<Result<Iso<Label, Label>>>()
expectTypeOf(M.verify(toLabel)).toEqualTypeOf<Result<typeof toLabel>>()
export const standard: StandardSchemaV1<Wire, Post> & StandardJSONSchemaV1<Wire, Post> = toPost

// Unions.
const Card = t.type({ kind: t.literal('card'), last4: t.string })
const Cash = t.type({ kind: t.literal('cash'), coins: t.number })
type Payment = t.TypeOf<typeof Card> | t.TypeOf<typeof Cash>
const card = pipe(M.between(Card, Label), M.route('last4', 'name'), M.build)
const cash = pipe(M.between(Cash, Label), M.constant('cash', 'name'), M.build)
export const payment: M.Mapping<Payment, Label> = M.match('kind', { card, cash })
export const either: M.Mapping<Payment, Label> = M.firstOf(card, cash)
const payments = M.between(t.type({ one: t.union([Card, Cash]) }), t.type({ one: Label }))
pipe(payments, M.route('one', C.nested(M.match('kind', { card, cash })), 'one'), M.build)
const flagged = pipe(M.from(t.type({ v: t.union([t.literal(1), t.literal(true)]) })), M.auto(), M.build)
M.match('v', { 1: flagged, true: flagged })
// @ts-expect-error "cash"
export const incomplete: M.Mapping<Payment, Label> = M.match('kind', { card })
// @ts-expect-error "cash"
pipe(payments, M.route('one', C.nested(M.match('kind', { card })), 'one'))
// @ts-expect-error the mapping under cash does not accept that tag
M.match('kind', { card, cash: card })
// @ts-expect-error "kind"
M.match('knd', { card, cash })

// Composition and recursion.
export const thenLabel = M.compose(toLabel)
export const composed = pipe(card, M.compose(toLabel))
// @ts-expect-error the first mapping gives && the next mapping needs
pipe(card, M.compose(cash))
export const toTree: M.Mapping<Tree, Tree> = pipe(
  M.between(Tree, Tree),
  M.route('name', 'name'),
  M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'kids'),
  M.build,
)
export const treePatch = M.partial(toTree)

// A mapping from a file knows neither of its types.
declare const loaded: M.Mapping<unknown, unknown>
expectTypeOf(resultOf(pipe(loaded, M.compose(toLabel)))).toEqualTypeOf<Label>()
expectTypeOf(resultOf(pipe(toLabel, M.compose(loaded), M.configure({ only: ['a.b'], context: { a: 1 } })))).toBeUnknown()
pipe(labels, M.route('all', C.each(C.chain(C.nested(loaded), C.decode(Label))), 'all'), M.build)
pipe(labels, M.include(loaded), M.build)

// Functions over any mapping.
export const then = <A, B, C>(first: M.Mapping<A, B>, next: M.Mapping<B, C>): M.Mapping<A, C> => M.compose(next)(first)
export const patchOf = <S, T>(mapping: M.Mapping<S, T>) => M.partial(mapping)
export const inGroup = <S, T>(mapping: M.Mapping<S, T>): M.Mapping<S, T> => M.configure({ groups: 'a' })(mapping)
export const fieldsOf = <S, T>(mapping: M.Mapping<S, T>, only: Array<string>) => M.configure({ only })(mapping)
export const update = <S, T>(mapping: M.Mapping<S, T>, existing: T) => M.into(mapping, existing)
export const listOf = <S, T>(mapping: M.Mapping<S, T>) => C.each(C.nested(mapping))
