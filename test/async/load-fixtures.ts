import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'
import { Customer, Order } from './support.js'

export const View = t.type({ id: t.number, buyer: Customer })
export const viewOf = (source) =>
  pipe(M.between(Order, View), M.route('id', 'id'), A.load('customer', source, C.required, 'buyer'), A.build)
export const giving = (load) => viewOf(A.source({ name: 'customers', codec: Customer, load }))
export const order = frozen({ id: 1, customer: 7 })
