// Plan -> the plan that translates patches: what a patch does not mention, its translation does not mention.
import { isObject, readKey } from '../model/access.js'
import { chained, flatten, reading } from '../model/check.js'
import { define } from '../model/definition.js'
import { left, refuse, right, type Problem } from '../model/error.js'
import { entryOf, memo } from '../model/memo.js'
import { showPath, WILD, type Path, type Pattern } from '../model/path.js'
import type {
  Check,
  Condition,
  Definition,
  Flow,
  Guarded,
  Plan,
  Point,
  Route,
  RoutesPlan,
  Scope,
} from '../model/plan.js'
import { pathPoint, WHOLE } from '../model/point.js'
import { shapeRead } from '../model/shape/path.js'
import { admits, isUnknown, union, type Shape } from '../model/shape/shape.js'
import { inputInside, shapeAtPoint } from '../plan/infer.js'
import { onPatch } from './guard.js'
import { isPatchable, patchShape } from './shape.js'

export interface Patching {
  /** The elements of lists are patches too. */
  readonly lists: boolean
  /** For `into`: the result is merged into a whole target, so the target, its defaults and its hooks all stay. */
  readonly merges: boolean
}

const needs = (path: Path): Problem => ({
  code: 'missing',
  message: `cannot be translated without ${showPath(path)}, which the patch lacks`,
})

/** The one function in a hook, run where the patch has all that it reads, and otherwise passed over. */
const hookOnPatch = (check: Check, shape: Shape): ReadonlyArray<Check> => {
  const passing =
    (skipped: (value: unknown) => unknown, fn: (view: never, extra: never) => unknown) =>
    (value: unknown, extra?: unknown): unknown => {
      const { result, lacked } = onPatch(value, shape, (view) => fn(view as never, extra as never))
      return lacked ? skipped(value) : result
    }
  // What it gives may be the view, which the check that follows every such hook copies.
  if (check.kind === 'apply') return [{ ...check, role: undefined, fn: passing((value) => value, check.fn) }]
  if (check.kind === 'call' || check.kind === 'scoped') return [{ ...check, fn: passing(right, check.fn) }]
  if (check.kind !== 'chain' || (check.checks.length > 1 && !check.checks.every((one) => one.role === 'validate')))
    return []
  return [{ ...check, checks: check.checks.flatMap((one) => hookOnPatch(one, shape)) }]
}

