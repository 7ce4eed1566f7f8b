// The shape of a patch: every object in it may lack any field.
import { memo, once } from '../model/memo.js'
import { mapParts } from '../model/shape/build.js'
import { contains, lazy, membersOf, outline, type Shape, type Struct } from '../model/shape/shape.js'
import { tagsOf } from '../model/shape/tag.js'

const isStruct = (shape: Shape): boolean => outline(shape).kind === 'struct'

const patchOfStruct = (shape: Struct, tags: ReadonlyArray<string> = []): Shape => ({
  ...shape,
  class: undefined,
  fields: shape.fields.map((field) =>
    tags.includes(field.key) ? field : { ...field, shape: patchShape(field.shape), optional: true },
  ),
})

/** A patch must say which member it is for. With no tag to say it by, it is a whole member. */
const patchOfMembers = (shape: Shape): Shape => {
  const tags = tagsOf(membersOf(shape).filter(isStruct)).map((tag) => tag.key)
  const member = (part: Shape): Shape => {
    if (!isStruct(part)) return patchShape(part)
    const make = once(() => patchOfStruct(outline(part) as Struct, tags))
    return part.kind === 'lazy' ? lazy(make) : make()
  }
  return tags.length > 0 ? { kind: 'union', members: membersOf(shape).map(member) } : shape
}

/** Lists stay whole, as in a JSON Merge Patch. A shape with no object in it comes back as it is. */
export const patchShape: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!contains(shape, (part) => part.kind === 'struct')) return shape
  switch (shape.kind) {
    case 'lazy':
      return lazy(once(() => patchShape(shape.force())))
    case 'struct':
      return patchOfStruct(shape)
    // A refinement or a custom codec judges a whole object, which a patch is not.
    case 'refined':
      return isStruct(shape) ? patchShape(shape.base) : shape
    case 'custom':
      if (shape.inner?.absent) return mapParts(shape, (part) => patchShape(part))
      return shape.inner && isStruct(shape) ? patchShape(shape.inner.shape) : shape
    case 'union':
      return membersOf(shape).filter(isStruct).length > 1
        ? patchOfMembers(shape)
        : mapParts(shape, (part) => patchShape(part))
    case 'dict':
    case 'intersection':
      return shape.kind === 'dict' && shape.map ? shape : mapParts(shape, (part) => patchShape(part))
    case 'leaf':
    case 'literal':
    case 'list':
    case 'tuple':
      return shape
  }
})
