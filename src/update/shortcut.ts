// Most patches give a few plain fields of a mapping in which no function looks at the source. Following those needs
// nothing of the stored target, so it is planned once, as an ordinary mapping. Anything else takes the long way.
import { isObject, type Bag } from '../model/access.js'
import { allChecks, chained, readsSource } from '../model/check.js'
import { emptyPlan } from '../model/definition.js'
import { overlaps, tailsOf, WILD, type Pattern } from '../model/path.js'
import type { Route, RoutesPlan, Plan } from '../model/plan.js'
import { allPoints, flowInside, pathPoint } from '../model/point.js'
import { fits } from '../model/shape/fit.js'
import { fieldOf, fieldsOf } from '../model/shape/path.js'
import { ABSENT, admits, contains, converts, membersOf, struct, type Shape, type Struct } from '../model/shape/shape.js'
import { shapeAtPoint, shapeOfRoute } from '../plan/infer.js'
import { isRecursive } from '../plan/verify.js'
import type { Env } from '../engine/env.js'
import type { Node } from '../engine/program.js'
import { FAIL, ROOT } from '../engine/run.js'
import { isUnasked } from './flows.js'
import { takesAnyObject, objectsIn } from './objects.js'

type Direct = Route & { readonly from: { readonly path: Pattern }; readonly to: { readonly path: Pattern } }

const isPlainObject = (shape: Shape): shape is Struct => shape.kind === 'struct' && !shape.class && !shape.members

/** The shape at a path that leads through nothing but required plain objects. */
const plainShapeAt = (shape: Shape | undefined, [key, ...rest]: Pattern): Shape | undefined => {
  if (key === undefined || !shape) return shape
  const field = isPlainObject(shape) && !(key in Object.prototype) ? fieldOf(shape, key) : undefined
  if (!field || (field.optional && (rest.length > 0 || isPlainObject(field.shape)))) return undefined
  return plainShapeAt(field.shape, rest)
}

/** Whether a patch replaces the values of a shape, and its codec has no default for an absent one. */
const isReplaced = (shape: Shape): boolean =>
  objectsIn(shape).members.length === 0 &&
  !takesAnyObject(shape) &&
  membersOf(shape).every(
    (member) =>
      member.kind === 'list' ||
      (member.kind === 'custom' ? member.parse !== undefined : !converts(member) && member.kind !== 'dict'),
  )

const hasPaths = (route: Route): route is Direct => route.from.kind === 'path' && route.to.kind === 'path'

/** Whether what a route gives depends on nothing but the paths that it reads, and may be left as it is stored. */
const isLocal = (route: Route, { source, target }: RoutesPlan): boolean => {
  const { from, to, checks, role } = route
  if (role === 'compute' || to.kind !== 'path' || !isUnasked(route) || readsSource(checks)) return false
  if (allChecks(checks).some((check) => check.clears)) return false
  // A field that a default fills if the stored target lacks it. Where it is required, the last check finds the gap.
  const mayFill = admits(shapeAtPoint(from, source), undefined) && !admits(shapeOfRoute(route, source), undefined)
  const parent = plainShapeAt(target, to.path.slice(0, -1))
  const field = parent && isPlainObject(parent) ? fieldOf(parent, to.path.at(-1) ?? WILD) : undefined
  if (mayFill && !to.path.includes(WILD) && (!field || field.optional || admits(field.shape, undefined))) return false
  return allPoints(from).every((point) => ['path', 'none', 'pick', 'firstOf'].includes(point.kind))
}

const isLocalPlan = (plan: Plan): plan is RoutesPlan =>
  plan.kind === 'routes' &&
  plan.before.length + plan.after.length === 0 &&
  plan.routes.every((route) => isLocal(route, plan))

const isSameShape = (a: Shape, b: Shape): boolean => a === b || (fits(a, b, 'exactly') && fits(b, a, 'exactly'))

/** A route that copies an object, or runs a mapping on it, as the routes to the fields of that object. */
const opened = (route: Route, plan: RoutesPlan): ReadonlyArray<Route> => {
  if (!hasPaths(route) || route.conditions.length > 0 || route.checks.length > 1) return [route]
  const source = plainShapeAt(plan.source, route.from.path)
  const target = plainShapeAt(plan.target, route.to.path)
  if (!source || !target || !isPlainObject(source) || !isPlainObject(target)) return [route]
  const moved = (inner: Route): ReadonlyArray<Route> => {
    const to = pathPoint([...route.to.path, ...(inner.to.kind === 'path' ? inner.to.path : [])])
    return opened({ ...flowInside(route.from, inner), to }, plan)
  }
  const [check] = route.checks
  if (!check) {
    const keys = source.fields.map(({ key }) => key).filter((key) => fieldOf(target, key))
    return keys.flatMap((key) => moved({ ...route, from: pathPoint([key]), to: pathPoint([key]) }))
  }
  const inner = check.kind === 'mapping' && check.mode === 'typed' ? check.definition.plan() : undefined
  if (!inner || isRecursive(inner) || !isLocalPlan(inner) || contains(inner.source, (part) => 'closed' in part))
    return [route]
  return isSameShape(source, inner.source) && isSameShape(target, inner.target) ? inner.routes.flatMap(moved) : [route]
}

