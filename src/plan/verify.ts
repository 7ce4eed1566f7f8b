// The mappings inside a mapping, and the faults of them all.
import { allChecks, checksIn, isWrapper, stepInto } from '../model/check.js'
import { fault, Faulty, faultsOf, type MappingError } from '../model/error.js'
import { memo } from '../model/memo.js'
import { partsOfPlan } from '../model/parts.js'
import type { Pattern } from '../model/path.js'
import type { Check, Plan, Point, Route } from '../model/plan.js'
import { allPoints } from '../model/point.js'
import { contains } from '../model/shape/shape.js'
import { opaqueFaultsOf } from './opaque.js'

/** A plan that another runs, with the paths under which it reads and writes. */
type Inner = readonly [plan: Plan, source: Pattern, target: Pattern]

const pathOf = (point: Point): Pattern => (point.kind === 'path' ? point.path : [])

const runBy = (checks: ReadonlyArray<Check>, source: Pattern, target: Pattern): ReadonlyArray<Inner> =>
  checks.flatMap((check): ReadonlyArray<Inner> => {
    if (check.kind === 'mapping') return [[check.definition.plan(), source, target]]
    const step = isWrapper(check) ? stepInto(check) : []
    return runBy(checksIn(check), [...source, ...step], [...target, ...step])
  })

export const plansOnRoute = ({ from, checks, to }: Route): ReadonlyArray<Inner> => [
  ...runBy(checks, pathOf(from), pathOf(to)),
  ...allPoints(from).flatMap((point) =>
    point.kind === 'derived' ? runBy(point.checks, pathOf(point.from), point.lands ?? []) : [],
  ),
]

const plansIn: (plan: Plan) => ReadonlyArray<Inner> = /* @__PURE__ */ memo((plan: Plan) => {
  if (plan.kind === 'routes') {
    const hooks = [...plan.before, ...plan.after].flatMap((hook) => hook.checks)
    return [...plan.routes.flatMap(plansOnRoute), ...runBy(hooks, [], [])]
  }
  return partsOfPlan(plan).map((part): Inner => [part, [], []])
})

/** Every plan that running one may run, but for itself unless it is recursive. */
export const reachable: (plan: Plan) => ReadonlySet<Plan> = /* @__PURE__ */ memo((plan: Plan) => {
  const found = new Set(plansIn(plan).map(([inner]) => inner))
  for (const inner of found) for (const [next] of plansIn(inner)) found.add(next)
  return found
})

export const isRecursive = (plan: Plan): boolean => reachable(plan).has(plan)

/** The faults of a plan and of every plan inside it, each once. */
export const faultsIn: (plan: Plan) => ReadonlyArray<MappingError> = /* @__PURE__ */ memo((root: Plan) => {
  const seen = new Set<Plan>()
  const visit = ([plan, source, target]: Inner, depth: number): ReadonlyArray<MappingError> => {
    if (seen.has(plan)) return []
    seen.add(plan)
    if (depth > 200) throw new Faulty(fault('M.lazy must give the same mapping each time, not a new one'))
    // Reading the recursive parts of a codec may throw too.
    for (const shape of [plan.source, plan.target]) contains(shape, () => false)
    return [
      ...[...plan.faults, ...(plan.kind === 'routes' ? opaqueFaultsOf(plan, root) : [])].map((found) => ({
        ...found,
        ...fault(
          found.message,
          [...target, ...(found.target ?? [])],
          found.source.length > 0 ? [...source, ...found.source] : [],
        ),
      })),
      ...plansIn(plan).flatMap(([inner, from, to]) =>
        visit([inner, [...source, ...from], [...target, ...to]], depth + 1),
      ),
    ]
  }
  try {
    return visit([root, [], []], 0)
  } catch (cause) {
    return faultsOf(cause)
  }
})

/** A fault for each check, in a plan or inside it, that only a wing can run. */
const unfinishedIn: (plan: Plan) => ReadonlyArray<MappingError> = /* @__PURE__ */ memo((root: Plan) => {
  const checks = [root, ...reachable(root)].flatMap((plan) =>
    plan.kind === 'routes'
      ? [...plan.before, ...plan.after, ...plan.routes, ...plan.routes.flatMap(({ from }) => allPoints(from))]
      : [],
  )
  const messages = allChecks(checks.flatMap((holder) => ('checks' in holder ? holder.checks : []))).flatMap(
    (check) => (check.kind === 'native' && check.unfinished) || [],
  )
  return [...new Set(messages)].map((message) => fault(message))
})

/** Every fault that keeps a plan from running: in a wing, or else in the core alone. */
export const faultsOfRun = (plan: Plan, inWing: boolean): ReadonlyArray<MappingError> =>
  faultsIn(plan).length > 0 || inWing ? faultsIn(plan) : unfinishedIn(plan)
