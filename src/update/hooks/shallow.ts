// A hook at each level of a tree would have all the levels below copied, tried and checked for it. Most hooks only pass
// those along. So a hook is first given stand-ins for them, and the real ones only if it looks at one.
import { isArray, isPlain, readKey } from '../../model/access.js'
import { memo } from '../../model/memo.js'
import { contains, solid, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { attempt, FAIL, type Run } from '../../engine/run.js'
import { hasFailed, Merge, objectOf, Rows, type Change } from '../change.js'
import { Held, isNothing, isThere, keysIn, LOST, partOf, Pieced, type Known } from '../known/known.js'
import { itemShapeOf, takesAnyObject } from '../objects.js'
import { standIn, usesOfStandIns } from '../stand-in.js'
import type { Seen } from '../view.js'
import { hasAllOf, orFail } from './trial.js'

export interface Top {
  /** The object, with any value at all in the fields that recur. */
  readonly shape: Shape
  readonly recurring: ReadonlyArray<{ readonly key: string; readonly shape: Shape }>
}

/** The top level of a tree; none for any other shape, or if a stand-in could slip into one of its other fields. */
export const topOf: (shape: Shape) => Top | undefined = /* @__PURE__ */ memo((shape: Shape) => {
  const found = solid(shape)
  if (found.kind !== 'struct' || found.class) return undefined
  const recurring = found.fields.filter((field) => contains(field.shape, (part) => part.kind === 'lazy'))
  const others = found.fields.filter((field) => !recurring.includes(field))
  if (recurring.length === 0 || others.some((field) => contains(field.shape, takesAnyObject))) return undefined
  const fields = found.fields.map((field) => (recurring.includes(field) ? { ...field, shape: UNKNOWN } : field))
  return { shape: { ...found, fields }, recurring }
})

/** One value, cut down to its top level. */
export interface Cut {
  readonly seen: Seen
  /** Cuts down another account of the same object. */
  readonly alike: (known: Known) => Known
}

const isList = (known: Known, shape: Shape): boolean =>
  known instanceof Held ? isArray(known.value) : itemShapeOf(shape) !== undefined && keysIn(known) !== undefined

/** Nothing if a field that recurs is not known to be what it was before the change: an object, a list, or nothing. */
const cutOf = (top: Top, { shape, change, was }: Seen): Cut | undefined => {
  if (change !== undefined && !(change instanceof Merge)) return undefined
  const standIns = new Map<string, object>()
  for (const { key, shape: own } of top.recurring) {
    const [part, known] = [change?.get(key), partOf(was, key)]
    if (part === undefined && isNothing(known)) continue
    const isObject = known instanceof Held ? typeof known.value === 'object' : true
    if (!isThere(known) || !isObject || !(part === undefined || part instanceof Merge || part instanceof Rows))
      return undefined
    standIns.set(key, standIn(isList(known, own) ? [] : {}))
  }
  if (standIns.size === 0) return undefined
  const alike = (known: Known): Known => {
    if (known === LOST) return known
    if (!(known instanceof Held && isPlain(known.value) && hasAllOf(shape)(known.shape)))
      return new Pieced((key) =>
        standIns.has(String(key)) ? new Held(standIns.get(String(key)), UNKNOWN) : partOf(known, key),
      )
    const { value } = known
    return new Held(
      objectOf(Object.keys(value), (key) => standIns.get(key) ?? readKey(value, key)),
      top.shape,
      known.isTidied,
    )
  }
  const merge = change?.keys.reduce(
    (rest, key) => (standIns.has(key) ? rest : rest.add(key, change.get(key))),
    new Merge(),
  )
  return { seen: { shape: top.shape, change: merge, was: alike(was) }, alike }
}

/** What `work` gives for the top level of a value; `FAIL` if it fails, or if anything has looked further down. */
export const onTop = (top: Top, seen: Seen, run: Run, work: (cut: Cut) => unknown): unknown => {
  const cut = cutOf(top, seen)
  if (!cut) return FAIL
  const uses = usesOfStandIns()
  const result = orFail(() => attempt(() => work(cut), undefined, undefined, run)[0], run)
  return usesOfStandIns() === uses ? result : FAIL
}

/** The change that `follow` makes of the top level, with that of the levels below; `FAIL` if it needs those. */
export const followedOnTop = (top: Top, seen: Seen, run: Run, follow: (cut: Cut) => Change): Change => {
  const result = onTop(top, seen, run, follow) ?? new Merge()
  if (!(result instanceof Merge) || hasFailed(result)) return FAIL
  if (top.recurring.some(({ key }) => result.get(key) !== undefined)) return FAIL
  const merge = result.keys.reduce((all, key) => all.add(key, result.get(key)), new Merge())
  for (const { key } of top.recurring) merge.add(key, (seen.change as Merge | undefined)?.get(key))
  return seen.change === undefined && merge.keys.length === 0 ? undefined : merge
}
