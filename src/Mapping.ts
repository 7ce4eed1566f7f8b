// Signatures over untyped functions, which check their arguments when a mapping resolves. Each `as never` joins the two.
import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import type { Iso } from '#monocle-ts/Iso'
import type { Optional } from '#monocle-ts/Optional'
import * as combine from './mapping/combine.js'
import * as patching from './update/mapping.js'
import * as merging from './update/into.js'
import * as mappings from './mapping/mapping.js'
import * as standard from './mapping/standard.js'
import * as twoWay from './two-way/optics.js'
import * as discovery from './plan/discover/discover.js'
import * as steps from './plan/steps.js'
import type { Accepted } from './types/check-point.js'
import type {
  Composing,
  Configuring,
  IntoOptions,
  PutBackOptions,
  Listed,
  Options,
  Tagged,
  Updated,
  Whole,
} from './types/combine.js'
import type { Discovered } from './types/discover.js'
import type { Draft, Filling, Grouped, Growing, Sometimes } from './types/draft.js'
import type { MappingErrors } from './types/error.js'
import { type Result, type Target } from './types/grow.js'
import type { Included, Landed, Readable } from './types/include.js'
import type {
  AnyMapping,
  Blueprint,
  Built,
  ContextOf,
  Mapping,
  NeedsContext,
  NeedsOf,
  PatchOf,
  SourceOf,
  TargetOf,
  WireOf,
} from './types/mapping.js'
import type { PathFinder } from './types/path-finder.js'
import type { Parse, PathIn, PathText, Read } from './types/path.js'
import type { Point } from './types/point.js'
import type { End, Route, Seen, Sink, Table, Tabled } from './types/route.js'
import type { Patch } from './types/select.js'
import type { Next, Progress, SharedStep, Todo } from './types/step.js'
import type { JsonSchema } from './types/standard.js'
import type {
  Complete,
  Constant,
  ExtendedTarget,
  Extensible,
  Ignorable,
  Ignored,
  Inner,
  KindOf,
  Placement,
  Replaced,
  Synchronous,
} from './types/steps.js'
import type { Fixed, List, Primitive } from './types/tools.js'

export type { Composing, Configuring, IntoOptions, PutBackOptions, Options, Updated } from './types/combine.js'
export type { Discovered } from './types/discover.js'
export type { Draft, Growing, Routed, Ungrouped } from './types/draft.js'
export type {
  AnyMapping,
  Blueprint,
  Inferred,
  Mapping,
  NeedsAsync,
  NeedsContext,
  PatchOf,
  PlainMapping,
  SourceOf,
  TargetOf,
  Unconfigured,
  WireOf,
} from './types/mapping.js'
import { type Filled, type TargetCodec } from './types/codec.js'
export type { Patch, PatchFields, Selection, SparseFields } from './types/select.js'
export type { Progress, SharedStep, Step, Todo } from './types/step.js'
export type { JsonSchema } from './types/standard.js'

/**
 * Starts a mapping between two io-ts codecs. It gives a draft: add steps to it in a `pipe`, and end with `M.build`.
 * @example
 * const draft = M.between(t.type({ login: t.string }), t.type({ name: t.string }))
 * const toUser = pipe(draft, M.route('login', 'name'), M.build)
 * toUser.decode({ login: 'ada' }) // => E.right({ name: 'ada' })
 */
export const between: <S, W, T, O, Fills = unknown>(
  source: t.Type<S, W>,
  target: TargetCodec<T, O, Fills>,
) => Progress<{ todo: Todo<Filled<T, Fills>, never> }, S, Filled<T, Fills>, never, unknown, W> = steps.between as never

/**
 * Starts a mapping that has no target codec. The type of its result is inferred from its routes.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * toUser.decode({ login: 'ada' }) // => E.right({ name: 'ada' })
 */
export const from: <S, W>(source: t.Type<S, W>) => Draft<S, Growing, never, unknown, W> = steps.from as never

/**
 * Starts a mapping that has no source codec. The value at the end of each route is decoded by its target field's codec.
 * @example
 * const toUser = pipe(M.to(t.type({ name: t.string })), M.route('user.login', 'name'), M.build)
 * toUser.decode({ user: { login: 'ada' } }) // => E.right({ name: 'ada' })
 */
export const to: <T, O, Fills = unknown>(
  target: TargetCodec<T, O, Fills>,
) => Progress<{ todo: Todo<Filled<T, Fills>, never> }, unknown, Filled<T, Fills>, never, unknown, unknown> =
  steps.to as never

