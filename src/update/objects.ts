// The objects and lists among the values of a shape. An update asks these questions at every call, so answers are kept.
import { isArray, isObject, isPlain, readKey } from '../model/access.js'
import { entryOf, memo } from '../model/memo.js'
import { indexOf, WILD, type Key } from '../model/path.js'
import { childOf, fieldOf, isList } from '../model/shape/path.js'
import { membersOf, outline, union, type Shape, type Solid } from '../model/shape/shape.js'
import { tagsOf, type Tag } from '../model/shape/tag.js'

/** Whether a shape's values are objects whose keys it declares: by name, or all alike. */
const declaresKeys = (shape: Shape): boolean => {
  const found = outline(shape)
  if (found.kind === 'union') return membersOf(found).some(declaresKeys)
  if (found.kind === 'intersection') return found.members.some(declaresKeys)
  return found.kind === 'struct' || (found.kind === 'dict' && !found.map)
}

export interface Objects {
  readonly members: ReadonlyArray<Shape>
  /** What tells them apart, if there are several. */
  readonly tag: Tag | undefined
  /** All of them, as one shape. */
  readonly any: Solid
}

/** The members of a shape that declare the keys of an object. */
export const objectsIn: (shape: Shape) => Objects = /* @__PURE__ */ memo((shape: Shape) => {
  const open = (member: Shape): ReadonlyArray<Shape> =>
    outline(member).kind === 'union' ? membersOf(outline(member)).flatMap(open) : [member]
  const members = open(shape).filter(declaresKeys)
  return { members, tag: members.length > 1 ? tagsOf(members)[0] : undefined, any: outline(union(members)) }
})

/** The shape of an object. `tagAt` reads its tag; where that tells nothing, it may be any of the members. */
export const shapeOfObject = (shape: Shape, tagAt?: (key: string) => unknown): Solid => {
  const { members, tag, any } = objectsIn(shape)
  const member = tag && tagAt && members[tag.positions.get(tagAt(tag.key)) ?? -1]
  return member ? outline(member) : any
}

/** The shape of the elements, if some values of a shape are arrays with declared elements. */
export const itemShapeOf: (shape: Shape) => Shape | undefined = /* @__PURE__ */ memo((shape: Shape) => {
  const found = outline(shape)
  if (found.kind === 'list') return found.item
  if (found.kind === 'tuple') return childOf(found, WILD)
  if (found.kind !== 'union' && found.kind !== 'intersection') return undefined
  const items = (found.kind === 'union' ? membersOf(found) : found.members).flatMap((one) => itemShapeOf(one) ?? [])
  return items.length > 0 ? union(items) : undefined
})

/** Whether a shape says what the parts of its values are. If not, they pass by reference. */
export const declaresParts: (shape: Shape) => boolean = /* @__PURE__ */ memo(
  (shape: Shape) => declaresKeys(shape) || (itemShapeOf(shape) !== undefined && childOf(shape, WILD) !== undefined),
)

/** Whether a shape takes any object as it is. */
export const takesAnyObject: (shape: Shape) => boolean = /* @__PURE__ */ memo((shape: Shape) =>
  membersOf(shape).some((member) => {
    const found = outline(member)
    return found.kind === 'leaf' && !isList(found) && childOf(found, '') !== undefined
  }),
)

const partShapes = /* @__PURE__ */ memo((_: Shape) => new Map<Key | typeof WILD, Shape | null>())

const keysNamedBy: (shape: Shape) => (key: string) => boolean = /* @__PURE__ */ memo((shape: Shape) => {
  const found = outline(shape)
  if (found.kind === 'struct') return (key) => fieldOf(found, key) !== undefined
  if (found.kind === 'tuple') return (key) => Number(key) < found.items.length
  const members = found.kind === 'union' ? membersOf(found) : found.kind === 'intersection' ? found.members : []
  return (key) => members.some((member) => keysNamedBy(member)(key))
})

/** `childOf`, remembered. The keys that a shape does not name are the caller's to choose, and share one answer. */
export const partShapeOf = (shape: Shape, key: Key): Shape | undefined => {
  const known = partShapes(shape)
  const found = known.get(key)
  if (found !== undefined) return found ?? undefined
  if (keysNamedBy(shape)(String(key))) return entryOf(known, key, () => childOf(shape, key) ?? null) ?? undefined
  const item = itemShapeOf(shape)
  if (item && indexOf(key) === undefined) return childOf(shape, key)
  const ofAnyKey = (): Shape | null => item ?? childOf(shape, key) ?? null
  return entryOf(known, WILD, ofAnyKey) ?? undefined
}

/** Whether two values are the same in all that can be seen of them. */
export const isSame = (a: unknown, b: unknown): boolean => {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false
  if (a instanceof Date) return a.getTime() === (b as unknown as Date).getTime()
  if (a instanceof Set || a instanceof Map) return isSame([...a], [...(b as unknown as Iterable<unknown>)])
  if (isArray(a)) return a.length === b['length'] && a.every((item, index) => isSame(item, b[index]))
  const keys = new Set([...Object.keys(a), ...Object.keys(b)])
  // An instance with no keys keeps its state to itself.
  return (keys.size > 0 || isPlain(a)) && [...keys].every((key) => isSame(readKey(a, key), readKey(b, key)))
}
