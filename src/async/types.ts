// The public types of `Async`.
import type * as t from 'io-ts'
import type { TaskEither } from '#fp-ts/TaskEither'
import type { MappingErrors } from '../types/error.js'
import type { NeedsAsync, NeedsContext } from '../types/mapping.js'

/** What a load or an async check point is given beside its value. */
export interface Loading<out R = unknown> {
  /** The context from `M.configure`. Naming its type here makes each mapping that loads need one. */
  readonly context: R
  /** Aborts when the call times out or the run is aborted. */
  readonly signal: AbortSignal
}

/** Somewhere that gives a `V` for a key `K`, under a context `R`. */
export interface Source<in K, out V, in R = unknown> {
  /** For the compiler only: it is not there at run time. */
  readonly '~source': (key: K, context: R) => V
}

/** Keeps loaded values, as they came, from one run to the next. Either method may return a promise. */
export interface Cache {
  /** The value under a key, or `undefined` if there is none. */
  readonly get: (key: string) => unknown
  readonly set: (key: string, value: unknown) => unknown
}

/** What `A.cache` gives. */
export interface MemoryCache extends Cache {
  /** Forgets every value. */
  readonly clear: () => void
}

/** The bounds on the calls of one function. */
export interface CallOptions {
  /** How long one call may take, in milliseconds. There is no limit by default. */
  readonly timeout?: number | undefined
  /** How many calls may be open at once in a run. */
  readonly concurrency?: number | undefined
}

interface CommonOptions<K, V, R> extends CallOptions {
  /** What errors, lineage and the observer call it. */
  readonly name: string
  /** Decodes each value that is loaded. */
  readonly codec: t.Decoder<unknown, V>
  /** Checks each key before it is loaded, for mappings whose input has no codec. */
  readonly key?: { readonly is: t.Is<K> } | undefined
  /** Keeps values from one run to the next. */
  readonly cache?: Cache | undefined
  /** Runs share cached values if this gives equal results for their contexts. By default, if those are equal. */
  readonly cacheScope?: ((context: R) => unknown) | undefined
}

/** The options of `A.source`. */
export interface SourceOptions<K, V, R = unknown> extends CommonOptions<K, V, R> {
  /** Loads the value for one key. */
  readonly load: (key: K, loading: Loading<R>) => TaskEither<unknown, unknown>
}

/** The options of `A.batchSource`. */
export interface BatchSourceOptions<K, V, R = unknown> extends CommonOptions<K, V, R> {
  /** Loads the values for some keys, as a Map from key to value. */
  readonly load: (keys: ReadonlyArray<K>, loading: Loading<R>) => TaskEither<unknown, ReadonlyMap<unknown, unknown>>
  /** The most keys in one call. There is no limit by default. */
  readonly maxBatchSize?: number | undefined
}

/** One call of a source, or the keys that its cache answered. */
export interface LoadEvent {
  /** The name of the source. */
  readonly source: string
  readonly keys: ReadonlyArray<unknown>
  /** It is `invalid` if any of the values has the wrong shape. */
  readonly outcome: 'loaded' | 'cached' | 'invalid' | 'failed' | 'timeout' | 'aborted'
  /** In milliseconds. */
  readonly duration: number
  readonly cause?: unknown
}

/** The options of `A.supervise`. */
export interface Supervision {
  /** Ends the run, and aborts its open calls. */
  readonly signal?: AbortSignal | undefined
  /** Is told of each load as it ends. What it returns or throws is ignored. */
  readonly observer?: ((event: LoadEvent) => unknown) | undefined
  /** How many calls each source may have open at once, unless it says itself (10). */
  readonly concurrency?: number | undefined
}

/** The options of `A.stream`. */
export interface StreamOptions {
  /** How many rows are loaded for together (100). */
  readonly size?: number | undefined
  /** How long a row waits for others to join it, in milliseconds (10). */
  readonly wait?: number | undefined
}

/** A field that loads when it is first run. */
export type Lazy<A> = TaskEither<MappingErrors, A>

/** What a function that waits, and reads a context `R`, needs of its mapping. */
export type Waiting<R> = unknown extends R ? NeedsAsync : NeedsAsync & NeedsContext<R>
