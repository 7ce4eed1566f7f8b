// The functions of the language. A name that starts with a dot is a method, whose receiver is its first argument.
import { evaluate } from '@marcbachmann/cel-js'
import { DateTime } from 'luxon'
import { settingOf } from '../../dates/setting.js'
import { isArray } from '../../model/access.js'
import { toBoolean, toInt, toNumber, toText } from '../../checks/convert.js'
import { Refusal } from '../../model/error.js'
import { parseIsoDate } from '../../model/iso-date.js'
import { boundedEntryOf } from '../../model/memo.js'
import type { CheckPoint } from '../../types/check-point.js'
import { calculate, dateAt, numberOf, wholeOf } from './operators.js'
import { on, type Overload, type Table } from './overload.js'
import { Duration, itemsOf, keysOf, spend, stop, textSteps, type Frame, type List } from './values.js'

const converted = <A, B>(checkPoint: CheckPoint<A, B>, value: A, what: string): B => {
  const result = checkPoint(value)
  return result._tag === 'Right' ? result.right : stop(`meets a value that it cannot read as ${what}`)
}

/** CEL counts code points. For most text those are its units. */
const charactersOf = (text: string): string | ReadonlyArray<string> =>
  /[\ud800-\udbff]/.test(text) ? Array.from(text) : text

const substring = (text: string, from: number | bigint, to?: number | bigint): string => {
  const characters = charactersOf(text)
  const [start, end] = [wholeOf(from), to === undefined ? characters.length : wholeOf(to)]
  if (start < 0 || start > end || end > characters.length) stop('asks for a substring that is out of range')
  const part = characters.slice(start, end)
  return typeof part === 'string' ? part : part.join('')
}

const placeIn = (text: string, unit: number): number => (unit < 0 ? -1 : charactersOf(text.slice(0, unit)).length)

const split = (frame: Frame, text: string, separator: string): ReadonlyArray<string> => {
  if (separator === '') spend(frame, text.length)
  return separator === '' ? Array.from(text) : text.split(separator)
}

const join = (frame: Frame, list: List, separator: string): string => {
  const texts = Array.from(itemsOf(frame, list), (item) =>
    typeof item === 'string' ? item : stop('joins a list that holds more than strings'),
  )
  spend(frame, textSteps(texts.reduce((length, text) => length + text.length + separator.length, 0)))
  return texts.join(separator)
}

const numbersIn = (frame: Frame, list: List): ReadonlyArray<number> =>
  Array.from(itemsOf(frame, list), (item) =>
    typeof item === 'number' || typeof item === 'bigint' ? numberOf(item) : stop('needs a list of numbers only'),
  )

const extreme = (pick: (a: number, b: number) => number): ReadonlyArray<Overload> => [
  on(['number', 'number'], 'number', ([a, b]) => pick(numberOf(a), numberOf(b))),
  on(['array'], 'number', ([list], frame) => {
    const numbers = numbersIn(frame, list)
    return numbers.length > 0 ? numbers.reduce((a, b) => pick(a, b)) : stop('needs a list that is not empty')
  }),
]

const rounding = (work: (value: number) => number): ReadonlyArray<Overload> => [
  on(['number'], 'number', ([value]) => work(numberOf(value)) + 0),
]

const patterns = new Map<string, RegExp>()
const patternOf = (text: string): RegExp => boundedEntryOf(patterns, text, () => new RegExp(text, 'u'))

const MATCHES = on(
  ['string', 'string'],
  'boolean',
  ([text, pattern]) => patternOf(pattern).test(text),
  ([, pattern]) => {
    // A pattern that came with the data would let the data choose how long a match takes.
    if (typeof pattern !== 'string') return stop('must give matches() its pattern as a string literal')
    try {
      return void patternOf(pattern)
    } catch {
      return stop('gives matches() a pattern that is no regular expression')
    }
  },
)

const timestampOf = (text: string): Date => {
  const date = parseIsoDate(text)
  return date instanceof Refusal ? stop('needs an ISO 8601 date, or a date and time with a zone') : date
}

const durationOf = (text: string): Duration => {
  const isValid = text.length <= 64 && /^[+-]?(?:\d+(?:\.\d+)?(?:h|ms|m|s))+$/.test(text)
  if (!isValid) stop('needs a duration such as "1h30m", in h, m, s and ms')
  return new Duration(Number(evaluate('duration(text)', { text })))
}

const zoneOf = (zone: string): ReturnType<typeof settingOf>['zone'] => {
  try {
    return settingOf({ zone }).zone
  } catch {
    return stop('needs a zone such as "UTC", "Europe/Berlin" or "+02:00"')
  }
}

const vetting =
  (index: number, read: (text: string) => unknown): Overload['vet'] =>
  (literals) => {
    const text = literals[index]
    if (typeof text === 'string') read(text)
  }

