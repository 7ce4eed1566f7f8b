// Made-up values of shapes, by which verify foresees what an opaque codec will do.
import type * as t from 'io-ts'
import { isObject, readPath, writeKey, type Bag } from '../../access.js'
import { memo } from '../../memo.js'
import { elementOf, fieldsOf } from '../path.js'
import { admits, holds, isLeaky, membersOf, outline, present, shapeOfField, type Custom, type Shape } from '../shape.js'
import { someOf } from '../wrapper.js'
import { isOf, pathsReadBy, quotedIn, someScalars, tried, validation } from './trial.js'

const MOST_PARTS = 200

/** The literals that a codec's name shows, or the name of a codec in its errors for a value. */
const literalsNamedBy = (codec: t.Mixed, value: unknown): ReadonlyArray<string> => {
  const result = validation(
    codec,
    tried(() => codec.encode(value)),
  )
  const named =
    result?._tag === 'Left'
      ? tried(() => result.left.flatMap(({ context }) => context.map(({ type }) => type.name)))
      : []
  return quotedIn([codec.name, named].join())
}

/** Those that have parts come first, so that the value shows what is inside an Option or a list. */
const candidatesFor = (codec: t.Mixed, value: unknown): ReadonlyArray<unknown> => [
  ...[{}, [undefined], [undefined, undefined], [], 'Some'],
  ...new Set([...literalsNamedBy(codec, value), ...someScalars(), null]),
]

/**
 * A value of an opaque codec with just the keys that it requires, found by giving its `is` whatever that stops at. Where
 * no candidate will do, as for text that must match a pattern, it is the part up to there.
 */
export const leastValueOf: (shape: Custom) => unknown = /* @__PURE__ */ memo(({ codec }: Custom) => {
  const root: Bag = {}
  const pathsRead = (): ReadonlyArray<string> => pathsReadBy((whole) => codec.is((whole as Bag)['it']), root)
  for (let parts = 0; parts < MOST_PARTS && !(parts > 0 && isOf(codec, root['it'])); parts++) {
    const read = pathsRead()
    const path = read.at(-1)?.split('.') ?? []
    const holder = readPath(root, path.slice(0, -1))
    const helps = (candidate: unknown): boolean => {
      writeKey(holder as Bag, path.at(-1) as string, candidate)
      return isOf(codec, root['it']) || pathsRead().length > read.length
    }
    if (!isObject(holder) || !candidatesFor(codec, root['it']).some(helps)) break
  }
  return root['it']
})

/**
 * A made-up value of a shape, as far as that can be had: with all the fields that it declares, or with those that it
 * requires, which are looked for inside Options and opaque codecs too.
 */
export const specimenOf = (shape: Shape, fields: 'all' | 'required', depth = 0): unknown => {
  const members = membersOf(outline(present(shape)))
  const found = outline((fields === 'required' && someOf(shape) ? members.at(-1) : members[0]) ?? shape)
  const element = elementOf(found)
  if (found.kind === 'literal') return found.values[0]
  if (fields === 'required' && isLeaky(found)) return leastValueOf(found)
  if (!element && fieldsOf(found).length === 0)
    return someScalars().find((value) => tried(() => holds(present(shape), value)))
  const inner = (part: Shape): unknown => (depth < 4 ? specimenOf(part, fields, depth + 1) : undefined)
  if (found.kind === 'tuple') return found.items.map(inner)
  if (element) return found.kind === 'dict' ? { key: inner(element) } : [inner(element)]
  const wanted = fieldsOf(found).filter((field) => fields === 'all' || !admits(shapeOfField(field), undefined))
  return Object.fromEntries(wanted.map((field) => [field.key, inner(field.shape)]))
}
