import * as v from 'valibot'
import { toIssue, toOrder, toUser } from '../by-hand.js'
import { schemasIn } from '../schemas.js'

const { Flat, Issue, Order } = schemasIn({
  object: v.object,
  array: v.array,
  nullable: v.nullable,
  string: v.string(),
  number: v.number(),
  boolean: v.boolean(),
  state: v.picklist(['open', 'closed']),
})
const then = (schema, map) => v.safeParser(v.pipe(schema, v.transform(map)))

export const [flat, issue, order] = [then(Flat, toUser), then(Issue, toIssue), then(Order, toOrder)]
export const valueOf = (result) => result.output
export const errorCount = (result) => result.issues.length
