import { sequenceT } from 'fp-ts/lib/Apply.js'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as Dates from 'routelens/Dates'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { byPath, draw, Semigroup, Show, toProblem } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'

const draft = (codec, check) => pipe(M.from(t.type({ v: codec })), M.route('v', check, 'w'))
const over = (codec, check) => M.build(draft(codec, check))
const errorsOf = (check, v) => left(over(t.unknown, check).decode({ v }))
const isEven = (n) => (n % 2 === 0 ? E.right(n) : E.left('is odd'))

describe('an error of a check point', () => {
  it.each([
    ['minLength', { length: 30 }, C.minLength(30), 'secret'],
    ['maxLength', { length: 0 }, C.maxLength(0), ['secret']],
    ['min', { limit: 5 }, C.min(5), 1],
    ['max', { limit: new Date(0) }, C.max(new Date(0)), new Date(1)],
    ['matches', { pattern: '^a', flags: 'i' }, C.matches(/^a/i), 'secret'],
    ['oneOf', { values: ['a', 'b'] }, C.oneOf(['a', 'b']), 'secret'],
    ['lookup', { keys: ['a'] }, C.lookup({ a: 1 }), 'secret'],
    ['ranges', { bands: [{ min: 0, max: 1 }] }, C.ranges([{ min: 0, max: 1, value: 'x' }]), 2],
    ['toNumber', { decimal: ',' }, C.toNumber({ decimal: ',' }), 'secret'],
    ['fromEpoch', { unit: 'seconds' }, C.fromEpoch('seconds'), 'secret'],
    ['Dates.parse', { pattern: 'dd.MM.yyyy' }, Dates.parse('dd.MM.yyyy'), 'secret'],
    ['email', {}, C.email, 'secret'],
    ['required', {}, C.required, null],
    ['refine', {}, C.refine(() => false, 'no'), 1],
    ['adult', { age: 18 }, C.refine(() => false, { message: 'no', rule: 'adult', params: { age: 18 } }), 1],
    ['isEven', {}, C.chain(isEven), 1],
    ['email', {}, C.each(C.chain(C.trim, C.email)), ['secret']],
  ])('has the rule %s and its arguments, on a route and alone', (rule, params, check, value) => {
    for (const error of [errorsOf(check, value)[0], [left(check(value))].flat()[0]])
      expect({ rule: error.rule, params: error.params }).toEqual({ rule, params })
  })

  it('keeps its rule through a function that calls the check point', () => {
    const viaOwn = (text) => C.minLength(3)(text)
    expect(errorsOf(viaOwn, 'a')).toMatchObject([{ rule: 'minLength', params: { length: 3 } }])
    expect(errorsOf(viaOwn, 'a')[0]).not.toHaveProperty('cause')
  })

  it('has the name of an async check point', async () => {
    const check = A.checkPoint(() => TE.left('is taken'), { name: 'free' })
    expect(left(await A.build(draft(t.string, check)).decode({ v: 'a' })())).toMatchObject([{ rule: 'free' }])
  })

  it('has no rule for a wrong kind of value, or an exception', () => {
    for (const [error] of [errorsOf(C.minLength(3), 1), errorsOf(C.email, 1), errorsOf(C.map(JSON.parse), '{')])
      expect(error).not.toHaveProperty('rule')
  })
})

describe('a wording', () => {
  const errors = [...errorsOf(C.minLength(3), 'a'), ...errorsOf(C.email, 'a')]
  const wording = ({ rule, params }) => (rule === 'minLength' ? `minst ${params.length} tecken` : undefined)

  it('words what it knows, in each renderer', () => {
    const messages = ['minst 3 tecken', 'expected an email address']
    expect(draw(errors, wording).split('\n')).toEqual(messages.map((message) => `v -> w: ${message}`))
    expect(byPath(errors, wording).v).toEqual(messages)
    expect(toProblem(errors, wording).errors.map(({ detail }) => detail)).toEqual(messages)
  })

  it('hides no error if it throws, or is no function', () => {
    expect(draw(errors, () => JSON.parse('{'))).toBe(draw(errors))
    expect([errors, errors].map(draw)).toEqual([draw(errors), draw(errors)])
  })
})

