// `P.find`: a selector as a monocle-ts lens, and as the end of a route.
import type { Lens } from '#monocle-ts/Lens'
import { isObject, isPlain } from '../../model/access.js'
import { fault, Faulty, misused } from '../../model/error.js'
import { WILD, type Path } from '../../model/path.js'
import { patternOf, pointing } from '../../model/point.js'
import { isLiteral } from '../../checks/support.js'
import { pointOfSelector } from './routes.js'
import { select, written, type Match, type Selector } from './selector.js'

const selectors = /* @__PURE__ */ new WeakMap<object, () => Selector>()

const pathOf = (path: unknown): Path => {
  const pattern = patternOf(path)
  if (pattern.includes(WILD))
    throw new Faulty(fault('P.find reads one value, so its paths have no wildcard; use it under C.each'))
  return pattern as Path
}

const matchOf = (fields: unknown): Match => {
  const match = isPlain(fields) ? Object.entries(fields) : []
  const isSound = match.length > 0 && match.every(([, value]) => value !== undefined && isLiteral(value))
  return isSound ? match : misused('an object of text, numbers or booleans to find an element by', fields)
}

/** Works a selector out now, as its arguments may change later. What that throws, each call throws. */
const selectorFrom = (list: unknown, fields: unknown, inner: unknown): (() => Selector) => {
  try {
    const deeper = isObject(inner) && selectors.get(inner)
    const selector = [...pathOf(list), matchOf(fields), ...(deeper ? deeper() : pathOf(inner))]
    return () => selector
  } catch (cause) {
    return () => {
      throw cause
    }
  }
}

/** Bad arguments are the fault of the mapping that uses the lens; by itself it then finds and sets nothing. */
const lensOf = (selectorOf: () => Selector): Lens<unknown, unknown> => {
  try {
    const selector = selectorOf()
    return { get: (whole) => select(whole, selector), set: (value) => (whole) => written(whole, selector, value) }
  } catch {
    return { get: () => undefined, set: () => (whole) => whole }
  }
}

export const find = (list: unknown, fields: unknown, inner: unknown = []): Lens<unknown, unknown> => {
  const selector = selectorFrom(list, fields, inner)
  const lens = pointing(lensOf(selector), () => pointOfSelector(selector()))
  selectors.set(lens, selector)
  return lens
}
