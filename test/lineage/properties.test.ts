import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import * as L from 'routelens/Lineage'
import { expect, it } from 'vitest'
import { anyMapping } from '../laws/generator/cases.js'

const isBranch = (value) => Array.isArray(value) || (value != null && Object.getPrototypeOf(value) === Object.prototype)
const overlaps = (a, b) =>
  a.every((key, at) => at >= b.length || key === '*' || b[at] === '*' || String(key) === String(b[at]))

/** The deepest paths at which two values differ. */
const differences = (a, b, path = []) => {
  if (isDeepStrictEqual(a, b)) return []
  if (
    !isBranch(a) ||
    !isBranch(b) ||
    !isDeepStrictEqual(Object.keys(a), Object.keys(b)) ||
    Array.isArray(a) !== Array.isArray(b)
  )
    return [path]
  return Object.keys(a).flatMap((key) => differences(a[key], b[key], [...path, key]))
}

const isChoice = ({ kind }) => ['when', 'match', 'firstOf'].includes(kind)

const replaced = (value, other, [key, ...rest]) =>
  key === undefined
    ? other
    : Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: replaced(value[key], other[key], rest) })

it('a change to the input shows only where lineage says that it may', () => {
  let changes = 0
  fc.assert(
    fc.property(
      anyMapping.chain((made) => fc.tuple(fc.constant(made), made.valid, made.valid)),
      ([{ mapping, source }, one, other]) => {
        const [before, typed, routes] = [mapping.decode(one), source.decode(one), L.routes(mapping)]
        expect(routes).not.toEqual([])
        for (const wirePath of before.right ? differences(one, other) : []) {
          const changed = replaced(one, other, wirePath)
          const after = mapping.decode(changed)
          if (!after.right) continue
          const edits = differences(typed.right, source.decode(changed).right)
          const isEdited = (paths) => paths.some((path) => edits.some((edit) => overlaps(path, edit)))
          for (const effect of differences(before.right, after.right)) {
            // The manual counts what chooses a route as no source of its field.
            if (routes.some(({ target, conditions }) => overlaps(target, effect) && conditions.some(isChoice))) continue
            changes++
            expect(edits.flatMap((edit) => L.targetsOf(mapping, edit)).some((path) => overlaps(path, effect))).toBe(
              true,
            )
            expect(isEdited(L.sourcesOf(mapping, effect))).toBe(true)
            expect(routes.some(({ sources, target }) => overlaps(target, effect) && isEdited(sources))).toBe(true)
            expect(
              edits.every((edit) =>
                L.unread(mapping).some((path) => path.length <= edit.length && overlaps(path, edit)),
              ),
            ).toBe(false)
          }
        }
      },
    ),
    { numRuns: 200 },
  )
  expect(changes).toBeGreaterThan(50)
})
