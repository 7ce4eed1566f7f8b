// How the mappings of a document use one another.
import { entryOf, memo } from '../model/memo.js'
import { LIMITS } from './limits.js'
import type { Faults } from './node.js'
import type { Unit } from './unit.js'

/** A mapping, and all that it uses at any remove. */
export const reach: (unit: Unit) => ReadonlySet<Unit> = memo((unit: Unit) => {
  const found = new Set([unit])
  for (const one of found) for (const use of one.uses) found.add(use.unit)
  return found
})

export const TOO_TALL = `is built on a chain of more than ${LIMITS.depth} mappings`

/**
 * Engines write a mapping out wherever it is used, unless it is recursive. So thirty short mappings, each of which uses
 * the next twice, would be a billion routes. Gives whether every mapping is within the limits.
 */
export const checkSizes = (units: ReadonlyArray<Unit>, faults: Faults): boolean => {
  const sizes = new Map<Unit, { readonly routes: number; readonly height: number }>()
  const sizeOf = (unit: Unit, depth: number): { readonly routes: number; readonly height: number } =>
    entryOf(sizes, unit, () => {
      if (depth > LIMITS.depth) return { routes: 0, height: Infinity }
      const parts = unit.uses
        .filter((use) => use.copied || !reach(use.unit).has(unit))
        .map((use) => sizeOf(use.unit, depth + 1))
      return {
        routes: parts.reduce((sum, part) => sum + part.routes, Math.max(1, unit.routes)),
        height: parts.reduce((most, part) => Math.max(most, part.height + 1), 0),
      }
    })
  return units.every((unit) => {
    const { routes, height } = sizeOf(unit, 0)
    if (height > LIMITS.depth) return faults.add(unit.node, TOO_TALL, 'too_deep')
    const message = `has more than ${LIMITS.routes} routes, with those of the mappings that it uses`
    return routes <= LIMITS.routes || faults.add(unit.node, message, 'too_large')
  })
}
