import type { Either } from '#fp-ts/Either'
import type { TaskEither } from '#fp-ts/TaskEither'
import type { MappingErrors } from './error.js'
import type { StandardProps } from './standard.js'

/** The need for a context. Needs add up by intersection, and `unknown` is no need at all. */
export interface NeedsContext<out R> {
  readonly context: R
}

/** The need to wait for something, which only `routelens/Async` can meet. */
export interface NeedsAsync {
  readonly async: true
}

/** The context among some needs. */
export type ContextOf<N> = N extends NeedsContext<infer R> ? R : unknown

/**
 * Any built mapping, whether or not it can run yet: what `C.nested`, `M.include` and the combinators take.
 * `N` is what it needs, `W` the type of its input before decoding, and `K` how it was made, where that matters.
 */
export interface Blueprint<in S, out T, in N = unknown, out W = unknown, out K = unknown> {
  /** For the compiler only: it is not there at run time. */
  readonly '~types': {
    readonly source: (source: S) => void
    readonly target: T
    readonly needs: (needs: N) => void
    readonly wire: W
    readonly kind: K
  }
}

/** A mapping from `S` to `T` that is ready to run. An annotation needs only those two parameters. */
export interface Mapping<in S, out T, out W = unknown, out K = unknown> extends Blueprint<S, T, unknown, W, K> {
  /** Decodes an input by the source codec, and maps it. */
  readonly decode: (input: unknown) => Either<MappingErrors, T>
  /** Maps a value that is of the source type already. */
  readonly map: (source: S) => Either<MappingErrors, T>
  readonly '~standard': StandardProps<W, T>
}

/** A `Mapping` whose source codec converts nothing, so that its input is an `S` and need not be printed again. */
export type PlainMapping<S, T, K = unknown> = Mapping<S, T, S, K>

/** `'same'` for identical types. The outer test keeps it unsettled while either is a type parameter. */
type SameKey<A, B> = A | B extends unknown
  ? (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2
    ? 'same'
    : never
  : never

// In generic code the key is not settled, so the record has none, and the test passes at once; a plain comparison would
// leave a type that no declaration can name. `N` is there so that the test does not pass here, where all is generic.
type Ready<S, T, N, W, K> = [N, { keys: Record<SameKey<S, W>, true> }] extends [unknown, { keys: { same?: false } }]
  ? Mapping<S, T, W, K>
  : PlainMapping<S, T, K>

/** Marks a mapping that `A.build` finished, so that `M.configure` gives one that can run as well. */
export interface Awaitable {
  readonly awaitable: true
}

/** A mapping from `S` to `T` that waits for its loads. An annotation needs only those two parameters. */
export interface AsyncMapping<in S, out T, out W = unknown, out K = unknown> extends Blueprint<
  S,
  T,
  NeedsAsync,
  W,
  K & Awaitable
> {
  /** Decodes an input by the source codec, and maps it. Each run of the task loads anew. */
  readonly decode: (input: unknown) => TaskEither<MappingErrors, T>
  /** Maps a value that is of the source type already. */
  readonly map: (source: S) => TaskEither<MappingErrors, T>
  /** Decodes many inputs in one run, so that they share their loads. Errors start with the input's index. */
  readonly decodeAll: (inputs: Iterable<unknown>) => TaskEither<MappingErrors, Array<T>>
  readonly '~standard': Omit<StandardProps<W, T>, 'validate'> & {
    readonly validate: (value: unknown) => Promise<ReturnType<StandardProps<W, T>['validate']>>
  }
}

/** A mapping that cannot run until `M.configure` gives it a context of type `R`. */
export type Unconfigured<S, T, R, W = unknown, K = unknown> = Blueprint<S, T, NeedsContext<R>, W, K>

/** A mapping that can run if it needs nothing. */
export type Built<S, T, N, W = unknown, K = unknown> = unknown extends N
  ? Ready<S, T, N, W, K>
  : N extends NeedsAsync
    ? [K, unknown] extends [Awaitable, ContextOf<N>]
      ? AsyncMapping<S, T, W, K>
      : Blueprint<S, T, N, W, K>
    : Unconfigured<S, T, ContextOf<N>, W, K>

/** Marks a mapping that began with `M.from`, so that `M.extend` lets its target go on growing. */
export interface Inferred {
  readonly inferred: true
}

/** Marks the result of `M.partial`, so that `M.into` knows the whole target. */
export interface PatchOf<out T> {
  readonly patchOf: T
}

/** Every built mapping is one of these. */
export type AnyMapping = Blueprint<never, unknown, never>

/** The decoded source type of a mapping. */
export type SourceOf<M> = M extends Blueprint<infer S, unknown, never> ? S : never

/** The result type of a mapping. */
export type TargetOf<M> = M extends Blueprint<never, infer T, never> ? T : never

/** The type of a mapping's input, before the source codec decodes it. */
export type WireOf<M> = M extends Blueprint<never, unknown, never, infer W> ? W : never

/** All that the mappings in a union need. */
export type NeedsOf<M extends AnyMapping> = M['~types']['needs'] extends (needs: infer N) => void ? N : never