const patchRoutes = (plan: RoutesPlan, how: Patching): RoutesPlan => {
  const shapeOf = (point: Point): Shape => shapeAtPoint(point, plan.source)
  const plain = { ...how, merges: false }

  /** A scoped check point that reads what the patch lacks is an error: dropping its value would lose a change. */
  const scopedOnPatch = (check: Check, source: Shape): Check => {
    if (check.kind === 'chain') return { ...check, checks: check.checks.map((one) => scopedOnPatch(one, source)) }
    if ('check' in check) return { ...check, check: scopedOnPatch(check.check, source) }
    if (check.kind !== 'scoped') return check
    return {
      ...check,
      fn: (value: unknown, scope: Scope) => {
        const { result, lacked } = onPatch(scope.source, source, (view) => check.fn(value, { ...scope, source: view }))
        return lacked ? left(needs(lacked)) : result
      },
    }
  }

  /** Checks that take a patch of what they took. Any that cannot get the whole value, or else an error that names what it lacks. */
  const onPatches = (given: ReadonlyArray<Check>, input: Shape, last: Patching): ReadonlyArray<Check> => {
    const list = given.map((check) => check.forPatch?.(how.lists) ?? check)
    const [first, ...later] = flatten(list)
    if (!first || !(isPatchable(input, how.lists) || isUnknown(input))) return list
    const isLast = later.every((check) => check.kind === 'read' || check.annotations)
    const rest = later.map((check) =>
      check.kind === 'read' ? { ...check, shape: patchShape(check.shape, how.lists) } : check,
    )
    const inner = later.length === 0 ? last : plain
    if (first.forPatch || first.kind === 'orElse' || first.ignoresFields)
      return [first, ...onPatches(later, input, last)]
    if (first.kind === 'read' && first.implicit) {
      return [{ ...first, shape: patchShape(first.shape, how.lists) }, ...onPatches(later, first.shape, last)]
    }
    if (isLast && first.kind === 'read') return [{ ...first, shape: patchShape(first.shape, how.lists) }, ...rest]
    if (isLast && first.kind === 'mapping') return [{ ...first, definition: patchOf(first.definition, inner) }, ...rest]
    if (isLast && 'check' in first && (first.kind !== 'each' || how.lists)) {
      const checks = onPatches([first.check], inputInside(first, input), first.kind === 'values' ? plain : inner)
      return [{ ...first, check: checks.length === 1 ? (checks[0] as Check) : chained(checks) }, ...rest]
    }
    return isUnknown(input) ? list : [reading(input, 'typed'), ...list]
  }

  const points = new Map<Point, Point>()
  const pointOnPatch = (point: Point): Point =>
    entryOf(points, point, (): Point => {
      switch (point.kind) {
        case 'firstOf':
          // A null in a patch clears its field, so it must get through when no alternative has a value.
          return { ...point, points: point.points.map(pointOnPatch), keepsNull: true }
        case 'pick':
          return { ...point, fields: point.fields.map(([key, field]) => [key, pointOnPatch(field)]) }
        case 'within':
          return { ...point, outer: pointOnPatch(point.outer) }
        case 'optic':
          return { ...point, get: (whole) => onPatch(whole, plan.source, point.get).result }
        case 'method':
          return { kind: 'none' }
        case 'derived': {
          const isHook = point.checks.some((check) => check.inPlace && check.kind !== 'read')
          const input = shapeOf(point.from)
          const checks = isHook
            ? [
                ...point.checks.flatMap((check) => hookOnPatch(check, input)),
                reading(patchShape(input, how.lists), 'typed'),
              ]
            : onPatches(point.checks, input, plain)
          return {
            ...guardedOnPatch(point, false),
            from: pointOnPatch(point.from),
            checks: ifMentionedAt(point.from, checks),
          }
        }
        default:
          return point
      }
    })

  const conditions = new Map<Condition, readonly [Condition, Condition]>()
  /** A condition that cannot be told is an error if it `decides` where a change goes, and otherwise does not hold. */
  const conditionOnPatch = (condition: Condition, decides: boolean): Condition => {
    if (condition.kind === 'group') return condition
    const make = (strictly: boolean): Condition => {
      if (condition.kind === 'present') return { ...condition, source: pointOnPatch(condition.source) }
      const shape = shapeOf(condition.source)
      const test = (source: unknown, context: unknown): unknown => {
        const { result, lacked } = onPatch(source, shape, (view) => condition.test(view, context))
        return lacked ? strictly && refuse(needs(lacked).message, 'missing', lacked) : result
      }
      return { ...condition, source: pointOnPatch(condition.source), test }
    }
    return entryOf(conditions, condition, () => [make(false), make(true)] as const)[decides ? 1 : 0]
  }

  const guardedOnPatch = <G extends Guarded>(guarded: G, decides: boolean): G => ({
    ...guarded,
    source: pointOnPatch(guarded.source),
    conditions: guarded.conditions.map((condition) => conditionOnPatch(condition, decides)),
  })

  const ifMentioned = (checks: ReadonlyArray<Check>): Check => ({
    kind: 'ifPresent',
    name: '',
    runsOnNull: true,
    check: chained(checks),
  })

  /** A key made of several fields is never absent, so it counts as mentioned only if one of them is. */
  const ifMentionedAt = (from: Point, checks: ReadonlyArray<Check>): ReadonlyArray<Check> => {
    const isKey = from.kind === 'pick' && checks.some((check) => check.kind === 'native')
    const fn = (key: object): unknown => (Object.keys(key).length > 0 ? key : undefined)
    return [...(isKey ? [{ kind: 'apply', name: '', inPlace: true, fn } as const] : []), ifMentioned(checks)]
  }

  /** A patch that sets a parent to null speaks of each field below it too. */
  const mentionsPath = (path: Pattern): Condition => ({
    kind: 'when',
    source: pathPoint(path.slice(0, 1)),
    test: (top) =>
      path.slice(1).reduce((value, key) => (isObject(value) && key !== WILD ? readKey(value, key) : value), top) !==
      undefined,
  })
  const hasNullParent = ({ from }: Flow): boolean =>
    from.kind === 'path' &&
    from.path.some((_, end) => end > 0 && admits(shapeRead(plan.source, from.path.slice(0, end)) ?? plan.source, null))

  const computed = (route: Route): Route => {
    const shape = shapeOf(route.from)
    const checks = route.checks.map((check): Check => {
      if (check.kind !== 'apply' || !check.user) return check
      const fn = (source: unknown, context: unknown): unknown => {
        const { result, readAny } = onPatch(source, shape, (view) => check.fn(view as never, context))
        return readAny || how.merges ? result : undefined
      }
      return { ...check, fn }
    })
    const index = checks.findIndex((check) => check.user)
    const lead = onPatches(checks.slice(0, index), shape, plain)
    return { ...route, checks: [...lead, ...checks.slice(index, index + 1), ifMentioned(checks.slice(index + 1))] }
  }

  const fieldOf = ({ to }: Route): unknown => (to.kind === 'path' ? showPath(to.path) : to)
  const rivals = new Map<unknown, Array<Route>>()
  for (const route of plan.routes) entryOf(rivals, fieldOf(route), () => []).push(route)

  const routes = [...rivals.values()].flatMap((all) => {
    const reads = all.filter((route) => route.role === 'route').map((route) => pointOnPatch(route.from))
    const isChosen = all.some((route) => route.conditions.some((condition) => condition.kind === 'when'))
    if (isChosen && reads.length === 0 && all.length > 1) return []
    // The conditions of a field are asked only if the patch mentions something that it is made from.
    const mentioned: Condition = {
      kind: 'when',
      source: { kind: 'pick', fields: reads.map((from, index) => [String(index), from]) },
      test: (found) => Object.keys(found as object).length > 0,
    }
    const decides = isChosen && reads.length > 0
    return all.flatMap((original): ReadonlyArray<Route> => {
      const guarded = { ...guardedOnPatch(original, decides), from: pointOnPatch(original.from) }
      const route = decides ? { ...guarded, conditions: [mentioned, ...guarded.conditions] } : guarded
      if (route.role === 'constant' && !how.merges && !route.checks[0]?.forPatch)
        return all.length > 1 ? [{ ...route, role: 'ignore', checks: [] }] : []
      if (route.role === 'compute') return [{ ...computed({ ...route, from: original.from }), from: route.from }]
      if (route.role !== 'route') return [route]
      const input = shapeOf(original.from)
      const checks = onPatches(original.checks, input, how).map((check) =>
        scopedOnPatch(check, shapeOf(original.source)),
      )
      if (checks.length === 0 || (how.merges && admits(input, undefined) && !isUnknown(input)))
        return [{ ...route, checks }]
      if (original.from.kind !== 'path' || !hasNullParent(original))
        return [{ ...route, checks: ifMentionedAt(original.from, checks) }]
      return [{ ...route, checks, conditions: [mentionsPath(original.from.path), ...route.conditions] }]
    })
  })

  const hooks = (list: ReadonlyArray<Guarded>, shape: Shape): ReadonlyArray<Guarded> =>
    list.map((hook) => ({
      ...guardedOnPatch({ ...hook, source: WHOLE }, false),
      checks: hook.checks.flatMap((check) => hookOnPatch(check, shape)),
    }))
  return {
    ...plan,
    source: patchShape(plan.source, how.lists),
    target: how.merges ? plan.target : patchShape(plan.target, how.lists),
    routes,
    before: hooks(plan.before, plan.source),
    after: how.merges
      ? plan.after.map((hook) => ({
          ...guardedOnPatch(hook, false),
          checks: hook.checks.map((check) => scopedOnPatch(check, plan.source)),
        }))
      : hooks(plan.after, plan.target),
  }
}

