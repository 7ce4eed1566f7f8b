// What a patch means for wire data. `M.into` does not use this, which is why it can judge `M.into`.
import { isPlain, readKey, type Bag } from '../model/access.js'
import { childOf } from '../model/shape/path.js'
import { isSimple, membersOf, solid, type Shape } from '../model/shape/shape.js'
import { tagsOf } from '../model/shape/tag.js'

interface Mergeable {
  readonly shape: Shape
  /** The key that says which member of a union this is. A patch must carry it. */
  readonly tag?: string
}

const sharedMember = (union: Shape, old: Bag, next: Bag): Mergeable | undefined => {
  const members = membersOf(union).filter((member) => !isSimple(member))
  const [tag] = tagsOf(members, 'wire')
  if (members.length === 1 && members[0]) return mergeable(members[0], old, next)
  if (!tag || readKey(old, tag.key) !== readKey(next, tag.key)) return undefined
  const member = members[tag.positions.get(readKey(old, tag.key)) ?? -1]
  return member && { shape: member, tag: tag.key }
}

/** The shape by whose keys two values merge; `undefined` if the later replaces the earlier. */
const mergeable = (shape: Shape | undefined, old: unknown, next: unknown): Mergeable | undefined => {
  if (!shape || !isPlain(old) || !isPlain(next)) return undefined
  const found = solid(shape)
  switch (found.kind) {
    case 'struct':
    case 'dict':
    case 'intersection':
      return { shape: found }
    case 'refined':
      return mergeable(found.base, old, next)
    case 'custom':
      return mergeable(found.inner?.shape, old, next)
    case 'union':
      return sharedMember(found, old, next)
    case 'leaf':
    case 'literal':
    case 'list':
    case 'tuple':
      return undefined
  }
}

/** Merges objects and records by key, takes `null` as a value, and replaces lists and union members of another tag. */
export const merged = (shape: Shape | undefined, old: unknown, patch: unknown): unknown => {
  if (patch === undefined) return old
  const by = mergeable(shape, old, patch)
  if (!by) return patch
  const changes = Object.entries(patch as Bag).map(([key, value]) => [
    key,
    merged(childOf(by.shape, key), readKey(old as Bag, key), value),
  ])
  return { ...(old as Bag), ...Object.fromEntries(changes) }
}

/** A patch of `old` that has some of the fields of `other`. `takes` is asked once for each. */
export const patchFrom = (shape: Shape | undefined, old: unknown, other: unknown, takes: () => boolean): unknown => {
  const by = mergeable(shape, old, other)
  if (!by) return other
  const taken = Object.entries(other as Bag).filter(([key]) => key === by.tag || takes())
  return Object.fromEntries(
    taken.map(([key, value]) => [key, patchFrom(childOf(by.shape, key), readKey(old as Bag, key), value, takes)]),
  )
}
