// The parts of a date, as numbers -> the time on a wall clock.
import { DateTime, FixedOffsetZone } from 'luxon'
import { refuse, type Refusal } from '../model/error.js'
import { daysIn, daysSinceEpoch } from '../model/iso-date.js'
import type { Unit } from './pattern.js'

export const NO_SUCH_DATE: Refusal = refuse('names a day or time that does not exist')

/** The number of each unit that the text had. The offset is in milliseconds. */
export type Fields = Readonly<Partial<Record<Unit, number>>>

/** Days since 1970 for a date that has a week, a weekday or a day of the year. */
const daysByCalendar = ({ year, month, day, ordinal, weekYear, weekNumber, weekday }: Fields): number => {
  // luxon takes a weekday or a week of 0 for none.
  if (weekday === 0 || weekNumber === 0 || weekYear === 0) return NaN
  // Its type wants a weekday known to be from 1 to 7; it tests that itself.
  const date = { year, month, day, ordinal, weekYear, weekNumber, weekday } as object
  try {
    return DateTime.fromObject(date, { zone: FixedOffsetZone.utcInstance }).toMillis() / 86_400_000
  } catch {
    // The application may have told luxon to throw on an invalid date.
    return NaN
  }
}

const daysOf = (fields: Fields): number => {
  const { year, month = 1, day = 1, ordinal, weekday } = fields
  if (year === undefined || ordinal !== undefined) return daysByCalendar(fields)
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month))) return NaN
  const days = daysSinceEpoch(year, month, day)
  // 1970 began on a Thursday.
  return weekday === undefined || weekday === (((days % 7) + 10) % 7) + 1 ? days : NaN
}

const hourOf = ({ hour = 0, hour12, meridiem }: Fields): number => {
  if (hour12 === undefined) return hour
  return hour12 >= 1 && hour12 <= 12 ? (hour12 % 12) + (meridiem === 2 ? 12 : 0) : NaN
}

/** Milliseconds since 1970, as if the clock hung in UTC; `NaN` if there is no such day or time. */
export const wallTime = (fields: Fields): number => {
  const { minute = 0, second = 0, millisecond = 0 } = fields
  const hour = hourOf(fields)
  if (hour > 23 || minute > 59 || second > 59) return NaN
  return (((daysOf(fields) * 24 + hour) * 60 + minute) * 60 + second) * 1000 + millisecond
}

/** Milliseconds ahead of UTC for `Z`, `+2`, `+0200` or `-00:53:28`; `NaN` if it is out of range. */
export const offsetOf = (text: string): number => {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /^([+-])(\d\d?):?(\d\d)?:?(\d\d)?$/.exec(text) ?? []
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return NaN
  return (sign === '-' ? -1000 : 1000) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds))
}

/** A Date holds milliseconds, so later digits of a fraction are dropped. */
export const millisecondsOf = (digits: string): number => Number(digits.padEnd(3, '0').slice(0, 3))
