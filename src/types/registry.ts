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
  <T>(
    registry: Registry,
    sides: { readonly source?: Side; readonly target: Side<T> },
  ): (value: unknown) => Either<MappingErrors, T>
  <T>(registry: Registry<T>, sides?: { readonly source?: Side }): (value: unknown) => Either<MappingErrors, T>
}
