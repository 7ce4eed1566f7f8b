// A mapping of a document that chooses another by a tag.
import { define } from '../model/definition.js'
import { WILD, type Path } from '../model/path.js'
import type { Plan } from '../model/plan.js'
import { matched } from '../plan/combine.js'
import { keyOf, textOf, type Node } from './node.js'
import { MAPPING_KEYS } from './schema.js'
import { pathAt, type Built, type Reader } from './unit.js'

const tagAt = ({ faults }: Reader, node: Node): Path | undefined => {
  const path = pathAt(faults, node, textOf(node))
  return path?.includes(WILD) ? faults.add(node, 'must name one field, with no wildcard') : (path as Path | undefined)
}

/** The node has been checked against its form. `unreadable` stands for a plan whose faults have been reported. */
export const matchAt = (reader: Reader, { entries }: Node, unreadable: () => never): Built => {
  const { unit, faults } = reader
  for (const [key, other] of unit.node.entries) {
    if (key !== 'match' && Object.hasOwn(MAPPING_KEYS, key))
      faults.add(keyOf(other), `a mapping with "match" has no "${key}"; give that to its cases`)
  }
  // Its form requires the first two.
  const [tagNode, table, otherwise] = ['tag', 'cases', 'fallback'].map((key) => entries.get(key)) as [Node, Node, Node?]
  const tag = tagAt(reader, tagNode)
  if (table.entries.size === 0 && !table.isDamaged) faults.add(table, 'must not be empty')
  const cases = [...table.entries].map(([value, node]) => [value, reader.copied(node)] as const)
  const fallback = otherwise && reader.copied(otherwise)
  const planOf = (built: Built | undefined): Plan => (built ? built.definition.plan() : unreadable())
  const plan = (): Plan =>
    tag && cases.length > 0
      ? matched(tag, new Map(cases.map(([value, built]) => [value, planOf(built)])), otherwise && planOf(fallback))
      : unreadable()
  return { sides: {}, definition: define(plan) }
}
