// A template -> routes. A key that ends in `.*` is a wildcard in the target's path.
import type { Either } from '#fp-ts/Either'
import { isArray, type Bag } from '../model/access.js'
import { applied } from '../model/check.js'
import { failed, right, type MappingErrors } from '../model/error.js'
import { WILD, type Pattern } from '../model/path.js'
import type { Check, Definition, Route } from '../model/plan.js'
import { NONE, pathPoint, WHOLE } from '../model/point.js'
import { ABSENT, leaf, list, struct, union, UNKNOWN, type Field, type Shape } from '../model/shape/shape.js'
import { definitionOfDraft } from '../plan/resolve.js'
import { nameOfType } from './conform.js'
import { LIMITS } from './limits.js'
import { Faults, keyOf, textOf, type Document, type Node } from './node.js'
import { constantCheck, routeTo } from './routes.js'
import { pathAt } from './unit.js'

/** The routes of a part of a template, and the shape of what they make. Every field of it is optional. */
interface Part {
  readonly routes: ReadonlyArray<Route>
  readonly shape: Shape
}

const NOTHING: Part = { routes: [], shape: UNKNOWN }

const listsIn = (path: Pattern): number => path.filter((key) => key === WILD).length

/** Makes one list of what `levels` wildcards found, below the `kept` levels that the target has wildcards for. */
const collected = (value: unknown, kept: number, levels: number): unknown => {
  if (!isArray(value)) return value
  if (kept > 0) return value.map((item) => collected(item, kept - 1, levels))
  return value.flat(levels).filter((item) => item !== undefined)
}

/** Joins the lists that several templates made, inside each item of the `depth` lists around them. */
const joined = (parts: ReadonlyArray<unknown>, depth: number): unknown => {
  const lists = parts.filter(isArray)
  if (lists.length === 0) return undefined
  if (depth === 0) return lists.flat().filter((item) => item !== undefined)
  const length = lists.reduce((most, one) => Math.max(most, one.length), 0)
  return Array.from({ length }, (_, index) =>
    joined(
      lists.map((one) => one[index]),
      depth - 1,
    ),
  )
}

// The source is stated, since with none the target's shape would decode each value, and a template checks nothing.
const definitionOf = ({ routes, shape }: Part, source: Shape): Definition =>
  definitionOfDraft({ sides: () => ({ source, target: shape }), steps: [() => ({ routes })] })

const objectOf = (parts: ReadonlyArray<readonly [string, Part]>): Part => ({
  routes: parts.flatMap(([, part]) => part.routes),
  shape: struct(parts.map(([key, { shape }]): Field => ({ key, shape, optional: true }))),
})

const partsOf = (faults: Faults): ((node: Node, to: Pattern) => Part) => {
  const constant = (value: unknown, to: Pattern): Part => ({
    routes: [routeTo(to, NONE, [constantCheck(value)], 'constant')],
    shape: UNKNOWN,
  })

  const text = (node: Node, to: Pattern): Part => {
    const written = textOf(node)
    if (/^#(?!#)/.test(written)) return constant(written.slice(1), to)
    const from = pathAt(faults, node, written.replace(/^##/, '#'))
    if (!from) return NOTHING
    const [kept, levels] = [listsIn(to), listsIn(from) - listsIn(to)]
    const collect = applied({ name: 'collect' }, (value: unknown) => collected(value, kept, levels))
    return { routes: [routeTo(to, pathPoint(from), levels > 0 ? [collect] : [])], shape: UNKNOWN }
  }

  const items = (node: Node, to: Pattern): Part => {
    const before = faults.count
    const { routes, shape } = part(node, [...to, WILD])
    if (faults.count === before && routes.every(({ role }) => role === 'constant')) {
      faults.add(node, 'a list needs a path, such as "children.*.name", to tell how many items it has')
    }
    return { routes, shape: list(shape) }
  }

  /** Each template makes its list in a mapping of its own, and one route joins them. */
  const concatenation = (nodes: ReadonlyArray<Node>, to: Pattern): Part => {
    const around = to.filter((key) => key === WILD)
    const parts = nodes.map((node, index) => {
      const { routes, shape } = items(node, [`list${index}`, ...around])
      return [`list${index}`, { routes, shape: around.reduce((inner) => list(union([inner, ABSENT])), shape) }] as const
    })
    const checks: ReadonlyArray<Check> = [
      { kind: 'mapping', name: 'concat', definition: definitionOf(objectOf(parts), UNKNOWN), mode: 'typed' },
      applied({ name: '' }, (lists: Bag) => joined(Object.values(lists), around.length)),
    ]
    return { routes: [routeTo(to, WHOLE, checks)], shape: UNKNOWN }
  }

  const object = ({ entries }: Node, to: Pattern): Part =>
    objectOf(
      [...entries].map(([written, node]) => {
        if (!written.endsWith('.*')) return [written, part(node, [...to, written])]
        const key = written.slice(0, -2)
        if (entries.has(key))
          faults.add(keyOf(node), `makes the same field as the key ${JSON.stringify(key)}`, 'duplicate_key')
        const [first, second] = node.items
        if (node.type === 'array' && !first) faults.add(node, 'must not be empty')
        // Values that are missing would leave holes in a list of plain values, and joining drops those.
        const isJoined = second !== undefined || (first ?? node).type !== 'object'
        const all = node.type === 'array' ? node.items : [node]
        return [key, isJoined ? concatenation(all, [...to, key]) : items(first ?? node, [...to, key])]
      }),
    )

  const part = (node: Node, to: Pattern): Part => {
    if (node.type === 'broken') return NOTHING
    if (node.type === 'string') return text(node, to)
    if (node.type === 'number' || node.type === 'boolean') return constant(node.scalar, to)
    if (node.type === 'object' && node.entries.size > 0) return object(node, to)
    const advice = node.type === 'array' ? '; a list of templates stands under a key that ends in ".*"' : ''
    const message = `expected a path, a constant or a template, received ${nameOfType(node)}${advice}`
    return faults.add(node, node.type === 'object' ? 'must not be empty' : message) ?? NOTHING
  }
  return part
}

const leavesIn = (node: Node): number =>
  [...node.items, ...node.entries.values()].reduce((sum, one) => sum + leavesIn(one), 0) || 1

export const readTemplate = ({ root, faults: found }: Document): Either<MappingErrors, Definition> => {
  const faults = new Faults()
  for (const error of found) faults.keep(error)
  if (!root || root.type === 'broken') return failed(faults.list())
  if (root.type !== 'object') faults.add(root, `expected a template, which is an object, received ${nameOfType(root)}`)
  else if (leavesIn(root) > LIMITS.routes)
    faults.add(root, `has more than ${LIMITS.routes} paths and constants`, 'too_large')
  else {
    const whole = partsOf(faults)(root, [])
    if (faults.count === 0) return right(definitionOf(whole, leaf('object')))
  }
  return failed(faults.list())
}
