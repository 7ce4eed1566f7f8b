// What needs the whole target: routes to optics and setters.
import type { Route, RoutesPlan } from '../../model/plan.js'
import { outline, UNKNOWN } from '../../model/shape/shape.js'
import { isBlind } from '../../plan/tree.js'
import { callSetter, fieldsFrom, UNROUTED, withParents } from '../../engine/lower/assemble.js'
import { catching, FAIL, ROOT, type Place, type Run } from '../../engine/run.js'
import { hasFailed, Marked, newValueOf, type Change } from '../change.js'
import { flowsOf } from '../flows.js'
import { Held, isNothing } from '../known/known.js'
import type { Tools } from '../tools.js'
import { amended, written } from '../write.js'
import { fieldOf, WITHDRAWN } from './fields.js'
import type { Frame, Source } from './source.js'

/** `place` is that of the target. */
export type Finish = (change: Change, frame: Frame, place: Place) => Change

/** The result of `make`, or `FAIL` if it throws. */
export const attempting = (who: string, make: () => unknown, place: Place | undefined, run: Run): unknown => {
  try {
    return make()
  } catch (cause) {
    return catching(who, ROOT)(cause, place, run)
  }
}

export const writingBlind = (plan: RoutesPlan, source: Source, tools: Tools): Finish | undefined => {
  const { target } = plan
  const found = outline(target)
  const type = found.kind === 'struct' ? found.class : undefined
  const blind = flowsOf(plan)
    .routes.filter(isBlind)
    .map((route) => ({ route, field: fieldOf([route], [], plan, source, tools) }))
  if (blind.length === 0) return undefined

  const set = (whole: unknown, { to }: Route, change: Change): unknown => {
    if (to.kind === 'optic') {
      const before = to.get(whole)
      const after = written(UNKNOWN, change, before, tools)
      return after === undefined || Object.is(before, after) ? whole : to.set(after, whole)
    }
    const value = change instanceof Marked && change.mark === 'default' ? undefined : newValueOf(change)
    if (!type || to.kind !== 'setter' || value === undefined || tools.task === 'translate') return whole
    // A setter changes its instance, so it gets one of its own.
    return callSetter(type.construct(fieldsFrom(whole as object, found)), to.name, value)
  }

  return (change, frame, place) => {
    const writes = blind
      .map(({ route, field }) => ({ route, own: field.change(frame) }))
      .filter(({ own }) => own !== undefined && own !== UNROUTED && own !== WITHDRAWN)
    if (hasFailed(change) || writes.some(({ own }) => hasFailed(own))) return FAIL
    if (writes.length === 0 || tools.task === 'probe') return change
    const { old, run } = frame
    const write = (): Change => {
      const merged = old instanceof Held ? written(target, change, old.value, tools) : newValueOf(change)
      const before = withParents(merged, target) ?? {}
      const after = writes.reduce<unknown>((whole, { route, own }) => set(whole, route, own), before)
      if (type && old instanceof Held && !isNothing(old)) return after === before ? change : new Marked('final', after)
      return amended(
        target,
        change,
        old instanceof Held ? merged : before,
        after,
        old instanceof Held ? 'final' : undefined,
      )
    }
    return attempting('a target optic', write, place, run)
  }
}