/** The patches that the shortcut takes. A field that it cannot follow must be absent. */
const patchesOf = (shape: Struct, at: Pattern, taken: ReadonlyArray<Pattern>): Struct => ({
  ...shape,
  fields: shape.fields.map(({ key, shape: own, optional }) => {
    const path = [...at, key]
    const near = taken.filter((other) => overlaps(other, path))
    const isOpen = isPlainObject(own) && !optional && near.every((other) => other.length > path.length)
    if (isOpen) return { key, shape: patchesOf(own, path, near), optional: true }
    return { key, shape: near.length === 0 && isReplaced(own) ? own : ABSENT, optional: true }
  }),
})

/** The target's objects, with only the fields at some paths, and each of those optional. */
const changesOf = (shape: Shape, paths: ReadonlyArray<Pattern>): Shape =>
  struct(
    fieldsOf(shape).flatMap(({ key, shape: own }) => {
      const below = tailsOf(paths, key)
      if (below.length === 0) return []
      const isLeaf = below.some((path) => path.length === 0)
      return [{ key, shape: isLeaf ? own : changesOf(own, below), optional: isLeaf }]
    }),
  )

/** Lays new values over an object. It gives `FAIL` where that is not a plain one. */
type Overlay = (values: Bag, old: unknown) => unknown

const overlayOf = (changes: Shape): Overlay => {
  const objects = new Map(
    fieldsOf(changes).flatMap(({ key, shape, optional }) => (optional ? [] : [[key, overlayOf(shape)] as const])),
  )
  return (values, old) => {
    if (!isObject(old) || Object.getPrototypeOf(old) !== Object.prototype) return FAIL
    let copy = old
    for (const key in values) {
      const given = values[key]
      const before = old[key]
      const overlay = typeof given === 'object' ? objects.get(key) : undefined
      const value = overlay ? overlay(given as Bag, before) : given
      if (value === FAIL) return FAIL
      if (Object.is(value, before)) continue
      if (copy === old) copy = { ...old }
      copy[key] = value
    }
    return copy
  }
}

/** Whether each object of a patch is a plain one. A Date would pass for an object with no fields. */
const testOfPlain = (shape: Shape): ((patch: unknown) => boolean) => {
  const objects = fieldsOf(shape).flatMap(({ key, shape: own }) =>
    own.kind === 'struct' ? [{ key, test: testOfPlain(own) }] : [],
  )
  return (patch) => {
    if (!isObject(patch)) return true
    if (Object.getPrototypeOf(patch) !== Object.prototype) return false
    for (const { key, test } of objects) if (!test(patch[key])) return false
    return true
  }
}

export interface Shortcut {
  readonly takes: (patch: unknown) => boolean
  /** Takes a patch to the new values of the fields that it changes. It fails on a patch that it cannot follow. */
  readonly node: Node
  readonly overlay: Overlay
}

export const shortcutFor = (plan: Plan, env: Env): Shortcut | undefined => {
  if (!isLocalPlan(plan) || !isPlainObject(plan.source) || env.maxDepth !== undefined) return undefined
  const routes = plan.routes.flatMap((route) => opened(route, plan))
  const isDirect = (route: Route): route is Direct => {
    if (!hasPaths(route) || route.conditions.length > 0) return false
    const ends = [plainShapeAt(plan.source, route.from.path), plainShapeAt(plan.target, route.to.path)]
    const isShared = routes.some(
      (other) => other !== route && other.to.kind === 'path' && overlaps(other.to.path, route.to.path),
    )
    return !isShared && route.to.path.length > 0 && ends.every((shape) => shape && isReplaced(shape))
  }
  const direct = routes.filter(isDirect)
  const others = new Set(routes)
  for (const route of direct) others.delete(route)
  const taken = [...others].flatMap(({ from }) =>
    allPoints(from).flatMap((point) => (point.kind === 'path' ? [point.path] : [])),
  )
  const changes = changesOf(
    plan.target,
    direct.map(({ to }) => to.path),
  )
  const translation: RoutesPlan = {
    ...emptyPlan(patchesOf(plan.source, [], taken), changes),
    routes: direct.map((route) => ({
      ...route,
      checks:
        route.checks.length > 0
          ? [{ kind: 'ifPresent', name: '', runsOnNull: true, check: chained(route.checks) }]
          : [],
    })),
  }
  return {
    takes: testOfPlain(translation.source),
    node: env.nest(translation, { shape: translation.source, mode: 'wire' }, ROOT, env),
    overlay: overlayOf(changes),
  }
}
