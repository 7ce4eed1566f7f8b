// Between what users give as the end of a route, and points.
import { toUndefined, type Option } from '#fp-ts/Option'
import { isObject, type Bag } from './access.js'
import { misused } from './error.js'
import { entryOf, memo, once } from './memo.js'
import { isPath, parsePath, WILD, type Pattern } from './path.js'
import type { Condition, Flow, Guarded, Point, Sink } from './plan.js'

export const pathPoint = (path: Pattern): Point & Sink => ({ kind: 'path', path })
export const WHOLE: Point & Sink = { kind: 'path', path: [] }
export const NONE: Point = { kind: 'none' }

const points = /* @__PURE__ */ new WeakMap<object, () => Point>()

/** Ties one of our own optics to the point that it stands for. */
export const pointing = <O extends object>(optic: O, point: () => Point): O => {
  points.set(optic, point)
  return optic
}

/** What the two APIs of monocle-ts have between them. */
interface Monocle {
  readonly get?: (whole: unknown) => unknown
  readonly getOption?: (whole: unknown) => Option<unknown>
  readonly set?: (value: unknown) => (whole: unknown) => unknown
  readonly reverseGet?: (value: unknown) => unknown
  readonly modifyF?: (applicative: object) => (f: (value: unknown) => unknown) => (whole: unknown) => unknown
}

const IDENTITY = {
  URI: 'Identity',
  of: (a: unknown): unknown => a,
  map: (a: unknown, f: (a: unknown) => unknown): unknown => f(a),
  ap: (f: (a: unknown) => unknown, a: unknown): unknown => f(a),
}

const nothing = (): undefined => undefined

/** Under this applicative a traversal visits its foci, and builds no copy. */
const VISITING = { URI: 'Const', of: nothing, map: nothing, ap: nothing }

/** What lists the foci of a traversal. It is put together once, which costs more than running it. */
const collecting = (traversal: Monocle): ((whole: unknown) => ReadonlyArray<unknown>) => {
  let found: Array<unknown> | undefined
  const visit = traversal.modifyF?.(VISITING)((value) => void found?.push(value))
  return (whole) => {
    const outer = found
    const own: Array<unknown> = (found = [])
    try {
      visit?.(whole)
      return own
    } finally {
      found = outer
    }
  }
}

/** Each optic in a traversal maps the result of the next back into its own whole. A test maps it to itself. */
const testsAtEnd = (traversal: Monocle, whole: unknown): number => {
  const focus = {}
  let count = 0
  const map = (inner: unknown, putBack: (value: unknown) => unknown): unknown => {
    if (inner !== focus || putBack(focus) !== focus) return undefined
    count++
    return focus
  }
  traversal.modifyF?.({ ...VISITING, map })(() => focus)(whole)
  return count
}

/** The getter that `prop` makes, `(s) => outer.get(s)[key]`, however it was compiled or minified. */
const PROP = /^(?:function\s*)?\(?([\w$]+)\)?\s*(?:=>)?\s*(?:\{\s*return\s)?[\w$]+\.get\(\1\)\[[\w$]+\];?\s*\}?$/

const foreign = (optic: Monocle): Point => {
  const modify = (f: (value: unknown) => unknown, whole: unknown): unknown => optic.modifyF?.(IDENTITY)(f)(whole)
  const foci = once(() => collecting(optic))
  return {
    kind: 'optic',
    many: !optic.get && !optic.getOption,
    isTotal: optic.get !== undefined,
    endsInProp: optic.get !== undefined && PROP.test(String(optic.get)),
    countTests: (whole) => testsAtEnd(optic, whole),
    visit: (whole, see) => void optic.modifyF?.(VISITING)(see)(whole),
    get: (whole) => {
      if (optic.get) return optic.get(whole)
      if (optic.getOption) return toUndefined(optic.getOption(whole))
      return foci()(whole)
    },
    set: (value, whole) => {
      if (optic.set) return optic.set(value)(whole)
      return optic.reverseGet ? optic.reverseGet(value) : modify(() => value, whole)
    },
  }
}

