// `putBack`: the edit is found, taken back, made to the document, and then checked by mapping the result again.
import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { NO_WAY_BACK } from '../../checks/inverse.js'
import { mappingOf } from '../../mapping/mapping.js'
import { capped, errorLimitOf } from '../../model/error-cap.js'
import {
  errorOf,
  failed,
  fault,
  Faulty,
  misused,
  right,
  thrown,
  type MappingError,
  type MappingErrors,
} from '../../model/error.js'
import { memo, once } from '../../model/memo.js'
import { keepOptions } from '../../model/options.js'
import { showPath, type Path } from '../../model/path.js'
import type { Definition, Plan, Settings } from '../../model/plan.js'
import { childOf, isList } from '../../model/shape/path.js'
import { contains, isSimple, passes, type Mode, type Shape } from '../../model/shape/shape.js'
import { without } from '../../plan/select.js'
import { withSound } from '../reverse/reverse.js'
import { passagesTo } from '../writable.js'
import { isOwnId } from './align/fields.js'
import { checking, runCheck } from './checks.js'
import { comparisonOf, diff } from './diff.js'
import { followerTest } from './followers.js'
import { readBack } from './misses.js'
import { replacing } from './moves.js'
import { surplusItems } from './surplus.js'
import { Ambiguous } from './wire.js'
import { errorAt, originalOf, writeEdit, type Original, type Written } from './write.js'

export const UNREADABLE: string = /* @__PURE__ */ (() => NO_WAY_BACK.problems[0]?.message ?? '')()

const AMBIGUOUS =
  'cannot be written back: nothing tells which element is which; map a field that does, and name it in the option "by"'

const SURPLUS = { code: 'invalid_value', message: 'is one item more than the tuple has' } as const

const DRIFT = { code: 'irreversible', message: 'was not edited, and would change with the edit' } as const

type Put = (target: unknown) => Either<MappingErrors, unknown>

export interface PutOptions {
  /** The fields that are the key of a row. */
  readonly by?: ReadonlyArray<string>
  /** Fields that were not edited must stay as they are too. */
  readonly isExact?: boolean
  /** The keys of the edited rows have been through their normalisers. */
  readonly hasTidyKeys?: boolean
}

const NO_SETTINGS: Settings = {}

/** An error of the edited document as one of the edit, since the original had none. */
const blamedOnEdit = (error: MappingError): MappingError => {
  if (error.code === 'missing')
    return { ...error, code: 'irreversible', message: 'is required, and the edit gives it no value' }
  return error.code === 'invalid_target' ? { ...error, code: 'irreversible', message: UNREADABLE } : error
}

const whyMissed = (plan: Plan, path: Path, { winners }: Written): string => {
  const obstacle = passagesTo(plan, path).find((one) => one.obstacle && one.target.length <= path.length)?.obstacle
  if (obstacle) return `cannot be written back: ${obstacle}`
  const winner = path.map((_, end) => winners.get(showPath(path.slice(0, end + 1)))).find(Boolean)
  return winner ? `cannot be written back: the change to ${showPath(winner)} writes the same source field` : UNREADABLE
}

