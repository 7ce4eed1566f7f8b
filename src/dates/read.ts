// Text -> instant. luxon's own parser is not used: it takes 13 PM and an offset of 99 hours, moves a time that a zone
// skips, and settles one that a zone repeats by today's date.
import { DateTime, FixedOffsetZone } from 'luxon'
import { Refusal, refuse } from '../model/error.js'
import { hasTime, unitsOf, type Part, type Reading, type Unit } from './pattern.js'
import { write, type Setting } from './setting.js'

const MINUTE = 60_000
const DAY = 86_400_000

const NO_SUCH_DATE = refuse('names a day or time that does not exist')

type Fields = Partial<Record<Unit, number>>

interface Group {
  readonly unit: Unit
  readonly syntax: string
  /** `NaN` for text that spells no such number. */
  readonly value: (text: string) => number
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')

/** Instants whose month, weekday or half of the day is the first, the second and so on. 2024 began on a Monday. */
const samplesOf = (unit: Unit): ReadonlyArray<number> => {
  if (unit === 'month') return Array.from({ length: 12 }, (_, month) => Date.UTC(2024, month, 15))
  if (unit === 'weekday') return Array.from({ length: 7 }, (_, day) => Date.UTC(2024, 0, day + 1))
  return [Date.UTC(2024, 0, 1, 9), Date.UTC(2024, 0, 1, 15)]
}

/** Letter case, dots and the kind of space do not tell two names apart. */
const plain = (name: string, locale: string): string =>
  name.toLocaleLowerCase(locale).replaceAll('.', '').replace(/\s/g, ' ')

// The names are found by writing them, so that whatever is written can be read.
const namesGroup = (token: string, reading: Reading, { locale }: Setting): Group => {
  const setting = { zone: FixedOffsetZone.utcInstance, locale }
  const names = samplesOf(reading.unit).map((time) => write([{ token, reading }], setting, time) ?? '')
  const known = names.map((name) => plain(name, locale))
  return {
    unit: reading.unit,
    syntax: names.map((name) => escaped(name).replaceAll('\\.', '\\.?').replace(/\s/g, '\\s')).join('|'),
    value: (text) => known.indexOf(plain(text, locale)) + 1 || NaN,
  }
}

const minutesOfOffset = (text: string): number => {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d?):?(\d\d)?$/.exec(text) ?? []
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes))
}

const groupOf = (token: string, reading: Reading, setting: Setting): Group => {
  const { unit, syntax } = reading
  if (syntax === undefined) return namesGroup(token, reading, setting)
  if (unit === 'offset') return { unit, syntax, value: minutesOfOffset }
  if (unit === 'millisecond') return { unit, syntax, value: (text) => Number(text.padEnd(3, '0').slice(0, 3)) }
  if (token === 'yy') return { unit, syntax, value: (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900) }
  return { unit, syntax, value: Number }
}

/** The time on the wall clock, as if it hung in UTC. */
const wallTime = ({ hour12, meridiem, offset, ...fields }: Fields): number => {
  if (hour12 !== undefined && (hour12 < 1 || hour12 > 12)) return NaN
  const hour = hour12 === undefined ? (fields.hour ?? 0) : (hour12 % 12) + (meridiem === 2 ? 12 : 0)
  // luxon takes 24:00, and takes a weekday or a week of 0 for none.
  if (hour > 23 || fields.weekday === 0 || fields.weekNumber === 0 || fields.weekYear === 0) return NaN
  try {
    // Its type wants a weekday known to be from 1 to 7; it tests that itself.
    return DateTime.fromObject({ ...(fields as object), hour }, { zone: FixedOffsetZone.utcInstance }).toMillis()
  } catch {
    // The application may have told luxon to throw on an invalid date.
    return NaN
  }
}

/** The instant at which a zone's clocks show a wall time. */
const instantOf = (wall: number, { zone, ambiguous, nonexistent }: Setting, isDayAlone: boolean): number | Refusal => {
  const offsetAt = (time: number): number => Math.round(zone.offset(time) * MINUTE)
  const guesses = [...new Set([wall - offsetAt(wall - DAY), wall - offsetAt(wall + DAY)])]
  const real = guesses.filter((time) => time + offsetAt(time) === wall)
  if (real.length === 1) return Math.min(...real)
  const among = real.length > 0 ? real : guesses
  const [earlier, later] = [Math.min(...among), Math.max(...among)]
  // A day has a first moment even where midnight is skipped or repeated, unless the whole day is skipped.
  if (isDayAlone && later - earlier < DAY) return real.length > 0 ? earlier : later
  const choice = real.length > 0 ? ambiguous : nonexistent
  if (choice) return choice === 'earlier' ? earlier : later
  return real.length > 0
    ? refuse(`is ambiguous in ${zone.name}, where the clocks show it twice`)
    : refuse(`does not exist in ${zone.name}, where the clocks skip it`)
}

/** Reads text in a pattern to which there is no `objectionToReading`. */
export const reader = (
  pattern: string,
  parts: ReadonlyArray<Part>,
  setting: Setting,
): ((text: string) => Date | Refusal) => {
  const pieces = parts.flatMap((part): ReadonlyArray<string | Group> => {
    if (typeof part === 'string') return [escaped(part)]
    return part.reading ? [groupOf(part.token, part.reading, setting)] : []
  })
  const groups = pieces.filter((piece) => typeof piece !== 'string')
  const source = pieces.map((piece) => (typeof piece === 'string' ? piece : `(${piece.syntax})`)).join('')
  const syntax = new RegExp(`^${source}$`, 'iu')
  const malformed = refuse(`expected a date in the pattern ${pattern}`)
  const isDayAlone = !hasTime(unitsOf(parts))
  return (text) => {
    const match = syntax.exec(text)
    if (!match) return malformed
    const fields: Fields = {}
    for (const [index, { unit, value }] of groups.entries()) {
      const found = value(match[index + 1] ?? '')
      // A unit that the pattern has twice must agree with itself, which `NaN` never does.
      if ((fields[unit] ??= found) !== found) return NO_SUCH_DATE
    }
    const wall = wallTime(fields)
    if (Number.isNaN(wall)) return NO_SUCH_DATE
    const time = fields.offset === undefined ? instantOf(wall, setting, isDayAlone) : wall - fields.offset * MINUTE
    return time instanceof Refusal ? time : new Date(time)
  }
}
