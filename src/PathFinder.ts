// Signatures over untyped finders, which add the rule that the compiler follows. Each `as never` joins the two.
import * as floor from './plan/discover/finders.js'
import type { Accepted } from './types/check-point.js'
import type { Convention } from './types/names.js'
import type { PathFinder } from './types/path-finder.js'

export type { RespelledFields } from './types/discover.js'
export type { Convention } from './types/names.js'
export type { Field, Found, PathFinder, Sides } from './types/path-finder.js'

/** Matches names without regard to case, `_`, `-`, spaces or nesting, as `M.auto` does. */
export const folded: PathFinder<'folded'> = floor.folded as never

/** Matches equal names only. */
export const exact: PathFinder<'exact'> = floor.exact as never

/** Routes each source field to the name that a function gives it, or nowhere if it gives `undefined`. */
export const byName: (rename: (sourceName: string) => string | undefined) => PathFinder = floor.byName as never

/**
 * Spells names in a convention: that of the target if it is open, and otherwise that of the source. Underscores at the
 * start of a name are dropped, unless `leadingUnderscores` is `'keep'`.
 *
 * @example PathFinder.convention('camel', { leadingUnderscores: 'keep' }) // spells _created_at as _createdAt
 */
export const convention: <Style extends Convention, Leading extends 'drop' | 'keep' = 'drop'>(
  style: Style,
  options?: { readonly leadingUnderscores?: Leading },
) => PathFinder<Leading extends 'keep' ? `_${Style}` : Style> = floor.convention as never

/** Copies every source field to an open target, under its own name. */
export const copyAll: PathFinder<'copyAll'> = floor.copyAll as never

/** Asks several finders; the earlier one wins a field. */
export const combine: (...finders: ReadonlyArray<PathFinder>) => PathFinder = floor.combine as never

/** Puts check points on every route that a finder proposes. */
export const withCheckPoints: (
  ...checkPoints: ReadonlyArray<Accepted<never, unknown>>
) => (finder: PathFinder) => PathFinder = floor.withCheckPoints as never
