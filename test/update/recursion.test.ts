import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { right } from '../support/results.js'
import { between, follows, number, patching, string } from './support.js'

let checks = 0
const Name = t.refinement(string, () => ++checks > 0)
const Node = t.recursion('Node', () => t.type({ id: number, name: Name, next: K.nullable(Node), kids: t.array(Node) }))

const LINKS = { next: (node) => ({ next: node }), kids: (node) => ({ kids: [node] }) }
const node = (name, link) => ({ id: 1, name, next: null, kids: [], ...link })
const nest = (depth, wrap, tip) => Array.from({ length: depth }).reduce(wrap, tip)
const tree = (depth, link, tip) => nest(depth, (inner) => node('a', link(inner)), node(tip))
const patchOfTip = (depth, link, name) => nest(depth, (inner) => ({ id: 1, ...link(inner) }), { id: 1, name })
const BY_ID = { lists: { by: 'id' } }

const same = between(Node, Node, M.routes({ id: 'id', name: 'name', next: 'next', kids: 'kids' }))
const atEachLevel = (steps, wrap = (level) => level) => {
  const again = C.nested(M.lazy(() => mapping))
  const links = [M.route('next', C.ifPresent(again), 'next'), M.route('kids', C.each(again), 'kids')]
  const mapping = wrap(between(Node, Node, M.routes({ id: 'id', name: 'name' }), ...links, ...steps))
  return mapping
}
const loud = C.map((one) => ({ ...one, name: one.name.toUpperCase() }))

describe.each(Object.entries(LINKS))('a patch at the far end of `%s`', (_, link) => {
  it.each([
    ['an after hook', atEachLevel([M.after(loud)])],
    ['an after hook that appends', atEachLevel([M.after(C.map((one) => ({ ...one, name: `${one.name}!` })))])],
    ['a before hook', atEachLevel([M.before(loud)])],
    ['a copy after', atEachLevel([], M.compose(same))],
    ['a copy before', atEachLevel([], (level) => pipe(same, M.compose(level)))],
  ])('checks each level a few times only, with %s at each', (__, mapping) => {
    const checksAt = (depth) => {
      const stored = right(mapping.decode(tree(depth, link, 'x')))
      const wanted = right(mapping.decode(tree(depth, link, 'y')))
      checks = 0
      expect(right(patching(mapping, stored, patchOfTip(depth, link, 'y'), BY_ID))).toEqual(wanted)
      return checks
    }
    expect(checksAt(60)).toBeLessThanOrEqual(12 * checksAt(6))
  })

  it.each([
    ['reads', (one) => ({ ...one, name: (one.next ?? one.kids[0] ?? one).name })],
    [
      'reads, and catches what is thrown at it',
      (one) => {
        try {
          return { ...one, name: (one.next ?? one.kids[0] ?? one).name }
        } catch {
          return one
        }
      },
    ],
    ['cuts off', (one) => ({ ...one, next: null })],
  ])('gives the level below to a hook that %s', (__, hook) => {
    follows(atEachLevel([M.after(C.map(hook))]), tree(1, link, 'x'), link(node('y')), tree(1, link, 'y'), BY_ID)
    follows(
      atEachLevel([M.after(C.map(hook))]),
      tree(3, link, 'x'),
      link(tree(2, link, 'y')),
      tree(3, link, 'y'),
      BY_ID,
    )
  })
})
