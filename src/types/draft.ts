import type { Finding } from './find.js'
import type { Join, Parse } from './path.js'
import type { PathOf } from './point.js'

/**
 * A mapping from `S` to `T` that is still being described. `Done` is what its steps have filled, `N` what they need,
 * and `W` the type of the input before decoding.
 */
export interface Draft<in out S, in out T, in Done = never, in N = unknown, out W = unknown> {
  /** For the compiler only: it is not there at run time. */
  readonly '~draft': {
    readonly source: (source: S) => S
    readonly target: (target: T) => T
    readonly done: (done: Done) => void
    readonly needs: (needs: N) => void
    readonly wire: W
  }
}

/** The target of a draft that began with `M.from`. */
export interface Growing {
  readonly '~growing': true
}

/** Explicit routes beat included ones, which beat discovered ones. */
export type Rank = 'discovered' | 'included' | 'explicit'

/** What a draft with a growing target remembers of a route. Any other draft remembers just the path. */
export interface Routed<out Path, out Value, out By = 'explicit', out Always = true> {
  readonly path: Path
  readonly value: Value
  readonly by: By
  readonly always: Always
}

/** Stands for a step that does not say what it fills, which leaves completeness to the run time. */
export type Untold = '(untold)'

/** What a route to the point `Q` adds to a draft. */
export type Filling<T, Q, Value> = [T] extends [Growing]
  ? [PathOf<Q>] extends [never]
    ? never
    : Routed<Parse<PathOf<Q>>, Value>
  : [PathOf<Q>] extends [never]
    ? Q extends Finding<readonly [infer List, ...Array<unknown>]>
      ? Join<Parse<List>>
      : Untold
    : string extends PathOf<Q>
      ? Untold
      : Join<Parse<PathOf<Q>>>

/** The value of a field outside its group: absent, unless an explicit route always fills it. */
export interface Ungrouped {
  readonly '~ungrouped': true
}

/** The same, for routes that run only in a group. */
export type Grouped<Done> =
  | Sometimes<Done>
  | (Done extends Routed<infer Path, unknown, infer By, boolean> ? Routed<Path, Ungrouped, By, false> : never)

/** The same, for routes that run only on a condition. */
export type Sometimes<Done> = Done extends Untold | `sometimes ${string}`
  ? Done
  : Done extends string
    ? `sometimes ${Done}`
    : Done extends Routed<infer Path, infer Value, infer By, boolean>
      ? Routed<Path, Value, By, false>
      : never
