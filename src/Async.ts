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
 * Describes somewhere to load one value at a time from, such as a database or a service. What it gives is decoded by
 * `codec`.
 * @example
 * const rates = A.source({ name: 'rates', codec: t.number, timeout: 500, load: (code: string) => TE.right(1.1) })
 * const toPrice = pipe(M.from(t.type({ currency: t.string })), A.load('currency', rates, 'rate'), A.build)
 * await toPrice.decode({ currency: 'EUR' })() // => E.right({ rate: 1.1 })
 */
export const source: <K, V, R = unknown>(options: SourceOptions<K, V, R>) => Source<K, V, R> = sources.source as never

/**
 * Describes somewhere to load many values at once from, as a Map from key to value. A key that it leaves out is absent.
 * @example
 * const load = (ids: ReadonlyArray<number>) => TE.right(new Map(ids.map((id) => [id, `user ${id}`])))
 * const names = A.batchSource({ name: 'names', codec: t.string, load })
 * const toPost = pipe(M.from(t.type({ by: t.number })), A.load('by', names, 'author'), A.build)
 * await toPost.decodeAll([{ by: 1 }, { by: 2 }])() // => E.right([{ author: 'user 1' }, { author: 'user 2' }])
 */
export const batchSource: <K, V, R = unknown>(options: BatchSourceOptions<K, V, R>) => Source<K, V | undefined, R> =
  sources.batchSource as never

/**
 * Makes a source that asks `second` for the keys on which `first` fails, times out, or gives a value that `isBad`.
 * @example
 * const replica = A.source({ name: 'replica', codec: t.string, load: (id: number) => TE.left('is down') })
 * const primary = A.source({ name: 'primary', codec: t.string, load: (id: number) => TE.right('Ada') })
 * const toPost = pipe(M.from(t.type({ by: t.number })), A.load('by', A.fallback(primary)(replica), 'author'), A.build)
 * await toPost.decode({ by: 1 })() // => E.right({ author: 'Ada' })
 */
export const fallback: {
  /**
   * Makes a source that asks `second` for the keys on which `first` fails or times out.
   * @example
   * const replica = A.source({ name: 'replica', codec: t.string, load: (id: number) => TE.left('is down') })
   * const primary = A.source({ name: 'primary', codec: t.string, load: (id: number) => TE.right('Ada') })
   * const names = pipe(replica, A.fallback(primary))
   * const toPost = pipe(M.from(t.type({ by: t.number })), A.load('by', names, 'author'), A.build)
   * await toPost.decode({ by: 1 })() // => E.right({ author: 'Ada' })
   */
  <K2, V2, R2>(second: Source<K2, V2, R2>): <K, V, R>(first: Source<K, V, R>) => Source<K & K2, V | V2, R & R2>
  /**
   * Makes a source that asks `second` for the keys on which `first` fails, times out, or gives a value that `isBad`.
   * @example
   * const replica = A.source({ name: 'replica', codec: t.string, load: (id: number) => TE.right('') })
   * const primary = A.source({ name: 'primary', codec: t.string, load: (id: number) => TE.right('Ada') })
   * const names = pipe(replica, A.fallback(primary, { isBad: (name) => name === '' }))
   * const toPost = pipe(M.from(t.type({ by: t.number })), A.load('by', names, 'author'), A.build)
   * await toPost.decode({ by: 1 })() // => E.right({ author: 'Ada' })
   */
  <K2, V2, R2, Judged = V2 | undefined>(
    second: Source<K2, V2, R2>,
    options: { readonly isBad?: ((value: Judged) => boolean) | undefined },
  ): <K, V, R>(first: Source<K, V, R> & Source<never, Judged, never>) => Source<K & K2, V | V2, R & R2>
} = sources.fallback as never

/**
 * A cache in memory for a source's `cache` option: at most `maxSize` values (1,000), each for `maxAge` ms (60,000).
 * @example
 * let calls = 0
 * const rates = A.source({ name: 'rates', codec: t.number, cache: A.cache(), load: () => TE.right(++calls) })
 * const toPrice = pipe(M.from(t.type({ currency: t.string })), A.load('currency', rates, 'rate'), A.build)
 * await toPrice.decode({ currency: 'EUR' })()
 * await toPrice.decode({ currency: 'EUR' })()
 * calls // => 1
 */
export const cache: (options?: {
  readonly maxSize?: number | undefined
  readonly maxAge?: number | undefined
}) => MemoryCache = caches.cache

/**
 * Loads the value for a key, passes it through up to six check points, and writes it to the target. The key is a path
 * or another point, an object of points, or a function of the source and the context.
 * @example
 * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right('Ada') })
 * const toPost = pipe(M.from(t.type({ by: t.number })), A.load('by', names, C.upper, 'author'), A.build)
 * await toPost.decode({ by: 1 })() // => E.right({ author: 'ADA' })
 */
export const load: Load<false> = steps.load as never

/**
 * As `load`, but the field is a `TaskEither` that loads when it is first run, once. Its codec is `A.task`.
 * @example
 * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right('Ada') })
 * const toPost = pipe(M.from(t.type({ by: t.number })), A.lazy('by', names, 'author'), A.build)
 * await pipe(toPost.decode({ by: 1 }), TE.flatMap((post) => post.author))() // => E.right('Ada')
 */
