// Some values are decoded whole: text, a tuple, an untagged union, that of an opaque codec. Their lists are merged afterwards.
import { identity } from '#fp-ts/function'
import { isArray, isPlain, readKey } from '../model/access.js'
import { entryOf, memo } from '../model/memo.js'
import { fieldsOf } from '../model/shape/path.js'
import { holds, type Shape } from '../model/shape/shape.js'
import { FAIL, report, ROOT, type Op, type Run } from '../engine/run.js'
import { EveryKey, given, Given, isPartial, REMOVED, Rows, type Change, type Slot, type Taking } from './change.js'
import { byParts, listsIn, mergeOf } from './inner-lists.js'
import { elementIn, Held, keysIn, LOST, partOf, type Known } from './known/known.js'
import type { Read, Tools } from './tools.js'
import { lacking, leaveStale, resultOf, watched } from './watch.js'

interface Decoded {
  /** What the probe has decoded, by shape and by wire value. Lists are paired by their identity, so it is used again. */
  readonly values: Map<Shape, Map<unknown, unknown>>
  /** How they have been paired. Text cannot carry that along, as an object of the patch does. */
  slots: Taking['slots']
}

type Pairing = readonly [list: object, slots: ReadonlyArray<Slot> | undefined]

export const decodedIn: (run: Run) => Decoded = /* @__PURE__ */ memo((_: Run): Decoded => ({
  values: new Map(),
  slots: undefined,
}))

/** To a probe, any list may be. */
const isMerged = (list: object, { slots }: Taking): boolean => slots?.has(list) ?? true

const holdsMerged = (value: unknown, taking: Taking): boolean =>
  listsIn(value).some((list) => isMerged(list, taking) || list.some((item) => holdsMerged(item, taking)))

/** A new value in place of the old one, apart from its lists that are merged. */
const aroundLists = (value: unknown, was: Known, taking: Taking, read = byParts): Change => {
  if (!holdsMerged(value, taking)) return value === undefined ? REMOVED : value
  if (isArray(value) && !isMerged(value, taking)) {
    const items = value.map((item, index) => aroundLists(item, partOf(was, index), taking, read))
    return new Rows(
      value,
      items,
      items.map((_, index) => ({ from: index, indexes: [index], isByPosition: true })),
    )
  }
  if (!isPlain(value)) return read(given(value, taking))
  const stored = keysIn(was) ?? (was instanceof Held ? fieldsOf(was.shape).map(({ key }) => key) : [])
  return [...new Set([...Object.keys(value), ...stored.map(String)])].reduce(
    (merge, key) => merge.add(key, aroundLists(readKey(value, key), partOf(was, key), taking, read)),
    new EveryKey(),
  )
}

/** Whether a value has a list that is replaced, and a merged one inside that. */
const buriesMerged = (value: unknown, taking: Taking): boolean =>
  listsIn(value).some((list) =>
    list.some((item) => (isMerged(list, taking) ? buriesMerged : holdsMerged)(item, taking)),
  )

/** A part of a patch that no codec has read, with the way open to each merged list inside a replaced one. */
export const withInnerLists = (change: Change, was: Known, tools: Tools): Change => {
  if (tools.task !== 'patch' || !(change instanceof Given) || !change.taking.slots?.size) return change
  const { value, taking } = change
  if (!buriesMerged(value, taking)) return change
  if (!isArray(value))
    return mergeOf(Object.keys(value), (key) => withInnerLists(change.get(key), partOf(was, key), tools))
  if (!isMerged(value, taking)) return aroundLists(value, was, taking, identity)
  const rows = change.rows()
  return rows?.map((item, position) => withInnerLists(item, elementIn(was, rows.slots?.[position]), tools)) ?? change
}

/** The slots of the lists in a part of the input, for the lists that a codec has made of those. */
const slotsOfDecoded = (wire: unknown, parsed: unknown, decoded: Decoded): ReadonlyArray<Pairing> => {
  const probed = [...decoded.values.values()].find((byWire) => byWire.has(wire))?.get(wire) ?? wire
  const inParts = (one: object, other: object): ReadonlyArray<Pairing> =>
    Object.keys(other).flatMap((key) => slotsOfDecoded(readKey(one, key), readKey(other, key), decoded))
  if (isPlain(probed) && isPlain(parsed)) return inParts(probed, parsed)
  if (!isArray(probed) || !isArray(parsed) || probed.length !== parsed.length) return []
  const own: ReadonlyArray<Pairing> = decoded.slots?.has(probed) ? [[parsed, decoded.slots.get(probed)]] : []
  return [...own, ...inParts(probed, parsed)]
}

/** A list that a patch replaces, as it has been read. A route may take a list out of it that the target merges. */
export const aroundInnerLists = (list: Change, parsed: Change, was: Known, tools: Tools, run: Run): Change => {
  if (tools.task !== 'patch' || !(list instanceof Given) || isMerged(list.value, list.taking)) return parsed
  const slots = new Map(slotsOfDecoded(list.value, parsed, decodedIn(run)))
  return slots.size > 0 ? aroundLists(parsed, was, { policy: { ...tools.policy, nulls: 'write' }, slots }) : parsed
}

/** `read` decodes a whole value. The codec's guard judges it again with its lists merged, if enough of them is known. */
export const mergingDecodedLists = (shape: Shape, read: Read, tools: Tools): Read => {
  const { task } = tools
  if (tools.policy.lists === 'replace' || (task !== 'patch' && task !== 'probe')) return read
  const policy = { ...tools.policy, nulls: 'write' } as const
  const guard: Op = (value, place, run) =>
    holds(shape, value) ||
    report({ code: 'invalid_value', message: 'is not valid together with the stored elements' }, ROOT, place, run)
  return (change, was, place, run) => {
    const parsed = read(change, was, place, run)
    if (!(change instanceof Given || typeof change === 'string')) return parsed
    if (isPartial(parsed) || listsIn(parsed).length === 0) return parsed
    const { values, slots } = decodedIn(run)
    const wire = change instanceof Given ? change.value : change
    const decoded = entryOf(
      entryOf(values, shape, () => new Map()),
      wire,
      () => parsed,
    )
    if (task === 'probe') return aroundLists(decoded, LOST, { policy })
    const merged = slots ? aroundLists(decoded, was, { policy, slots }) : decoded
    if (merged === decoded) return parsed
    const outcome = watched(guard, { shape, change: merged, was }, tools, place, run)
    const { lacked } = outcome.watch
    return (lacked ? leaveStale(lacking(lacked), tools, place, run) : resultOf(outcome, run)) === FAIL ? FAIL : merged
  }
}
