import { refuse, type Refusal } from './error.js'

const NOT_A_DATE = /* @__PURE__ */ refuse('expected an ISO 8601 date, such as 2024-05-17 or 2024-05-17T09:30:00Z')
const NO_SUCH_DATE = /* @__PURE__ */ refuse('names a day or time that does not exist')
const NO_ZONE = /* @__PURE__ */ refuse('has a time but no zone; end it with Z or an offset such as +02:00')

/** The number that two digits spell, or a negative one if they are not digits. */
const pair = (text: string, at: number): number => {
  const tens = text.charCodeAt(at) - 48
  const ones = text.charCodeAt(at + 1) - 48
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -1
}

export const daysIn = (year: number, month: number): number =>
  month === 2 ? (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28) : 30 + ((month + (month >> 3)) & 1)

/** Days from 1970-01-01. Years start in March here, so that a leap day ends one; 400 are added to keep them positive. */
export const daysSinceEpoch = (year: number, month: number, day: number): number => {
  const years = year + (month > 2 ? 400 : 399)
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0)
  const months = month > 2 ? month - 3 : month + 9
  return years * 365 + leapDays + (((153 * months + 2) / 5) | 0) + day - 865_566
}

/** Milliseconds from midnight UTC for the `T09:30:00.000+02:00` that follows a date. */
const timeOf = (text: string): number | Refusal => {
  const hour = pair(text, 11)
  const minute = pair(text, 14)
  if ((text.charCodeAt(10) | 32) !== 116 || text.charCodeAt(13) !== 58 || (hour | minute) < 0) return NOT_A_DATE
  let at = 16
  let second = 0
  let milliseconds = 0
  if (text.length > 18 && text.charCodeAt(16) === 58) {
    second = pair(text, 17)
    at = 19
    if (text.length > 20 && text.charCodeAt(19) === 46) {
      // A Date holds milliseconds: later digits are dropped.
      for (at = 20; at < text.length; at++) {
        const digit = text.charCodeAt(at) - 48
        if (digit < 0 || digit > 9) break
        if (at < 23) milliseconds += digit * (at === 20 ? 100 : at === 21 ? 10 : 1)
      }
      if (at === 20) return NOT_A_DATE
    }
  }
  if (second < 0) return NOT_A_DATE
  if (at === text.length) return NO_ZONE
  const sign = text.charCodeAt(at)
  let offset = 0
  if ((sign | 32) !== 122 || at + 1 !== text.length) {
    const rest = text.length - at
    const hours = pair(text, at + 1)
    const minutes =
      rest === 3 ? 0 : rest === 5 || (rest === 6 && text.charCodeAt(at + 3) === 58) ? pair(text, text.length - 2) : -1
    if ((sign !== 43 && sign !== 45) || (hours | minutes) < 0) return NOT_A_DATE
    if (hours > 23 || minutes > 59) return NO_SUCH_DATE
    offset = (44 - sign) * (hours * 60 + minutes)
  }
  if (hour > 23 || minute > 59 || second > 59) return NO_SUCH_DATE
  return ((hour * 60 + minute - offset) * 60 + second) * 1000 + milliseconds
}

/** Reads an ISO 8601 date, or date and time with a zone, by arithmetic: `new Date(text)` is lax, host-dependent and slower. */
export const parseIsoDate = (text: string): Date | Refusal => {
  if (text.length !== 10 && text.length < 16) return NOT_A_DATE
  const century = pair(text, 0)
  const years = pair(text, 2)
  const month = pair(text, 5)
  const day = pair(text, 8)
  if ((century | years | month | day) < 0 || text.charCodeAt(4) !== 45 || text.charCodeAt(7) !== 45) return NOT_A_DATE
  const time = text.length === 10 ? 0 : timeOf(text)
  if (typeof time !== 'number') return time
  const year = century * 100 + years
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return NO_SUCH_DATE
  return new Date(daysSinceEpoch(year, month, day) * 86_400_000 + time)
}

const WIDEST_OFFSET = (23 * 60 + 59) * 60_000

/** Writes a date in UTC. One that only an offset keeps within the years 0000 to 9999 gets an offset, so that it reads back. */
export const writeIsoDate = (date: Date): string => {
  const year = date.getUTCFullYear()
  if (year !== -1 && year !== 10_000) return date.toISOString()
  const local = new Date(date.getTime() + (year < 0 ? WIDEST_OFFSET : -WIDEST_OFFSET)).toISOString()
  return /^\d/.test(local) ? local.replace('Z', year < 0 ? '+23:59' : '-23:59') : date.toISOString()
}
