// Under `cycles: 'preserve'`, a reference to an object that is still being made gets a shell, which is filled later.
import { defineKey, isObject, readMember, type Bag } from '../model/access.js'
import { outline, present, type Shape } from '../model/shape/shape.js'
import { FAIL } from './run.js'

/** An empty object, and the function that fills it from a result and tells whether it could. */
export type Shell = readonly [object, (result: unknown) => boolean]

export const shellFor = (shape: Shape): Shell => {
  const found = outline(present(shape))
  if (found.kind === 'list' && found.set) {
    const set = new Set()
    return [set, (result) => result instanceof Set && (result.forEach((item) => set.add(item)), true)]
  }
  if (found.kind === 'dict' && found.map) {
    const map = new Map()
    return [map, (result) => result instanceof Map && (result.forEach((item, key) => map.set(key, item)), true)]
  }
  const keys = found.kind === 'struct' && found.class ? found.fields.map((field) => field.key) : []
  const [shell, fill] = (found.kind === 'struct' && found.class?.begin?.()) || [
    found.kind === 'list' || found.kind === 'tuple' ? [] : {},
  ]
  const complete = (result: unknown): boolean => {
    if (!isObject(result) || Array.isArray(result) !== Array.isArray(shell)) return false
    if (fill) {
      const fields: Bag = {}
      for (const key of keys) if (readMember(result, key) !== undefined) defineKey(fields, key, readMember(result, key))
      fill(fields)
    } else {
      Object.defineProperties(
        Object.setPrototypeOf(shell, Object.getPrototypeOf(result)),
        Object.getOwnPropertyDescriptors(result),
      )
    }
    // Private state is not copied with the properties: this read then throws.
    for (const key of keys) readMember(shell, key)
    return true
  }
  if (!fill && found.kind === 'struct' && found.class) Object.setPrototypeOf(shell, found.class.prototype)
  return [shell, complete]
}

/** The shell, now holding what the result does; `FAIL` if it cannot. */
export const completed = ([shell, complete]: Shell, result: unknown): unknown => {
  try {
    return result === shell || complete(result) ? shell : FAIL
  } catch {
    return FAIL
  }
}
