// Check points that read and write dates by pattern, zone and locale.
import { hasTime, objectionToReading, partsOf, tokensOf, unitsOf } from './dates/pattern.js'
import { reader } from './dates/read.js'
import { settingOf, write } from './dates/setting.js'
import { conversion } from './checks/inverse.js'
import { fromArguments, refuseArguments } from './checks/support.js'
import { refuse } from './model/error.js'
import { once } from './model/memo.js'
import { DATE, STRING } from './model/shape/shape.js'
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
 *
 * @example
 * Dates.parse('dd.MM.yyyy HH:mm', { zone: 'Europe/Berlin' })
 */
export const parse = (pattern: string, options?: Options): CheckPoint<string, Date> =>
  fromArguments('Dates.parse', () => {
    const [parts, setting] = [partsOf(pattern), settingOf(options)]
    const objection = objectionToReading(parts)
    if (objection) refuseArguments(objection)
    const units = unitsOf(parts)
    if (hasTime(units) && !units.has('offset') && options?.zone == null) {
      refuseArguments('the pattern has a time but no offset; name a zone, such as { zone: "UTC" }')
    }
    return conversion<string, Date>(
      {
        name: 'Dates.parse',
        takes: [STRING],
        gives: DATE,
        results: [DATE],
        origins: (date) => [write(parts, setting, date.getTime())],
      },
      reader(pattern, parts, setting),
    )
  })

const NO_SUCH_YEAR = refuse('is outside the years 0 to 9999')

/** Writes a Date in a pattern, in UTC unless a `zone` is named. It can be reversed if the pattern keeps the whole instant. */
export const format = (pattern: string, options?: Options): CheckPoint<Date, string> =>
  fromArguments('Dates.format', () => {
    const [parts, setting] = [partsOf(pattern), settingOf(options)]
    const read = once(() => reader(pattern, parts, setting))
    return conversion<Date, string>(
      {
        name: 'Dates.format',
        takes: [DATE],
        gives: STRING,
        results: [STRING],
        // A pattern that can be read has every unit above its smallest.
        invertible: () =>
          !objectionToReading(parts) &&
          unitsOf(parts).has('millisecond') &&
          tokensOf(parts).some(({ token }) => token === 'yyyy' || token === 'kkkk'),
        origins: (text) => [read()(text)],
      },
      (date) => write(parts, setting, date.getTime()) ?? NO_SUCH_YEAR,
    )
  })
