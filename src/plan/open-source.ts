// A source that has no codec: the routes say what it must be.
import { isPlain, readKey } from '../model/access.js'
import { allChecks, applied, asOne, flatten, isWrapper, reading } from '../model/check.js'
import { Refusal, UNKNOWN_KEY, type Problem } from '../model/error.js'
import { countWildcards, indexOf, tailsOf, WILD, type Path, type Pattern } from '../model/path.js'
import type { Check, Guarded, Route } from '../model/plan.js'
import { allPoints, WHOLE } from '../model/point.js'
import { shapeAt, shapeRead } from '../model/shape/path.js'
import { leaf, list, RECORD, union, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { backFrom } from './trace.js'

/** The paths that a route names. The whole source is none. */
const pathsOf = ({ from }: Route): ReadonlyArray<Pattern> =>
  allPoints(from).flatMap((point) => (point.kind === 'path' && point.path.length > 0 ? [point.path] : []))

/** What an input must be: an object, if a route looks inside it. */
export const inferSource = (routes: ReadonlyArray<Route>, discovers: boolean): Shape => {
  const heads = routes.flatMap(pathsOf).flatMap((path) => path.slice(0, 1))
  if (heads.some((key) => key === WILD || indexOf(key) !== undefined)) return leaf('object')
  return heads.length > 0 || discovers ? RECORD : UNKNOWN
}

/** What a route may bring to a path. Under a wildcard that its source lacks, one value may stand for every item's. */
const broughtTo = (target: Shape, to: Pattern, route: Route): Shape | undefined => {
  const [whole, one] = [shapeRead(target, to), shapeAt(target, to)]
  if (!whole || !one || countWildcards(to) <= Math.max(0, ...pathsOf(route).map(countWildcards))) return whole
  return to.reduce((inner, key) => (key === WILD ? union([list(inner), one]) : inner), one)
}

/** Nothing has decoded what a route reads, so the first mapping on it must, unless something before it converts. */
const onWire = (checks: ReadonlyArray<Check>): ReadonlyArray<Check> => {
  const [first, ...rest] = flatten(checks)
  if (first?.kind === 'mapping')
    return [{ ...first, mode: 'wire', implicit: first.implicit || first.mode === 'typed' }, ...rest]
  if (first && isWrapper(first)) return [{ ...first, check: asOne(onWire([first.check])) }, ...rest]
  return first && (first.role === 'validate' || first.kind === 'orElse') ? [first, ...onWire(rest)] : checks
}

const withDecoding = (given: Route, target: Shape): Route => {
  const route = given.origin === 'explicit' ? { ...given, checks: onWire(given.checks) } : given
  const last = allChecks(route.checks.slice(-1)).at(-1)
  const mayBeDecoded = last !== undefined && !(route.origin === 'discovered' && last.ignoresFields)
  const isTyped =
    route.role === 'constant' || route.role === 'ignore' || last?.kind === 'mapping' || last?.kind === 'read'
  const shape =
    route.to.kind === 'path' && !isTyped && route.origin !== 'included' && broughtTo(target, route.to.path, route)
  return shape ? { ...route, checks: [...route.checks, reading(shape, mayBeDecoded ? 'either' : 'wire')] } : route
}

/** The target's codecs decode what the routes bring them, unless a codec or a mapping on the route has. */
export const decodedByTarget = (route: Route, target: Shape): Route => {
  const at = (end: Check['ofOptic']): ReadonlyArray<Check> => route.checks.filter((check) => check.ofOptic === end)
  const { checks } = withDecoding({ ...route, checks: at(undefined) }, target)
  return { ...route, checks: [...at('source'), ...checks, ...at('target')] }
}

const unread = (value: unknown, paths: ReadonlyArray<Pattern>, at: Path): ReadonlyArray<Problem> => {
  if (paths.some((path) => path.length === 0) || !(isPlain(value) || Array.isArray(value))) return []
  return Object.keys(value).flatMap((name) => {
    const key = Array.isArray(value) ? Number(name) : name
    const tails = tailsOf(paths, key)
    if (tails.length > 0) return unread(readKey(value, key), tails, [...at, key])
    return Array.isArray(value) ? [] : [{ ...UNKNOWN_KEY, path: [...at, key] }]
  })
}

/** `M.strict`: the keys that the routes read count as declared. */
export const refusingUnread = (routes: ReadonlyArray<Route>): Guarded => {
  const stated = routes.flatMap(pathsOf)
  const discovered = routes.filter(({ from }) => from.kind === 'within')
  const check = applied({ name: '', role: 'validate' }, (input) => {
    const found = discovered.map(({ from }) => backFrom(from, [], input)).filter((path) => path.length > 0)
    const problems = unread(input, [...stated, ...found], [])
    return problems.length > 0 ? new Refusal(...problems.slice(0, 10_000)) : input
  })
  return { checks: [check], conditions: [], source: WHOLE }
}
