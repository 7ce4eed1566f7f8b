// Reading users' options. Each function throws `Faulty` for a value that makes no sense.
import { isRecord, type Bag } from '../model/access.js'
import { misused } from '../model/error.js'

/** A copy of some options as they are now. Reading it throws if they were no object, or could not be read. */
export const optionsOf = (options: unknown = {}): (() => Bag) => {
  try {
    const kept = isRecord(options) ? { ...options } : misused('an object of options', options)
    return () => kept
  } catch (cause) {
    return () => {
      throw cause
    }
  }
}

export const countOf = (value: unknown, name: string): number | undefined =>
  value === undefined || (typeof value === 'number' && value >= 1 && Math.floor(value) === value)
    ? value
    : misused(`a whole number from 1 as ${name}`, value)

/** Past this, a timer fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1

export const delayOf = (value: unknown, name: string): number | undefined => {
  if (value === undefined) return value
  if (typeof value !== 'number' || !(value > 0)) return misused(`milliseconds above 0 as ${name}`, value)
  return Math.min(value, LONGEST_DELAY)
}

type Fn = (...values: ReadonlyArray<unknown>) => unknown

export const functionOf = (value: unknown, name: string): Fn =>
  typeof value === 'function' ? (value as Fn) : misused(`a function as ${name}`, value)

export const optionalFunctionOf = (value: unknown, name: string): Fn | undefined =>
  value === undefined ? value : functionOf(value, name)
