// An opaque codec, or one that reads text, shows its lists only once it has decoded the value. They are merged then.
import { entryOf, memo } from '../model/memo.js'
import { holds, type Shape } from '../model/shape/shape.js'
import { FAIL, report, ROOT, type Op, type Run } from '../engine/run.js'
import { given, Given, isPartial, type Taking } from './change.js'
import { byParts, listsIn } from './inner-lists.js'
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
    if (isPartial(parsed) || listsIn(parsed).length === 0) return parsed
    const { values, slots } = decodedIn(run)
    const wire = change instanceof Given ? change.value : change
    const decoded = entryOf(
      entryOf(values, shape, () => new Map()),
      wire,
      () => parsed,
    )
    if (task === 'probe') return byParts(given(decoded, { policy }))
    if (!slots || !listsIn(decoded).some((list) => slots.has(list))) return parsed
    const merged = byParts(given(decoded, { policy, slots }))
    const outcome = watched(guard, { shape, change: merged, was }, tools, place, run)
    const { lacked } = outcome.watch
    return (lacked ? leaveStale(lacking(lacked), tools, place, run) : resultOf(outcome, run)) === FAIL ? FAIL : merged
  }
}
