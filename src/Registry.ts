// An immutable collection of mappings, for choosing one at run time. Each `as never` joins a signature to untyped code.
import type { Either } from '#fp-ts/Either'
import * as floor from './registry/operations.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping, TargetOf } from './types/mapping.js'
import type { Registry, Run, Side } from './types/registry.js'

export type { Registry, Side } from './types/registry.js'

/**
 * A registry of these mappings, each under the pair of its source and its target.
 * @example
 * const Post = t.type({ title: t.string })
 * const toCard = pipe(M.from(Post), M.route('title', 'text'), M.build)
 * Registry.map(Registry.of(toCard), { source: Post })({ title: 'News' }) // => E.right({ text: 'News' })
 */
export const of: <Mappings extends ReadonlyArray<Mapping<never, unknown>>>(
  ...mappings: Mappings
) => Registry<TargetOf<Mappings[number]>> = floor.of as never

/**
 * Adds a mapping under its pair or, with a matcher, for the values that the matcher accepts.
 * @example
 * const Post = t.type({ title: t.string })
 * const toCard = pipe(M.from(Post), M.route('title', 'text'), M.build)
 * const cards = pipe(Registry.of(), Registry.add(toCard, Post.is))
 * Registry.map(cards)({ title: 'News' }) // => E.right({ text: 'News' })
 */
export const add: <U>(
  mapping: Mapping<never, U>,
  matcher?: (value: unknown) => boolean,
) => <T>(registry: Registry<T>) => Registry<T | U> = floor.add as never

/**
 * Adds all that another registry has. Its matchers are asked after those that are there already.
 * @example
 * const toCard = pipe(M.from(t.type({ title: t.string })), M.route('title', 'text'), M.build)
 * Registry.mappings(pipe(Registry.of(), Registry.merge(Registry.of(toCard)))) // => [toCard]
 */
export const merge: <U>(other: Registry<U>) => <T>(registry: Registry<T>) => Registry<T | U> = floor.merge as never

/**
 * Every mapping in a registry, once each, in the order of adding.
 * @example
 * const toCard = pipe(M.from(t.type({ title: t.string })), M.route('title', 'text'), M.build)
 * Registry.mappings(Registry.of(toCard)) // => [toCard]
 */
export const mappings: <T>(registry: Registry<T>) => ReadonlyArray<Mapping<never, T>> = floor.mappings as never

/**
 * The mapping that was added for this source and this target.
 * @example
 * const Post = t.type({ title: t.string })
 * const Card = t.type({ text: t.string })
 * const toCard = pipe(M.between(Post, Card), M.route('title', 'text'), M.build)
 * pipe(Registry.of(toCard), Registry.get(Post, Card)) // => E.right(toCard)
 */
export const get: <S, T>(
  source: Side<S>,
  target: Side<T>,
) => (registry: Registry) => Either<MappingErrors, Mapping<S, T>> = floor.get as never

/**
 * Maps a typed value by the mapping for its pair, or else by the first whose matcher accepts it. The source is the
 * value's own class unless one is named. With no target named, only one may be possible.
 * @example
 * const Post = t.type({ title: t.string })
 * const toCard = pipe(M.from(Post), M.route('title', 'text'), M.build)
 * Registry.map(Registry.of(toCard), { source: Post })({ title: 'News' }) // => E.right({ text: 'News' })
 */
export const map: Run = floor.map as never

/**
 * As `Registry.map`, for an input that the source codec has yet to decode.
 * @example
 * const Post = t.type({ at: K.isoDate })
 * const toCard = pipe(M.from(Post), M.route('at', 'date'), M.build)
 * Registry.decode(Registry.of(toCard), { source: Post })({ at: '2024-05-17' })
 * // => E.right({ date: new Date('2024-05-17') })
 */
export const decode: Run = floor.decode as never
