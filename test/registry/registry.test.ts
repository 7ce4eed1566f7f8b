import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Registry from 'routelens/Registry'
import { describe, expect, it, vi } from 'vitest'
import { faults, left, right } from '../support/results.js'

class User {
  name = 'Ada'
}
class Admin extends User {}

const UserCodec = K.instance(User, { name: t.string })
const Row = t.type({ name: t.string }, 'Row')
const Card = t.type({ by: t.string }, 'Card')
const Badge = t.type({ by: t.string }, 'Badge')

/** A mapping whose result says that it was the one to run. */
const named = (source, target, by) => pipe(M.between(source, target), M.constant(by, 'by'), M.build)
const userCard = named(UserCodec, Card, 'user card')
const userBadge = named(UserCodec, Badge, 'user badge')
const rowCard = named(Row, Card, 'row card')
const registry = Registry.of(userCard, userBadge, rowCard)
const by = (result) => right(result).by

describe('exact pairs', () => {
  it('are found by codec or class', () => {
    expect(right(Registry.get(Row, Card)(registry))).toBe(rowCard)
    expect(right(Registry.get(User, Badge)(registry))).toBe(userBadge)
    expect(right(Registry.get(UserCodec, Card)(registry))).toBe(userCard)
  })

  it("are found by a value's own class, not by its parent's", () => {
    expect(by(Registry.map(registry, { target: Badge })(new User()))).toBe('user badge')
    expect(faults(Registry.map(registry, { target: Badge })(new Admin()))).toEqual(['no_match'])
  })

  it('include strict and configured mappings, and classes as targets', () => {
    const toUser = pipe(M.between(Row, UserCodec), M.auto(), M.strict, M.build, M.configure({ compile: false }))
    expect(right(Registry.decode(Registry.of(toUser), { source: Row, target: User })({ name: 'Bo' }))).toBeInstanceOf(
      User,
    )
  })

  it('are named when there is none, or more than one', () => {
    expect(left(Registry.get(Row, Badge)(registry))).toEqual([
      { code: 'no_match', message: 'the registry has no mapping from Row to Badge', source: [] },
    ])
    const twice = Registry.add(named(Row, Card, 'other'))(registry)
    expect(left(Registry.get(Row, Card)(twice))).toMatchObject([
      { code: 'ambiguous', message: 'the registry has 2 mappings from Row to Card' },
    ])
    expect(faults(Registry.map(registry)(new User()))).toEqual(['ambiguous'])
  })

  it('run on typed values by map, and on wire data by decode', () => {
    const Event = t.type({ at: K.isoDate })
    const events = Registry.of(pipe(M.from(Event), M.auto(), M.build))
    expect(Registry.decode(events, { source: Event })({ at: '1970-01-01' })).toEqual(E.right({ at: new Date(0) }))
    expect(faults(Registry.map(events, { source: Event })({ at: '1970-01-01' }))).toEqual(['invalid_type at -> at'])
  })
})

describe('matchers', () => {
  it('are not asked when a pair matches', () => {
    const matcher = vi.fn(() => true)
    const both = pipe(Registry.of(), Registry.add(rowCard, matcher), Registry.add(userCard))
    expect(by(Registry.map(both, { target: Card })(new User()))).toBe('user card')
    expect(matcher).not.toHaveBeenCalled()
    expect(by(Registry.map(both, { target: Card })(new Admin()))).toBe('row card')
  })

  it('are asked in order, until one accepts', () => {
    const last = vi.fn(() => true)
    const ordered = pipe(
      Registry.of(),
      Registry.add(userCard, () => false),
      Registry.add(rowCard, Row.is),
      Registry.add(userCard, last),
    )
    expect(by(Registry.map(ordered)({ name: 'Bo' }))).toBe('row card')
    expect(last).not.toHaveBeenCalled()
  })

  it('choose among targets, and refuse a value that has two', () => {
    const choice = pipe(
      Registry.of(),
      Registry.add(userCard, ({ name }) => name.startsWith('A')),
      Registry.add(userBadge, (user) => user instanceof Admin),
    )
    expect(by(Registry.map(choice)(new User()))).toBe('user card')
    expect(faults(Registry.map(choice)(new Admin()))).toEqual(['ambiguous'])
    expect(by(Registry.map(choice, { target: Badge })(new Admin()))).toBe('user badge')
    expect(faults(Registry.map(choice)(null))).toEqual(['threw'])
  })

  it('must be synchronous', () => {
    expect(faults(Registry.map(Registry.add(rowCard, async () => false)(Registry.of()))({ name: '' }))).toEqual([
      'invalid_mapping',
    ])
  })
})

it('registries merge, with a shared mapping counted once, and stay as they were', () => {
  const [a, b] = [Registry.of(rowCard), Registry.of(rowCard, userCard)]
  const merged = pipe(a, Registry.merge(b))
  expect(Registry.mappings(merged)).toEqual([rowCard, userCard])
  expect(right(Registry.get(Row, Card)(merged))).toBe(rowCard)
  expect(faults(Registry.get(User, Card)(a))).toEqual(['no_match'])
})

it('a faulty mapping is reported when it is wanted, and spoils no other', () => {
  const some = Registry.of(rowCard, pipe(M.between(Row, Badge), M.build), named(undefined, Card, 'no source'))
  expect(right(Registry.get(Row, Card)(some))).toBe(rowCard)
  expect(faults(Registry.get(Row, Badge)(some))).toEqual(['invalid_mapping -> by'])
  expect(faults(Registry.get(User, Card)(some))).toEqual(['invalid_mapping'])
})

it('misuse is an error, never an exception', () => {
  for (const result of [
    Registry.get(Row, Card)(null),
    Registry.get('Row', Card)(registry),
    Registry.get(Row, Card)(Registry.of(1)),
    Registry.get(Row, Card)(Registry.merge(7)(registry)),
    Registry.map(Registry.add(rowCard, 'x')(registry))({}),
    Registry.map(registry, Card)(new User()),
  ]) {
    expect(faults(result)).toEqual(['invalid_mapping'])
  }
})
