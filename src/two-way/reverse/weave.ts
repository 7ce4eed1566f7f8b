// Inverted routes, woven into one plan: which of them writes each part of the source, and what none of them does.
import { isArray, isPlain, readKey, writeKey } from '../../model/access.js'
import { applied, chained } from '../../model/check.js'
import { emptyPlan } from '../../model/definition.js'
import { equal } from '../equal.js'
import { refuse } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import { overlaps, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Condition, Point, Route, RoutesPlan } from '../../model/plan.js'
import { NONE, pathPoint, WHOLE } from '../../model/point.js'
import { childOf, fieldsOf } from '../../model/shape/path.js'
import { admits, literal, outline, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import type { Back, Blank } from './checks.js'
import { certain, covers, isTotal, leafAt, outside, pathsOf, splitAt, UNREAD, type Loss } from './loss.js'
import { without } from '../../plan/select.js'
import { explicit } from '../../plan/steps.js'
import { isAlways } from '../../plan/tree.js'

/** A route on its way back: `checks` take the value at `from` in the target to the one at `into` in the source. */
export interface Piece extends Back {
  readonly from: Point
  readonly into: Point
  readonly origin: Route['origin']
  /** It went through a normaliser or a default, so another route may restore the field better. */
  readonly inexact: boolean
  readonly blank?: Blank | undefined
  /** It writes nothing, and only says that `into` is no loss if it stays absent. */
  readonly spare?: boolean
}

interface Write extends Piece {
  readonly path: Pattern
}

export const derivedFrom = ({ from, checks }: Pick<Piece, 'from' | 'checks'>, lands?: Pattern): Point => ({
  kind: 'derived',
  from,
  checks,
  conditions: [],
  source: WHOLE,
  lands,
})

/** A route that writes the one value that a field can have. */
export const fixed = (value: unknown, path: Pattern, inPatches = false): Route => {
  const check = applied({ name: 'constant', gives: literal(value) }, () => value)
  const checks = [inPatches ? { ...check, forPatch: () => check } : check]
  return { ...explicit(NONE, checks, [], 'constant'), to: pathPoint(path) }
}

const together = (a: unknown, b: unknown): unknown => {
  if (isArray(a) && isArray(b)) return a.map((item, index) => together(item, b[index]))
  if (!isPlain(a) || !isPlain(b)) return a === undefined ? b : a
  const both = { ...a }
  for (const key of Object.keys(b)) writeKey(both, key, together(readKey(a, key), b[key]))
  return both
}

const MERGE: Check = /* @__PURE__ */ applied(
  { name: '', forPatch: () => MERGE, locate: (path) => ['0', ...path] },
  (parts: object) => Object.values(parts).reduce(together, undefined),
)

/** One route for the writes to one path, each of which has only some of its fields. */
const routeOf = (writes: ReadonlyArray<Write>): Route => {
  const { from, checks, path, origin } = writes[0] as Write
  const fields = writes.map((write, index) => [String(index), derivedFrom(write, path)] as const)
  const route = writes.length > 1 ? explicit({ kind: 'pick', fields }, [MERGE], []) : explicit(from, checks, [])
  return { ...route, to: pathPoint(path), origin }
}

const NOT_IN_A_PATCH = /* @__PURE__ */ refuse(
  'removes an object, which a patch of the source cannot say',
  'irreversible',
)

/** For each parent that may be missing and whose fields were flattened: the route that leaves it out when they say so. */
const parentRoutes = (source: Shape, writes: ReadonlyArray<Write>): ReadonlyArray<Route> => {
  const parents = new Map(
    writes.flatMap(({ path }) => path.map((_, end) => [showPath(path.slice(0, end)), path.slice(0, end)] as const)),
  )
  return [...parents.values()].flatMap((path) => {
    const shape = leafAt(source, path) ?? UNKNOWN
    if (path.length === 0 || path.includes(WILD) || present(shape) === shape) return []
    const inside = writes.filter((write) => overlaps(write.path, path))
    if (inside.some((write) => !write.blank || write.path.length <= path.length)) return []
    const isBlank = ({ from, blank }: Write, orAbsent: boolean): Condition => ({
      kind: 'when',
      source: from,
      test: (value) => (orAbsent && value === undefined) || equal(UNKNOWN, value, blank?.value),
    })
    const nothing = admits(shape, undefined) ? undefined : null
    const inPatch = applied({ name: '', forPatch: () => inPatch }, () => (admits(shape, null) ? null : NOT_IN_A_PATCH))
    const check = applied({ name: '', forPatch: () => inPatch }, () => nothing)
    // A field of a nearer parent that may be missing tells only of that one.
    const isDirect = (write: Write): boolean =>
      write.path.every((_, end) => {
        const between = end > path.length ? leafAt(source, write.path.slice(0, end)) : undefined
        return !between || present(between) === between
      })
    return inside
      .filter((write) => write.blank?.tells && isDirect(write))
      .map((write): Route => {
        const conditions = inside.map((other) => isBlank(other, other !== write))
        return { ...explicit(write.from, [check], []), to: pathPoint(path), conditions, origin: 'discovered' }
      })
  })
}

/** An empty object, or the source of `M.to`: only its routes say what is in it. */
const declaresNothing = (shape: Shape): boolean => {
  const found = outline(shape)
  return found.kind === 'struct' ? found.fields.length === 0 : found.kind === 'leaf' && childOf(found, '') !== undefined
}

const soleValue = (shape: Shape | undefined): ReadonlyArray<unknown> => {
  const found = shape && outline(shape)
  return found?.kind === 'literal' && found.values.length === 1 ? found.values : []
}

/** The plan from `from` to `source` that some pieces and the routes of `fill` make, and what it lacks. */
export const woven = (
  pieces: ReadonlyArray<Piece>,
  from: Shape,
  source: Shape,
  fill: ReadonlyArray<Route>,
): { readonly plan: RoutesPlan; readonly lost: ReadonlyArray<Loss> } => {
  const placed = pieces.flatMap((piece): ReadonlyArray<Write> => {
    if (piece.into.kind !== 'path') return []
    const { path } = piece.into
    return [{ ...piece, path }]
  })
  const isLost = (piece: Piece): boolean => piece.lost.some(isTotal)
  const rooted = ({ path, lost }: Write): ReadonlyArray<Loss> =>
    lost.map((loss) => ({ ...loss, source: outside(path, loss.source) }))
  const pathOf = ({ to }: Route): ReadonlyArray<Pattern> => (to.kind === 'path' ? [to.path] : [])
  const stated = fill.filter((route) => route.origin !== 'discovered')
  const beaten = stated.filter(isAlways).flatMap(pathOf)

  let lost: ReadonlyArray<Loss> = declaresNothing(source) ? [] : [UNREAD]
  const split = (path: Pattern): ReadonlyArray<Loss> => lost.flatMap((loss) => splitAt(source, loss, path))
  const supply = (path: Pattern): void => void (lost = split(path).filter((loss) => !covers(path, loss.source)))
  const supplied = [...beaten]
  const isLacking = (path: Pattern): boolean => lost.some((loss) => !loss.recurs && overlaps(loss.source, path))
  const isWanted = (path: Pattern): boolean => isLacking(path) || !supplied.some((one) => covers(one, path))

  const chosen = new Map<string, Array<Write>>()
  const rank = (write: Write): number => 2 * certain(write.lost).length + Number(write.inexact)
  const usable = placed.filter(
    (write) => !isLost(write) && !write.spare && !beaten.some((path) => covers(path, write.path)),
  )
  for (const write of usable.sort((a, b) => a.path.length - b.path.length || rank(a) - rank(b))) {
    if (!isWanted(write.path)) continue
    const rivals = entryOf(chosen, showPath(write.path), () => [])
    const before = lost
    const still = (loss: Loss): ReadonlyArray<Loss> =>
      rivals.length === 0 || loss.recurs
        ? [loss]
        : certain(before).flatMap((old) => {
            const source = old.source.length > loss.source.length ? old.source : loss.source
            return overlaps(old.source, loss.source) ? [{ ...(old.unread ? loss : old), source }] : []
          })
    supply(write.path)
    lost = [...lost, ...rooted(write).flatMap(still)]
    rivals.push(write)
    supplied.push(write.path)
  }
  for (const reason of placed.filter(isLost).flatMap(rooted)) {
    if (!isLacking(reason.source) && isWanted(reason.source)) lost = [...lost, reason]
    lost = split(reason.source).map((loss) => {
      if (!loss.unread || !overlaps(loss.source, reason.source)) return loss
      return covers(reason.source, loss.source) || !reason.unread ? { ...reason, source: loss.source } : loss
    })
  }

  for (const { path, spare } of placed)
    if (spare) lost = split(path).filter((loss) => !loss.unread || !covers(path, loss.source))

  const found = fill.filter((route) => route.origin === 'discovered' && pathOf(route).some(isWanted))
  for (const route of [...stated, ...found]) {
    for (const path of pathOf(route))
      if (isAlways(route) || admits(leafAt(source, path) ?? UNKNOWN, undefined)) supply(path)
  }
  // The root has no name, so its fields are named.
  lost = split(
    fieldsOf(source)
      .slice(0, 1)
      .map((field) => field.key),
  )
  const literals = certain(lost).flatMap(({ source: path }) =>
    soleValue(leafAt(source, path)).map((one) => fixed(one, path)),
  )
  literals.flatMap(pathOf).forEach(supply)

  const blind = pieces.flatMap((piece): ReadonlyArray<Route> => {
    const { into, origin } = piece
    return into.kind === 'optic' && piece.lost.length === 0 && !piece.spare
      ? [{ ...explicit(piece.from, [chained(piece.checks)], []), to: into, origin }]
      : []
  })
  // An optic does not say which field it fills. The codec will miss a required one, but nothing would miss the others.
  if ([...blind, ...fill].some(({ to }) => to.kind !== 'path'))
    lost = lost.filter((loss) => !loss.unread || admits(leafAt(source, loss.source) ?? UNKNOWN, undefined))

  const writes = [...chosen.values()]
  const routes = [
    ...stated,
    ...found,
    ...parentRoutes(source, writes.flat()),
    ...writes.map(routeOf),
    ...literals,
    ...blind,
  ]
  return { plan: { ...emptyPlan(from, without(source, pathsOf(lost))), routes }, lost }
}
