// Undeclared keys under codecs that hide what they are made of.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as Ord from 'fp-ts/lib/Ord.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

const field = (codec) => t.type({ it: codec })
const auto = (source, target, ...steps) => pipe(M.between(field(source), field(target)), M.auto(), ...steps, M.build)
const same = (value) => value
const listed = (value) => [value]
const lenient = (codec) => T.withFallback(T.optionFromNullable(codec), O.none)
const enveloped = (codec) =>
  new t.Type(
    'Enveloped',
    codec.is,
    (wire, context) => E.map(({ data }) => data)(t.type({ data: codec }).validate(wire, context)),
    (value) => ({ data: codec.encode(value) }),
  )
const refusal = [{ code: 'invalid_mapping', message: expect.stringMatching(/cannot see into the codec .+K\.like/) }]

describe.each([
  ['required', t.type({ name: t.string })],
  ['optional', t.partial({ name: t.string })],
])('an object of %s fields', (_, Member) => {
  describe.each([
    ['withFallback around an Option', lenient, same, O.some],
    ['withMessage around an Option', (codec) => T.withMessage(T.optionFromNullable(codec), () => 'no'), same, O.some],
    [
      'withFallback around a non-empty list',
      (codec) => T.withFallback(T.nonEmptyArray(codec), [{ name: '' }]),
      listed,
      listed,
    ],
    [
      'withFallback around a Set',
      (codec) => T.withFallback(T.setFromArray(codec, Ord.trivial), new Set()),
      listed,
      (one) => new Set([one]),
    ],
    ['fromRefinement', (codec) => T.fromRefinement('Guarded', codec.is), same, same],
    ['a nullable fromRefinement', (codec) => K.nullable(T.fromRefinement('Guarded', codec.is)), same, same],
    ['an envelope', enveloped, (data) => ({ data }), same],
  ])('under %s', (_, wrap, wire, decoded) => {
    const codec = wrap(Member)
    const clean = { it: wire(Object.freeze({ name: 'Uma' })) }
    const stray = { it: wire(Object.freeze({ name: 'Uma', hash: 'x' })) }
    const expected = E.right({ it: decoded({ name: 'Uma' }) })

    it.each([
      ['one codec at both ends', auto(codec, codec)],
      ['no target codec', pipe(M.from(field(codec)), M.auto(), M.build)],
      ['no source codec', pipe(M.to(field(codec)), M.route('it', 'it'), M.build)],
      ['a target that takes anything', auto(codec, t.unknown)],
      ['a source that declares it', auto(wrap(t.intersection([Member, t.partial({ hash: t.string })])), codec)],
    ])('lets no undeclared key out with %s', (_, mapping) => {
      expect(mapping.decode(clean)).toEqual(expected)
      expect(mapping.decode(stray).left).toMatchObject(refusal)
    })

    it('may have undeclared keys that do not reach the result', () => {
      const mapping = pipe(M.from(field(codec)), M.route('it', C.map(Boolean), 'it'), M.build)
      expect(mapping.decode(stray)).toEqual(E.right({ it: true }))
    })

    it("has them refused by strict, as the caller's error", () => {
      expect(auto(codec, codec, M.strict).decode(clean)).toEqual(expected)
      const [error, ...others] = auto(codec, codec, M.strict).decode(stray).left
      expect([error.code, error.source.at(-1), others]).toEqual(['unknown_key', 'hash', []])
    })
  })
})

const Member = t.type({ name: t.string })

it('an update keeps the undeclared keys of the stored target, and lets none of a patch in', () => {
  const Row = t.type({ it: lenient(Member), n: t.number })
  const stored = { it: O.some({ name: 'Uma', own: 1 }), n: 1 }
  const update = M.into(M.partial(pipe(M.between(Row, Row), M.auto(), M.build)), stored)
  expect(update({ n: 2 })).toEqual(E.right({ ...stored, n: 2 }))
  expect(update({ it: { name: 'Eva', hash: 'x' } }).left).toMatchObject(refusal)
})

it('K.like is the fix', () => {
  const told = K.like(lenient(Member), T.option(Member))
  expect(auto(told, told).decode({ it: { name: 'Uma', hash: 'x' } })).toEqual(E.right({ it: O.some({ name: 'Uma' }) }))
})

it('a field that auto would have renamed is not lost, and the error names the fix', () => {
  const renaming = (object) => auto(lenient(object({ zip_code: t.string })), lenient(object({ zipCode: t.string })))
  expect(renaming(t.partial).decode({ it: { zip_code: '1' } }).left).toMatchObject(refusal)
  expect(renaming(t.type).decode({ it: { zip_code: '1' } }).left[0].message).toMatch(/K\.like/)
})

it.each([
  [
    'a hand-written guard passes over',
    T.fromRefinement('Point', (value) => value?.type === 'Point'),
    { type: 'Point', at: [1] },
  ],
  ['a later member of a union declares', t.union([Member, t.type({ age: t.number })]), { name: 'Uma', age: 1 }],
  [
    'a record takes',
    t.type({ tags: t.record(t.string, t.unknown), any: t.unknown }),
    { tags: { a: { b: 1 } }, any: { c: 1 } },
  ],
])('a key that %s is no leak', (_, inner, value) => {
  const codec = lenient(inner)
  expect(auto(codec, codec).decode({ it: value })).toEqual(E.right({ it: O.some(value) }))
})

it('a key that the codec makes is no leak', () => {
  const adding = new t.Type('Adding', Member.is, (member) => t.success({ ...member, size: member.name.length }), same)
  const codec = Member.pipe(adding)
  expect(auto(codec, codec).decode({ it: { name: 'Uma' } })).toEqual(E.right({ it: { name: 'Uma', size: 3 } }))
  expect(auto(codec, codec).decode({ it: { name: 'Uma', hash: 'x' } }).left).toMatchObject(refusal)
})
