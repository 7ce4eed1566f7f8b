// The keys of an input that a schema's structure does not declare.
import { isArray, isObject, isPlain, readMember, writeKey } from '../../access.js'
import { WILD, type Path } from '../../path.js'
import { intersect } from '../build.js'
import { membersFor } from '../encode.js'
import { childOf, fieldsOf } from '../path.js'
import { holds, outline, union, UNKNOWN, type Shape } from '../shape.js'

/** As `childOf`, but a record declares only the keys that it takes. */
const declaredAt = (shape: Shape, key: string): Shape | undefined => {
  const found = outline(shape)
  if (found.kind === 'dict') return holds(found.key, key) ? found.value : undefined
  if (found.kind !== 'union' && found.kind !== 'intersection') return childOf(found, key)
  const children = found.members.flatMap((member) => declaredAt(member, key) ?? [])
  if (children.length === 0) return undefined
  return found.kind === 'union' ? union(children) : children.reduce(intersect)
}

const listsKeys = (shape: Shape): boolean => {
  const found = outline(shape)
  if (found.kind === 'union' || found.kind === 'intersection') return found.members.some(listsKeys)
  return found.kind === 'struct' || found.kind === 'dict'
}

export interface Declared {
  /** The value without its undeclared keys; the value itself, if it has none. */
  readonly part: unknown
  readonly undeclared: ReadonlyArray<Path>
}

export const declaredIn = (root: unknown, structure: Shape = UNKNOWN): Declared => {
  const undeclared: Array<Path> = []
  const above = new Set<unknown>()
  const partOf = (value: unknown, whole: Shape, path: Path): unknown => {
    if (whole === UNKNOWN || !isObject(value) || above.has(value)) return value
    // A key of one member of a union is not declared in a value of another.
    const shape = union(membersFor(whole, value))
    const isList = isArray(value)
    if (!isList && !listsKeys(shape)) return value
    above.add(value)
    const before = undeclared.length
    const copy = isList ? [] : {}
    // An instance may have its fields from its class.
    const inherited = isList || isPlain(value) ? [] : fieldsOf(shape).filter(({ key }) => key in value)
    for (const key of new Set([...Object.keys(value), ...inherited.map((field) => field.key)])) {
      const step = isList ? Number(key) : key
      const child = isList ? (childOf(shape, step) ?? childOf(shape, WILD) ?? UNKNOWN) : declaredAt(shape, key)
      if (child) writeKey(copy, key, partOf(readMember(value, key), child, [...path, step]))
      else undeclared.push([...path, step])
    }
    above.delete(value)
    return undeclared.length === before ? value : copy
  }
  return { part: partOf(root, structure, []), undeclared }
}