const put = (original: Original, target: unknown, options: PutOptions): Either<MappingErrors, unknown> => {
  const { plan, settings, forth } = original
  const wanted = runCheck(checking(plan.target), target, settings)
  if (E.isLeft(wanted))
    return failed(wanted.left.map(({ source, target: _, ...error }) => errorAt(original, source, error)))
  const limit = errorLimitOf(settings)
  const surplus = surplusItems(plan.target, target, wanted.right).map((path) => errorAt(original, path, SURPLUS))
  if (surplus.length > 0) return failed(capped(surplus, limit))
  const { by = [] } = options
  const comparison = comparisonOf(by)
  const changes = diff(plan.target, original.target, wanted.right, [], comparison)
  if (!changes) return right(original.document)

  const written = writeEdit(original, wanted.right, changes, comparison)
  // A refused value does no harm if the other changes bring it about, and else it is the best reason to give.
  const refused = (errors: ReadonlyArray<MappingError>): Either<MappingErrors, never> =>
    failed(written.refusals.length > 0 ? capped(written.refusals, limit) : errors)
  const found = forth(written.document)
  if (E.isLeft(found)) return refused(found.left.map(blamedOnEdit))
  const { misses, drifts, respelt } = readBack(
    plan,
    wanted.right,
    found.right,
    options.isExact ? undefined : changes,
    by,
  )
  // A key in another spelling has made a new row of what may be an old one.
  const keys = respelt.filter(([path]) => isOwnId(path.at(-1)) || by.includes(path.at(-1) as string))
  if (comparison.hasRemovals && keys.length > 0 && !options.hasTidyKeys)
    return put(original, replacing(wanted.right, keys), { ...options, hasTidyKeys: true })
  if (misses.length === 0) {
    const follows = followerTest(plan, changes, [original.document, written.document])
    const drift = drifts.find((path) => !follows(path))
    return drift ? refused([errorAt(original, drift, DRIFT)]) : right(written.document)
  }
  const explained = (path: Path): MappingError =>
    errorAt(original, path, { code: 'irreversible', message: whyMissed(plan, path, written) })
  return refused(capped(misses.slice(0, limit + 1).map(explained), limit))
}

const runnable = /* @__PURE__ */ memo(mappingOf)

/** The function that writes an edited target into `document`, which is wire data or decoded, as `mode` says. */
export const putter = (definition: Definition, document: unknown, mode: Mode, options: PutOptions = {}): Put => {
  const { base = definition, settings = NO_SETTINGS } = definition
  const plan = base.plan()
  const forth = runnable(definition)[mode === 'wire' ? 'decode' : 'map']
  const read = once(() => originalOf({ plan, settings, mode, forth }, document))
  return (target) => {
    const original = read()
    if (E.isLeft(original)) return failed(original.left.map((error) => ({ ...error, stored: true })))
    try {
      return put(original.right, target, options)
    } catch (cause) {
      if (!(cause instanceof Ambiguous)) return failed([errorOf(thrown('writing the edit back', cause))])
      return failed([errorAt(original.right, cause.at, { code: 'irreversible', message: AMBIGUOUS })])
    }
  }
}

const mayHoldAnything = (shape: Shape): boolean => isSimple(shape) && (passes(shape, []) || passes(shape, {}))

const declares = (row: Shape, key: string): boolean => !mayHoldAnything(row) && childOf(row, key) !== undefined

/** The target without the fields that no edit can change, such as computed ones. */
const editablePartOf = (plan: Plan): Shape =>
  without(
    plan.target,
    passagesTo(plan, []).flatMap(({ obstacle, target }) => (obstacle && target.length > 0 ? [target] : [])),
  )

/** The option `by` as a list. Throws `Faulty` unless some list of the target may have rows with these fields. */
const rowKeyFields = (by: unknown, plan: Plan): ReadonlyArray<string> => {
  const { target } = plan
  if (by === undefined) return []
  const keys: ReadonlyArray<unknown> = [by].flat()
  if (keys.length === 0 || !keys.every((key) => typeof key === 'string'))
    return misused('a key or a list of keys as by', by)
  const declaresThem = (part: Shape): boolean =>
    part.kind === 'list' && keys.every((key) => declares(part.item, key) || isColumn(key))
  const isColumn = (key: string): boolean =>
    contains(target, (part) => part.kind === 'struct' && isList(childOf(part, key) ?? part))
  if (contains(target, declaresThem) || contains(editablePartOf(plan), mayHoldAnything)) return keys
  throw new Faulty(fault(`no list in the target has elements with ${keys.join(' and ')} to tell them by`))
}

export const putBack = (mapping: unknown, original: unknown, options?: unknown): Put => {
  const kept = keepOptions(options, ['by'])
  const made = once(() =>
    withSound(mapping, (definition) =>
      right(putter(definition, original, 'wire', { by: rowKeyFields(kept()['by'], definition.plan()) })),
    ),
  )
  return (target) => {
    const ready = made()
    return E.isLeft(ready) ? ready : ready.right(target)
  }
}
