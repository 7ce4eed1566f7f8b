import * as E from 'fp-ts/lib/Either.js'
import { toIssue, toOrder, toUser } from '../by-hand.js'
import { sources } from '../mappings.js'

const { Flat, Issue, Order } = sources()
const then = (codec, map) => (input) => {
  const result = codec.decode(input)
  return E.isRight(result) ? E.right(map(result.right)) : result
}

export const [flat, issue, order] = [then(Flat, toUser), then(Issue, toIssue), then(Order, toOrder)]
export const valueOf = (result) => result.right
export const errorCount = (result) => result.left.length
