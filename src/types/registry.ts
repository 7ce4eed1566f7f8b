import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import type { MappingErrors } from './error.js'

/** Mappings whose results are of the type `T`. */
export interface Registry<out T = unknown> {
  /** For the compiler only: it is not there at run time. */
  readonly '~targets': ReadonlyArray<T>
}

/** One end of a mapping: the very codec that it was built with, or the class of a `K.instance` codec. */
export type Side<A = unknown> = t.Decoder<never, A> | ((CallableFunction | NewableFunction) & { readonly prototype: A })

export type Run = {
  /**
   * Maps a value to `target`, by the mapping for that pair or else by the first whose matcher accepts the value.
   * `Registry.map` takes a decoded value, and `Registry.decode` one that is not decoded yet.
   * @example
   * const Post = t.type({ title: t.string })
   * const Card = t.type({ text: t.string })
   * const cards = Registry.of(pipe(M.between(Post, Card), M.route('title', 'text'), M.build))
   * Registry.map(cards, { source: Post, target: Card })({ title: 'News' }) // => E.right({ text: 'News' })
   */
  <T>(
    registry: Registry,
    sides: { readonly source?: Side; readonly target: Side<T> },
  ): (value: unknown) => Either<MappingErrors, T>
  /**
   * Maps a value to the only target that is possible for it. `Registry.map` takes a decoded value, and
   * `Registry.decode` one that is not decoded yet.
   * @example
   * const Post = t.type({ title: t.string })
   * const cards = Registry.of(pipe(M.from(Post), M.route('title', 'text'), M.build))
   * Registry.map(cards, { source: Post })({ title: 'News' }) // => E.right({ text: 'News' })
   */
  <T>(registry: Registry<T>, sides?: { readonly source?: Side }): (value: unknown) => Either<MappingErrors, T>
}
