// Plan -> the plan that goes the other way, and what that one cannot restore.
import { mayHold } from '../../checks/inverse.js'
import { define, emptyPlan } from '../../model/definition.js'
import { fault, Faulty, misused, type MappingError } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import { overlaps, showPath, type Path, type Pattern } from '../../model/path.js'
import type { Plan, RoutesPlan, Settings } from '../../model/plan.js'
import { NONE } from '../../model/point.js'
import { intersect } from '../../model/shape/build.js'
import { fits } from '../../model/shape/fit.js'
import { fieldsOf, shapeAt } from '../../model/shape/path.js'
import { admits, contains, literal, membersOf, outline, struct, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { composed, firstOfPlans, matched } from '../../plan/combine.js'
import { asDraft, type Draft } from '../../plan/draft.js'
import { patchOf, wholeOf } from '../../update/partial.js'
import { definitionOfDraft } from '../../plan/resolve.js'
import { blamed, leftOut, planOf, running, type Turn, type Turning } from './checks.js'
import { certain, isOmissible, isTotal, leafAt, pathsOf, type Loss, type Turned } from './loss.js'
import { NO_FILL, turnRoutes, type Fill } from './routes.js'
import { fixedRoute } from './piece.js'
import { explicit } from '../../plan/steps.js'
import { sourceOf, targetOf } from '../../plan/trace.js'
import { isAlways, nameOf } from '../../plan/tree.js'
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

/** A plan as one of routes, so that more routes can join it. */
const asRoutes = (plan: Plan, source = plan.source): RoutesPlan =>
  plan.kind === 'routes' && !wholeOf(plan)
    ? source === plan.source
      ? plan
      : { ...plan, source }
    : planOf(
        source,
        running(() => plan),
        plan.target,
      )

/** The plan for patches of a plan. A fill must join the whole plan, and become a part of the patch with it. */
export const patchPlanOf = (plan: Plan, isFilled: boolean): Plan =>
  patchOf(define(() => (isFilled ? asRoutes(plan) : plan))).plan()

/** The values that a case of `match` can give to a field of its target, if they can be listed. */
const tagsAt = (plan: Plan, key: string, tag: Path, own: ReadonlyArray<string>): ReadonlyArray<string> => {
  const whole = wholeOf(plan) ?? plan
  const [route] =
    whole.kind === 'routes'
      ? whole.routes.filter(({ to }) => to.kind === 'path' && showPath(to.path) === showPath([key]))
      : []
  const [check] = route?.checks ?? []
  if (route && isAlways(route) && route.role === 'constant' && check?.kind === 'apply') {
    const value = check.fn(undefined as never)
    return ['string', 'number', 'boolean'].includes(typeof value) ? [String(value)] : []
  }
  if (route && isAlways(route) && !check && showPath(sourceOf(whole, [key])) === showPath(tag)) return own
  const members = membersOf(shapeAt(whole.target, [key]) ?? UNKNOWN).map(outline)
  const values = members.flatMap((member) => (member.kind === 'literal' ? member.values : [undefined]))
  return values.some((value) => value == null) ? [] : values.map(String)
}

/** Tries each plan in turn, and one that asks for more of a value before one that would take that value too. */
const byTrial = (plans: ReadonlyArray<Plan>): Plan => {
  const wider = (plan: Plan): number => plans.filter((other) => fits(plan.source, other.source, 'surely')).length
  return firstOfPlans([...plans].sort((a, b) => wider(b) - wider(a)))
}

const turnMatch = (
  { tag, cases }: Of<'match'>,
  turnCase: (plan: Plan) => Turned,
  withFill: (plan: RoutesPlan, fill: Fill) => Turned,
): Turned => {
  const tags = new Map<Plan, Array<string>>()
  for (const [value, plan] of cases) entryOf(tags, plan, () => []).push(value)
  const turned = [...tags].map(([forth, own]) => {
    const plain = turnCase(forth)
    const isRead = targetOf(forth, tag) !== undefined && !pathsOf(plain.lost).some((path) => overlaps(path, tag))
    const [text = ''] = own
    const shape = shapeAt(forth.source, tag)
    const value = [text, Number(text), text === 'true'].find(
      (one) => String(one) === text && mayHold(shape ?? UNKNOWN, one),
    )
    if (isRead && shape) return { ...plain, forth, own, isRead }
    if (own.length > 1)
      return {
        ...plain,
        lost: [...plain.lost, { source: tag, why: 'several tags share one mapping' }],
        forth,
        own,
        isRead: true,
      }
    // The case's own codec need not declare the tag.
    const tagged = tag.reduceRight(
      (inner: Shape, key) => struct([{ key: String(key), shape: inner, optional: false }]),
      literal(value),
    )
    const source = shape ? forth.source : intersect(forth.source, tagged)
    return {
      ...withFill(asRoutes(forth, source), { ...NO_FILL, routes: [fixedRoute(value, tag, true)] }),
      forth,
      own,
      isRead: false,
    }
  })
  const lost = turned.flatMap((one) => one.lost)
  for (const { key } of fieldsOf(turned[0]?.plan.source ?? UNKNOWN)) {
    const lists = turned.map(({ plan, forth, own }) =>
      shapeAt(plan.source, [key]) ? tagsAt(forth, key, tag, own).map((value) => [value, plan] as const) : [],
    )
    const back = new Map(lists.flat())
    if (lists.every((list) => list.length > 0) && back.size === lists.flat().length)
      return { plan: matched([key], back), lost }
  }
  const alike = (a: Plan, b: Plan): boolean =>
    a !== b && fits(a.source, b.source, 'surely') && fits(b.source, a.source, 'surely')
  const isBlurred = turned.some((one) => !one.isRead && turned.some((other) => alike(one.plan, other.plan)))
  const blur = { source: tag, why: 'nothing in the target tells two of the cases apart; give each a constant' }
  return { plan: byTrial(turned.map((one) => one.plan)), lost: isBlurred ? [...lost, blur] : lost }
}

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

/** A function that turns plans. `filled` is the one whose losses `fill` supplies, wherever it recurs. */
export const turner = (groups: ReadonlyArray<string>, filled?: readonly [Plan, Fill]): Turn => {
  const made = new Map<Plan, Map<string, { result?: Turned }>>()
  const under = (active: ReadonlyArray<string>): Turn => {
    const now = (plan: Plan, gone: ReadonlyArray<Pattern>): Turned => {
      const isRoot = plan === filled?.[0]
      const withFill = (routes: RoutesPlan, own: Fill): Turned =>
        turnRoutes(routes, gone, own, { turn, groups: active, isRoot })
      // The copy is the same plan without the fill.
      if (isRoot && filled[1] !== NO_FILL)
        return withFill(asRoutes(plan.kind === 'routes' ? plan : { ...plan }), filled[1])
      const whole = wholeOf(plan)
      if (whole) {
        const inner = now(whole, gone)
        const lost = inner.lost.flatMap((loss) => {
          const omissible = isOmissible(whole.source, loss.source)
          return omissible && loss.unread ? [] : [{ ...loss, omissible }]
        })
        return { plan: patchOf(define(() => inner.plan)).plan(), lost }
      }
      switch (plan.kind) {
        case 'routes':
          return withFill(plan, NO_FILL)
        case 'compose': {
          const second = now(plan.second, gone)
          if (second.lost.some(isTotal)) return second
          const lacks = [...second.lost, ...leftOut(plan.first.target, plan.second.source)]
          const first = now(plan.first, pathsOf(lacks))
          const lost = blamed(first.lost, lacks, (path) => targetOf(plan.second, path))
          return { plan: composed(second.plan, first.plan), lost }
        }
        case 'match':
          return turnMatch(plan, (one) => now(one, gone), withFill)
        case 'firstOf': {
          const options = plan.options.map((one) => now(one, gone))
          return { plan: byTrial(options.map((one) => one.plan)), lost: options.flatMap((one) => one.lost) }
        }
        case 'configured': {
          const { settings } = plan
          const inner = under([...new Set([...active, ...(settings.groups ?? [])])])(plan.inner, gone)
          const back = inner.plan()
          return {
            plan: { ...plan, inner: back, source: back.source, target: back.target },
            lost: isCut(plan.inner, settings)
              ? [...inner.lost, { source: [], why: 'maxDepth cuts it short' }]
              : inner.lost,
          }
        }
      }
    }
    const turn = (plan: Plan, gone: ReadonlyArray<Pattern>): Turning => {
      const known = entryOf(made, plan, () => new Map())
      const key = JSON.stringify([active, gone.map(showPath)])
      const isNew = !known.has(key)
      const entry = entryOf(known, key, () => ({}))
      if (isNew) entry.result = now(plan, gone)
      const result = (): Turned => entry.result as Turned
      return {
        plan: () => result().plan,
        lost: entry.result?.lost ?? [{ source: [], why: '', recurs: () => result().lost }],
      }
    }
    return turn
  }
  return under(groups)
}

const errorOfLoss = ({ source, target, why }: Loss): MappingError => ({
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
