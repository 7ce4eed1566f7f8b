// Whether conditions hold after a change.
import { Refusal, settled, type Problem } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import type { Condition } from '../../model/plan.js'
import { backFrom } from '../../plan/trace.js'
import { FAIL, ROOT, type Op } from '../../engine/run.js'
import { hasFailed, isMentioned, isPartial, REMOVED } from '../change.js'
import { isNothing } from '../known/known.js'
import type { Tools } from '../tools.js'
import type { Seen } from '../view.js'
import { doubtOf, lacking, resultOf, watched } from '../watch.js'
import { hasValue, placeOf, sharedIn, type Frame, type Source } from './source.js'

export interface Verdict {
  readonly holds: boolean
  /** The change may have altered the answer. */
  readonly isTouched: boolean
  /** Why the answer cannot be told. */
  readonly lacks?: Problem | undefined
  /** Why it may be wrong: it rests on a value that has been tidied. */
  readonly doubt?: Problem | undefined
  /** That value has been tidied by more than a hook. */
  readonly hasReadTidied?: boolean | undefined
}

const HOLDS: Verdict = { holds: true, isTouched: false }
const FAILS: Verdict = { holds: false, isTouched: false }

type Of<K extends Condition['kind']> = Extract<Condition, { kind: K }>

const tests = /* @__PURE__ */ memo((_: Tools) => new Map<Condition, Op>())

const testOf = (condition: Of<'when'>, tools: Tools): Op =>
  entryOf(tests(tools), condition, () => {
    // Only the truth of an answer counts, and it may be a view.
    const fn = (...given: Parameters<typeof condition.test>): unknown => {
      const answer = settled(condition.test(...given))
      return answer instanceof Refusal ? answer : Boolean(answer)
    }
    return tools.opOf(() => ({ kind: 'apply', name: 'a condition', site: ROOT, withContext: true, fn }))
  })

const onPresence = (condition: Of<'present'>, seen: Seen): Verdict => {
  const holds = hasValue(seen)
  const isTouched = isMentioned(seen.change) && (!isPartial(seen.change) || isNothing(seen.was))
  if (holds !== undefined) return { holds, isTouched }
  return { holds: false, isTouched, lacks: lacking(backFrom(condition.source, [])) }
}

const onTest = (condition: Of<'when'>, seen: Seen, source: Source, frame: Frame): Verdict => {
  const { tools } = source
  const isAbsent = condition.takesParts && seen.change === undefined && tools.task !== 'patch'
  const place = placeOf(condition.source, source, frame)
  const outcome = watched(
    testOf(condition, tools),
    isAbsent ? { ...seen, change: REMOVED } : seen,
    tools,
    place,
    frame.run,
  )
  const { isTouched, lacked, hasReadTidied } = outcome.watch
  const path = doubtOf(outcome)
  const doubt = path && lacking(backFrom(condition.source, path))
  if (lacked) return { holds: false, isTouched, lacks: doubt }
  if (outcome.result === FAIL && frame.isPast) return { ...FAILS, lacks: lacking(backFrom(condition.source, [])) }
  if (resultOf(outcome, frame.run) === FAIL) frame.hasFailed = true
  return { holds: outcome.result === true, isTouched, doubt, hasReadTidied }
}

const verdictOn = (condition: Condition, source: Source, frame: Frame): Verdict => {
  if (condition.kind === 'group')
    return frame.run.groups?.some((name) => condition.names.includes(name)) ? HOLDS : FAILS
  const seen = source.seenAt(condition.source)(frame)
  if (hasFailed(seen.change)) return FAILS
  return condition.kind === 'present' ? onPresence(condition, seen) : onTest(condition, seen, source, frame)
}

/** Whether they all hold. One that fails settles it, even after one that cannot be told. */
export const verdictOf = (conditions: ReadonlyArray<Condition>, source: Source, frame: Frame): Verdict => {
  let all = HOLDS
  for (const condition of conditions) {
    const one = sharedIn(frame, condition, () => verdictOn(condition, source, frame))
    const isTouched = all.isTouched || one.isTouched
    if (!one.holds && !one.lacks) return { holds: false, isTouched, doubt: one.doubt, hasReadTidied: one.hasReadTidied }
    all = {
      holds: all.holds && one.holds,
      isTouched,
      lacks: all.lacks ?? one.lacks,
      doubt: all.doubt ?? one.doubt,
      hasReadTidied: all.hasReadTidied || one.hasReadTidied,
    }
  }
  return all
}

/** Why it cannot be told whether an `after` hook runs. What the hooks themselves leave as it is, is taken as the source's. */
export const unsureOfHook = ({ lacks, doubt, hasReadTidied }: Verdict): Problem | undefined =>
  lacks ?? (hasReadTidied ? doubt : undefined)
