// Time stamps as databases and programming languages print them by default: ISO 8601, give or take.
import { refuse, type Refusal } from '../model/error.js'
import { millisecondsOf, NO_SUCH_DATE, offsetOf, wallTime } from './clock.js'
import type { Setting } from './setting.js'
import { instantsIn } from './zone.js'

const DATE = String.raw`(\d{4})-(\d\d)-(\d\d)`
const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?`
const OFFSET = String.raw`Z|UTC|GMT|[+-]\d\d(?:\d\d){0,2}|[+-]\d\d(?::\d\d){1,2}`
/** What adds nothing to an offset: Go's name of the zone and its monotonic clock, and Java's region. */
const REMARKS = String.raw`(?: (?:[A-Z]{3,5}|[+-]\d{2,4})(?: m=[+-]\d+\.\d+)?|\[[\w/+:-]+\])?`

const STAMP = new RegExp(`^${DATE}(?:[T ]${TIME}(?: ?(${OFFSET})${REMARKS})?)?$`, 'i')

const MALFORMED = refuse('expected a time stamp, such as 2024-05-17 09:30:00.25+02:00')
const NO_ZONE = refuse('has a time but no offset; name its zone, such as { zone: "UTC" }')

export const timestampReader = (setting: Setting, isZoneNamed: boolean): ((text: string) => Date | Refusal) => {
  const instantAt = instantsIn(setting)
  return (text) => {
    const match = STAMP.exec(text)
    if (!match) return MALFORMED
    const [, year, month, day, hour, minute = 0, second = 0, fraction = '', offset] = match
    const wall = wallTime({
      year: Number(year),
      month: Number(month),
      day: Number(day),
      hour: Number(hour ?? 0),
      minute: Number(minute),
      second: Number(second),
      millisecond: millisecondsOf(fraction),
    })
    const time = offset === undefined ? wall : wall - offsetOf(offset)
    if (Number.isNaN(time)) return NO_SUCH_DATE
    if (offset !== undefined) return new Date(time)
    return hour === undefined || isZoneNamed ? instantAt(wall, hour === undefined) : NO_ZONE
  }
}
