// A template -> routes. A key that ends in `.*` is a wildcard in the target's path.
import type { Either } from '#fp-ts/Either'
import { isArray, isRecord } from '../model/access.js'
import { applied } from '../model/check.js'
import { failed, right, type MappingErrors } from '../model/error.js'
import { countWildcards, showPath, WILD, type Pattern } from '../model/path.js'
import type { Check, Definition, Route } from '../model/plan.js'
import { NONE, pathPoint, WHOLE } from '../model/point.js'
import { leaf, list, struct, UNKNOWN, type Field, type Shape } from '../model/shape/shape.js'
import { definitionOfDraft } from '../plan/resolve.js'
import { nameOfType } from './conform.js'
import { LIMITS } from './limits.js'
import { Faults, keyOf, textOf, type Document, type Node } from './node.js'
import { pathFrom } from './path.js'
import { constantCheck, routeTo } from './routes.js'
import { pathAt } from './unit.js'

/** The routes of a part of a template, and the shape of what they make. Every field of it is optional. */
interface Part {
  readonly routes: ReadonlyArray<Route>
  readonly shape: Shape
}

const NOTHING: Part = { routes: [], shape: UNKNOWN }

/** In the mapping that makes the lists to be joined, the key of each list around them. */
const AROUND = 'around'

const isConstant = (written: string): boolean => /^#(?!#)/.test(written)

/** Makes one list of what `levels` wildcards found, below the `kept` levels that the target has wildcards for. */
const collected = (value: unknown, kept: number, levels: number): unknown => {
  if (!isArray(value)) return value
  if (kept > 0) return value.map((item) => collected(item, kept - 1, levels))
  return value.flat(levels).filter((item) => item !== undefined)
}

/** Joins the lists that several templates made, inside each item of the `depth` lists around them. */
const joined = (made: unknown, count: number, depth: number): unknown => {
  if (!isRecord(made)) return undefined
  if (depth > 0) {
    const items = made[AROUND]
    return isArray(items) ? items.map((item) => joined(item, count, depth - 1)) : undefined
  }
  const lists = Array.from({ length: count }, (_, index) => made[`list${index}`]).filter(isArray)
  return lists.length > 0 ? lists.flat().filter((item) => item !== undefined) : undefined
}

/** Every path that a part of a template reads. */
const pathsIn = (node: Node): ReadonlyArray<Pattern> => {
  if (node.type !== 'string') return [...node.items, ...node.entries.values()].flatMap(pathsIn)
  const path = isConstant(textOf(node)) ? '' : pathFrom(textOf(node).replace(/^##/, '#'))
  return typeof path === 'string' ? [] : [path]
}

/** The source's lists that a part of a template runs along at a level, where the outermost is 1. */
const listsAlong = (node: Node, level: number): ReadonlyArray<Pattern> => {
  const lists = pathsIn(node).flatMap((path) => {
    const end = path.findIndex((_, at) => countWildcards(path.slice(0, at + 1)) === level)
    return end < 0 ? [] : [path.slice(0, end + 1)]
  })
  return [...new Map(lists.map((path) => [showPath(path), path])).values()]
}

// The source is stated, since with none the target's shape would decode each value, and a template checks nothing.
const definitionOf = ({ routes, shape }: Part, source: Shape): Definition =>
  definitionOfDraft({ sides: () => ({ source, target: shape }), steps: [() => ({ routes })] })

const objectOf = (parts: ReadonlyArray<readonly [string, Part]>): Part => ({
  routes: parts.flatMap(([, part]) => part.routes),
  shape: struct(parts.map(([key, { shape }]): Field => ({ key, shape, optional: true }))),
})

const partsOf = (faults: Faults): ((node: Node, to: Pattern) => Part) => {
  /** The templates of the lists that are being read, outermost first. */
  const enclosing: Array<Node> = []

  const constant = (value: unknown, to: Pattern): Part => ({
    routes: [routeTo(to, NONE, [constantCheck(value)], 'constant')],
    shape: UNKNOWN,
  })

  const text = (node: Node, to: Pattern): Part => {
    const written = textOf(node)
    if (isConstant(written)) return constant(written.slice(1), to)
    const from = pathAt(faults, node, written.replace(/^##/, '#'))
    if (!from) return NOTHING
    const [kept, levels] = [countWildcards(to), countWildcards(from) - countWildcards(to)]
    const collect = applied({ name: 'collect' }, (value: unknown) => collected(value, kept, levels))
    return { routes: [routeTo(to, pathPoint(from), levels > 0 ? [collect] : [])], shape: UNKNOWN }
  }

  const items = (node: Node, to: Pattern): Part => {
    const before = faults.count
    enclosing.push(node)
    const { routes, shape } = part(node, [...to, WILD])
    enclosing.pop()
    if (faults.count === before && routes.every(({ role }) => role === 'constant')) {
      faults.add(node, 'a list needs a path, such as "children.*.name", to tell how many items it has')
    }
    return { routes, shape: list(shape) }
  }

  /** Routes that only give the list around a join its length, which a template with no wildcard for it cannot. */
  const lengthsAt = (level: number, to: Pattern): ReadonlyArray<readonly [string, Part]> =>
    listsAlong(enclosing[level - 1] as Node, level).map((path, index) => {
      const key = `along${index}`
      return [key, { routes: [routeTo([...to, key], pathPoint(path), [])], shape: UNKNOWN }]
    })

  /** The templates make their lists side by side in a mapping of their own, and one route joins them. */
  const concatenation = (nodes: ReadonlyArray<Node>, to: Pattern): Part => {
    const depth = countWildcards(to)
    const objectAt = (level: number, at: Pattern): Part => {
      const needsLength = level > 0 && nodes.some((node) => listsAlong(node, level).length === 0)
      const lengths = needsLength ? lengthsAt(level, at) : []
      if (level === depth) {
        const lists = nodes.map((node, index) => [`list${index}`, items(node, [...at, `list${index}`])] as const)
        return objectOf([...lengths, ...lists])
      }
      const { routes, shape } = objectAt(level + 1, [...at, AROUND, WILD])
      return objectOf([...lengths, [AROUND, { routes, shape: list(shape) }]])
    }
    const checks: ReadonlyArray<Check> = [
      { kind: 'mapping', name: 'concat', definition: definitionOf(objectAt(0, []), UNKNOWN), mode: 'typed' },
      applied({ name: '' }, (made: unknown) => joined(made, nodes.length, depth)),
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
