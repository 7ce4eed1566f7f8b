// The points that reshape: what they read, and what is wrong with them.
import type { Child, Item, Names } from './fields.js'
import type { Instead, Parse, Read } from './path.js'
import type { List } from './tools.js'

/** What an element can be found by. */
export type MatchValue = string | number | bigint | boolean | null

/** The lens for what is at `Inner` in the first element of the list at `Path` that has the fields of `Match`. */
export interface Find<Path, Match, Inner> {
  /** For the compiler only: it is not there at run time. */
  readonly '~find': readonly [Path, Match, Inner]
  readonly get: <S>(whole: S) => Found<S, readonly [Path, Match, Inner]>
  readonly set: (value: unknown) => <S>(whole: S) => S
}

/** A `Find`, by what tells it from other points. */
export interface Finding<out Steps = List> {
  readonly '~find': Steps
}

/** The values of some points, as one list. */
export interface Tuple<out Points> {
  readonly '~tuple': Points
}

/** The keys of the source that no other route reads. */
export interface Rest {
  readonly '~rest': true
}

type Unmet<E, Match> = {
  [K in keyof Match]: Match[K] extends Child<E, K, never>
    ? never
    : Child<E, K, never> extends Match[K]
      ? [Child<E, K, never>] extends [never]
        ? K
        : never
      : K
}[keyof Match]

/** The members of an element's type that can have the fields of `Match`. */
type Matching<E, Match> = E extends unknown ? ([Unmet<E, Match>] extends [never] ? E : never) : never

type Elements<S, Path> = Item<Read<S, Parse<Path>>>

/** What a `Find` reads. */
export type Found<S, Steps> = Steps extends readonly [infer Path, infer Match, infer Inner]
  ? Inner extends Finding<infer Deeper>
    ? Found<Matching<Elements<S, Path>, Match>, Deeper>
    : Read<Matching<Elements<S, Path>, Match>, Parse<Inner>> | undefined
  : never

/** `never` if a `Find` can find something in an `S`; else what is wrong with it. */
export type FindFault<S, Steps> = Steps extends readonly [infer Path, infer Match, infer Inner]
  ? [Instead<S, Path>] extends [never]
    ? ElementFault<Elements<S, Path>, Match, Inner>
    : { 'there is no such list, but there is': Instead<S, Path> }
  : never

type ElementFault<E, Match, Inner> = [E] extends [never]
  ? 'P.find with the path of a list'
  : [Matching<E, Match>] extends [never]
    ? { 'no element has these fields and values; an element has': { [K in Names<E>]: Child<E, K> } }
    : Inner extends Finding<infer Deeper>
      ? FindFault<Matching<E, Match>, Deeper>
      : [Instead<Matching<E, Match>, Inner>] extends [never]
        ? never
        : { 'the element has no such field, but has': Instead<Matching<E, Match>, Inner> }

/** What `P.rest` reads. The compiler does not know which keys other routes read, so each may be there. */
export type Others<S> = unknown extends S ? Record<string, unknown> : string extends keyof S ? S : Partial<S>
