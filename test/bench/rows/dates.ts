import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { DateTime } from 'luxon'
import * as z from 'zod'
import * as Dates from '../../../src/Dates.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'

export const about = '`Dates.parse` with a zone, against a hand-written reader that remembers its offsets'
export const target = 6

const [pattern, zone] = ['dd.MM.yyyy HH:mm', 'Europe/Berlin']
const DAY = 86_400_000

/** A week apart, so that they fall in summer and in winter. */
export const inputs = () =>
  Array.from({ length: 64 }, (_, week) => {
    const [year, month, day] = new Date(Date.UTC(2024, 0, 3 + 7 * week)).toISOString().split(/[-T]/)
    return JSON.parse(JSON.stringify({ id: week, sent: `${day}.${month}.${year} 09:30` }))
  })
export const bad = () => ({ id: 1, sent: '30.02.2024 09:30' })

export const contenders = {
  hand: () => {
    const offsets = new Map()
    const offsetAt = (time) => DateTime.fromMillis(time, { zone }).offset * 60_000
    const dateOf = (text) => {
      const match = /^(\d\d)\.(\d\d)\.(\d{4}) ([01]\d|2[0-3]):([0-5]\d)$/.exec(text)
      if (!match) return undefined
      const wall = Date.UTC(+match[3], match[2] - 1, +match[1], +match[4], +match[5])
      if (new Date(wall).getUTCMonth() !== match[2] - 1) return undefined
      const day = Math.floor(wall / DAY)
      if (!offsets.has(day)) offsets.set(day, [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)])
      const [before, after] = offsets.get(day)
      if (before === after) return new Date(wall - before)
      const real = [before, after].filter((offset) => offsetAt(wall - offset) === offset)
      return real.length === 1 ? new Date(wall - real[0]) : undefined
    }
    return (input) => {
      if (!isObject(input)) return refused(input)
      const errors = []
      const { id, sent } = input
      if (typeof id !== 'number') errors.push(wrong(['id'], 'number', id))
      const sentAt = typeof sent === 'string' ? dateOf(sent) : undefined
      if (!sentAt) errors.push(wrong(['sent'], pattern, sent))
      return outcome(errors, { id, sentAt })
    }
  },

  routelens: () =>
    pipe(
      M.from(t.type({ id: t.number, sent: t.string })),
      M.route('id', 'id'),
      M.route('sent', Dates.parse(pattern, { zone }), 'sentAt'),
      M.build,
    ).decode,

  zod: () => {
    const sent = z
      .string()
      .transform((text) => DateTime.fromFormat(text, pattern, { zone }).toJSDate())
      .pipe(z.date())
    return compiled(z.object({ id: z.number(), sent }).transform(({ id, sent }) => ({ id, sentAt: sent })))
  },
}
