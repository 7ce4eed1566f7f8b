import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '`compose` of two, against one pass by hand'
export const target = 2

const row = { user_id: 7, first_name: 'Ada', last_name: 'Lovelace', email: 'ada@example.com', city: 'London', age: 36 }
export const inputs = () => copiesOf(row)
export const bad = () => ({ ...row, age: '36' })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { user_id, first_name, last_name, email, city, age } = input
    if (typeof user_id !== 'number') errors.push(wrong(['user_id'], 'number', user_id))
    if (typeof first_name !== 'string') errors.push(wrong(['first_name'], 'string', first_name))
    if (typeof last_name !== 'string') errors.push(wrong(['last_name'], 'string', last_name))
    if (typeof email !== 'string') errors.push(wrong(['email'], 'string', email))
    if (typeof city !== 'string') errors.push(wrong(['city'], 'string', city))
    if (typeof age !== 'number') errors.push(wrong(['age'], 'number', age))
    return outcome(errors, { id: user_id, name: { first: first_name, last: last_name }, email, city })
  },

  routelens: () => {
    const { string, number } = t
    const Row = t.type({
      user_id: number,
      first_name: string,
      last_name: string,
      email: string,
      city: string,
      age: number,
    })
    const User = t.type({
      userId: number,
      firstName: string,
      lastName: string,
      email: string,
      city: string,
      age: number,
    })
    const Card = t.type({ id: number, name: t.type({ first: string, last: string }), email: string, city: string })
    const toCard = pipe(
      M.between(User, Card),
      M.auto(),
      M.routes({ id: 'userId', 'name.first': 'firstName', 'name.last': 'lastName' }),
      M.build,
    )
    return pipe(M.between(Row, User), M.auto(), M.build, M.compose(toCard)).decode
  },

  zod: () => {
    const [string, number] = [z.string(), z.number()]
    const Row = z.object({
      user_id: number,
      first_name: string,
      last_name: string,
      email: string,
      city: string,
      age: number,
    })
    const toUser = ({ user_id, first_name, last_name, email, city, age }) => ({
      userId: user_id,
      firstName: first_name,
      lastName: last_name,
      email,
      city,
      age,
    })
    const toCard = ({ userId, firstName, lastName, email, city }) => ({
      id: userId,
      name: { first: firstName, last: lastName },
      email,
      city,
    })
    return compiled(Row.transform(toUser).transform(toCard))
  },
}
