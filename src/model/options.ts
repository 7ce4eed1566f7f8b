// Reading users' options and arguments. Each function throws `Faulty` for a value that makes no sense.
import { isRecord, type Bag } from './access.js'
import { fault, Faulty, misused } from './error.js'
import { suggest } from './names.js'

/** A Map, a promise and their like have no keys of their own, so they would pass for no options at all. */
const holdsOptions = (value: unknown): value is Bag =>
  isRecord(value) && Object.prototype.toString.call(value) === '[object Object]'

/** Some options, which must be absent or an object with only these keys: a slip must not pass for a default. */
export const checkOptions = (options: unknown, known: ReadonlyArray<string>): Bag => {
  if (options === undefined) return {}
  if (!holdsOptions(options)) return misused('an object of options', options)
  const stray = Object.keys(options).find((key) => !known.includes(key))
  if (stray === undefined) return options
  throw new Faulty(fault(`there is no option ${JSON.stringify(stray)}${suggest(stray, known)}`))
}

/** A copy of some options as they are now, for a function that may not throw yet. Reading it throws in its stead. */
export const keepOptions = (options: unknown, known: ReadonlyArray<string>): (() => Bag) => {
  try {
    const kept = { ...checkOptions(options, known) }
    return () => kept
  } catch (cause) {
    return () => {
      throw cause
    }
  }
}

/** One of a few words, or nothing. */
export const checkChoice = <const Word extends string>(
  value: unknown,
  name: string,
  words: ReadonlyArray<Word>,
): Word | undefined =>
  value === undefined || words.includes(value as Word)
    ? (value as Word | undefined)
    : misused(`${words.map((word) => `'${word}'`).join(' or ')} as ${name}`, value)

/** A whole number, `Infinity`, or nothing. */
export const checkCount = (value: unknown, name: string, least = 1): number | undefined =>
  value === undefined || (typeof value === 'number' && value >= least && Math.floor(value) === value)
    ? value
    : misused(`a whole number from ${least} as ${name}`, value)

export type Fn = (...values: ReadonlyArray<unknown>) => unknown

export const checkFunction = (value: unknown, name?: string): Fn =>
  typeof value === 'function' ? (value as Fn) : misused(name ? `a function as ${name}` : 'a function', value)
