// The check points of `Dates`.
import { hasTime, objectionToReading, partsOf, tokensOf, unitsOf } from './pattern.js'
import { reader } from './read.js'
import { settingOf, write } from './setting.js'
import { timestampReader } from './timestamp.js'
import { conversion } from '../checks/inverse.js'
import { fromArguments, refuseArguments } from '../checks/support.js'
import { refuse } from '../model/error.js'
import { once } from '../model/memo.js'
import { checkOptions } from '../model/options.js'
import { DATE, STRING } from '../model/shape/shape.js'
import type { CheckPoint } from '../types/check-point.js'

export const parse = (pattern: string, options?: { readonly zone?: unknown }): CheckPoint<string, Date> =>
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
        params: { pattern, ...options },
        takes: [STRING],
        gives: DATE,
        results: [DATE],
        origins: (date) => [write(parts, setting, date.getTime())],
      },
      reader(pattern, parts, setting),
    )
  })

const NO_SUCH_YEAR = refuse('is outside the years 0 to 9999')

export const format = (pattern: string, options?: object): CheckPoint<Date, string> =>
  fromArguments('Dates.format', () => {
    const [parts, setting] = [partsOf(pattern), settingOf(options)]
    const read = once(() => reader(pattern, parts, setting))
    return conversion<Date, string>(
      {
        name: 'Dates.format',
        params: { pattern, ...options },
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

export const timestamp = (options?: object): CheckPoint<string, Date> =>
  fromArguments('Dates.timestamp', () => {
    const { zone } = checkOptions(options, ['zone', 'ambiguous', 'nonexistent'])
    return conversion<string, Date>(
      {
        name: 'Dates.timestamp',
        params: { ...options },
        takes: [STRING],
        gives: DATE,
        results: [DATE],
        origins: (date) => [date.toISOString()],
        schema: () => ({ pattern: '^\\d{4}-\\d{2}-\\d{2}' }),
      },
      timestampReader(settingOf(options), zone != null),
    )
  })
