import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as Json from 'routelens/Json'
import * as M from 'routelens/Mapping'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'

const copying = pipe(M.between(t.array(t.number), t.array(t.number)), M.route([], []), M.build)

/** A new decoder scans, where a used one might call JSON.parse. */
const expectNearest = (numerals) => {
  expect(right(Json.decode(copying)(`[${numerals}]`))).toEqual(numerals.map(Number))
}

const withPoint = (digits, places) => {
  const text = String(digits).padStart(places + 1, '0')
  return `${text.slice(0, -places)}.${text.slice(-places)}`
}

test('a numeral of many digits is the nearest number', () => {
  const numeral = fc
    .tuple(fc.constantFrom('', '-'), fc.bigInt(0n, 10n ** 21n), fc.nat(8), fc.integer({ min: 7, max: 21 }))
    .map(([sign, digits, dropped, places]) => sign + withPoint(digits / 10n ** BigInt(dropped), places))
  fc.assert(fc.property(fc.array(numeral, { minLength: 100 }), expectNearest))
})

test('so is one that lies at the middle between two numbers, or next to it', () => {
  const around = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(4n, 56n), fc.integer({ min: 16, max: 19 }))
    .map(([mantissa, shift, length]) => {
      const places = length - String(mantissa >> shift).length
      const middle = ((2n * mantissa + 1n) * 10n ** BigInt(places)) >> (shift + 1n)
      return [-1n, 0n, 1n].map((step) => withPoint(middle + step, places))
    })
  fc.assert(fc.property(fc.array(around, { minLength: 50 }), (numerals) => expectNearest(numerals.flat())))
  expectNearest(['562949953421312.0625', '562949953421312.1875', '999999999999999.9375', '-0.000000000000000000'])
})
