// The functions on timestamps and durations.
import { DateTime, FixedOffsetZone, type Zone } from 'luxon'
import { settingOf } from '../../dates/setting.js'
import { offsetIn } from '../../dates/zone.js'
import { Refusal } from '../../model/error.js'
import { parseIsoDate } from '../../model/iso-date.js'
import { boundedEntryOf } from '../../model/memo.js'
import { spend } from '../budget.js'
import { dateAt, numberOf } from './operators.js'
import { on, type Overload, type Table } from './overload.js'
import { Duration, stop } from './values.js'

const timestampOf = (text: string): Date => {
  const date = parseIsoDate(text)
  return date instanceof Refusal
    ? stop('needs an ISO 8601 date, or a date and time with a zone')
    : dateAt(date.getTime())
}

const NANOSECONDS: Readonly<Record<string, number>> = { h: 36e11, m: 6e10, s: 1e9, ms: 1e6, us: 1e3, ns: 1 }

const AMOUNT = /(\d+(?:\.\d*)?|\.\d+)(h|ms|m|s|us|ns)/g

const durationOf = (text: string): Duration => {
  const isValid =
    text.length <= 64 && /\d/.test(text) && /^(?:[+-]?0|[+-]?#+)$/.test(text.replaceAll('#', '?').replace(AMOUNT, '#'))
  if (!isValid) stop('needs a duration such as "1h30m", in h, m, s, ms, us and ns')
  let milliseconds = 0
  for (const [, count, unit = ''] of text.matchAll(AMOUNT)) {
    milliseconds += Math.round(Number(count) * Number(NANOSECONDS[unit])) / 1e6
  }
  return new Duration(text.startsWith('-') ? 0 - milliseconds : milliseconds)
}

const zones = new Map<string, Zone>()

const zoneOf = (name: string): Zone => {
  try {
    // CEL lets an offset go without its plus sign.
    return boundedEntryOf(zones, name, () => settingOf({ zone: name.replace(/^\d/, '+$&') }).zone)
  } catch {
    return stop('needs a zone such as "UTC", "Europe/Berlin" or "+02:00"')
  }
}

/** A part of a time, in UTC or in a named zone; and, given its length, how many of them a duration holds. */
const part = (read: (time: DateTime) => number, milliseconds?: number): ReadonlyArray<Overload> => {
  const onClock = (time: number): number => read(DateTime.fromMillis(time, { zone: FixedOffsetZone.utcInstance }))
  return [
    on(['Date'], 'number', ([date], frame) => {
      spend(frame, 20)
      return onClock(date.getTime())
    }),
    on(
      ['Date', 'string'],
      'number',
      ([date, zone], frame) => {
        spend(frame, zones.has(zone) ? 100 : 2000)
        return onClock(date.getTime() + offsetIn(zoneOf(zone), date.getTime()))
      },
      { prepare: ([, zone]) => void (typeof zone === 'string' && zoneOf(zone)) },
    ),
    ...(milliseconds ? [on(['duration'], 'number', ([span]) => Math.trunc(span.milliseconds / milliseconds) + 0)] : []),
  ]
}

export const TIMES: Table = {
  timestamp: [
    on(['string'], 'Date', ([text]) => timestampOf(text), {
      prepare: ([text]) => void (typeof text === 'string' && timestampOf(text)),
    }),
    on(['number'], 'Date', ([seconds]) => dateAt(Math.round(numberOf(seconds) * 1000))),
    on(['Date'], 'Date', ([date]) => date),
  ],
  duration: [
    on(
      ['string'],
      'duration',
      ([text], frame) => {
        spend(frame, 100)
        return durationOf(text)
      },
      {
        prepare: ([text]) => {
          const span = typeof text === 'string' ? durationOf(text) : undefined
          return span && (() => span)
        },
      },
    ),
    on(['duration'], 'duration', ([span]) => span),
  ],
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
