import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as types from 'io-ts-types'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'brands, and the codecs and wrappers of io-ts-types'
export const target = 2

const account = {
  id: '3f2504e0-4f89-41d3-9a0c-0305e82c3301',
  name: 'Ada',
  age: 36,
  balance: '120.5',
  joined: '2024-03-01T10:00:00.000Z',
  nick: 'ada',
  roles: ['admin', 'author'],
}
export const inputs = () => copiesOf(account)
export const bad = () => ({ ...account, roles: [] })

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i
const optionOf = (value) => (value == null ? { _tag: 'None' } : { _tag: 'Some', value })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { id, name, age, nick, roles } = input
    if (typeof id !== 'string' || !UUID.test(id)) errors.push(wrong(['id'], 'UUID', id))
    if (typeof name !== 'string' || name === '') errors.push(wrong(['name'], 'text', name))
    if (!Number.isInteger(age) || age <= 0) errors.push(wrong(['age'], 'positive integer', age))
    const balance = typeof input.balance === 'string' && input.balance.trim() !== '' ? +input.balance : NaN
    if (Number.isNaN(balance)) errors.push(wrong(['balance'], 'number as text', input.balance))
    const joined = new Date(typeof input.joined === 'string' ? input.joined : NaN)
    if (Number.isNaN(joined.getTime())) errors.push(wrong(['joined'], 'date', input.joined))
    if (nick != null && typeof nick !== 'string') errors.push(wrong(['nick'], 'string', nick))
    if (!Array.isArray(roles) || roles.length === 0) return outcome([...errors, wrong(['roles'], 'list', roles)])
    for (let i = 0; i < roles.length; i++) {
      if (typeof roles[i] !== 'string') errors.push(wrong(['roles', i], 'string', roles[i]))
    }
    return outcome(errors, { id, name, age, balance, joined, nick: optionOf(nick), roles: roles.slice() })
  },

  routelens: () => {
    const Account = t.type({
      id: types.UUID,
      name: types.NonEmptyString,
      age: t.brand(t.Int, (age) => age > 0, 'Positive'),
      balance: types.NumberFromString,
      joined: types.DateFromISOString,
      nick: types.optionFromNullable(t.string),
      roles: types.nonEmptyArray(t.string),
    })
    return pipe(M.between(Account, Account), M.auto(), M.build).decode
  },

  zod: () =>
    compiled(
      z.object({
        id: z.string().regex(UUID),
        name: z.string().min(1),
        age: z.number().int().positive(),
        balance: z.string().trim().min(1).transform(Number).pipe(z.number()),
        joined: z
          .string()
          .transform((text) => new Date(text))
          .pipe(z.date()),
        nick: z.string().nullish().transform(optionOf),
        roles: z.array(z.string()).min(1),
      }),
    ),
}
