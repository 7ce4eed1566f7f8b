// Patches of a wire value, and what they mean: the `merge` of the Patch law, written without routelens.
import { isDeepStrictEqual } from 'node:util'
import { memberOf } from '../generator/kinds.js'
import { isPlain, RECORD_KEYS, sample } from '../generator/values.js'

const own = (object, key) => (object != null && Object.hasOwn(object, key) ? object[key] : undefined)
const defined = (entries) => Object.fromEntries(entries.filter(([, value]) => value !== undefined))

export const isList = (value) => Array.isArray(value) || value instanceof Set

const someOf = (keys, dice) => {
  const one = dice.pick(keys)
  return keys.filter((key) => key === one || dice.chance(0.25))
}

const patchers = {
  leaf: (kind, _, dice) => sample(kind, dice),
  list: (kind, old, dice, lists) => lists.patchOf(kind, old, dice),
  object: ({ fields }, old, dice, lists) =>
    defined(someOf(Object.keys(fields), dice).map((key) => [key, patchOf(fields[key], own(old, key), dice, lists)])),
  record: ({ value }, old, dice, lists) =>
    defined(
      someOf([...Object.keys(old), dice.pick(RECORD_KEYS)], dice).map((key) => [
        key,
        patchOf(value, own(old, key), dice, lists),
      ]),
    ),
  nullable: ({ inner }, old, dice, lists) => (dice.chance(0.3) ? null : patchOf(inner, old, dice, lists)),
  tagged: (kind, old, dice, lists) =>
    dice.chance(0.35)
      ? sample(kind, dice, 2)
      : { ...patchOf(memberOf(kind, old), old, dice, lists), [kind.tag]: old[kind.tag] },
}

/** How lists are patched, unless they are merged by key. */
export const REPLACED = {
  patchOf: (kind, _, dice) => sample(kind, dice, 2),
  merge: (_kind, _old, patch) => patch,
  replace: (_old, patch) => patch,
}

/** A patch that leaves the value valid for its codecs: where there is nothing to merge with, it gives a whole. */
export const patchOf = (kind, old, dice, lists = REPLACED) =>
  old == null || kind.isWhole ? sample(kind, dice, 2) : patchers[kind.form](kind, old, dice, lists)

const mergeKeys = (kindAt, old, patch, lists) => ({
  ...old,
  ...defined(
    Object.entries(patch).map(([key, value]) => [
      key,
      kindAt(key) ? merge(kindAt(key), own(old, key), value, lists) : value,
    ]),
  ),
})

const mergers = {
  // Two objects of a union that has only one kind of object are of the same member.
  leaf: ({ onlyObject }, old, patch, lists) => (onlyObject ? merge(onlyObject, old, patch, lists) : patch),
  list: (_kind, _old, patch) => patch,
  object: ({ fields }, old, patch, lists) => mergeKeys((key) => own(fields, key), old, patch, lists),
  record: ({ value }, old, patch, lists) => mergeKeys(() => value, old, patch, lists),
  nullable: ({ inner }, old, patch, lists) => merge(inner, old, patch, lists),
  tagged: (kind, old, patch, lists) =>
    patch[kind.tag] === old[kind.tag] ? merge(memberOf(kind, old), old, patch, lists) : patch,
}

/** The patch with some of its optional fields and record entries set to `null`, and the value with those removed. */
export const withRemovals = (kind, old, dice) => {
  if (!isPlain(old) || kind.isWhole || kind.form === 'leaf') return { patch: undefined, removed: old }
  if (kind.form === 'nullable') return withRemovals(kind.inner, old, dice)
  if (kind.form === 'tagged') {
    const { patch, removed } = withRemovals(memberOf(kind, old), old, dice)
    return { patch: patch && { ...patch, [kind.tag]: old[kind.tag] }, removed }
  }
  const kindAt = (key) => kind.value ?? own(kind.fields, key)
  const outcomes = Object.keys(old).map((key) => {
    if (!kindAt(key)) return [key, { removed: old[key] }]
    const canGo = kind.form === 'record' || Object.hasOwn(kind.optional, key)
    return [key, canGo && dice.chance(0.5) ? { patch: null } : withRemovals(kindAt(key), old[key], dice)]
  })
  const [patch, removed] = ['patch', 'removed'].map((part) =>
    defined(outcomes.map(([key, outcome]) => [key, outcome[part]])),
  )
  return { patch: Object.keys(patch).length > 0 ? patch : undefined, removed }
}

