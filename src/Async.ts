// Signatures over untyped functions, which check their arguments when a mapping resolves. Each `as never` joins the two.
import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import type { TaskEither } from '#fp-ts/TaskEither'
import * as caches from './async/cache.js'
import * as checks from './async/checks.js'
import * as fields from './async/lazy.js'
import * as mappings from './async/mapping.js'
import * as rows from './async/rows.js'
import type { Include, Load } from './async/signatures.js'
import * as sources from './async/source.js'
import * as steps from './async/steps.js'
import type {
  BatchSourceOptions,
  CallOptions,
  Lazy,
  Loading,
  MemoryCache,
  Source,
  SourceOptions,
  StreamOptions,
  Supervision,
  Waiting,
} from './async/types.js'
import type { Partition } from './Rows.js'
import type { CheckPoint } from './types/check-point.js'
import type { Draft } from './types/draft.js'
import type { MappingErrors } from './types/error.js'
import { type Result } from './types/grow.js'
import type { Awaitable, Blueprint, Built, NeedsAsync } from './types/mapping.js'
import type { Complete, KindOf } from './types/steps.js'
import type { Fixed, Lacks, Probing } from './types/tools.js'

export type {
  BatchSourceOptions,
  Cache,
  CallOptions,
  Lazy,
  LoadEvent,
  Loading,
  MemoryCache,
  Source,
  SourceOptions,
  StreamOptions,
  Supervision,
} from './async/types.js'
export type { AsyncMapping, Awaitable } from './types/mapping.js'

/**
 * Somewhere to load one value at a time from. What it gives is decoded by `codec`.
 * @example A.source({ name: 'rates', codec: t.number, timeout: 500, load: (code: string, { signal }) => fetchRate(code, signal) })
 */
export const source: <K, V, R = unknown>(options: SourceOptions<K, V, R>) => Source<K, V, R> = sources.source as never

/** Somewhere to load many values at once from, as a Map from key to value. A key that it leaves out is absent. */
export const batchSource: <K, V, R = unknown>(options: BatchSourceOptions<K, V, R>) => Source<K, V | undefined, R> =
  sources.batchSource as never

/**
 * A source that asks `second` for the keys on which `first` fails, times out, or gives a value that `isBad`.
 * @example pipe(replica, A.fallback(primary, { isBad: (row) => row === undefined }))
 */
export const fallback: {
  <K2, V2, R2>(second: Source<K2, V2, R2>): <K, V, R>(first: Source<K, V, R>) => Source<K & K2, V | V2, R & R2>
  <K2, V2, R2, Judged = V2 | undefined>(
    second: Source<K2, V2, R2>,
    options: { readonly isBad?: ((value: Judged) => boolean) | undefined },
  ): <K, V, R>(first: Source<K, V, R> & Source<never, Judged, never>) => Source<K & K2, V | V2, R & R2>
} = sources.fallback as never

/** A cache in memory for a source's `cache` option: at most `maxSize` values (1,000), each for `maxAge` ms (60,000). */
export const cache: (options?: {
  readonly maxSize?: number | undefined
  readonly maxAge?: number | undefined
}) => MemoryCache = caches.cache

/**
 * Loads the value for a key, passes it through up to six check points, and writes it to a point of the target.
 * The key is a point, an object of points, or a function of the source and the context.
 * @example A.load('customer_id', customers, C.required, 'customer')
 */
export const load: Load<false> = steps.load as never

/** As `load`, but the field is a `TaskEither` that loads when it is first run, once. Its codec is `A.task`. */
export const lazy: Load<true> = steps.lazy as never

/** The codec of a lazy field whose value fits `codec`. */
export const task: <A, O>(codec: t.Type<A, O>) => t.Type<Lazy<A>> = fields.task as never

/**
 * Loads one value, and fills several fields from it through a fragment.
 * @example A.include('customer_id', customers, toContact, { to: 'contact' })
 */
export const include: Include = steps.include as never

/**
 * A source as a check point, for a key that is in a list or comes from other check points.
 * @example M.route('tag_ids', C.each(A.lookup(tags)), 'tags')
 */
export const lookup: <K, V, R, I = never>(
  source: Source<K, V, R>,
) => CheckPoint<Probing<I, Fixed<K> | null | undefined>, Fixed<V> | Fixed<Lacks<I>>, unknown, Fixed<Waiting<R>>> =
  checks.lookup as never

/**
 * Makes a check point of a function that returns a `TaskEither`.
 * @example A.checkPoint((name: string) => pipe(isTaken(name), TE.flatMap((taken) => (taken ? TE.left('is taken') : TE.right(name)))))
 */
export const checkPoint: <A, B, R = unknown>(
  fn: (value: A, loading: Loading<R>) => TaskEither<unknown, B>,
  options?: CallOptions & { readonly name?: string | undefined },
) => CheckPoint<A, B, unknown, Fixed<Waiting<R>>> = checks.checkPoint as never

/** Finishes a draft that loads. It also makes the result of `M.compose`, `M.match` and their kin ready to run. */
export const build: <S, T, N, W, D = never, K = KindOf<T>>(
  draft: (Draft<S, T, D, N, W> & Fixed<Complete<T, D>>) | Blueprint<S, T, N, W, K>,
) => Fixed<Built<S, Result<T, D>, N & NeedsAsync, W, K & Awaitable>> = mappings.build as never

/** Gives a mapping's runs a signal, an observer or a bound on concurrency. It is cheap enough to do for each request. */
export const supervise: (
  options: Supervision,
) => <S, T, N, W, K>(mapping: Blueprint<S, T, N, W, K>) => Fixed<Built<S, T, N & NeedsAsync, W, K & Awaitable>> =
  mappings.supervise as never

/** Sorts every row into good and bad, in one run. It is a `Left` only if the mapping or the run as a whole fails. */
export const partition: <T>(
  mapping: Blueprint<never, T, NeedsAsync>,
) => <Row>(rows: Iterable<Row>) => TaskEither<MappingErrors, Partition<T, Row>> = rows.partition as never

/** One result for each row, in order. Rows are read and loaded for a chunk at a time, and each chunk is a run. */
export const stream: <T>(
  mapping: Blueprint<never, T, NeedsAsync>,
  options?: StreamOptions,
) => (rows: AsyncIterable<unknown> | Iterable<unknown>) => AsyncIterable<Either<MappingErrors, T>> =
  rows.stream as never
