// Check points that read and write dates by pattern, zone and locale.
import * as dates from './dates/check-points.js'
import type { CheckPoint } from './types/check-point.js'

/** Where and in which language a pattern is used. */
export interface Options {
  /** An IANA name such as `'Europe/Berlin'`, an offset such as `'+02:00'`, or `'UTC'`. */
  readonly zone?: string
  /** The language of the names of months and weekdays. The default is `'en-US'`. */
  readonly locale?: string
  /** Which instant a time means when the clocks go back and show it twice. By default it is refused. */
  readonly ambiguous?: 'earlier' | 'later'
  /** Which way a time that the clocks skip is moved, by the length of the gap. By default it is refused. */
  readonly nonexistent?: 'earlier' | 'later'
}

/**
 * Reads text in a pattern as a Date. A pattern with a time needs an offset in it, or a `zone`.
 * @example
 * Dates.parse('dd.MM.yyyy HH:mm', { zone: 'Europe/Berlin' })('17.05.2024 09:30')
 * // => E.right(new Date('2024-05-17T07:30:00Z'))
 */
export const parse: (pattern: string, options?: Options) => CheckPoint<string, Date> = dates.parse

/**
 * Writes a Date in a pattern, in UTC unless a `zone` is named. It can be reversed if the pattern keeps the whole
 * instant.
 * @example Dates.format('dd.MM.yyyy')(new Date('2024-05-17T07:30:00Z')) // => E.right('17.05.2024')
 */
export const format: (pattern: string, options?: Options) => CheckPoint<Date, string> = dates.format

/**
 * Reads a time stamp as PostgreSQL, MySQL, SQLite, Python, Go, Java and .NET print it. One with no offset needs a `zone`.
 *
 * @example
 * Dates.timestamp({ zone: 'UTC' })('2024-05-17 07:30:00.12') // => E.right(new Date('2024-05-17T07:30:00.120Z'))
 */
export const timestamp: (options?: Omit<Options, 'locale'>) => CheckPoint<string, Date> = dates.timestamp
