// The error type, and ways to show it.
import * as render from './model/render.js'
import type { MappingError } from './types/error.js'
import type { Problem } from './types/problem.js'

export type { Code, MappingError, MappingErrors, Path } from './types/error.js'
export type { Problem } from './types/problem.js'

/**
 * One line for each error, for a developer or a log. It shows the message of an Error that was thrown.
 *
 * @example
 * draw(errors) // 'labels[2].name -> tags[2]: expected string, received number'
 */
export const draw: (errors: ReadonlyArray<MappingError>) => string = render.draw

/** The messages under each dotted source path, for a form. Those about the whole input are under `''`. */
export const byPath: (errors: ReadonlyArray<MappingError>) => Record<string, Array<string>> = render.byPath

/** A problem document for an HTTP response. It holds no input value, no cause, and nothing of the program's own faults. */
export const toProblem: (errors: ReadonlyArray<MappingError>) => Problem = render.toProblem
