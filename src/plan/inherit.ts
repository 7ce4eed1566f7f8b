// What a mapping takes over from the one that it extends.
import { isPlain, isRecord } from '../model/access.js'
import { chained } from '../model/check.js'
import type { Beside, Definition, Guarded, Route, RoutesPlan } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { fieldsOf, shapeAt } from '../model/shape/path.js'
import type { Shape } from '../model/shape/shape.js'
import type { Parts, Sides } from './draft.js'
import { AT_ROOT, besideOthers, isJudgedApart, isLoose, partsOf, soundPlan } from './include.js'
import { isBlind } from './tree.js'

/** A hook written for a smaller type may give only that type's fields back: the others stay as they were. */
const keepingOthers = (hook: Guarded, own: Shape): Guarded => {
  const keys = new Set(fieldsOf(own).map((field) => field.key))
  const overlay = (before: unknown, after: unknown): unknown => {
    if (!isPlain(before) || !isRecord(after)) return after
    return { ...Object.fromEntries(Object.entries(before).filter(([key]) => !keys.has(key))), ...after }
  }
  return { ...hook, checks: [{ ...chained(hook.checks), overlay }] }
}

/** What `M.extend` inherits: as `included`, but hooks and strictness become the new mapping's own. */
export const inherited = (parent: Definition, sides: Sides & Beside): Parts => {
  const definition = besideOthers(parent, AT_ROOT, sides)
  const plan = soundPlan(definition, [], sides)
  if (plan.kind !== 'routes') return partsOf(plan, definition, AT_ROOT, sides)
  const closed = plan.strict ? [[]] : []
  const sameSource = !sides.source || fits(sides.source, plan.source, 'exactly')
  const sameTarget = !sides.target || fits(sides.target, plan.target, 'exactly')
  const bare: RoutesPlan = { ...plan, before: [], after: [] }
  const widens = (now: Shape | undefined, old: Shape): boolean => !now || fits(now, old, 'likely')
  if (!widens(sides.source, plan.source) || (plan.after.length > 0 && !widens(sides.target, plan.target))) {
    return { ...partsOf(plan, definition, AT_ROOT, sides), closed }
  }
  const routes =
    isLoose(bare, sides.target ?? plan.target) &&
    isJudgedApart(bare, sides.target) &&
    !(sameSource && sameTarget && sides.target)
      ? partsOf(bare, definition, AT_ROOT, sides).routes
      : plan.routes
          .filter(
            (route) =>
              isBlind(route) || !sides.target || (route.to.kind === 'path' && shapeAt(sides.target, route.to.path)),
          )
          .map((route): Route => ({ ...route, origin: 'included' }))
  return {
    routes,
    closed,
    // The parent's refusal of unread keys knows only the parent's routes; `closed` makes a new one.
    before: plan.before
      .slice(plan.strict && plan.open === 'source' ? 1 : 0)
      .map((hook) => (sameSource ? hook : keepingOthers(hook, plan.source))),
    after: plan.after.map((hook) => (sameTarget ? hook : keepingOthers(hook, plan.target))),
  }
}
