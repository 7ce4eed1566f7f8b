import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as L from 'monocle-ts/lib/Lens.js'
import * as z from 'zod'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'five routes with plain monocle-ts lenses at both ends'
export const target = 2

const person = { id: 7, name: 'Ada', contact: { email: 'ada@example.com', address: { city: 'London', zip: 'W1' } } }
export const inputs = () => copiesOf(person)
export const bad = () => ({ ...person, name: null })

const lens = (path) => path.split('.').reduce((outer, key) => pipe(outer, L.prop(key)), L.id())

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { id, name, contact } = input
    if (typeof id !== 'number') errors.push(wrong(['id'], 'number', id))
    if (typeof name !== 'string') errors.push(wrong(['name'], 'string', name))
    if (!isObject(contact)) return outcome([...errors, wrong(['contact'], 'object', contact)])
    const { email, address } = contact
    if (typeof email !== 'string') errors.push(wrong(['contact', 'email'], 'string', email))
    if (!isObject(address)) return outcome([...errors, wrong(['contact', 'address'], 'object', address)])
    const { city, zip } = address
    if (typeof city !== 'string') errors.push(wrong(['contact', 'address', 'city'], 'string', city))
    if (typeof zip !== 'string') errors.push(wrong(['contact', 'address', 'zip'], 'string', zip))
    return outcome(errors, { id, name, email, place: { city, zip } })
  },

  routelens: () => {
    const place = t.type({ city: t.string, zip: t.string })
    const Person = t.type({ id: t.number, name: t.string, contact: t.type({ email: t.string, address: place }) })
    return pipe(
      M.between(Person, t.type({ id: t.number, name: t.string, email: t.string, place })),
      M.route(lens('id'), lens('id')),
      M.route(lens('name'), lens('name')),
      M.route(lens('contact.email'), lens('email')),
      M.route(lens('contact.address.city'), lens('place.city')),
      M.route(lens('contact.address.zip'), lens('place.zip')),
      M.build,
    ).decode
  },

  zod: () => {
    const contact = z.object({ email: z.string(), address: z.object({ city: z.string(), zip: z.string() }) })
    const flatten = ({ id, name, contact: { email, address } }) => ({
      id,
      name,
      email,
      place: { city: address.city, zip: address.zip },
    })
    return compiled(z.object({ id: z.number(), name: z.string(), contact }).transform(flatten))
  },
}
