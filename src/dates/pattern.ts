// A date pattern, cut into tokens. Only listed tokens pass: luxon would take `YYYY` for text and `DD` for a whole date.
import { refuseArguments } from '../checks/support.js'
import { misused } from '../model/error.js'

export const UNITS = [
  ...['year', 'month', 'day', 'ordinal', 'weekYear', 'weekNumber', 'weekday'],
  ...['hour', 'hour12', 'meridiem', 'minute', 'second', 'millisecond', 'offset'],
] as const

export type Unit = (typeof UNITS)[number]

/** A dot and a fraction of a second, both left out when the second is whole. */
export const OPTIONAL_FRACTION = '[.u]'

/** How a token is read: the unit that it gives, and the text that spells it, which for a name depends on the locale. */
export interface Reading {
  readonly unit: Unit
  readonly syntax?: string
}

const digits = (unit: Unit, count: string): Reading => ({ unit, syntax: `\\d{${count}}` })

const padded = (letter: string, unit: Unit): ReadonlyArray<readonly [string, Reading]> => [
  [letter, digits(unit, '1,2')],
  [letter + letter, digits(unit, '2')],
]

const named = (letter: string, unit: Unit): ReadonlyArray<readonly [string, Reading]> => [
  [letter.repeat(3), { unit }],
  [letter.repeat(4), { unit }],
]

/** A token with no reading can only be written. */
const TOKENS: ReadonlyMap<string, Reading | undefined> = new Map<string, Reading | undefined>([
  ['yyyy', digits('year', '4')],
  ['yy', digits('year', '2')],
  ...padded('M', 'month'),
  ...named('M', 'month'),
  ...padded('L', 'month'),
  ...named('L', 'month'),
  ...padded('d', 'day'),
  ['o', digits('ordinal', '1,3')],
  ['ooo', digits('ordinal', '3')],
  ['kkkk', digits('weekYear', '4')],
  ...padded('W', 'weekNumber'),
  ['E', digits('weekday', '1')],
  ...named('E', 'weekday'),
  ...padded('H', 'hour'),
  ...padded('h', 'hour12'),
  ['a', { unit: 'meridiem' }],
  ...padded('m', 'minute'),
  ...padded('s', 'second'),
  ['SSS', digits('millisecond', '3')],
  ['u', digits('millisecond', '1,9')],
  [OPTIONAL_FRACTION, { unit: 'millisecond', syntax: '(?:\\.\\d{1,9})?' }],
  ['Z', { unit: 'offset', syntax: 'Z|[+-]\\d{1,2}(?::\\d{2})?' }],
  ['ZZ', { unit: 'offset', syntax: 'Z|[+-]\\d{2}:\\d{2}' }],
  ['ZZZ', { unit: 'offset', syntax: 'Z|[+-]\\d{4}' }],
  ['ZZZZ', undefined],
  ['ZZZZZ', undefined],
  ['z', undefined],
  ['q', undefined],
])

const SLIPS: Readonly<Record<string, string>> = { Y: 'yyyy', y: 'yyyy', D: 'dd', A: 'a', S: 'SSS', X: 'ZZ', i: 'mm' }

export interface Token {
  readonly token: string
  readonly reading: Reading | undefined
}

/** Text stands for itself. */
export type Part = string | Token

const tokenOf = (token: string): Token => {
  if (TOKENS.has(token)) return { token, reading: TOKENS.get(token) }
  const meant = /^(?:S{4,}|f+)$/.test(token) ? 'u' : SLIPS[token.charAt(0)]
  return refuseArguments(
    `the pattern has no token "${token}"; ${meant ? `did you mean "${meant}"?` : 'put text in single quotes'}`,
  )
}

/** Throws `Faulty` for a pattern that cannot be read. */
export const partsOf = (pattern: unknown): ReadonlyArray<Part> => {
  if (typeof pattern !== 'string') return misused('a pattern', pattern)
  if (pattern.length > 200) refuseArguments('a pattern has at most 200 characters')
  const parts = Array.from(
    pattern.matchAll(/''|'((?:[^']|'')+)'|([a-zA-Z])\2*|\[\.u\]|[^]/g),
    ([text, quoted, letter]) => {
      if (text === "'") refuseArguments("the pattern has a quote that is not closed; write '' for the character itself")
      return letter || text === OPTIONAL_FRACTION ? tokenOf(text) : (quoted ?? text).replaceAll("''", "'")
    },
  )
  if (parts.every((part) => typeof part === 'string')) refuseArguments('the pattern has no token')
  return parts
}

export const tokensOf = (parts: ReadonlyArray<Part>): ReadonlyArray<Token> =>
  parts.filter((part) => typeof part !== 'string')

export const unitsOf = (parts: ReadonlyArray<Part>): ReadonlySet<Unit> =>
  new Set(tokensOf(parts).flatMap(({ reading }) => reading?.unit ?? []))

export const hasTime = (units: ReadonlySet<Unit>): boolean => units.has('hour') || units.has('hour12')

/** Why text in this pattern does not name one date whatever today's is, if it does not. */
export const objectionToReading = (parts: ReadonlyArray<Part>): string | undefined => {
  const unread = tokensOf(parts).find(({ reading }) => !reading)
  if (unread) return `the token "${unread.token}" can be written but not read`
  const units = unitsOf(parts)
  const has = (unit: Unit): boolean => units.has(unit)
  const byWeek = has('weekYear') && has('weekNumber')
  const hasDay = has('day') || has('ordinal') || (byWeek && has('weekday'))
  const rules: ReadonlyArray<readonly [broken: boolean, objection: string]> = [
    [!has('year') && !byWeek, 'needs a year: "yyyy", or "kkkk" with "WW"'],
    [has('year') && (has('weekYear') || has('weekNumber')), 'must count weeks ("WW") in "kkkk", not in "yyyy"'],
    [[has('month'), has('ordinal'), byWeek].filter(Boolean).length > 1, 'must count by one of months, days and weeks'],
    [has('day') && !has('month'), 'has a day but no month; "MM" is the month and "mm" the minute'],
    [(hasTime(units) || has('weekday')) && !hasDay, 'has a time or a weekday but no day'],
    [has('hour12') !== has('meridiem'), 'must have "a" with "hh"; "HH" is the 24-hour clock'],
    [has('hour12') && has('hour'), 'has both a 12-hour and a 24-hour clock'],
    [has('minute') && !hasTime(units), 'has minutes but no hour; "MM" is the month and "mm" the minute'],
    [has('second') && !has('minute'), 'has seconds but no minutes; "MM" is the month and "mm" the minute'],
    [has('millisecond') && !has('second'), 'has a fraction but no seconds'],
  ]
  const broken = rules.find(([isBroken]) => isBroken)
  return broken && `the pattern ${broken[1]}`
}
