// Plan -> the plan that goes the other way, and what that one cannot restore.
import { define, emptyPlan } from '../../model/definition.js'
import { fault, Faulty, misused, type MappingError } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import { showPath, type Pattern } from '../../model/path.js'
import type { Plan, RoutesPlan, Settings } from '../../model/plan.js'
import { NONE } from '../../model/point.js'
import { admits, contains, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { composed } from '../../plan/combine.js'
import { asDraft, type Draft } from '../../plan/draft.js'
import { patchOf, wholeOf } from '../../update/partial.js'
import { definitionOfDraft } from '../../plan/resolve.js'
import { blamed, leftOut, type Turn, type Turning } from './checks.js'
import { certain, isOmissible, isTotal, leafAt, pathsOf, type Loss, type Turned } from './loss.js'
import { fits } from '../../model/shape/fit.js'
import { resultsOf } from './spelling.js'
import { asRoutes, byTrial, turnMatch } from './match.js'
import { NO_FILL, turnRoutes, type Fill } from './routes.js'
import { explicit } from '../../plan/steps.js'
import { targetOf } from '../../plan/trace.js'
import { nameOf } from '../../plan/tree.js'
import { isRecursive, reachable } from '../../plan/verify.js'

type Of<K extends Plan['kind']> = Extract<Plan, { kind: K }>

/** The routes and hooks of a `fill` step. Throws `Faulty`. */
const fillOf = (step: unknown, plan: Plan): Fill => {
  if (typeof step !== 'function') return misused('a step as the fill', step)
  const start: Draft = { sides: () => ({ source: plan.target, target: plan.source }), steps: [] }
  const { sides, steps } = asDraft(step(start))
  // It stands for the inverted routes, so that the fields that they fill are not reported.
  const rest = { ...explicit(NONE, [], []), origin: 'discovered' } as const
  const made = definitionOfDraft({ sides, steps: [...steps, () => ({ discoveries: [() => [rest]] })] }).plan()
  const { routes, before, after, faults } = { ...emptyPlan(), ...made }
  const required = routes.flatMap(({ role, to }) =>
    role === 'ignore' && to.kind === 'path' && !admits(leafAt(plan.source, to.path) ?? UNKNOWN, undefined)
      ? [fault(`${nameOf(to.path)} is required, so it cannot be ignored; add a route or a constant`, to.path)]
      : [],
  )
  if (faults.length + required.length > 0) throw new Faulty(...faults, ...required)
  return { routes: routes.filter((route) => route !== rest), before, after }
}

/** The plan for patches of a plan. A fill must join the whole plan, and become a part of the patch with it. */
export const patchPlanOf = (plan: Plan, isFilled: boolean): Plan =>
  patchOf(define(() => (isFilled ? asRoutes(plan) : plan))).plan()

/** The losses that the recursive steps among some turn out to have. */
const recurring = (lost: ReadonlyArray<Loss>): ReadonlyArray<Loss> =>
  lost.flatMap(({ recurs, ...loss }) =>
    certain(recurs?.() ?? [])
      .filter((inner) => !(loss.omissible && inner.unread))
      .map((inner) => ({ ...inner, source: [...loss.source, ...inner.source], target: undefined })),
  )

/** Whether `maxDepth` has anything to cut. */
const isCut = (plan: Plan, { maxDepth = Infinity }: Settings): boolean =>
  maxDepth !== Infinity &&
  ([...reachable(plan)].some(isRecursive) || contains(plan.target, (part) => part.kind === 'lazy'))

const forPatches = (whole: Turned, source: Shape): Turned => ({
  plan: patchOf(define(() => whole.plan)).plan(),
  lost: whole.lost.flatMap((loss) => {
    const omissible = isOmissible(source, loss.source)
    return omissible && loss.unread ? [] : [{ ...loss, omissible }]
  }),
})

const turnComposed = (
  plan: Of<'compose'>,
  gone: ReadonlyArray<Pattern>,
  turn: (plan: Plan, gone: ReadonlyArray<Pattern>, reach?: Shape) => Turned,
): Turned => {
  const second = turn(plan.second, gone, resultsOf(plan.first))
  if (second.lost.some(isTotal)) return second
  const lacks = [...second.lost, ...leftOut(plan.first.target, plan.second.source)]
  const first = turn(plan.first, pathsOf(lacks))
  const lost = blamed(first.lost, lacks, (path) => targetOf(plan.second, path))
  return { plan: composed(second.plan, first.plan), lost }
}

const underSettings = (plan: Of<'configured'>, inner: Turning): Turned => {
  const back = inner.plan()
  const cut = isCut(plan.inner, plan.settings) ? [{ source: [], why: 'maxDepth cuts it short' }] : []
  return { plan: { ...plan, inner: back, source: back.source, target: back.target }, lost: [...inner.lost, ...cut] }
}

/** Whether a plan is given fewer sources than it takes. One that recurs is turned once for all, so that turning ends. */
const dependsOnReach = (plan: Plan, reach: Shape): boolean =>
  !fits(plan.source, reach, 'surely') && ![...reachable(plan)].some(isRecursive)

const turnerFor = (purpose: Turn['purpose'], groups: ReadonlyArray<string>, filled?: readonly [Plan, Fill]): Turn => {
  const made = new Map<Plan, Map<string, { result?: Turned }>>()
  const under = (active: ReadonlyArray<string>): Turn => {
    const turnAnew = (plan: Plan, gone: ReadonlyArray<Pattern>, reach?: Shape): Turned => {
      const isRoot = plan === filled?.[0]
      const withFill = (routes: RoutesPlan, own: Fill): Turned =>
        turnRoutes(routes, gone, own, { turn, groups: active, isRoot, reach })
      // The copy is the same plan without the fill.
      if (isRoot && filled[1] !== NO_FILL)
        return withFill(asRoutes(plan.kind === 'routes' ? plan : { ...plan }), filled[1])
      const whole = wholeOf(plan)
      if (whole) return forPatches(turnAnew(whole, gone), whole.source)
      switch (plan.kind) {
        case 'routes':
          return withFill(plan, NO_FILL)
        case 'compose':
          return turnComposed(plan, gone, turnAnew)
        case 'match':
          return turnMatch(plan, { plain: (one) => turnAnew(one, gone), filled: withFill })
        case 'firstOf': {
          const options = plan.options.map((one) => turnAnew(one, gone))
          return { plan: byTrial(options.map((one) => one.plan)), lost: options.flatMap((one) => one.lost) }
        }
        case 'configured': {
          const groups = [...new Set([...active, ...(plan.settings.groups ?? [])])]
          return underSettings(plan, under(groups)(plan.inner, gone))
        }
      }
    }
    const turnOnce = (plan: Plan, gone: ReadonlyArray<Pattern>, reach?: Shape): Turning => {
      if (reach && dependsOnReach(plan, reach)) {
        const own = turnAnew(plan, gone, reach)
        return { plan: () => own.plan, lost: own.lost }
      }
      const known = entryOf(made, plan, () => new Map())
      const key = JSON.stringify([active, gone.map(showPath)])
      const isNew = !known.has(key)
      const entry = entryOf(known, key, () => ({}))
      if (isNew) entry.result = turnAnew(plan, gone)
      const result = (): Turned => entry.result as Turned
      return {
        plan: () => result().plan,
        lost: entry.result?.lost ?? [{ source: [], why: '', recurs: () => result().lost }],
      }
    }
    const turn: Turn = Object.assign(turnOnce, { purpose })
    return turn
  }
  return under(groups)
}

/** A function that turns plans. `filled` is the one whose losses `fill` supplies, wherever it recurs. */
export const turner = (groups: ReadonlyArray<string>, filled?: readonly [Plan, Fill]): Turn =>
  turnerFor('results', groups, filled)

/** Turns plans for an edit, which needs only its own values to have a way back, and not every result. */
export const turnerOfEdits = (groups: ReadonlyArray<string>): Turn => turnerFor('edits', groups)

export const errorOfLoss = ({ source, target, why }: Loss): MappingError => ({
  ...fault(`cannot be restored: ${why}`, target, source),
  code: 'irreversible',
})

/** The plan from a target to its decoded source, and an error for each field that it loses. Throws `Faulty`. */
export const reversed = (
  plan: Plan,
  settings: Settings,
  fill?: unknown,
): { readonly plan: Plan; readonly errors: ReadonlyArray<MappingError> } => {
  const whole = wholeOf(plan) ?? plan
  const turn = turner(settings.groups ?? [], [whole, fill === undefined ? NO_FILL : fillOf(fill, whole)])
  const back = turn(
    { kind: 'configured', inner: plan, settings, source: plan.source, target: plan.target, faults: [] },
    [],
  )
  const own = certain(back.lost)
  const lost = own.length > 0 ? own : recurring(back.lost)
  const errors = new Map(lost.map((loss) => [showPath(loss.source), errorOfLoss(loss)]))
  return { plan: (back.plan() as Of<'configured'>).inner, errors: [...errors.values()] }
}
