// The shape of a patch: every object in it may lack any field.
import { memo, once } from '../model/memo.js'
import { mapParts } from '../model/shape/build.js'
import { contains, lazy, membersOf, outline, solid, type Shape, type Struct } from '../model/shape/shape.js'
import { tagsOf } from '../model/shape/tag.js'

const isStruct = (shape: Shape): boolean => outline(shape).kind === 'struct'

const patcher = (lists: boolean): ((shape: Shape) => Shape) => {
  const patchStruct = (shape: Struct, tags: ReadonlyArray<string> = []): Shape => ({
    ...shape,
    patch: true,
    class: undefined,
    fields: shape.fields.map((field) =>
      tags.includes(field.key) ? field : { ...field, shape: patch(field.shape), optional: true },
    ),
  })
  const patch: (shape: Shape) => Shape = memo((shape: Shape): Shape => {
    if (shape.kind === 'lazy') return lazy(once(() => patch(shape.force())))
    if (shape.kind === 'struct') return shape.patch ? shape : patchStruct(shape)
    // A refinement or a custom codec judges a whole object, which a patch is not.
    if (shape.kind === 'refined') return isStruct(shape) ? patch(shape.base) : shape
    if (shape.kind === 'custom') return shape.like && isStruct(shape) ? patch(shape.like) : shape
    if (shape.kind === 'union' && membersOf(shape).filter(isStruct).length > 1) {
      // A patch must say which member it is for. With no tag to say it by, it is a whole member.
      const tags = tagsOf(membersOf(shape).filter(isStruct)).map((tag) => tag.key)
      const member = (part: Shape): Shape => {
        if (!isStruct(part)) return patch(part)
        const make = once(() => patchStruct(outline(part) as Struct, tags))
        return part.kind === 'lazy' ? lazy(make) : make()
      }
      return tags.length > 0 ? { ...shape, members: membersOf(shape).map(member) } : shape
    }
    const isWhole =
      shape.kind === 'tuple' || (shape.kind === 'list' && (shape.set || !lists)) || (shape.kind === 'dict' && shape.map)
    if (isWhole || !contains(shape, (part) => part.kind === 'struct')) return shape
    let changed = false
    const mapped = mapParts(shape, (part) => {
      const next = patch(part)
      changed ||= next !== part
      return next
    })
    return changed ? mapped : shape
  })
  return patch
}

const patchers = /* @__PURE__ */ once(() => [patcher(false), patcher(true)] as const)

/** Lists stay whole, as in a JSON Merge Patch, unless `lists` says that their elements are patches too. A shape with no object in it comes back as it is. */
export const patchShape = (shape: Shape, lists = false): Shape => patchers()[lists ? 1 : 0](shape)

export const isPatchable = (shape: Shape, lists: boolean): boolean => solid(patchShape(shape, lists)) !== solid(shape)