/**
 * Starts from another mapping's steps, with a wider source or target if one is given.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * const toAdmin = pipe(M.extend(toUser), M.constant(true, 'admin'), M.build)
 * toAdmin.decode({ login: 'ada' }) // => E.right({ name: 'ada', admin: true })
 */
export const extend: <
  S,
  T,
  N,
  W,
  K,
  From extends t.Any | undefined = undefined,
  To extends t.Any | undefined = undefined,
>(
  mapping: Blueprint<S, T, N, W, K>,
  codecs?: { readonly source?: From & Fixed<Extensible<From, S>>; readonly target?: To },
) => Fixed<
  Progress<
    { todo: Todo<ExtendedTarget<To, T, K>, Landed<ExtendedTarget<To, T, K>, T>> },
    Replaced<From, '_A', S>,
    ExtendedTarget<To, T, K>,
    Landed<ExtendedTarget<To, T, K>, T>,
    N,
    Replaced<From, '_O', W>
  >
> = steps.extend as never

/**
 * Makes a finished mapping of one check point between two codecs, for a conversion that routes cannot describe.
 * @example M.custom(t.string, t.array(t.string), C.split(',')).decode('a,b') // => E.right(['a', 'b'])
 */
export const custom: <S, W, T, O, N>(
  source: t.Type<S, W>,
  target: t.Type<T, O>,
  checkPoint: Accepted<Fixed<S>, Fixed<T>, Seen<S, unknown>, N>,
) => Fixed<Built<S, T, N, W>> = mappings.custom as never

/**
 * Reads a value of the source, passes it through up to six check points, and writes it to the target. Each end is a
 * point: a path such as `'user.login'`, a monocle-ts optic, or one from `routelens/Point`.
 * @example
 * const Issue = t.type({ body: K.nullable(t.string) })
 * const toNote = pipe(M.from(Issue), M.route('body', C.orElse(''), C.trim, 'text'), M.build)
 * toNote.decode({ body: ' Hi ' }) // => E.right({ text: 'Hi' })
 */
export const route: Route = steps.route as never

/**
 * Adds several routes that have no check points. Each key is a path in the target, and its value says where to read.
 * @example
 * const Issue = t.type({ login: t.string, html_url: t.string })
 * const toLink = pipe(M.from(Issue), M.routes({ 'author.name': 'login', url: 'html_url' }), M.build)
 * toLink.decode({ login: 'ada', html_url: '/7' }) // => E.right({ author: { name: 'ada' }, url: '/7' })
 */
export const routes: <S, T, D, N, W, const R extends Readonly<Record<string, Point>>>(
  table: Table<S, T, R>,
) => Next<S, T, D, N, W, Tabled<S, T, R>> = steps.routes as never

/**
 * Writes the same value to a field of every result; an object is copied for each.
 * @example
 * const toEvent = pipe(M.from(t.type({})), M.constant('github', 'provider'), M.build)
 * toEvent.decode({}) // => E.right({ provider: 'github' })
 */
export const constant: <S, T, D, N, W, const Q extends Point, V extends Primitive | object>(
  value: End<S, T, Q, V>,
  to: Sink<T, Q>,
) => Next<S, T, D, N, W, Constant<T, Q, V>> = steps.constant as never

/**
 * Fills a field with what a function makes of the whole source and the context.
 * @example
 * const Line = t.type({ qty: t.number, price: t.number })
 * const toTotal = pipe(M.from(Line), M.compute((line) => line.qty * line.price, 'total'), M.build)
 * toTotal.decode({ qty: 2, price: 3 }) // => E.right({ total: 6 })
 */
export const compute: <S, T, D, N, W, const Q extends Point, V>(
  make: (source: Fixed<S>, context: Fixed<ContextOf<N>>) => End<S, T, Q, V>,
  to: Sink<T, Q>,
) => Next<S, T, D, N, W, Filling<T, Q, V>> = steps.compute as never

/**
 * Leaves optional target fields absent, on purpose.
 * @example
 * const User = t.partial({ name: t.string, email: t.string })
 * const toPublic = pipe(M.between(User, User), M.ignore('email'), M.auto(), M.build)
 * toPublic.decode({ name: 'Ada', email: 'ada@example.com' }) // => E.right({ name: 'Ada' })
 */
