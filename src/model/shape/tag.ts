// A tag is a field whose literal value says which member of a union an object is.
import { readMember } from '../access.js'
import { fieldOf, fieldsOf } from './path.js'
import { membersOf, outline, solid, type Mode, type Shape } from './shape.js'

export interface Tag {
  readonly key: string
  /** For each value of the tag, the position of its member. */
  readonly positions: ReadonlyMap<unknown, number>
}

/** A custom codec may turn any wire value into a literal or an object, so only its decoded values are seen into. */
const seenAs = (shape: Shape, mode: Mode): Shape => {
  if (mode === 'typed') return outline(shape)
  const found = solid(shape)
  return found.kind === 'refined' ? seenAs(found.base, mode) : found
}

/** Every value of a shape, if it is made of literals alone. */
export const literalValuesOf = (shape: Shape, mode: Mode = 'typed'): ReadonlyArray<unknown> | undefined => {
  const members = membersOf(shape).map((member) => seenAs(member, mode))
  return members.every((member) => member.kind === 'literal') ? members.flatMap((member) => member.values) : undefined
}

/** The values that an object must have under a key; none if it may lack the key, or they cannot be listed. */
const valuesAt = (member: Shape, key: string, mode: Mode): ReadonlyArray<unknown> => {
  const found = seenAs(member, mode)
  if (found.kind === 'intersection') {
    return found.members.map((part) => valuesAt(part, key, mode)).find((values) => values.length > 0) ?? []
  }
  const field = found.kind === 'struct' ? fieldOf(found, key) : undefined
  return (field && !field.optional && literalValuesOf(field.shape, mode)) || []
}

/** The fields that each tell all of some objects apart, in the order in which the first declares them. */
export const tagsOf = (members: ReadonlyArray<Shape>, mode: Mode = 'typed'): ReadonlyArray<Tag> =>
  (members[0] ? fieldsOf(members[0]) : []).flatMap(({ key }) => {
    const cases = members.map((member) => valuesAt(member, key, mode))
    const positions = new Map(cases.flatMap((values, position) => values.map((value) => [value, position] as const)))
    const isTag = cases.every((values) => values.length > 0) && positions.size === cases.flat().length
    return isTag ? [{ key, positions }] : []
  })

/** The fields that every value of a shape has, with one and the same value. */
export const fixedFieldsOf = (shape: Shape): ReadonlyArray<readonly [key: string, value: unknown]> =>
  fieldsOf(shape).flatMap(({ key }) => {
    const values = valuesAt(shape, key, 'typed')
    return values.length === 1 ? [[key, values[0]] as const] : []
  })

/**
 * Whether a decoded object, or a patch of one, says that it is this one of the members. Where no one field tells them
 * all apart, it says so by having all the member's fixed fields.
 */
export const hasTagOf = (member: Shape, members: ReadonlyArray<Shape>, value: object): boolean => {
  const [tag] = tagsOf(members)
  if (tag) return members[tag.positions.get(readMember(value, tag.key)) ?? -1] === member
  const fixed = fixedFieldsOf(member)
  return fixed.length > 0 && fixed.every(([key, only]) => readMember(value, key) === only)
}
