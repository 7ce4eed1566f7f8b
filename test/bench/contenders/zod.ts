import * as z from 'zod'
import { toIssue, toOrder, toUser } from '../by-hand.js'
import { compiled } from '../compiled-zod.js'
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
const mapped = (schema, map) => compiled(schema.transform(map))

export const [flat, issue, order] = [mapped(Flat, toUser), mapped(Issue, toIssue), mapped(Order, toOrder)]
export const valueOf = (result) => result.data
export const errorCount = (result) => result.error.issues.length
