import * as t from 'io-ts'
import { NumberFromString } from 'io-ts-types'
import { Lens } from 'monocle-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { right } from '../../support/results.js'
import { field, from, ISO, mapping } from '../support.js'
import { back, there } from './support.js'

const { string, number } = t
const Code = t.refinement(string, (text) => /^[A-Z]{3}$/.test(text), 'Code')

describe('the way back picks a value that the mapping accepts', () => {
  it.each([
    ['an enum in lower case', t.keyof({ 'No-One': 0, ALL: 0 }), [C.lower], 'No-One'],
    ['a refined text in lower case', Code, [C.trim, C.lower], 'EUR'],
    ['a pattern before a normaliser', string, [C.matches(/^[a-z]+$/), C.upper], 'abc'],
    ['a text that is blank once trimmed', string, [C.nonEmpty, C.trim], ' '],
    ['a table before a normaliser', string, [C.lookup({ o: 'Open now' }), C.upper], 'o'],
    ['a conversion before a normaliser', t.boolean, [C.toText, C.upper], true],
    ['a list of enums', t.array(t.keyof({ A: 0, B: 0 })), [C.each(C.lower)], ['B', 'A']],
    ['a price with two decimals', string, [C.matches(/^\d+\.\d\d$/), C.toNumber], '1.50'],
    ['a postcode', string, [C.matches(/^\d{5}$/), C.toInt], '01067'],
    [
      'an enum that a nested mapping takes for any text',
      t.type({ a: t.keyof({ ON: 0 }) }),
      [C.nested(field(string, C.lower))],
      { a: 'ON' },
    ],
    ['a pattern before a date', string, [C.matches(/^[\d-]+$/), C.isoDate], '2020-02-03'],
    [
      'a fallback that a validator would refuse',
      K.nullable(string),
      [C.ifPresent(C.minLength(3)), C.orElse('-')],
      null,
    ],
    ['a fallback that no conversion gives', K.nullable(number), [C.ifPresent(C.toText), C.orElse('none')], null],
    ['an empty list as the fallback', K.nullable(t.array(number)), [C.ifPresent(C.nonEmpty), C.orElse([])], null],
    ['a fallback that a normaliser would change', K.nullable(string), [C.ifPresent(C.lower), C.orElse('N/A')], null],
    ['a blank item', string, [C.split(','), C.each(C.trim)], ' '],
    ['a blank item between spaces', string, [C.split(' '), C.each(C.trim)], '\t'],
    ['an item that is tidied into the separator', string, [C.split('X'), C.each(C.trim), C.each(C.upper)], 'axbXc'],
    ['a blank item that is made absent', string, [C.split(','), C.each(C.chain(C.trim, C.blankToAbsent))], ' '],
    ['a list of one empty text', t.array(string), [C.nonEmpty, C.join(',')], ['']],
    ['an item that ends in the separator', t.array(string), [C.each(C.nonEmpty), C.join(',')], ['a,']],
    ['a text that grows in upper case', string, [C.maxLength(2), C.upper], 'ßß'],
    ['a column of fixed width', string, [C.minLength(10), C.maxLength(10), C.trim], 'abc       '],
    ['a fallback that is in the table', number, [C.lookup({ 1: 'open', 2: 'shut' }, { fallback: 'shut' })], 2],
    ['a fallback that null gives', K.nullable(number), [C.lookup({ 1: 'open' }, { fallback: '?' })], null],
    ['a fallback that it gives itself', string, [C.lookup({ o: 'open' }, { fallback: 'unknown' })], 'unknown'],
    ['a fallback that some of an enum give', t.keyof({ o: 0, x: 0, y: 0 }), [C.lookup({ o: 1 }, { fallback: 0 })], 'x'],
    ['a known value beside a fallback', string, [C.lookup({ o: 'open' }, { fallback: 'unknown' })], 'o'],
  ])('for %s', (_, codec, checks, a) => {
    const forth = field(codec, ...checks)
    expect(there(forth, { a })).toStrictEqual({ a })
    expect(right(M.toCodec(forth)).encode(right(forth.decode({ a })))).toStrictEqual({ a })
  })

  it('through a composition', () => {
    const first = mapping(
      M.between(t.type({ code: string }), t.type({ a: string })),
      M.route('code', C.oneOf(['EUR']), 'a'),
    )
    expect(there(M.compose(field(string, C.lower))(first), { code: 'EUR' })).toEqual({ code: 'EUR' })
  })

  it('among alternatives that hold different values', () => {
    const forth = mapping(M.from(t.partial({ name: string, no: number })), M.route(P.firstOf('name', 'no'), 'ref'))
    for (const wire of [{ name: 'a' }, { no: 1 }, {}]) expect(there(forth, wire)).toStrictEqual(wire)
  })

  it('from the route that tidies least', () => {
    const forth = from({ a: string }, M.route('a', C.trim, C.lower, 'key'), M.route('a', C.trim, 'name'))
    expect(there(forth, { a: ' Ada' })).toStrictEqual({ a: 'Ada' })
  })

  it('and leaves a value that is no result unchecked', () => {
    expect(right(back(field(number, C.min(0), C.toText)).map({ b: '-1' }))).toEqual({ a: -1 })
  })
})

it('the reverse of M.from decodes a result as it is, and also its wire form', () => {
  const forth = from({ at: K.isoDate, list: t.array(K.nullable(K.isoDate)), n: NumberFromString }, M.auto())
  const wire = { at: ISO, list: [ISO, null], n: '1' }
  expect(right(back(forth).decode(right(forth.decode(wire))))).toStrictEqual(wire)
  expect(right(back(forth).decode(wire))).toStrictEqual(wire)
})

it.each(['9999-12-31T23:59:59-05:00', '0000-01-01T00:00:00+01:00'])(
  '%s reads back, though UTC has it in another year',
  (a) => {
    for (const forth of [field(K.isoDate), field(string, C.isoDate)])
      expect(right(forth.decode(there(forth, { a })))).toEqual({ b: new Date(a) })
  },
)

describe('a lens written by hand fills its optional field', () => {
  const Source = t.partial({ a: string, box: t.type({ n: number }) })
  const wire = { a: 'x', box: { n: 1 } }
  const beside = M.route('box', 'box')

  it.each([
    [
      'though it lists the other fields',
      new Lens(
        ({ a }) => a,
        (a) =>
          ({ box }) => ({ a, box }),
      ),
      beside,
    ],
    [
      'though it has a default',
      new Lens(
        ({ a }) => a ?? '-',
        (a) => (whole) => ({ ...whole, a }),
      ),
      beside,
    ],
    [
      'though it makes the parent anew',
      new Lens(
        ({ box }) => box.n,
        (n) => (whole) => ({ ...whole, box: { n } }),
      ),
      M.route('a', 'a'),
    ],
  ])('%s', (_, lens, other) =>
    expect(there(mapping(M.from(Source), M.route(lens, 'found'), other), wire)).toStrictEqual(wire),
  )
})
