// A new object gets defaults and a merged one does not, and the stored target may not tell which of them a patch gives.
import { isObject, isRecord, readMember } from '../model/access.js'
import type { Problem } from '../model/error.js'
import { fieldsOf } from '../model/shape/path.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { FAIL, quietly, report, ROOT, type Op } from '../engine/run.js'
import { Given, Merge, newValueOf } from './change.js'
import { ABSENCE, Held, isNothing, isThere, keysIn, LOST, partOf, type Known } from './known/known.js'
import { declaresParts, isSame, partShapeOf } from './objects.js'
import { DEFAULTS } from './options.js'
import { addedTo } from './overlay.js'
import type { Read, Tools } from './tools.js'
import { refusingFor } from './watch.js'
import { written } from './write.js'

/** Whether nothing that is known of a value tells it from another. */
const mayBe = (known: Known, value: unknown, shape: Shape): boolean => {
  if (known === LOST) return true
  if (isNothing(known)) return value == null
  if (known instanceof Held && !(isObject(known.value) && declaresParts(known.shape))) return isSame(known.value, value)
  if (!isObject(value)) return !isThere(known)
  const keys = new Set([...Object.keys(value), ...fieldsOf(shape).map(({ key }) => key), ...(keysIn(known) ?? [])])
  return [...keys].every((key) => mayBe(partOf(known, key), readMember(value, key), partShapeOf(shape, key) ?? UNKNOWN))
}

const MAY_BE_DEFAULT: Problem = {
  code: 'missing',
  message: 'may have been absent, as the stored value is its default, so the patch must give all of it',
}

/** Gives the new value, or `FAIL` unless merging would give the same; nothing if the old value is not the default. */
export const readingOverDefault =
  (shape: Shape, decode: Op): Read =>
  (change, was, place, run) => {
    if (!(change instanceof Given) || !isRecord(change.value) || !isThere(was)) return undefined
    const fallback = [undefined, null].map((nothing) => quietly(decode, nothing, place, run)).find(isRecord)
    if (!fallback || !mayBe(was, fallback, shape)) return undefined
    const value = quietly(decode, newValueOf(change), place, run)
    const merged = (): unknown => written(shape, value, fallback, { policy: DEFAULTS, absent: undefined })
    return value !== FAIL && isSame(value, merged()) ? value : report(MAY_BE_DEFAULT, ROOT, place, run)
  }

/** Reads an entry that may be new or stored. The patch must give each field that only a new one would have filled in. */
export const readingUnplaced =
  (read: Read, tools: Tools): Read =>
  (change, was, place, run) => {
    const merge = read(change, was, place, run)
    if (tools.task !== 'patch' || !(merge instanceof Merge) || !merge.isSound) return merge
    const anew = quietly(() => read(change, ABSENCE, place, run), undefined, place, run)
    const filled = isRecord(anew) ? addedTo(newValueOf(merge), { ...anew }, []) : []
    return filled.length > 0 ? refusingFor(filled, tools, place, run) : merge
  }