export const ignore: <S, T, D, N, W, const Qs extends List<Point>>(
  ...targets: { [I in keyof Qs]: Ignorable<T, Qs[I]> }
) => Next<S, T, D, N, W, Ignored<T, Qs[number]>> = steps.ignore as never

/** The type of `M.auto`. The compiler prints `_Hint` first where it stands in a `pipe` without being called. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only printed
export interface Auto<_Hint> {
  /**
   * Routes each remaining target field from the source field of the same name, ignoring case, `_`, `-`, spaces and
   * nesting. `using` names mappings for the fields whose types differ.
   * @example
   * const toUser = pipe(M.between(t.type({ user_id: t.number }), t.type({ userId: t.number })), M.auto(), M.build)
   * toUser.decode({ user_id: 7 }) // => E.right({ userId: 7 })
   */
  <S, T, D, N, W, const Using extends AnyMapping | List<AnyMapping> = []>(options?: {
    readonly using?: Using
  }): Next<S, T, D, N, W, Discovered<S, T, 'folded', Listed<Using>>, NeedsOf<Listed<Using>>>
}

/**
 * Routes each remaining target field from the source field of the same name, ignoring case, `_`, `-`, spaces and
 * nesting. `using` names mappings for the fields whose types differ.
 * @example
 * const toUser = pipe(M.between(t.type({ user_id: t.number }), t.type({ userId: t.number })), M.auto(), M.build)
 * toUser.decode({ user_id: 7 }) // => E.right({ userId: 7 })
 */
export const auto: Auto<'must be called: write M.auto()'> = discovery.auto as never

/**
 * Adds the routes that a path finder proposes: a rule, from `routelens/PathFinder`, that pairs fields by their names.
 * With a finder of your own, a target field without a route is found at run time and not by the compiler.
 * @example
 * const toCamel = pipe(M.from(t.type({ user_id: t.number })), M.discover(PathFinder.convention('camel')), M.build)
 * toCamel.decode({ user_id: 7 }) // => E.right({ userId: 7 })
 */
export const discover: <S, T, D, N, W, Rule>(finder: PathFinder<Rule>) => Next<S, T, D, N, W, Discovered<S, T, Rule>> =
  discovery.discover as never

/**
 * Adds the routes of another mapping, the fragment. They read below `from`, with `prefix` before each name, and write
 * below `to`.
 * @example
 * const toAddress = pipe(M.from(t.type({ city: t.string })), M.auto(), M.build)
 * const Row = t.type({ billing_city: t.string })
 * const toOrder = pipe(M.from(Row), M.include(toAddress, { prefix: 'billing_', to: 'billing' }), M.build)
 * toOrder.decode({ billing_city: 'Oslo' }) // => E.right({ billing: { city: 'Oslo' } })
 */
export const include: <
  S,
  T,
  D,
  N,
  W,
  M extends AnyMapping,
  const From extends PathText = [],
  const To extends PathText = [],
  Prefix extends string = '',
>(
  fragment: M & Fixed<Readable<Read<S, Parse<From>>, SourceOf<M>, Prefix>>,
  placement?: Placement<S, T, From, To, Prefix>,
) => Next<S, T, D, N, W, Included<S, T, SourceOf<M>, TargetOf<M>, From, To>, NeedsOf<M>> = steps.include as never

/**
 * Runs a step's routes only when a condition holds. A required target field needs another route as well.
 * @example
 * const User = t.type({ email: t.string, listed: t.boolean })
 * const toCard = pipe(M.from(User), M.when((user) => user.listed, M.route('email', 'contact')), M.build)
 * toCard.decode({ email: 'ada@example.com', listed: false }) // => E.right({})
 */
export const when: <S, T, D, N, W, More, Needs>(
  condition: (source: Fixed<S>, context: Fixed<ContextOf<N>>) => boolean,
  step: Inner<S, T, N, W, More, Needs>,
) => Next<S, T, D, N, W, Sometimes<More>, Needs> = steps.when as never

/**
 * Runs a step's routes only when `M.configure` names one of the groups. Otherwise their fields, if optional, are left
 * out.
 * @example
 * const toCard = pipe(M.from(t.type({ pay: t.number })), M.group('staff', M.route('pay', 'pay')), M.build)
 * toCard.decode({ pay: 9 }) // => E.right({})
 * pipe(toCard, M.configure({ groups: 'staff' })).decode({ pay: 9 }) // => E.right({ pay: 9 })
 */