const wholes = /* @__PURE__ */ new WeakMap<Plan, RoutesPlan>()

const noted = (patch: Plan, whole: RoutesPlan): Plan => (wholes.set(patch, whole), patch)

/** The plan of routes that this one translates patches for, if it does. */
export const wholeOf = (plan: Plan): RoutesPlan | undefined => wholes.get(plan)

const plans = /* @__PURE__ */ memo((_: Plan) => new Map<string, Plan>())

const patchPlan = (plan: Plan, how: Patching): Plan =>
  entryOf(plans(plan), `${how.lists} ${how.merges}`, (): Plan => {
    const patched = (one: Plan): Plan => patchPlan(one, how)
    const ends = (parts: ReadonlyArray<Plan>): Pick<Plan, 'source' | 'target'> => ({
      source: union(parts.map((part) => part.source)),
      target: union(parts.map((part) => part.target)),
    })
    if (plan.faults.length > 0) return plan
    switch (plan.kind) {
      case 'routes':
        return noted(patchRoutes(plan, how), plan)
      case 'compose': {
        const [first, second] = [patchPlan(plan.first, { ...how, merges: false }), patched(plan.second)]
        return { ...plan, first, second, source: first.source, target: second.target }
      }
      case 'match': {
        const cases = new Map([...plan.cases].map(([tag, one]) => [tag, patched(one)]))
        return { ...plan, cases, ...ends([...cases.values()]) }
      }
      // Every patch would fit the first option, so it has to be a whole value to choose by.
      case 'firstOf':
        return plan
      case 'configured':
        return { ...plan, inner: patched(plan.inner), ...ends([patched(plan.inner)]) }
    }
  })

export const patchOf = (definition: Definition, how: Patching = { lists: false, merges: false }): Definition => ({
  ...define(() => patchPlan(definition.plan(), how)),
  lazy: definition.lazy,
})