const isOptic = (value: Bag): boolean => ['get', 'getOption', 'modifyF'].some((key) => typeof value[key] === 'function')

/** Throws `Faulty` for anything but a path. */
export const patternOf = (path: unknown): Pattern => (isPath(path) ? parsePath(path) : misused('a path', path))

/** Throws `Faulty` for anything but a path or an optic. */
export const pointOf = (end: unknown): Point => {
  if (isPath(end)) return pathPoint(parsePath(end))
  const own = isObject(end) ? points.get(end) : undefined
  return own ? own() : isObject(end) && isOptic(end) ? foreign(end) : misused('a path or an optic', end)
}

export const sinkOf = (end: unknown): Sink => {
  const point = pointOf(end)
  const writes = point.kind === 'path' || point.kind === 'optic' || point.kind === 'setter'
  return writes ? point : misused('a path, an optic or P.setter as the target', end)
}

// Routes that share a derived value or a condition must still share it once they have moved.
const moves = /* @__PURE__ */ memo((_: Point) => new WeakMap<object, unknown>())
const moved = <A extends object>(outer: Point, inner: A, move: () => A): A => entryOf(moves(outer), inner, move) as A

const conditionInside = (outer: Point, condition: Condition): Condition =>
  condition.kind === 'group'
    ? condition
    : moved(outer, condition, () => ({ ...condition, source: inside(outer, condition.source) }))

const isWhole = (point: Point): boolean => point.kind === 'path' && point.path.length === 0

export const guardedInside = <G extends Guarded>(outer: Point, guarded: G): G =>
  isWhole(outer)
    ? guarded
    : {
        ...guarded,
        source: inside(outer, guarded.source),
        conditions: guarded.conditions.map((condition) => conditionInside(outer, condition)),
      }

/** A flow that reads the value of `outer` where it read the whole source. */
export const flowInside = <F extends Flow>(outer: Point, flow: F): F =>
  isWhole(outer) ? flow : { ...guardedInside(outer, flow), from: inside(outer, flow.from) }

/** `inner`, read from the value of `outer`: a plain path wherever that is possible. */
export const inside = (outer: Point, inner: Point): Point => {
  if (isWhole(outer)) return inner
  switch (inner.kind) {
    case 'none':
      return inner
    case 'firstOf':
      return { ...inner, points: inner.points.map((point) => inside(outer, point)) }
    case 'pick':
      return { ...inner, fields: inner.fields.map(([key, point]) => [key, inside(outer, point)]) }
    case 'within':
      return { ...inner, outer: inside(outer, inner.outer) }
    case 'derived':
      return moved(outer, inner, () => flowInside(outer, inner))
    case 'path': {
      const [head, ...rest] = inner.path
      if (head === undefined) return outer
      if (outer.kind === 'path' && !outer.path.includes(WILD)) return pathPoint([...outer.path, ...inner.path])
      const field = outer.kind === 'pick' && outer.fields.find(([key]) => key === String(head))
      return field ? inside(field[1], pathPoint(rest)) : { kind: 'within', outer, inner }
    }
    case 'optic':
    case 'method':
    case 'setter':
      return { kind: 'within', outer, inner }
  }
}

/** The points that one is made of. An `inner` point is left out, as it does not read the source. */
export const pointsIn = (point: Point): ReadonlyArray<Point> => {
  switch (point.kind) {
    case 'firstOf':
      return point.points
    case 'pick':
      return point.fields.map(([, field]) => field)
    case 'within':
      return [point.outer]
    case 'derived':
      return [point.from]
    case 'path':
    case 'none':
    case 'optic':
    case 'method':
    case 'setter':
      return []
  }
}

/** A point and all that it is made of. */
export const allPoints = (point: Point): ReadonlyArray<Point> => [point, ...pointsIn(point).flatMap(allPoints)]
