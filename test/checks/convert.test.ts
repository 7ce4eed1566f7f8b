import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'
import { between, gives, messageOf, refuses } from './support.js'

describe('toNumber', () => {
  it.each([
    ['12', 12],
    ['-1.5', -1.5],
    ['+.5', 0.5],
    ['007', 7],
    ['1e3', 1000],
    ['0.000', 0],
    ['6.02214076e23', 6.02214076e23],
    ['9007199254740992', 2 ** 53],
    ['18446744073709551616', 2 ** 64],
    [3.25, 3.25],
  ])('reads %j', (text, value) => {
    expect(gives(text, C.toNumber)).toBe(value)
  })

  it.each(['', ' ', ' 1', '1\n', '1.', '.', '-', '0x10', '1_000', '1,5', 'NaN', 'Infinity', '12px', '١٢'])(
    'refuses %j',
    (text) => {
      expect(refuses(text, C.toNumber)).toBe('invalid_value')
    },
  )

  it.each(['9007199254740993', '9007199254740993.5', '1e999', '1e-999'])('does not round %s', (text) => {
    expect(messageOf(text, C.toNumber)).toBe('is out of the range that a number holds exactly')
  })

  it('refuses other kinds, and takes no object in the input for options', () => {
    for (const value of [null, true, [], NaN, Infinity, { decimal: ',' }])
      expect(refuses(value, C.toNumber)).toBe('invalid_type')
    expect(refuses(undefined, C.toNumber)).toBe('missing')
  })

  it('reads the separators that are named, with groups of three', () => {
    const german = C.toNumber({ decimal: ',', grouping: '.' })
    expect(['1.234,5', '1234,5', '-1.234.567'].map((text) => gives(text, german))).toEqual([1234.5, 1234.5, -1234567])
    for (const text of ['1.5', '0.123', '1.23,4', '1234.567', '1,234.5'])
      expect(refuses(text, german)).toBe('invalid_value')
    expect(gives('1$234*5', C.toNumber({ decimal: '*', grouping: '$' }))).toBe(1234.5)
  })

  it('works as a plain function', () => {
    expect(['1', '2.5'].map(C.toNumber)).toEqual([E.right(1), E.right(2.5)])
    expect(C.toNumber({ decimal: ',' })('2,5')).toEqual(E.right(2.5))
  })
})

describe('toInt and toBigInt', () => {
  it('read whole numbers of any kind', () => {
    expect(['-42', 7, 7n, '-0'].map((value) => gives(value, C.toInt))).toEqual([-42, 7, 7, 0])
    expect(['9007199254740993', '+1', 7, 7n].map((value) => gives(value, C.toBigInt))).toEqual([
      9007199254740993n,
      1n,
      7n,
      7n,
    ])
  })

  it.each(['', '1.5', '1.0', '1e3', '0x10', ' 1', 1.5, NaN, 2 ** 53])('refuse %j', (value) => {
    expect([refuses(value, C.toInt), refuses(value, C.toBigInt)]).toEqual(['invalid_value', 'invalid_value'])
  })

  it('do not round, and do not start on an absurd length', () => {
    for (const value of ['9007199254740993', 2n ** 53n]) expect(refuses(value, C.toInt)).toBe('invalid_value')
    expect(refuses('1'.repeat(10_001), C.toBigInt)).toBe('too_large')
    expect(refuses(1n << 40_000n, C.toText)).toBe('too_large')
  })
})

describe('toBoolean and toText', () => {
  it('read the usual spellings', () => {
    for (const value of ['true', 'YES', 'On', '1', 1, true]) expect(gives(value, C.toBoolean)).toBe(true)
    for (const value of ['false', 'No', 'OFF', '0', 0, false]) expect(gives(value, C.toBoolean)).toBe(false)
    for (const value of ['maybe', '', 2, 'true ']) expect(refuses(value, C.toBoolean)).toBe('invalid_value')
  })

  it('write scalars, and nothing else', () => {
    expect(['a', 1.5, 2n, false, new Date(0)].map((value) => gives(value, C.toText))).toEqual([
      'a',
      '1.5',
      '2',
      'false',
      '1970-01-01T00:00:00.000Z',
    ])
    for (const value of [null, NaN, {}, [], new Date(NaN), Symbol()])
      expect(refuses(value, C.toText)).toBe('invalid_type')
  })
})

