// Plan -> the plan that translates patches: what a patch does not mention, its translation does not mention.
import { define } from '../model/definition.js'
import { memo } from '../model/memo.js'
import type { Definition, Plan } from '../model/plan.js'
import type { PlanLowerer } from '../engine/env.js'
import { closure } from '../engine/program.js'
import { FAIL } from '../engine/run.js'
import { given, hasFailed, newValueOf, REMOVED } from './change.js'
import { toolsOf } from './follow/plan.js'
import { LOST } from './known/known.js'
import { DEFAULTS } from './options.js'
import { patchShape } from './shape.js'

const TAKING = { policy: DEFAULTS }

/** With no existing target, nothing is known but the patch. */
const translating: PlanLowerer = (plan, mode, site, env) =>
  closure((build) => {
    const follow = toolsOf('translate', DEFAULTS, env, build).follower(plan, mode)
    return (patch, up, run) => {
      const change = follow(patch === undefined ? REMOVED : given(patch, TAKING), LOST, LOST, { up, site }, run)
      if (hasFailed(change)) return FAIL
      return change === undefined ? {} : newValueOf(change)
    }
  })

/** The plan that this one translates patches for, if it does. */
export const wholeOf = (plan: Plan): Plan | undefined =>
  plan.kind === 'configured' && plan.lower === translating ? plan.inner : undefined

const patchPlan = /* @__PURE__ */ memo((inner: Plan): Plan => {
  if (inner.faults.length > 0 || wholeOf(inner)) return inner
  const ends = { source: patchShape(inner.source), target: patchShape(inner.target) }
  return { kind: 'configured', inner, settings: {}, lower: translating, ...ends, faults: [] }
})

export const patchOf = (definition: Definition): Definition => ({
  ...define(() => patchPlan(definition.plan())),
  lazy: definition.lazy,
})
