import { type } from 'arktype'
import { toIssue, toOrder, toUser } from '../by-hand.js'
import { schemasIn } from '../schemas.js'

const { Flat, Issue, Order } = schemasIn({
  object: type,
  array: (item) => item.array(),
  nullable: (inner) => inner.or('null'),
  string: type.string,
  number: type.number,
  boolean: type.boolean,
  state: type("'open' | 'closed'"),
})

// Checking and then mapping by hand is arktype's fastest way.
export const flat = (input) => (Flat.allows(input) ? toUser(input) : Flat(input))
export const issue = (input) => (Issue.allows(input) ? toIssue(input) : Issue(input))
export const order = (input) => (Order.allows(input) ? toOrder(input) : Order(input))
export const valueOf = (result) => result
export const errorCount = (result) => result.count
