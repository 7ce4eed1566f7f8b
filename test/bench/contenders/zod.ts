import * as z from 'zod'
import { toIssue, toOrder, toUser } from '../by-hand.js'
import { schemasIn } from '../schemas.js'

const { Flat, Issue, Order } = schemasIn({
  object: z.object,
  array: z.array,
  nullable: z.nullable,
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  state: z.enum(['open', 'closed']),
})
const compiled = (schema, map) => {
  const fast = z.compile(schema.transform(map), { strict: true })
  return (input) => fast.safeParse(input)
}

export const [flat, issue, order] = [compiled(Flat, toUser), compiled(Issue, toIssue), compiled(Order, toOrder)]
export const valueOf = (result) => result.data
export const errorCount = (result) => result.error.issues.length
