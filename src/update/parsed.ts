// What a codec has made of an overlay, as a change that leaves alone what the patch does not mention.
import { isArray, isPlain, readKey } from '../model/access.js'
import type { Path } from '../model/path.js'
import { Given, isDefault, marked, Merge, newValueOf, REMOVED, type Change } from './change.js'
import { asExcerpt } from './inner-lists.js'
import { isNothing, isThere } from './known/known.js'
import { isSame } from './objects.js'
import { addedTo, isNew, omittedIn, placesIn, takenParts, type Overlay } from './overlay.js'

/** Whether the codec has given an object other keys than it took, or made something else of it. */
const isReshaped = (overlay: Overlay, parsed: unknown): boolean => {
  const { parts = new Map<string, Overlay>() } = overlay
  if (overlay.rows) return !isArray(parsed) || parsed.length !== parts.size
  if (!isPlain(parsed)) return true
  const isMade = ([key, part]: readonly [string, Overlay]): boolean =>
    !overlay.takes(key) && part.change === undefined && !isSame(part.value(), readKey(parsed, key))
  return Object.keys(parsed).some((key) => !parts.has(key)) || [...parts].some(isMade)
}

/** Whether parsing has left an old value as it was, apart from keys that it dropped or filled in. */
const isKept = (old: unknown, parsed: unknown): boolean => {
  if (isArray(old) && isArray(parsed))
    return old.length === parsed.length && old.every((item, at) => isKept(item, parsed[at]))
  if (!isPlain(old) || !isPlain(parsed)) return isSame(old, parsed)
  return Object.keys(old).every((key) => !Object.hasOwn(parsed, key) || isKept(old[key], parsed[key]))
}

/** Whether a patch gives all that the codec takes, so that it needs nothing of the old value. */
const isComplete = (overlay: Overlay): boolean =>
  overlay.change !== undefined &&
  (!overlay.parts || (overlay.listsKeys && takenParts(overlay, undefined).every(([part]) => isComplete(part))))

/** A value that the patch makes, in which each omitted part has to be the old one. */
const asWhole = (overlay: Overlay, parsed: unknown, lacked: Array<Path>): Change => {
  for (const [part, own] of omittedIn(overlay, parsed)) {
    const old = part.value()
    if (old === undefined || !isSame(old, own)) lacked.push(part.path)
  }
  if (parsed === undefined) return REMOVED
  return placesIn(overlay, ({ rows }) => rows !== undefined).length > 0 ? marked('complete', parsed) : parsed
}

/** The change for a patch. The paths that it has to give, for the result to be right, are added to `lacked`. */
export const asPatch = (overlay: Overlay, parsed: unknown, lacked: Array<Path>): Change => {
  const { change, was, path } = overlay
  if (isDefault(change)) return isSame(parsed, newValueOf(change)) ? change : undefined
  if (change === undefined) {
    const old = overlay.value()
    // The old value is an output. If parsing changes it, the schema has judged the patch beside a wrong input.
    if (old !== undefined && !isKept(old, parsed)) lacked.push(path)
    return undefined
  }
  if (isNew(overlay)) {
    // An element that is merged with a stored one must not bring a default along.
    const mergesByKey = change instanceof Given && typeof change.taking.policy.lists !== 'string'
    if (mergesByKey && isArray(change.value) && !isNothing(was)) lacked.push(...addedTo(change.value, parsed, path))
    if (parsed === undefined) return REMOVED
    return change instanceof Given ? asExcerpt(parsed, change) : parsed
  }
  if (isReshaped(overlay, parsed) || (!isThere(was) && !overlay.isOneKind && isComplete(overlay)))
    return asWhole(overlay, parsed, lacked)
  const taken = takenParts(overlay, parsed)
  const changes = taken.map(([part, own]) => asPatch(part, own, lacked))
  if (overlay.rows) return overlay.rows.map((_, position) => changes[position])
  const merge = taken.reduce((all, [, , key], position) => all.add(key, changes[position]), new Merge())
  // A guard passes keys that it never asks for. One that is a getter is undeclared, and must not be read.
  for (const [key, part] of overlay.parts ?? [])
    if (!overlay.takes(key) && part.change !== undefined)
      merge.add(key, Object.getOwnPropertyDescriptor(parsed, key)?.value)
  return merge
}

/** The change for a whole input, in which what the codec has filled in is a default. */
export const asWholeInput = (overlay: Overlay, parsed: unknown): Change => {
  if (overlay.change === undefined) return marked('default', parsed)
  const hasDefaults = omittedIn(overlay, parsed).some(([, own]) => own !== undefined)
  if (!hasDefaults || isReshaped(overlay, parsed)) return parsed
  const merge = new Merge()
  for (const [part, own, key] of takenParts(overlay, parsed)) merge.add(key, asWholeInput(part, own))
  return merge
}
