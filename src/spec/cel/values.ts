// The values that an expression works on.
import { isArray, isObject, isRecord, readKey, readMember } from '../../model/access.js'
import type { Problem } from '../../model/error.js'
import type { Path } from '../../model/path.js'
import { spend, spendOnText, type Meter } from '../budget.js'
import { kindOfPrimitive, type Kind } from '../kinds.js'

/** Thrown inside an evaluation, and never out of it. `||` and `&&` may overlook it. */
export class Stop {
  readonly problem: Problem
  /** Finds the part of the input that is to blame. It waits to be asked, as the failure may be overlooked. */
  blame: (() => Path) | undefined
  constructor(problem: Problem) {
    this.problem = problem
  }
}

/** Ends an evaluation. The reason must not quote a value. */
export const stop = (reason: string): never => {
  throw new Stop({ code: 'invalid_value', message: `the expression ${reason}` })
}

/** CEL's own limit: 10,000 years. */
const LONGEST_DURATION = 315_576_000_000_000

export class Duration {
  readonly milliseconds: number
  constructor(milliseconds: number) {
    if (Math.abs(milliseconds) > LONGEST_DURATION) stop('gives a duration of more than 10,000 years')
    this.milliseconds = milliseconds
  }
}

/** One evaluation. */
export interface Frame extends Meter {
  readonly variables: Array<unknown>
  /** The lists and objects that the expression itself has made. */
  made: Array<unknown> | undefined
  /** For an object that it has made with keys that are not text: each such key, by its text. */
  keys: Map<object, ReadonlyMap<string, unknown>> | undefined
}

export const frameOf = (variables: Array<unknown>, run: object | undefined): Frame => ({
  variables,
  steps: 0,
  run,
  account: undefined,
  made: undefined,
  keys: undefined,
})

export const made = <A>(frame: Frame, container: A): A => {
  spend(frame, 10)
  if (frame.made) frame.made.push(container)
  else frame.made = [container]
  return container
}

export const kindOfValue = (value: unknown): Kind => {
  if (!isObject(value)) return kindOfPrimitive(value)
  if (isArray(value) || value instanceof Set) return 'array'
  if (value instanceof Date) return 'Date'
  return value instanceof Duration ? 'duration' : 'object'
}

export type List = ReadonlyArray<unknown> | ReadonlySet<unknown>

export const itemsOf = (frame: Frame, list: List): ReadonlyArray<unknown> => {
  spend(frame, isArray(list) ? list.length : list.size)
  return isArray(list) ? list : [...list]
}

export const keysOfMap = (frame: Frame, object: object): ReadonlyArray<unknown> => {
  const written = frame.keys?.get(object)
  const keys = object instanceof Map ? [...object.keys()] : Object.keys(object).map((key) => written?.get(key) ?? key)
  spend(frame, keys.length * 4)
  return keys
}

/** A function is no data, so that nothing can be reached through one. */
export const dataOf = (value: unknown): unknown => (typeof value === 'function' ? undefined : value)

/** A number finds the bigint that equals it, and the other way round. */
const entryIn = (map: ReadonlyMap<unknown, unknown>, key: unknown): unknown => {
  if (map.has(key)) return map.get(key)
  if (typeof key === 'number' && Number.isInteger(key)) return map.get(BigInt(key))
  return typeof key === 'bigint' && Number.isSafeInteger(Number(key)) ? map.get(Number(key)) : undefined
}

/** A field of an object. `getX()` is called only for a field that a codec declares. */
export const fieldOf = (object: object, key: unknown, isDeclared = false): unknown => {
  if (object instanceof Map) return dataOf(entryIn(object, key))
  const type = typeof key
  if (type !== 'string' && type !== 'number' && type !== 'boolean' && type !== 'bigint') return undefined
  return dataOf((isDeclared ? readMember : readKey)(object, String(key)))
}

export const deeper = (depth: number): number =>
  depth < 512 ? depth + 1 : stop('meets a value that is nested too deeply, or that contains itself')

const checkPart = (frame: Frame, containers: ReadonlySet<unknown>, value: unknown): void => {
  if (value instanceof Duration) stop('gives a duration; end it with getSeconds(), getHours() or the like')
  spend(frame, 1)
  if (typeof value === 'string') spendOnText(frame, value.length)
  if (!containers.has(value)) return
  for (const part of isRecord(value) ? Object.values(value) : (value as List)) checkPart(frame, containers, part)
}

const NONE: ReadonlySet<unknown> = new Set()

/** Charges for a result at its full size: a few steps can make one that holds the same part a billion times. */
export const checkedResult = (frame: Frame, value: unknown): unknown => {
  if (isObject(value)) checkPart(frame, frame.made ? new Set(frame.made) : NONE, value)
  return value
}
