// Users' functions are written for whole values. On a patch they run only as far as it has what they read.
import { isPlain, readKey } from '../model/access.js'
import type { Path } from '../model/path.js'
import { fieldsOf } from '../model/shape/path.js'
import type { Shape } from '../model/shape/shape.js'

export interface Outcome {
  readonly result?: unknown
  /** The first field that the function read and the patch lacks. There is then no result. */
  readonly lacked?: Path
  readonly readAny: boolean
}

const LACKED = /* @__PURE__ */ Symbol('the patch lacks this field')

/** Calls `fn` on a view of a patch, in which reading a field that the patch lacks ends the call. */
export const onPatch = (patch: unknown, shape: Shape, fn: (view: unknown) => unknown): Outcome => {
  let lacked: Path | undefined
  let readAny = false
  // The result may hold parts of the view, which must then read as a plain patch.
  let watching = true
  const viewOf = (value: unknown, own: Shape, path: Path): unknown => {
    if (!isPlain(value) || fieldsOf(own).length === 0) return value
    const view = {}
    for (const { key, shape: inner } of fieldsOf(own)) {
      const get = (): unknown => {
        const found = readKey(value, key)
        if (!watching) return found
        readAny = true
        if (found !== undefined) return viewOf(found, inner, [...path, key])
        lacked ??= [...path, key]
        throw LACKED
      }
      Object.defineProperty(view, key, { get, enumerable: true })
    }
    return view
  }
  try {
    const result = fn(viewOf(patch, shape, []))
    return lacked ? { lacked, readAny } : { result, readAny }
  } catch (cause) {
    if (lacked) return { lacked, readAny }
    throw cause
  } finally {
    watching = false
  }
}
