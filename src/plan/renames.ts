// A value that is passed on whole keeps its keys, so a field that the target spells otherwise would be left behind.
import { isArray, isPlain, readKey } from '../model/access.js'
import { applied } from '../model/check.js'
import { refuse } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import { fold } from '../model/names.js'
import { showPath, WILD, type Path, type Pattern } from '../model/path.js'
import type { Check } from '../model/plan.js'
import { childOf, elementOf, fieldsOf } from '../model/shape/path.js'
import { membersOf, outline, type Shape } from '../model/shape/shape.js'

/** The field of `wanted` that a key would fill under another spelling, if the key is not one of its own. */
const respellingOf = (key: string, wanted: Shape): string | undefined => {
  const keys = fieldsOf(wanted).map((field) => field.key)
  return keys.includes(key) ? undefined : keys.find((other) => fold(other) === fold(key))
}

const elementsOf = (shape: Shape): ReadonlyArray<Shape> =>
  membersOf(outline(shape)).flatMap((one) => elementOf(one) ?? [])

/** The path of a field of `given` that `wanted` has under another spelling only. */
export const lostRename = (given: Shape, wanted: Shape, seen = new Map<Shape, Set<Shape>>()): Pattern | undefined => {
  const met = entryOf(seen, outline(given), () => new Set())
  if (given === wanted || met.has(outline(wanted))) return undefined
  met.add(outline(wanted))
  const keys = fieldsOf(given).map((field) => field.key)
  for (const { key, shape } of fieldsOf(given)) {
    const respelling = respellingOf(key, wanted)
    if (respelling !== undefined && !keys.includes(respelling)) return [key]
    const twin = fieldsOf(wanted).find((field) => field.key === key)
    const inner = twin && lostRename(shape, twin.shape, seen)
    if (inner) return [key, ...inner]
  }
  const inner = elementsOf(given).flatMap((from) => elementsOf(wanted).map((into) => lostRename(from, into, seen)))
  const found = inner.find(Boolean)
  return found && [WILD, ...found]
}

const lostIn = (value: unknown, wanted: Shape, path: Path): Path | undefined => {
  if ((!isPlain(value) && !isArray(value)) || path.length > 32) return undefined
  for (const key of Object.keys(value)) {
    const respelling = respellingOf(key, wanted)
    if (respelling !== undefined && readKey(value, respelling) === undefined) return [...path, key]
    const child = outline(wanted).kind === 'leaf' ? undefined : childOf(wanted, key)
    const inner = child && lostIn(readKey(value, key), child, [...path, key])
    if (inner) return inner
  }
  return undefined
}

/** The same test for the values of an opaque codec, whose keys only a run can show. `advice` says what to do. */
export const refusingLostRenames = (wanted: Shape, advice: string): Check =>
  applied({ name: '', role: 'validate', lossless: () => true, ignoresFields: true }, (value) => {
    const lost = lostIn(value, wanted, [])
    return lost ? refuse(`${showPath(lost)} would be lost, since ${advice}`, 'invalid_mapping') : value
  })