/** Merges objects and records by key, takes `null` as a value, and replaces lists and union members of another tag. */
export const merge = (kind, old, patch, lists = REPLACED) => {
  if (isList(old) && isList(patch)) return lists.merge(kind, old, patch)
  if (kind.codec?.name === 'UnknownRecord' && isPlain(old) && isPlain(patch))
    return mergeKeys(() => undefined, old, patch)
  // A form is an object too.
  if (old instanceof URLSearchParams && patch instanceof URLSearchParams)
    return new URLSearchParams([...[...old].filter(([key]) => !patch.has(key)), ...patch])
  if (kind.isWhole) return lists.replace(old, patch)
  return isPlain(old) && isPlain(patch) ? mergers[kind.form](kind, old, patch, lists) : patch
}

const hasFields = (value) =>
  typeof value === 'object' && value !== null && ![Date, Map, Set].some((type) => value instanceof type)

/**
 * Whether `found` is `wanted`, but for the two exceptions to the Patch law, which a row claims for a target key by
 * `draw.excuse`: a `stale` field may keep its old value, and one that is made `absent` must.
 */
export const agrees = (found, wanted, old, excuses) => {
  if (!hasFields(found) || !hasFields(wanted)) return isDeepStrictEqual(found, wanted)
  if (Object.getPrototypeOf(found) !== Object.getPrototypeOf(wanted)) return false
  // Of the elements of a list, only one with the id of a stored one has an old value.
  if (Array.isArray(wanted)) {
    const agreesAt = (ought, index) => {
      const was = ought?.id !== undefined && Array.isArray(old) && old.find((row) => row?.id === ought.id)
      return was ? agrees(found[index], ought, was, excuses) : isDeepStrictEqual(found[index], ought)
    }
    return found.length === wanted.length && wanted.every(agreesAt)
  }
  return Object.keys({ ...found, ...wanted }).every((key) => {
    const [is, ought, was] = [found, wanted, old].map((object) => own(object, key))
    if (excuses.get(key) === 'stale' && isDeepStrictEqual(is, was)) return true
    if (excuses.get(key) === 'absent' && ought === undefined) return is === undefined || isDeepStrictEqual(is, was)
    return Object.hasOwn(found, key) === Object.hasOwn(wanted, key) && agrees(is, ought, was, excuses)
  })
}

/** Whether two values differ in a field for which no exception to the Patch law is claimed. */
export const differsUnexcused = (a, b, excuses) => {
  if (!isPlain(a) || !isPlain(b)) return !isDeepStrictEqual(a, b)
  return Object.keys({ ...a, ...b }).some(
    (key) => !excuses.has(key) && differsUnexcused(own(a, key), own(b, key), excuses),
  )
}

const withKeysTraded = (object, one, other) => {
  const traded = new Map([
    [one, other],
    [other, one],
  ])
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [traded.get(key) ?? key, value]))
}

/** An object with one value under another key, or under one more. */
const rekeyed = (kind, old) => {
  const keys = kind.form === 'record' ? RECORD_KEYS : Object.keys(kind.optional ?? {})
  const given = keys.filter((key) => Object.hasOwn(old, key))
  return given.flatMap((from) =>
    keys.flatMap((to) => {
      if (to === from) return []
      const traded = withKeysTraded(old, from, to)
      const { [to]: _, ...others } = old
      return [traded, withKeysTraded(others, from, to), { ...old, [to]: old[from] }]
    }),
  )
}

/** Sources that differ from one only in which keys of a record, or which optional fields, hold its values; and those that its kind names. */
export const twinsOf = (kind, old) => {
  if (Array.isArray(old) && kind.form === 'list')
    return old.flatMap((row, index) => twinsOf(kind.item, row).map((twin) => old.with(index, twin)))
  if (!isPlain(old) || kind.isWhole || kind.form === 'leaf' || kind.form === 'list') return []
  if (kind.form === 'nullable') return twinsOf(kind.inner, old)
  if (kind.form === 'tagged') return twinsOf(memberOf(kind, old), old)
  const inner = Object.keys(old).flatMap((key) => {
    const part = kind.value ?? own(kind.fields, key)
    return part ? twinsOf(part, old[key]).map((twin) => ({ ...old, [key]: twin })) : []
  })
  return [...rekeyed(kind, old), ...(kind.twins?.(old) ?? []), ...inner]
}

/** RFC 7386, section 2. */
export const mergePatch = (old, patch) => {
  if (!isPlain(patch)) return patch
  const base = isPlain(old) ? old : {}
  const said = Object.entries(patch).map(([key, value]) => [
    key,
    value === null ? undefined : mergePatch(own(base, key), value),
  ])
  return defined(Object.entries({ ...base, ...Object.fromEntries(said) }))
}
