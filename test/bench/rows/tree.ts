import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = 'a recursive tree of 121 nodes'
export const target = 4

const treeOf = (depth) => ({
  node_id: depth,
  label: `level ${depth}`,
  child_nodes: depth > 0 ? [1, 2, 3].map(() => treeOf(depth - 1)) : [],
})
export const inputs = () => copiesOf(treeOf(4))
export const bad = () => ({ ...treeOf(0), child_nodes: [{ ...treeOf(0), label: 1 }] })

const nodeByHand = (node, path, errors) => {
  if (!isObject(node)) return errors.push(wrong([...path], 'object', node))
  const { node_id: id, label, child_nodes: kids } = node
  if (typeof id !== 'number') errors.push(wrong([...path, 'node_id'], 'number', id))
  if (typeof label !== 'string') errors.push(wrong([...path, 'label'], 'string', label))
  if (!Array.isArray(kids)) return errors.push(wrong([...path, 'child_nodes'], 'array', kids))
  const children = new Array(kids.length)
  for (let i = 0; i < kids.length; i++) {
    path.push('child_nodes', i)
    children[i] = nodeByHand(kids[i], path, errors)
    path.pop()
    path.pop()
  }
  return { id, label, children }
}

export const contenders = {
  hand: () => (input) => {
    const errors = []
    const value = nodeByHand(input, [], errors)
    return outcome(errors, value)
  },

  routelens: () => {
    const Raw = t.recursion('Raw', () => t.type({ node_id: t.number, label: t.string, child_nodes: t.array(Raw) }))
    const Tree = t.recursion('Tree', () => t.type({ id: t.number, label: t.string, children: t.array(Tree) }))
    const toTree = pipe(
      M.between(Raw, Tree),
      M.routes({ id: 'node_id', label: 'label' }),
      M.route('child_nodes', C.each(C.nested(M.lazy(() => toTree))), 'children'),
      M.build,
    )
    return toTree.decode
  },

  zod: () => {
    const Tree = z
      .object({ node_id: z.number(), label: z.string(), child_nodes: z.array(z.lazy(() => Tree)) })
      .transform((raw) => ({ id: raw.node_id, label: raw.label, children: raw.child_nodes }))
    // zod does not compile a recursive schema, and runs it as it is.
    return compiled(Tree, false)
  },
}
