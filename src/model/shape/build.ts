// Shapes made from other shapes.
import { entryOf, memo, once } from '../memo.js'
import { meets, WILD, type Pattern, type Segment } from '../path.js'
import {
  isLeaky,
  isUnknown,
  lazy,
  outline,
  shapeOfField,
  solid,
  type Custom,
  type Field,
  type Shape,
  type Struct,
} from './shape.js'
import { around } from './wrapper.js'

const intersections = /* @__PURE__ */ memo((_: Shape) => new WeakMap<Shape, Shape>())

const mergeStructs = (a: Struct, b: Struct): Struct => {
  const fields = new Map<string, Field>()
  for (const field of [...a.fields, ...b.fields]) {
    const twin = fields.get(field.key) ?? field
    const optional = twin.optional && field.optional
    const same = optional || twin.shape === field.shape
    const shape = same ? intersect(twin.shape, field.shape) : intersect(shapeOfField(twin), shapeOfField(field))
    fields.set(field.key, { key: field.key, shape, optional })
  }
  return { kind: 'struct', fields: [...fields.values()], exact: a.exact && b.exact }
}

/** Both shapes at once. Objects merge into one, so that an intersection costs nothing at run time. */
export const intersect = (a: Shape, b: Shape): Shape => {
  if (a === b || isUnknown(b)) return a
  if (isUnknown(a)) return b
  return entryOf(intersections(a), b, (): Shape => {
    if (a.kind === 'lazy' || b.kind === 'lazy') return lazy(once(() => intersect(solid(a), solid(b))))
    if (a.kind === 'struct' && b.kind === 'struct' && !a.class && !b.class) return mergeStructs(a, b)
    return { kind: 'intersection', members: [a, b].flatMap((one) => (one.kind === 'intersection' ? one.members : one)) }
  })
}

type Change = (part: Shape, key?: Segment) => Shape

const mapCustom = (shape: Custom, change: Change): Shape => {
  const { codec, inner } = shape
  if (inner?.absent) return around(codec, { ...inner, shape: change(inner.shape, inner.key) })
  if (!shape.like || shape.parse) return shape
  const like = change(shape.like)
  return { ...shape, like, inner: inner && { ...inner, shape: like } }
}

/** The one way to rewrite a shape: a copy with each part changed. `key` is the step to that part, if reaching it takes one. */
export const mapParts = (shape: Shape, change: Change): Shape => {
  switch (shape.kind) {
    case 'struct':
      return { ...shape, fields: shape.fields.map((field) => ({ ...field, shape: change(field.shape, field.key) })) }
    case 'list':
      return { ...shape, item: change(shape.item, WILD) }
    case 'tuple':
      return { ...shape, items: shape.items.map(change) }
    case 'dict':
      return { ...shape, value: change(shape.value, WILD) }
    case 'union':
    case 'intersection':
      return { ...shape, members: shape.members.map((member) => change(member)) }
    case 'refined':
      return { ...shape, base: change(shape.base) }
    case 'custom':
      return mapCustom(shape, change)
    case 'lazy':
      return lazy(once(() => change(shape.force())))
    case 'leaf':
    case 'literal':
      return shape
  }
}

/** The keys that a shape may declare at its top, or `undefined` if it may take any. */
const declaredKeys = (shape: Shape): ReadonlyArray<string> | undefined => {
  const found = outline(shape)
  switch (found.kind) {
    case 'struct':
      return found.fields.map((field) => field.key)
    case 'literal':
      return []
    case 'union':
    case 'intersection': {
      const lists = found.members.map(declaredKeys)
      return lists.every((keys) => keys !== undefined) ? lists.flat() : undefined
    }
    case 'leaf':
    case 'list':
    case 'tuple':
    case 'dict':
    case 'custom':
      return undefined
  }
}

/** Closes a member of an intersection, which must let its siblings' keys be. */
const closeBeside = (shape: Shape, others: ReadonlyArray<string> | undefined): Shape => {
  const closed = close(shape)
  if (closed.kind === 'struct') return { ...closed, closed: others }
  if (closed.kind === 'dict' || isLeaky(closed)) return { ...closed, closed: false }
  return mapParts(shape, (part, key) => (key === undefined ? closeBeside(part, others) : close(part)))
}

const closedShapes = /* @__PURE__ */ new WeakSet<Shape>()

const closedCopy: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (shape.kind === 'intersection') {
    const members = shape.members.map((member) =>
      closeBeside(member, declaredKeys({ ...shape, members: shape.members.filter((other) => other !== member) })),
    )
    return { ...shape, members }
  }
  const inner = mapParts(shape, (part) => close(part))
  if (inner.kind === 'struct') return { ...inner, closed: inner.closed ?? [] }
  if (inner.kind === 'custom' && inner.whenClosed) return { ...inner, ...inner.whenClosed }
  return inner.kind === 'dict' || isLeaky(inner) ? { ...inner, closed: true } : inner
})

/** A shape that rejects undeclared keys at every depth. Closing it again gives the same shape, so recursion ends. */
export const close = (shape: Shape): Shape => {
  const closed = closedShapes.has(shape) ? shape : closedCopy(shape)
  closedShapes.add(closed)
  return closed
}

/** A shape that rejects undeclared keys at and below a path. */
export const closeAt = (shape: Shape, path: Pattern): Shape => {
  const [head, ...rest] = path
  if (head === undefined) return close(shape)
  if (closedShapes.has(shape)) return shape
  return mapParts(shape, (part, key) =>
    key === undefined ? closeAt(part, path) : meets(key, head) ? closeAt(part, rest) : part,
  )
}
