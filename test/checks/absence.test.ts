import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import { expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { between, gives, refuses, run } from './support.js'

it('required refuses null and absence, and no other empty value', () => {
  for (const value of [null, undefined]) expect(refuses(value, C.required)).toBe('missing')
  for (const value of [0, '', false, NaN]) expect(gives(value, C.required)).toBe(value)
})

it('keepIf writes no key where its predicate fails, and the chain goes on', () => {
  const positive = C.keepIf((value) => value > 0)
  expect(right(run(1, positive))).toStrictEqual({ b: 1 })
  expect(right(run(0, positive))).toStrictEqual({})
  expect(gives(0, positive, C.orElse(9))).toBe(9)
  expect(faults(between(t.number, t.number, positive).decode({ a: 0 }))).toEqual(['invalid_target a -> b'])
})

it('keepIf reports a predicate that throws or is asynchronous', () => {
  expect(
    refuses(
      null,
      C.keepIf((value) => value.length),
    ),
  ).toBe('threw')
  expect(
    refuses(
      1,
      C.keepIf(async () => false),
    ),
  ).toBe('invalid_mapping')
})

it('blankToAbsent drops blank text only', () => {
  for (const value of ['', ' \t\n\u00a0', undefined]) expect(right(run(value, C.blankToAbsent))).toStrictEqual({})
  for (const value of [' a ', null, 0]) expect(gives(value, C.blankToAbsent)).toBe(value)
})

it("toOption gives fp-ts's Option", () => {
  expect([null, undefined, 0].map((value) => gives(value, C.toOption))).toEqual([O.none, O.none, O.some(0)])
})

it('an error inside an Option points into the value', () => {
  const Some = t.type({ value: t.type({ id: t.number }) })
  expect(faults(run({ id: 'x' }, C.toOption, C.decode(Some)))).toEqual(['invalid_type a.id -> b.value.id'])
})
