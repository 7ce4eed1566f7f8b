// Refuses routes on which an opaque codec would let a field out, or could never take its value.
import { fault, type MappingError } from '../model/error.js'
import { showPath, WILD, type Pattern } from '../model/path.js'
import type { RoutesPlan } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { tellStructure } from '../model/shape/foreign.js'
import { childOf, elementOf, fieldsOf, shapeRead } from '../model/shape/path.js'
import { isOf, pathsReadBy, someScalars, tried } from '../model/shape/probe/trial.js'
import {
  contains,
  holds,
  isOpaque,
  membersOf,
  outline,
  present,
  type Custom,
  type Shape,
} from '../model/shape/shape.js'
import { shapeOfRoute } from './infer.js'
import { lostRename } from './renames.js'

/** A made-up value with every field of a shape, as far as that can be had. */
const specimenOf = (shape: Shape, depth = 0): unknown => {
  const [first = shape] = membersOf(outline(present(shape)))
  const found = outline(first)
  const element = elementOf(found)
  if (found.kind === 'literal') return found.values[0]
  if (!element && fieldsOf(found).length === 0)
    return someScalars().find((value) => tried(() => holds(present(shape), value)))
  const inner = (part: Shape): unknown => (depth < 4 ? specimenOf(part, depth + 1) : undefined)
  if (found.kind === 'tuple') return found.items.map(inner)
  if (element) return found.kind === 'dict' ? { key: inner(element) } : [inner(element)]
  return Object.fromEntries(fieldsOf(found).map((field) => [field.key, inner(field.shape)]))
}

/** The first key that a codec's `is` passes over in an object whose other keys it looks at. */
const uncheckedKey = (value: unknown, read: ReadonlyArray<string>, prefix = ''): string | undefined => {
  if (typeof value !== 'object' || value === null || !read.some((path) => path.startsWith(prefix))) return undefined
  for (const [key, part] of Object.entries(value)) {
    const unchecked = read.includes(prefix + key) ? uncheckedKey(part, read, `${prefix}${key}.`) : prefix + key
    if (unchecked !== undefined) return unchecked
  }
  return undefined
}

const objectionTo = (given: Shape, { codec, suspected, recheck }: Custom): string | undefined => {
  const hasFields = contains(given, (part) => part.kind === 'struct')
  const isPlainData = !contains(given, (part) => isOpaque(part) || (part.kind === 'struct' && part.class !== undefined))
  // Another library's schema drops undeclared keys itself, and so does a structure that the first value confirms.
  const isStripped =
    recheck || suspected?.shapes.some((shape) => fits(given, shape, 'likely') && !lostRename(given, shape))
  if (!hasFields || isStripped || contains(given, (part) => part.kind === 'custom' && part.codec === codec))
    return undefined
  const specimen = specimenOf(given)
  const read = pathsReadBy(codec.is, specimen)
  const key = uncheckedKey(specimen, read)
  if (key !== undefined) return `${key} may come out unchecked, since ${tellStructure(codec.name)}`
  const isNeverTaken = isPlainData && read.length === 0 && outline(given).kind === 'struct' && !isOf(codec, specimen)
  return isNeverTaken && tried(() => holds(given, specimen))
    ? `a plain object is no ${codec.name}; convert it with C.decode`
    : undefined
}

const faultsBetween = (
  given: Shape,
  wanted: Shape,
  path: Pattern,
  seen: ReadonlyArray<Shape>,
): ReadonlyArray<MappingError> =>
  membersOf(outline(wanted))
    .map(outline)
    .flatMap((member) => {
      if (given === wanted || seen.includes(member) || !contains(member, isOpaque)) return []
      if (member.kind === 'custom') {
        const objection = objectionTo(given, member)
        return objection ? [fault(`in ${showPath(path) || 'the target'}, ${objection}`, path)] : []
      }
      const element = elementOf(member)
      const pairs = element
        ? membersOf(outline(given)).map((one) => [WILD, elementOf(one), element] as const)
        : fieldsOf(member).map(({ key, shape }) => [key, childOf(given, key), shape] as const)
      return pairs.flatMap(([key, from, into]) =>
        from ? faultsBetween(from, into, [...path, key], [...seen, member]) : [],
      )
    })

/** It looks at the results of nested mappings, so it is for a plan that has been resolved. */
export const opaqueFaultsOf = (plan: RoutesPlan): ReadonlyArray<MappingError> => {
  if (plan.faults.length > 0 || plan.open === 'target' || !contains(plan.target, isOpaque)) return []
  return plan.routes.flatMap((route) => {
    const wanted = route.to.kind === 'path' && shapeRead(plan.target, route.to.path)
    if (!wanted || route.to.kind !== 'path') return []
    return faultsBetween(shapeOfRoute(route, plan.source), wanted, route.to.path, []).slice(0, 1)
  })
}
