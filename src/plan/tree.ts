// Routes, arranged by where they write.
import { fault, type MappingError } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import { overlaps, showPath, WILD, type Pattern, type Segment } from '../model/path.js'
import type { Route } from '../model/plan.js'

export interface Branch {
  readonly path: Pattern
  /** The routes to exactly this path. */
  readonly routes: Array<Route>
  readonly children: Map<string | typeof WILD, Branch>
  /** A route has said that the keys of its children are indexes. */
  isList?: boolean
}

export const childKey = (key: Segment): string | typeof WILD => (key === WILD ? key : String(key))

/** The tree of the routes that write to paths. */
export const treeOf = (routes: ReadonlyArray<Route>): Branch => {
  const root: Branch = { path: [], routes: [], children: new Map() }
  for (const route of routes) {
    if (route.to.kind !== 'path') continue
    let branch = root
    for (const key of route.to.path) {
      const { path, children } = branch
      if (route.indexesFromEnd?.includes(route.to.path.length - 1 - path.length)) branch.isList = true
      branch = entryOf(children, childKey(key), () => ({ path: [...path, key], routes: [], children: new Map() }))
    }
    branch.routes.push(route)
  }
  return root
}

export const isAlways = (route: Route): boolean => route.conditions.length === 0

/** Whether a route writes by an optic or a setter, which does not say what it fills. */
export const isBlind = (route: Route): boolean => route.to.kind !== 'path'

export const rankOf = (route: Route): number => ['discovered', 'included', 'explicit'].indexOf(route.origin)

/** A field of the target, for messages. */
export const nameOf = (path: Pattern): string => (path.length > 0 ? showPath(path) : 'the target')

const CURES = {
  explicit: 'remove one, or put it under M.when',
  included: 'route the field explicitly to settle it',
  discovered: 'route the field explicitly to settle it',
}

/** The routes that win their fields, in the order in which they are tried, and a fault for each tie. */
export const contest = (routes: ReadonlyArray<Route>, faults: Array<MappingError>): ReadonlyArray<Route> => {
  const winners = (branch: Branch, floor: number): ReadonlyArray<Route> => {
    const best = Math.max(floor, ...branch.routes.filter(isAlways).map(rankOf))
    const standing = branch.routes.filter((route) => rankOf(route) >= best)
    const [always, rival] = standing.filter(isAlways)
    if (rival) {
      faults.push(fault(`${nameOf(branch.path)} has two ${rival.origin} routes; ${CURES[rival.origin]}`, branch.path))
    }
    return [
      ...standing.filter((route) => !isAlways(route)).sort((a, b) => rankOf(b) - rankOf(a)),
      ...(always ? [always] : []),
      ...[...branch.children.values()].flatMap((child) => winners(child, best)),
    ]
  }
  return [...winners(treeOf(routes), 0), ...routes.filter(isBlind)]
}

/** Whether constants are all that fills the target at a path. */
export const isConstantAt = (routes: ReadonlyArray<Route>, path: Pattern): boolean => {
  const near = routes.filter(({ to, role }) => role !== 'ignore' && (to.kind !== 'path' || overlaps(to.path, path)))
  return near.length > 0 && near.every(({ role }) => role === 'constant')
}
