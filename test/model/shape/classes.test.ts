import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../../support/results.js'

import * as P from 'routelens/Point'

class Account {
  #id
  #active = false
  #email = ''
  constructor(id = 0) {
    this.#id = id
  }
  get id() {
    return this.#id
  }
  set id(id) {
    this.#id = id
  }
  isActive() {
    return this.#active
  }
  setActive(active) {
    this.#active = active
  }
  getEmail() {
    return this.#email
  }
  setEmail(email) {
    this.#email = email
  }
  greeting() {
    return `hi ${this.#email}`
  }
}
const fields = { id: t.number, active: t.boolean, email: t.string }
const plain = { id: 1, active: true, email: 'a@example.com' }
const stateOf = (account) => ({ id: account.id, active: account.isActive(), email: account.getEmail() })
const make = ({ id, active, email }, Kind = Account) => {
  const account = new Kind(id)
  account.setActive(active)
  account.setEmail(email)
  return account
}
const auto = (source, target) => pipe(M.between(source, target), M.auto(), M.build)

describe('a class as the source', () => {
  const Codec = K.instance(Account, fields)

  it('is read by accessor, getX and isX, also in a subclass and in a list', () => {
    expect(right(auto(Codec, t.type(fields)).map(make(plain, class extends Account {})))).toStrictEqual(plain)
    expect(
      right(
        auto(t.type({ all: t.array(Codec) }), t.type({ all: t.array(t.type(fields)) })).decode({ all: [make(plain)] }),
      ),
    ).toStrictEqual({ all: [plain] })
  })

  it('reaches functions and P.method as the instance itself', () => {
    const account = make(plain)
    const mapping = pipe(
      M.from(Codec),
      M.route(P.method('greeting'), 'text'),
      M.compute((source) => source === account, 'same'),
      M.build,
    )
    expect(right(mapping.map(account))).toEqual({ text: 'hi a@example.com', same: true })
  })

  it('has its fields checked, and must be an instance for `map`', () => {
    expect(faults(auto(Codec, t.type(fields)).map(make({ ...plain, email: 1 })))).toEqual([
      'invalid_type email -> email',
    ])
    expect(left(auto(Codec, t.type(fields)).map(plain))[0].expected).toBe('Account')
  })
})

describe('a class as the target', () => {
  it.each([['setters'], [undefined], [(made) => make(made)]])('is built by %s', (construct) => {
    const account = right(auto(t.type(fields), K.instance(Account, fields, construct)).decode(plain))
    expect([account instanceof Account, stateOf(account)]).toEqual([true, plain])
  })

  it('can skip its constructor', () => {
    class Guarded {
      constructor() {
        throw new Error('no')
      }
    }
    const made = right(auto(t.type(fields), K.instance(Guarded, fields, 'bare')).decode(plain))
    expect([made instanceof Guarded, { ...made }]).toEqual([true, plain])
  })

  it('is an error if making it throws, or gives something else', () => {
    for (const construct of [
      () => {
        throw new Error('no')
      },
      () => ({}),
      () => make({ ...plain, email: 1 }),
    ]) {
      expect(faults(auto(t.type(fields), K.instance(Account, fields, construct)).decode(plain))).toEqual(['threw'])
    }
  })

  it('is an error if a field has a getter and no way to set it', () => {
    class Sealed {
      #n = 1
      getN() {
        return this.#n
      }
    }
    for (const construct of ['setters', 'bare']) {
      expect(
        faults(auto(t.type({ n: t.number }), K.instance(Sealed, { n: t.number }, construct)).decode({ n: 2 })),
      ).toEqual(['threw'])
    }
  })

  it('takes P.setter once it is built', () => {
    const Codec = K.instance(Account, { id: t.number }, ({ id }) => new Account(id))
    const mapping = pipe(
      M.between(t.type(fields), Codec),
      M.route('id', 'id'),
      M.route('email', C.upper, P.setter('setEmail')),
      M.build,
    )
    expect(right(mapping.decode(plain)).greeting()).toBe('hi A@EXAMPLE.COM')
    expect(
      faults(M.verify(pipe(M.between(t.type(fields), t.type({})), M.route('id', P.setter('setId')), M.build))),
    ).toEqual(['invalid_mapping'])
  })

  it('is hydrated from any source, with nested classes and coercion', () => {
    class Team {}
    const Codec = K.instance(Team, { since: K.isoDate, members: t.array(K.instance(Account, fields)) })
    const team = right(pipe(M.to(Codec), M.auto(), M.build).decode({ SINCE: '1970-01-01', members: [plain] }))
    expect([team instanceof Team, team.since, team.members.map(stateOf)]).toEqual([true, new Date(0), [plain]])
  })

  it('is a new instance, without what its codec does not declare', () => {
    class User {}
    const Box = t.type({ user: K.instance(User, { name: t.string }) })
    const user = Object.assign(new User(), { name: 'a', password: 'x' })
    expect(right(auto(Box, Box).map(frozen({ user }))).user).toStrictEqual(Object.assign(new User(), { name: 'a' }))
  })
})

it('K.instance is an io-ts codec by itself', () => {
  const Codec = K.instance(Account, fields)
  const account = right(Codec.decode(plain))
  expect([Codec.is(account), Codec.is(plain), Codec.encode(account), right(Codec.decode(account)) === account]).toEqual(
    [true, false, plain, true],
  )
  expect(left(Codec.decode({ ...plain, id: '' }))[0].context.at(-1).key).toBe('id')
})

it('`into` gives a new instance and leaves the old one', () => {
  class Admin extends Account {}
  const old = Object.assign(make(plain, Admin), { note: 'kept' })
  const updated = right(
    M.into(M.partial(auto(t.type(fields), K.instance(Account, fields))), old)({ email: 'b@example.com' }),
  )
  expect([updated instanceof Admin, updated.note, stateOf(updated), stateOf(old)]).toEqual([
    true,
    'kept',
    { ...plain, email: 'b@example.com' },
    plain,
  ])
})

describe('an instance that a foreign codec makes', () => {
  class Card {}
  const CardCodec = K.instance(Card, { owner: t.type({ name: t.string }) })
  const wire = { owner: { name: 'Ada', hash: 'secret' } }
  const fallback = right(CardCodec.decode({ owner: { name: '' } }))
  const handWritten = new t.Type('Own', CardCodec.is, (input) => CardCodec.decode(input), t.identity)

  it.each([
    ['withFallback', T.withFallback(CardCodec, fallback), wire],
    ['withMessage', T.withMessage(CardCodec, () => 'no'), wire],
    ['nonEmptyArray', T.nonEmptyArray(CardCodec), [wire]],
    ['a hand-written codec', handWritten, wire],
  ])('has no undeclared key in its fields, under %s', (_, codec, a) => {
    const mapping = pipe(M.from(t.type({ a: codec })), M.route('a', 'b'), M.build)
    const result = right(mapping.decode({ a }))
    for (const { b } of [result, right(M.into(mapping, result)({ a }))]) {
      expect([b].flat()[0]).toBeInstanceOf(Card)
      expect([b].flat()[0].owner).toStrictEqual({ name: 'Ada' })
    }
  })
})
