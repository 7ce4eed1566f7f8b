// The error type, and ways to show it.
import type { Semigroup as SemigroupOf } from '#fp-ts/Semigroup'
import type { Show as ShowOf } from '#fp-ts/Show'
import * as render from './model/render.js'
import type { MappingErrors } from './types/error.js'
import type { Problem, Renderer } from './types/problem.js'

export type { Code, MappingError, MappingErrors, Path, Wording } from './types/error.js'
export type { Problem, Renderer } from './types/problem.js'

/**
 * One line for each error, for a developer or a log. It shows the message of an Error that was thrown.
 *
 * @example
 * draw(errors) // 'labels[2].name -> tags[2]: expected string, received number'
 */
export const draw: Renderer<string> = render.draw

/** The messages under each dotted source path, for a form. Those about the whole input are under `''`. */
export const byPath: Renderer<Record<string, Array<string>>> = render.byPath

/** A problem document for an HTTP response. It holds no input value, no cause, and nothing of the program's own faults. */
export const toProblem: Renderer<Problem> = render.toProblem

/**
 * Joins the errors of two results, in order. With it, fp-ts gathers the errors of several mappings in place of the first.
 *
 * @example
 * Semigroup.concat([{ code: 'missing', message: 'is missing', source: ['a'] }], [{ code: 'missing', message: 'is missing', source: ['b'] }]).length // => 2
 */
export const Semigroup: SemigroupOf<MappingErrors> = render.Semigroup

/**
 * Shows errors as `draw` does.
 *
 * @example
 * Show.show([{ code: 'missing', message: 'is missing', source: ['name'] }]) // => 'name: is missing'
 */
export const Show: ShowOf<MappingErrors> = render.Show
