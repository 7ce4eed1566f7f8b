import { isObject } from './access.js'
import { fault, faultsOf, misused, type MappingError } from './error.js'
import { boundedEntryOf, memo } from './memo.js'
import type { Definition, Ends, Plan, RoutesPlan } from './plan.js'
import { UNKNOWN } from './shape/shape.js'

/** The key under which a mapping holds its definition. */
export const DEFINITION: unique symbol = /* @__PURE__ */ Symbol('routelens')

export const isMapping = (value: unknown): value is { readonly [DEFINITION]: Definition } =>
  isObject(value) && DEFINITION in value

/** The definition behind a mapping. Throws `Faulty` for anything else. */
export const definitionOf = (mapping: unknown): Definition =>
  isMapping(mapping) ? mapping[DEFINITION] : misused('a built mapping', mapping)

/** A plan with no routes, to build others on. */
export const emptyPlan = (source = UNKNOWN as Ends['source'], target = source): RoutesPlan => ({
  kind: 'routes',
  source,
  target,
  routes: [],
  before: [],
  after: [],
  strict: false,
  faults: [],
})

export const faultyPlan = (faults: ReadonlyArray<MappingError>): Plan => ({ ...emptyPlan(), faults })

/** A definition that resolves on first use. Whatever resolving throws becomes its fault. */
export const define = (resolve: () => Plan, ends?: () => Ends | undefined): Definition => {
  let resolved: Plan | undefined
  let resolving = false
  const plan = (): Plan => {
    if (resolved) return resolved
    if (resolving)
      return faultyPlan([fault('a mapping is made of itself; recur through C.nested(M.lazy(...)) on a route')])
    resolving = true
    try {
      return (resolved = resolve())
    } catch (cause) {
      return (resolved = faultyPlan(faultsOf(cause)))
    }
  }
  return {
    plan,
    ends: () => {
      try {
        return ends?.() ?? plan()
      } catch {
        return plan()
      }
    },
  }
}

const derivations = /* @__PURE__ */ memo((_: Definition) => new Map<string, Definition>())

/** A definition made from another. It is remembered by `key`, so that making it for each request compiles it once. */
export const derive = (definition: Definition, key: string, make: () => Definition): Definition =>
  boundedEntryOf(derivations(definition), key, make)