describe('isoDate', () => {
  it('reads a date alone as midnight UTC', () => {
    expect(gives('2024-02-29', C.isoDate)).toEqual(new Date(Date.UTC(2024, 1, 29)))
  })

  it.each([
    '2023-02-30T00:00:00Z',
    '2023-02-29',
    '1900-02-29',
    'room 1',
    '',
    '2024-1-5',
    '2024-01-05T24:00:00Z',
    '2024-01-05T10:00:00+24:00',
  ])('refuses %j', (text) => {
    expect(refuses(text, C.isoDate)).toBe('invalid_value')
  })

  it('asks for the zone of a time', () => {
    expect(messageOf('2024-01-05T10:00:00', C.isoDate)).toMatch(/^has a time but no zone/)
  })

  it('agrees with Date on every valid text, and refuses every day that Date moves', () => {
    const mapping = between(t.string, t.unknown, C.isoDate)
    const part = (min, max, width = 2) => fc.integer({ min, max }).map((value) => String(value).padStart(width, '0'))
    const zone = fc.oneof(
      fc.constant('Z'),
      fc.tuple(fc.constantFrom('+', '-'), part(0, 23), fc.constant(':'), part(0, 59)).map((parts) => parts.join('')),
    )
    const day = fc.oneof(part(1, 31), part(28, 31))
    fc.assert(
      fc.property(
        part(0, 9999, 4),
        part(1, 12),
        day,
        part(0, 23),
        part(0, 59),
        part(0, 59),
        part(0, 999, 3),
        zone,
        (y, m, d, h, min, s, ms, z) => {
          const text = `${y}-${m}-${d}T${h}:${min}:${s}.${ms}${z}`
          const result = mapping.decode({ a: text })
          if (new Date(`${y}-${m}-${d}`).getUTCDate() === Number(d)) expect(right(result).b).toEqual(new Date(text))
          else expect(result._tag).toBe('Left')
        },
      ),
      { numRuns: 2000 },
    )
  })
})

describe('fromEpoch', () => {
  it('reads numbers and numerals in its unit', () => {
    expect(gives(1.001, C.fromEpoch('seconds'))).toEqual(new Date(1001))
    expect(gives('-5', C.fromEpoch('milliseconds'))).toEqual(new Date(-5))
  })

  it('refuses what no Date can hold, and empty text', () => {
    for (const value of [1e13, '']) expect(refuses(value, C.fromEpoch('seconds'))).toBe('invalid_value')
  })
})

describe('lookup', () => {
  const state = C.lookup({ o: 'open', 1: 'one', true: 'yes' })

  it('matches keys by their text, and lists them for any other', () => {
    expect(['o', 1, true].map((key) => gives(key, state))).toEqual(['open', 'one', 'yes'])
    expect(messageOf('secret', state)).toBe('expected "1" | "o" | "true", received another string')
  })

  it('treats keys as data', () => {
    for (const key of ['constructor', '__proto__', 'toString']) expect(refuses(key, state)).toBe('invalid_value')
    expect(gives('__proto__', C.lookup(JSON.parse('{"__proto__":1}')))).toBe(1)
  })

  it('falls back for an unknown, null or absent key', () => {
    for (const key of ['x', null, undefined]) expect(gives(key, C.lookup({ null: 1 }, { fallback: 0 }))).toBe(0)
    expect(gives('x', C.lookup({}, { fallback: undefined }))).toBeUndefined()
  })

  it("matches a Map's keys by identity", () => {
    const table = C.lookup(
      new Map([
        [1, 'number'],
        [null, 'none'],
      ]),
    )
    expect([gives(1, table), gives(null, table), refuses('1', table)]).toEqual(['number', 'none', 'invalid_value'])
  })

  it('shares no value with the table or between results', () => {
    const table = { a: { tags: ['x'] } }
    const checkPoint = C.lookup(table, { fallback: [] })
    table.a.tags.push('later')
    gives('a', checkPoint).tags.push('mine')
    gives('b', checkPoint).push('mine')
    expect([gives('a', checkPoint), gives('b', checkPoint)]).toEqual([{ tags: ['x'] }, []])
  })

  it('gives no fallback for a field that a patch leaves out', () => {
    const mapping = between(t.union([t.string, t.undefined]), t.number, C.lookup({ a: 1 }, { fallback: 0 }))
    expect(right(M.partial(mapping).decode({}))).toStrictEqual({})
    expect(right(M.into(mapping, { b: 1 })({}))).toEqual({ b: 1 })
  })

  it('is still held to the target codec', () => {
    expect(left(between(t.string, t.literal('open'), state).decode({ a: '1' }))[0].code).toBe('invalid_target')
  })
})

