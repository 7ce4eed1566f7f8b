// A plan of routes, turned round.
import * as E from '#fp-ts/Either'
import { allChecks, applied, chained } from '../../model/check.js'
import { entryOf } from '../../model/memo.js'
import { contract, countWildcards, expandPattern, overlaps, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Guarded, Point, Route, RoutesPlan } from '../../model/plan.js'
import { fieldsOf, isList, isRecordShape, shapeAt, shapeRead } from '../../model/shape/path.js'
import { admits, isUnknown, membersOf, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { givenBy, shapeAtPoint } from '../../plan/infer.js'
import { plansOnRoute, reachable } from '../../plan/verify.js'
import { keepingOverlaps } from '../overlaps.js'
import { blankOf, leftOut, turnChecks } from './checks.js'
import { certain, covers, leafAt, mayLackParent, type Loss, type Turned } from './loss.js'
import { reachAt } from './spelling.js'
import { takingDecoded } from './typed-source.js'
import { asPath } from './optic.js'
import { planFromPieces } from './assemble.js'
import { losingAll, type Piece } from './piece.js'
import { without } from '../../plan/select.js'

import { hasCondition, isOn, turnHooks } from './hooks.js'
import { NULL_FOR_ABSENT, opened, withPlainDestinations, type Surroundings } from './destinations.js'

/** What the way back is given beside the inverted routes. */
export type Fill = Pick<RoutesPlan, 'routes' | 'before' | 'after'>

export const NO_FILL: Fill = { routes: [], before: [], after: [] }

/** A route, with its target point as a path where it stands for one. */
interface Placed {
  readonly route: Route
  readonly sink: Point
  readonly path: Pattern | undefined
}

/** The same for the routes to one field, and for no others. */
const fieldOf = ({ path, route }: Placed): unknown => (path ? showPath(path) : route)

/** The routes that may fill each field: none after one that always does. */
const contendersOf = (routes: ReadonlyArray<Placed>): ReadonlyMap<unknown, ReadonlyArray<Placed>> => {
  const fields = new Map<unknown, Array<Placed>>()
  for (const placed of routes) {
    const rivals = entryOf(fields, fieldOf(placed), () => [])
    if (rivals.every(({ route }) => hasCondition(route, 'when') || hasCondition(route, 'present'))) rivals.push(placed)
  }
  return fields
}

/** Why the target does not tell what a route gave, if it does not. */
const whyUnknown = (
  placed: Placed,
  contenders: ReadonlyArray<Placed>,
  groups: ReadonlyArray<string>,
): Pick<Loss, 'why' | 'unread'> | undefined => {
  const { route, sink } = placed
  if (!isOn(route, groups)) return { why: 'its route is in a group that is not configured', unread: true }
  if (!contenders.includes(placed)) return { why: 'the route of a group takes its place', unread: true }
  if (hasCondition(route, 'when')) return { why: 'its route is under M.when, and runs only sometimes' }
  if (contenders.length > 1) return { why: 'a conditional route may fill its target field instead' }
  if (sink.kind === 'setter' || (sink.kind === 'optic' && sink.many)) return { why: 'its target point cannot be read' }
  return undefined
}

/** A loss of the target, as a loss of the value that a route wrote at `to`. */
const seenFrom = (to: Pattern | undefined, loss: Loss): ReadonlyArray<Loss> => {
  if (!(to ? overlaps(loss.source, to) : loss.source.length === 0)) return []
  const source = to && covers(loss.source, to) ? [] : contract(to ?? [], loss.source)
  return [{ ...loss, source, target: source }]
}

const goesOverRecord = (source: Shape, path: Pattern): boolean =>
  path.some((key, at) => key === WILD && membersOf(shapeAt(source, path.slice(0, at)) ?? UNKNOWN).some(isRecordShape))

const unlessAbsent = (checks: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  checks.length > 0 ? [{ kind: 'ifPresent', name: '', runsOnNull: true, check: chained(checks) }] : []

/** In a whole target it does nothing. In a patch, a field that went with its object is to go, and is not just unmentioned. */
const CLEARING: Check = /* @__PURE__ */ applied(
  { name: '', clears: true, inPlace: true, takesParts: true },
  (value) => value,
)

/** The way back to a flat column from a field of an object. Where that is missing, the column is `null` or absent. */
const toColumn = (
  checks: ReadonlyArray<Check>,
  { from }: Route,
  to: Pattern,
  plan: RoutesPlan,
): ReadonlyArray<Check> => {
  if (from.kind !== 'path' || mayLackParent(plan.source, from.path) || !mayLackParent(plan.target, to)) return checks
  const column = leafAt(plan.source, from.path) ?? UNKNOWN
  if (admits(column, undefined)) return to.includes(WILD) ? checks : [...unlessAbsent(checks), CLEARING]
  if (!admits(column, null) || countWildcards(from.path) !== countWildcards(to)) return checks
  const nulling = to.reduce<Check>(
    (check: Check, key) => (key === WILD ? { kind: 'each', name: '', check } : check),
    NULL_FOR_ABSENT,
  )
  return [...unlessAbsent(checks), nulling]
}

/** `gone` are the parts of the target that do not hold what the route gave. */
const inverted = (
  piece: Piece,
  { route, path: to }: Placed,
  plan: RoutesPlan,
  gone: ReadonlyArray<Loss>,
  { turn, reach }: Surroundings,
): Piece => {
  const input = shapeAtPoint(asPath(route.from, plan.source), plan.source)
  const output = givenBy(route.checks, input)
  if (to?.includes(WILD) && !membersOf(present(output)).every((one) => isList(one) || isUnknown(one)))
    return losingAll(piece, { target: to, why: 'it is copied to each element of a list, which may be empty' })
  if (route.from.kind === 'path' && goesOverRecord(plan.source, route.from.path))
    return losingAll(piece, { target: to, why: 'its wildcard makes a list of a record, and leaves the keys behind' })
  const lacks = [
    ...gone.flatMap((loss) => seenFrom(to, loss)),
    ...(to ? leftOut(output, shapeRead(plan.target, to) ?? UNKNOWN) : []),
  ].filter(({ source }) => leafAt(output, source) || source.includes(WILD))
  const back = turnChecks(route.checks, input, lacks, turn, reach ? reachAt(route.from, reach, input) : input)
  const lost = back.lost.map((loss) => ({ ...loss, target: to && loss.target && expandPattern(to, loss.target) }))
  const leaf = route.from.kind === 'path' ? leafAt(plan.source, route.from.path) : undefined
  if (hasCondition(route, 'present')) {
    // The route is a fragment's, and did not run if the fragment's source was missing.
    const blank = leaf && { value: undefined, tells: !admits(output, undefined) || !admits(leaf, undefined) }
    return { ...piece, checks: unlessAbsent(back.checks), lost, blank }
  }
  const checks = to ? toColumn(back.checks, route, to, plan) : back.checks
  return { ...piece, checks, lost, blank: leaf && blankOf(route.checks, leaf) }
}

/** The route of the unlisted keys needs no listed field of the target, and restores none of the source. */
const invertedRest: typeof inverted = (piece, placed, plan, gone, turn) => {
  const listed: ReadonlyArray<unknown> = fieldsOf(plan.target).map((field) => field.key)
  const back = inverted(
    piece,
    placed,
    plan,
    gone.filter(({ source: [key] }) => !listed.includes(key)),
    turn,
  )
  const unread = fieldsOf(plan.source).map(({ key }): Loss => ({
    source: [key],
    why: 'no route reads it',
    unread: true,
  }))
  return { ...back, lost: [...back.lost, ...unread] }
}

const countTidyings = (route: Route): number => {
  const plans = plansOnRoute(route).flatMap(([inner]) => [inner, ...reachable(inner)])
  const routes = [route, ...plans.flatMap((inner) => (inner.kind === 'routes' ? inner.routes : []))]
  return allChecks(routes.flatMap(({ checks }) => checks)).filter(
    (check) => check.role === 'normalise' || check.kind === 'orElse' || check.inverseOfKnown !== undefined,
  ).length
}

const piecesOf = (plan: RoutesPlan, gone: ReadonlyArray<Loss>, around: Surroundings): ReadonlyArray<Piece> => {
  const { groups } = around
  const all = plan.routes.map((route): Placed => {
    const sink = asPath(route.to, plan.target)
    return { route, sink, path: sink.kind === 'path' ? sink.path : undefined }
  })
  const contenders = contendersOf(all.filter(({ route }) => isOn(route, groups)))
  const written = [...contenders.values()].flatMap(([first]) => (first?.path ? [first.path] : []))
  const pieceOf = (placed: Placed): Piece => {
    const { route, sink, path } = placed
    const tidyings = countTidyings(route)
    const piece: Piece = { from: sink, into: route.from, checks: [], lost: [], origin: route.origin, tidyings }
    const cause = whyUnknown(placed, contenders.get(fieldOf(placed)) ?? [], groups)
    if (cause) return losingAll(piece, { ...cause, target: path })
    const overridden = written
      .filter((other) => path && other.length > path.length)
      .map((source): Loss => ({ source, why: 'another route overrides it', unread: true }))
    if (route.checks[0]?.givesRest) return invertedRest(piece, placed, plan, [...gone, ...overridden], around)
    return inverted(piece, placed, plan, [...gone, ...overridden], around)
  }
  return all.filter(({ route }) => route.role === 'route').map(pieceOf)
}

/** `gone` are the parts of the target that will not be at hand. `isRoot`: nothing else will fill what is lost. */
export const turnRoutes = (
  plan: RoutesPlan,
  gone: ReadonlyArray<Pattern>,
  fill: Fill,
  around: Surroundings & { readonly isRoot: boolean },
): Turned => {
  const ends = { target: keepingOverlaps(without(plan.target, gone)), source: keepingOverlaps(opened(plan.source)) }
  const undo = (hooks: ReadonlyArray<Guarded>, shape: Shape, isWhole: boolean): ReturnType<typeof turnHooks> =>
    turnHooks(
      hooks.filter((hook) => isOn(hook, around.groups)),
      shape,
      isWhole,
      around.turn,
    )
  const lacking = (lacks: ReadonlyArray<Loss>): ReturnType<typeof planFromPieces> =>
    planFromPieces(
      withPlainDestinations(piecesOf(plan, lacks, around), ends, around),
      ends.target,
      ends.source,
      fill.routes,
    )

  const first = undo(plan.after, plan.target, gone.length === 0)
  const made = lacking(
    E.isLeft(first)
      ? [{ source: [], why: first.left }]
      : gone.map((source) => ({ source, why: 'it is left out later' })),
  )
  const isWhole = certain(made.lost).length === 0
  const last = undo(plan.before, ends.source, isWhole)
  if (E.isRight(last)) {
    const before = [...fill.before, ...(E.isRight(first) ? first.right : [])]
    const source = plan.open === 'target' ? takingDecoded(made.plan.source) : made.plan.source
    return { lost: made.lost, plan: { ...made.plan, source, before, after: [...last.right, ...fill.after] } }
  }
  // Once `fill` supplies these fields the hook can be undone, so they are the ones to name.
  if (around.isRoot && !isWhole && E.isRight(undo(plan.before, ends.source, true)))
    return { ...made, lost: made.lost.map((loss) => ({ ...loss, unread: false })) }
  return lacking([{ source: [], why: last.left }])
}
