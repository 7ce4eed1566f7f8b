// A tuple's codec passes over the items that it does not declare. In an edit they are a change, which must not be lost.
import { isArray, isObject } from '../../model/access.js'
import { memo } from '../../model/memo.js'
import type { Key, Path } from '../../model/path.js'
import { contains, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { comparableKeys, partOf } from '../equal.js'

const hasTuple = /* @__PURE__ */ memo((shape: Shape) => contains(shape, (part) => part.kind === 'tuple'))

/** For each list in `given` that is longer than in `checked`, which its codec made of it: its first extra item. */
export const surplusItems = (shape: Shape, given: unknown, checked: unknown): ReadonlyArray<Path> => {
  const found: Array<Path> = []
  const seen = new Set<unknown>()
  const path: Array<Key> = []
  const visit = (whole: unknown, kept: unknown): void => {
    if (whole === kept || !isObject(whole) || !isObject(kept) || seen.has(whole)) return
    seen.add(whole)
    if (isArray(whole) && isArray(kept) && whole.length > kept.length) found.push([...path, kept.length])
    for (const key of isArray(kept) ? kept.keys() : (comparableKeys(UNKNOWN, kept, kept) ?? Object.keys(kept))) {
      path.push(typeof key === 'number' || typeof key === 'string' ? key : '*')
      visit(partOf(whole, key), partOf(kept, key))
      path.pop()
    }
  }
  if (hasTuple(shape)) visit(given, checked)
  return found
}
