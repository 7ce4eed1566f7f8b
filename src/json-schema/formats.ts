// The values of `format` that are enforced.
import { parseIsoDate } from '../model/iso-date.js'

export interface Format {
  readonly type: 'string' | 'number'
  readonly holds: (value: never) => boolean
}

const isDay = (text: string): boolean => text.length === 10 && parseIsoDate(text) instanceof Date

/** RFC 3339. A leap second falls on the last minute of a day in UTC. */
const isTime = (text: string): boolean => {
  const found = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i.exec(text)
  if (!found) return false
  const [, hour, minute, second, sign, zoneHour = 0, zoneMinute = 0] = found
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute))
  return second !== '60' || (Number(hour) * 60 + Number(minute) - offset + 1) % 1440 === 0
}

const isDateTime = (text: string): boolean =>
  isDay(text.slice(0, 10)) && /t/i.test(text.charAt(10)) && isTime(text.slice(11))

const isDuration = (text: string): boolean =>
  /^P(?:\d+W|(?=.)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/.test(text)

const isHostname = (text: string): boolean => {
  const name = text.replace(/\.$/, '')
  return name.length <= 253 && name.split('.').every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label))
}

const isEmail = (text: string): boolean => {
  const [local = '', domain = '', extra] = text.split('@')
  const isDotted = local.split('.').every((atom) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom))
  return extra === undefined && isDotted && /\..*[^.]$/.test(domain.slice(0, 254)) && isHostname(domain)
}

const isIpv4 = (text: string): boolean => {
  const parts = text.split('.')
  return parts.length === 4 && parts.every((part) => /^(?:0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256)
}

const isIpv6 = (text: string): boolean => {
  const tail = text.slice(text.lastIndexOf(':') + 1)
  const halves = (isIpv4(tail) ? `${text.slice(0, -tail.length)}0:0` : text).split('::')
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')))
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group))
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i

/** RFC 3986. Brackets stand only around an IPv6 host. */
const isUriReference = (text: string): boolean => {
  const [, before = '', host, after = ''] = /^((?:[^/?#]*:)?\/\/(?:[^/?#@]*@)?)\[([^\]]*)\](.*)$/s.exec(text) ?? []
  const rest = host === undefined ? text : before + after
  if (host !== undefined && !isIpv6(host)) return false
  if (/^[^/?#:]*:/.test(rest) && !SCHEME.test(rest)) return false
  return !/[^\w.~:/?#@!$&'()*+,;=%-]|%(?![\da-f]{2})|#.*#/i.test(rest)
}

export const regExpOf = (source: string): RegExp | undefined => {
  try {
    return new RegExp(source, 'u')
  } catch {
    return undefined
  }
}

const ofText = (holds: (text: string) => boolean): Format => ({ type: 'string', holds })
const ofNumber = (holds: (value: number) => boolean): Format => ({ type: 'number', holds })

export const builtInFormats = (): ReadonlyMap<string, Format> =>
  new Map(
    Object.entries({
      date: ofText(isDay),
      time: ofText(isTime),
      'date-time': ofText(isDateTime),
      duration: ofText(isDuration),
      email: ofText(isEmail),
      hostname: ofText(isHostname),
      ipv4: ofText(isIpv4),
      ipv6: ofText(isIpv6),
      uri: ofText((text) => SCHEME.test(text) && isUriReference(text)),
      'uri-reference': ofText(isUriReference),
      uuid: ofText((text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)),
      regex: ofText((text) => regExpOf(text) !== undefined),
      'json-pointer': ofText((text) => !/^[^/]|~(?![01])/.test(text)),
      // OpenAPI's. Any text is a password or binary, and any number is a double.
      byte: ofText((text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text)),
      binary: ofText(() => true),
      password: ofText(() => true),
      int32: ofNumber((value) => (value | 0) === value),
      int64: ofNumber((value) => Number.isInteger(value) && Math.abs(value) <= 2 ** 63),
      float: ofNumber((value) => Number.isFinite(Math.fround(value))),
      double: ofNumber(() => true),
    }),
  )