export const lazy: Load<true> = steps.lazy as never

/**
 * The codec of a lazy field whose value fits `codec`.
 * @example
 * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right('Ada') })
 * const Post = t.type({ author: A.task(t.string) })
 * const toPost = pipe(M.between(t.type({ by: t.number }), Post), A.lazy('by', names, 'author'), A.build)
 * await pipe(toPost.decode({ by: 1 }), TE.flatMap((post) => post.author))() // => E.right('Ada')
 */
export const task: <A, O>(codec: t.Type<A, O>) => t.Type<Lazy<A>> = fields.task as never

/**
 * Loads one value, and fills several fields from it by the routes of another mapping, the fragment.
 * @example
 * const User = t.type({ login: t.string })
 * const users = A.source({ name: 'users', codec: User, load: (id: number) => TE.right({ login: 'ada' }) })
 * const toAuthor = pipe(M.from(User), M.route('login', 'author'), M.build)
 * const toPost = pipe(M.from(t.type({ by: t.number })), A.include('by', users, toAuthor), A.build)
 * await toPost.decode({ by: 1 })() // => E.right({ author: 'ada' })
 */
export const include: Include = steps.include as never

/**
 * Makes a check point of a source, for a key that is in a list or comes from other check points.
 * @example
 * const tags = A.source({ name: 'tags', codec: t.string, load: (id: number) => TE.right(`tag ${id}`) })
 * const Post = t.type({ ids: t.array(t.number) })
 * const toPost = pipe(M.from(Post), M.route('ids', C.each(A.lookup(tags)), 'tags'), A.build)
 * await toPost.decode({ ids: [1, 2] })() // => E.right({ tags: ['tag 1', 'tag 2'] })
 */
export const lookup: <K, V, R, I = never>(
  source: Source<K, V, R>,
) => CheckPoint<Probing<I, Fixed<K> | null | undefined>, Fixed<V> | Fixed<Lacks<I>>, unknown, Fixed<Waiting<R>>> =
  checks.lookup as never

/**
 * Makes a check point of a function that returns a `TaskEither`.
 * @example
 * const isFree = A.checkPoint((name: string) => (name === 'root' ? TE.left('is taken') : TE.right(name)))
 * const toUser = pipe(M.from(t.type({ name: t.string })), M.route('name', isFree, 'name'), A.build)
 * await toUser.decode({ name: 'ada' })() // => E.right({ name: 'ada' })
 */
export const checkPoint: <A, B, R = unknown>(
  fn: (value: A, loading: Loading<R>) => TaskEither<unknown, B>,
  options?: CallOptions & { readonly name?: string | undefined },
) => CheckPoint<A, B, unknown, Fixed<Waiting<R>>> = checks.checkPoint as never

/**
 * Finishes a draft that loads, as a mapping that gives a `TaskEither`. It also makes the result of `M.compose`,
 * `M.match` and their kin ready to run.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), A.build)
 * await toItem.decode({ id: 7 })() // => E.right({ id: 7 })
 */
export const build: <S, T, N, W, D = never, K = KindOf<T>>(
  draft: (Draft<S, T, D, N, W> & Fixed<Complete<T, D>>) | Blueprint<S, T, N, W, K>,
) => Fixed<Built<S, Result<T, D>, N & NeedsAsync, W, K & Awaitable>> = mappings.build as never

/**
 * Gives a mapping's runs a signal, an observer or a bound on concurrency. It is cheap enough to do for each request.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), A.build)
 * const stopped = pipe(toItem, A.supervise({ signal: AbortSignal.abort() }))
 * pipe(await stopped.decode({ id: 7 })(), E.mapLeft(([error]) => error.code)) // => E.left('aborted')
 */
export const supervise: (
  options: Supervision,
) => <S, T, N, W, K>(mapping: Blueprint<S, T, N, W, K>) => Fixed<Built<S, T, N & NeedsAsync, W, K & Awaitable>> =
  mappings.supervise as never

/**
 * Sorts every row into good and bad, in one run. It is a `Left` only if the mapping or the run as a whole fails.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), A.build)
 * const sorted = await A.partition(toItem)([{ id: 1 }, { id: 'two' }])()
 * pipe(sorted, E.map(({ good, bad }) => [good, bad[0]?.index])) // => E.right([[{ id: 1 }], 1])
 */
export const partition: <T>(
  mapping: Blueprint<never, T, NeedsAsync>,
) => <Row>(rows: Iterable<Row>) => TaskEither<MappingErrors, Partition<T, Row>> = rows.partition as never

/**
 * One result for each row, in order. Rows are read and loaded for a chunk at a time, and each chunk is a run.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), A.build)
 * for await (const item of A.stream(toItem, { size: 50 })([{ id: 1 }])) {
 *   item // => E.right({ id: 1 })
 * }
 */
export const stream: <T>(
  mapping: Blueprint<never, T, NeedsAsync>,
  options?: StreamOptions,
) => (rows: AsyncIterable<unknown> | Iterable<unknown>) => AsyncIterable<Either<MappingErrors, T>> =
  rows.stream as never
