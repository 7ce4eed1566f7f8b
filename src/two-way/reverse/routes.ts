// A plan of routes, turned round.
import { allChecks, chained } from '../../model/check.js'
import { entryOf, memo } from '../../model/memo.js'
import { overlaps, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Derived, Guarded, Point, Route, RoutesPlan } from '../../model/plan.js'
import { allPoints, inside, pathPoint, WHOLE } from '../../model/point.js'
import { mapParts } from '../../model/shape/build.js'
import { isList, shapeRead } from '../../model/shape/path.js'
import { admits, contains, isUnknown, membersOf, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { givenBy, shapeAtPoint } from '../../plan/infer.js'
import { blankOf, leftOut, running, turnChecks, type Turn } from './checks.js'
import { certain, covers, isTotal, leafAt, outside, within, type Loss, type Turned } from './loss.js'
import { asPath } from './optic.js'
import { derivedFrom, woven, type Piece } from './weave.js'
import { without } from '../../plan/select.js'

/** What the way back is given beside the inverted routes. */
export type Fill = Pick<RoutesPlan, 'routes' | 'before' | 'after'>

export const NO_FILL: Fill = { routes: [], before: [], after: [] }

/** A strict source as a target, which strips undeclared keys and does not refuse them. */
const opened: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!contains(shape, (part) => 'closed' in part && Boolean(part.closed))) return shape
  const parts = mapParts(shape, (part) => opened(part))
  return parts.kind === 'struct' || parts.kind === 'dict' ? { ...parts, closed: undefined } : parts
})

/** Whether the configured groups let something run. */
const isOn = ({ conditions }: Guarded, groups: ReadonlyArray<string>): boolean =>
  conditions.every((one) => one.kind !== 'group' || one.names.some((name) => groups.includes(name)))

const asks = ({ conditions }: Guarded, kind: 'when' | 'present'): boolean => conditions.some((one) => one.kind === kind)

const isJudge = (check: Check): boolean =>
  check.role === 'validate' ||
  (check.kind === 'read' && check.mode === 'typed') ||
  (check.kind === 'chain' && check.checks.every(isJudge))

const NULL_FOR_ABSENT: Check = { kind: 'orElse', name: '', value: null, make: () => null }

const nothingOf = (piece: Piece, cause: Omit<Loss, 'source'>): Piece => ({ ...piece, lost: [{ ...cause, source: [] }] })

/** A point inside a shared value, as a point of that value. */
const relativeTo = (shared: Derived, point: Point): Point =>
  point === shared ? WHOLE : point.kind === 'within' ? inside(relativeTo(shared, point.outer), point.inner) : point

