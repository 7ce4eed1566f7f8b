import type { Either } from '#fp-ts/Either'
import type { Accepted } from './check-point.js'
import type { Failure, Path } from './error.js'

/** A field of one side, with the fields inside it. */
export interface Field {
  readonly name: string
  readonly fields: ReadonlyArray<Field>
}

/** A route that a finder proposes. */
export interface Found {
  readonly from: Path
  readonly to: Path
  readonly checkPoints?: ReadonlyArray<Accepted<never, unknown>>
  /** Applies the same finder inside nested objects and lists. */
  readonly descend?: boolean
}

/**
 * What a finder sees. A side is open if it lists no fields: an open `target` is `undefined`, and an open `source` is
 * each input's own keys.
 */
export interface Sides {
  readonly source: ReadonlyArray<Field>
  readonly target: ReadonlyArray<Field> | undefined
  /** For an open target: the names that other routes fill, if there are any. */
  readonly taken?: ReadonlyArray<string>
}

/** A pure strategy that proposes routes. `Rule` names a built-in one whose result the compiler can work out. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- a member would keep plain functions from fitting
export interface PathFinder<out Rule = unknown> {
  /** Proposes routes between the fields of the two sides. */
  (sides: Sides): Either<Failure, ReadonlyArray<Found>>
}
