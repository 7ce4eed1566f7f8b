import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { left, right } from '../../support/results.js'
import { mapping } from '../support.js'

const Reply = t.recursion('Reply', () => t.type({ text: t.string, replies: t.array(Reply) }))
const thread = (depth, last) =>
  depth === 1 ? { text: last, replies: [] } : { text: 'and', replies: [thread(depth - 1, last)] }
const copying = C.map((reply) => ({ ...reply }))
const copies = [M.route('text', 'text'), M.route('replies', 'replies')]
const same = mapping(M.between(Reply, Reply), ...copies)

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

describe.each([
  ['a two-way hook after', (start, steps) => mapping(start, ...steps, M.after(C.twoWay(copying, copying)))],
  ['a two-way hook before', (start, steps) => mapping(start, ...steps, M.before(C.twoWay(copying, copying)))],
  ['a copy after', (start, steps) => M.compose(mapping(start, ...copies))(mapping(start, ...steps))],
  ['a copy before', (start, steps) => M.compose(mapping(start, ...steps))(mapping(start, ...copies))],
])('with %s each level', (_, make) => {
  let checks = 0
  const Text = t.refinement(t.string, () => ++checks > 0)
  const Counted = t.recursion('Counted', () => t.type({ text: Text, replies: t.array(Counted) }))
  const forth = make(M.between(Counted, Counted), [
    M.route('text', 'text'),
    M.route('replies', C.each(C.nested(M.lazy(() => forth))), 'replies'),
  ])

  it.each([
    ['decode', (depth) => forth.decode(thread(depth, 'yes'))],
    ['reverse', (depth) => right(M.reverse(forth)).map(thread(depth, 'yes'))],
    ['putBack', (depth) => M.putBack(forth, thread(depth, 'no'))(thread(depth, 'yes'))],
  ])('%s checks each level a few times only', (_, run) => {
    const depth = 100
    checks = 0
    expect(right(run(depth))).toEqual(thread(depth, 'yes'))
    expect(checks).toBeLessThan(25 * depth)
  })
})

describe('what a two-way hook makes at a deep level', () => {
  const through = (change) => {
    const hook = C.map((reply) => (reply.text === 'last' ? change(reply) : reply))
    const forth = mapping(
      M.between(Reply, Reply),
      M.route('text', 'text'),
      M.route('replies', C.each(C.nested(M.lazy(() => forth))), 'replies'),
      M.after(C.twoWay(hook, copying)),
    )
    return forth.decode(thread(4, 'last'))
  }

  it('is checked', () => expect(left(through((reply) => ({ ...reply, text: 1 })))[0].code).toBe('invalid_target'))
  it('is stripped', () => expect(right(through((reply) => ({ ...reply, more: 1 })))).toStrictEqual(thread(4, 'last')))
})
