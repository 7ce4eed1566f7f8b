// The routes of a document -> the core's routes.
import { isObject, snapshot } from '../model/access.js'
import { applied } from '../model/check.js'
import { suggest } from '../model/names.js'
import { indexOf, type Pattern } from '../model/path.js'
import type { Check, Condition, Point, Route } from '../model/plan.js'
import { NONE, pathPoint, WHOLE } from '../model/point.js'
import { converts, describe, membersOf, outline, RECORD, UNKNOWN, type Shape } from '../model/shape/shape.js'
import type { Sides } from '../plan/draft.js'
import { shapeOfValue } from '../plan/infer.js'
import { explicit } from '../plan/steps.js'
import { nameOf, type Branch } from '../plan/tree.js'
import { REST } from '../reshape/rest.js'
import { conform } from './conform.js'
import { computing } from './expression.js'
import { clashes, kindsOf, showKinds } from './kinds.js'
import { LIMITS } from './limits.js'
import { dataOf, keyOf, listOf, textOf, type Node } from './node.js'
import { destinationAt, firstAt, tupleAt, type Destination, type Origin } from './points.js'
import { ROUTE, STARTS } from './schema.js'
import { expressionAt, type Reader } from './unit.js'
import { viaAt } from './via.js'

export const routeTo = (to: Pattern, from: Point, checks: ReadonlyArray<Check>, role?: Route['role']): Route => ({
  ...explicit(from, checks, [], role),
  to: pathPoint(to),
})

export const constantCheck = (value: unknown): Check =>
  applied({ name: 'constant', gives: shapeOfValue(value, true) }, isObject(value) ? snapshot(value) : () => value)

/** The `groups` and `when` of a route or a fragment. Groups come first, so that no test runs for a group that is off. */
export const conditionsAt = (
  reader: Reader,
  { source = UNKNOWN }: Sides,
  { entries }: Node,
): ReadonlyArray<Condition> => {
  const [groups, when] = [entries.get('groups'), entries.get('when')]
  const test = when && expressionAt(reader, when, { source }, true)
  return [
    ...(groups ? [{ kind: 'group', names: listOf(groups).map(textOf) } as const] : []),
    // A test at fault still makes its route conditional, so that the route is not reported as a rival as well.
    ...(when
      ? [{ kind: 'when', test: test?.evaluate ?? (() => false), reads: test?.reads.input, source: WHOLE } as const]
      : []),
  ]
}

interface Start extends Pick<Route, 'from' | 'checks' | 'role'> {
  readonly shape: Shape
}

/** A route at fault still claims its field, so that the field is not reported as well. */
const AT_FAULT: Start = { from: WHOLE, checks: [], role: 'route', shape: UNKNOWN }

const reading = (origin: Origin | undefined): Start => (origin ? { ...origin, checks: [], role: 'route' } : AT_FAULT)

const ANY_START = '"from", "value" and "expression", or "tuple" or "rest"'

const startOf = (reader: Reader, sides: Sides, node: Node): Start => {
  if (node.type !== 'object') return reading(firstAt(reader, sides, node))
  const [first, second] = [...node.entries].filter(([key]) => STARTS.some((start) => start === key))
  if (second) reader.faults.add(keyOf(second[1]), `a route has just one of ${ANY_START}`)
  if (!first && !node.isDamaged) reader.faults.add(node, `a route needs one of ${ANY_START}`)
  if (!first || second) return AT_FAULT
  const [key, given] = first
  if (key === 'from') return reading(firstAt(reader, sides, given))
  if (key === 'tuple') return reading(tupleAt(reader, sides, given))
  if (key === 'rest') return reading({ from: REST, shape: RECORD })
  if (key === 'value') {
    const value = dataOf(given)
    return { from: NONE, checks: [constantCheck(value)], role: 'constant', shape: shapeOfValue(value, true) }
  }
  const found = expressionAt(reader, given, { source: sides.source ?? UNKNOWN })
  if (!found) return AT_FAULT
  return { from: WHOLE, checks: [computing(found)], role: 'compute', shape: found.shape }
}

/** Why a constant can never be a value of a field that lists its values. */
const objectionToConstant = (value: unknown, field: Shape): string | undefined => {
  const members = membersOf(field).map(outline)
  if (!members.every((member) => member.kind === 'literal')) return undefined
  const known: ReadonlyArray<unknown> = members.flatMap((member) => member.values).filter((one) => one !== undefined)
  return known.includes(value)
    ? undefined
    : `is not one of the field's values${suggest(String(value), known.map(String))}`
}

const routeAt = (reader: Reader, sides: Sides, written: Node, destination: Destination | undefined): Route => {
  const node = conform(written, ROUTE, reader.faults)
  const { from, checks, role, shape: value } = node ? startOf(reader, sides, node) : AT_FAULT
  const { to = WHOLE, shape: field, name, indexesFromEnd } = destination ?? {}
  const via = viaAt(node?.entries.get('via'), { reader, value, source: sides.source ?? UNKNOWN, field })
  const constant = node?.entries.has('via') ? undefined : node?.entries.get('value')
  // With no source codec, the field's codec decodes what it is brought.
  if (field && !node?.isDamaged && (sides.source || role === 'constant' || !converts(field))) {
    const objection = constant && constant.type !== 'broken' && objectionToConstant(dataOf(constant), field)
    if (objection) reader.faults.add(constant, objection)
    else if (clashes(via.shape, field)) {
      const gives = `the route gives ${showKinds(kindsOf(via.shape))}, but ${name}`
      reader.faults.add(written, `${gives} is ${describe(field)}; convert it under "via"`)
    }
  }
  return {
    ...routeTo([], from, [...checks, ...via.checks], role),
    to,
    indexesFromEnd,
    conditions: node ? conditionsAt(reader, sides, node) : [],
  }
}

/** With no target codec to say so, nothing else would notice a list that is also given keys. */
export const checkLists = (reader: Reader, branch: Branch): void => {
  const { faults, unit } = reader
  for (const [key, child] of branch.children) {
    checkLists(reader, child)
    if (!branch.isList || indexOf(key) !== undefined) continue
    const [, place = unit.node] = unit.writes.find(([path]) => child.path.every((one, at) => one === path[at])) ?? []
    faults.add(place, `${nameOf(branch.path)} is a list by another route's brackets, so only an index can follow it`)
  }
}

export const routesAt = (reader: Reader, sides: Sides, table: Node | undefined): ReadonlyArray<Route> =>
  [...(table?.entries ?? [])].flatMap(([key, node]) => {
    const { faults, unit } = reader
    unit.routes += listOf(node).length
    if (faults.isFull || unit.routes > LIMITS.routes) return []
    const destination = destinationAt(reader, sides, keyOf(node), key)
    const [items, isList] = [listOf(node), node.type === 'array']
    if (items.length === 0) faults.add(node, 'must not be empty')
    const routes = items.map((item) => routeAt(reader, sides, item, destination))
    const [, rival] = items.filter((_, index) => routes[index]?.conditions.length === 0)
    if (isList && rival) {
      faults.add(
        rival,
        'only one route of a field may lack "when" and "groups"; for alternative keys write from: [a, b]',
      )
    }
    if (!destination) return []
    unit.writes.push([destination.path, keyOf(node)])
    return rival || items.length === 0 ? [{ ...routeTo([], WHOLE, []), to: destination.to }] : routes
  })
