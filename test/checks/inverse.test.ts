import fc from 'fast-check'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { back, between, isReversible } from './support.js'

const finite = fc.double({ noNaN: true, noDefaultInfinity: true })
const date = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
const word = fc.stringMatching(/^[a-z ]+$/)
const german = C.toNumber({ decimal: ',', grouping: '.' })
const optional = t.union([t.string, t.undefined])

describe('going back and forth gives the same value', () => {
  it.each([
    ['toNumber', t.string, C.toNumber, finite],
    ['toNumber with separators', t.string, german, finite],
    ['toInt', t.string, C.toInt, fc.maxSafeInteger()],
    ['toBigInt', t.string, C.toBigInt, fc.bigInt()],
    ['toBoolean', t.string, C.toBoolean, fc.boolean()],
    ['toText of a number', t.number, C.toText, finite.map(String)],
    ['toText of a bigint', t.bigint, C.toText, fc.bigInt().map(String)],
    ['toText of a Date', K.date, C.toText, date.map((value) => value.toISOString())],
    ['isoDate', t.string, C.isoDate, date],
    ['fromEpoch', t.number, C.fromEpoch('seconds'), date],
    ['fromEpoch of text', t.string, C.fromEpoch('milliseconds'), date],
    ['json', t.string, C.json, fc.json().map((text) => JSON.parse(text))],
    ['split', t.string, C.split(','), fc.array(word)],
    ['join', t.array(t.string), C.join(', '), fc.string()],
    ['escapeHtml', t.string, C.escapeHtml, fc.string({ unit: fc.constantFrom('&amp;', 'lt;', '&lt;', '&#39;', 'a') })],
    ['toOption', K.nullable(t.string), C.toOption, fc.option(word).map(O.fromNullable)],
  ])('through %s', (_, source, checkPoint, results) => {
    const mapping = between(source, t.unknown, checkPoint)
    const reversed = right(M.reverse(mapping))
    fc.assert(
      fc.property(results, (b) => void expect(right(mapping.decode(right(reversed.decode({ b }))))).toEqual({ b })),
    )
  })
})

it.each([
  ['grouped digits', t.string, german, 1234567.5, '1.234.567,5'],
  ['a number for a number', t.number, C.toNumber, 1.5, 1.5],
  ['a bigint for a bigint', t.bigint, C.toInt, 7, 7n],
  ['1 for a numeric flag', t.number, C.toBoolean, true, 1],
  ["the source's own word", t.keyof({ yes: 0, no: 0 }), C.toBoolean, false, 'no'],
  ['a boolean for its text', t.boolean, C.toText, 'false', false],
  [
    'a day for a source of days',
    t.refinement(t.string, (text) => text.length === 10),
    C.isoDate,
    new Date(0),
    '1970-01-01',
  ],
  ['a numeric key', t.number, C.lookup({ 1: 'low', 2: 'high' }), 'high', 2],
  [
    "a Map's key",
    K.nullable(t.string),
    C.lookup(
      new Map([
        [null, 0],
        ['a', 1],
      ]),
    ),
    0,
    null,
  ],
  ['the one key that falls back', t.keyof({ a: 0, b: 0 }), C.lookup({ a: 1 }, { fallback: 0 }), 0, 'b'],
  ['null for none', K.nullable(t.string), C.toOption, O.none, null],
  ['absence for none', optional, C.toOption, O.none, undefined],
  ['empty text for absence', t.string, C.blankToAbsent, undefined, ''],
  ['absence for absence', optional, C.blankToAbsent, undefined, undefined],
])('the way back writes %s', (_, source, checkPoint, value, original) => {
  expect(right(back(source, checkPoint, value)).a).toBe(original)
})

it.each([
  ['an item that holds the separator', t.string, C.split(','), ['a,b']],
  ['one empty item', t.string, C.split(','), ['']],
  ['a Date as JSON', t.string, C.json, { at: new Date(0) }],
  ['NaN as JSON', t.string, C.json, [NaN]],
  ['a year of five digits', t.string, C.isoDate, new Date(3e14)],
  ['milliseconds as whole seconds', t.Int, C.fromEpoch('seconds'), new Date(1500)],
  ['a numeral that is written otherwise', t.number, C.toText, '1.0'],
  ['a bigint that a number would round', t.number, C.toBigInt, 2n ** 53n + 1n],
  ['a value that is not in the table', t.string, C.lookup({ a: 1 }), 2],
  ['bare markup', t.string, C.escapeHtml, '<b>'],
  ['blank text', t.string, C.blankToAbsent, ' '],
  ['none where a value is needed', t.string, C.toOption, O.none],
])('the way back refuses %s', (_, source, checkPoint, value) => {
  expect(faults(back(source, checkPoint, value))).toEqual(['irreversible b -> a'])
})

it('what loses information has no way back', () => {
  const texts = t.array(t.string)
  expect([
    isReversible(t.string, C.lookup({ a: 1, b: 1 })),
    isReversible(t.string, C.lookup({ a: 1 }, { fallback: 0 })),
    isReversible(t.number, C.ranges([{ value: 1 }])),
    isReversible(t.string, C.keepIf(Boolean)),
    isReversible(texts, C.filter(Boolean)),
    isReversible(texts, C.at(0)),
    isReversible(texts, C.join('')),
    isReversible(texts, C.concat(C.each(C.trim))),
    isReversible(t.array(texts), C.flatten),
  ]).toEqual(Array(9).fill(false))
})

it('only a conversion that is one to one, both ways, makes an Iso', () => {
  const isIso = (...parts) => M.toIso(between(...parts))._tag === 'Right'
  expect(isIso(t.keyof({ o: 0, c: 0 }), t.boolean, C.lookup({ o: true, c: false }))).toBe(true)
  expect(isIso(t.keyof({ o: 0, c: 0 }), t.keyof({ a: 0, b: 0 }), C.lookup({ o: 'a', c: 'b' }))).toBe(true)
  expect(isIso(t.Int, K.finite, C.toNumber)).toBe(false)
  expect(isIso(t.string, t.boolean, C.toBoolean)).toBe(false)
  expect(isIso(t.string, t.number, C.toNumber)).toBe(false)
  expect(isIso(t.string, t.array(t.string), C.split(','))).toBe(false)
})
