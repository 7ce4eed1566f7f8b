// Text -> instant. luxon's own parser is not used: it takes 13 PM and an offset of 99 hours, moves a time that a zone
// skips, and settles one that a zone repeats by today's date.
import { FixedOffsetZone } from 'luxon'
import { refuse, type Refusal } from '../model/error.js'
import { millisecondsOf, NO_SUCH_DATE, offsetOf, wallTime, type Fields } from './clock.js'
import { byPieces, byRegExp, type Match } from './match.js'
import { hasTime, UNITS, unitsOf, type Part, type Reading, type Unit } from './pattern.js'
import { write, type Setting } from './setting.js'
import { instantsIn } from './zone.js'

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

/** `Number` takes several times as long over a part of another text. */
const wholeNumberOf = (digits: string): number => {
  let value = 0
  for (let at = 0; at < digits.length; at++) value = value * 10 + digits.charCodeAt(at) - '0'.charCodeAt(0)
  return value
}

const groupOf = (token: string, reading: Reading, setting: Setting): Group => {
  const { unit, syntax } = reading
  if (syntax === undefined) return namesGroup(token, reading, setting)
  if (unit === 'offset') return { unit, syntax, value: offsetOf }
  if (unit === 'millisecond') return { unit, syntax, value: (text) => millisecondsOf(text.replace('.', '')) }
  if (token === 'yy') return { unit, syntax, value: (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900) }
  return { unit, syntax, value: wholeNumberOf }
}

/** Gives the fields in a match, or nothing if a group spells no number, or a unit that is there twice disagrees. */
const fieldsReader = (groups: ReadonlyArray<Group>): ((match: Match) => Fields | undefined) => {
  const placeOf = (unit: Unit): number => groups.findIndex((group) => group.unit === unit)
  const firsts = groups.map(({ unit }) => placeOf(unit))
  // Each unit is fetched by its place and stored under a fixed name, as storing under a varying name is slow.
  const at = Object.fromEntries(UNITS.map((unit) => [unit, placeOf(unit)])) as Record<Unit, number>
  return (match) => {
    const values = new Array<number>(groups.length)
    for (let index = 0; index < groups.length; index++) {
      values[index] = (groups[index] as Group).value(match[index + 1] ?? '')
      if (values[index] !== values[firsts[index] as number]) return undefined
    }
    const get = (place: number): number | undefined => (place < 0 ? undefined : values[place])
    return {
      year: get(at.year),
      month: get(at.month),
      day: get(at.day),
      ordinal: get(at.ordinal),
      weekYear: get(at.weekYear),
      weekNumber: get(at.weekNumber),
      weekday: get(at.weekday),
      hour: get(at.hour),
      hour12: get(at.hour12),
      meridiem: get(at.meridiem),
      minute: get(at.minute),
      second: get(at.second),
      millisecond: get(at.millisecond),
      offset: get(at.offset),
    } satisfies Record<Unit, unknown>
  }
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
  // With each unit once, a pattern has too few ways to cut a text for backtracking to matter.
  const matching = groups.length > unitsOf(parts).size ? byPieces : byRegExp
  const matchOf = matching(
    pieces.map((piece) => (typeof piece === 'string' ? { syntax: piece, isKept: false } : { ...piece, isKept: true })),
  )
  const fieldsIn = fieldsReader(groups)
  const instantAt = instantsIn(setting)
  const malformed = refuse(`expected a date in the pattern ${pattern}`)
  const isDayAlone = !hasTime(unitsOf(parts))
  return (text) => {
    const match = matchOf(text)
    if (!match) return malformed
    const fields = fieldsIn(match)
    const wall = fields ? wallTime(fields) : NaN
    if (Number.isNaN(wall)) return NO_SUCH_DATE
    return fields?.offset === undefined ? instantAt(wall, isDayAlone) : new Date(wall - fields.offset)
  }
}
