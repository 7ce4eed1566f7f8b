// What is certain about the values on a route. Engines skip the checks that these shapes make needless.
import { allChecks, reading } from '../model/check.js'
import { indexOf, WILD } from '../model/path.js'
import type { Check, Point, Route } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { isList, shapeRead } from '../model/shape/path.js'
import {
  ABSENT,
  admits,
  isSimple,
  lazy,
  leaf,
  list,
  literal,
  membersOf,
  outline,
  passes,
  present,
  RECORD,
  struct,
  union,
  UNKNOWN,
  type Shape,
} from '../model/shape/shape.js'
import { isAlways, type Branch } from './tree.js'
import { optionOf, someOf } from '../model/shape/wrapper.js'

/** The shape of a user's fallback or constant, as far as it can be told. */
export const shapeOfValue = (value: unknown, widen: boolean): Shape => {
  const type = typeof value
  if (value == null) return literal(value)
  if (type !== 'string' && type !== 'number' && type !== 'boolean' && type !== 'bigint') return UNKNOWN
  return widen || Number.isNaN(value) ? leaf(type) : literal(value)
}

/** The shape of the elements of a list, or of the values of a record. */
export const itemOf = (shape: Shape): Shape =>
  union(
    membersOf(shape).map((member) => {
      const found = outline(member)
      if (found.kind === 'tuple') return union(found.items)
      return found.kind === 'list' ? found.item : found.kind === 'dict' ? found.value : UNKNOWN
    }),
  )

export const gives = (check: Check, input: Shape): Shape => {
  if (check.gives) return typeof check.gives === 'function' ? check.gives(input) : check.gives
  switch (check.kind) {
    case 'chain':
      return givenBy(check.checks, input)
    case 'each':
    case 'values': {
      const found = outline(input)
      const item = gives(check.check, itemOf(input))
      if (check.kind === 'values') return found.kind === 'dict' ? { ...found, value: item } : UNKNOWN
      if (found.kind === 'list') return { ...found, item }
      return isList(found) ? list(item) : UNKNOWN
    }
    case 'ifSome':
      return optionOf(gives(check.check, inputInside(check, input)))
    case 'ifPresent': {
      const passing = (check.runsOnNull ? [undefined] : [null, undefined]).filter((value) => admits(input, value))
      return union([gives(check.check, inputInside(check, input)), literal(...passing)])
    }
    case 'orElse':
      return union([present(input), shapeOfValue(check.value, false)])
    case 'mapping': {
      const { definition } = check
      return definition.lazy ? lazy(() => definition.plan().target) : definition.plan().target
    }
    case 'read':
      return check.shape
    case 'call':
    case 'scoped':
    case 'apply':
    case 'native':
      return check.role === 'validate' ? input : UNKNOWN
  }
}

export const givenBy = (checks: ReadonlyArray<Check>, input: Shape): Shape =>
  checks.reduce((shape, check) => gives(check, shape), input)

/** What the check inside a wrapper, such as `each`, is given. */
export const inputInside = (check: Check, input: Shape): Shape => {
  if (check.kind === 'ifSome') return someOf(input) ?? UNKNOWN
  if (check.kind !== 'ifPresent') return itemOf(input)
  return check.runsOnNull && admits(input, null) ? union([present(input), literal(null)]) : present(input)
}

/** The shape of the value at a point. */
export const shapeAtPoint = (point: Point, source: Shape): Shape => {
  switch (point.kind) {
    case 'path':
      return shapeRead(source, point.path) ?? ABSENT
    case 'none':
      return ABSENT
    case 'firstOf': {
      const shapes = point.points.map((one) => shapeAtPoint(one, source))
      const mayLack = shapes.every((shape) => admits(shape, null) || admits(shape, undefined))
      return union([...shapes.map(present), ...(mayLack ? [ABSENT] : [])])
    }
    case 'pick':
      return struct(point.fields.map(([key, field]) => ({ key, shape: shapeAtPoint(field, source), optional: false })))
    case 'within':
      return shapeAtPoint(point.inner, shapeAtPoint(point.outer, source))
    case 'derived': {
      const input = shapeAtPoint(point.from, source)
      const output = givenBy(point.checks, input)
      return point.conditions.length > 0 && output !== input ? union([output, input]) : output
    }
    case 'optic':
    case 'method':
    case 'setter':
      return UNKNOWN
  }
}

export const shapeOfRoute = (route: Route, source: Shape): Shape =>
  givenBy(route.checks, shapeAtPoint(route.from, source))

/** Whether a value of a shape may be an array. */
export const mayBeList = (shape: Shape): boolean =>
  membersOf(shape).some((member) => {
    const found = outline(member)
    return isSimple(found) ? passes(found, []) : found.kind !== 'struct' && found.kind !== 'dict'
  })

/** Whether no value of a shape has parts that a check would copy. */
export const isScalar = (shape: Shape): boolean =>
  membersOf(shape).every((member) => {
    const found = outline(member)
    return isSimple(found) || found.kind === 'custom'
  })

/**
 * A route's checks, for when its value has the shape `given` and its own mapping declares `own`. Fields that only the
 * outer mapping declares are stripped first, unless a nested mapping will leave them behind anyway.
 */
export const narrowed = (checks: ReadonlyArray<Check>, given: Shape, own: Shape): ReadonlyArray<Check> =>
  isScalar(own) ||
  fits(present(given), own, 'exactly') ||
  allChecks(checks.slice(0, 1)).some((check) => check.kind === 'mapping')
    ? checks
    : [reading(own, 'typed'), ...checks]

/** The target of a mapping that has no target codec. */
export const inferTarget = (branch: Branch, source: Shape): Shape => {
  const own = branch.routes.map((route) => shapeOfRoute(route, source))
  const always = branch.routes.some(isAlways)
  if (branch.children.size === 0) {
    if (own.length === 0) return struct([])
    if (branch.path.includes(WILD))
      return union(
        own
          .map((shape) => branch.path.reduce((s, key) => (key === WILD ? itemOf(present(s)) : s), shape))
          .concat(ABSENT),
      )
    return union(always ? own : [...own, ABSENT])
  }
  const item = branch.children.get(WILD)
  const whole = own.length > 0 ? outline(present(union(own))) : undefined
  if (item) return whole ? UNKNOWN : list(inferTarget(item, source))
  if (whole && whole.kind !== 'struct') return branch.path.length > 0 ? UNKNOWN : RECORD
  if (branch.isList && !whole && [...branch.children.keys()].every((key) => indexOf(key) !== undefined)) {
    const items: Array<Shape | undefined> = []
    for (const [key, child] of branch.children) items[Number(key)] = inferTarget(child, source)
    return { kind: 'tuple', items: Array.from(items, (item) => item ?? ABSENT) }
  }
  const fields = new Map(whole?.fields.map((field) => [field.key, always ? field : { ...field, optional: true }]))
  for (const [key, child] of branch.children) {
    const shape = inferTarget(child, source)
    const ignored =
      child.children.size === 0 && child.routes.every((route) => route.role === 'ignore' && isAlways(route))
    const under = fields.get(key as string)?.shape
    if (ignored) fields.delete(key as string)
    else if (under && !child.routes.some(isAlways))
      fields.set(key as string, { key: key as string, shape: UNKNOWN, optional: true })
    else fields.set(key as string, { key: key as string, shape, optional: admits(shape, undefined) })
  }
  const passing = [null, undefined].filter((value) => own.some((shape) => admits(shape, value)))
  return union([struct([...fields.values()]), literal(...passing)])
}
