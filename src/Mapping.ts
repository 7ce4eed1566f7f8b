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

/** Starts a mapping between two io-ts codecs. */
export const between: <S, W, T, O, Fills = unknown>(
  source: t.Type<S, W>,
  target: TargetCodec<T, O, Fills>,
) => Progress<{ todo: Todo<Filled<T, Fills>, never> }, S, Filled<T, Fills>, never, unknown, W> = steps.between as never

/** Starts a mapping whose target type grows from its routes. */
export const from: <S, W>(source: t.Type<S, W>) => Draft<S, Growing, never, unknown, W> = steps.from as never

/** Starts a mapping from any input; the value at the end of each route is decoded by its target field's codec. */
export const to: <T, O, Fills = unknown>(
  target: TargetCodec<T, O, Fills>,
) => Progress<{ todo: Todo<Filled<T, Fills>, never> }, unknown, Filled<T, Fills>, never, unknown, unknown> =
  steps.to as never

/** Starts from another mapping's routes and hooks, with a wider source or target if one is given. */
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

/** A finished mapping that is one check point between two codecs. */
export const custom: <S, W, T, O, N>(
  source: t.Type<S, W>,
  target: t.Type<T, O>,
  checkPoint: Accepted<Fixed<S>, Fixed<T>, Seen<S, unknown>, N>,
) => Fixed<Built<S, T, N, W>> = mappings.custom as never

/**
 * Reads a point of the source, passes the value through up to six check points, and writes it to a point of the target.
 * @example M.route('body', C.orElse(''), C.trim, 'description')
 */
export const route: Route = steps.route as never

/**
 * Adds several routes that have no check points.
 * @example M.routes({ 'author.name': 'user.login', url: 'html_url' })
 */
export const routes: <
  S,
  T,
  D,
  N,
  W,
  const R extends Readonly<Record<string, Point | Text>>,
  Text extends string = never,
>(
  // `Text` keeps the paths literal under TypeScript 5.0, where `const` does not reach through `Table`.
  table: Table<S, T, R>,
) => Next<S, T, D, N, W, Tabled<S, T, R>> = steps.routes as never

/** Writes the same value to a field of every result; an object is copied for each. */
export const constant: <S, T, D, N, W, const Q extends Point, V extends Primitive | object>(
  value: End<S, T, Q, V>,
  to: Sink<T, Q>,
) => Next<S, T, D, N, W, Constant<T, Q, V>> = steps.constant as never

/** Fills a field with what a function makes of the whole source and the context. */
export const compute: <S, T, D, N, W, const Q extends Point, V>(
  make: (source: Fixed<S>, context: Fixed<ContextOf<N>>) => End<S, T, Q, V>,
  to: Sink<T, Q>,
) => Next<S, T, D, N, W, Filling<T, Q, V>> = steps.compute as never

/** Leaves optional target fields absent, on purpose. */
export const ignore: <S, T, D, N, W, const Qs extends List<Point>>(
  ...targets: { [I in keyof Qs]: Ignorable<T, Qs[I]> }
) => Next<S, T, D, N, W, Ignored<T, Qs[number]>> = steps.ignore as never

/** The type of `M.auto`. The compiler prints `_Hint` first where it stands in a `pipe` without being called. */
export interface Auto<_Hint> {
  /** Routes each remaining target field from the source field of the same name. */
  <S, T, D, N, W, const Using extends AnyMapping | List<AnyMapping> = []>(options?: {
    readonly using?: Using
  }): Next<S, T, D, N, W, Discovered<S, T, 'folded', Listed<Using>>, NeedsOf<Listed<Using>>>
}

/**
 * Routes each remaining target field from the source field of the same name, ignoring case, `_`, `-`, spaces and
 * nesting. `using` names mappings for the fields whose types differ.
 */
export const auto: Auto<'must be called: write M.auto()'> = discovery.auto as never

/** Adds the routes that a path finder proposes. Under a finder of your own, completeness is checked at run time. */
export const discover: <S, T, D, N, W, Rule>(finder: PathFinder<Rule>) => Next<S, T, D, N, W, Discovered<S, T, Rule>> =
  discovery.discover as never

/**
 * Adds the routes of another mapping, as a fragment.
 * @example M.include(toAddress, { prefix: 'billing_', to: 'billing' })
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

/** Runs a step's routes only when a condition holds. By themselves, they cover only optional fields. */
export const when: <S, T, D, N, W, More, Needs>(
  condition: (source: Fixed<S>, context: Fixed<ContextOf<N>>) => boolean,
  step: Inner<S, T, N, W, More, Needs>,
) => Next<S, T, D, N, W, Sometimes<More>, Needs> = steps.when as never

/** Runs a step's routes only when one of the groups is configured. Otherwise their fields, if optional, are left out. */
export const group: <S, T, D, N, W, More, Needs>(
  names: string | List<string>,
  step: Inner<S, T, N, W, More, Needs>,
) => Next<S, T, D, N, W, Grouped<More>, Needs> = steps.group as never

/** Checks or changes the decoded source before any route reads it. */
export const before: <S, T, D, N, W, Needs>(
  checkPoint: Accepted<Fixed<S>, Fixed<S>, Seen<S, N>, Needs>,
) => Next<S, T, D, N, W, never, Needs> = steps.before as never

/** Checks or changes the finished target. A failure's `path` names the field at fault. */
export const after: <S, T, D, N, W, Needs>(
  checkPoint: Accepted<Fixed<Target<T, D>>, Fixed<Target<T, D>>, Seen<S, N>, Needs>,
) => Next<S, T, D, N, W, never, Needs> = steps.after as never