export const group: <S, T, D, N, W, More, Needs>(
  names: string | List<string>,
  step: Inner<S, T, N, W, More, Needs>,
) => Next<S, T, D, N, W, Grouped<More>, Needs> = steps.group as never

/**
 * Checks or changes the decoded source before any route reads it.
 * @example
 * const Span = t.type({ start: t.number, end: t.number })
 * const toSpan = pipe(M.from(Span), M.before(C.refine((s) => s.start < s.end, 'is empty')), M.auto(), M.build)
 * E.isLeft(toSpan.decode({ start: 2, end: 1 })) // => true
 */
export const before: <S, T, D, N, W, Needs>(
  checkPoint: Accepted<Fixed<S>, Fixed<S>, Seen<S, N>, Needs>,
) => Next<S, T, D, N, W, never, Needs> = steps.before as never

/**
 * Checks or changes the finished target. A failure's `path` names the field at fault.
 * @example
 * const Span = t.type({ start: t.number, end: t.number })
 * const tooEarly = { message: 'is too early', path: 'end' }
 * const toSpan = pipe(M.from(Span), M.auto(), M.after(C.refine((s) => s.start < s.end, tooEarly)), M.build)
 * pipe(toSpan.decode({ start: 2, end: 1 }), E.mapLeft(([error]) => error.target)) // => E.left(['end'])
 */
export const after: <S, T, D, N, W, Needs>(
  checkPoint: Accepted<Fixed<Target<T, D>>, Fixed<Target<T, D>>, Seen<S, N>, Needs>,
) => Next<S, T, D, N, W, never, Needs> = steps.after as never

/**
 * Declares the type of the context: a value, such as the current user, that later steps see beside the source. The
 * mapping cannot run until `M.configure` supplies it.
 * @example
 * const draft = pipe(M.from(t.type({ net: t.number })), M.context<{ tax: number }>())
 * const toPrice = pipe(draft, M.compute(({ net }, { tax }) => net + tax, 'gross'), M.build)
 * pipe(toPrice, M.configure({ context: { tax: 2 } })).decode({ net: 10 }) // => E.right({ gross: 12 })
 */
export const context: <R>() => <S, T, D, N, W>(
  draft: Draft<S, T, D, N, W>,
) => Progress<{ todo: Todo<T, D> }, S, T, D, N & NeedsContext<R>, W> = steps.context as never

/**
 * A step that refuses an input with a key that the source codec does not declare.
 * @example
 * const toUser = pipe(M.from(t.type({ name: t.string })), M.auto(), M.strict, M.build)
 * E.isLeft(toUser.decode({ name: 'Ada', admin: true })) // => true
 */
export const strict: <S, T, D, N, W>(draft: Draft<S, T, D, N, W>) => Progress<{ todo: Todo<T, D> }, S, T, D, N, W> =
  steps.strict as never

/**
 * Lets steps that were written for a few fields serve every draft that has those fields.
 * @example
 * const ofAcme = M.shared((draft: M.Draft<unknown, { tenant: string }>) => pipe(draft, M.constant('acme', 'tenant')))
 * const Item = t.type({ id: t.number, tenant: t.string })
 * const toItem = pipe(M.between(t.type({ id: t.number }), Item), ofAcme, M.auto(), M.build)
 * toItem.decode({ id: 7 }) // => E.right({ id: 7, tenant: 'acme' })
 */
export const shared = <S, T, Fills, Needs>(
  step: (draft: Draft<S, T>) => Draft<S, T, Fills, Needs>,
): SharedStep<S, T, Fills, Needs> => step as never

/** The type of `M.build`. It has a name so that a compile error gets to its cause at once. */
export interface Build {
  /**
   * Finishes a draft, and gives the mapping. It does not compile while a target field has no route.
   * @example M.build(pipe(M.from(t.type({ id: t.number })), M.auto())).decode({ id: 7 }) // => E.right({ id: 7 })
   */
  <S, T, D, N, W>(
    draft: Draft<S, T, D, N, W> & Fixed<Complete<T, D> & Synchronous<N>>,
  ): Fixed<Built<S, Result<T, D>, N, W, KindOf<T>>>
}

/**
 * Finishes a draft, and gives the mapping. It does not compile while a target field has no route.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * toItem.decode({ id: 7 }) // => E.right({ id: 7 })
 */
export const build: Build = mappings.build as never

/**
 * Gives the faults of a mapping's definition, or else the mapping, without running it on any input.
 * @example
 * const toTags = pipe(M.from(t.type({ tags: t.string })), M.route('tags', C.split(''), 'tags'), M.build)
 * pipe(M.verify(toTags), E.mapLeft(([error]) => error.code)) // => E.left('invalid_mapping')
 */