/** Pieces that write to paths and optics only: those that write into a shared value go back through it together. */
const landed = (
  pieces: ReadonlyArray<Piece>,
  from: Shape,
  source: Shape,
  turn: Turn,
  groups: ReadonlyArray<string>,
): ReadonlyArray<Piece> => {
  const simple = (piece: Piece): ReadonlyArray<Piece> => {
    const into = asPath(piece.into, source)
    if (into.kind === 'optic' && into.many) return []
    if (into.kind === 'firstOf') {
      const [first = into, ...others] = into.points
      const shape = shapeAtPoint(first, source)
      const checks = admits(shape, null) && !admits(shape, undefined) ? [NULL_FOR_ABSENT] : []
      // An optional alternative is only another name for the value.
      const spare = others
        .filter((one) => admits(shapeAtPoint(one, source), undefined) && !piece.lost.some(isTotal))
        .map((one): Piece => ({ ...piece, lost: [], into: one, spare: true }))
      return [{ ...piece, into: first, checks: [...piece.checks, ...checks] }, ...spare].flatMap(simple)
    }
    if (into.kind !== 'pick') return [{ ...piece, into }]
    const view = piece.checks.length > 0 ? derivedFrom(piece) : piece.from
    return into.fields.flatMap(([key, field]) => {
      const lost = piece.lost.flatMap((loss) =>
        overlaps(loss.source, [key]) ? [{ ...loss, source: loss.source.slice(1) }] : [],
      )
      return simple({ ...piece, from: inside(view, pathPoint([key])), checks: [], lost, into: field, blank: undefined })
    })
  }
  const all = pieces.flatMap(simple)
  const sharedBy = ({ into }: Piece): Derived | undefined => allPoints(into).find((one) => one.kind === 'derived')
  const [shared] = all
    .flatMap((piece) => sharedBy(piece) ?? [])
    .sort((a, b) => allPoints(b).length - allPoints(a).length)
  if (!shared) return all

  const own = all.filter((piece) => sharedBy(piece) === shared)
  const inner = own.map((piece) => ({ ...piece, into: relativeTo(shared, piece.into) }))
  const through = (): ReadonlyArray<Piece> => {
    if (shared.checks.every(isJudge) || !isOn(shared, groups))
      return inner.map((piece) => ({ ...piece, into: inside(shared.from, piece.into) }))
    const shape = opened(shapeAtPoint(shared, source))
    const part = woven(landed(inner, from, shape, turn, groups), from, shape, [])
    const back = turnChecks(shared.checks, shapeAtPoint(shared.from, source), part.lost, turn)
    const value = derivedFrom({ from: WHOLE, checks: [running(() => part.plan)] })
    const piece: Piece = { ...back, from: value, into: shared.from, origin: 'included', inexact: false }
    return [asks(shared, 'when') ? nothingOf(piece, { why: 'a hook under M.when changes it only sometimes' }) : piece]
  }
  return landed([...all.filter((piece) => !own.includes(piece)), ...through()], from, source, turn, groups)
}

const piecesOf = (
  plan: RoutesPlan,
  gone: ReadonlyArray<Loss>,
  turn: Turn,
  groups: ReadonlyArray<string>,
): ReadonlyArray<Piece> => {
  const sinks = new Map(plan.routes.map((route) => [route, asPath(route.to, plan.target)]))
  const pathOf = (route: Route): Pattern | undefined => {
    const sink = sinks.get(route)
    return sink?.kind === 'path' ? sink.path : undefined
  }
  // The routes that may fill each field: none after one that always does.
  const fields = new Map<unknown, Array<Route>>()
  for (const route of plan.routes.filter((one) => isOn(one, groups))) {
    const path = pathOf(route)
    const rivals = entryOf(fields, path ? showPath(path) : route, () => [])
    if (rivals.every((one) => asks(one, 'when') || asks(one, 'present'))) rivals.push(route)
  }
  const written = [...fields.values()].flatMap(([route]) => (route && pathOf(route) ? [pathOf(route) as Pattern] : []))

  return plan.routes.flatMap((route): ReadonlyArray<Piece> => {
    const [from, to] = [sinks.get(route) as Point, pathOf(route)]
    if (route.role !== 'route') return []
    const inexact = allChecks(route.checks).some((check) => check.role === 'normalise' || check.kind === 'orElse')
    const piece: Piece = { from, into: route.from, checks: [], lost: [], origin: route.origin, inexact }
    const lose = (why: string, unread = false): ReadonlyArray<Piece> => [nothingOf(piece, { target: to, why, unread })]
    const rivals = fields.get(to ? showPath(to) : route) ?? []
    if (!isOn(route, groups)) return lose('its route is in a group that is not configured', true)
    if (!rivals.includes(route)) return lose('the route of a group takes its place', true)
    if (asks(route, 'when')) return lose('its route is under M.when, and runs only sometimes')
    if (rivals.length > 1) return lose('a conditional route may fill its target field instead')
    if (from.kind === 'setter' || (from.kind === 'optic' && from.many)) return lose('its target point cannot be read')

    const input = shapeAtPoint(asPath(route.from, plan.source), plan.source)
    const output = givenBy(route.checks, input)
    if (to?.includes(WILD) && !membersOf(present(output)).every((one) => isList(one) || isUnknown(one)))
      return lose('it is copied to each element of a list, which may be empty')
    const below = (path: Pattern, cause: Omit<Loss, 'source' | 'target'>): ReadonlyArray<Loss> => {
      const source = to && covers(path, to) ? [] : within(to ?? [], path)
      return (to ? overlaps(path, to) : path.length === 0) ? [{ ...cause, source, target: source }] : []
    }
    const lacks = [
      ...gone.flatMap(({ source, ...cause }) => below(source, cause)),
      ...written
        .filter((path) => to && path.length > to.length)
        .flatMap((path) => below(path, { why: 'another route overrides it', unread: true })),
      ...(to ? leftOut(output, shapeRead(plan.target, to) ?? UNKNOWN) : []),
    ].filter(({ source }) => leafAt(output, source) || source.includes(WILD))
    const back = turnChecks(route.checks, input, lacks, turn)
    const isInFragment = asks(route, 'present')
    const leaf = route.from.kind === 'path' ? leafAt(plan.source, route.from.path) : undefined
    const skipping: Check = { kind: 'ifPresent', name: '', runsOnNull: true, check: chained(back.checks) }
    return [
      {
        ...piece,
        checks: isInFragment && back.checks.length > 0 ? [skipping] : back.checks,
        lost: back.lost.map((loss) => ({ ...loss, target: to && loss.target && outside(to, loss.target) })),
        blank:
          leaf &&
          (isInFragment
            ? { value: undefined, tells: !admits(output, undefined) || !admits(leaf, undefined) }
            : blankOf(route.checks, leaf)),
      },
    ]
  })
}

