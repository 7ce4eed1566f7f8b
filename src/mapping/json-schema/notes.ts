// Finds the check points that a value on one side of a mapping is certain to pass, so that a schema can state them.
import { flatten, isWrapper, stepInto } from '../../model/check.js'
import { overlaps, WILD, type Pattern, type Segment } from '../../model/path.js'
import type { Check, Plan, Route, RoutesPlan } from '../../model/plan.js'

/** A check that the value at a path is certain to pass. With `seesAbsence`, it runs even where there is none. */
export type Note = readonly [path: Pattern, check: Check, seesAbsence?: boolean]

export interface Side {
  /** The JSON that decoding accepts. Otherwise the JSON text of results. */
  readonly isInput: boolean
  /** Counts one more part of the schema, and tells whether there are so many that it should stop growing. */
  readonly isCrowded: () => boolean
}

/** The notes on the part under a key, with their paths from there. */
export const notesUnder = (notes: ReadonlyArray<Note>, key: Segment): ReadonlyArray<Note> =>
  notes.flatMap(([[head, ...rest], ...about]) => (head === key ? [[rest, ...about] as const] : []))

/** The checks that see a value as it came in, or as it goes out. `outer` holds the plans that they are inside. */
const notesOnChecks = (
  side: Side,
  checks: ReadonlyArray<Check>,
  path: Pattern,
  outer: ReadonlyArray<Plan>,
): ReadonlyArray<Note> => {
  const fromOutside = side.isInput ? flatten(checks) : [...flatten(checks)].reverse()
  const firstToChange = fromOutside.findIndex((check) => check.role !== 'validate')
  const seeing = firstToChange < 0 ? fromOutside : fromOutside.slice(0, firstToChange + 1)
  return seeing.flatMap((check): ReadonlyArray<Note> => {
    if (isWrapper(check)) {
      return notesOnChecks(side, [check.check], [...path, ...stepInto(check)], outer)
    }
    if (check.kind === 'mapping') {
      return side.isInput && check.mode === 'wire' ? [] : notesOnPlan(side, check.definition.plan(), path, outer)
    }
    return check.schema && (side.isInput || check.role === 'validate') ? [[path, check]] : []
  })
}

const notesOnRoute = (
  side: Side,
  plan: RoutesPlan,
  route: Route,
  path: Pattern,
  outer: ReadonlyArray<Plan>,
): ReadonlyArray<Note> => {
  const { from, checks, conditions, to } = route
  const end = side.isInput ? from : to
  const [first] = checks
  if (!first || conditions.length > 0 || end.kind !== 'path' || to.kind !== 'path' || end.path.includes(WILD)) return []
  // Another route to the same field may run in this one's place.
  const rivals = plan.routes.filter((other) => other.to.kind !== 'path' || overlaps(other.to.path, to.path))
  if (rivals.length > 1) return []
  const at = [...path, ...end.path]
  const decodesInput = side.isInput && first.kind === 'read' && first.mode === 'wire' && outer.length === 0
  if (decodesInput) return [[at, first, true]]
  const notes = notesOnChecks(side, checks, at, [...outer, plan])
  // Where no codec says which keys must be there, the first check of each route does.
  const [leading] = side.isInput && plan.open === 'source' && outer.length === 0 ? flatten(checks) : []
  return leading && leading.kind !== 'read' ? [...notes, [at, leading, true]] : notes
}

export const notesOnPlan = (
  side: Side,
  plan: Plan,
  path: Pattern = [],
  outer: ReadonlyArray<Plan> = [],
): ReadonlyArray<Note> => {
  if (plan.kind !== 'routes' || outer.includes(plan) || side.isCrowded()) return []
  const hooks = side.isInput ? plan.before : plan.after
  if (hooks.some((hook) => hook.checks.some((check) => check.role !== 'validate'))) return []
  return plan.routes.flatMap((route) => notesOnRoute(side, plan, route, path, outer))
}
