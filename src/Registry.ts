// An immutable collection of mappings, for choosing one at run time. Each `as never` joins a signature to untyped code.
import type { Either } from '#fp-ts/Either'
import * as floor from './registry/operations.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping, TargetOf } from './types/mapping.js'
import type { Registry, Run, Side } from './types/registry.js'

export type { Registry, Side } from './types/registry.js'

/** A registry of these mappings, each under the pair of its source and its target. */
export const of: <Mappings extends ReadonlyArray<Mapping<never, unknown>>>(
  ...mappings: Mappings
) => Registry<TargetOf<Mappings[number]>> = floor.of as never

/**
 * Adds a mapping under its pair or, with a matcher, for the values that the matcher accepts.
 *
 * @example
 * Registry.add(toProblemReport, (value) => value instanceof Error)
 */
export const add: <U>(
  mapping: Mapping<never, U>,
  matcher?: (value: unknown) => boolean,
) => <T>(registry: Registry<T>) => Registry<T | U> = floor.add as never

/** Adds all that another registry has. Its matchers are asked after those that are there already. */
export const merge: <U>(other: Registry<U>) => <T>(registry: Registry<T>) => Registry<T | U> = floor.merge as never

/** Every mapping in a registry, once each, in the order of adding. */
export const mappings: <T>(registry: Registry<T>) => ReadonlyArray<Mapping<never, T>> = floor.mappings as never

/** The mapping that was added under a pair. */
export const get: <S, T>(
  source: Side<S>,
  target: Side<T>,
) => (registry: Registry) => Either<MappingErrors, Mapping<S, T>> = floor.get as never

/**
 * Maps a typed value by the mapping for its pair, or else by the first whose matcher accepts it.
 * The source is the value's own class unless one is named. With no target named, only one may be possible.
 */
export const map: Run = floor.map as never

/** As `map`, for wire data. */
export const decode: Run = floor.decode as never
