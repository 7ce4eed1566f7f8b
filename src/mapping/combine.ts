// Mappings made of other mappings.
import { isRecord } from '../model/access.js'
import { define, definitionOf } from '../model/definition.js'
import { misused } from '../model/error.js'
import { once } from '../model/memo.js'
import { checkOptions } from '../model/options.js'
import { WILD, type Path } from '../model/path.js'
import type { Definition, Plan } from '../model/plan.js'
import { patternOf } from '../model/point.js'
import { composed, firstOfPlans, matched } from '../plan/combine.js'
import { configured, definedBy, mappingOf, type Mapping } from './mapping.js'

/** Limits and the choice of engine belong to a whole run, so a combination takes them from the first part that sets them. */
const combined = (mappings: () => ReadonlyArray<unknown>, make: (plans: ReadonlyArray<Plan>) => Plan): Mapping =>
  mappingOf(
    definedBy(() => {
      const parts = mappings().map(definitionOf)
      const limits = parts.find((part) => part.settings?.limits)?.settings?.limits
      const compile = parts.some((part) => part.settings?.compile === false) ? false : undefined
      return configured(
        define(() => make(parts.map((part) => part.plan()))),
        limits || compile === false ? { limits, compile } : undefined,
      )
    }),
  )

export const compose =
  (next: unknown) =>
  (first: unknown): Mapping =>
    combined(
      () => [first, next],
      (plans) => plans.reduce(composed),
    )

export const match = (tagPath: unknown, cases: unknown, options?: unknown): Mapping => {
  const entries = once(() => Object.entries(isRecord(cases) ? cases : misused('an object of mappings', cases)))
  const fallbacks = (): ReadonlyArray<unknown> =>
    Object.values(checkOptions(options, ['fallback'])).filter((one) => one !== undefined)
  return combined(
    () => [...entries().map(([, mapping]) => mapping), ...fallbacks()],
    (plans) => {
      const tag = patternOf(tagPath)
      if (tag.includes(WILD)) misused('a path with no wildcard as the tag', tagPath)
      const byTag = new Map(entries().map(([value], index) => [value, plans[index] as Plan]))
      return matched(tag as Path, byTag, plans[byTag.size])
    },
  )
}

export const firstOf = (...mappings: ReadonlyArray<unknown>): Mapping => combined(() => mappings, firstOfPlans)

export const lazy = (get: () => unknown): Mapping => {
  const inner = once(() => definedBy(() => definitionOf(get())))
  let entered = false
  // The inner definition does the remembering: it may be resolving now, and have its real plan only later.
  const guarded =
    <A>(read: (definition: Definition) => A) =>
    (): A => {
      if (entered) return read(definedBy(() => misused('a mapping that is not M.lazy of itself', undefined)))
      entered = inner().lazy === true
      try {
        return read(inner())
      } finally {
        entered = false
      }
    }
  return mappingOf({
    plan: guarded((definition) => definition.plan()),
    ends: guarded((definition) => definition.ends()),
    lazy: true,
  })
}
