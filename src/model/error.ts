import type { Either } from '#fp-ts/Either'
import type { Code, MappingError, MappingErrors } from '../types/error.js'
import { isObject } from './access.js'
import { WILD, type Path, type Pattern } from './path.js'

export type { Code, MappingError, MappingErrors }

/** An error that does not know yet where it is. Its `path` points inside the value that was refused. */
export interface Problem extends Omit<MappingError, 'source' | 'target'> {
  readonly path?: Path
  /** Where inside the result the fault lands, if that is not `path`; `null` for nowhere. */
  readonly lands?: Path | null
  /** It is the caller's fault even where the target's codec finds it. */
  readonly blamesInput?: boolean
  /** It tells of a limit on the whole run. */
  readonly endsRun?: boolean
}

/** Which check point refused a value, and with what arguments. */
export type Rule = Required<Pick<MappingError, 'rule' | 'params'>>

/** A problem under the rule of the check point that found it. A wrong kind of value breaks no rule of its own. */
export const underRule = (problem: Problem, rule: Rule | undefined): Problem =>
  rule && problem.rule === undefined && problem.code !== 'invalid_type' && !isMishap(problem)
    ? { ...problem, ...rule }
    : problem

const MISHAPS: ReadonlyArray<Code> = ['threw', 'invalid_mapping', 'load_failed', 'timeout', 'aborted']

/** Whether an error says that the run went wrong, and so nothing about the value. */
export const isMishap = ({ code }: { readonly code: Code }): boolean => MISHAPS.includes(code)

/** What a built-in check point returns in place of a value. It spares the hot path an `Either` for each call. */
export class Refusal {
  readonly problems: ReadonlyArray<Problem>
  constructor(...problems: ReadonlyArray<Problem>) {
    this.problems = problems
  }
}

/** A refusal with one problem. The message must not quote the value. */
export const refuse = (message: string, code: Code = 'invalid_value', path?: Path): Refusal =>
  new Refusal(path ? { code, message, path } : { code, message })

// Written out, so that the core pulls none of fp-ts's Either module into a bundle.
export const right = <A>(value: A): Either<never, A> => ({ _tag: 'Right', right: value })
export const left = <E>(error: E): Either<E, never> => ({ _tag: 'Left', left: error })

/** A `Left` of errors, for a list that the caller knows is not empty. */
export const failed = (errors: ReadonlyArray<MappingError>): Either<MappingErrors, never> =>
  left(errors as MappingErrors)

/** The kind of a value, for messages. Never throws, and tells nothing of what the value holds. */
export const kindOf = (value: unknown): string => {
  if (typeof value === 'number') return Number.isFinite(value) ? 'number' : 'non-finite number'
  if (!isObject(value)) return value === null ? 'null' : typeof value
  try {
    if (Array.isArray(value)) return 'array'
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'invalid Date' : 'Date'
    return value instanceof Map ? 'Map' : value instanceof Set ? 'Set' : 'object'
  } catch {
    return 'object'
  }
}

/** A value of the wrong kind, or none. */
export const mismatch = (expected: string, value: unknown, code: Code = 'invalid_type'): Problem => {
  const received = kindOf(value)
  if (value === undefined)
    return { code: 'missing', message: `expected ${expected}, but it is missing`, expected, received }
  const other = code === 'invalid_value' ? 'another ' : ''
  return { code, message: `expected ${expected}, received ${other}${received}`, expected, received }
}

/** Past this length an array is sparse in practice, and a copy of it would exhaust memory. */
export const LONGEST = 2 ** 25
export const TOO_LONG: Refusal = /* @__PURE__ */ refuse('has more elements than a list can hold', 'too_large')

export const UNKNOWN_KEY: Problem = { code: 'unknown_key', message: 'is not a declared key', lands: null }

const PROMISED = 'returned a promise, but a mapping is synchronous; use routelens/Async'

/** Lets through what a user's function returned, unless it is a promise: then it throws, for `thrown` to report. */
export const settled = <A>(result: A): A => {
  if (!isObject(result) || typeof result['then'] !== 'function') return result
  // Nobody will await it, and its rejection must not end the process.
  if (result instanceof Promise) result.catch(() => undefined)
  throw PROMISED
}

const isOverflow = (cause: unknown): boolean => {
  try {
    return cause instanceof Error && /call stack|too much recursion/i.test(cause.message)
  } catch {
    return false
  }
}

/** What `who` threw, as a problem. The message leaves out the exception's own text, which may quote the input. */
export const thrown = (who: string, cause: unknown): Problem => {
  if (cause === PROMISED) return { code: 'invalid_mapping', message: `${who} ${PROMISED}` }
  if (isOverflow(cause)) return { code: 'too_deep', message: 'is nested deeper than the stack allows', cause }
  return { code: 'threw', message: `${who} threw`, cause }
}

/** A problem as an error at the root of the input. */
export const errorOf = ({ path = [], lands, blamesInput: _, ...problem }: Problem): MappingError =>
  lands?.length ? { ...problem, source: path, target: lands } : { ...problem, source: path }

/** A fault in a definition. A wildcard shows as `'*'`. */
export const fault = (message: string, target: Pattern = [], source: Pattern = []): MappingError => {
  const plain = (pattern: Pattern): Path => pattern.map((key) => (key === WILD ? '*' : key))
  return errorOf({ code: 'invalid_mapping', message, path: plain(source), lands: plain(target) })
}

/** Thrown while a definition is resolved; resolving turns it into the definition's fault. */
export class Faulty {
  readonly faults: ReadonlyArray<MappingError>
  constructor(...faults: ReadonlyArray<MappingError>) {
    this.faults = faults
  }
}

/** Never throws, though `instanceof` does on a revoked proxy. */
export const isFaulty = (cause: unknown): cause is Faulty => {
  try {
    return cause instanceof Faulty
  } catch {
    return false
  }
}

/** The faults that something thrown while resolving stands for. Resolving calls the user's functions as well as ours. */
export const faultsOf = (cause: unknown): ReadonlyArray<MappingError> =>
  isFaulty(cause)
    ? cause.faults
    : [{ ...fault("reading the definition threw, in your code or in routelens: see the cause's stack"), cause }]

/** Does work that lets no exception of the user's out, so that one is never blamed on the mapping or on the input. */
export const ownWork = <A>(work: () => A): A => {
  try {
    return work()
  } catch (cause) {
    if (isFaulty(cause) || isOverflow(cause)) throw cause
    throw new Faulty({ code: 'threw', message: 'met a bug in routelens; please report its cause', source: [], cause })
  }
}

/** Gives up on a step whose argument is of the wrong kind. */
export const misused = (expected: string, value: unknown): never => {
  throw new Faulty(fault(`expected ${expected} in the definition, received ${kindOf(value)}`))
}
