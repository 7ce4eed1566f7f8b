// `putBack`: the edit is found, taken back, made to the document, and then checked by mapping the result again.
import type { Either } from '#fp-ts/Either'
import { NO_WAY_BACK } from '../../checks/inverse.js'
import { diff, edited, type Edit } from './edit.js'
import { equal, itemsOf, keysOf, partOf, shapeFor, shapeOfPart } from '../equal.js'
import { errorOf, failed, right, thrown, type MappingError, type MappingErrors } from '../../model/error.js'
import { capped, errorLimitOf } from '../../model/error-cap.js'
import { isObject } from '../../model/access.js'
import { once } from '../../model/memo.js'
import { showPath, type Key, type Path } from '../../model/path.js'
import type { Definition, Plan } from '../../model/plan.js'
import { outline, UNKNOWN, type Mode, type Shape } from '../../model/shape/shape.js'
import { sourceOf } from '../../plan/trace.js'
import { passagesTo } from '../writable.js'
import { mappingOf } from '../../mapping/mapping.js'
import { asTarget, decoding, runCheck, toTyped, type Putting } from './checks.js'
import { putPlan } from './plan.js'
import { Ambiguous, onDocument, toWire } from './wire.js'
import { withSound } from '../reverse/reverse.js'

export const UNREADABLE: string = /* @__PURE__ */ (() => NO_WAY_BACK.problems[0]?.message ?? '')()

/** What the normalisers on the way to a path make of a text. */
const tidied = (plan: Plan, path: Path, text: string): unknown =>
  passagesTo(plan, path).reduce(
    (value: unknown, { normaliser }) =>
      normaliser?.kind === 'apply' && typeof value === 'string' ? normaliser.fn(value as never) : value,
    text,
  )

/** The paths at which a mapped value is not the wanted one, up to normalisers. With an edit, only its changes count. */
export const missesOf = (plan: Plan, wanted: unknown, found: unknown, changes?: Edit): ReadonlyArray<Path> => {
  const misses: Array<Path> = []
  const entered = new Set<unknown>()
  const visit = (shape: Shape, a: unknown, b: unknown, path: Path, edit: Edit | undefined): void => {
    if ((!edit || edit.kind === 'set') && equal(shape, a, b)) return
    if (typeof a === 'string' && tidied(plan, path, a) === b) return
    const own = shapeFor(shape, a) === shapeFor(shape, b) ? shapeFor(shape, a) : outline(shape)
    const [left, right] = [itemsOf(a), itemsOf(b)]
    const isComparable = isObject(a) && isObject(b) && left?.length === right?.length
    const keys = isComparable ? (left?.keys() ?? keysOf(own, a, b)) : undefined
    if (!keys) return void misses.push(path)
    if (entered.has(a)) return
    entered.add(a)
    for (const key of keys) {
      const item = edit?.kind === 'list' ? edit.items[key as number] : undefined
      const inner = edit?.kind === 'fields' ? edit.fields.get(key) : item?.edit
      if (edit && edit.kind !== 'set' && !inner && (!item || item.origin === key)) continue
      const [one, other] = left ? [left[key as number], right?.[key as number]] : [partOf(a, key), partOf(b, key)]
      const step: Key = typeof key === 'number' || typeof key === 'string' ? key : '*'
      visit(shapeOfPart(own, key) ?? UNKNOWN, one, other, [...path, step], inner)
    }
    entered.delete(a)
  }
  visit(plan.target, wanted, found, [], changes)
  return misses
}

/** With `isExact`, fields that were not edited must stay as they are too. */
export const putter = (
  definition: Definition,
  original: unknown,
  mode: Mode,
  isExact = false,
): ((target: unknown) => Either<MappingErrors, unknown>) => {
  const { base = definition, settings = {} } = definition
  const plan = base.plan()
  const forth = mappingOf(definition)[mode === 'wire' ? 'decode' : 'map']
  const view = once(() => forth(original))
  const source = once(() => (mode === 'wire' ? runCheck(decoding(plan.source), original, settings) : right(original)))
  const at = (target: Path, error: Omit<MappingError, 'source'>): MappingError =>
    errorOf({ ...error, path: sourceOf(plan, target, original), lands: target })
  const limit = errorLimitOf(settings)

  const put = (target: unknown): Either<MappingErrors, unknown> => {
    const [before, decoded, after] = [view(), source(), runCheck(asTarget(plan.target), target, settings)]
    if (before._tag === 'Left') return before
    if (decoded._tag === 'Left') return decoded
    if (after._tag === 'Left')
      return failed(after.left.map((error) => ({ ...error, source: sourceOf(plan, error.source, original) })))
    const changes = diff(plan.target, before.right, after.right, [])
    if (!changes) return right(original)

    const refusals: Array<MappingError> = []
    const rivals = new Map<string, Path>()
    const putting: Putting = {
      settings,
      putPlan,
      refused: (edit, errors) =>
        errors.forEach(({ source: inner, target: _, ...error }) =>
          refusals.push(at([...edit.at, ...(edit.was === undefined ? inner : [])], { ...error, code: 'irreversible' })),
        ),
      clash: (a, b) => void rivals.set(showPath(b.at), a.at),
    }
    const typed = toTyped(settings)
    const edit = putPlan(plan, decoded.right, changes, putting)
    if (refusals.length > 0) return failed(capped(refusals, limit))
    const written = edit && onDocument(plan.source, original, edit, mode === 'wire' ? toWire : typed, typed)
    const result = written ? edited(written) : original

    const again = forth(result)
    if (again._tag === 'Left') {
      const unbuilt = { code: 'irreversible', message: 'is required, and the edit gives it no value' } as const
      return failed(again.left.map((error) => (error.code === 'missing' ? { ...error, ...unbuilt } : error)))
    }
    const misses = missesOf(plan, after.right, again.right, isExact ? undefined : changes)
    const explained = (path: Path): MappingError => {
      const rival = path.map((_, end) => rivals.get(showPath(path.slice(0, end + 1)))).find(Boolean)
      const obstacle = passagesTo(plan, path).find(
        (passage) => passage.obstacle && passage.target.length <= path.length,
      )?.obstacle
      const why = obstacle ?? (rival && `the change to ${showPath(rival)} writes the same source field`)
      return at(path, { code: 'irreversible', message: why ? `cannot be written back: ${why}` : UNREADABLE })
    }
    return misses.length > 0 ? failed(capped(misses.slice(0, limit + 1).map(explained), limit)) : right(result)
  }

  return (target) => {
    try {
      return put(target)
    } catch (cause) {
      const message = 'cannot be written back: nothing tells which element is which; map a field that does'
      if (cause instanceof Ambiguous) return failed([at(cause.at, { code: 'irreversible', message })])
      return failed([errorOf(thrown('writing the edit back', cause))])
    }
  }
}

export const putBack = (mapping: unknown, original: unknown): ((target: unknown) => Either<MappingErrors, unknown>) => {
  const made = once(() => withSound(mapping, (definition) => right(putter(definition, original, 'wire'))))
  return (target) => {
    const put = made()
    return put._tag === 'Left' ? put : put.right(target)
  }
}
