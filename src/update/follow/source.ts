// The source half of a plan, under a change.
import { entryOf } from '../../model/memo.js'
import type { Point, RoutesPlan } from '../../model/plan.js'
import type { Shape } from '../../model/shape/shape.js'
import { FAIL, type Place, type Run, type Site } from '../../engine/run.js'
import { isMentioned, isPartial, Merge, newValueOf, type Change } from '../change.js'
import { ABSENCE, isNothing, isThere, Pieced, type Known } from '../known/known.js'
import type { Restore, Tools } from '../tools.js'
import type { Seen } from '../view.js'

/** One change going through one plan of routes. */
export interface Frame {
  readonly change: Change
  /** The source before the change, and the target. */
  readonly was: Known
  readonly old: Known
  readonly place: Place | undefined
  readonly run: Run
  /** What several routes share is worked out once. */
  shared: Map<object, unknown> | undefined
  hasFailed: boolean
  /** It is a run that is over, and whose errors are no news. */
  readonly isPast?: boolean
}

export const sharedIn = <A>(frame: Frame, key: object, make: () => A): A =>
  (entryOf((frame.shared ??= new Map()), key, () => [make()]) as readonly [A])[0]

/** The same plan as it ran before the change. */
export const before = (frame: Frame): Frame =>
  sharedIn(frame, before, () => ({ ...frame, change: undefined, shared: undefined, isPast: true }))

export type SeenAt = (frame: Frame) => Seen

/** Points, conditions and checks contain each other, so each reaches the points through this. */
export interface Source {
  readonly plan: RoutesPlan
  readonly tools: Tools
  readonly seenAt: (point: Point) => SeenAt
  readonly siteOf: (point: Point) => Site
  readonly restoring: (shared: Point) => Restore
  /** What the old target tells of the one that the routes had made. */
  readonly asRouted: Restore
}

export const placeOf = (point: Point, { siteOf }: Source, frame: Frame): Place => ({
  up: frame.place,
  site: siteOf(point),
})

/** An object made of other values. */
export const objectOfSeen = (fields: ReadonlyArray<readonly [string, Seen]>, shape: Shape, { task }: Tools): Seen => {
  const merge = new Merge()
  for (const [key, { change }] of fields) merge.add(key, change)
  const was = new Pieced((key) => fields.find(([name]) => name === key)?.[1].was ?? ABSENCE)
  return { shape, change: merge.keys.length > 0 || task === 'whole' ? merge : undefined, was }
}

/** Whether a value is neither absent nor null; `undefined` if that is not known. */
export const hasValue = ({ change, was }: Seen): boolean | undefined => {
  if (isPartial(change)) return true
  if (isMentioned(change)) return change !== FAIL && newValueOf(change) != null
  if (isThere(was)) return true
  return isNothing(was) ? change !== undefined && newValueOf(change) != null : undefined
}
