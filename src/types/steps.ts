// The parameters of the steps and of `build`, where they take more than a line.
import type { Draft, Filling, Growing } from './draft.js'
import type { Readable } from './include.js'
import type { Inferred, NeedsAsync } from './mapping.js'
import type { At, Parse, PathIn } from './path.js'
import type { PathOf } from './point.js'
import type { Misplaced } from './route.js'
import type { Todo } from './step.js'
import type { Complaint, Fixed, Thawed } from './tools.js'

/** The parameter for a field to ignore. */
export type Ignorable<T, Q> = [Misplaced<T, Q>] extends [never]
  ? [T] extends [Growing]
    ? Q
    : undefined extends At<T, Parse<PathOf<Q>>>
      ? Q
      : { 'only an optional field can be ignored, and this one is': At<T, Parse<PathOf<Q>>> }
  : Misplaced<T, Q>

/** What `M.ignore` accounts for. */
export type Ignored<T, Q> = Q extends unknown ? Filling<T, Q, undefined> : never

/** What `M.constant` fills. */
export type Constant<T, Q, V> = Filling<T, Q, Thawed<V>>

/** Where a fragment reads and lands. */
export interface Placement<S, T, From, To, Prefix> {
  /** The object that the fragment reads. If it is null or absent, the fragment's routes do not run. */
  readonly from?: PathIn<S, From>
  /** The object that its fields land in. */
  readonly to?: [T] extends [Growing] ? To : PathIn<T, To>
  /** Its key `city` then reads `<prefix>city`, or else `<prefix>City`. */
  readonly prefix?: Prefix
}

/** The step inside `M.when` or `M.group`. It starts with nothing filled, so that what it fills can be told apart. */
export type Inner<S, T, N, W, More, Needs> = (
  draft: Draft<Fixed<S>, Fixed<T>, never, N, W>,
) => Draft<Fixed<S>, Fixed<T>, More, Needs>

/** `unknown` if every target field is accounted for; else a complaint about each one that is not. */
export type Complete<T, Done> = [T] extends [Growing] ? unknown : Complaint<Todo<T, Done>>

/** `unknown` unless something has to be waited for. */
export type Synchronous<N> = Complaint<N extends NeedsAsync ? 'this draft loads, so finish it with A.build' : never>

/** How a draft's mapping was made. */
export type KindOf<T> = [T] extends [Growing] ? Inferred : unknown

/** `Own`, unless `M.extend` was given a codec for that side. */
export type Replaced<Codec, Side extends '_A' | '_O', Own> = Codec extends { readonly [K in Side]: infer A } ? A : Own

/** The target of an extended mapping. */
export type ExtendedTarget<Codec, T, K> = Replaced<Codec, '_A', K extends Inferred ? Growing : T>

/** `unknown` if a mapping from `S` can read the source that `M.extend` gives it. */
export type Extensible<Codec, S> = Readable<Replaced<Codec, '_A', S>, S>
