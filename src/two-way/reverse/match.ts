// The way back through a choice between mappings.
import { mayHold } from '../../checks/inverse.js'
import { entryOf } from '../../model/memo.js'
import { overlaps, showPath, startsWith, type Path } from '../../model/path.js'
import type { Plan, Point, RoutesPlan } from '../../model/plan.js'
import { intersect } from '../../model/shape/build.js'
import { fits } from '../../model/shape/fit.js'
import { fieldsOf, shapeAt } from '../../model/shape/path.js'
import { literal, membersOf, outline, struct, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { firstOfPlans, matched } from '../../plan/combine.js'
import { wholeOf } from '../../update/partial.js'
import { planOf, running } from './checks.js'
import { pathsOf, type Turned } from './loss.js'
import { NO_FILL, type Fill } from './routes.js'
import { fixedRoute } from './piece.js'
import { sourceOf, targetOf } from '../../plan/trace.js'
import { isAlways } from '../../plan/tree.js'

/** A plan as one of routes, so that more routes can join it. */
export const asRoutes = (plan: Plan, source = plan.source): RoutesPlan => {
  if (plan.kind !== 'routes' || wholeOf(plan))
    return planOf(
      source,
      running(() => plan),
      plan.target,
    )
  return source === plan.source ? plan : { ...plan, source }
}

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
export const byTrial = (plans: ReadonlyArray<Plan>): Plan => {
  const wider = (plan: Plan): number => plans.filter((other) => fits(plan.source, other.source, 'surely')).length
  return firstOfPlans([...plans].sort((a, b) => wider(b) - wider(a)))
}

interface TurnedCase extends Turned {
  readonly forth: Plan
  /** The source's tags that choose it. */
  readonly tags: ReadonlyArray<string>
  /** The way back writes the tag, as no route brings it. */
  readonly addsTag: boolean
}

interface CaseTurners {
  readonly plain: (plan: Plan) => Turned
  readonly filled: (plan: RoutesPlan, fill: Fill) => Turned
}

/** The shape of an object that has just this value at a path. */
const holding = (path: Path, value: unknown): Shape =>
  path.reduceRight((inner: Shape, key) => struct([{ key: String(key), shape: inner, optional: false }]), literal(value))

const turnCase = (forth: Plan, tag: Path, tags: ReadonlyArray<string>, turners: CaseTurners): TurnedCase => {
  const plain = { ...turners.plain(forth), forth, tags, addsTag: false }
  const declared = shapeAt(forth.source, tag)
  const isRead = targetOf(forth, tag) !== undefined && !pathsOf(plain.lost).some((path) => overlaps(path, tag))
  if (isRead && declared) return plain
  if (tags.length > 1)
    return { ...plain, lost: [...plain.lost, { source: tag, why: 'several tags share one mapping' }] }
  const [text = ''] = tags
  const value = [text, Number(text), text === 'true'].find(
    (one) => String(one) === text && mayHold(declared ?? UNKNOWN, one),
  )
  // The case's own codec need not declare the tag.
  const source = declared ? forth.source : intersect(forth.source, holding(tag, value))
  const fill = { ...NO_FILL, routes: [fixedRoute(value, tag, true)] }
  return { ...turners.filled(asRoutes(forth, source), fill), forth, tags, addsTag: true }
}

/** A `match` on the first field of the target whose values tell all the cases apart. */
const byTargetTag = (cases: ReadonlyArray<TurnedCase>, tag: Path): Plan | undefined => {
  for (const { key } of fieldsOf(cases[0]?.plan.source ?? UNKNOWN)) {
    const lists = cases.map(({ plan, forth, tags }) =>
      shapeAt(plan.source, [key]) ? tagsAt(forth, key, tag, tags).map((value) => [value, plan] as const) : [],
    )
    const back = new Map(lists.flat())
    if (lists.every((list) => list.length > 0) && back.size === lists.flat().length) return matched([key], back)
  }
  return undefined
}

const takeTheSame = (a: Plan, b: Plan): boolean =>
  a !== b && fits(a.source, b.source, 'surely') && fits(b.source, a.source, 'surely')

const turnCases = (plan: Extract<Plan, { kind: 'match' }>, turners: CaseTurners): Turned => {
  const tagsOf = new Map<Plan, Array<string>>()
  for (const [value, one] of plan.cases) entryOf(tagsOf, one, () => []).push(value)
  const cases = [...tagsOf].map(([forth, tags]) => turnCase(forth, plan.tag, tags, turners))
  const lost = cases.flatMap((one) => one.lost)
  const tagged = byTargetTag(cases, plan.tag)
  if (tagged) return { plan: tagged, lost }
  if (cases.some((one) => one.addsTag && cases.some((other) => takeTheSame(one.plan, other.plan))))
    lost.push({ source: plan.tag, why: 'nothing in the target tells two of the cases apart; give each a constant' })
  return { plan: byTrial(cases.map((one) => one.plan)), lost }
}

/** Whether a plan always gives its tag, as it is, at a path of its target. */
const copiesTag = (plan: Plan, tag: Path, to: Path): boolean => {
  const isAt = (point: Point, path: Path): boolean =>
    point.kind === 'path' && point.path.length === path.length && startsWith(point.path, path)
  if (plan.kind !== 'routes' || plan.before.length + plan.after.length > 0) return false
  const route = plan.routes.find((one) => isAt(one.to, to))
  return route !== undefined && isAt(route.from, tag) && route.checks.length + route.conditions.length === 0
}

/** A result of the fallback is told from the others only by a tag that no case can have given. */
const withFallback = (
  forth: Extract<Plan, { kind: 'match' }>,
  fallback: Plan,
  cases: Turned,
  turners: CaseTurners,
): Turned => {
  const { plan: back, lost } = cases
  if (
    back.kind === 'match' &&
    copiesTag(fallback, forth.tag, back.tag) &&
    [...back.cases.keys()].every((value) => forth.cases.has(value))
  ) {
    const other = turners.plain(fallback)
    return { plan: matched(back.tag, back.cases, other.plan), lost: [...lost, ...other.lost] }
  }
  const why = 'nothing in the target tells the fallback from the cases; route the tag to one field in all of them'
  return { plan: back, lost: [...lost, { source: forth.tag, why }] }
}

export const turnMatch = (plan: Extract<Plan, { kind: 'match' }>, turners: CaseTurners): Turned => {
  const cases = turnCases(plan, turners)
  return plan.fallback ? withFallback(plan, plan.fallback, cases, turners) : cases
}
