import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as Registry from 'routelens/Registry'
import { expect, test } from 'vitest'
import { faults, frozen, right } from '../support/results.js'

const Ticket = t.type({ holder: t.string, cents: t.number, currency: t.string })
const ticket = { holder: 'Mika', cents: 1250, currency: 'EUR' }

test('a field is renamed', () => {
  const mapping = pipe(M.between(Ticket, t.type({ guest: t.string })), M.route('holder', 'guest'), M.build)
  expect(mapping.decode(ticket)).toStrictEqual(E.right({ guest: 'Mika' }))
})

test('a condition decides whether a field is mapped', () => {
  const mapping = pipe(
    M.from(Ticket),
    M.when(({ cents }) => cents > 0, M.route('currency', 'paidIn')),
    M.build,
  )
  expect(mapping.decode(ticket)).toStrictEqual(E.right({ paidIn: 'EUR' }))
  expect(mapping.decode({ ...ticket, cents: 0 })).toStrictEqual(E.right({}))
})

test('a transform sees the source', () => {
  const mapping = pipe(
    M.from(Ticket),
    M.route(
      'cents',
      C.scoped((cents, { source }) => E.right(`${cents / 100} ${source.currency}`)),
      'price',
    ),
    M.build,
  )
  expect(mapping.decode(ticket)).toStrictEqual(E.right({ price: '12.5 EUR' }))
})

class Pass {
  private constructor(
    readonly guest: string,
    readonly gate: string,
  ) {}
  static issue(guest: string, gate = 'main') {
    return new Pass(guest, gate)
  }
}
const PassCodec = K.instance(Pass, { guest: t.string }, ({ guest }) => Pass.issue(guest))
const toPass = pipe(M.between(Ticket, PassCodec), M.route('holder', 'guest'), M.build)

test('a factory makes the target', () => {
  expect(toPass.decode(ticket)).toStrictEqual(E.right(Pass.issue('Mika')))
})

test('a source is mapped onto an existing object', () => {
  const existing = frozen(Pass.issue('Jo', 'east'))
  expect(M.into(toPass, existing)(ticket)).toStrictEqual(E.right(Pass.issue('Mika', 'east')))
})

const toReceipt = pipe(M.between(Ticket, t.type({ paid: t.number })), M.route('cents', C.min(1), 'paid'), M.build)

test('a condition chooses among several targets', () => {
  const mapping = M.firstOf(toReceipt, toPass)
  expect(mapping.decode(ticket)).toStrictEqual(E.right({ paid: 1250 }))
  expect(mapping.decode({ ...ticket, cents: 0 })).toStrictEqual(E.right(Pass.issue('Mika')))
})

test('an ambiguous choice of target is refused', () => {
  const registry = pipe(
    Registry.of(),
    Registry.add(toReceipt, (value) => Ticket.is(value) && value.cents > 0),
    Registry.add(toPass, (value) => Ticket.is(value) && value.holder !== ''),
  )
  expect(Registry.map(registry)({ ...ticket, holder: '' })).toStrictEqual(E.right({ paid: 1250 }))
  expect(faults(Registry.map(registry)(ticket))).toEqual(['ambiguous'])
})

test('the metadata that routes come from is replaceable', () => {
  const labelling = (metadata: Record<string, string>) =>
    pipe(
      M.between(Ticket, t.type({ label: t.string })),
      M.discover(PathFinder.byName((name) => metadata[name])),
      M.build,
    )
  expect(right(labelling({ holder: 'label' }).decode(ticket))).toStrictEqual({ label: 'Mika' })
  expect(right(labelling({ currency: 'label' }).decode(ticket))).toStrictEqual({ label: 'EUR' })
})
