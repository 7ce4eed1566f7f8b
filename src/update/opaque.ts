// A patch gives the value of an opaque codec whole. If that is an object, a key that it omits must cost no stored value.
import { isPlain, readPath } from '../model/access.js'
import type { Path } from '../model/path.js'
import { tried, validation } from '../model/shape/probe/trial.js'
import { undeclaredIn } from '../model/shape/probe/unchecked.js'
import type { Custom } from '../model/shape/shape.js'
import { FAIL } from '../engine/run.js'
import { given, Given } from './change.js'
import { unpaired } from './inner-lists.js'
import { LOST } from './known/known.js'
import { isSame } from './objects.js'
import { DEFAULTS } from './options.js'
import { omittedIn, Overlay } from './overlay.js'
import { asPatch } from './parsed.js'
import type { Read, Tools } from './tools.js'
import { copied, refusingFor } from './watch.js'

/** The places of the old wire value that the patch omits, apart from undeclared ones and those of another member of a union. */
const leftOut = (old: Overlay, patch: Overlay, undeclared: ReadonlyArray<string>): ReadonlyArray<Overlay> =>
  Array.from(patch.parts ? (old.parts ?? []) : []).flatMap(([key, part]) => {
    const own = patch.parts?.get(key)
    if (own?.change !== undefined) return leftOut(part, own, undeclared)
    // A hand-written guard stands for keys that it never asks for.
    const isDeclared = patch.takes(key) || !(old.takes(key) || undeclared.includes(key))
    return part.change !== undefined && isDeclared ? [part] : []
  })

export const readingOpaque = (shape: Custom, whole: Read, tools: Tools): Read => {
  const { codec } = shape
  const probed = (change: unknown): Overlay =>
    new Overlay(change, LOST, undefined).probe((wire) => validation(codec, wire))
  const wireOf = (value: unknown): unknown => tried(() => codec.encode(value) as unknown)
  const undeclaredKeysOf = (value: unknown): ReadonlyArray<string> =>
    [...undeclaredIn(codec, value).values()].flatMap(({ keys }) => keys)
  return (change, was, place, run) => {
    const parsed = whole(change, was, place, run)
    if (parsed === FAIL || !(change instanceof Given) || !isPlain(change.value)) return parsed
    const patch = probed(unpaired(change))
    if (!patch.isLookedInto) return parsed
    const unless = (lacked: ReadonlyArray<Path>, result = parsed): unknown =>
      lacked.length > 0 ? refusingFor(lacked, tools, place, run) : result
    const old = copied({ shape, change: undefined, was }, tools, place, run).result
    const oldWire = old === FAIL ? undefined : wireOf(old)
    const omitted =
      oldWire === undefined
        ? omittedIn(patch, undefined).map(([part]) => part)
        : leftOut(probed(given(oldWire, { policy: DEFAULTS })), patch, undeclaredKeysOf(old))
    if (omitted.length === 0) return parsed
    if (oldWire === undefined && tools.task === 'patch') {
      const lacked: Array<Path> = []
      return unless(lacked, asPatch(patch, parsed, lacked))
    }
    // In a translation nothing is stored, and only a default that the codec has filled in differs.
    const wire = wireOf(parsed)
    return unless(omitted.flatMap((part) => (isSame(part.value(), readPath(wire, part.path)) ? [] : [part.path])))
  }
}
