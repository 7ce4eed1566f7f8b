// Whether an edit of a target field has a way into the source.
import { inverseFor } from '../checks/inverse.js'
import { allChecks, checksIn, flatten, isSequence, stepInto } from '../model/check.js'
import { partsOfPlan } from '../model/parts.js'
import { contract, expandPattern, overlaps, WILD, type Path, type Pattern } from '../model/path.js'
import type { Check, Plan, Route, RoutesPlan } from '../model/plan.js'
import { allPoints } from '../model/point.js'
import { converts, type Shape } from '../model/shape/shape.js'
import { gives, inputInside, shapeAtPoint } from '../plan/infer.js'
import { asPath } from './reverse/optic.js'
import { sourceOf, targetOf } from '../plan/trace.js'

/** Something that a value passes on its way to the target at `target`. */
export interface Passage {
  readonly target: Pattern
  /** Why an edit cannot go back through it, if it cannot. */
  readonly obstacle?: string
  readonly isConstant?: boolean
  readonly normaliser?: Check
  /** The list here is put in order by the values of its items. */
  readonly isSorted?: boolean
  /** The field here holds its item's index. */
  readonly isIndex?: boolean
  /** The way back here is the user's own, or refuses some results on purpose. */
  readonly isTrusted?: boolean
  /** The value here may change with other fields than those that it is read from. */
  readonly isDependent?: boolean
  /** A route writes here. */
  readonly isDestination?: boolean
}

type Visit = (plan: Plan, path: Pattern) => ReadonlyArray<Passage>

const isTrusted = (check: Check): boolean =>
  check.refusesToGuess === true ||
  (check.kind === 'read'
    ? converts(check.shape)
    : check.inverse !== undefined && (check.user ?? check.kind === 'chain'))

const onChecks = (list: ReadonlyArray<Check>, input: Shape, path: Pattern, visit: Visit): ReadonlyArray<Passage> => {
  let shape = input
  return flatten(list).flatMap((check) => {
    const given = shape
    shape = gives(check, given)
    const passages = onCheck(check, given, path, visit)
    return isTrusted(check) ? [...passages, { target: [], isTrusted: true }] : passages
  })
}

const onCheck = (check: Check, given: Shape, path: Pattern, visit: Visit): ReadonlyArray<Passage> => {
  if (check.role === 'normalise') return [{ target: [], normaliser: check }]
  const indexField = check.arranges?.indexField
  if (indexField !== undefined) return [{ target: [WILD, indexField], isIndex: true }]
  if (check.looksUp) return [{ target: [], isDependent: true }]
  if (check.arranges) return [{ target: [], isSorted: true }]
  if (check.role || check.kind === 'read' || check.kind === 'orElse' || check.renames || check.putBack) return []
  if (inverseFor(check, given)) {
    return allChecks(checksIn(check)).flatMap((one) =>
      one.role === 'normalise' ? [{ target: [], normaliser: one }] : [],
    )
  }
  if (check.kind === 'mapping') return visit(check.definition.plan(), path)
  if (isSequence(check)) return onChecks(check.checks, given, path, visit)
  if (!('check' in check)) return [{ target: [], obstacle: `the check point ${check.name} has no inverse` }]
  const step: Pattern = stepInto(check)
  return onChecks([check.check], inputInside(check, given), path.slice(step.length), visit).map((passage) => ({
    ...passage,
    target: passage.target.length > 0 ? [...step, ...passage.target] : [],
  }))
}

const onRoute = (route: Route, source: Shape, path: Pattern, visit: Visit): ReadonlyArray<Passage> => {
  if (route.role === 'compute') return [{ target: [], obstacle: 'it is computed' }]
  if (route.role !== 'route')
    return [{ target: [], obstacle: route.role === 'ignore' ? 'it is ignored' : 'it is a constant', isConstant: true }]
  const points = allPoints(route.from)
  if (points.some((point) => point.kind === 'method' || (point.kind === 'optic' && point.many)))
    return [{ target: [], obstacle: 'its source point cannot be written' }]
  const { from } = route
  const inner = from.kind === 'within' && from.inner.kind === 'path' ? from.inner.path : []
  const shared = points.flatMap((point) =>
    point.kind === 'derived'
      ? onChecks(point.checks, shapeAtPoint(point.from, source), [...inner, ...path], visit)
      : [],
  )
  return [
    ...shared.map((passage) => ({ ...passage, target: passage.target.slice(inner.length) })),
    ...onChecks(route.checks, shapeAtPoint(from, source), path, visit),
  ]
}

const isDependent = ({ from, conditions }: Route): boolean =>
  [...conditions, ...allPoints(from).flatMap((point) => (point.kind === 'derived' ? point.conditions : []))].some(
    ({ kind }) => kind === 'when',
  )

/** What the parts of a target at and below a path pass on their way, in order. `[]` asks for all of them. */
export const passagesTo = (root: Plan, at: Pattern): ReadonlyArray<Passage> => {
  const entered = new Set<Plan>()
  const visit: Visit = (plan, path) => {
    // A path that is used up could lead round a recursion for ever.
    if (path.length === 0 && entered.has(plan)) return []
    if (path.length === 0) entered.add(plan)
    const found = inside(plan, path)
    entered.delete(plan)
    return found
  }
  const inside: Visit = (plan, path) => {
    if (plan.kind === 'compose') {
      // Tracing takes a wildcard as it takes an index.
      const first = visit(plan.first, sourceOf(plan.second, path as Path)).flatMap((passage) => {
        const target = targetOf(plan.second, passage.target as Path)
        return target ? [{ ...passage, target }] : []
      })
      return [...first, ...visit(plan.second, path)]
    }
    if (plan.kind !== 'routes') return partsOfPlan(plan).flatMap((part) => visit(part, path))
    const hooks = (list: RoutesPlan['before'], shape: Shape): ReadonlyArray<Passage> =>
      list.flatMap((hook) => onChecks(hook.checks, shape, [], visit))
    const routes = plan.routes.flatMap((route) => {
      const to = asPath(route.to, plan.target)
      if (to.kind === 'setter' || (to.kind === 'optic' && to.many))
        return [{ target: [], obstacle: 'its target point cannot be read' }]
      const own = to.kind === 'path' ? to.path : []
      if (!overlaps(own, path)) return []
      const passages = onRoute(route, plan.source, contract(own, path), visit)
      return [
        ...passages.map((passage) => ({ ...passage, target: expandPattern(own, passage.target) })),
        { target: own, isDestination: true, isDependent: isDependent(route) },
      ]
    })
    return [...routes, ...hooks(plan.before, plan.source), ...hooks(plan.after, plan.target)]
  }
  return visit(root, at)
}