/** Declares the context that later steps see. The mapping cannot run until `M.configure` supplies it. */
export const context: <R>() => <S, T, D, N, W>(
  draft: Draft<S, T, D, N, W>,
) => Progress<{ todo: Todo<T, D> }, S, T, D, N & NeedsContext<R>, W> = steps.context as never

/** A step that makes each source key that the codec does not declare an error. */
export const strict: <S, T, D, N, W>(draft: Draft<S, T, D, N, W>) => Progress<{ todo: Todo<T, D> }, S, T, D, N, W> =
  steps.strict as never

/**
 * Lets steps that were written for a few fields serve every draft that has those fields.
 * @example M.shared((draft: M.Draft<unknown, { tenant: string }>) => pipe(draft, M.constant('acme', 'tenant'), M.strict))
 */
export const shared = <S, T, Fills, Needs>(
  step: (draft: Draft<S, T>) => Draft<S, T, Fills, Needs>,
): SharedStep<S, T, Fills, Needs> => step as never

/** The type of `M.build`. It has a name so that a compile error gets to its cause at once. */
export interface Build {
  /** Finishes a draft. It does not compile while a target field has no route. */
  <S, T, D, N, W>(
    draft: Draft<S, T, D, N, W> & Fixed<Complete<T, D> & Synchronous<N>>,
  ): Fixed<Built<S, Result<T, D>, N, W, KindOf<T>>>
}

/** Finishes a draft. It does not compile while a target field has no route. */
export const build: Build = mappings.build as never

/** Gives the faults of a definition, without running it on any input. */
export const verify: <M extends AnyMapping>(mapping: M) => Either<MappingErrors, M> = mappings.verify as never

/** Gives a mapping a context, groups, a selection of fields or limits. It is cheap enough to do for each request. */
export const configure: <
  const R = undefined,
  const Only extends List<PathText> | undefined = undefined,
  const Except extends List<PathText> | undefined = undefined,
>(
  options: Options<R, Only, Except>,
) => Configuring<R, Only, Except> = mappings.configure as never

/** Runs `first`, then `next` on its result. Errors from either point into the input of `first`. */
export const compose: <B, T, Needs>(next: Blueprint<B, T, Needs>) => Composing<B, T, Needs> = combine.compose as never

/**
 * Chooses a mapping by the value of a tag in the source. `fallback` takes every input whose tag names no case.
 * @example M.match('kind', { card: toCardPayment, cash: toCashPayment })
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

/** Gives the result of the first mapping that accepts the input. */
export const firstOf: <Ms extends List<AnyMapping>>(
  ...mappings: Ms
) => Fixed<Built<SourceOf<Ms[number]>, TargetOf<Ms[number]>, NeedsOf<Ms[number]>, WireOf<Ms[number]>>> =
  combine.firstOf as never

/**
 * Refers to a mapping that is not defined yet. One that refers to itself needs an annotation.
 * @example const toTree: M.Mapping<Row, Tree> = pipe(draft, M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'children'), M.build)
 */
export const lazy: <S, T, N, W>(get: () => Blueprint<S, T, N, W>) => Fixed<Built<S, T, N, W>> = combine.lazy as never

/** Maps a deep-partial source to a deep-partial target, with no defaults or constants. */
export const partial: <S, T, N, W, K>(
  mapping: Blueprint<S, T, N, W, K>,
) => Fixed<Built<Patch<S>, Patch<T>, N, Patch<W>, PatchOf<Whole<T, K>>>> = patching.partial as never

/**
 * Maps an input onto a copy of an existing target. For a patch, pass `M.partial(mapping)`: the result is then what the
 * mapping gives for the original source with the patch merged into it.
 */
export const into: <T, K, E extends Whole<T, K> | Patch<Whole<T, K>>>(
  mapping: Mapping<never, T, unknown, K>,
  existing: E,
  options?: IntoOptions,
) => (input: unknown) => Either<MappingErrors, Updated<Whole<T, K>, E>> = merging.into as never

/** The mapping back to wire data, or the source fields that it would lose. `fill` is a step that supplies those. */
export const reverse: <S, T, N, W, More, Needs>(
  mapping: Blueprint<S, T, N, W>,
  fill?: Inner<T, S, N, unknown, More, Needs>,
) => Either<MappingErrors, Fixed<Built<T, W, N & Needs>>> = twoWay.reverse as never

/**
 * Writes the fields of an edited result that changed back into a copy of the input that it came from.
 * `by` names the target fields that tell the rows of a list apart, so that each keeps what the result does not show.
 *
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

/** A reversible mapping as an io-ts codec. */
export const toCodec: <T, W>(mapping: Mapping<never, T, W>) => Either<MappingErrors, t.Type<T, W, unknown>> =
  twoWay.toCodec as never

/** A mapping that cannot fail and loses nothing, as a monocle-ts `Iso`. */
export const toIso: <S, T>(mapping: Mapping<S, T>) => Either<MappingErrors, Iso<S, T>> = twoWay.toIso as never

/** A mapping whose edits can be put back, as a monocle-ts `Optional`. */
export const toOptional: <S, T>(mapping: Mapping<S, T>) => Either<MappingErrors, Optional<S, T>> =
  twoWay.toOptional as never

/** The JSON Schemas (draft 2020-12) of a mapping's input and of its result. */
export const toJsonSchema: (
  mapping: AnyMapping,
) => Either<MappingErrors, { readonly input: JsonSchema; readonly output: JsonSchema }> = standard.toJsonSchema as never
