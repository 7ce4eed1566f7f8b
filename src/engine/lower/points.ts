// The value at each point of a plan's source, as an expression over the slots that the source was read into.
import { readKey, readMember } from '../../model/access.js'
import { settled } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import { indexOf, WILD, type Pattern, type Segment } from '../../model/path.js'
import type { Condition, Derived, Flow, Point, RoutesPlan } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { shapeRead } from '../../model/shape/path.js'
import { contains, leaf, RECORD, type Shape } from '../../model/shape/shape.js'
import { shapeAtPoint } from '../../plan/infer.js'
import type { Env } from '../env.js'
import {
  apply,
  branch,
  chain,
  closure,
  feed,
  fetchMember,
  give,
  NO_VALUE,
  operation,
  type Expr,
  type Node,
} from '../program.js'
import { IS_PRESENT, type Opened } from '../read/struct.js'
import { scopeOf } from '../scope.js'
import { ROOT, type Site } from '../run.js'
import { lowerChecks } from './checks.js'
import { flowSiteOf, pointSiteOf } from './sites.js'
import { wildcardReader } from './wildcards.js'

/** A plan's source, once it has been read. */
export interface Points {
  readonly plan: RoutesPlan
  readonly opened: Opened
  /** The shape that the source was read by. */
  readonly shape: Shape
  readonly slots: { count: number }
  /** The site of the plan, and of its source. */
  readonly site: Site
  readonly sourceSite: Site
  readonly env: Env
  /** The expressions that are worked out once in a run, by what they were made from. */
  readonly shared: Map<object, Expr>
}

const shared = (points: Points, key: object, make: () => Expr): Expr =>
  entryOf(points.shared, key, (): Expr => ({ kind: 'once', slot: points.slots.count++, value: make() }))

const mayHaveGetters = (part: Shape): boolean =>
  (part.kind === 'struct' && part.members === true) || (part.kind === 'custom' && !part.like)

/** A parent that is no object gives absence, and so does a list for a key that is no index. */
const pathReader = ({ plan }: Points, path: Pattern, from: Shape, site: Site): Node => {
  if (!shapeRead(from, path)) return give(undefined)
  const isMember = plan.open === 'source' || contains(from, mayHaveGetters)
  if (path.includes(WILD)) return apply('its getter', site, wildcardReader(from, path, isMember ? readMember : readKey))
  const step = (key: Segment): Node =>
    branch(
      [indexOf(key) === undefined ? RECORD : leaf('object')],
      fetchMember(String(key), isMember, site),
      give(undefined),
    )
  return chain(...path.map(step))
}

/** Reads a point from a value of the shape `from` that is at hand whole. */
const readerOf = (points: Points, point: Point, from: Shape, site: Site): Node => {
  if (point.kind === 'path') return pathReader(points, point.path, from, site)
  if (point.kind === 'optic') return apply('an optic', site, (whole) => settled(point.get(whole)))
  if (point.kind !== 'method') return give(undefined)
  const { name } = point
  return apply(`the method ${name}`, site, (whole) => settled((readKey(whole, name) as () => unknown).call(whole)))
}

/** The slots go as far as objects were read field by field. The rest of the path is read from the last of them. */
const valueAtPath = (points: Points, path: Pattern): Expr => {
  let found = points.opened
  for (const [index, key] of path.entries()) {
    if (!found.fields) {
      const parent = shapeRead(points.shape, path.slice(0, index)) ?? points.shape
      const site = pointSiteOf(pathPoint(path), points.sourceSite)
      return feed(found.value, readerOf(points, pathPoint(path.slice(index)), parent, site))
    }
    const field = key === WILD ? undefined : found.fields.get(String(key))
    if (!field) return NO_VALUE
    found = field
  }
  const { value } = found
  return value.kind === 'slot' ? value : shared(points, found, () => value)
}

export const ifPresentAt = (points: Points, point: Point, yes: Expr, no: Expr): Expr => ({
  kind: 'if',
  test: feed(valueAt(points, point), IS_PRESENT),
  yes,
  no,
})

export const valueAt = (points: Points, point: Point): Expr => {
  const inside = (outer: Expr, inner: Point, shape: Shape): Expr =>
    feed(outer, readerOf(points, inner, shape, pointSiteOf(point, points.sourceSite)))
  switch (point.kind) {
    case 'path':
      return valueAtPath(points, point.path)
    case 'none':
      return NO_VALUE
    case 'firstOf':
      return point.points.reduceRight(
        (no, option) => ifPresentAt(points, option, valueAt(points, option), no),
        NO_VALUE,
      )
    case 'pick':
      return {
        kind: 'make',
        fields: point.fields.map(([key, field]) => ({ key, value: valueAt(points, field), always: false })),
      }
    case 'within':
      return inside(valueAt(points, point.outer), point.inner, shapeAtPoint(point.outer, points.shape))
    case 'derived':
      return shared(points, point, () => derivedValue(points, point))
    case 'optic':
    case 'method':
    case 'setter':
      return inside(valueAtPath(points, []), point, points.shape)
  }
}

/** The result of a flow's checks, which `lower` gives for a site. They run in a scope if they need the source at hand. */
export const flowResult = (points: Points, flow: Flow, site: Site, lower: (site: Site) => Node): Expr => {
  const input = valueAt(points, flow.from)
  const scope = scopeOf(flow)
  if (!scope) return feed(input, lower(site))
  return { kind: 'feed', input, node: lower(ROOT), scope: { value: valueAt(points, scope), site } }
}

const derivedValue = (points: Points, point: Derived): Expr => {
  const { from, checks, conditions, lands } = point
  const site = lands ? flowSiteOf(point, lands, points.site) : pointSiteOf(from, points.sourceSite)
  const result = flowResult(points, point, site, (at) => {
    const node = lowerChecks(checks, { shape: shapeAtPoint(from, points.shape) }, at, points.env)
    // Its code would otherwise stand once for each route that may be the first to read it.
    return closure((build) => build(node))
  })
  if (conditions.length === 0) return result
  return { kind: 'if', test: allHold(points, conditions), yes: result, no: valueAt(points, from) }
}

const conditionValue = (points: Points, condition: Condition): Expr => {
  switch (condition.kind) {
    case 'group':
      return feed(
        NO_VALUE,
        operation((_, __, { groups }) => groups?.some((name) => condition.names.includes(name)) === true),
      )
    case 'present':
      return feed(valueAt(points, condition.source), IS_PRESENT)
    case 'when': {
      const site = pointSiteOf(condition.source, points.sourceSite)
      const node: Node = { kind: 'apply', name: 'a condition', site, withContext: true, fn: condition.test }
      return feed(valueAt(points, condition.source), points.env.wrap?.(node, site) ?? node)
    }
  }
}

/** Whether all of some conditions hold. */
export const allHold = (points: Points, conditions: ReadonlyArray<Condition>): Expr =>
  conditions.reduceRight(
    (yes: Expr, condition): Expr => ({
      kind: 'if',
      test: shared(points, condition, () => conditionValue(points, condition)),
      yes,
      no: { kind: 'value', value: false },
    }),
    { kind: 'value', value: true },
  )
