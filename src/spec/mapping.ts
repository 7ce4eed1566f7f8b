// One mapping of a document -> a draft of the core's.
import { mappingOf } from '../mapping/mapping.js'
import { fault, faultsOf, Faulty } from '../model/error.js'
import { startsWith, type Pattern } from '../model/path.js'
import type { Guarded, Route } from '../model/plan.js'
import { NONE, WHOLE } from '../model/point.js'
import { isUnknown, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { auto } from '../plan/discover/discover.js'
import { under, type Contribution, type Parts, type Sides } from '../plan/draft.js'
import { AT_ROOT, included, type Placement } from '../plan/include.js'
import { inherited } from '../plan/inherit.js'
import { definitionOfDraft, knownPath } from '../plan/resolve.js'
import { isAlways, treeOf } from '../plan/tree.js'
import { columnsAt } from './columns.js'
import { conform } from './conform.js'
import { LIMITS } from './limits.js'
import { matchAt } from './match.js'
import { keyOf, listOf, textOf, type Node, type Place } from './node.js'
import { knownAt } from './points.js'
import { checkLists, conditionsAt, routesAt, routeTo } from './routes.js'
import { INCLUDE } from './schema.js'
import { sideAt } from './sides.js'
import { attempt, type Built, type Reader } from './unit.js'
import { viaAt } from './via.js'

/** The cause of a fault that stands for one that has been reported. It keeps the core from listing what follows from that. */
export const REPORTED: unique symbol = Symbol('reported')

const unreadable = (): never => {
  throw new Faulty({ ...fault('a mapping that it uses cannot be read before it; give both a target'), cause: REPORTED })
}

/** The step that copies another mapping's routes. That mapping's own faults are reported where it is written. */
const copying =
  (
    { faults }: Reader,
    place: Place,
    other: Built | undefined,
    copy: (other: Built, sides: Sides) => Parts,
  ): Contribution =>
  (sides) =>
    (other && other.definition.plan().faults.length === 0 && attempt(faults, place, () => copy(other, sides))) ||
    unreadable()

/** A mapping with no source codec could not have its paths checked where it is written, so they are checked here. */
const checkPaths = (other: Built, { from, to, prefix }: Placement, sides: Sides, own: ReadonlyArray<Route>): void => {
  const plan = other.definition.plan()
  if (other.sides.source || !sides.source || plan.kind !== 'routes') return
  const filled = own.flatMap((route) => (isAlways(route) && route.to.kind === 'path' ? [route.to.path] : []))
  const faults = plan.routes.flatMap((route) => {
    if (route.from.kind !== 'path' || route.to.kind !== 'path') return []
    const [[head, ...rest], field] = [route.from.path, [...to, ...route.to.path]]
    if (head === undefined || filled.some((path) => startsWith(field, path))) return []
    try {
      knownPath('source', sides.source, [...from, typeof head === 'string' ? prefix + head : head, ...rest])
      return []
    } catch (cause) {
      return faultsOf(cause)
    }
  })
  if (faults.length > 0) throw new Faulty(...faults.slice(0, LIMITS.faults))
}

const includeAt = (reader: Reader, sides: Sides, written: Node, own: ReadonlyArray<Route>): Contribution => {
  const node = conform(written, INCLUDE, reader.faults)
  if (!node) return unreadable
  const { entries } = node
  const fragment = reader.copied(entries.get('mapping') ?? node)
  const end = (key: string, side: keyof Sides): Pattern | undefined => {
    const given = entries.get(key)
    return given ? knownAt(reader, sides, side, given, textOf(given)) : []
  }
  const [from, to, conditions] = [end('from', 'source'), end('to', 'target'), conditionsAt(reader, sides, node)]
  if (!from || !to || node.isDamaged) return unreadable
  const placement = { from, to, prefix: String(entries.get('prefix')?.scalar ?? '') }
  return copying(reader, node, fragment, (other) => {
    checkPaths(other, placement, sides, own)
    const parts = included(other.definition, placement, sides)
    return conditions.reduceRight((inner, condition) => under(condition, inner), parts)
  })
}

/** The source that a mapping itself declares, in one of two ways. */
const sourceAt = (reader: Reader, source: Node | undefined, columns: Node | undefined): Shape | undefined => {
  if (source && columns) return reader.faults.add(keyOf(columns), 'a mapping has "source" or "columns", but not both')
  return source ? sideAt(reader, source) : columns && columnsAt(reader, columns)
}

const autoAt = (reader: Reader, sides: Sides, node: Node | undefined): ReadonlyArray<Contribution> => {
  if (!node || node.scalar === false) return []
  const using = listOf(node.entries.get('using')).map((name) => reader.called(name))
  if (!using.every((definition) => definition !== undefined)) return [unreadable]
  return auto({ using: using.map(mappingOf) })({ sides: () => sides, steps: [] }).steps
}

/** The node has been checked against its form. Nothing is resolved yet, so it may use mappings that are not read yet. */
export const buildUnit = (reader: Reader): Built => {
  const { unit } = reader
  const at = (key: string): Node | undefined => unit.node.entries.get(key)
  const match = at('match')
  if (match) return matchAt(reader, match, unreadable)
  const parent = at('extends')
  const base = parent && reader.copied(parent)
  const given = unit.given && !isUnknown(unit.given) ? present(unit.given) : undefined
  const source = at('source') ?? at('columns')
  const target = at('target')
  const sides: Sides = {
    source: source ? sourceAt(reader, at('source'), at('columns')) : (base?.sides.source ?? given),
    target: target ? sideAt(reader, target) : base?.sides.target,
  }

  const hook = (key: 'before' | 'after', value: Shape = UNKNOWN): ReadonlyArray<Guarded> => {
    const { checks } = viaAt(at(key), { reader, value, source: sides.source ?? UNKNOWN })
    return checks.length > 0 ? [{ checks, conditions: [], source: WHOLE }] : []
  }
  const ignored = listOf(at('ignore')).flatMap((node) => {
    const path = knownAt(reader, sides, 'target', node, textOf(node))
    if (path) unit.writes.push([path, node])
    return path ? [routeTo(path, NONE, [], 'ignore')] : []
  })
  const routes = [...routesAt(reader, sides, at('routes')), ...ignored]
  if (!sides.target) checkLists(reader, treeOf(routes))
  const own: Parts = {
    routes,
    before: hook('before', sides.source),
    after: hook('after', sides.target),
    closed: at('strict')?.scalar === true ? [[]] : [],
  }
  const strict = at('strict')
  const inherit = (other: Built): Parts => {
    checkPaths(other, AT_ROOT, sides, routes)
    const parts = inherited(other.definition, sides)
    return strict?.scalar === false ? { ...parts, closed: [] } : parts
  }
  const isWhole = !unit.node.isDamaged && !at('routes')?.isDamaged && (!source || sides.source)
  const steps = [
    ...(parent ? [copying(reader, parent, base, inherit)] : []),
    ...listOf(at('include')).map((node) => includeAt(reader, sides, node, routes)),
    ...autoAt(reader, sides, at('auto')),
    () => own,
    ...(isWhole ? [] : [unreadable]),
  ]
  return { sides, definition: definitionOfDraft({ sides: () => sides, steps }) }
}
