// `firstOf` chooses by a whole value, so whatever makes its input has to be given a whole one too.
import { readsSource } from '../../model/check.js'
import type { Plan, Route } from '../../model/plan.js'
import { solid } from '../../model/shape/shape.js'
import { Given, type Change } from '../change.js'
import { isUnasked } from '../flows.js'
import { originsOf } from '../rows.js'

/** Whether a patch can be taken as a whole value: none of its lists is to be merged with a stored one. */
export const standsAlone = (change: Change): boolean =>
  change instanceof Given && !originsOf(change).some((list) => change.taking.slots?.has(list))

export const needsWholeInput = (plan: Plan): boolean => {
  switch (plan.kind) {
    case 'firstOf':
      return true
    case 'configured':
      return needsWholeInput(plan.inner)
    case 'compose':
      return needsWholeInput(plan.first) || needsWholeInput(plan.second)
    case 'routes':
    case 'match':
      return false
  }
}

const mayRead = (route: Route, key: string): boolean => {
  const { from, checks } = route
  if (!isUnasked(route) || readsSource(checks)) return true
  if (from.kind !== 'path') return from.kind !== 'none'
  const [head] = from.path
  return typeof head !== 'string' || head === key
}

/** The same plan, for a patch that leaves out fields of the source which have no part in the result. */
export const withUnreadOptional = (plan: Plan): Plan => {
  const source = solid(plan.source)
  if (plan.kind !== 'routes' || source.kind !== 'struct' || source.class) return plan
  if (plan.before.length > 0 || plan.after.some((hook) => !isUnasked(hook) || readsSource(hook.checks))) return plan
  const fields = source.fields.map((field) =>
    plan.routes.some((route) => mayRead(route, field.key)) ? field : { ...field, optional: true },
  )
  return { ...plan, source: { ...source, fields } }
}
