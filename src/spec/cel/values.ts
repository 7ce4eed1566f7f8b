// The values that an expression works on, and what one evaluation may spend on them.
import { isArray, isObject, isRecord, readKey, readMember } from '../../model/access.js'
import type { Problem } from '../../model/error.js'
import { kindOfPrimitive, type Kind } from '../kinds.js'
import { LIMITS } from '../limits.js'

/** Thrown inside an evaluation, and never out of it. `isFinal`: not even `||` and `&&` may overlook it. */
export class Stop {
  readonly problem: Problem
  readonly isFinal: boolean
  constructor(problem: Problem, isFinal = false) {
    this.problem = problem
    this.isFinal = isFinal
  }
}

/** Ends an evaluation. The reason must not quote a value. */
export const stop = (reason: string): never => {
  throw new Stop({ code: 'invalid_value', message: `the expression ${reason}` })
}

export class Duration {
  readonly milliseconds: number
  constructor(milliseconds: number) {
    this.milliseconds = milliseconds
  }
}

/** One evaluation. */
export interface Frame {
  readonly variables: Array<unknown>
  steps: number
  /** The lists and objects that the expression itself has made. */
  made?: Set<unknown>
}

export const spend = (frame: Frame, steps: number): void => {
  if ((frame.steps += steps) <= LIMITS.steps) return
  throw new Stop({ code: 'too_large', message: `the expression takes more than ${LIMITS.steps} steps` }, true)
}

/** The steps that working through this many characters counts as. */
export const textSteps = (length: number): number => Math.floor(length / 4)

export const made = <A>(frame: Frame, container: A): A => {
  spend(frame, 10)
  ;(frame.made ??= new Set()).add(container)
  return container
}

export const kindOfValue = (value: unknown): Kind => {
  if (!isObject(value)) return kindOfPrimitive(value)
  if (isArray(value) || value instanceof Set) return 'array'
  return value instanceof Date ? 'Date' : value instanceof Duration ? 'duration' : 'object'
}

export type List = ReadonlyArray<unknown> | ReadonlySet<unknown>

export const itemsOf = (frame: Frame, list: List): ReadonlyArray<unknown> => {
  spend(frame, isArray(list) ? list.length : list.size)
  return isArray(list) ? list : [...list]
}

export const keysOf = (frame: Frame, object: object): ReadonlyArray<unknown> => {
  const keys = object instanceof Map ? [...object.keys()] : Object.keys(object)
  spend(frame, keys.length * 4)
  return keys
}

/** A function is no data, so that nothing can be reached through one. */
export const dataOf = (value: unknown): unknown => (typeof value === 'function' ? undefined : value)

/** A field of an object. `getX()` is called only for a field that a codec declares. */
export const fieldOf = (object: object, key: unknown, isDeclared = false): unknown => {
  if (object instanceof Map) return dataOf(object.get(key))
  const type = typeof key
  if (type !== 'string' && type !== 'number' && type !== 'boolean' && type !== 'bigint') return undefined
  return dataOf((isDeclared ? readMember : readKey)(object, String(key)))
}

const deeper = (depth: number): number =>
  depth < 512 ? depth + 1 : stop('meets a value that is nested too deeply, or that contains itself')

export const areEqual = (frame: Frame, a: unknown, b: unknown, depth = 0): boolean => {
  spend(frame, typeof a === 'string' && typeof b === 'string' ? 1 + textSteps(Math.min(a.length, b.length)) : 1)
  if (a === b || (a == null && b == null)) return true
  const kind = kindOfValue(a)
  if (kind !== kindOfValue(b)) return false
  // Each cast states the kind that has just been told.
  switch (kind) {
    case 'number':
    case 'Date':
      return (a as number) <= (b as number) && (a as number) >= (b as number)
    case 'duration':
      return (a as Duration).milliseconds === (b as Duration).milliseconds
    case 'array': {
      const [left, right] = [itemsOf(frame, a as List), itemsOf(frame, b as List)]
      return left.length === right.length && left.every((item, at) => areEqual(frame, item, right[at], deeper(depth)))
    }
    case 'object': {
      const keys = keysOf(frame, a as object)
      return (
        keys.length === keysOf(frame, b as object).length &&
        keys.every((key) => areEqual(frame, fieldOf(a as object, key), fieldOf(b as object, key), deeper(depth)))
      )
    }
    default:
      return false
  }
}

/** Charges for a result at its full size: a few steps can make one that holds the same part a billion times. */
export const checkResult = (frame: Frame, value: unknown): void => {
  if (value instanceof Duration) stop('gives a duration; end it with getSeconds(), getHours() or the like')
  if (!frame.made) return
  spend(frame, typeof value === 'string' ? 1 + textSteps(value.length) : 1)
  if (!frame.made.has(value)) return
  for (const part of isRecord(value) ? Object.values(value) : (value as List)) checkResult(frame, part)
}
