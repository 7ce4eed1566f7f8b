// The parts of a source that a plan has no use for.
import { type Pattern } from '../model/path.js'
import type { Plan } from '../model/plan.js'
import { stepsInto } from '../model/shape/path.js'
import { membersOf, solid, type Shape } from '../model/shape/shape.js'
import { partOf, type Patterns } from './paths.js'
import { acrossPlan, traceOf } from './trace.js'

/** The topmost parts of the source that reach no field, function or condition. A recursive type is walked once. */
export const unreadIn = (plan: Plan, declared: boolean): Patterns => {
  const trace = { ...traceOf(false, declared), budget: 20_000 }
  const below = (shape: Shape, path: Pattern, outer: ReadonlyArray<Shape>): Patterns => {
    const members = membersOf(shape).map(solid)
    const fresh = members.filter((member) => !outer.includes(member))
    return [...new Set(fresh.flatMap(stepsInto))].flatMap((key) => {
      const at: Pattern = [...path, key]
      const part = partOf(shape, key)
      if (!part || trace.budget < 0) return []
      trace.seen = false
      return acrossPlan(plan, at, trace).length === 0 && !trace.seen ? [at] : below(part, at, [...outer, ...members])
    })
  }
  return below(plan.source, [], [])
}
