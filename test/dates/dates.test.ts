import fc from 'fast-check'
import * as t from 'io-ts'
import { Settings } from 'luxon'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Dates from 'routelens/Dates'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { back, between, gives, isReversible, messageOf, refuses } from '../checks/support.js'
import { faults, left, right } from '../support/results.js'

const read = (text, pattern, options) => gives(text, Dates.parse(pattern, options)).toISOString()
const utc = { zone: 'UTC' }
const berlin = { zone: 'Europe/Berlin' }
const CLOCK = 'yyyy-MM-dd HH:mm'

describe('parse', () => {
  it.each([
    ['17.05.2024', 'dd.MM.yyyy', {}, '2024-05-17T00:00:00.000Z'],
    ['17.05.2024', 'dd.MM.yyyy', berlin, '2024-05-16T22:00:00.000Z'],
    ['2024-01-05 09:30', CLOCK, { zone: '-03:30' }, '2024-01-05T13:00:00.000Z'],
    ['5/7/24 12:05 am', 'M/d/yy h:mm a', utc, '2024-05-07T00:05:00.000Z'],
    ['5/7/69 12:05 PM', 'M/d/yy h:mm a', utc, '1969-05-07T12:05:00.000Z'],
    ['Fri, 17 May 2024 09:30:00 +0230', 'EEE, d MMM yyyy HH:mm:ss ZZZ', berlin, '2024-05-17T07:00:00.000Z'],
    ['20240517T093000.1239Z', "yyyyMMdd'T'HHmmss.uZZ", {}, '2024-05-17T09:30:00.123Z'],
    ['3. MÄRZ 2024', 'd. MMMM yyyy', { locale: 'de' }, '2024-03-03T00:00:00.000Z'],
    ['2020-W53-5', "kkkk-'W'WW-E", {}, '2021-01-01T00:00:00.000Z'],
    ['2024/366', 'yyyy/ooo', {}, '2024-12-31T00:00:00.000Z'],
    ['0024-05', 'yyyy-MM', {}, '0024-05-01T00:00:00.000Z'],
    ["2024-05-17 9 o'clock", "yyyy-MM-dd H 'o''clock'", utc, '2024-05-17T09:00:00.000Z'],
  ])('reads %s as %s', (text, pattern, options, instant) => {
    expect(read(text, pattern, options)).toBe(instant)
  })

  it.each([
    ['2023-02-30 00:00', CLOCK],
    ['2023-00-10 00:00', CLOCK],
    ['2023-02-03 24:00', CLOCK],
    ['2023-02-03 10:60', CLOCK],
    ['2023-02-03 10:00 ', CLOCK],
    ['', CLOCK],
    ['2023-02-03 13 PM', 'yyyy-MM-dd h a'],
    ['2023-02-03 10 +99:00', 'yyyy-MM-dd H ZZ'],
    ['Mon 2024-05-17', 'EEE yyyy-MM-dd'],
    ['0 2024-05-17', 'E yyyy-MM-dd'],
    ['2024-05 June', 'yyyy-MM MMMM'],
    ['2024-53', 'kkkk-WW'],
    ['2024-00', 'kkkk-WW'],
    ['2023/366', 'yyyy/o'],
    ['2023/0', 'yyyy/o'],
  ])('refuses %j as %s', (text, pattern) => {
    expect(refuses(text, Dates.parse(pattern, utc))).toBe('invalid_value')
  })

  it('refuses a time that the clocks skip, unless it is told which way to move it', () => {
    const text = '2024-03-31 02:30'
    expect(messageOf(text, Dates.parse(CLOCK, { ...berlin, ambiguous: 'later' }))).toMatch(
      /^does not exist in Europe\/Berlin/,
    )
    expect(read(text, CLOCK, { ...berlin, nonexistent: 'earlier' })).toBe('2024-03-31T00:30:00.000Z')
    expect(read(text, CLOCK, { ...berlin, nonexistent: 'later' })).toBe('2024-03-31T01:30:00.000Z')
  })

  it('refuses a time that the clocks show twice, unless it is told which is meant', () => {
    const text = '2024-10-27 02:30'
    expect(messageOf(text, Dates.parse(CLOCK, berlin))).toMatch(/^is ambiguous in Europe\/Berlin/)
    expect(read(text, CLOCK, { ...berlin, ambiguous: 'earlier' })).toBe('2024-10-27T00:30:00.000Z')
    expect(read(text, CLOCK, { ...berlin, ambiguous: 'later' })).toBe('2024-10-27T01:30:00.000Z')
    expect(read('2024-10-27 03:00', CLOCK, berlin)).toBe('2024-10-27T02:00:00.000Z')
    expect(refuses('2024-04-07 01:45', Dates.parse(CLOCK, { zone: 'Australia/Lord_Howe' }))).toBe('invalid_value')
  })

  it('reads a day with no midnight as its first moment, and refuses a day that was skipped', () => {
    expect(read('2018-11-04', 'yyyy-MM-dd', { zone: 'America/Sao_Paulo' })).toBe('2018-11-04T03:00:00.000Z')
    expect(refuses('2011-12-30', Dates.parse('yyyy-MM-dd', { zone: 'Pacific/Apia' }))).toBe('invalid_value')
  })
})

