import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, left } from '../../support/results.js'
import { field, from, mapping } from '../support.js'
import { lost, returns, there } from './support.js'

const { string, number } = t
const length = M.compute(({ a }) => a.length, 'length')
const measured = from({ a: string }, M.route('a', C.trim, 'a'), length)
const Address = t.type({ mail: string, kind: string })
const either = (...points) =>
  mapping(
    M.from(t.partial({ work: Address, mail: string })),
    M.route(P.firstOf(...points), 'mail'),
    M.route('work.kind', 'kind'),
  )

describe('a way back that would fail on some result', () => {
  it.each([
    ['a field computed from untidied text', measured, 'a'],
    ['a field computed from a numeral', from({ a: string }, M.route('a', C.toNumber, 'a'), length), 'a'],
    [
      'a field computed from what a default replaced',
      from(
        { a: K.nullable(string) },
        M.route('a', C.orElse('-'), 'a'),
        M.compute(({ a }) => a === null, 'isUnset'),
      ),
      'a',
    ],
    ['a second normaliser', from({ a: string }, M.route('a', C.trim, 'x'), M.route('a', C.lower, 'y')), 'a'],
    ['a pattern of mixed case', field(string, C.matches(/^[A-Z]{2}[a-z]{2}$/), C.lower), 'a'],
    ['an alternative of mixed case', field(string, C.matches(/^[A-Z]{2}-(\d+|x)$/), C.lower), 'a'],
    ['a required field beside the first alternative', either('work.mail', 'mail'), 'work.kind -> kind'],
    ['a required later alternative', either('mail', 'work.mail'), 'work.mail -> mail'],
    ['a mapping inside another', field(K.nullable(t.type({ a: string })), C.ifPresent(C.nested(measured))), 'a.a'],
    [
      'a mapping whose other fields take few values',
      from(
        { a: string, mail: string, zip: string, state: string, age: number },
        M.route('a', C.trim, 'a'),
        M.route('mail', C.email, 'mail'),
        M.route('zip', C.matches(/^[A-Z]\d{4}$/), 'zip'),
        M.route('state', C.lookup({ open: 1 }), 'state'),
        M.route('age', C.min(200), 'age'),
        length,
      ),
      'a',
    ],
    ['a mapping that decodes an unknown value', field(t.unknown, C.decode(measured)), 'a'],
    [
      'a route beside a field whose form cannot be guessed',
      from(
        { a: string, key: string },
        M.route('a', C.matches(/^[A-Z][a-z][A-Z]$/), C.lower, 'a'),
        M.route(
          'key',
          C.refine((key) => key === 'sesame', 'is wrong'),
          'key',
        ),
      ),
      'a',
    ],
  ])('is refused: %s', (_, forth, place) => {
    expect(lost(forth).map((line) => line.split(' ')[0])).toEqual([place.split(' ')[0]])
    expect(faults(M.toCodec(forth))).toEqual(faults(M.reverse(forth)))
  })

  it('is refused where a rule needs the untidied text', () => {
    const isLoud = C.refine(({ a }) => a === a.toUpperCase(), 'must be in capitals')
    const [error] = left(M.reverse(from({ a: string }, M.route('a', C.lower, 'a'), M.before(isLoud))))
    expect(error).toMatchObject({ code: 'irreversible', message: expect.stringContaining('must be in capitals') })
  })

  it('is refused in an option of a choice that is included', () => {
    const [Code, Other, Target] = [t.type({ a: string }), t.type({ n: number }), t.type({ b: t.unknown })]
    const choice = M.firstOf(
      mapping(M.between(Code, t.type({ b: string })), M.route('a', C.matches(/^[A-Z][a-z][A-Z]$/), C.lower, 'b')),
      mapping(M.between(Other, t.type({ b: number })), M.route('n', 'b')),
    )
    const forth = mapping(M.between(t.union([Code, Other]), Target), M.include(choice))
    expect(left(M.reverse(forth))[0].message).toContain('"AaA" would go back as "aaa"')
  })

  it('is explained by an example', () => {
    expect(left(M.reverse(measured))[0].message).toBe(
      'cannot be restored: " " would go back as "", which changes length',
    )
  })

  it('is given to whoever writes a fill, and still takes edits and patches', () => {
    expect(there(measured, { a: ' x' }, M.route('a', 'a'))).toEqual({ a: 'x' })
    expect(M.putBack(measured, { a: ' x' })({ a: 'yz', length: 2 })).toEqual(E.right({ a: 'yz' }))
    expect(E.isRight(M.reverse(M.partial(measured)))).toBe(true)
  })
})

describe('a way back stays', () => {
  const tidy = (...steps) => from({ a: string, n: number }, M.route('a', C.trim, 'a'), M.route('n', 'n'), ...steps)
  let count = 0

  it.each([
    ['a function reads another field', M.compute(({ n }) => n * 2, 'twice')],
    ['a function tidies the text itself', M.compute(({ a }) => a.trim().length, 'length')],
    ['a rule is about another field', M.before(C.refine(({ n }) => n > 0, 'rule'))],
    ['a function gives another answer each time', M.compute(() => count++, 'serial')],
    ['a function gives another answer now and then', M.compute(() => count++ >> 2, 'time')],
    ['a function throws on most texts', M.compute(({ a }) => BigInt(a), 'big')],
  ])('where %s', (_, step) => returns(tidy(step), { a: '1', n: 1 }))

  it('where the mapping inside is given tidy text only, or another route keeps the text', () => {
    const Tag = t.type({ a: string })
    returns(field(t.type({ a: t.keyof({ x: 0 }) }), C.nested(measured)), { a: { a: 'x' } })
    returns(M.compose(measured)(from({ a: string }, M.route('a', C.trim, 'a'))), { a: 'x' })
    returns(from({ a: Tag }, M.route('a', C.nested(measured), 'b'), M.route('a', 'raw')), { a: { a: ' x' } })
  })

  it("where only a pair of the user's fails on made-up values", () => {
    const year = C.twoWay(
      C.map(Number),
      C.map((n) => n.toFixed(0)),
    )
    returns(from({ a: string, y: string }, M.route('a', C.trim, 'a'), M.route('y', year, 'y')), { a: 'x', y: '1999' })
  })
})

it('a fallback that no key of the source is known to give is lost', () => {
  const state = C.lookup({ 1: 'open' }, { fallback: 'unknown' })
  expect(lost(field(number, state))).toEqual(['a -> b'])
  expect(lost(field(string, C.maxLength(1), state))).toEqual(['a -> b'])
})

describe('a function of untidied text is found', () => {
  const Entries = t.array(t.type({ system: string, value: t.array(t.type({ a: string })) }))
  const found = (system) =>
    M.route(P.find('entries', { system }, 'value'), C.ifPresent(C.each(C.nested(measured))), system)
  const card = from({ size: string, entries: Entries }, M.route('size', 'size'), found('phone'), found('email'))

  it('behind a sorted list and P.find', () => {
    const forth = field(t.array(t.type({ size: string, entries: Entries })), C.sortBy('size'), C.each(C.nested(card)))
    expect(left(M.reverse(forth))[0].message).toContain('which changes')
  })

  it('where it reads an element that P.find looks for', () => {
    const forth = from(
      { entries: t.array(t.type({ system: string, value: string })) },
      M.route(P.find('entries', { system: 'email' }, 'value'), C.ifPresent(C.trim), 'email'),
      M.compute(({ entries }) => entries.find(({ system }) => system === 'email')?.value.length ?? 0, 'length'),
    )
    expect(left(M.reverse(forth))[0].message).toContain('which changes length')
  })
})
