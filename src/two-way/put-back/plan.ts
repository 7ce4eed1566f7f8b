// An edit of a target, taken back through a plan to an edit of its decoded source. What cannot go back is left out:
// the caller maps the result again, and so learns which changes did not arrive.
import { isObject, readMember, readPath } from '../../model/access.js'
import { allChecks } from '../../model/check.js'
import { emptyPlan } from '../../model/definition.js'
import { apartFrom, diff, editAt, edited, editUnder, inParts, joined, ofFields, setting, type Edit } from './edit.js'
import { partOf } from '../equal.js'
import { memo } from '../../model/memo.js'
import { showPath, startsWith, WILD, type Pattern } from '../../model/path.js'
import type { Check, Condition, Derived, Plan, Point, Route, RoutesPlan } from '../../model/plan.js'
import { allPoints, flowInside, WHOLE } from '../../model/point.js'
import { fieldsOf, shapeRead } from '../../model/shape/path.js'
import { admits, holds as isHeld, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { afterBefore } from '../../plan/hooks.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { leafAt } from '../reverse/loss.js'
import { asPath } from '../reverse/optic.js'
import { explicit } from '../../plan/steps.js'
import { putChecks, resultOf, runCheck, runnerOf, undone, type Maybe, type Putting } from './checks.js'

/** A plan of one route, as a check: it gives the value at a point, or `true` where conditions hold. */
const probe = (route: Route): Check => runnerOf({ ...emptyPlan(), routes: [route], open: 'source' })
const reader = /* @__PURE__ */ memo((point: Point) => probe(explicit(point, [], [])))
const asker = /* @__PURE__ */ memo((condition: Condition) =>
  probe({ ...explicit(WHOLE, [], []), conditions: [condition] }),
)

/** A plan's routes as the engine runs them, with their target paths where those can be told. */
const routesOf = /* @__PURE__ */ memo((plan: RoutesPlan) => {
  const base = afterBefore(plan)
  const routes = plan.routes.map((route) => ({ ...flowInside(base, route), sink: asPath(route.to, plan.target) }))
  const paths = routes.flatMap(({ sink }) => (sink.kind === 'path' ? [sink.path] : []))
  return routes.map((route) => {
    const own = route.sink.kind === 'path' ? route.sink.path : undefined
    return {
      ...route,
      input: shapeAtPoint(route.from, plan.source),
      field: own ? showPath(own) : route,
      overrides: paths.filter((path) => own && path.length > own.length && startsWith(path, own)),
      isExact: !allChecks(route.checks).some((check) => check.role === 'normalise'),
    }
  })
})

const beforeHook = /* @__PURE__ */ memo((plan: RoutesPlan): RoutesPlan => ({ ...plan, after: plan.after.slice(0, -1) }))

const putRoutes = (plan: RoutesPlan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const valueAt = (point: Point, whole = source): unknown =>
    point.kind === 'path' ? readPath(whole, point.path, readMember) : resultOf(reader(point), whole, putting)
  const holds = (condition: Condition): boolean => resultOf(asker(condition), source, putting) !== undefined

  const hook = plan.after.at(-1)
  if (hook) {
    const earlier = beforeHook(plan)
    const isIdle = hook.checks.every((check) => check.role) || !hook.conditions.every(holds)
    const old = isIdle ? undefined : resultOf(runnerOf(earlier), source, putting)
    // A hook that cannot be undone may only have been judging, so the edit is tried as it is.
    const own = isIdle ? undefined : putChecks(hook.checks, plan.target, old, edit, putting)
    return putRoutes(earlier, source, own ?? edit, putting)
  }

  const pending = new Map<Derived, Maybe>()
  const lift = (point: Point, whole: unknown, shape: Shape, own: Maybe): Maybe => {
    if (!own) return undefined
    switch (point.kind) {
      case 'path':
        return editUnder(whole, point.path, own)
      case 'firstOf':
        return lift(
          point.points.find((one) => valueAt(one, whole) != null) ?? (point.points[0] as Point),
          whole,
          shape,
          own,
        )
      case 'pick': {
        const parts = inParts(own)
        const edits = point.fields.map(([key, field]) => lift(field, whole, shape, editAt(parts, [key], UNKNOWN)))
        return edits.reduce((a, b) => joined(a, b, putting.clash), undefined)
      }
      case 'within':
        return lift(
          point.outer,
          whole,
          shape,
          lift(point.inner, valueAt(point.outer, whole), shapeAtPoint(point.outer, shape), own),
        )
      case 'derived':
        return void pending.set(point, joined(pending.get(point), own, putting.clash))
      case 'optic': {
        const path = asPath(point, shape)
        if (path !== point) return lift(path, whole, shape, own)
        return point.many ? undefined : diff(shape, whole, point.set(edited(own), whole), own.at, true)
      }
      default:
        return undefined
    }
  }

  // For each field, the route that filled it; failing that, one that only lacked the parent that it reads.
  const all = routesOf(plan)
  const ran = new Map<unknown, (typeof all)[number]>()
  for (const route of all) if (!ran.has(route.field) && route.conditions.every(holds)) ran.set(route.field, route)
  for (const route of all)
    if (!ran.has(route.field) && route.conditions.every((one) => one.kind === 'present' || holds(one)))
      ran.set(route.field, route)

  const routes = [...ran.values()].filter((route) => route.role === 'route')
  const changes = routes
    .sort((a, b) => Number(b.isExact) - Number(a.isExact))
    .map((route) => {
      const { from, sink, checks } = route
      const own =
        sink.kind === 'path'
          ? editAt(
              route.overrides.reduce<Maybe>(apartFrom, edit),
              sink.path,
              shapeRead(plan.target, sink.path) ?? UNKNOWN,
            )
          : sink.kind === 'optic' && !sink.many
            ? diff(UNKNOWN, sink.get(edit.was), sink.get(edited(edit)), edit.at, true)
            : undefined
      const isCleared =
        own?.kind === 'set' && own.value === undefined && route.conditions.some(({ kind }) => kind === 'present')
      const back = own && (isCleared ? own : putChecks(checks, route.input, valueAt(from), own, putting))
      return { from, edit: back }
    })

  const removals = removedParents(plan.source, source, changes)
  let result = [
    ...removals,
    ...changes.filter(({ from }) => !removals.some((parent) => isUnder(from, parent.from.path))),
  ]
    .map((change) => lift(change.from, source, plan.source, change.edit))
    .reduce((a, b) => joined(a, b, putting.clash), undefined)
  while (pending.size > 0) {
    const point = [...pending.keys()].reduce((a, b) => (allPoints(b).length > allPoints(a).length ? b : a))
    const [own, old, shape] = [pending.get(point), valueAt(point.from), shapeAtPoint(point.from, plan.source)]
    pending.delete(point)
    const isHook = point.checks.some((check) => check.inPlace && check.kind !== 'read')
    const back = point.conditions.every(holds) ? putChecks(point.checks, shape, old, own, putting) : own
    result = joined(result, lift(point.from, source, plan.source, back ?? (isHook ? own : undefined)), putting.clash)
  }
  return result
}

interface Change<P extends Point = Point> {
  readonly from: P
  readonly edit: Maybe
}

const isUnder = (point: Point, parent: Pattern): boolean =>
  point.kind === 'path' && point.path.length > parent.length && startsWith(point.path, parent)

/** The parents that go: a field that they must have is cleared, and so is all else that is read from them. */
const removedParents = (
  shape: Shape,
  source: unknown,
  changes: ReadonlyArray<Change>,
): ReadonlyArray<Change<Extract<Point, { kind: 'path' }>>> => {
  const removals = changes.flatMap(({ from, edit }) => {
    if (from.kind !== 'path' || from.path.includes(WILD) || edit?.kind !== 'set' || edit.value !== undefined) return []
    if (admits(leafAt(shape, from.path) ?? UNKNOWN, undefined)) return []
    const shapes = from.path.map((_, end) => leafAt(shape, from.path.slice(0, end)) ?? UNKNOWN)
    const end = shapes.findLastIndex((one) => present(one) !== one)
    const path = from.path.slice(0, end)
    const isShown = (other: Change): boolean =>
      other.from.kind === 'path' &&
      isUnder(other.from, path) &&
      !other.edit &&
      readPath(source, other.from.path, readMember) != null
    if (end < 1 || changes.some(isShown)) return []
    const nothing = admits(shapes[end] as Shape, null) ? null : undefined
    return [
      { from: { kind: 'path', path } as const, edit: setting(readPath(source, path, readMember), nothing, edit.at) },
    ]
  })
  return removals.sort((a, b) => a.from.path.length - b.from.path.length)
}

/** The edit that turns a source into that of another case or option, and keeps the fields that both have. */
const switched = (plan: Plan, old: Plan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const made = undone(runnerOf(plan), plan.source, edit, putting)?.value
  if (!isObject(made) || !isObject(source)) return made === undefined ? made : setting(source, made, edit.at)
  const next = plan.kind === 'match' ? plan.cases.get(String(readPath(made, plan.tag, readMember))) : undefined
  const fields = new Map(
    [old, next ?? plan].flatMap((one) => fieldsOf(one.source)).map(({ key, shape }) => [key, shape]),
  )
  const stays = new Set(fieldsOf(next?.source ?? UNKNOWN).map(({ key }) => key))
  const entries = Array.from(fields, ([key, shape]) => {
    const now = partOf(made, key)
    return [
      key,
      now === undefined && stays.has(key) ? undefined : diff(shape, partOf(source, key), now, edit.at, true),
    ] as const
  })
  return ofFields(source, edit.at, entries)
}

const changesConstant = (plan: Plan, edit: Edit): boolean =>
  plan.kind === 'routes' &&
  plan.routes.some(({ role, to }) => role === 'constant' && to.kind === 'path' && editAt(edit, to.path, UNKNOWN))

export const putPlan = (plan: Plan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  switch (plan.kind) {
    case 'routes':
      return putRoutes(plan, source, edit, putting)
    case 'compose': {
      const middle = putPlan(plan.second, resultOf(runnerOf(plan.first), source, putting), edit, putting)
      return middle && putPlan(plan.first, source, middle, putting)
    }
    case 'configured': {
      const { context = putting.settings.context, groups = [] } = plan.settings
      const settings = { ...putting.settings, context, groups: [...(putting.settings.groups ?? []), ...groups] }
      return putPlan(plan.inner, source, edit, { ...putting, settings })
    }
    default: {
      const taken =
        plan.kind === 'match'
          ? plan.cases.get(String(readPath(source, plan.tag, readMember)))
          : plan.options.find((one) => runCheck(runnerOf(one), source, putting.settings)._tag === 'Right')
      if (!taken) return undefined
      const leaves = changesConstant(taken, edit) || !isHeld(taken.target, edited(edit))
      return leaves ? switched(plan, taken, source, edit, putting) : putPlan(taken, source, edit, putting)
    }
  }
}