describe('format', () => {
  const instant = new Date('2024-03-03T23:05:09.007Z')

  it.each([
    ['yyyy-MM-dd HH:mm:ss.SSS ZZ', {}, '2024-03-03 23:05:09.007 +00:00'],
    ['EEEE, d. MMMM yyyy H:mm z', { ...berlin, locale: 'de' }, 'Montag, 4. März 2024 0:05 Europe/Berlin'],
    ["h:mm a, 'Q'q", {}, '11:05 PM, Q1'],
    ['yyyy-MM-dd', { locale: 'fa-IR' }, '2024-03-03'],
    ['yyyy', { locale: 'th-u-ca-buddhist-nu-thai' }, '2024'],
  ])('writes %s', (pattern, options, text) => {
    expect(gives(instant, Dates.format(pattern, options))).toBe(text)
  })

  it('writes epoch times and other patterns', () => {
    expect(gives(86_400, C.fromEpoch('seconds'), Dates.format('dd/MM/yy'))).toBe('02/01/70')
    expect(gives('17.05.2024', Dates.parse('dd.MM.yyyy'), Dates.format('MMM d'))).toBe('May 17')
  })

  it('refuses what is no Date, and a year that four digits cannot hold', () => {
    expect(
      [new Date(NaN), '2024', new Date(8.64e15), new Date(-1e14)].map((value) => refuses(value, Dates.format('yyyy'))),
    ).toEqual(['invalid_type', 'invalid_type', 'invalid_value', 'invalid_value'])
  })
})

it.each([
  ['YYYY-MM-dd', {}, 'did you mean "yyyy"?'],
  ['yyyy-MM-DD', {}, 'did you mean "dd"?'],
  ['yyyy-MM-ddTHH', utc, 'put text in single quotes'],
  ["yyyy 'at", {}, 'not closed'],
  ['yyyy-mm-dd', {}, '"MM" is the month'],
  ['yyyy-MM-dd hh:mm', utc, '"HH" is the 24-hour clock'],
  ['MM-dd', {}, 'needs a year'],
  ['yyyy z', {}, 'written but not read'],
  [CLOCK, {}, 'name a zone'],
  [CLOCK, { zone: 'local' }, 'the zone must be'],
  [CLOCK, { zone: 'Europe/Nowhere' }, 'the zone must be'],
  ['yyyy', { locale: 'xx' }, 'the locale must be'],
  ['yyyy', { locale: 'de_DE' }, 'the locale must be'],
  ['yyyy', { ambiguous: 'first' }, 'must be "earlier" or "later"'],
  ['yyyy', { zones: 'UTC' }, 'did you mean "zone"?'],
  [undefined, {}, 'expected a pattern'],
])('parsing by %s with %j is a faulty definition', (pattern, options, advice) => {
  const errors = left(M.verify(between(t.string, K.date, Dates.parse(pattern, options))))
  expect(errors).toMatchObject([{ code: 'invalid_mapping', message: expect.stringContaining(advice) }])
})

