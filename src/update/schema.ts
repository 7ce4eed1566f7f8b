// Reading a patch by another library's schema, which can judge only a whole object. So the patch is laid over what is
// known of the old one, the schema parses that, and the parts that the patch mentions are taken from what it gives.
import { isPlain, readKey } from '../model/access.js'
import type { Path } from '../model/path.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { FAIL } from '../engine/run.js'
import { given, Given, Merge, type Change } from './change.js'
import { Held, isNothing, isThere, keysIn, LOST, partOf, type Known } from './known/known.js'
import { itemShapeOf, objectsIn } from './objects.js'
import type { Read, Tools } from './tools.js'
import { lacking, refuseFor } from './watch.js'

/** The one kind of object among a shape's values. A member of a union of several is given whole. */
const onlyObjectIn = (shape: Shape): Shape | undefined => {
  const [only, other] = objectsIn(shape).members
  return other ? undefined : only
}

/** A patch, or nothing, over the old value. The paths of the required fields that neither has are added to `lost`. */
const laidOver = (patch: unknown, was: Known, shape: Shape, lost: Array<Path>, path: Path): unknown => {
  if (patch === undefined && was instanceof Held) return was.value
  const keys = keysIn(was)
  const item = itemShapeOf(shape)
  if (patch === undefined && item && keys)
    return keys.map((key) => laidOver(undefined, partOf(was, key), item, lost, [...path, key]))
  const object = onlyObjectIn(shape)
  if (!object || isNothing(was) || !(isPlain(patch) || (patch === undefined && isThere(was)))) return patch
  const fields = fieldsOf(object)
  const parts = [...new Set([...fields.map(({ key }) => key), ...(keys ?? [])])].flatMap((key) => {
    const part = laidOver(patch && readKey(patch, key), partOf(was, key), childOf(object, key) ?? UNKNOWN, lost, [
      ...path,
      key,
    ])
    const isRequired = fields.some((field) => field.key === key && !field.optional)
    if (part === undefined && isRequired && !(partOf(was, key) instanceof Held)) lost.push([...path, key])
    return part === undefined ? [] : [[key, part] as const]
  })
  return { ...patch, ...Object.fromEntries(parts) }
}

/** The parts of a parsed value that a patch mentions. */
const mentioned = (patch: unknown, parsed: unknown, was: Known, shape: Shape): Change => {
  const object = onlyObjectIn(shape)
  if (!object || !isPlain(patch) || !isPlain(parsed) || isNothing(was)) return parsed
  const merge = new Merge()
  for (const [key, part] of Object.entries(patch)) {
    const child = part === undefined ? undefined : childOf(object, key)
    if (child) merge.add(key, mentioned(part, readKey(parsed, key), partOf(was, key), child))
  }
  return merge
}

/** `structure` is that of the schema's inputs and outputs alike, and `whole` reads a complete value. */
export const readingBySchema =
  (structure: Shape, whole: Read, tools: Tools): Read =>
  (change, was, place, run) => {
    if (tools.task === 'whole' || !(change instanceof Given)) return whole(change, was, place, run)
    const lost: Array<Path> = []
    const value = laidOver(change.value, was, structure, lost, [])
    if (lost.length > 0) return lost.map((path) => refuseFor(lacking(path), tools, place, run))[0]
    const parsed = whole(given(value, change.taking), LOST, place, run)
    return parsed === FAIL ? FAIL : mentioned(change.value, parsed, was, structure)
  }
