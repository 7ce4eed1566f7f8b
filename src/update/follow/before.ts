// Following a change through a `before` hook.
import type { Path } from '../../model/path.js'
import type { Guarded } from '../../model/plan.js'
import type { Shape } from '../../model/shape/shape.js'
import { FAIL } from '../../engine/run.js'
import { hasFailed, isPartial } from '../change.js'
import { isSelfContained, onlyJudge } from '../flows.js'
import { followedOnTop, topOf } from '../hooks/shallow.js'
import { leafWithTwin } from '../hooks/twins.js'
import { Held, knownAt } from '../known/known.js'
import { opForViews } from '../tools.js'
import { lacking, refuseFor } from '../watch.js'
import { followingFlow, trialIn, type FollowFlow } from './scopes.js'
import { before, type Source } from './source.js'

/** What is restored of the hook's input is its result, which it may have made of another value. */
const unlessTwinned = (hook: Guarded, input: Shape, source: Source): FollowFlow => {
  const { tools } = source
  const follow = followingFlow(hook, input, 'hook', source)
  const op = opForViews(
    hook.checks.filter((check) => check.kind !== 'read'),
    input,
    tools,
  )
  return (seen, old, place, frame) => {
    const { change, was } = seen
    const result = follow(seen, old, place, frame)
    if (!isPartial(change) || hasFailed(result)) return result
    const past = trialIn(hook, op, { ...seen, change: undefined }, source, before(frame), place)
    const now = trialIn(hook, op, seen, source, frame, place)
    const isInDoubt = (leaf: Path): boolean => {
      const known = knownAt(was, leaf)
      return known instanceof Held && known.isTidied === true
    }
    const lost = leafWithTwin({ past, now, change, isInDoubt }, tools)
    return lost ? refuseFor(lacking(lost), tools, place, frame.run) : result
  }
}

export const followingBeforeHook = (hook: Guarded, input: Shape, source: Source): FollowFlow => {
  if (source.tools.task !== 'patch' || onlyJudge(hook.checks)) return followingFlow(hook, input, 'hook', source)
  const onAll = unlessTwinned(hook, input, source)
  const top = isSelfContained(hook) ? topOf(input) : undefined
  if (!top) return onAll
  const checks = hook.checks.map((check) =>
    check.kind === 'read' && check.shape === input ? { ...check, shape: top.shape } : check,
  )
  const onLevel = unlessTwinned({ ...hook, checks }, top.shape, source)
  return (seen, old, place, frame) => {
    const result = followedOnTop(top, seen, frame.run, (cut) => onLevel(cut.seen, cut.alike(old), place, frame))
    return result === FAIL ? onAll(seen, old, place, frame) : result
  }
}
