// An edit of a target, taken back through a plan to an edit of its decoded source. What cannot go back is left out:
// the caller maps the result again, and so learns which changes did not arrive.
import { readMember, readPath } from '../../model/access.js'
import { allChecks } from '../../model/check.js'
import { equal } from '../equal.js'
import { putChoice } from './choices.js'
import { columnEdits } from './columns.js'
import { derivedDiff } from './diff.js'
import { apartFrom, editAt } from './edit-path.js'
import { edited, editedOnce, setting, type Edit } from './edit.js'
import { entryOf, memo } from '../../model/memo.js'
import { showPath, startsWith, type Pattern } from '../../model/path.js'
import type { Condition, Plan, Point, Route, RoutesPlan, Settings } from '../../model/plan.js'
import { flowInside } from '../../model/point.js'
import { shapeRead } from '../../model/shape/path.js'
import { admits, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { afterBefore } from '../../plan/hooks.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { leafAt } from '../reverse/loss.js'
import { asPath } from '../reverse/optic.js'
import { isAlways } from '../../plan/tree.js'
import { checking, putChecks, resultOf, runnerOf, sequenceOf, type Maybe, type Putting } from './checks.js'
import { neededByNewParents, withParentsRemoved } from './parents.js'
import { isMet, sourceEdit, valueAt, type Change } from './points.js'

/** A route as the engine runs it, and what putting an edit back needs to know of it. */
interface Prepared extends Route {
  readonly route: Route
  /** Its target point, as a path where that can be told. */
  readonly sink: Point
  /** The same for the routes to one field, and for no others. */
  readonly field: unknown
  readonly input: Shape
  readonly output: Shape
  /** The parts of its field that other routes fill. */
  readonly overrides: ReadonlyArray<Pattern>
  readonly isExact: boolean
  /** Its field is absent only where the object around it is, and then its checks have nothing to undo. */
  readonly goesWithParent: boolean
}

const preparedRoutes = /* @__PURE__ */ memo((plan: RoutesPlan): ReadonlyArray<Prepared> => {
  const base = afterBefore(plan)
  const routes = plan.routes.map((route) => ({
    ...flowInside(base, route),
    route,
    sink: asPath(route.to, plan.target),
  }))
  const paths = routes.flatMap(({ sink }) => (sink.kind === 'path' ? [sink.path] : []))
  return routes.map((route) => {
    const own = route.sink.kind === 'path' ? route.sink.path : undefined
    return {
      ...route,
      input: shapeAtPoint(route.from, plan.source),
      output: (own && shapeRead(plan.target, own)) ?? UNKNOWN,
      goesWithParent:
        route.conditions.some(({ kind }) => kind === 'present') ||
        (own !== undefined && !admits(leafAt(plan.target, own) ?? UNKNOWN, undefined)),
      field: own ? showPath(own) : route,
      overrides: paths.filter((path) => own && path.length > own.length && startsWith(path, own)),
      isExact: !allChecks(route.checks).some((check) => check.role === 'normalise' || check.inverseOfKnown),
    }
  })
})

/** For each field, the route that filled it; failing that, one that only lacked the parent that it reads. */
const routesWhere = (plan: RoutesPlan, test: (condition: Condition) => boolean): ReadonlyArray<Prepared> => {
  const all = preparedRoutes(plan)
  const ran = new Map<unknown, Prepared>()
  for (const route of all) if (!ran.has(route.field) && route.conditions.every(test)) ran.set(route.field, route)
  for (const route of all)
    if (!ran.has(route.field) && route.conditions.every((one) => one.kind === 'present' || test(one)))
      ran.set(route.field, route)
  // Of two changes to one source field the first wins, and one that no normaliser has touched is the better.
  return [...ran.values()]
    .filter((route) => route.role === 'route')
    .sort((a, b) => Number(b.isExact) - Number(a.isExact))
}

/** A plan's routes, if they are the same for every source. */
const fixedRoutes = /* @__PURE__ */ memo(
  (plan: RoutesPlan) => plan.routes.every(isAlways) && routesWhere(plan, () => true),
)

/** What an edit of the target does to the field that a route fills. */
const editOfField = ({ sink, overrides, output }: Prepared, edit: Maybe): Maybe => {
  if (sink.kind === 'path') return editAt(overrides.reduce<Maybe>(apartFrom, edit), sink.path, output)
  if (!edit || sink.kind !== 'optic' || sink.many) return undefined
  return derivedDiff(UNKNOWN, sink.get(edit.was), sink.get(edited(edit)), edit.at)
}

const changeOf = (route: Prepared, own: Maybe, source: unknown, putting: Putting): Change => {
  const { from, checks, input } = route
  if (!own) return { from, edit: own }
  const isCleared = own.kind === 'set' && own.value === undefined && route.goesWithParent
  return { from, edit: isCleared ? own : putChecks(checks, input, valueAt(from, source, putting), own, putting) }
}

/** Whether a route gives the edited value of its field for a source. */
const givesAlready = (route: Prepared, edit: Edit, source: unknown, putting: Putting): boolean => {
  const own = editOfField(route, edit)
  const given = resultOf(sequenceOf(route.checks), valueAt(route.from, source, putting), putting)
  return own !== undefined && equal(route.output, given, edited(own))
}

/** A route's field as an edit, though it has not changed. */
const restated = ({ sink }: Prepared, { was, at }: Edit): Maybe =>
  sink.kind === 'path' ? setting(undefined, readPath(was, sink.path, readMember), at) : undefined

const withoutLastHook = /* @__PURE__ */ memo((plan: RoutesPlan): RoutesPlan => ({
  ...plan,
  after: plan.after.slice(0, -1),
}))

const asksWhen = ({ conditions }: Route): boolean => conditions.some(({ kind }) => kind === 'when')

interface Writers {
  readonly changeBy: (route: Prepared) => Change
  readonly editBy: (routes: ReadonlyArray<Prepared>, changeFor: Writers['changeBy']) => Maybe
}

/** The edit may change what a condition says, and a field must go back by the route that will then fill it. */
const putConditional = (
  plan: RoutesPlan,
  source: unknown,
  edit: Edit,
  putting: Putting,
  { changeBy, editBy }: Writers,
): Maybe => {
  const ranBefore = new Set(routesWhere(plan, (condition) => isMet(condition, source, putting)))
  const known = new Map<Prepared, Change>()
  const changeOnce = (route: Prepared): Change => entryOf(known, route, () => changeBy(route))
  const certain = editBy(
    [...ranBefore].filter((route) => !asksWhen(route)),
    changeOnce,
  )
  const next =
    certain && plan.routes.some(asksWhen) ? resultOf(checking(plan.source), editedOnce(certain), putting) : undefined
  const testAfter = (condition: Condition): boolean =>
    isMet(condition, condition.kind === 'when' ? (next ?? source) : source, putting)
  // A route that runs only now may bring its field about by itself.
  const changeAfter = (route: Prepared): Change =>
    !ranBefore.has(route) && givesAlready(route, edit, next ?? source, putting)
      ? { from: route.from, edit: undefined }
      : changeOnce(route)
  return editBy(routesWhere(plan, testAfter), changeAfter)
}

const putRoutes = (plan: RoutesPlan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const test = (condition: Condition): boolean => isMet(condition, source, putting)
  const hook = plan.after.at(-1)
  if (hook) {
    const earlier = withoutLastHook(plan)
    if (hook.checks.every((check) => check.role) || !hook.conditions.every(test))
      return putRoutes(earlier, source, edit, putting)
    const old = resultOf(runnerOf(earlier), source, putting)
    // A hook that cannot be undone may only have been judging, so the edit is tried as it is.
    return putRoutes(earlier, source, putChecks(hook.checks, plan.target, old, edit, putting) ?? edit, putting)
  }
  const columns = putting.comparison && columnEdits(plan, edit, putting.comparison)
  const changeBy = (route: Prepared): Change =>
    changeOf(route, editOfField(route, columns?.has(route.route) ? columns.get(route.route) : edit), source, putting)
  const editBy = (routes: ReadonlyArray<Prepared>, changeFor: typeof changeBy): Maybe => {
    const changes = routes.map(changeFor)
    for (const index of neededByNewParents(changes, source, plan.source, putting)) {
      const route = routes[index] as Prepared
      changes[index] = changeOf(route, restated(route, edit), source, putting)
    }
    return sourceEdit(withParentsRemoved(changes, source, plan.source, putting), source, plan.source, putting)
  }
  const fixed = fixedRoutes(plan)
  return fixed ? editBy(fixed, changeBy) : putConditional(plan, source, edit, putting, { changeBy, editBy })
}

/** The same object for the same two, as runners are remembered by their settings. */
const settingsInside = /* @__PURE__ */ memo((outer: Settings) =>
  memo(({ context = outer.context, groups = [] }: Settings): Settings => ({
    ...outer,
    context,
    groups: [...(outer.groups ?? []), ...groups],
  })),
)

export const putPlan = (plan: Plan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  switch (plan.kind) {
    case 'routes':
      return putRoutes(plan, source, edit, putting)
    case 'compose': {
      const middle = putPlan(plan.second, resultOf(runnerOf(plan.first), source, putting), edit, putting)
      return middle && putPlan(plan.first, source, middle, putting)
    }
    case 'configured': {
      const settings = settingsInside(putting.settings)(plan.settings)
      return putPlan(plan.inner, source, edit, { ...putting, settings, visits: new Map() })
    }
    case 'match':
    case 'firstOf':
      return putChoice(plan, source, edit, putting)
  }
}
