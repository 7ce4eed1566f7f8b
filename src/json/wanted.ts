// Which parts of a JSON value a mapping looks at. Leaving the others out changes neither its result nor its errors.
import { allChecks, flatten } from '../model/check.js'
import { entryOf, memo, once } from '../model/memo.js'
import { indexOf, WILD, type Pattern } from '../model/path.js'
import type { Check, Guarded, Plan, Point, Route, RoutesPlan } from '../model/plan.js'
import { inside, pathPoint } from '../model/point.js'
import { contains, solid, struct, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { reachable } from '../plan/verify.js'

/** What to build of a value. An object or array that it says nothing of is built whole. */
export interface Wanted {
  /** Of an object, these keys. */
  readonly fields?: ReadonlyMap<string, () => Wanted> | undefined
  /** Of an object, the other keys too: their values, or with `'names'` only that they are there. */
  readonly others?: (() => Wanted) | 'names' | undefined
  readonly items?: (() => Wanted) | undefined
}

export const WHOLE_VALUE: Wanted = {}

/** A shape that declares just one path. What lies under a wildcard or an index is wanted whole. */
const shapeOfPath = ([key, ...rest]: Pattern): Shape =>
  key === undefined || key === WILD || indexOf(key) !== undefined
    ? UNKNOWN
    : struct([{ key: String(key), shape: shapeOfPath(rest), optional: true }])

const shapesOfPoint = (point: Point): ReadonlyArray<Shape> => {
  if (point.kind === 'none') return []
  if (point.kind === 'firstOf') return point.points.flatMap(shapesOfPoint)
  return [point.kind === 'path' ? shapeOfPath(point.path) : UNKNOWN]
}

/** What is read at a point: these parts of its value, as an expression tells them, or else all of it. */
const shapesOfParts = (point: Point, parts: ReadonlyArray<Pattern> = [[]]): ReadonlyArray<Shape> =>
  parts.flatMap((path) => shapesOfPoint(inside(point, pathPoint(path))))

const shapesOfScope = ({ checks, conditions, source }: Guarded): ReadonlyArray<Shape> => {
  const isScoped = (check: Check): boolean =>
    check.kind === 'scoped' || (check.kind === 'native' && !!check.readsSource)
  return [
    ...allChecks(checks).flatMap((check) => (isScoped(check) ? shapesOfParts(source, check.readsOfSource) : [])),
    ...conditions.flatMap((one) => {
      if (one.kind === 'group') return []
      return shapesOfParts(one.source, one.kind === 'when' ? one.reads : undefined)
    }),
  ]
}

const shapesOfRoute = (route: Route): ReadonlyArray<Shape> => [
  ...shapesOfParts(route.from, route.role === 'compute' ? flatten(route.checks)[0]?.reads : undefined),
  ...shapesOfScope(route),
]

/** With no codec to declare it, a source is what its routes read. */
const shapesOfOpenSource = ({ routes, before, after }: RoutesPlan): ReadonlyArray<Shape> =>
  before.length > 0 ? [UNKNOWN] : [...routes.flatMap(shapesOfRoute), ...after.flatMap(shapesOfScope)]

/** The shapes by which a plan may read its input. */
const shapesOfInput = (plan: Plan): ReadonlyArray<Shape> => {
  switch (plan.kind) {
    case 'routes':
      return plan.open === 'source' ? shapesOfOpenSource(plan) : [plan.source]
    case 'compose':
      return shapesOfInput(plan.first)
    case 'configured':
      return shapesOfInput(plan.inner)
    case 'firstOf':
      return plan.options.flatMap(shapesOfInput)
    case 'match':
      return [
        shapeOfPath(plan.tag),
        ...[...plan.cases.values(), plan.fallback].flatMap((one) => (one ? shapesOfInput(one) : [])),
      ]
  }
}

/** The shapes that the same wire value is read by, in place of this one; nothing if it reads the value itself. */
const standInsOf = (shape: Shape): ReadonlyArray<Shape> | undefined => {
  switch (shape.kind) {
    case 'lazy':
      return [solid(shape)]
    case 'union':
    case 'intersection':
      return shape.members
    case 'refined':
      return [shape.base]
    case 'custom':
      if (shape.wire && shape.parse) return [shape.wire]
      return [shape.inner?.absent && !shape.inner.unpack ? shape.inner.shape : UNKNOWN]
    case 'leaf':
    case 'literal':
    case 'struct':
    case 'list':
    case 'tuple':
    case 'dict':
      return undefined
  }
}

/** The shapes that read a value themselves. Those of scalars are left out, since a scalar is always built. */
const readersAmong = (shapes: ReadonlyArray<Shape>): ReadonlyArray<Shape> => {
  const all = new Set(shapes)
  for (const shape of all) for (const standIn of standInsOf(shape) ?? []) all.add(standIn)
  return [...all].filter((shape) => !standInsOf(shape) && !isScalar(shape))
}

const isScalar = (shape: Shape): boolean =>
  shape.kind === 'literal' || (shape.kind === 'leaf' && !['unknown', 'array', 'record', 'object'].includes(shape.type))

const refusesUnknownKeys = (plan: Plan): boolean =>
  (plan.kind === 'routes' && plan.strict) ||
  contains(plan.source, (part) => (part.kind === 'struct' || part.kind === 'dict') && !!part.closed)

/** What any of some readers wants. `below` does the same for the readers of a part. */
const wantedByAny = (
  readers: ReadonlyArray<Shape>,
  isStrict: boolean,
  below: (shapes: ReadonlyArray<Shape>) => () => Wanted,
): Wanted => {
  if (readers.some(({ kind }) => kind === 'leaf')) return WHOLE_VALUE
  const structs = readers.filter((shape) => shape.kind === 'struct')
  const values = readers.flatMap((shape) => (shape.kind === 'dict' ? [shape.value] : []))
  const items = readers.flatMap((shape) => (shape.kind === 'list' ? [shape.item] : []))
  const tupleItems = readers.flatMap((shape) => (shape.kind === 'tuple' ? shape.items : []))
  const byKey = new Map<string, Array<Shape>>()
  for (const { key, shape } of structs.flatMap(({ fields }) => fields))
    entryOf(byKey, key, () => [...values]).push(shape)
  const names = isStrict && structs.length > 0 ? 'names' : undefined
  return {
    fields: structs.length > 0 ? new Map([...byKey].map(([key, shapes]) => [key, below(shapes)])) : undefined,
    others: values.length > 0 ? below(values) : names,
    items: items.length + tupleItems.length > 0 ? below([...items, ...tupleItems]) : undefined,
  }
}

export const wantedBy: (plan: Plan) => Wanted = /* @__PURE__ */ memo((plan: Plan) => {
  // A strict mapping that is nested has the outer codec refuse keys for it, so one anywhere counts everywhere.
  const isStrict = [plan, ...reachable(plan)].some(refusesUnknownKeys)
  const ids = new Map<Shape, number>()
  const made = new Map<string, Wanted>()
  // The same readers give the same answer, which is what ends a recursive codec.
  const below = (shapes: ReadonlyArray<Shape>): (() => Wanted) =>
    once(() => {
      const readers = readersAmong(shapes)
      const key = readers.map((shape) => entryOf(ids, shape, () => ids.size)).sort()
      return entryOf(made, key.join(), () => wantedByAny(readers, isStrict, below))
    })
  return below(shapesOfInput(plan))()
})
