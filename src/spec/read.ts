// Document -> a definition that has no faults, or all of its faults.
import type { Either } from '#fp-ts/Either'
import { checkOptions } from '../checks/support.js'
import { failed, faultsOf, misused, right, type MappingError, type MappingErrors } from '../model/error.js'
import { startsWith, WILD, type Pattern } from '../model/path.js'
import type { Definition, Plan } from '../model/plan.js'
import { faultsOfRun, plansOnRoute } from '../plan/verify.js'
import { namesIn, type Dates } from './env.js'
import { checkSizes, reach } from './graph.js'
import { link, type Linked } from './link.js'
import { REPORTED } from './mapping.js'
import { Faults, keyOf, type Document, type Place } from './node.js'
import { relay, type Unit } from './unit.js'

export interface Choice {
  readonly mapping: string | undefined
  readonly file: string | undefined
}

/** Throws `Faulty` for malformed options. */
export const choiceOf = (options: unknown, known: ReadonlyArray<keyof Choice>): Choice => {
  const { mapping, file } = checkOptions(options, known)
  const text = (value: unknown, name: string): string | undefined =>
    value === undefined || typeof value === 'string' ? value : misused(`text as the option ${name}`, value)
  return { mapping: text(mapping, 'mapping'), file: text(file, 'file') }
}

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

const mustWait = (twin: string): string => `has to be waited for, so read this mapping with ${twin}`

export interface Request {
  readonly env: unknown
  readonly mapping: string | undefined
  readonly dates: Dates
  /** The function to use for a mapping that waits. Without it, such a mapping is let through. */
  readonly twin: string | undefined
}

export const readDocument = (
  document: Document,
  { env, mapping, dates, twin }: Request,
): Either<MappingErrors, Definition> => {
  const faults = new Faults()
  try {
    const linked = link(document, mapping, { names: namesIn(env), dates, faults })
    const { chosen, units } = linked
    if (twin && chosen)
      for (const { waits } of reach(chosen)) for (const place of waits) faults.add(place, mustWait(twin))
    if (!faults.isFull && checkSizes(units, faults)) checkPlans(linked, faults)
    if (chosen?.built && faults.count === 0) {
      const { definition } = chosen.built
      // What the environment's own check points hold shows only in the whole plan.
      const waits = faultsOfRun(definition.plan(), false).length > 0
      for (const error of faultsOfRun(definition.plan(), true)) relay(faults, chosen.node, error)
      if (twin && waits && faults.count === 0) faults.add(chosen.node, mustWait(twin))
      if (faults.count === 0) return right(definition)
    }
  } catch (cause) {
    for (const error of faultsOf(cause)) faults.keep(error)
  }
  return failed(faults.list())
}

/** Runs `read`, and makes a mapping of the definition that it gives. */
export const finishing = <M>(
  finish: (definition: Definition) => M,
  read: () => Either<MappingErrors, Definition>,
): Either<MappingErrors, M> => {
  try {
    const result = read()
    return result._tag === 'Left' ? result : right(finish(result.right))
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}
