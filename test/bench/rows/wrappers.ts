import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as types from 'io-ts-types'
import * as z from 'zod'
import * as K from '../../../src/Codec.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'brands, an Option of io-ts-types, `K.nonEmptyArray` and `K.withDefault`'
export const target = 2

const account = {
  id: '3f2504e0-4f89-41d3-9a0c-0305e82c3301',
  name: 'Ada',
  age: 36,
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
    const { id, name, age, nick, roles, plan = 'free' } = input
    if (typeof id !== 'string' || !UUID.test(id)) errors.push(wrong(['id'], 'UUID', id))
    if (typeof name !== 'string' || name === '') errors.push(wrong(['name'], 'text', name))
    if (!Number.isInteger(age) || age <= 0) errors.push(wrong(['age'], 'positive integer', age))
    if (typeof plan !== 'string') errors.push(wrong(['plan'], 'string', plan))
    if (nick != null && typeof nick !== 'string') errors.push(wrong(['nick'], 'string', nick))
    if (!Array.isArray(roles) || roles.length === 0) return outcome([...errors, wrong(['roles'], 'list', roles)])
    for (let i = 0; i < roles.length; i++) {
      if (typeof roles[i] !== 'string') errors.push(wrong(['roles', i], 'string', roles[i]))
    }
    return outcome(errors, { id, name, age, plan, nick: optionOf(nick), roles: roles.slice() })
  },

  routelens: () => {
    const Account = t.type({
      id: types.UUID,
      name: types.NonEmptyString,
      age: t.brand(t.Int, (age) => age > 0, 'Positive'),
      plan: K.withDefault(t.string, 'free'),
      nick: types.optionFromNullable(t.string),
      roles: K.nonEmptyArray(t.string),
    })
    return pipe(M.between(Account, Account), M.auto(), M.build).decode
  },

  zod: () =>
    compiled(
      z.object({
        id: z.string().regex(UUID),
        name: z.string().min(1),
        age: z.number().int().positive(),
        plan: z.string().default('free'),
        nick: z.string().nullish().transform(optionOf),
        roles: z.array(z.string()).min(1),
      }),
    ),
}