describe('ranges', () => {
  it('takes the first band, with inclusive and open ends', () => {
    const size = C.ranges([
      { max: 0, value: 'none' },
      { min: 0, max: 9, value: 'few' },
      { min: 10, value: 'many' },
    ])
    expect([-1e9, 0, 9, 10n, 1e9].map((value) => gives(value, size))).toEqual(['none', 'none', 'few', 'many', 'many'])
    expect([refuses(9.5, size), refuses(NaN, size), refuses('1', size)]).toEqual([
      'invalid_value',
      'invalid_type',
      'invalid_type',
    ])
  })

  it('falls back outside every band', () => {
    expect(gives(5, C.ranges([{ min: 10, value: 1 }], { fallback: null }))).toBeNull()
  })
})

describe('faulty arguments', () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()

  it.each([
    ['toNumber', () => C.toNumber({ grouping: '.' })],
    ['toNumber', () => C.toNumber({ decimal: '1' })],
    ['toNumber', () => C.toNumber({ decimals: ',' })],
    ['fromEpoch', () => C.fromEpoch('s')],
    ['lookup', () => C.lookup(null)],
    ['lookup', () => C.lookup(proxy)],
    ['lookup', () => C.lookup({}, { default: 1 })],
    ['ranges', () => C.ranges([{ from: 1, value: 1 }])],
    ['ranges', () => C.ranges([{ min: 2, max: 1, value: 1 }])],
    ['ranges', () => C.ranges([{ min: 2 }])],
    ['ranges', () => C.ranges()],
    ['keepIf', () => C.keepIf()],
    ['filter', () => C.filter('x')],
    ['at', () => C.at(0.5)],
    ['concat', () => C.concat(1)],
    ['split', () => C.split('')],
    ['join', () => C.join()],
    ['minLength', () => C.minLength(-1)],
    ['max', () => C.max(NaN)],
    ['matches', () => C.matches('a+')],
    ['oneOf', () => C.oneOf('a', 'b')],
  ])('of %s make the mapping faulty (%#)', (name, make) => {
    const fault = { code: 'invalid_mapping', message: expect.stringContaining(`${name}: `) }
    expect(left(M.verify(between(t.unknown, t.unknown, make())))).toMatchObject([fault])
    expect(left(make()('1'))).toMatchObject([fault])
  })
})

describe('toNumber, with the separators of a locale', () => {
  const locales = 'en-US en-IN hi bn de de-AT de-CH fr fr-CH es it pt-BR nl pl ru sv fi nb tr he ar ar-EG fa ja'

  it.each(locales.split(' '))('reads what Intl prints for %s', (locale) => {
    const format = new Intl.NumberFormat(locale)
    const part = (type) => format.formatToParts(1234567.5).find((one) => one.type === type).value
    // The separator is named as a keyboard types it.
    const grouping = part('group').replace(/\s/, ' ').replace('’', "'")
    const read = C.toNumber({ decimal: part('decimal'), grouping })
    const values = [0, 0.5, -7, 1234.5, 12345, -123456789.125]
    expect(values.map((value) => right(read(format.format(value))))).toEqual(values)
  })

  it('still refuses groups of another size, and without separators any sign but + and -', () => {
    for (const text of ['1,23', '12,34,56', '123,45,678', '01,234'])
      expect(refuses(text, C.toNumber({ grouping: ',' }))).toBe('invalid_value')
    expect(refuses('\u22121', C.toNumber)).toBe('invalid_value')
  })
})

it('a large number printed with 17 digits and an exponent is not taken for a rounded one', () => {
  expect(gives('[6.0221407599999999e+23]', C.json)).toEqual([6.02214076e23])
  expect(refuses('9.007199254740993e15', C.json)).toBe('invalid_value')
})
