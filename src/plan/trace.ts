// Follows one concrete path through a mapping, in either direction. This is how an error gets both of its paths.
import { readMember, readPath } from '../model/access.js'
import { checksIn } from '../model/check.js'
import { entryOf, memo } from '../model/memo.js'
import { partsOfPlan } from '../model/parts.js'
import {
  commonPrefix,
  contract,
  countWildcards,
  expand,
  overlaps,
  startsWith,
  WILD,
  type Path,
  type Pattern,
} from '../model/path.js'
import type { Check, Plan, Point, Route, RoutesPlan } from '../model/plan.js'
import { allPoints } from '../model/point.js'
import { caseFor } from './combine.js'
import { childKey } from './tree.js'

/** Whether the parts of a check's result are where they were in its input. */
export const isInPlace = (check: Check): boolean => {
  if (check.inPlace) return true
  if (check.locate) return false
  switch (check.kind) {
    case 'chain':
    case 'each':
    case 'ifSome':
    case 'values':
    case 'ifPresent':
      return checksIn(check).every(isInPlace)
    case 'read':
    case 'orElse':
      return true
    case 'mapping':
    case 'call':
    case 'scoped':
    case 'apply':
    case 'native':
      return check.role !== undefined
  }
}

/** The caller's input helps where a choice was made on it. It is read again here, which may throw. */
const peek = (input: unknown, point: Point): unknown => {
  try {
    return point.kind === 'path' ? readPath(input, point.path, readMember) : undefined
  } catch {
    return undefined
  }
}

/** Where in the input of some checks the part of their result at `path` came from. `isValid` vouches for `input`. */
export const backThrough = (checks: ReadonlyArray<Check>, path: Path, input?: unknown, isValid = false): Path =>
  checks.reduceRight((at, check, index): Path => {
    const given = checks.slice(0, index).every(isInPlace) ? input : undefined
    if (isInPlace(check)) return at
    // A user's function sees only valid data, which the raw input may not be.
    if (check.locate) return check.locate(at, check.user && !isValid ? undefined : given)
    const [key, ...rest] = at
    switch (check.kind) {
      case 'chain':
        return backThrough(check.checks, at, given, isValid)
      case 'ifPresent':
        return backThrough([check.check], at, given, isValid)
      case 'each':
      case 'ifSome':
      case 'values':
        return key === undefined
          ? []
          : [key, ...backThrough([check.check], rest, peek(given, { kind: 'path', path: [key] }), isValid)]
      case 'mapping':
        return sourceOf(check.definition.plan(), at, given)
      case 'call':
      case 'scoped':
      case 'apply':
      case 'native':
      case 'read':
      case 'orElse':
        return []
    }
  }, path)

/** Where in the result of some checks the part of their input at `path` lands; `undefined` if nowhere. */
export const forthThrough = (checks: ReadonlyArray<Check>, path: Path | undefined): Path | undefined =>
  checks.reduce((at, check): Path | undefined => {
    if (at === undefined || at.length === 0 || isInPlace(check)) return at
    switch (check.kind) {
      case 'chain':
        return forthThrough(check.checks, at)
      case 'ifPresent':
        return forthThrough([check.check], at)
      case 'each':
      case 'ifSome':
      case 'values': {
        const inner = forthThrough([check.check], at.slice(1))
        return inner && at.slice(0, 1).concat(inner)
      }
      case 'mapping':
        return targetOf(check.definition.plan(), at)
      case 'call':
      case 'scoped':
      case 'apply':
      case 'native':
      case 'read':
      case 'orElse':
        return []
    }
  }, path)

/** Where in the source the part at `path` of a point's value is. */
export const backFrom = (point: Point, path: Path, input?: unknown): Path => {
  switch (point.kind) {
    case 'path':
      return expand(point.path, path)
    case 'method':
      return [point.name]
    case 'firstOf':
      return backFrom(point.points.find((one) => peek(input, one) != null) ?? (point.points[0] as Point), path, input)
    case 'pick': {
      const field = point.fields.find(([key]) => key === path[0])
      if (field) return backFrom(field[1], path.slice(1), input)
      return commonPrefix(point.fields.map(([, one]) => backFrom(one, [], input).slice(0, -1)))
    }
    case 'within':
      return backFrom(point.outer, backFrom(point.inner, path), input)
    case 'derived':
      return backFrom(point.from, backThrough(point.checks, path, peek(input, point.from)), input)
    case 'none':
    case 'optic':
    case 'setter':
      return []
  }
}

