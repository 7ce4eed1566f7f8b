// A value can often be written in several ways. An edited one is written the way that it was.

const CANONICAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:([Tt])\d\d:\d\d(:\d\d)?(?:\.(\d+))?([Zz]|([+-])(\d\d):?(\d\d)?))?$/

/** An instant, given as `toISOString` writes it, with the offset of an older date and no more digits than it needs. */
const dateLike = (old: string, instant: string): string => {
  const form = ISO_DATE.exec(old)
  if (!form) return instant
  const [, separator, hadSeconds, hadFraction = '', zone, sign, hours = '0', minutes = '0'] = form
  if (!separator) return instant.endsWith('T00:00:00.000Z') ? instant.slice(0, 10) : instant
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes))
  const local = new Date(Date.parse(instant) + offset * 60_000)
  const text = Number.isNaN(local.getTime()) ? '' : local.toISOString()
  if (!CANONICAL.test(text)) return instant
  const fraction = text.slice(20, 23).replace(/0+$/, '').padEnd(hadFraction.length, '0')
  const seconds = hadSeconds || fraction || local.getUTCSeconds() > 0 ? text.slice(16, 19) : ''
  return `${text.slice(0, 10)}${separator}${text.slice(11, 16)}${seconds}${fraction && `.${fraction}`}${zone}`
}

const like = (old: unknown, written: unknown): unknown => {
  if (typeof old === 'number' && typeof written === 'string') return Number(written)
  if (typeof old !== 'string') return written
  if (typeof written === 'number') return String(written)
  return typeof written === 'string' && CANONICAL.test(written) ? dateLike(old.trim(), written) : written
}

/** `written` in the form of the value that it replaces, if that reads the same. */
export const inFormOf = (old: unknown, written: unknown, readsTheSame: (other: unknown) => boolean): unknown => {
  const other = like(old, written)
  return !Object.is(other, written) && readsTheSame(other) ? other : written
}
