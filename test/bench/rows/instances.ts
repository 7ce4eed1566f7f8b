import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as K from '../../../src/Codec.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '`K.instance` targets, one in another: one by a factory, one by setters'
export const target = 2

class Address {
  constructor(street, city, zip) {
    this.street = street
    this.city = city
    this.zip = zip
  }
}

class Customer {
  id = 0
  name = ''
  email = ''
  address = undefined
  setEmail(email) {
    this.email = email
  }
}

const customer = {
  id: 7,
  full_name: 'Ada',
  email: 'ada@example.com',
  address: { street: 'Strand', city: 'London', zip: 'W1' },
}
export const inputs = () => copiesOf(customer)
export const bad = () => ({ ...customer, address: { ...customer.address, zip: 1 } })

const customerOf = (id, name, email, address) => {
  const made = new Customer()
  made.id = id
  made.name = name
  made.setEmail(email)
  made.address = address
  return made
}

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const errors = []
    const { id, full_name, email, address } = input
    if (typeof id !== 'number') errors.push(wrong(['id'], 'number', id))
    if (typeof full_name !== 'string') errors.push(wrong(['full_name'], 'string', full_name))
    if (typeof email !== 'string') errors.push(wrong(['email'], 'string', email))
    if (!isObject(address)) return outcome([...errors, wrong(['address'], 'object', address)])
    const { street, city, zip } = address
    if (typeof street !== 'string') errors.push(wrong(['address', 'street'], 'string', street))
    if (typeof city !== 'string') errors.push(wrong(['address', 'city'], 'string', city))
    if (typeof zip !== 'string') errors.push(wrong(['address', 'zip'], 'string', zip))
    if (errors.length > 0) return outcome(errors)
    return { ok: true, value: customerOf(id, full_name, email, new Address(street, city, zip)) }
  },

  routelens: () => {
    const place = { street: t.string, city: t.string, zip: t.string }
    const Raw = t.type({ id: t.number, full_name: t.string, email: t.string, address: t.type(place) })
    const address = K.instance(Address, place, ({ street, city, zip }) => new Address(street, city, zip))
    const Target = K.instance(Customer, { id: t.number, name: t.string, email: t.string, address }, 'setters')
    return pipe(M.between(Raw, Target), M.auto(), M.route('full_name', 'name'), M.build).decode
  },

  zod: () => {
    const address = z
      .object({ street: z.string(), city: z.string(), zip: z.string() })
      .transform(({ street, city, zip }) => new Address(street, city, zip))
    const Raw = z.object({ id: z.number(), full_name: z.string(), email: z.string(), address })
    return compiled(Raw.transform((raw) => customerOf(raw.id, raw.full_name, raw.email, raw.address)))
  },
}
