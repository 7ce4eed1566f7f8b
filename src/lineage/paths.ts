// Arithmetic on patterns. In lineage a pattern stands for all that is at or below it.
import { contract, overlaps, printPath, WILD, type Pattern, type Segment } from '../model/path.js'
import { childOf } from '../model/shape/path.js'
import { membersOf, outline, solid, union, type Shape } from '../model/shape/shape.js'

export type Patterns = ReadonlyArray<Pattern>

export const distinct = (patterns: Patterns): Patterns =>
  patterns.length < 2
    ? patterns
    : [...new Map(patterns.map((one) => [JSON.stringify(printPath(one).map(String)), one])).values()]

/** A path from the root as a path inside the value that `pattern` reads; none if the pattern does not read it. */
export const contractions = (pattern: Pattern, path: Pattern): Patterns =>
  overlaps(path, pattern) ? [contract(pattern, path)] : []

/** As `childOf`, and also into the Sets, Maps and records that `C.each` and `C.values` go through. */
export const partOf = (shape: Shape, key: Segment): Shape | undefined => {
  if (shape.kind === 'struct') return childOf(shape, key)
  const parts = membersOf(shape).flatMap((member) => {
    const found = outline(member)
    if (found.kind === 'dict') return found.value
    if (found.kind === 'list' && found.set && (key === WILD || typeof key === 'number')) return found.item
    if (found.kind === 'intersection') return found.members.flatMap((one) => partOf(one, key) ?? [])
    return (found.kind === 'union' ? partOf(found, key) : childOf(member, key)) ?? []
  })
  return parts.length > 0 ? union(parts) : undefined
}

const isConverted = (shape: Shape): boolean =>
  membersOf(shape)
    .map(solid)
    .some((found) => (found.kind === 'refined' ? isConverted(found.base) : found.kind === 'custom'))

/** The path, if a codec lets it through. When it `decodes`, the path ends at a custom codec, which may move any part. */
export const through = (shape: Shape, path: Pattern, decodes = false): Patterns => {
  let at: Shape | undefined = shape
  for (const [index, key] of path.entries()) {
    if (decodes && isConverted(at)) return [path.slice(0, index)]
    at = partOf(at, key)
    if (!at) return []
  }
  return [path]
}
