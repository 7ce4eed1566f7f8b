// The target of a draft that began with `M.from`: the type-level twin of `inferTarget` in plan/infer.ts.
import type { Growing, Rank, Routed, Ungrouped } from './draft.js'
import type { Child, IsOpen, Item, Names } from './fields.js'
import type { Flat, Lacks, List } from './tools.js'
import { type Given } from './codec.js'

type Any = Routed<unknown, unknown, Rank, boolean>

type Here<E, Always = boolean> = Extract<E, Routed<[], unknown, Rank, Always>>

type RankOf<E> = E extends Any ? E['by'] : never

/** The routes that no unconditional route of a higher rank has beaten. */
type Standing<E, Best = RankOf<Here<E, true>>> = Extract<
  E,
  { readonly by: 'explicit' extends Best ? 'explicit' : 'included' extends Best ? 'explicit' | 'included' : Rank }
>

type ValueOf<E, Hidden> = E extends Any
  ? [E['value'], Ungrouped] extends [Ungrouped, E['value']]
    ? Hidden
    : E['value']
  : never

/** Two fragments may each fill a part of one object. */
type Joint<E> = (E extends Any ? (value: E['value']) => void : never) extends (value: infer All) => void ? All : never

/** `Base` is what a shallower route has put here. */
type Own<E, Base> = [Here<E, true>] extends [never]
  ? ValueOf<Here<E>, undefined> | Base
  : ValueOf<Here<E, false>, 'explicit' extends RankOf<Here<E, true>> ? never : undefined> | Joint<Here<E, true>>

type Heads<E> = E extends Routed<[infer Head extends string, ...List], unknown, Rank, boolean> ? Head : never

type Element<V> = V extends List ? V[number] : V

type Tails<E, K> =
  E extends Routed<[K, ...infer Rest], infer V, infer By, infer Always>
    ? Routed<Rest, K extends '*' ? Element<V> : V, By, Always>
    : never

type Grow<E, Base> = Shaped<Standing<E>, Base, Own<Standing<E>, Base>>

type Shaped<E, Base, V> = [Heads<E>] extends [never]
  ? V | ([Here<E, true> | Base] extends [never] ? undefined : never)
  : '*' extends Heads<E>
    ? Array<Grow<Tails<E, '*'>, Item<V>>> | Lacks<V>
    : Struct<E, V> | Lacks<V>

type Struct<E, V> =
  Optional<{
    [K in Heads<E> | Names<V> as K extends '\\*' ? '*' : K]: Grow<Tails<E, K>, K extends Names<V> ? Child<V, K> : never>
  }> extends infer Fields
    ? true extends IsOpen<V>
      ? Fields & Record<string, unknown>
      : Fields
    : never

/** An absent value writes no key, so a field that may be absent is optional, and one that always is, is gone. */
type Optional<F> = Flat<
  { [K in keyof F as undefined extends F[K] ? never : K]: F[K] } & {
    [K in keyof F as undefined extends F[K] ? ([F[K]] extends [undefined] ? never : K) : never]?: Exclude<
      F[K],
      undefined
    >
  }
>

/** The type that a draft's target has, after the steps in `Done`. */
export type Target<T, Done, Whole = T> = [T] extends [Growing]
  ? [Done] extends [never]
    ? Struct<never, never>
    : Grow<Done, never>
  : Whole

/** What a finished mapping gives: its target, or what the target's schema makes of that. */
export type Result<T, Done> = Target<T, Done, Given<T>>