export const verify: <M extends AnyMapping>(mapping: M) => Either<MappingErrors, M> = mappings.verify as never

/**
 * Gives a mapping a context, groups, a selection of fields or limits. It is cheap enough to do for each request.
 * @example
 * const toUser = pipe(M.from(t.type({ id: t.number, name: t.string })), M.auto(), M.build)
 * pipe(toUser, M.configure({ only: ['id'] })).decode({ id: 7, name: 'Ada' }) // => E.right({ id: 7 })
 */
export const configure: <
  const R = undefined,
  const Only extends List<PathText> | undefined = undefined,
  const Except extends List<PathText> | undefined = undefined,
>(
  options: Options<R, Only, Except>,
) => Configuring<R, Only, Except> = mappings.configure as never

/**
 * Runs `first`, then `next` on its result. Errors from either point into the input of `first`.
 * @example
 * const toV2 = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * const toV3 = pipe(M.from(t.type({ name: t.string })), M.route('name', 'user.name'), M.build)
 * pipe(toV2, M.compose(toV3)).decode({ login: 'ada' }) // => E.right({ user: { name: 'ada' } })
 */
export const compose: <B, T, Needs>(next: Blueprint<B, T, Needs>) => Composing<B, T, Needs> = combine.compose as never

/**
 * Chooses a mapping by the value of a tag in the source. `fallback` takes every input whose tag names no case.
 * @example
 * const card = pipe(M.from(t.type({ kind: t.literal('card'), last4: t.string })), M.route('last4', 'label'), M.build)
 * const cash = pipe(M.from(t.type({ kind: t.literal('cash') })), M.constant('Cash', 'label'), M.build)
 * M.match('kind', { card, cash }).decode({ kind: 'card', last4: '4242' }) // => E.right({ label: '4242' })
 */
export const match: <
  const P extends PathText,
  Cases extends Readonly<Record<string, AnyMapping>>,
  Fallback extends AnyMapping = never,
>(
  tagPath: PathIn<SourceOf<Cases[keyof Cases]>, P>,
  cases: Cases & Fixed<Tagged<P, Cases>>,
  options?: { readonly fallback?: Fallback },
) => Fixed<
  Built<
    SourceOf<Cases[keyof Cases] | Fallback>,
    TargetOf<Cases[keyof Cases] | Fallback>,
    NeedsOf<Cases[keyof Cases] | Fallback>,
    WireOf<Cases[keyof Cases] | Fallback>
  >
> = combine.match as never

/**
 * Gives the result of the first mapping that accepts the input.
 * @example
 * const current = pipe(M.from(t.type({ name: t.string })), M.auto(), M.build)
 * const legacy = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * M.firstOf(current, legacy).decode({ login: 'ada' }) // => E.right({ name: 'ada' })
 */
export const firstOf: <Ms extends List<AnyMapping>>(
  ...mappings: Ms
) => Fixed<Built<SourceOf<Ms[number]>, TargetOf<Ms[number]>, NeedsOf<Ms[number]>, WireOf<Ms[number]>>> =
  combine.firstOf as never

/**
 * Refers to a mapping that is not defined yet. One that refers to itself needs an annotation.
 * @example
 * type Row = { kids: Array<Row> }
 * type Tree = { children: Array<Tree> }
 * const Row: t.Type<Row> = t.recursion('Row', () => t.type({ kids: t.array(Row) }))
 * const subtrees = C.each(C.nested(M.lazy(() => toTree)))
 * const toTree: M.Mapping<Row, Tree> = pipe(M.from(Row), M.route('kids', subtrees, 'children'), M.build)
 * toTree.decode({ kids: [{ kids: [] }] }) // => E.right({ children: [{ children: [] }] })
 */
export const lazy: <S, T, N, W>(get: () => Blueprint<S, T, N, W>) => Fixed<Built<S, T, N, W>> = combine.lazy as never

/**
 * Makes the mapping for patches: any field outside a list may be absent, and no default or constant is filled in.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string, age: t.number })), M.route('login', 'name'), M.build)
 * M.partial(toUser).decode({}) // => E.right({})
 * M.partial(toUser).decode({ login: 'ada' }) // => E.right({ name: 'ada' })
 */
