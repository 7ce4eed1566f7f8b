// The error type, and ways to show it.
import type { Semigroup as SemigroupOf } from '#fp-ts/Semigroup'
import type { Show as ShowOf } from '#fp-ts/Show'
import * as render from './model/render.js'
import type { MappingError, MappingErrors, Wording } from './types/error.js'
import type { Problem } from './types/problem.js'

export type { Code, MappingError, MappingErrors, Path, Wording } from './types/error.js'
export type { Problem } from './types/problem.js'

// In each renderer the signature without a wording is last, so that it is the one that `Array#map` and `E.mapLeft` see.

/**
 * Gives one line for each error, for a developer or a log. It shows the message of an Error that was thrown.
 * @example
 * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
 * MappingError.draw(errors) // => 'user.name: is missing'
 */
export const draw: {
  /**
   * Gives one line for each error, in your own words: `wording` gives the message of an error, or
   * `undefined` to keep it.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.draw(errors, (error) => (error.code === 'missing' ? 'fehlt' : undefined))
   * // => 'user.name: fehlt'
   */
  (errors: ReadonlyArray<MappingError>, wording: Wording | undefined): string
  /**
   * Gives one line for each error, for a developer or a log. It shows the message of an Error that was thrown.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.draw(errors) // => 'user.name: is missing'
   */
  (errors: ReadonlyArray<MappingError>): string
} = render.draw

/**
 * Gives the messages under each dotted source path, for a form. Those about the whole input are under `''`.
 * @example
 * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
 * MappingError.byPath(errors)['user.name'] // => ['is missing']
 */
export const byPath: {
  /**
   * Gives the messages under each dotted source path, in your own words: `wording` gives the message of an error, or
   * `undefined` to keep it.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.byPath(errors, (error) => (error.code === 'missing' ? 'fehlt' : undefined))['user.name']
   * // => ['fehlt']
   */
  (errors: ReadonlyArray<MappingError>, wording: Wording | undefined): Record<string, Array<string>>
  /**
   * Gives the messages under each dotted source path, for a form. Those about the whole input are under `''`.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.byPath(errors)['user.name'] // => ['is missing']
   */
  (errors: ReadonlyArray<MappingError>): Record<string, Array<string>>
} = render.byPath

/**
 * Gives an RFC 9457 body for an HTTP response. It holds no input value, cause or fault of the program's own.
 * @example
 * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
 * MappingError.toProblem(errors).errors
 * // => [{ code: 'missing', detail: 'is missing', pointer: '#/user/name' }]
 */
export const toProblem: {
  /**
   * Gives an RFC 9457 body for an HTTP response, in your own words: `wording` gives the message of an error, or
   * `undefined` to keep it.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.toProblem(errors, (error) => (error.code === 'missing' ? 'fehlt' : undefined)).errors
   * // => [{ code: 'missing', detail: 'fehlt', pointer: '#/user/name' }]
   */
  (errors: ReadonlyArray<MappingError>, wording: Wording | undefined): Problem
  /**
   * Gives an RFC 9457 body for an HTTP response. It holds no input value, cause or fault of the program's own.
   * @example
   * const errors: MappingError.MappingErrors = [{ code: 'missing', message: 'is missing', source: ['user', 'name'] }]
   * MappingError.toProblem(errors).errors
   * // => [{ code: 'missing', detail: 'is missing', pointer: '#/user/name' }]
   */
  (errors: ReadonlyArray<MappingError>): Problem
} = render.toProblem

/**
 * Joins the errors of two results, in order. With it, fp-ts gathers the errors of several mappings in place of the first.
 *
 * @example
 * const noName = { code: 'missing', message: 'is missing', source: ['name'] } as const
 * const noAge = { code: 'missing', message: 'is missing', source: ['age'] } as const
 * MappingError.Semigroup.concat([noName], [noAge]) // => [noName, noAge]
 */
export const Semigroup: SemigroupOf<MappingErrors> = render.Semigroup

/**
 * Shows errors as `draw` does.
 *
 * @example
 * MappingError.Show.show([{ code: 'missing', message: 'is missing', source: ['name'] }]) // => 'name: is missing'
 */
export const Show: ShowOf<MappingErrors> = render.Show