it("does not depend on the application's luxon settings", () => {
  const changes = {
    defaultZone: 'Asia/Tokyo',
    defaultLocale: 'fr',
    defaultNumberingSystem: 'arab',
    defaultOutputCalendar: 'islamic',
    twoDigitCutoffYear: 10,
    throwOnInvalid: true,
  }
  const before = Object.fromEntries(Object.keys(changes).map((key) => [key, Settings[key]]))
  Object.assign(Settings, changes)
  try {
    expect(gives('1 May 24', Dates.parse('d MMMM yy'), Dates.format('d MMMM yyyy HH'))).toBe('1 May 2024 00')
    expect(refuses('31 April 24', Dates.parse('d MMMM yy'))).toBe('invalid_value')
  } finally {
    Object.assign(Settings, before)
  }
})

it('reads whatever it writes, in any zone and locale', () => {
  const pattern = 'EEE EEEE d MMM MMMM LLLL yyyy h:mm:ss.SSS a'
  const zones = fc.constantFrom('Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe', 'Africa/Monrovia', '+05:45')
  const locales = fc.constantFrom('en-US', 'en-GB', 'de', 'fr', 'es', 'ru', 'tr', 'el', 'ja', 'ar', 'fa')
  const dates = fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  fc.assert(
    fc.property(zones, locales, dates, (zone, locale, date) => {
      const text = right(Dates.format(pattern, { zone, locale })(date))
      const readings = ['earlier', 'later'].map((ambiguous) =>
        right(Dates.parse(pattern, { zone, locale, ambiguous })(text)),
      )
      expect(readings).toContainEqual(date)
    }),
  )
})

describe('the way back', () => {
  it('writes a parsed date in its pattern, and refuses one that the pattern cannot hold', () => {
    const parse = Dates.parse(CLOCK, berlin)
    expect(right(back(t.string, parse, new Date('2024-05-17T07:30Z')))).toEqual({ a: '2024-05-17 09:30' })
    for (const instant of ['2024-05-17T07:30:01Z', '2024-10-27T00:30Z']) {
      expect(faults(back(t.string, parse, new Date(instant)))).toEqual(['irreversible b -> a'])
    }
  })

  it('reads a formatted date only if the pattern keeps the whole instant', () => {
    const whole = Dates.format('yyyy-MM-dd HH:mm:ss.SSS', berlin)
    expect(right(back(K.date, whole, '1970-01-01 01:00:00.005'))).toEqual({ a: new Date(5) })
    for (const pattern of [CLOCK, 'yy-MM-dd HH:mm:ss.SSS', 'HH:mm:ss.SSS'])
      expect(isReversible(K.date, Dates.format(pattern))).toBe(false)
  })
})

describe('timestamp', () => {
  const at = (time) => new Date(`2024-05-17T${time}Z`)

  it.each([
    ['2024-05-17 09:30:00.12+02', at('07:30:00.120')],
    ['2024-05-17 13:00:00+05:30', at('07:30:00')],
    ['2024-05-17 08:23:28+00:53:28', at('07:30:00')],
    ['2024-05-17 02:30:00.123999-05:00', at('07:30:00.123')],
    ['2024-05-17 09:30:00.5 +0200 CEST m=+0.000012345', at('07:30:00.500')],
    ['2024-05-17 04:30:00 -0300 -03', at('07:30:00')],
    ['2024-05-17T09:30+02:00[Europe/Berlin]', at('07:30:00')],
    ['2024-05-17T07:30:00.1234567Z', at('07:30:00.123')],
    ['2024-05-17 09:30:00.0000000 +02:00', at('07:30:00')],
    ['2024-05-17 07:30:00 UTC', at('07:30:00')],
    ['2024-05-17', at('00:00:00')],
  ])('reads %s', (text, date) => {
    expect(right(Dates.timestamp()(text))).toEqual(date)
  })

  it('reads a time with no offset only in a zone that is named', () => {
    expect(left(Dates.timestamp()('2024-05-17 09:30:00')).message).toMatch(/name its zone/)
    const berlin = Dates.timestamp({ zone: 'Europe/Berlin' })
    expect(right(berlin('2024-05-17 09:30:00.0'))).toEqual(at('07:30:00'))
    expect(left(berlin('2024-10-27 02:30:00')).message).toMatch(/ambiguous/)
  })

  it.each([
    '0000-00-00 00:00:00',
    '2023-02-29 10:00:00+00',
    '2024-05-17 24:00:00+00',
    '2024-05-17 10:00:00+25',
    '2024-05-17 10:00:00 CEST',
    '2024-05-17 10:00:00+00 BC',
    'infinity',
  ])('refuses %s', (text) => {
    expect(left(Dates.timestamp({ zone: 'UTC' })(text)).code).toBe('invalid_value')
  })
})

