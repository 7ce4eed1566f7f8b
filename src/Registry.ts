// An immutable collection of mappings, for choosing one at run time.
import type { Either } from '#fp-ts/Either'
import type * as t from 'io-ts'
import { verify } from './mapping/mapping.js'
import { ENTRIES, entriesOf, find, type Entry, type Query } from './registry/registry.js'
import { checkOptions } from './checks/support.js'
import { failed, faultsOf } from './model/error.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping, TargetOf } from './types/mapping.js'

/** Mappings whose results are of the type `T`. */
export interface Registry<out T = unknown> {
  /** For the compiler only: it is not there at run time. */
  readonly '~targets': ReadonlyArray<T>
}

/** One end of a mapping: the very codec that it was built with, or the class of a `K.instance` codec. */
export type Side<A = unknown> = t.Decoder<never, A> | ((CallableFunction | NewableFunction) & { readonly prototype: A })

// The types of the mappings are known to the compiler alone, so these two casts join it to the run time.
const holding = <T>(entries: ReadonlyArray<Entry>): Registry<T> => ({ [ENTRIES]: entries }) as unknown as Registry<T>

const found = <S, T>(search: () => unknown): Either<MappingErrors, Mapping<S, T>> => {
  try {
    return verify(search() as Mapping<S, T>)
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}

/** A registry of these mappings, each under the pair of its source and its target. */
export const of = <Mappings extends ReadonlyArray<Mapping<never, unknown>>>(
  ...mappings: Mappings
): Registry<TargetOf<Mappings[number]>> => holding(mappings.map((mapping) => ({ mapping })))

/**
 * Adds a mapping under its pair or, with a matcher, for the values that the matcher accepts.
 *
 * @example
 * Registry.add(toProblemReport, (value) => value instanceof Error)
 */
export const add =
  <U>(mapping: Mapping<never, U>, matcher?: (value: unknown) => boolean) =>
  <T>(registry: Registry<T>): Registry<T | U> =>
    holding([...entriesOf(registry), { mapping, matcher }])

/** Adds all that another registry has. Its matchers are asked after those that are there already. */
export const merge =
  <U>(other: Registry<U>) =>
  <T>(registry: Registry<T>): Registry<T | U> =>
    holding([...new Set([...entriesOf(registry), ...entriesOf(other)])])

/** Every mapping in a registry, once each, in the order of adding. */
export const mappings = <T>(registry: Registry<T>): ReadonlyArray<Mapping<never, T>> => [
  ...new Set(
    entriesOf(registry).flatMap(({ mapping }) => (mapping === undefined ? [] : [mapping as Mapping<never, T>])),
  ),
]

/** The mapping that was added under a pair. */
export const get =
  <S, T>(source: Side<S>, target: Side<T>) =>
  (registry: Registry): Either<MappingErrors, Mapping<S, T>> =>
    found(() => find(registry, { source, target }))

type Run = {
  <T>(
    registry: Registry,
    sides: { readonly source?: Side; readonly target: Side<T> },
  ): (value: unknown) => Either<MappingErrors, T>
  <T>(registry: Registry<T>, sides?: { readonly source?: Side }): (value: unknown) => Either<MappingErrors, T>
}

const running =
  (method: 'map' | 'decode'): Run =>
  <T>(registry: Registry, sides?: Query) =>
  (value: unknown): Either<MappingErrors, T> => {
    const mapping = found<unknown, T>(() => find(registry, checkOptions(sides, ['source', 'target']), { value }))
    return mapping._tag === 'Left' ? mapping : mapping.right[method](value)
  }

/**
 * Maps a typed value by the mapping for its pair, or else by the first whose matcher accepts it.
 * The source is the value's own class unless one is named. With no target named, only one may be possible.
 */
export const map: Run = /* @__PURE__ */ running('map')

/** As `map`, for wire data. */
export const decode: Run = /* @__PURE__ */ running('decode')
