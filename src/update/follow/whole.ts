// `firstOf` chooses by a whole value, so whatever makes its input has to be given a whole one too.
import { readsSource } from '../../model/check.js'
import { memo } from '../../model/memo.js'
import type { Plan, Route } from '../../model/plan.js'
import { fieldsOf } from '../../model/shape/path.js'
import { solid, type Shape } from '../../model/shape/shape.js'
import { Given, Merge, type Change } from '../change.js'
import { isUnasked } from '../flows.js'
import { ABSENCE } from '../known/known.js'
import { originsOf } from '../rows.js'
import type { Read, Tools } from '../tools.js'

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

/** A patch need not give a field that has no part in the result. */
const requiringOnly = (shape: Shape, isRead: (key: string) => boolean): Shape => {
  const found = solid(shape)
  if (found.kind !== 'struct' || found.class) return shape
  return { ...found, fields: found.fields.map((field) => (isRead(field.key) ? field : { ...field, optional: true })) }
}

export const withUnreadOptional = (plan: Plan): Plan => {
  if (plan.kind !== 'routes' || plan.before.length > 0) return plan
  if (plan.after.some((hook) => !isUnasked(hook) || readsSource(hook.checks))) return plan
  return { ...plan, source: requiringOnly(plan.source, (key) => plan.routes.some((route) => mayRead(route, key))) }
}

/** The input of a nested plan has been decoded by parts. If the plan needs it whole, it is decoded again. */
export const readingInputOf = (plan: Plan, tools: Tools): Read => {
  if (tools.task !== 'patch' || !needsWholeInput(plan)) return (change) => change
  const taken = fieldsOf(plan.source).map(({ key }) => key)
  const isRead = (key: string): boolean => taken.length === 0 || taken.includes(key)
  const readerBy = memo((shape: Shape) => tools.reader(requiringOnly(shape, isRead), 'wire'))
  return (change, _, place, run) => {
    if (!(change instanceof Merge) || !change.isSound || !change.origin) return change
    const [input, shape] = change.origin
    return standsAlone(input) ? readerBy(shape)(input, ABSENCE, place, run) : change
  }
}
