// A proof that a plan pairs each source with exactly one target, and each target with exactly one source.
import { flatten } from '../model/check.js'
import { fault, type MappingError } from '../model/error.js'
import { partsOfPlan } from '../model/parts.js'
import { overlaps, showPath, WILD, type Pattern } from '../model/path.js'
import type { Check, Plan, Route, RoutesPlan } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { shapeAt, shapeRead } from '../model/shape/path.js'
import { admits, outline, solid, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { gives, inputInside } from '../plan/infer.js'
import { wholeOf } from '../update/partial.js'
import { asPath } from './reverse/optic.js'
import { turner } from './reverse/plan.js'

/** The plans that the proof has reached. One that recurs is taken as proved. */
type Entered = Set<Plan>

interface Copy {
  readonly from: Pattern
  readonly to: Pattern
}

const DIFFERENT = 'its two sides do not hold the same values'
const UNSURE = 'an object around it may be missing, or be refused'

const holdSameValues = (a: Shape, b: Shape): boolean => fits(a, b, 'exactly') && fits(b, a, 'exactly')

const admitsNothing = (shape: Shape): boolean => admits(shape, null) || admits(shape, undefined)

const isPlainStruct = (shape: Shape): boolean => {
  const found = solid(shape)
  return found.kind === 'struct' && !found.class
}

/** Whether every value of a shape has the place that a path names, and nothing judges the objects on the way to it. */
const isAlwaysThere = (shape: Shape, path: Pattern): boolean =>
  path.every((key, end) => {
    const parent = solid(shapeAt(shape, path.slice(0, end)) ?? UNKNOWN)
    return key === WILD ? parent.kind === 'list' : parent.kind === 'tuple' || isPlainStruct(parent)
  })

/** The list that a path's last wildcard goes through. */
const listOf = (path: Pattern): string => showPath(path.includes(WILD) ? path.slice(0, path.lastIndexOf(WILD)) : path)

const flawOfCheck = (check: Check, input: Shape, output: Shape, entered: Entered): string | undefined => {
  const isUndone = check.role === 'validate' || check.inverse?.(input)?.lossless?.(output)
  if (check.lossless?.(input) && isUndone) return undefined
  if (check.kind === 'read' && check.mode === 'typed') return holdSameValues(input, check.shape) ? undefined : DIFFERENT
  if (check.kind === 'orElse' && !admitsNothing(input)) return undefined
  if (check.kind === 'mapping' && check.mode === 'typed') {
    const plan = check.definition.plan()
    return holdSameValues(input, plan.source) ? flawsOfPlan(plan, entered)[0]?.message : DIFFERENT
  }
  if (!('check' in check)) return `the check point ${check.name} may refuse or merge values, one way or the other`
  const inner = inputInside(check, input)
  if (check.kind === 'ifPresent' && admitsNothing(gives(check.check, inner))) return DIFFERENT
  return flawOfChecks([check.check], inner, inputInside(check, output), entered)
}

const flawOfChecks = (
  list: ReadonlyArray<Check>,
  input: Shape,
  output: Shape,
  entered: Entered,
): string | undefined => {
  const checks = flatten(list)
  let shape = input
  for (const [index, check] of checks.entries()) {
    const result = gives(check, shape)
    const flaw = flawOfCheck(check, shape, index === checks.length - 1 ? output : result, entered)
    if (flaw) return flaw
    shape = result
  }
  return holdSameValues(shape, output) ? undefined : DIFFERENT
}

const isOnlyValue = (shape: Shape, value: unknown): boolean => {
  const found = outline(shape)
  return found.kind === 'literal' && found.values.length === 1 && found.values[0] === value
}

const conflictOf = ({ from, to }: Copy, earlier: ReadonlyArray<Copy>): string | undefined => {
  if (earlier.some((other) => overlaps(other.from, from) || overlaps(other.to, to))) return 'two routes share it'
  if (!from.includes(WILD) && !to.includes(WILD)) return undefined
  const sharesOneSide = (other: Copy): boolean =>
    (listOf(other.from) === listOf(from)) !== (listOf(other.to) === listOf(to))
  return earlier.some(sharesOneSide) ? 'lists that may differ in length stand for one list' : undefined
}

const flawsOfRoutes = (plan: RoutesPlan, entered: Entered): ReadonlyArray<MappingError> => {
  const copies: Array<Copy> = []
  const flawOfRoute = (route: Route, from: Pattern | undefined, to: Pattern): string | undefined => {
    const [check] = route.checks
    if (route.conditions.length > 0) return 'its route is conditional'
    if (!isAlwaysThere(plan.target, to)) return UNSURE
    if (route.role === 'constant' && check?.kind === 'apply') {
      const isFixed = isOnlyValue(shapeAt(plan.target, to) ?? UNKNOWN, check.fn(undefined as never))
      return isFixed ? undefined : 'it is a constant, but its codec allows other values'
    }
    if (route.role !== 'route' || !from) return 'it is not read from one field'
    if (!isAlwaysThere(plan.source, from)) return UNSURE
    const conflict = conflictOf({ from, to }, copies)
    if (conflict) return conflict
    copies.push({ from, to })
    const input = shapeRead(plan.source, from) ?? UNKNOWN
    return flawOfChecks(route.checks, input, shapeRead(plan.target, to) ?? UNKNOWN, entered)
  }
  return plan.routes.flatMap((route) => {
    const from = asPath(route.from, plan.source)
    const to = asPath(route.to, plan.target)
    if (to.kind !== 'path') return [fault('an optic writes it')]
    const source = from.kind === 'path' ? from.path : undefined
    const flaw = flawOfRoute(route, source, to.path)
    return flaw ? [fault(flaw, to.path, source)] : []
  })
}

/** Whether a literal tag tells the cases of a `match` apart, in the source and in the target. */
const isTaggedBothWays = (plan: Extract<Plan, { kind: 'match' }>): boolean =>
  !plan.fallback &&
  turner([])(plan, []).plan().kind === 'match' &&
  [...plan.cases.values()].every((one) => {
    const tag = outline(shapeAt(one.source, plan.tag) ?? UNKNOWN)
    return tag.kind === 'literal' && tag.values.every((value) => plan.cases.get(String(value)) === one)
  })

/** What is wrong with a plan as a whole, whatever its parts are. */
const ownFlawOf = (plan: Plan): string | undefined => {
  const untagged = 'no tags tell its cases apart on both sides'
  switch (plan.kind) {
    case 'routes':
      if (plan.before.length + plan.after.length > 0) return 'a hook may refuse or change it'
      return plan.routes.length > 0 || [plan.source, plan.target].every(isPlainStruct) ? undefined : DIFFERENT
    case 'firstOf':
      return untagged
    case 'match':
      return isTaggedBothWays(plan) ? undefined : untagged
    case 'compose':
      if (holdSameValues(plan.first.target, plan.second.source)) return undefined
      return 'the two mappings that it composes do not meet in the same values'
    case 'configured':
      return undefined
  }
}

const flawsOfPlan = (plan: Plan, entered: Entered): ReadonlyArray<MappingError> => {
  if (entered.has(plan)) return []
  entered.add(plan)
  if (wholeOf(plan)) return [fault('different patches may say the same')]
  const own = ownFlawOf(plan)
  const inner =
    plan.kind === 'routes'
      ? flawsOfRoutes(plan, entered)
      : partsOfPlan(plan).flatMap((one) => flawsOfPlan(one, entered))
  return own ? [fault(own), ...inner] : inner
}

/** Why a plan that can be reversed is still no isomorphism. */
export const whyNoIso = (plan: Plan): ReadonlyArray<MappingError> => flawsOfPlan(plan, new Set())
