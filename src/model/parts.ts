// The one way to go through what a plan is made of.
import type { Plan } from './plan.js'

/** The plans that one combines. Those that its routes run are in their checks. */
export const partsOfPlan = (plan: Plan): ReadonlyArray<Plan> => {
  switch (plan.kind) {
    case 'routes':
      return []
    case 'compose':
      return [plan.first, plan.second]
    case 'match':
      return [...plan.cases.values(), ...(plan.fallback ? [plan.fallback] : [])]
    case 'firstOf':
      return plan.options
    case 'configured':
      return [plan.inner]
  }
}
