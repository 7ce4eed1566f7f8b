// The options that only waiting has. Each function throws `Faulty` for a value that makes no sense.
import { misused } from '../model/error.js'
import { checkFunction, type Fn } from '../model/options.js'

/** Past this, a timer fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1

export const delayOf = (value: unknown, name: string): number | undefined => {
  if (value === undefined) return value
  if (typeof value !== 'number' || !(value > 0)) return misused(`milliseconds above 0 as ${name}`, value)
  return Math.min(value, LONGEST_DELAY)
}

export const optionalFunctionOf = (value: unknown, name: string): Fn | undefined =>
  value === undefined ? value : checkFunction(value, name)

/** The options that bound the calls of any function. */
export const CALL_OPTIONS = ['name', 'timeout', 'concurrency']