/** A part of a time, in UTC or in a named zone; and, given its length, how many of them a duration holds. */
const part = (read: (time: DateTime) => number, milliseconds?: number): ReadonlyArray<Overload> => {
  const inZone = (frame: Frame, date: Date, zone?: string): number => {
    spend(frame, zone === undefined ? 20 : 2000)
    return read(DateTime.fromMillis(date.getTime(), { zone: zone === undefined ? 'utc' : zoneOf(zone) }))
  }
  return [
    on(['Date'], 'number', ([date], frame) => inZone(frame, date)),
    on(['Date', 'string'], 'number', ([date, zone], frame) => inZone(frame, date, zone), vetting(1, zoneOf)),
    ...(milliseconds ? [on(['duration'], 'number', ([span]) => Math.trunc(span.milliseconds / milliseconds) + 0)] : []),
  ]
}

const SIZE = [
  on(['string'], 'number', ([text]) => charactersOf(text).length),
  on(['array'], 'number', ([list]) => (isArray(list) ? list.length : list.size)),
  on(['object'], 'number', ([object], frame) => keysOf(frame, object).length),
]

export const LIBRARY: Table = {
  size: SIZE,
  dyn: [on(['any'], 'any', ([value]) => value)],
  bool: (['string', 'boolean'] as const).map((kind) =>
    on([kind], 'boolean', ([value]) => converted(toBoolean, value, 'a boolean')),
  ),
  int: [
    on(['number'], 'number', ([value]) => Math.trunc(numberOf(value)) + 0),
    on(['string'], 'number', ([text]) => converted(toInt, text, 'a whole number')),
    on(['Date'], 'number', ([date]) => Math.floor(date.getTime() / 1000)),
  ],
  double: [
    on(['number'], 'number', ([value]) => numberOf(value)),
    on(['string'], 'number', ([text]) => converted(toNumber, text, 'a number')),
  ],
  string: (['string', 'number', 'boolean', 'Date'] as const).map((kind) =>
    on([kind], 'string', ([value]) => converted(toText, value, 'text')),
  ),
  timestamp: [
    on(['string'], 'Date', ([text]) => timestampOf(text), vetting(0, timestampOf)),
    on(['number'], 'Date', ([seconds]) => dateAt(Math.round(numberOf(seconds) * 1000))),
    on(['Date'], 'Date', ([date]) => date),
  ],
  duration: [
    on(['string'], 'duration', ([text], frame) => (spend(frame, 100), durationOf(text)), vetting(0, durationOf)),
  ],
  matches: [MATCHES],
  'math.abs': rounding(Math.abs),
  'math.ceil': rounding(Math.ceil),
  'math.floor': rounding(Math.floor),
  'math.round': rounding((value) => Math.sign(value) * Math.round(Math.abs(value))),
  'math.greatest': extreme(Math.max),
  'math.least': extreme(Math.min),
  '.size': SIZE,
  '.matches': [MATCHES],
  '.contains': [on(['string', 'string'], 'boolean', ([text, other]) => text.includes(other))],
  '.startsWith': [on(['string', 'string'], 'boolean', ([text, other]) => text.startsWith(other))],
  '.endsWith': [on(['string', 'string'], 'boolean', ([text, other]) => text.endsWith(other))],
  '.indexOf': [on(['string', 'string'], 'number', ([text, other]) => placeIn(text, text.indexOf(other)))],
  '.lastIndexOf': [
    on(['string', 'string'], 'number', ([text, other], frame) => {
      // Searching backwards may compare every character of one with every character of the other.
      spend(frame, textSteps((text.length * other.length) / 8))
      return placeIn(text, text.lastIndexOf(other))
    }),
  ],
  '.substring': [
    on(['string', 'number'], 'string', ([text, from]) => substring(text, from)),
    on(['string', 'number', 'number'], 'string', ([text, from, to]) => substring(text, from, to)),
  ],
  '.trim': [on(['string'], 'string', ([text]) => text.trim())],
  '.lowerAscii': [on(['string'], 'string', ([text]) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase()))],
  '.upperAscii': [on(['string'], 'string', ([text]) => text.replace(/[a-z]+/g, (run) => run.toUpperCase()))],
  '.replace': [
    on(['string', 'string', 'string'], 'string', ([text, old, other], frame) =>
      old === '' ? stop('cannot replace empty text') : join(frame, text.split(old), other),
    ),
  ],
  '.split': [on(['string', 'string'], 'array', ([text, separator], frame) => split(frame, text, separator))],
  '.join': [
    on(['array'], 'string', ([list], frame) => join(frame, list, '')),
    on(['array', 'string'], 'string', ([list, separator], frame) => join(frame, list, separator)),
  ],
  '.sum': [
    on(['array'], 'number', ([list], frame) =>
      numbersIn(frame, list).reduce((sum, item) => calculate(item, sum, (a, b) => a + b), 0),
    ),
  ],
  '.hasValue': [on(['any'], 'boolean', ([value]) => value != null)],
  '.getFullYear': part((time) => time.year),
  '.getMonth': part((time) => time.month - 1),
  '.getDate': part((time) => time.day),
  '.getDayOfMonth': part((time) => time.day - 1),
  '.getDayOfWeek': part((time) => time.weekday % 7),
  '.getDayOfYear': part((time) => time.ordinal - 1),
  '.getHours': part((time) => time.hour, 3_600_000),
  '.getMinutes': part((time) => time.minute, 60_000),
  '.getSeconds': part((time) => time.second, 1000),
  '.getMilliseconds': part((time) => time.millisecond, 1),
}