describe('withMessage', () => {
  const reworded = (errors) => errors.map((error) => ({ ...error, message: 'no' }))
  const inner = pipe(M.from(t.type({ a: t.string })), M.route('a', C.email, 'b'), M.build)

  it.each([
    [t.unknown, C.minLength(3), 'a'],
    [t.unknown, C.email, 1],
    [t.string, C.chain(C.trim, C.toInt, C.min(5)), ' 1'],
    [t.array(t.string), C.each(C.email), ['a', 'b']],
    [t.unknown, C.decode(t.type({ a: t.string })), { a: 1 }],
    [t.array(t.type({ a: t.string })), C.each(C.nested(inner)), [{ a: 'x' }]],
    [t.number, C.twoWay(isEven, isEven), 1],
  ])('changes the message and nothing else (%#)', (codec, check, v) => {
    const [plain, worded] = [check, C.withMessage(check, 'no')].map((one) => over(codec, one))
    expect(left(worded.decode({ v }))).toEqual(reworded(left(plain.decode({ v }))))
    expect(M.toJsonSchema(worded)).toEqual(M.toJsonSchema(plain))
    expect(Lineage.routes(worded)).toEqual(Lineage.routes(plain))
    expect(M.reverse(worded)._tag).toBe(M.reverse(plain)._tag)
  })

  it('keeps the way back, and holds in a patch', () => {
    const mapping = over(t.string, C.withMessage(C.chain(C.trim, C.toNumber), 'no'))
    expect(right(right(M.reverse(mapping)).map({ w: 1.5 }))).toEqual({ v: '1.5' })
    expect(left(M.into(M.partial(mapping), { w: 1 })({ v: 'x' }))).toMatchObject([{ message: 'no', rule: 'toNumber' }])
    const nesting = over(t.type({ a: t.string }), C.withMessage(C.nested(inner), 'no'))
    expect(left(M.partial(nesting).decode({ v: { a: 'x' } }))).toMatchObject([{ message: 'no', rule: 'email' }])
  })

  it("leaves alone the codec's errors, other routes' and exceptions", () => {
    const listed = over(t.array(t.type({ a: t.string })), C.withMessage(C.each(C.nested(inner)), 'no'))
    expect(left(listed.decode({ v: [{ a: 1 }] }))[0].message).toBe('expected string, received number')
    expect(errorsOf(C.withMessage(C.map(JSON.parse), 'no'), '{')[0].message).toContain('threw')
    const both = pipe(draft(t.string, C.email), M.route('v', C.withMessage(C.url, 'no'), 'x'), M.build)
    expect(byPath(left(both.decode({ v: 'a' }))).v).toEqual(['expected an email address', 'no'])
  })

  it('rewords up to the limit on errors', () => {
    const errors = errorsOf(C.withMessage(C.each(C.email), 'no'), new Array(200).fill('a'))
    expect(errors.map(({ message }) => message)).toEqual([...new Array(100).fill('no'), 'stopped after 100 errors'])
  })

  it('rewords an async check point, and needs text', async () => {
    const check = C.withMessage(
      A.checkPoint(() => TE.left('is taken')),
      'no',
    )
    expect(left(await A.build(draft(t.string, check)).decode({ v: 'a' })())).toMatchObject([{ message: 'no' }])
    expect(errorsOf(C.withMessage(C.email, 1), 'a')[0].code).toBe('invalid_mapping')
  })
})

it('Semigroup gathers errors in order, and Show draws them', () => {
  const results = [C.email, C.url].map((check) => over(t.string, check).decode({ v: 'a' }))
  const errors = left(sequenceT(E.getApplicativeValidation(Semigroup))(...results))
  expect(errors.map(({ rule }) => rule)).toEqual(['email', 'url'])
  expect(Show.show(errors)).toBe(draw(errors))
})
