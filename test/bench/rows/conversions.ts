import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as types from 'io-ts-types'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'three codecs of io-ts-types that only their own `validate` can run'
export const target = 2

const account = { balance: '120.5', joined: '2024-03-01T10:00:00.000Z', roles: ['admin', 'author'] }
export const inputs = () => copiesOf(account)
export const bad = () => ({ ...account, roles: [] })

const Account = t.type({
  balance: types.NumberFromString,
  joined: types.DateFromISOString,
  roles: types.nonEmptyArray(t.string),
})

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { roles } = input
    const balance = typeof input.balance === 'string' && input.balance.trim() !== '' ? +input.balance : NaN
    if (Number.isNaN(balance)) errors.push(wrong(['balance'], 'number as text', input.balance))
    const joined = new Date(typeof input.joined === 'string' ? input.joined : NaN)
    if (Number.isNaN(joined.getTime())) errors.push(wrong(['joined'], 'date', input.joined))
    if (!Array.isArray(roles) || roles.length === 0) return outcome([...errors, wrong(['roles'], 'list', roles)])
    for (let i = 0; i < roles.length; i++) {
      if (typeof roles[i] !== 'string') errors.push(wrong(['roles', i], 'string', roles[i]))
    }
    return outcome(errors, { balance, joined, roles: roles.slice() })
  },

  routelens: () => pipe(M.between(Account, Account), M.auto(), M.build).decode,

  'io-ts': () => Account.decode,

  zod: () =>
    compiled(
      z.object({
        balance: z.string().trim().min(1).transform(Number).pipe(z.number()),
        joined: z
          .string()
          .transform((text) => new Date(text))
          .pipe(z.date()),
        roles: z.array(z.string()).min(1),
      }),
    ),
}
