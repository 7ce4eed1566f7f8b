import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from '../../../src/Mapping.js'
import * as P from '../../../src/Point.js'
import { checkedList, isObject, outcome, refused, wrong } from '../careful.js'
import { copiesOf } from '../workloads.js'

export const about = '`P.find`: four values from two lists of a patient'
export const target = 2

const patient = {
  id: 'p1',
  name: [
    { use: 'usual', family: 'Lovelace', given: 'Ada' },
    { use: 'official', family: 'King', given: 'Augusta' },
  ],
  telecom: ['fax', 'pager', 'phone', 'url', 'email'].map((system, index) => ({ system, value: `555 010${index}` })),
}
export const inputs = () => copiesOf(patient)
export const bad = () => ({ ...patient, telecom: [{ system: 'fax', value: 1 }] })

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const value = { id: input.id }
    if (typeof input.id !== 'string') errors.push(wrong(['id'], 'string', input.id))
    const names = checkedList(input, 'name', errors)
    for (let index = 0; index < names.length; index++) {
      if (!isObject(names[index])) {
        errors.push(wrong(['name', index], 'object', names[index]))
        continue
      }
      const { use, family, given } = names[index]
      if (typeof use !== 'string') errors.push(wrong(['name', index, 'use'], 'string', use))
      if (typeof family !== 'string') errors.push(wrong(['name', index, 'family'], 'string', family))
      if (typeof given !== 'string') errors.push(wrong(['name', index, 'given'], 'string', given))
      if (use !== 'official' || value.surname !== undefined) continue
      value.surname = family
      value.forename = given
    }
    const contacts = checkedList(input, 'telecom', errors)
    for (let index = 0; index < contacts.length; index++) {
      if (!isObject(contacts[index])) {
        errors.push(wrong(['telecom', index], 'object', contacts[index]))
        continue
      }
      const { system, value: address } = contacts[index]
      if (typeof system !== 'string') errors.push(wrong(['telecom', index, 'system'], 'string', system))
      if (typeof address !== 'string') errors.push(wrong(['telecom', index, 'value'], 'string', address))
      if (system === 'phone') value.phone ??= address
      else if (system === 'email') value.email ??= address
    }
    return outcome(errors, value)
  },

  routelens: () => {
    const Patient = t.type({
      id: t.string,
      name: t.array(t.type({ use: t.string, family: t.string, given: t.string })),
      telecom: t.array(t.type({ system: t.string, value: t.string })),
    })
    return pipe(
      M.from(Patient),
      M.routes({
        id: 'id',
        surname: P.find('name', { use: 'official' }, 'family'),
        forename: P.find('name', { use: 'official' }, 'given'),
        phone: P.find('telecom', { system: 'phone' }, 'value'),
        email: P.find('telecom', { system: 'email' }, 'value'),
      }),
      M.build,
    ).decode
  },
}