/** A wildcard makes a list of a record's values, and a key does not tell which item of that it is. */
const insideValue = (pattern: Pattern, path: Path): Path => {
  const inner = contract(pattern, path)
  const firstKey = inner.slice(0, countWildcards(pattern)).findIndex((key) => typeof key === 'string')
  return firstKey < 0 ? inner : inner.slice(0, firstKey)
}

/** Where in a point's value the source's part at `path` is; `undefined` if the point is not known to read it. */
const forthTo = (point: Point, path: Path): Path | undefined => {
  switch (point.kind) {
    case 'path':
      return overlaps(path, point.path) ? insideValue(point.path, path) : undefined
    case 'firstOf':
      return point.points.map((one) => forthTo(one, path)).find(Boolean)
    case 'pick':
      for (const [key, field] of point.fields) {
        const inner = forthTo(field, path)
        if (inner) return [key, ...inner]
      }
      return undefined
    case 'within': {
      const outer = forthTo(point.outer, path)
      return outer && forthTo(point.inner, outer)
    }
    case 'derived':
      return forthThrough(point.checks, forthTo(point.from, path))
    case 'none':
    case 'optic':
    case 'method':
    case 'setter':
      return undefined
  }
}

/** Routes by the first key of a path, so that tracing does not grow with the width of a mapping. */
const indexBy = (headsOf: (route: Route) => ReadonlyArray<Path[number] | typeof WILD>) =>
  memo((plan: RoutesPlan) => {
    const index = new Map<string | typeof WILD, Array<Route>>()
    for (const route of plan.routes)
      for (const key of new Set(headsOf(route).map(childKey))) entryOf(index, key, () => []).push(route)
    return (key: Path[number]): ReadonlyArray<Route> => [...(index.get(String(key)) ?? []), ...(index.get(WILD) ?? [])]
  })

const heads = (points: ReadonlyArray<Point>): ReadonlyArray<Path[number] | typeof WILD> =>
  points.flatMap((point) => (point.kind === 'path' ? [point.path[0] ?? WILD] : []))

const readers = /* @__PURE__ */ indexBy((route) => (route.role === 'route' ? heads(allPoints(route.from)) : []))
const writers = /* @__PURE__ */ indexBy((route) => heads([route.to]))

/** The target field that the source's part at `path` fills. Where it fills several: their parent, or else the first. */
export const targetOf = (plan: Plan, path: Path): Path | undefined => {
  const [head] = path
  if (head === undefined) return path
  switch (plan.kind) {
    case 'routes': {
      const found = readers(plan)(head).flatMap(({ from, checks, to }) => {
        const inner = to.kind === 'path' && forthThrough(checks, forthTo(from, path))
        return inner ? [expand(to.path, inner)] : []
      })
      const parent = commonPrefix(found)
      return parent.length > 0 ? parent : found[0]
    }
    case 'compose': {
      const middle = targetOf(plan.first, path)
      return middle && targetOf(plan.second, middle)
    }
    case 'configured':
      return targetOf(plan.inner, path)
    case 'match':
    case 'firstOf':
      return partsOfPlan(plan)
        .map((one) => targetOf(one, path))
        .find(Boolean)
  }
}

/** Where in the source the target's part at `path` came from: as deep as is known. */
export const sourceOf = (plan: Plan, path: Path, input?: unknown): Path => {
  const [head] = path
  if (head === undefined) return path
  switch (plan.kind) {
    case 'routes': {
      const near = writers(plan)(head).flatMap((route) =>
        route.to.kind === 'path' && overlaps(path, route.to.path) ? [{ route, to: route.to.path }] : [],
      )
      const trace = ({ route, to }: (typeof near)[number]): Path =>
        backFrom(route.from, backThrough(route.checks, contract(to, path), peek(input, route.from)), input)
      const deepest = near
        .filter(({ to }) => startsWith(path, to))
        .sort((a, b) => a.to.length - b.to.length)
        .at(-1)
      return deepest ? trace(deepest) : commonPrefix(near.filter(({ route }) => route.role === 'route').map(trace))
    }
    case 'compose':
      return sourceOf(plan.first, sourceOf(plan.second, path), input)
    case 'configured':
      return sourceOf(plan.inner, path, input)
    case 'match':
    case 'firstOf': {
      const tag = plan.kind === 'match' ? peek(input, { kind: 'path', path: plan.tag }) : undefined
      const taken = plan.kind === 'match' && tag !== undefined ? caseFor(plan, tag) : undefined
      const options = taken ? [taken] : partsOfPlan(plan)
      const found = options.map((one) => sourceOf(one, path, input)).filter((at) => at.length > 0)
      return found.find((at) => peek(input, { kind: 'path', path: at }) !== undefined) ?? found[0] ?? []
    }
  }
}
