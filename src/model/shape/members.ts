// The fields that codecs declare for a class. An instance may keep them in private, where no list of its keys has them.
import { entryOf } from '../memo.js'

const declared = /* @__PURE__ */ new WeakMap<object, Set<string>>()

export const declareMembers = (prototype: object, keys: ReadonlyArray<string>): void => {
  const known = entryOf(declared, prototype, () => new Set())
  for (const key of keys) known.add(key)
}

export const declaredMembersOf = (object: object): ReadonlyArray<string> => {
  const prototype = Object.getPrototypeOf(object) as object | null
  return prototype ? [...(declared.get(prototype) ?? []), ...declaredMembersOf(prototype)] : []
}
