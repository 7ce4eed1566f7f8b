// `only` and `except`: a mapping that fills fewer fields.
import { emptyPlan } from '../model/definition.js'
import { meets, overlaps, startsWith, type Pattern, type Segment } from '../model/path.js'
import type { Plan, Route } from '../model/plan.js'
import { WHOLE } from '../model/point.js'
import { mapParts } from '../model/shape-build.js'
import type { Shape } from '../model/shape.js'
import { knownPath } from './resolve.js'
import { isBlind } from './tree.js'

const narrow = (shape: Shape, paths: ReadonlyArray<Pattern>, keeps: boolean): Shape => {
  if (keeps ? paths.some((path) => path.length === 0) : paths.length === 0) return shape
  const tails = (key: Segment): ReadonlyArray<Pattern> =>
    paths.flatMap(([head, ...rest]) => (head !== undefined && meets(head, key) ? [rest] : []))
  // A refinement, a class and a custom codec all speak of the whole value, which is no longer there.
  if (shape.kind === 'refined') return narrow(shape.base, paths, keeps)
  if (shape.kind === 'custom' && shape.like && !shape.parse) return narrow(shape.like, paths, keeps)
  const stays = (key: string): boolean => (keeps ? tails(key).length > 0 : tails(key).every((tail) => tail.length > 0))
  const top =
    shape.kind === 'struct'
      ? { ...shape, class: undefined, fields: shape.fields.filter(({ key }) => stays(key)) }
      : shape
  return mapParts(top, (part, key) => narrow(part, key === undefined ? paths : tails(key), keeps))
}

export const without = (shape: Shape, paths: ReadonlyArray<Pattern>): Shape => narrow(shape, paths, false)

export const selected = (
  plan: Plan,
  only: ReadonlyArray<Pattern> | undefined,
  except: ReadonlyArray<Pattern>,
): Plan => {
  if (plan.faults.length > 0) return plan
  for (const path of [...(only ?? []), ...except]) knownPath('target', plan.target, path)
  const target = without(only ? narrow(plan.target, only, true) : plan.target, except)
  const wanted = ({ to }: Route): boolean =>
    to.kind === 'path' &&
    (only?.some((path) => overlaps(path, to.path)) ?? true) &&
    !except.some((path) => startsWith(to.path, path))
  if (plan.kind === 'routes' && plan.after.length === 0 && !plan.routes.some(isBlind)) {
    return { ...plan, target, routes: plan.routes.filter(wanted) }
  }
  // Hooks and optics need the whole target, so it is made first and cut down after.
  const copy: Route = {
    from: WHOLE,
    checks: [],
    to: WHOLE,
    conditions: [],
    source: WHOLE,
    origin: 'explicit',
    role: 'route',
  }
  const second = { ...emptyPlan(plan.target, target), routes: [copy] }
  return { kind: 'compose', first: plan, second, source: plan.source, target, faults: [] }
}
