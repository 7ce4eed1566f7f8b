// The check points of a document that reshape lists. Each argument has been checked against its form.
import type { Bag } from '../model/access.js'
import { checkOf } from '../model/check.js'
import { printPath, type Path } from '../model/path.js'
import type { Check, Definition } from '../model/plan.js'
import { childOf } from '../model/shape/path.js'
import { present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { groupBy, indexBy } from '../reshape/grouping.js'
import { joining } from '../reshape/join/join.js'
import { levelOf } from '../reshape/join/level.js'
import { withIndex } from '../reshape/lists.js'
import { sortBy, uniqueBy } from '../reshape/order.js'
import { withPartner } from '../reshape/partner.js'
import { conform } from './conform.js'
import { dataOf, listOf, textOf, type Node } from './node.js'
import { knownAt } from './points.js'
import { JOIN_LEVEL } from './schema.js'
import type { Reader } from './unit.js'

interface Given {
  readonly reader: Reader
  readonly value: Shape
}

type Maker = (argument: Node, given: Given) => { readonly check: Check } | undefined

/** The path from an item of a list to its key, if the items have such a place. */
const keyAt = (node: Node | undefined, { reader, value }: Given): Path | undefined => {
  const path = node && knownAt(reader, { source: itemOf(present(value)) }, 'source', node, textOf(node))
  return path && printPath(path)
}

/** The main part of an argument, which may stand alone, and the options beside it. */
const split = (node: Node, main: string): readonly [Node | undefined, Bag | undefined] => {
  if (node.type !== 'object') return [node, undefined]
  const options = [...node.entries].filter(([key]) => key !== main)
  return [node.entries.get(main), Object.fromEntries(options.map(([key, option]) => [key, dataOf(option)]))]
}

const byKey =
  (make: (key: unknown, options?: unknown) => unknown): Maker =>
  (node, given) => {
    const [written, options] = split(node, 'key')
    const key = keyAt(written, given)
    return key && { check: checkOf(make(key, options)) }
  }

const partnering: Maker = ({ entries }, given) => {
  const [key, partnerKey] = ['key', 'partnerKey'].map((name, side) =>
    keyAt(entries.get(name), { ...given, value: childOf(given.value, side) ?? UNKNOWN }),
  )
  const options = { key, partnerKey, optional: entries.get('optional')?.scalar }
  return key && partnerKey && { check: checkOf(withPartner(entries.get('field')?.scalar, options)) }
}

/** A level as `C.fromJoin` takes it, but with definitions for its mappings. */
const levelAt = (reader: Reader, written: Node): Bag | undefined => {
  const node = conform(written, JOIN_LEVEL, reader.faults)
  const own = node?.entries.get('mapping')
  if (!node || !own) return undefined
  const mapping = reader.copied(own)?.definition
  const [many = [], one = []] = ['many', 'one'].map((side) =>
    [...(node.entries.get(side)?.entries ?? [])].map(([name, level]) => [name, levelAt(reader, level)] as const),
  )
  if (!mapping || [...many, ...one].some(([, level]) => !level)) return undefined
  return {
    by: listOf(node.entries.get('by')).map(textOf),
    mapping,
    many: Object.fromEntries(many),
    one: Object.fromEntries(one),
  }
}

export const RESHAPING = {
  sortBy: /* @__PURE__ */ byKey(sortBy),
  uniqueBy: /* @__PURE__ */ byKey(uniqueBy),
  indexBy: /* @__PURE__ */ byKey(indexBy),
  groupBy: /* @__PURE__ */ byKey(groupBy),
  withIndex: (node) => {
    const [field, options] = split(node, 'field')
    return { check: checkOf(withIndex(field?.scalar, options)) }
  },
  withPartner: partnering,
  fromJoin: (node, { reader }) => {
    const level = levelAt(reader, node)
    return level && { check: joining(levelOf(level, (definition) => definition as Definition)) }
  },
} satisfies Readonly<Record<string, Maker>>
