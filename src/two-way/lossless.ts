// A proof that a plan pairs each source with exactly one target, and each target with exactly one source.
import { flatten } from '../model/check.js'
import { fault, type MappingError } from '../model/error.js'
import { overlaps, showPath, WILD, type Pattern } from '../model/path.js'
import type { Check, Plan, Route, RoutesPlan } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { shapeAt, shapeRead } from '../model/shape/path.js'
import { admits, outline, solid, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { gives, inputInside } from '../plan/infer.js'
import { wholeOf } from '../update/partial.js'
import { asPath } from './reverse/optic.js'
import { turner } from './reverse/plan.js'
import { partsOfPlan } from './writable.js'

const same = (a: Shape, b: Shape): boolean => fits(a, b, 'exactly') && fits(b, a, 'exactly')

const DIFFERENT = 'its two sides do not hold the same values'

/** Whether every value of a shape has the place that a path names, and nothing judges the objects on the way to it. */
const isSure = (shape: Shape, path: Pattern): boolean =>
  path.every((key, end) => {
    const parent = solid(shapeAt(shape, path.slice(0, end)) ?? UNKNOWN)
    return key === WILD
      ? parent.kind === 'list'
      : parent.kind === 'tuple' || (parent.kind === 'struct' && !parent.class)
  })

/** The list that a path's last wildcard goes through. */
const listOf = (path: Pattern): string => showPath(path.includes(WILD) ? path.slice(0, path.lastIndexOf(WILD)) : path)

/** Why a plan that can be reversed is still no isomorphism. */
export const doubtsAbout = (root: Plan): ReadonlyArray<MappingError> => {
  const entered = new Set<Plan>()
  const doubt = (why: string, target: Pattern = [], source: Pattern = []): MappingError => fault(why, target, source)

  const onChecks = (list: ReadonlyArray<Check>, input: Shape, output: Shape): string | undefined => {
    const checks = flatten(list)
    let shape = input
    for (const [index, check] of checks.entries()) {
      const given = shape
      shape = gives(check, given)
      const wanted = index === checks.length - 1 ? output : shape
      const inverse = check.inverse?.(given)
      const why = ((): string | undefined => {
        if (check.lossless?.(given) && (check.role === 'validate' || inverse?.lossless?.(wanted))) return undefined
        if (check.kind === 'read' && check.mode === 'typed') return same(given, check.shape) ? undefined : DIFFERENT
        if (check.kind === 'orElse' && !admits(given, null) && !admits(given, undefined)) return undefined
        if (check.kind === 'mapping' && check.mode === 'typed') {
          const plan = check.definition.plan()
          return same(given, plan.source) ? onPlan(plan)[0]?.message : DIFFERENT
        }
        if ('check' in check) {
          const result = inputInside(check, wanted)
          const adds =
            check.kind === 'ifPresent' &&
            [null, undefined].some((one) => admits(gives(check.check, inputInside(check, given)), one))
          return adds ? DIFFERENT : onChecks([check.check], inputInside(check, given), result)
        }
        return `the check point ${check.name} may refuse or merge values, one way or the other`
      })()
      if (why) return why
    }
    return same(shape, output) ? undefined : DIFFERENT
  }

  const onRoutes = (plan: RoutesPlan): ReadonlyArray<MappingError> => {
    const reads: Array<readonly [Pattern, Pattern]> = []
    const onRoute = (route: Route, from: Pattern | undefined, to: Pattern): string | undefined => {
      const output = shapeRead(plan.target, to) ?? UNKNOWN
      const [check] = route.checks
      if (route.conditions.length > 0) return 'its route is conditional'
      if (!isSure(plan.target, to)) return 'an object around it may be missing, or be refused'
      if (route.role === 'constant' && check?.kind === 'apply') {
        const only = outline(shapeAt(plan.target, to) ?? UNKNOWN)
        const isFixed =
          only.kind === 'literal' && only.values.length === 1 && only.values[0] === check.fn(undefined as never)
        return isFixed ? undefined : 'it is a constant, but its codec allows other values'
      }
      if (route.role !== 'route' || !from) return 'it is not read from one field'
      if (!isSure(plan.source, from)) return 'an object around it may be missing, or be refused'
      if (reads.some(([one, other]) => overlaps(one, from) || overlaps(other, to))) return 'two routes share it'
      const isZipped = from.includes(WILD) || to.includes(WILD)
      if (isZipped && reads.some(([one, other]) => (listOf(one) === listOf(from)) !== (listOf(other) === listOf(to))))
        return 'lists that may differ in length stand for one list'
      reads.push([from, to])
      return onChecks(route.checks, shapeRead(plan.source, from) ?? UNKNOWN, output)
    }
    const whole = [plan.source, plan.target]
      .map(solid)
      .every((side) => plan.routes.length > 0 || (side.kind === 'struct' && !side.class))
    const hooks = [...plan.before, ...plan.after].length > 0
    return [
      ...(hooks || !whole ? [doubt(hooks ? 'a hook may refuse or change it' : DIFFERENT)] : []),
      ...plan.routes.flatMap((route) => {
        const [from, to] = [asPath(route.from, plan.source), asPath(route.to, plan.target)]
        const source = from.kind === 'path' ? from.path : undefined
        if (to.kind !== 'path') return [doubt('an optic writes it')]
        const why = onRoute(route, source, to.path)
        return why ? [doubt(why, to.path, source)] : []
      }),
    ]
  }

  const onPlan = (plan: Plan): ReadonlyArray<MappingError> => {
    if (entered.has(plan)) return []
    entered.add(plan)
    if (wholeOf(plan)) return [doubt('different patches may say the same')]
    if (plan.kind === 'routes') return onRoutes(plan)
    const isTried = plan.kind === 'firstOf' || (plan.kind === 'match' && turner([])(plan, []).plan().kind !== 'match')
    const isUntagged =
      plan.kind === 'match' &&
      [...plan.cases].some(([value, one]) => {
        const tag = outline(shapeAt(one.source, plan.tag) ?? UNKNOWN)
        return tag.kind !== 'literal' || tag.values.some((own) => plan.cases.get(String(own)) !== plan.cases.get(value))
      })
    const isUneven = plan.kind === 'compose' && !same(plan.first.target, plan.second.source)
    return [
      ...(isTried || isUntagged ? [doubt('no tags tell its cases apart on both sides')] : []),
      ...(isUneven ? [doubt('the two mappings that it composes do not meet in the same values')] : []),
      ...partsOfPlan(plan).flatMap(onPlan),
    ]
  }
  return onPlan(root)
}