describe('fractions and offsets', () => {
  it('[.u] reads and writes a fraction that comes and goes', () => {
    const pattern = 'yyyy-MM-dd HH:mm:ss[.u]ZZ'
    for (const text of ['2024-05-17 07:30:00.120+00:00', '2024-05-17 07:30:00+00:00']) {
      const date = right(Dates.parse(pattern)(text))
      expect([date, right(Dates.format(pattern)(date))]).toEqual([new Date(text), text])
    }
  })

  it('a pattern that repeats its units cannot hang a run', () => {
    const parse = Dates.parse(`yyyy ${'dM'.repeat(90)}`)
    expect(messageOf(`2024 ${'1'.repeat(270)}x`, parse)).toMatch(/^expected a date in the pattern/)
    expect(right(parse(`2024 ${'1'.repeat(180)}`))).toEqual(new Date('2024-01-01'))
    expect(right(parse(`2024 ${'1'.repeat(360)}`))).toEqual(new Date('2024-11-11'))
  })

  it.each([
    ["yyyy-MM-dd '('d MMMM')'", '2024-07-05 (5 ČERVENCE)', 'cs', '2024-07-05'],
    ['yyyy-MM-dd HH:mm:ss[.u]Z yy', '2024-07-05 10:00:00+2 24', 'en', '2024-07-05T08:00Z'],
    ['yyyy-MM-dd HH:mm:ss.uZ yy', '2024-07-05 10:00:00.123456789Z 24', 'en', '2024-07-05T10:00:00.123Z'],
  ])('%s repeats a unit, and reads as any other', (pattern, text, locale, instant) => {
    expect(right(Dates.parse(pattern, { locale })(text))).toEqual(new Date(instant))
  })

  it('other brackets are text', () => {
    expect(right(Dates.parse('[dd/MMM/yyyy]')('[17/May/2024]'))).toEqual(new Date('2024-05-17'))
  })

  it('a longer fraction is pointed to the token that reads it', () => {
    expect(left(Dates.parse('yyyy-MM-dd HH:mm:ss.SSSSSSZ')(''))[0].message).toMatch(/did you mean "u"/)
  })

  it('an offset that had seconds is written so that the instant stays', () => {
    const write = Dates.format("yyyy-MM-dd'T'HH:mm:ssZZ z", { zone: 'Europe/Berlin' })
    expect(right(write(new Date('1890-01-01T00:00:00Z')))).toBe('1890-01-01T00:53:00+00:53 Europe/Berlin')
  })

  it.each([
    ['Europe/Berlin', '2024-10-24'],
    ['America/Sao_Paulo', '2018-11-01'],
    ['Pacific/Apia', '2011-12-27'],
    ['Australia/Lord_Howe', '2024-04-03'],
  ])('every hour of a week in which %s changes its clocks reads back', (zone, day) => {
    const pattern = 'yyyy-MM-dd HH:mm'
    const readers = ['earlier', 'later'].map((ambiguous) => Dates.parse(pattern, { zone, ambiguous }))
    for (let hour = 0; hour < 168; hour++) {
      const date = new Date(Date.parse(day) + hour * 3_600_000)
      const text = right(Dates.format(pattern, { zone })(date))
      expect(readers.map((read) => right(read(text)))).toContainEqual(date)
    }
  })
})
