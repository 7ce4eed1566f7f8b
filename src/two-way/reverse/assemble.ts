// Inverted routes as one plan: which of them writes each part of the source, and what none of them does.
import { applied, chained } from '../../model/check.js'
import { emptyPlan } from '../../model/definition.js'
import { entryOf } from '../../model/memo.js'
import { mergeValues, type Merging } from '../../model/merge.js'
import { expandPattern, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Condition, Point, Route, RoutesPlan } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { fieldsOf } from '../../model/shape/path.js'
import { admits, outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { certain, covers, leafAt, pathsOf, type Loss } from './loss.js'
import { shapeAtPoint } from '../../plan/infer.js'
import { without } from '../../plan/select.js'
import { explicit } from '../../plan/steps.js'
import { isAlways, isBlind } from '../../plan/tree.js'

import { Ledger } from './ledger.js'
import { parentRoutes } from './parents.js'
import { derivedFrom, fixedRoute, isLost, type Piece, type Write } from './piece.js'

const FIRST_PRESENT_WINS: Merging = { choose: (a, b) => (a === undefined ? b : a), length: (first) => first }

const MERGE: Check = /* @__PURE__ */ applied(
  { name: '', takesParts: true, locate: (path) => ['0', ...path] },
  (parts: object) => Object.values(parts).reduce((a, b) => mergeValues(a, b, FIRST_PRESENT_WINS), undefined),
)

/** One route for the writes to one path, each of which has only some of its fields. */
const routeOf = (writes: ReadonlyArray<Write>): Route => {
  const { from, checks, path, origin } = writes[0] as Write
  const fields = writes.map((write, index) => [String(index), derivedFrom(write, path)] as const)
  const route = writes.length > 1 ? explicit({ kind: 'pick', fields }, [MERGE], []) : explicit(from, checks, [])
  return { ...route, to: pathPoint(path), origin }
}

const soleValue = (shape: Shape | undefined): ReadonlyArray<unknown> => {
  const found = shape && outline(shape)
  return found?.kind === 'literal' && found.values.length === 1 ? found.values : []
}

const pathsWrittenBy = ({ to }: Route): ReadonlyArray<Pattern> => (to.kind === 'path' ? [to.path] : [])

const lossesFromRoot = ({ path, lost }: Write): ReadonlyArray<Loss> =>
  lost.map((loss) => ({ ...loss, source: expandPattern(path, loss.source) }))

/** The writes that are needed, grouped by their path: parents first, and then those that lose least. */
const chooseWrites = (writes: ReadonlyArray<Write>, ledger: Ledger): ReadonlyArray<ReadonlyArray<Write>> => {
  const chosen = new Map<string, Array<Write>>()
  const inOrder = (a: Write, b: Write): number =>
    a.path.length - b.path.length || certain(a.lost).length - certain(b.lost).length || a.tidyings - b.tidyings
  for (const write of [...writes].sort(inOrder)) {
    if (!ledger.wants(write.path)) continue
    const rivals = entryOf(chosen, showPath(write.path), () => [])
    ledger.write(write.path, lossesFromRoot(write), rivals.length > 0)
    rivals.push(write)
  }
  return [...chosen.values()]
}

/**
 * A patch may mention just the second of two fields that show one source field. So each other reader gets a route too,
 * which runs where the first has no value. In a whole target that changes nothing.
 */
const standInRoutes = (
  [first, ...rivals]: ReadonlyArray<Write>,
  usable: ReadonlyArray<Write>,
  target: Shape,
): ReadonlyArray<Route> => {
  if (!first || rivals.length > 0 || first.path.includes(WILD)) return []
  const isRequired = !admits(shapeAtPoint(first.from, target), undefined)
  const asks = (source: Point, isThere: boolean): Condition => ({
    kind: 'when',
    takesParts: true,
    source,
    test: (value) => (value !== undefined) === isThere,
  })
  return usable
    .filter((write) => write !== first && write.path.length === first.path.length && covers(write.path, first.path))
    .filter((write) => write.lost.length === 0 && (isRequired || write.tidyings === 0))
    .map((write) => ({ ...routeOf([write]), conditions: [asks(first.from, false), asks(write.from, true)] }))
}

/** The routes of a `fill` that take part: those that it states, and those that it found for a field that is lost. */
const chooseFill = (fill: ReadonlyArray<Route>, source: Shape, ledger: Ledger): ReadonlyArray<Route> => {
  const routes = [
    ...fill.filter((route) => route.origin !== 'discovered'),
    ...fill.filter((route) => route.origin === 'discovered' && pathsWrittenBy(route).some((one) => ledger.wants(one))),
  ]
  for (const route of routes)
    for (const path of pathsWrittenBy(route))
      if (isAlways(route) || admits(leafAt(source, path) ?? UNKNOWN, undefined)) ledger.supply(path)
  return routes
}

/** A route for each lost field that can have only one value. */
const literalRoutes = (source: Shape, ledger: Ledger): ReadonlyArray<Route> => {
  const routes = certain(ledger.lost).flatMap(({ source: path }) =>
    soleValue(leafAt(source, path)).map((value) => fixedRoute(value, path)),
  )
  for (const path of routes.flatMap(pathsWrittenBy)) ledger.supply(path)
  return routes
}

const opticRoutes = ({ from, checks, into, origin, lost, spare }: Piece): ReadonlyArray<Route> =>
  into.kind === 'optic' && lost.length === 0 && !spare
    ? [{ ...explicit(from, [chained(checks)], []), to: into, origin }]
    : []

/** The plan from `from` to `source` that some pieces and the routes of `fill` make, and what it lacks. */
export const planFromPieces = (
  pieces: ReadonlyArray<Piece>,
  from: Shape,
  source: Shape,
  fill: ReadonlyArray<Route>,
): { readonly plan: RoutesPlan; readonly lost: ReadonlyArray<Loss> } => {
  const writes = pieces.flatMap((piece) => (piece.into.kind === 'path' ? [{ ...piece, path: piece.into.path }] : []))
  const overridden = fill.filter((route) => route.origin !== 'discovered' && isAlways(route)).flatMap(pathsWrittenBy)
  const ledger = new Ledger(source, overridden)

  const isUsable = (write: Write): boolean =>
    !isLost(write) && !write.spare && !overridden.some((path) => covers(path, write.path))
  const usable = writes.filter(isUsable)
  const chosen = chooseWrites(usable, ledger)
  for (const reason of writes.filter(isLost).flatMap(lossesFromRoot)) ledger.explain(reason)
  for (const { path, spare } of writes) if (spare) ledger.excuse(path)
  const filled = chooseFill(fill, source, ledger)
  // The root has no name, so its fields are named.
  for (const { key } of fieldsOf(source).slice(0, 1)) ledger.split([key])
  const literals = literalRoutes(source, ledger)

  const needed = ledger.lost.filter(({ isSpare }) => !isSpare)
  const byOptics = pieces.flatMap(opticRoutes)
  // An optic does not say which field it fills. The codec will miss a required one, but nothing would miss the others.
  const lost = [...byOptics, ...fill].some(isBlind)
    ? needed.filter((loss) => !loss.unread || admits(leafAt(source, loss.source) ?? UNKNOWN, undefined))
    : needed
  const inverted = chosen.flatMap((group) => [...standInRoutes(group, usable, from), routeOf(group)])
  const routes = [...filled, ...parentRoutes(source, chosen.flat()), ...inverted, ...literals, ...byOptics]
  return { plan: { ...emptyPlan(from, without(source, pathsOf(lost))), routes }, lost }
}
