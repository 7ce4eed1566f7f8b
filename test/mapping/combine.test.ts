import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

describe('compose', () => {
  const first = pipe(
    M.from(t.type({ raw_items: t.array(t.type({ qty_text: t.string })) })),
    M.route(
      'raw_items',
      C.each(C.nested(pipe(M.from(t.type({ qty_text: t.string })), M.route('qty_text', C.toInt, 'qty'), M.build))),
      'items',
    ),
    M.build,
  )
  const second = pipe(
    M.from(t.type({ items: t.array(t.type({ qty: t.Int })) })),
    M.route('items.*.qty', C.each(C.min(1)), 'counts'),
    M.build,
  )
  const both = pipe(first, M.compose(second))
  const input = (...texts) => ({ raw_items: texts.map((qty_text) => ({ qty_text })) })

  it('runs one mapping on the result of another', () => {
    expect(right(both.decode(input('1', '2')))).toEqual({ counts: [1, 2] })
  })

  it('points errors of either half into the first input and the last target', () => {
    expect(faults(both.decode(input('1', 'x')))).toEqual(['invalid_value raw_items.1.qty_text -> counts.1'])
    expect(faults(both.decode(input('1', '0')))).toEqual(['invalid_value raw_items.1.qty_text -> counts.1'])
  })

  it("checks the second mapping's source where the first does not vouch for it", () => {
    const loose = pipe(M.from(t.type({ a: t.number })), M.route('a', 'n'), M.build)
    expect(
      faults(M.compose(pipe(M.from(t.type({ n: t.Int })), M.route('n', 'b'), M.build))(loose).decode({ a: 1.5 })),
    ).toEqual(['invalid_value a -> b'])
  })
})

const Card = t.type({ type: t.literal('card'), last4: t.string })
const Bank = t.type({ type: t.literal('bank'), iban: t.string })
const card = pipe(M.from(Card), M.route('last4', C.minLength(4), 'label'), M.build)
const bank = pipe(M.from(Bank), M.route('iban', C.upper, 'label'), M.build)

describe('match', () => {
  const payment = M.match('type', { card, bank })

  it('runs the case of the tag', () => {
    expect(
      [
        { type: 'card', last4: '1234' },
        { type: 'bank', iban: 'no' },
      ].map((input) => right(payment.decode(input)).label),
    ).toEqual(['1234', 'NO'])
    expect(faults(payment.decode({ type: 'bank' }))).toEqual(['missing iban -> label'])
  })

  it.each(['cash', 'constructor', '__proto__', undefined, ['card']])('lists the known tags for %j', (type) => {
    expect(left(payment.decode({ type }))).toMatchObject([{ source: ['type'], expected: '"card" | "bank"' }])
  })

  it('takes a nested tag that is a number', () => {
    const versions = M.match('meta.v', {
      1: pipe(M.from(t.type({ meta: t.type({ v: t.literal(1) }) })), M.constant('one', 'v'), M.build),
    })
    expect(right(versions.decode({ meta: { v: 1 } }))).toEqual({ v: 'one' })
  })

  it('works nested, included and composed, with the paths of the case that ran', () => {
    const Payment = t.union([Card, Bank])
    const bad = { type: 'card', last4: '1' }
    expect(
      faults(
        pipe(
          M.from(t.type({ all: t.array(Payment) })),
          M.route('all', C.each(C.nested(payment)), 'all'),
          M.build,
        ).decode({ all: [bad] }),
      ),
    ).toEqual(['invalid_value all.0.last4 -> all.0.label'])
    expect(
      faults(pipe(M.from(t.type({ pay: Payment })), M.include(payment, { from: 'pay' }), M.build).decode({ pay: bad })),
    ).toEqual(['invalid_value pay.last4 -> label'])
    const short = pipe(M.from(t.type({ label: t.string })), M.route('label', C.maxLength(1), 'text'), M.build)
    expect(faults(M.compose(short)(payment).decode({ type: 'bank', iban: 'no' }))).toEqual([
      'invalid_value iban -> text',
    ])
  })

  it('refuses a case under a tag that it cannot accept', () => {
    expect(left(M.verify(M.match('type', { card: bank, bank: card })))).toHaveLength(2)
  })
})

describe('firstOf', () => {
  const either = M.firstOf(card, bank)

  it('gives the first mapping that succeeds', () => {
    expect(right(either.decode({ type: 'bank', iban: 'no' }))).toEqual({ label: 'NO' })
  })

  it('gives one error, with the errors of each as its cause', () => {
    const [error, ...others] = left(either.decode({ type: 'card', last4: '1' }))
    expect([error.code, others, error.cause.map((errors) => errors[0].source)]).toEqual([
      'no_match',
      [],
      [['last4'], ['type']],
    ])
  })

  it('moves on from a mapping that passes the limit of errors', () => {
    const list = (item) => M.custom(t.array(item), t.unknown, E.right)
    expect(right(M.firstOf(list(t.number), list(t.string)).decode(Array(500).fill('')))).toHaveLength(500)
  })
})

describe('lazy', () => {
  it('refuses a mapping that is only itself, or a new one each time', () => {
    const itself = M.lazy(() => itself)
    const option = M.firstOf(M.lazy(() => option))
    const endless = () =>
      pipe(
        M.from(t.partial({ next: t.unknown })),
        M.route('next', C.ifPresent(C.decode(M.lazy(endless))), 'next'),
        M.build,
      )
    for (const mapping of [itself, option, endless()]) expect(left(mapping.decode({}))[0].code).toBe('invalid_mapping')
  })
})
