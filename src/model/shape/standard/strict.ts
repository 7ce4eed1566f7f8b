// `M.strict` for a schema that does not describe all of its values.
import { isObject } from '../../access.js'
import { Refusal } from '../../error.js'
import { tried } from '../probe/trial.js'
import { refusalOf, unreadIn } from '../probe/unchecked.js'
import { watched, type Visits } from '../probe/watch.js'
import type { Parse } from './parse.js'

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
