// Document -> a definition that has no faults, or all of its faults.
import type { Either } from '#fp-ts/Either'
import { failed, faultsOf, right, type MappingError, type MappingErrors } from '../model/error.js'
import { startsWith, WILD, type Pattern } from '../model/path.js'
import type { Definition, Plan } from '../model/plan.js'
import { faultsOfRun, plansOnRoute } from '../plan/verify.js'
import { namesIn } from './env.js'
import { checkSizes, reach } from './graph.js'
import { link, type Linked } from './link.js'
import { REPORTED } from './mapping.js'
import { Faults, keyOf, type Document, type Place } from './node.js'
import { relay, type Unit } from './unit.js'

/** The route that a fault of the core's is about, or else the place where one is lacking. */
const placeOf = ({ node, writes }: Unit, { target = [] }: MappingError): Place => {
  const wanted = target.map((key) => (key === '*' ? WILD : key))
  const [, place] = writes.findLast(([path]) => path.length === wanted.length && startsWith(wanted, path)) ?? []
  const table = node.entries.get('routes') ?? node.entries.get('auto')
  return place ?? (table ? keyOf(table) : node)
}

/** Resolves each mapping, for the faults that only the whole shows, such as a field that no route fills. */
const checkPlans = ({ units, foreign }: Linked, faults: Faults): void => {
  const plans = units.map(({ built }) => built?.definition.plan())
  const seen = new Set([...plans, ...[...foreign].map((definition) => definition.plan())])
  // `auto` makes mappings of its own, whose faults belong to the mapping that it is written in.
  const visit = (unit: Unit, plan: Plan, under: Pattern): void => {
    for (const found of plan.faults) {
      if (found.cause === REPORTED || faults.isFull) continue
      const target = [...under.map((key) => (key === WILD ? '*' : key)), ...(found.target ?? [])]
      const error = target.length > 0 ? { ...found, target } : found
      relay(faults, placeOf(unit, error), error)
    }
    for (const [inner, , to] of plan.kind === 'routes' ? plan.routes.flatMap(plansOnRoute) : []) {
      if (seen.has(inner)) continue
      seen.add(inner)
      visit(unit, inner, [...under, ...to])
    }
  }
  for (const [index, unit] of units.entries()) if (plans[index]) visit(unit, plans[index], [])
}

const mustWait = (asyncTwin: string): string => `has to be waited for, so read this mapping with ${asyncTwin}`

export interface Request {
  readonly env: unknown
  readonly mapping: string | undefined
  /** The function to use for a mapping that waits. Without it, such a mapping is let through. */
  readonly asyncTwin: string | undefined
}

/** What the environment's own check points hold shows only in the whole plan. */
const checkWhole = ({ node }: Unit, plan: Plan, asyncTwin: string | undefined, faults: Faults): void => {
  for (const error of faultsOfRun(plan, true)) relay(faults, node, error)
  const waits = faultsOfRun(plan, false).length > 0
  if (asyncTwin && waits && faults.count === 0) faults.add(node, mustWait(asyncTwin))
}

const checkedDefinition = (document: Document, request: Request, faults: Faults): Definition | undefined => {
  const { env, mapping, asyncTwin } = request
  const linked = link(document, mapping, namesIn(env), faults)
  const { chosen, units } = linked
  if (asyncTwin && chosen) {
    for (const place of [...reach(chosen)].flatMap(({ waits }) => waits)) faults.add(place, mustWait(asyncTwin))
  }
  if (!faults.isFull && checkSizes(units, faults)) checkPlans(linked, faults)
  if (!chosen?.built || faults.count > 0) return undefined
  checkWhole(chosen, chosen.built.definition.plan(), asyncTwin, faults)
  return chosen.built.definition
}

export const readDocument = (document: Document, request: Request): Either<MappingErrors, Definition> => {
  const faults = new Faults()
  try {
    const definition = checkedDefinition(document, request, faults)
    if (definition && faults.count === 0) return right(definition)
  } catch (cause) {
    for (const error of faultsOf(cause)) faults.keep(error)
  }
  return failed(faults.list())
}
