// Some values are decoded whole: text, a tuple, an untagged union, that of an opaque codec. Their lists are merged afterwards.
import { isArray, isPlain, readKey } from '../model/access.js'
import { entryOf, memo } from '../model/memo.js'
import { fieldsOf } from '../model/shape/path.js'
import { holds, type Shape } from '../model/shape/shape.js'
import { FAIL, report, ROOT, type Op, type Run } from '../engine/run.js'
import { EveryKey, given, Given, isPartial, REMOVED, Rows, type Change, type Taking } from './change.js'
import { byParts, listsIn } from './inner-lists.js'
import { Held, keysIn, LOST, partOf, type Known } from './known/known.js'
import type { Read, Tools } from './tools.js'
import { lacking, leaveStale, resultOf, watched } from './watch.js'

interface Decoded {
  /** What the probe has decoded, by shape and by wire value. Lists are paired by their identity, so it is used again. */
  readonly values: Map<Shape, Map<unknown, unknown>>
  /** How they have been paired. Text cannot carry that along, as an object of the patch does. */
  slots: Taking['slots']
}

export const decodedIn: (run: Run) => Decoded = /* @__PURE__ */ memo((_: Run): Decoded => ({
  values: new Map(),
  slots: undefined,
}))

/** To a probe, any list may be. */
const isMerged = (list: object, { slots }: Taking): boolean => slots?.has(list) ?? true

const holdsMerged = (value: unknown, taking: Taking): boolean =>
  listsIn(value).some((list) => isMerged(list, taking) || list.some((item) => holdsMerged(item, taking)))

/** A new value in place of the old one, apart from its lists that are merged. */
const aroundLists = (value: unknown, was: Known, taking: Taking): Change => {
  if (!holdsMerged(value, taking)) return value === undefined ? REMOVED : value
  if (isArray(value) && !isMerged(value, taking)) {
    const items = value.map((item, index) => aroundLists(item, partOf(was, index), taking))
    return new Rows(
      value,
      items,
      items.map((_, index) => ({ from: index, indexes: [index] })),
    )
  }
  if (!isPlain(value)) return byParts(given(value, taking))
  const stored = keysIn(was) ?? (was instanceof Held ? fieldsOf(was.shape).map(({ key }) => key) : [])
  return [...new Set([...Object.keys(value), ...stored.map(String)])].reduce(
    (merge, key) => merge.add(key, aroundLists(readKey(value, key), partOf(was, key), taking)),
    new EveryKey(),
  )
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
