// A document while it is being written: its text so far, the place in the value, and the problems found.
import type { Problem } from '../model/error.js'
import { MAX_ERRORS, stoppedAfter } from '../model/error-cap.js'
import type { Key } from '../model/path.js'
import type { Layout } from './layout.js'

export const LIMITS = { depth: 512, length: 2 ** 27 }

export const TOO_LARGE: Problem = { code: 'too_large', message: 'would make too large a document' }

/** Thrown to end the writing, once the problem that ends it is noted. */
export const STOP: unique symbol = Symbol('stop')

export interface Output {
  readonly layout: Layout
  readonly pieces: Array<string>
  readonly problems: Array<Problem>
  readonly path: Array<Key>
  /** The values whose elements have been started and not ended. */
  readonly open: Set<unknown>
  length: number
}

export const stop = (output: Output, problem: Problem): never => {
  output.problems.push(problem)
  throw STOP
}

export const report = (output: Output, problem: Problem): undefined => {
  if (output.problems.length >= MAX_ERRORS) stop(output, stoppedAfter(MAX_ERRORS))
  output.problems.push({ ...problem, path: [...output.path] })
}

export const reportInvalid = (output: Output, message: string): undefined =>
  report(output, { code: 'invalid_value', message })

export const emit = (output: Output, text: string): void => {
  // A shared reference is written out each time, so a small value can stand for a huge document.
  output.length += text.length + 8
  if (output.length > LIMITS.length) stop(output, TOO_LARGE)
  output.pieces.push(text)
}

/** Does some work one key further into the value. If it throws, the path stays where that happened. */
export const under = <A>({ path }: Output, key: Key, work: () => A): A => {
  path.push(key)
  const result = work()
  path.pop()
  return result
}
