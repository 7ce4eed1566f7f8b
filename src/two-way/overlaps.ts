// A value may fit several members of a union that has no tag, and reading it by the first may strip what a later one
// declares. A result can hold such parts, since its source may have been read by the later one. So the way back,
// which reads results, keeps the parts of every member that fits.
import { memo } from '../model/memo.js'
import { mapParts } from '../model/shape/build.js'
import { isList } from '../model/shape/path.js'
import { contains, membersOf, outline, type Shape } from '../model/shape/shape.js'
import { tagsOf } from '../model/shape/tag.js'

const hasParts = (member: Shape): boolean =>
  ['struct', 'dict', 'intersection', 'list', 'tuple'].includes(outline(member).kind)

/** Whether a member, if it is the first that fits, is the only one that reads the value. */
const readsAlone = (member: Shape): boolean => {
  const found = outline(member)
  if (found.kind === 'struct') return !found.class && (found.exact === true || member.kind === 'refined')
  return found.kind === 'dict' || found.kind === 'tuple'
}

const mayStrip = (shape: Shape): boolean => {
  const members = shape.kind === 'union' ? membersOf(shape).filter(hasParts) : []
  return members.length > 1 && members.some(readsAlone) && tagsOf(members, 'typed').length === 0
}

/** How many items of a list a member reads. */
const lengthOf = (member: Shape): number => {
  const found = outline(member)
  return found.kind === 'tuple' ? found.items.length : Number.MAX_SAFE_INTEGER
}

const sharing = (member: Shape): Shape => {
  if (member.kind === 'struct' || member.kind === 'dict' || member.kind === 'tuple') return { ...member, shares: true }
  return member.kind === 'refined' || member.kind === 'lazy' ? mapParts(member, sharing) : member
}

/** A tuple leaves out the items after its own. So it comes after each member that reads more, and takes no part then. */
const sharingAll = (members: ReadonlyArray<Shape>): ReadonlyArray<Shape> => {
  const longest = Math.max(...members.filter((member) => isList(outline(member))).map(lengthOf))
  return [...members]
    .sort((a, b) => lengthOf(b) - lengthOf(a))
    .map((member) => (lengthOf(member) < longest ? member : sharing(member)))
}

/** The shape of the same values, which strips no part that a fitting member of a union declares. */
export const keepingOverlaps: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!contains(shape, mayStrip)) return shape
  const parts = mapParts(shape, (part) => keepingOverlaps(part))
  if (parts.kind !== 'union' || !mayStrip(shape)) return parts
  return { ...parts, members: sharingAll(parts.members) }
})
