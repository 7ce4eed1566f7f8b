// Reading a patch by another library's schema, which can judge only a whole object. So the patch is laid over what is
// known of the old one, the schema parses that, and the parts that the patch mentions are taken from what it gives.
import { isPlain, readKey } from '../model/access.js'
import type { Key, Path } from '../model/path.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { admits, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { FAIL } from '../engine/run.js'
import { Given, isDefault, isMentioned, Merge, newValueOf, REMOVED, type Change } from './change.js'
import { Held, isNothing, isThere, keysIn, LOST, partOf, type Known } from './known/known.js'
import { itemShapeOf, objectsIn } from './objects.js'
import type { Read, Tools } from './tools.js'
import { lacking, refuseFor } from './watch.js'

/** The one kind of object among a shape's values. A member of a union of several is given whole. */
const onlyObjectIn = (shape: Shape): Shape | undefined => {
  const [only, other] = objectsIn(shape).members
  return other ? undefined : only
}

const isGivenObject = (change: Change): change is Given => change instanceof Given && isPlain(change.value)

/** A value after a change. The paths of the required fields that are neither given nor known are added to `lost`. */
const laidOver = (change: Change, was: Known, shape: Shape, lost: Array<Path>, path: Path): unknown => {
  const partAt = (key: Key, own: Shape = UNKNOWN): unknown =>
    laidOver(isGivenObject(change) ? change.get(key) : undefined, partOf(was, key), own, lost, [...path, key])
  // A null that is skipped only fills a gap, and only where it may stand.
  if (isDefault(change)) return laidOver(undefined, was, shape, lost, path) ?? (admits(shape, null) ? null : undefined)
  if (change === undefined && was instanceof Held) return was.value
  const keys = keysIn(was)
  const item = itemShapeOf(shape)
  if (change === undefined && item && keys) return keys.map((key) => partAt(key, item))
  const object = onlyObjectIn(shape)
  const merges = change === undefined ? isThere(was) : isGivenObject(change) && !isNothing(was)
  if (!object || !merges) return newValueOf(change)
  const fields = fieldsOf(object)
  const named = isGivenObject(change) ? Object.keys(change.value) : []
  const parts = [...new Set([...fields.map(({ key }) => key), ...(keys ?? []), ...named])].flatMap((key) => {
    const part = partAt(key, childOf(object, key))
    const isLost = part === undefined && !(partOf(was, key) instanceof Held)
    if (isLost && fields.some((field) => field.key === key && !field.optional)) lost.push([...path, key])
    return part === undefined ? [] : [[key, part] as const]
  })
  return Object.fromEntries(parts)
}

/** A change, with the values that parsing has made of its own. */
const asParsed = (change: Change, parsed: unknown, was: Known, shape: Shape): Change => {
  if (!isMentioned(change)) return parsed === null ? change : undefined
  const object = onlyObjectIn(shape)
  if (!object || !isGivenObject(change) || !isPlain(parsed) || isNothing(was))
    return parsed === undefined ? REMOVED : parsed
  const merge = new Merge()
  for (const key of Object.keys(change.value)) {
    const child = childOf(object, key)
    if (child) merge.add(key, asParsed(change.get(key), readKey(parsed, key), partOf(was, key), child))
  }
  return merge
}

/** `structure` is that of the schema's inputs and outputs alike, and `whole` reads a complete value. */
export const readingBySchema =
  (structure: Shape, whole: Read, tools: Tools): Read =>
  (change, was, place, run) => {
    if (tools.task === 'whole' || !(change instanceof Given)) return whole(change, was, place, run)
    const lost: Array<Path> = []
    const value = laidOver(change, was, structure, lost, [])
    if (lost.length > 0) return lost.map((path) => refuseFor(lacking(path), tools, place, run))[0]
    const parsed = whole(value, LOST, place, run)
    return parsed === FAIL ? FAIL : asParsed(change, parsed, was, structure)
  }