/** The hooks that undo some hooks, or why none do. `isWhole`: they will be given all of their value. */
const turnHooks = (
  hooks: ReadonlyArray<Guarded>,
  shape: Shape,
  isWhole: boolean,
  turn: Turn,
): ReadonlyArray<Guarded> | string => {
  const turned: Array<Guarded> = []
  for (const hook of hooks) {
    const judges = hook.checks.every(isJudge)
    const back = judges ? { checks: hook.checks, lost: [] } : turnChecks(hook.checks, shape, [], turn)
    const [loss] = certain(back.lost)
    if (loss) return `${loss.why}; in a hook, use C.refine or C.twoWay`
    if (isWhole && !asks(hook, 'when')) turned.unshift({ checks: back.checks, conditions: [], source: WHOLE })
    else if (!judges && back.checks.length > 0)
      return isWhole ? 'a hook under M.when changes it only sometimes' : 'a hook needs all of its result back'
  }
  return turned
}

/** `gone` are the parts of the target that will not be at hand. `isRoot`: nothing else will fill what is lost. */
export const turnRoutes = (
  plan: RoutesPlan,
  gone: ReadonlyArray<Pattern>,
  fill: Fill,
  { turn, groups, isRoot }: { readonly turn: Turn; readonly groups: ReadonlyArray<string>; readonly isRoot: boolean },
): Turned => {
  const [from, source] = [without(plan.target, gone), opened(plan.source)]
  const on = (hooks: ReadonlyArray<Guarded>): ReadonlyArray<Guarded> => hooks.filter((hook) => isOn(hook, groups))
  const first = turnHooks(on(plan.after), plan.target, gone.length === 0, turn)
  const weave = (why: string | undefined): ReturnType<typeof woven> => {
    const lacks = why ? [{ source: [], why }] : gone.map((path) => ({ source: path, why: 'it is left out later' }))
    return woven(landed(piecesOf(plan, lacks, turn, groups), from, source, turn, groups), from, source, fill.routes)
  }
  const made = weave(typeof first === 'string' ? first : undefined)
  const isWhole = certain(made.lost).length === 0
  const last = turnHooks(on(plan.before), source, isWhole, turn)
  if (typeof last === 'string') {
    // Once `fill` supplies these fields the hook can be undone, so they are the ones to name.
    const isShort = isRoot && !isWhole && typeof turnHooks(on(plan.before), source, true, turn) !== 'string'
    return isShort ? { ...made, lost: made.lost.map((loss) => ({ ...loss, unread: false })) } : weave(last)
  }
  const before = [...fill.before, ...(typeof first === 'string' ? [] : first)]
  return { lost: made.lost, plan: { ...made.plan, before, after: [...last, ...fill.after] } }
}