export const partial: <S, T, N, W, K>(
  mapping: Blueprint<S, T, N, W, K>,
) => Fixed<Built<Patch<S>, Patch<T>, N, Patch<W>, PatchOf<Whole<T, K>>>> = patching.partial as never

/**
 * Maps an input onto a copy of an existing target. For a patch, pass `M.partial(mapping)`: the result is then what the
 * mapping gives for the original source with the patch merged into it.
 * @example
 * const Row = t.type({ login: t.string, age: t.number })
 * const toUser = pipe(M.from(Row), M.routes({ name: 'login', age: 'age' }), M.build)
 * M.into(M.partial(toUser), { name: 'ada', age: 36 })({ age: 37 }) // => E.right({ name: 'ada', age: 37 })
 */
export const into: <T, K, E extends Whole<T, K> | Patch<Whole<T, K>>>(
  mapping: Mapping<never, T, unknown, K>,
  existing: E,
  options?: IntoOptions,
) => (input: unknown) => Either<MappingErrors, Updated<Whole<T, K>, E>> = merging.into as never

/**
 * Gives the mapping from a result back to an input, or else the source fields that it cannot restore. `fill` is a step
 * that supplies those.
 * @example
 * const toItem = pipe(M.from(t.type({ item_id: t.string })), M.route('item_id', C.toInt, 'id'), M.build)
 * pipe(M.reverse(toItem), E.flatMap((toRow) => toRow.decode({ id: 7 }))) // => E.right({ item_id: '7' })
 */
export const reverse: <S, T, N, W, More, Needs>(
  mapping: Blueprint<S, T, N, W>,
  fill?: Inner<T, S, N, unknown, More, Needs>,
) => Either<MappingErrors, Fixed<Built<T, W, N & Needs>>> = twoWay.reverse as never

/**
 * Writes the fields of an edited result that changed back into a copy of the input that it came from. `by` names the
 * target fields that tell the rows of a list apart, so that each keeps what the result does not show.
 * @example
 * const toCart = pipe(M.from(t.type({ lines: t.array(t.type({ sku: t.string })) })), M.auto(), M.build)
 * const stored = { lines: [{ sku: 'tea', cost: 2 }, { sku: 'jam', cost: 3 }] }
 * M.putBack(toCart, stored, { by: 'sku' })({ lines: [{ sku: 'jam' }] })
 * // => E.right({ lines: [{ sku: 'jam', cost: 3 }] })
 */
export const putBack: <T, Original>(
  mapping: Mapping<never, T>,
  original: Original,
  options?: PutBackOptions,
) => (edited: T) => Either<MappingErrors, Original> = twoWay.putBack as never

/**
 * Makes an io-ts codec of a mapping that can be reversed: it decodes by the mapping, and encodes by its reverse.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * pipe(M.toCodec(toUser), E.map((User) => User.encode({ name: 'ada' }))) // => E.right({ login: 'ada' })
 */
export const toCodec: <T, W>(mapping: Mapping<never, T, W>) => Either<MappingErrors, t.Type<T, W, unknown>> =
  twoWay.toCodec as never

/**
 * Makes a monocle-ts `Iso` of a mapping that cannot fail and loses nothing.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * pipe(M.toIso(toUser), E.map((iso) => iso.reverseGet({ name: 'ada' }))) // => E.right({ login: 'ada' })
 */
export const toIso: <S, T>(mapping: Mapping<S, T>) => Either<MappingErrors, Iso<S, T>> = twoWay.toIso as never

/**
 * Makes a monocle-ts `Optional` of a mapping: it gets by the mapping, and sets as `M.putBack` does.
 * @example
 * const toUser = pipe(M.from(t.type({ id: t.number, login: t.string })), M.route('login', 'name'), M.build)
 * pipe(M.toOptional(toUser), E.map((user) => user.set({ name: 'eve' })({ id: 7, login: 'ada' })))
 * // => E.right({ id: 7, login: 'eve' })
 */
export const toOptional: <S, T>(mapping: Mapping<S, T>) => Either<MappingErrors, Optional<S, T>> =
  twoWay.toOptional as never

/**
 * Gives the JSON Schemas (draft 2020-12) of a mapping's input and of its result.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * pipe(M.toJsonSchema(toUser), E.map(({ output }) => output['properties'])) // => E.right({ name: { type: 'string' } })
 */
export const toJsonSchema: (
  mapping: AnyMapping,
) => Either<MappingErrors, { readonly input: JsonSchema; readonly output: JsonSchema }> = standard.toJsonSchema as never
