// The zone and locale that a pattern is used in. Each is always named, so that the host's own never count.
import { DateTime, FixedOffsetZone, IANAZone, type Zone } from 'luxon'
import { refuseArguments } from '../checks/support.js'
import { checkOptions } from '../model/options.js'
import { OPTIONAL_FRACTION, unitsOf, type Part } from './pattern.js'

export type Choice = 'earlier' | 'later'

export interface Setting {
  readonly zone: Zone
  readonly locale: string
  readonly ambiguous?: Choice | undefined
  readonly nonexistent?: Choice | undefined
}

const zoneOf = (name: unknown): Zone => {
  if (typeof name === 'string') {
    const [whole, sign, hours = 0, minutes = 0] = /^(?:UTC|([+-])([01]\d|2[0-3]):([0-5]\d))$/i.exec(name) ?? []
    if (whole) return FixedOffsetZone.instance((sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)))
    if (/^[a-z]/i.test(name) && IANAZone.isValidZone(name)) return IANAZone.create(name)
  }
  return refuseArguments('the zone must be "UTC", an IANA name such as "Europe/Berlin", or an offset such as "+02:00"')
}

const localeOf = (tag: unknown): string => {
  let known: string | undefined
  try {
    known = typeof tag === 'string' ? Intl.DateTimeFormat.supportedLocalesOf(tag)[0] : undefined
  } catch {
    // A malformed tag is as unknown as any other.
  }
  return known ?? refuseArguments('the locale must be a language tag that this runtime has data for, such as "de-AT"')
}

const choiceOf = (name: string, value: unknown): Choice | undefined =>
  value === undefined || value === 'earlier' || value === 'later'
    ? value
    : refuseArguments(`${name} must be "earlier" or "later"`)

/** Throws `Faulty` for options that are not valid. */
export const settingOf = (options: unknown): Setting => {
  const given = checkOptions(options, ['zone', 'locale', 'ambiguous', 'nonexistent'])
  return {
    zone: zoneOf(given['zone'] ?? 'UTC'),
    locale: localeOf(given['locale'] ?? 'en-US'),
    ambiguous: choiceOf('ambiguous', given['ambiguous']),
    nonexistent: choiceOf('nonexistent', given['nonexistent']),
  }
}

/** An instant as text, in Latin digits and the Gregorian calendar whatever the locale prefers. */
export const write = (parts: ReadonlyArray<Part>, { zone, locale }: Setting, time: number): string | undefined => {
  const moment = DateTime.fromMillis(time, { zone, locale, numberingSystem: 'latn', outputCalendar: 'gregory' })
  if (!moment.isValid || !(moment.year >= 0 && moment.year <= 9999)) return undefined
  // An offset is written in whole minutes. Where it has seconds, as most did in 1890, the time gives way to it.
  const isRounded = !Number.isInteger(moment.offset) && unitsOf(parts).has('offset')
  const shown = isRounded ? moment.setZone(FixedOffsetZone.instance(Math.trunc(moment.offset))) : moment
  const textOf = (part: Part): string => {
    if (typeof part === 'string') return part
    if (part.token === OPTIONAL_FRACTION) return shown.millisecond === 0 ? '' : shown.toFormat('.SSS')
    return (part.reading ? shown : moment).toFormat(part.token)
  }
  return parts.map(textOf).join('')
}
