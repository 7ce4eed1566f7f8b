// The sites of a plan's parts: how an error there gets its path in the source, and its path in the target.
import { expand, WILD, type Path, type Pattern } from '../../model/path.js'
import type { Flow, Plan, Point, Route } from '../../model/plan.js'
import { backFrom, sourceOf, targetOf } from '../../plan/trace.js'
import { tracedBy } from '../scope.js'
import { down, through, type Site } from '../run.js'

/** The site of a plan's source, at which an error's target path is traced from its source path. */
export const sourceSiteOf = (plan: Plan, site: Site): Site =>
  through(site, ({ source, target }) => ({ source, target: target && targetOf(plan, source) }))

/** The site of a plan's target, at which an error's source path is traced from its target path. */
export const targetSiteOf = (plan: Plan, site: Site): Site =>
  through(site, ({ source, target = source }) => ({ source: sourceOf(plan, target), target }))

/** The site of the value at a point, given the site of the source. */
export const pointSiteOf = (point: Point, sourceSite: Site): Site =>
  through(sourceSite, ({ source, target }) => ({ source: backFrom(point, source), target }))

/** The site of the checks of a flow whose result lands at `to`. */
export const flowSiteOf = (flow: Flow, to: Pattern, site: Site): Site => {
  const { from, source: scope } = flow
  if (from.kind === 'path' && !from.path.includes(WILD) && !to.includes(WILD))
    return down(site, from.path as Path, to as Path)
  const isFromRoot = tracedBy(flow) !== undefined || (scope.kind === 'path' && scope.path.length === 0)
  return through(site, ({ source, target }, data) => ({
    source: backFrom(from, source, isFromRoot ? data : undefined),
    target: target && expand(to, target),
  }))
}

/** An optic or a setter does not say where it writes, so an error on the way to one has no target path. */
export const routeSiteOf = (route: Route, site: Site): Site =>
  route.to.kind === 'path'
    ? flowSiteOf(route, route.to.path, site)
    : through(flowSiteOf(route, [], site), ({ source }) => ({ source, target: undefined }))
