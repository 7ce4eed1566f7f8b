import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { follows, from, patching, string } from './support.js'

const ADMIN = 'admin'
const KEY = 'role'
const isAdmin = (user) => user.role === ADMIN
const titled = (user, yes) => ({ ...user, name: yes ? user.name.toUpperCase() : user.name })
const unseen = (user) => titled(user, isAdmin({ ...user }))

const admin = { name: 'ADA', role: 'admin' }
const losingRole = (hook, role = string) =>
  from(t.type({ name: string, role }), M.route('name', 'name'), M.before(hook))
const rename = (mapping, options) => patching(mapping, right(mapping.decode(admin)), { name: 'bo' }, options)

const COMPARING = {
  'by its name': (user) => {
    const copy = { ...user }
    return titled(user, copy.role === ADMIN)
  },
  'after destructuring': (user) => {
    const { role } = { ...user }
    return titled(user, role === ADMIN)
  },
  'with a literal': (user) => titled(user, { ...user }[KEY] === 'admin'),
  'in a list of its values': (user) => titled(user, Object.values(user).includes('admin')),
  'in another function': (user) => {
    const copy = Object.assign({}, user)
    return titled(user, isAdmin(copy))
  },
  'in another function, at once': unseen,
  'among the rest': ({ name, ...rest }) => ({ ...rest, name: isAdmin(rest) ? name.toUpperCase() : name }),
}

describe('a hook that compares a lost field on its own copy', () => {
  it.each(Object.entries(COMPARING))('is refused: %s', (_, hook) => {
    for (const checkPoint of [C.map(hook), C.chain(C.map(hook))]) {
      expect(faults(rename(losingRole(checkPoint)))).toEqual(['missing role'])
      follows(losingRole(checkPoint), admin, { name: 'bo', role: 'admin' }, { name: 'bo', role: 'admin' })
    }
  })

  it('is refused as a plain check point too', () => {
    const hook = (user) => E.right(titled(user, { ...user }.role === ADMIN))
    expect(faults(rename(losingRole(hook)))).toEqual(['missing role'])
  })

  it('is refused, whatever its code shows, where the codec names the value', () => {
    const hook = C.map((user) => unseen(user))
    expect(faults(rename(losingRole(hook, t.keyof({ guest: null, admin: null }))))).toEqual(['missing role'])
  })

  it("is refused, whatever its code shows, under stale: 'refuse'", () => {
    const hook = C.map((user) => unseen(user))
    expect(faults(rename(losingRole(hook), { stale: 'refuse' }))).toEqual(['missing role'])
  })
})

it.each([
  C.map((user) => ({ ...user, name: user.name.toUpperCase() })),
  C.map(({ name, ...rest }) => ({ ...rest, name: name.toUpperCase() })),
  C.map((user) => ({ ...user, name: user.name.toUpperCase(), role: 'guest' })),
  (user) => E.right({ ...user, name: user.name.toUpperCase() }),
  (user) => {
    const copy = { ...user }
    copy.name = copy.name.toUpperCase()
    return E.right(copy)
  },
])('runs a hook that only copies a lost field: %#', (hook) => {
  follows(losingRole(hook), admin, { name: 'bo' }, { ...admin, name: 'bo' })
})
