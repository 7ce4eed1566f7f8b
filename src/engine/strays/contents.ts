// All that a value holds, at any depth, laid out so that a stray can be looked up in it.
import { isArray, isObject, readMember, type Bag } from '../../model/access.js'
import { entryOf } from '../../model/memo.js'
import { declaredMembersOf } from '../../model/shape/members.js'
import { childOf, fieldsOf } from '../../model/shape/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'

/** The likenesses of the values under each key. */
type Entries = Map<unknown, Set<unknown>>

export interface Contents {
  /** Itself, and each object and primitive in it. */
  readonly values: Map<unknown, Shape>
  /** The getters of its own properties. None of them has been called. */
  readonly getters: Set<unknown>
  /** The entries that its shape has a field for, and the others. */
  readonly declared: Entries
  readonly undeclared: Entries
  /** The words of each of its primitives, in order; and of each list's, which may be a key and its value. */
  readonly texts: Array<ReadonlyArray<string>>
}

/** An object is known by its keys, which a copy of it shares. */
const likenessOf = (value: unknown): unknown =>
  isObject(value) && !ArrayBuffer.isView(value) ? `{${Object.keys(value).join()}}` : value

export const holdsEntry = (entries: Entries, key: string, value: unknown): boolean =>
  entries.get(key)?.has(likenessOf(value)) === true

export const wordsOf = (primitive: unknown): ReadonlyArray<string> => String(primitive).match(/[\p{L}\p{N}]+/gu) ?? []

export const getterOf = (object: object, key: string): unknown =>
  (Object.getOwnPropertyDescriptor(object, key) as Bag | undefined)?.['get']

const entriesOf = (object: Bag, getters: Set<unknown>): Iterable<readonly [unknown, unknown]> => {
  if (object instanceof Map || object instanceof Set) return object.entries()
  if (ArrayBuffer.isView(object)) return []
  const entries = declaredMembersOf(object).map((key) => [key, readMember(object, key)] as const)
  for (const key of Object.keys(object)) {
    const getter = getterOf(object, key)
    if (getter) getters.add(getter)
    else entries.push([key, object[key]])
  }
  return entries
}

/** It passes over whatever stands, undeclared, under one of the keys in `skipped`. */
export const contentsOf = (root: unknown, rootShape: Shape = UNKNOWN, skipped?: ReadonlySet<unknown>): Contents => {
  const values = new Map([[root, rootShape]])
  const contents: Contents = { values, getters: new Set(), declared: new Map(), undeclared: new Map(), texts: [] }
  for (const [value, shape] of values) {
    if (!isObject(value)) {
      contents.texts.push(wordsOf(value))
      continue
    }
    if (isArray(value)) contents.texts.push(value.flatMap((item) => (isObject(item) ? [] : wordsOf(item))))
    const fields = new Set<unknown>(fieldsOf(shape).map(({ key }) => key))
    for (const [key, part] of entriesOf(value, contents.getters)) {
      if (!fields.has(key) && skipped?.has(key)) continue
      entryOf(fields.has(key) ? contents.declared : contents.undeclared, key, () => new Set()).add(likenessOf(part))
      values.set(part, (typeof key === 'string' && childOf(shape, key)) || UNKNOWN)
    }
  }
  return contents
}
