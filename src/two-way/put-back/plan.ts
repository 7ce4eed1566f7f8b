// An edit of a target, taken back through a plan to an edit of its decoded source. What cannot go back is left out:
// the caller maps the result again, and so learns which changes did not arrive.
import { isObject, readMember, readPath } from '../../model/access.js'
import { allChecks } from '../../model/check.js'
import * as E from '#fp-ts/Either'
import { columnEdits } from './columns.js'
import { derivedDiff } from './diff.js'
import { apartFrom, editAt } from './edit-path.js'
import { edited, editedOnce, ofFields, setting, type Edit } from './edit.js'
import { partOf } from '../equal.js'
import { memo } from '../../model/memo.js'
import { showPath, startsWith, WILD, type Pattern } from '../../model/path.js'
import type { Condition, Plan, Point, Route, RoutesPlan, Settings } from '../../model/plan.js'
import { flowInside } from '../../model/point.js'
import { fieldsOf, shapeRead } from '../../model/shape/path.js'
import { admits, holds, membersOf, solid, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { caseFor } from '../../plan/combine.js'
import { membersFor } from '../../model/shape/encode.js'
import { afterBefore } from '../../plan/hooks.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { leafAt } from '../reverse/loss.js'
import { asPath } from '../reverse/optic.js'
import { isAlways } from '../../plan/tree.js'
import { checking, putChecks, resultOf, runCheck, runnerOf, undone, type Maybe, type Putting } from './checks.js'
import { withParentsRemoved } from './parents.js'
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

const changeOf = (route: Prepared, edit: Maybe, source: unknown, putting: Putting): Change => {
  const { from, checks, input } = route
  const own = editOfField(route, edit)
  if (!own) return { from, edit: own }
  const isCleared = own.kind === 'set' && own.value === undefined && route.goesWithParent
  return { from, edit: isCleared ? own : putChecks(checks, input, valueAt(from, source, putting), own, putting) }
}

const withoutLastHook = /* @__PURE__ */ memo((plan: RoutesPlan): RoutesPlan => ({
  ...plan,
  after: plan.after.slice(0, -1),
}))

const asksWhen = ({ conditions }: Route): boolean => conditions.some(({ kind }) => kind === 'when')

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
    changeOf(route, columns?.has(route.route) ? columns.get(route.route) : edit, source, putting)
  const editBy = (changes: ReadonlyArray<Change>): Maybe =>
    sourceEdit(withParentsRemoved(changes, source, plan.source, putting), source, plan.source, putting)
  const fixed = fixedRoutes(plan)
  if (fixed) return editBy(fixed.map(changeBy))

  // The edit may change what a condition says, and a field must go back by the route that will then fill it.
  const known = new Map(routesWhere(plan, test).map((route) => [route, changeBy(route)]))
  const certain = editBy([...known].flatMap(([route, change]) => (asksWhen(route) ? [] : change)))
  const next =
    certain && plan.routes.some(asksWhen) ? resultOf(checking(plan.source), edited(certain), putting) : undefined
  const testAfter = (condition: Condition): boolean =>
    isMet(condition, condition.kind === 'when' ? (next ?? source) : source, putting)
  return editBy(routesWhere(plan, testAfter).map((route) => known.get(route) ?? changeBy(route)))
}

/** The edit that turns a source into that of another case or option, and keeps the fields that both have. */
const asOtherCase = (plan: Plan, old: Plan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const made = undone(runnerOf(plan), plan.source, edit, putting)?.value
  if (!isObject(made) || !isObject(source)) return made === undefined ? made : setting(source, made, edit.at)
  const next = plan.kind === 'match' ? caseFor(plan, readPath(made, plan.tag, readMember)) : undefined
  const fields = new Map(
    [old, next ?? plan].flatMap((one) => fieldsOf(one.source)).map(({ key, shape }) => [key, shape]),
  )
  const stays = new Set(fieldsOf(next?.source ?? UNKNOWN).map(({ key }) => key))
  const entries = Array.from(fields, ([key, shape]) => {
    const now = partOf(made, key)
    return [
      key,
      now === undefined && stays.has(key) ? undefined : derivedDiff(shape, partOf(source, key), now, edit.at),
    ] as const
  })
  return ofFields(source, edit.at, entries)
}

const changesConstant = (plan: Plan, edit: Edit): boolean =>
  plan.kind === 'routes' &&
  plan.routes.some(
    ({ role, to }) =>
      role === 'constant' && to.kind === 'path' && !to.path.includes(WILD) && editAt(edit, to.path, UNKNOWN),
  )

/** Whether an edited target is still one of those that a case gives. It looks no deeper than it must. */
const staysIn = (taken: Plan, choice: Plan, edit: Edit): boolean => {
  const value = editedOnce(edit)
  const own = membersOf(taken.target).map(solid)
  return holds(taken.target, value, 1) && membersFor(choice.target, value).some((member) => own.includes(solid(member)))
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
      return putPlan(plan.inner, source, edit, { ...putting, settings })
    }
    case 'match':
    case 'firstOf': {
      const taken =
        plan.kind === 'match'
          ? caseFor(plan, readPath(source, plan.tag, readMember))
          : plan.options.find((one) => E.isRight(runCheck(runnerOf(one), source, putting.settings)))
      if (!taken) return undefined
      const leaves = changesConstant(taken, edit) || !staysIn(taken, plan, edit)
      return leaves ? asOtherCase(plan, taken, source, edit, putting) : putPlan(taken, source, edit, putting)
    }
  }
}
