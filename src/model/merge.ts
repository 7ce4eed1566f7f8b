// Two values that each hold a part of one thing, as one value.
import { isObject, isPlain, isRecord, readKey, writeKey } from './access.js'
import type { Key } from './path.js'

/** What decides where two values disagree. */
export interface Merging {
  /** Between two values that are not both objects or both lists. */
  readonly choose: (a: unknown, b: unknown, input: unknown) => unknown
  /** Between the lengths of two lists. */
  readonly length: (a: number, b: number) => number
}

/** Merges objects by key and lists by index. `input` is what both were read from, if they were. */
export const mergeValues = (a: unknown, b: unknown, merging: Merging, input?: unknown): unknown => {
  if (Object.is(a, b)) return a
  const inside = (key: Key): unknown => (isObject(input) ? readKey(input, key) : undefined)
  if (Array.isArray(a) && Array.isArray(b))
    return a
      .slice(0, merging.length(a.length, b.length))
      .map((item, at) => mergeValues(item, b[at], merging, inside(at)))
  if (!isRecord(a) || !isRecord(b) || !((isPlain(a) || a === input) && (isPlain(b) || b === input)))
    return merging.choose(a, b, input)
  // Not a spread: V8 is slow to add keys to a clone.
  const both = {}
  for (const key of Object.keys(a))
    writeKey(both, key, Object.hasOwn(b, key) ? mergeValues(a[key], b[key], merging, inside(key)) : a[key])
  for (const key of Object.keys(b)) if (!Object.hasOwn(a, key)) writeKey(both, key, b[key])
  return both
}
