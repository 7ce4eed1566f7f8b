// `M.strict` for a schema, which would drop an undeclared key in silence.
import { isObject } from '../../access.js'
import { Refusal, UNKNOWN_KEY } from '../../error.js'
import { tried } from '../probe/trial.js'
import { refusalOf, unreadIn } from '../probe/unchecked.js'
import { watched, type Visits } from '../probe/watch.js'
import type { Shape } from '../shape.js'
import { declaredIn } from './declared.js'
import type { Parse } from './parse.js'

/** Refuses each key that a structure does not declare, beside what the schema has against the others. */
export const refusingUndeclared =
  (parse: Parse, structure: Shape | undefined): Parse =>
  (value) => {
    const { part, undeclared } = declaredIn(value, structure)
    const output = parse(part)
    if (undeclared.length === 0) return output
    const problems = [
      ...(output instanceof Refusal ? output.problems : []),
      ...undeclared.map((path) => ({ ...UNKNOWN_KEY, path })),
    ]
    return new Refusal(...problems.slice(0, 10_000))
  }

/** A value, and all that is in it. */
const partsIn = (root: unknown): ReadonlySet<unknown> => {
  const parts = new Set([root])
  for (const part of parts) if (isObject(part)) for (const inner of Object.values(part)) parts.add(inner)
  return parts
}

/** Refuses each key that a schema passes over, in an object that it looks into and does not give back as it is. */
export const refusingDropped =
  (parse: Parse): Parse =>
  (value) => {
    const visits: Visits = new Map()
    const output = tried(() => parse(watched(value, [], visits)))
    if (output === undefined || output instanceof Refusal) return parse(value)
    const kept = partsIn(output)
    const dropped = unreadIn(
      visits,
      (_, { read, wasSearched, standIn }) => (wasSearched || read.size > 0) && !kept.has(standIn),
    )
    return dropped.size > 0 ? refusalOf(dropped) : parse(value)
  }
