import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { right } from '../../support/results.js'
import { mapping } from '../support.js'

const Reply = t.recursion('Reply', () => t.type({ text: t.string, replies: t.array(Reply) }))
const thread = (depth, last) =>
  depth === 1 ? { text: last, replies: [] } : { text: 'and', replies: [thread(depth - 1, last)] }
const copying = C.map((reply) => ({ ...reply }))
const same = mapping(M.between(Reply, Reply), M.route('text', 'text'), M.route('replies', 'replies'))

it.each([
  ['a two-way hook', (steps) => mapping(M.between(Reply, Reply), ...steps, M.after(C.twoWay(copying, copying)))],
  ['compose', (steps) => pipe(mapping(M.between(Reply, Reply), ...steps), M.compose(same))],
])('maps each level a few times only, with %s at every level', (_, make) => {
  let calls = 0
  const counting = C.refine(() => ++calls > 0, 'is never refused')
  const forth = make([
    M.route('text', counting, 'text'),
    M.route('replies', C.each(C.nested(M.lazy(() => forth))), 'replies'),
  ])
  const depth = 60
  expect(right(M.putBack(forth, thread(depth, 'no'))(thread(depth, 'yes')))).toEqual(thread(depth, 'yes'))
  expect(calls).toBeLessThan(10 * depth)
})
