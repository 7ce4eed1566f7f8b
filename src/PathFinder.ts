// Signatures over untyped finders, which add the rule that the compiler follows. Each `as never` joins the two.
import * as floor from './plan/discover/finders.js'
import type { Accepted } from './types/check-point.js'
import type { Convention } from './types/names.js'
import type { PathFinder } from './types/path-finder.js'

export type { RespelledFields } from './types/discover.js'
export type { Convention } from './types/names.js'
export type { Field, Found, PathFinder, Sides } from './types/path-finder.js'

/**
 * Matches names without regard to case, `_`, `-`, spaces or nesting, as `M.auto` does.
 * @example
 * const draft = M.between(t.type({ user_id: t.number }), t.type({ userId: t.number }))
 * pipe(draft, M.discover(PathFinder.folded), M.build).decode({ user_id: 7 }) // => E.right({ userId: 7 })
 */
export const folded: PathFinder<'folded'> = floor.folded as never

/**
 * Matches equal names only.
 * @example
 * const draft = M.between(t.type({ id: t.number, ID: t.number }), t.type({ id: t.number }))
 * pipe(draft, M.discover(PathFinder.exact), M.build).decode({ id: 7, ID: 8 }) // => E.right({ id: 7 })
 */
export const exact: PathFinder<'exact'> = floor.exact as never

/**
 * Routes each source field to the name that a function gives it, or nowhere if it gives `undefined`.
 * @example
 * const unprefixed = PathFinder.byName((name) => name.replace(/^usr_/, ''))
 * const draft = M.between(t.type({ usr_id: t.number }), t.type({ id: t.number }))
 * pipe(draft, M.discover(unprefixed), M.build).decode({ usr_id: 7 }) // => E.right({ id: 7 })
 */
export const byName: (rename: (sourceName: string) => string | undefined) => PathFinder = floor.byName as never

/**
 * Spells names in a convention. If the target lists no fields, as under `M.from`, it is the convention of the result;
 * otherwise it is that of the source. Underscores at the start of a name are dropped, unless `leadingUnderscores` is
 * `'keep'`.
 * @example
 * const toCamel = pipe(M.from(t.type({ user_id: t.number })), M.discover(PathFinder.convention('camel')), M.build)
 * toCamel.decode({ user_id: 7 }) // => E.right({ userId: 7 })
 */
export const convention: <Style extends Convention, Leading extends 'drop' | 'keep' = 'drop'>(
  style: Style,
  options?: { readonly leadingUnderscores?: Leading },
) => PathFinder<Leading extends 'keep' ? `_${Style}` : Style> = floor.convention as never

/**
 * Copies every source field, under its own name, to a target that lists no fields, as under `M.from`.
 * @example
 * const toCopy = pipe(M.from(t.type({ id: t.number })), M.discover(PathFinder.copyAll), M.build)
 * toCopy.decode({ id: 7 }) // => E.right({ id: 7 })
 */
export const copyAll: PathFinder<'copyAll'> = floor.copyAll as never

/**
 * Asks several finders; the earlier one wins a field.
 * @example
 * const finder = PathFinder.combine(PathFinder.exact, PathFinder.byName((name) => name.replace(/^usr_/, '')))
 * const draft = M.between(t.type({ usr_id: t.number, age: t.number }), t.type({ id: t.number, age: t.number }))
 * pipe(draft, M.discover(finder), M.build).decode({ usr_id: 7, age: 36 }) // => E.right({ id: 7, age: 36 })
 */
export const combine: (...finders: ReadonlyArray<PathFinder>) => PathFinder = floor.combine as never

/**
 * Puts check points on every route that a finder proposes.
 * @example
 * const User = t.type({ name: t.string })
 * const trimming = pipe(PathFinder.exact, PathFinder.withCheckPoints(C.trim))
 * pipe(M.between(User, User), M.discover(trimming), M.build).decode({ name: ' Ada ' }) // => E.right({ name: 'Ada' })
 */
export const withCheckPoints: (
  ...checkPoints: ReadonlyArray<Accepted<never, unknown>>
) => (finder: PathFinder) => PathFinder = floor.withCheckPoints as never
