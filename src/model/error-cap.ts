// The cap on errors: past it, a list of errors ends with one that says so.
import type { MappingError } from './error.js'
import type { Settings } from './plan.js'

/** The cap wherever nobody sets one. */
export const MAX_ERRORS = 100

export const errorLimitOf = (settings: Settings | undefined): number => settings?.limits?.errors ?? MAX_ERRORS

/** The last error of a list that reached its limit. */
export const stoppedAfter = (limit: number): MappingError => ({
  code: 'too_many_errors',
  message: `stopped after ${limit} errors`,
  source: [],
})

/** The first `limit` errors, and then `stoppedAfter` if there were more. */
export const capped = (errors: ReadonlyArray<MappingError>, limit = MAX_ERRORS): ReadonlyArray<MappingError> =>
  errors.length > limit ? [...errors.slice(0, limit), stoppedAfter(limit)] : errors
