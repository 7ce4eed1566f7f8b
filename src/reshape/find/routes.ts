// The routes that have `P.find` at an end, as routes with ordinary ends.
import { nesting } from '../../model/check.js'
import { fault, Faulty } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import { showPath, type Path } from '../../model/path.js'
import type { Derived, Finish, Point, Route, Sink } from '../../model/plan.js'
import { allPoints, pathPoint, WHOLE } from '../../model/point.js'
import { shapeAt, shapeRead } from '../../model/shape/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import type { Sides } from '../../plan/draft.js'
import { definitionOfDraft } from '../../plan/resolve.js'
import { explicit } from '../../plan/steps.js'
import { ARRAY } from '../../checks/support.js'
import { mapPoints } from '../points.js'
import { BASE, picking, placing, shapeOfSlots, type Slot } from './checks.js'
import { isMatch, showSelector, type Selector } from './selector.js'
import { shapeSelected, unwritten } from './shape.js'

/** Until its mapping is finished, a selector stands as the path of its first list, which is checked as any path is. */
type Pending = Sink & { readonly kind: 'path'; readonly path: Path; readonly selector: Selector }

const isPending = (point: Point): point is Pending => 'selector' in point

export const pointOfSelector = (whole: Selector): Sink => {
  const at = whole.findIndex(isMatch)
  if (at < 0) return pathPoint(whole as Path)
  const pending: Pending = { kind: 'path', path: whole.slice(0, at) as Path, selector: whole.slice(at), finish }
  return pending
}

const nameOf = ({ path, selector }: Pending): string => showSelector([...path, ...selector])

/** Some points, grouped by their list. */
const byList = (points: ReadonlyArray<Pending>): ReadonlyArray<ReadonlyArray<Pending>> => {
  const lists = new Map<string, Array<Pending>>()
  for (const point of points) entryOf(lists, showPath(point.path), () => []).push(point)
  return [...lists.values()]
}

const slotsOf = (points: ReadonlyArray<Pending>, list: Shape): ReadonlyArray<Slot> =>
  [...new Map(points.map((point) => [nameOf(point), point]))].map(([name, { path, selector }]) => ({
    name,
    selector,
    shape: shapeSelected(list, selector, path),
  }))

const readingSlots = (routes: ReadonlyArray<Route>, { source = UNKNOWN }: Sides): ReadonlyArray<Route> => {
  const lists = byList(routes.flatMap(({ from }) => allPoints(from).filter(isPending)))
  const valuesOf = memo((points: ReadonlyArray<Pending>): Derived => {
    const { path } = points[0] as Pending
    const checks = [picking(slotsOf(points, shapeRead(source, path) ?? UNKNOWN))]
    return { kind: 'derived', from: pathPoint(path), checks, conditions: [], source: WHOLE }
  })
  const plain = (point: Point): Point => {
    const points = isPending(point) && lists.find((list) => list.includes(point))
    return points ? { kind: 'within', outer: valuesOf(points), inner: pathPoint([nameOf(point)]) } : point
  }
  return routes.map((route) =>
    allPoints(route.from).some(isPending) ? { ...route, from: mapPoints(route.from, plain) } : route,
  )
}

/** One route for all those to a list. They fill its slots in a mapping of their own, where they compete as usual. */
const writingSlots = (routes: ReadonlyArray<Route>, path: Path, sides: Sides): Route => {
  const list = (sides.target && shapeAt(sides.target, path)) ?? UNKNOWN
  const slots = slotsOf(routes.map(({ to }) => to).filter(isPending), list)
  const hasBase = routes.some(({ to }) => !isPending(to))
  const gaps = hasBase ? [] : unwritten(list, slots)
  if (gaps.length > 0)
    throw new Faulty(...gaps.map((gap) => fault(`no route to ${showSelector([...path, ...gap])}; add a route`, path)))
  const target = sides.target && shapeOfSlots(hasBase ? [{ name: BASE, shape: list }, ...slots] : slots)
  const toSlots = routes.map((route) => ({ ...route, to: pathPoint([isPending(route.to) ? nameOf(route.to) : BASE]) }))
  const filling = definitionOfDraft({ sides: () => ({ ...sides, target }), steps: [() => ({ routes: toSlots })] })
  const checks = [{ ...nesting(filling), name: '' }, placing(slots, sides.target ? list : ARRAY, hasBase)]
  return { ...explicit(WHOLE, checks, []), to: pathPoint(path) }
}

const finish: Finish = (routes, sides) => {
  const lists = byList(routes.map(({ to }) => to).filter(isPending)).map(([first]) => (first as Pending).path)
  const writesTo = (path: Path, { to }: Route): boolean => to.kind === 'path' && showPath(to.path) === showPath(path)
  const others = routes.filter((route) => !lists.some((path) => writesTo(path, route)))
  const writers = lists.map((path) =>
    writingSlots(
      routes.filter((route) => writesTo(path, route)),
      path,
      sides,
    ),
  )
  return [...readingSlots(others, sides), ...writers]
}
