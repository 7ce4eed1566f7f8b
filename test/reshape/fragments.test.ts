import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'

const built = (...steps) => pipe(...steps, M.build)
const Row = t.type({ id: t.number, name: t.string, hash: t.string })
const row = { id: 1, name: 'Uma', hash: 'x' }

describe.each([
  ['an object', Row],
  ['a record', t.record(t.string, t.unknown)],
])('the P.rest of %s', (_, Source) => {
  const plain = built(M.from(Source), M.route(P.rest, 'others'))
  const hooked = built(M.from(Source), M.route(P.rest, 'others'), M.after(C.map((result) => result)))

  describe.each([
    ['extend', (base) => [M.extend(base)]],
    ['two extends', (base) => [M.extend(built(M.extend(base)))]],
    ['include', (base) => [M.from(Source), M.include(base)]],
    ['include under a condition', (base) => [M.from(Source), M.when(() => true, M.include(base))]],
    ['an extended include', (base) => [M.extend(built(M.from(Source), M.include(base)))]],
    ['a configured include', (base) => [M.from(Source), M.include(M.configure({ groups: ['a'] })(base))]],
    ['an included firstOf', (base) => [M.from(Source), M.include(M.firstOf(base, base))]],
  ])('under %s', (_, using) => {
    it.each([plain, hooked])('leaves out what the new mapping reads or ignores, and no more', (base) => {
      expect(built(...using(base), M.ignore('hash'), M.route('id', 'key')).decode(row)).toEqual(
        E.right({ key: 1, others: { name: 'Uma' } }),
      )
      expect(built(...using(base)).decode(row)).toEqual(E.right({ others: row }))
      expect(base.decode(row)).toEqual(E.right({ others: row }))
    })
  })

  it('can be routed anew', () => {
    expect(built(M.extend(plain), M.ignore('hash'), M.route(P.rest, 'others')).decode(row)).toEqual(
      E.right({ others: { id: 1, name: 'Uma' } }),
    )
  })
})

it("a fragment's P.rest goes by the keys at its own place", () => {
  const base = built(M.from(Row), M.route(P.rest, 'others'))
  const nested = built(
    M.from(t.type({ user: Row, name: t.string })),
    M.include(base, { from: 'user', to: 'owner' }),
    M.route('user.id', 'key'),
    M.route('name', 'title'),
    M.ignore('owner.hash'),
  )
  expect(nested.decode({ user: row, name: 'Tea' })).toEqual(
    E.right({ key: 1, title: 'Tea', owner: { others: { name: 'Uma' } } }),
  )
  const flat = built(
    M.from(t.type({ userId: t.number, userName: t.string, userHash: t.string })),
    M.include(base, { prefix: 'user' }),
    M.ignore('userHash'),
  )
  expect(flat.decode({ userId: 1, userName: 'Uma', userHash: 'x' })).toEqual(
    E.right({ others: { id: 1, name: 'Uma' } }),
  )
})

it('what except took from a fragment stays out when its P.rest is worked out anew', () => {
  const base = built(M.from(Row), M.route('hash', 'secret'), M.route(P.rest, 'others'))
  const open = M.configure({ except: ['secret'] })(base)
  for (const start of [[M.extend(open)], [M.from(Row), M.include(open)]])
    expect(built(...start, M.route('id', 'key')).decode(row)).toEqual(E.right({ key: 1, others: { name: 'Uma' } }))
})
