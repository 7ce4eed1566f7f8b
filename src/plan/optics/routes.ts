// Routes whose optics are paths, as routes between those paths.
import { applied } from '../../model/check.js'
import { countWildcards, overlaps, WILD, type Path, type Pattern } from '../../model/path.js'
import type { Check, Optic, Point, Route } from '../../model/plan.js'
import { pathPoint } from '../../model/point.js'
import { isList, shapeAt, shapeRead } from '../../model/shape/path.js'
import {
  ABSENT,
  admits,
  list,
  literal,
  membersOf,
  outline,
  present,
  union,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import type { Sides } from '../draft.js'
import { askingSource, askingTarget } from './asking.js'
import { givesUnseen } from './handover.js'
import { tryAsPath, type OpticPath } from './trial.js'

/**
 * Whether the trial has shown all that an optic does with its value. A stand-in notices any look at an object, and
 * literals are all tried; but nothing notices `text === 'x'`. That is ruled out only by the code of `prop` itself.
 */
const isProven = (optic: Optic, value: Shape): boolean =>
  optic.endsInProp ||
  membersOf(value)
    .map(outline)
    .every((found) =>
      found.kind === 'leaf' ? found.type === 'boolean' || found.type === 'date' : found.kind !== 'custom',
    )

const orAbsent = (shape: Shape): Shape => union([shape, ABSENT])

const NULL_TO_ABSENT: Check = {
  kind: 'apply',
  name: '',
  ofOptic: 'source',
  inPlace: true,
  ignoresFields: true,
  whenAbsent: { value: undefined },
  gives: (input) => orAbsent(present(input)),
  lossless: (input) => !admits(input, undefined),
  inverse: (input) =>
    admits(input, undefined)
      ? { kind: 'chain', name: '', checks: [] }
      : { kind: 'orElse', name: '', value: null, make: () => null },
  fn: (value: unknown) => value ?? undefined,
}

const checksOfOne = (optic: Optic, { steps, dropsNull }: OpticPath, value: Shape): ReadonlyArray<Check> => {
  return [
    ...(dropsNull && admits(value, null) ? [NULL_TO_ABSENT] : []),
    ...(isProven(optic, value) ? [] : [{ ...askingSource(optic, steps), gives: optic.isTotal ? undefined : orAbsent }]),
  ]
}

/** The elements in `levels` of lists, each with its indexes. */
const elementsIn = (value: unknown, levels: number, at: Path = []): ReadonlyArray<readonly [unknown, Path]> => {
  if (levels === 0) return [[value, at]]
  return Array.isArray(value) ? value.flatMap((item, index) => elementsIn(item, levels - 1, [...at, index])) : []
}

/** As `elementsIn`, without the indexes, which only an error needs. */
const valuesIn = (value: unknown, levels: number): ReadonlyArray<unknown> => {
  if (!Array.isArray(value)) return []
  return levels > 1 ? value.flatMap((inner) => valuesIn(inner, levels - 1)) : value
}

/** A traversal gives one flat list of what it finds, where a path keeps the levels of lists and the gaps in them. */
const gathering = (levels: number, item: Shape, keeps: (value: unknown) => boolean): Check => {
  const found = (value: unknown): ReturnType<typeof elementsIn> =>
    elementsIn(value, levels).filter(([one]) => keeps(one))
  const locate = ([index, ...rest]: Path, input?: unknown): Path => {
    const origin = typeof index === 'number' && found(input)[index]
    return origin ? [...origin[1], ...rest] : []
  }
  const moves = { from: new Array(levels).fill(WILD), to: [WILD] } as const
  return applied({ name: '', ofOptic: 'source', gives: list(item), locate, moves }, (value) =>
    valuesIn(value, levels).filter(keeps),
  )
}

const NO_ELEMENTS: Check = { kind: 'orElse', name: '', ofOptic: 'source', value: [], make: () => [] }

const checksOfMany = (
  optic: Optic,
  found: OpticPath,
  value: Shape,
  source: Shape,
): ReadonlyArray<Check> | undefined => {
  const { steps, path, dropsNull, skipsAt } = found
  const levels = countWildcards(path)
  if (levels === 0) return undefined
  const skips = skipsAt.some((depth) => depth > path.indexOf(WILD) && path[depth] !== WILD)
  const dropsAbsent = skips && admits(value, undefined)
  // A path cannot tell an element that the traversal passes over from one whose own field is absent, which it keeps.
  const ownField = shapeAt(present(shapeAt(source, path.slice(0, -1)) ?? UNKNOWN), path.slice(-1)) ?? UNKNOWN
  if (dropsAbsent && skipsAt.every((depth) => depth < path.length - 1) && admits(ownField, undefined)) return undefined

  const asks = isProven(optic, value) || givesUnseen(optic, steps) ? [] : [askingSource(optic, steps)]
  if (levels > 1 || dropsAbsent || (dropsNull && admits(value, null))) {
    const keeps = (one: unknown): boolean => (one === undefined ? !dropsAbsent : one !== null || !dropsNull)
    const item = union([
      present(value),
      literal(...[null, undefined].filter((one) => admits(value, one) && keeps(one))),
    ])
    return [...asks, gathering(levels, item, keeps)]
  }
  return admits(shapeRead(source, path) ?? UNKNOWN, undefined) ? [...asks, NO_ELEMENTS] : asks
}

/** The path that an optic reads, and the checks that make the path's value the optic's. */
const readingOf = (point: Point, source: Shape): Pick<Route, 'from' | 'checks'> | undefined => {
  if (point.kind !== 'optic') return undefined
  const found = tryAsPath(point, source)
  if (!found) return undefined
  const value = shapeAt(source, found.path) ?? UNKNOWN
  const checks = point.many ? checksOfMany(point, found, value, source) : checksOfOne(point, found, value)
  return checks && { from: pathPoint(found.path), checks }
}

const withSourcePath = (route: Route, source: Shape): Route => {
  const { from } = route
  if (from.kind === 'firstOf') {
    // An alternative has no checks of its own, and passes over null anyway.
    const points = from.points.map((point) => {
      const reading = readingOf(point, source)
      return reading?.checks.every((check) => check === NULL_TO_ABSENT) ? reading.from : point
    })
    return { ...route, from: { ...from, points } }
  }
  const reading = readingOf(from, source)
  return reading ? { ...route, from: reading.from, checks: [...reading.checks, ...route.checks] } : route
}

/**
 * An optic writes after the paths have, over whatever is there; and one that may find nothing writes only where
 * something is. Where another route makes that matter, the optic is not its path.
 */
const dependsOnOthers = (
  optic: Optic,
  { path }: OpticPath,
  others: ReadonlyArray<Pattern>,
  discovers: boolean,
): boolean => {
  if (optic.isTotal) return others.some((other) => other.length >= path.length && overlaps(other, path))
  return discovers || others.some((other) => overlaps(other, path))
}

const withTargetPath = (route: Route, optic: Optic, { steps, path }: OpticPath, target: Shape): Route => {
  const isSure = route.role === 'ignore' || isProven(optic, shapeAt(target, path) ?? UNKNOWN)
  const asks = isSure ? [] : [askingTarget(optic, steps)]
  return { ...route, to: pathPoint(path), checks: [...route.checks, ...asks], byOptic: true }
}

/** The path that an optic writes. A path cannot make a `Some`, and would deal out a list that a traversal repeats. */
const writingOf = ({ to }: Route, target: Shape): OpticPath | undefined => {
  const found = to.kind === 'optic' ? tryAsPath(to, target) : undefined
  if (!found || found.steps.some((step) => step.isSome)) return undefined
  const repeatsList = found.path.includes(WILD) && membersOf(shapeAt(target, found.path) ?? UNKNOWN).some(isList)
  return repeatsList ? undefined : found
}

const withTargetPaths = (routes: ReadonlyArray<Route>, target: Shape, discovers: boolean): ReadonlyArray<Route> => {
  const writings = routes.map((route) => writingOf(route, target))
  const paths = routes.map(({ to }, index) => (to.kind === 'path' ? to.path : writings[index]?.path))
  // What writes blindly may write anywhere, so each optic after it must keep its turn.
  let followsBlind = false
  return routes.map((route, index) => {
    const { to } = route
    if (to.kind === 'path') return route
    const found = writings[index]
    const others = paths.flatMap((path, at) => (path && at !== index ? [path] : []))
    if (found && to.kind === 'optic' && !followsBlind && !dependsOnOthers(to, found, others, discovers))
      return withTargetPath(route, to, found, target)
    followsBlind = true
    return route
  })
}

/** The same routes, with a path in place of each optic that is one. */
export const withOpticsAsPaths = (
  routes: ReadonlyArray<Route>,
  { source = UNKNOWN, target = UNKNOWN }: Sides,
  discovers: boolean,
): ReadonlyArray<Route> =>
  withTargetPaths(routes, target, discovers).map((route) =>
    route.origin === 'explicit' ? withSourcePath(route, source) : route,
  )
