// The built-in check points whose arguments are plain data. Each argument has been checked against its form.
import * as C from '../CheckPoint.js'
import { checkPointOf } from '../checks/combinators.js'
import { refuseArguments } from '../checks/support.js'
import { timestamp } from '../dates/check-points.js'
import { checkOf } from '../model/check.js'
import { Refusal, refuse } from '../model/error.js'
import { parseIsoDate } from '../model/iso-date.js'
import { OUT_OF_STEPS } from './budget.js'
import { boundedMatcher } from './regexp/regexp.js'
import { PLAIN, type ARGUMENTS } from './schema.js'

export const plainCheckPoint = (name: string): unknown => {
  const found = PLAIN.find((one) => one === name)
  return found === 'timestamp' ? timestamp() : found && C[found]
}

const limitOf = (limit: number | string): never => {
  const value = typeof limit === 'string' ? parseIsoDate(limit) : limit
  // `min` and `max` have a signature for each of the two.
  return (value instanceof Refusal ? refuseArguments('the limit must be a number or an ISO 8601 date') : value) as never
}

type Patterned<Options> = string | ({ readonly pattern: string } & Options)

const spread = <Options>(given: Patterned<Options>): { readonly pattern: string } & Partial<Options> =>
  typeof given === 'string' ? ({ pattern: given } as { readonly pattern: string } & Partial<Options>) : given

const regExpOf = (pattern: string, flags = ''): RegExp => {
  if (!/^[ims]*$/.test(flags)) refuseArguments('matches: the flags are any of i, m and s')
  try {
    return new RegExp(pattern, `${flags}u`)
  } catch (cause) {
    return refuseArguments(`matches: not a valid regular expression:${String(cause).split(':').at(-1)}`)
  }
}

/** `C.matches`, with a matcher that cannot hang. */
const matching = (pattern: RegExp, message = `must match ${String(pattern)}`): unknown => {
  const matches = boundedMatcher(pattern)
  const refusal = refuse(message)
  const fn = (text: string, _context?: unknown, run?: object): unknown => {
    try {
      return matches(text, { steps: 0, run, account: undefined }) ? text : refusal
    } catch (cause) {
      if (cause === OUT_OF_STEPS) return cause
      throw cause
    }
  }
  return checkPointOf(() => ({ ...checkOf(C.matches(pattern, message)), kind: 'apply', withContext: true, fn }))
}

const makers = {
  orElse: C.orElse,
  annotate: C.annotate,
  at: C.at,
  split: C.split,
  join: C.join,
  toNumber: (separators: object): unknown => C.toNumber(separators),
  fromEpoch: C.fromEpoch,
  timestamp,
  lookup: ({ table, ...options }: { readonly table: object }): unknown => C.lookup(table, options),
  ranges: ({ bands, ...options }: { readonly bands: Array<{ value: unknown }> }): unknown => C.ranges(bands, options),
  minLength: C.minLength,
  maxLength: C.maxLength,
  min: (limit: number | string): unknown => C.min(limitOf(limit)),
  max: (limit: number | string): unknown => C.max(limitOf(limit)),
  oneOf: C.oneOf,
  matches: (given: Patterned<{ readonly flags: string; readonly message: string }>): unknown => {
    const { pattern, flags, message } = spread(given)
    return matching(regExpOf(pattern, flags), message)
  },
} satisfies Partial<Record<keyof typeof ARGUMENTS, unknown>>

export const FROM_DATA: Readonly<Record<keyof typeof makers, (argument: never) => unknown>> = makers
