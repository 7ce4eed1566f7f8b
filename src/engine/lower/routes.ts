// A plan of routes -> one block: its source is read, its target is made from what the routes give, and its hooks run.
import { readsSource } from '../../model/check.js'
import type { Guarded, RoutesPlan } from '../../model/plan.js'
import { flowInside, guardedInside } from '../../model/point.js'
import { afterBefore, rechecked } from '../../plan/hooks.js'
import { treeOf } from '../../plan/tree.js'
import type { Env, Via } from '../env.js'
import { NO_VALUE, type Expr, type Node } from '../program.js'
import { ROOT, type Site } from '../run.js'
import { lowerChecks } from './checks.js'
import { targetSiteOf } from './sites.js'
import { lowerSource } from './source.js'
import { targetValue, type Target } from './target.js'
import { withoutWildcards } from './wildcards.js'

/** Runs an `after` hook on the target so far, if its conditions hold. */
const afterHook = ({ plan, source, site, env }: Target, made: Expr, hook: Guarded): Expr => {
  const node = lowerChecks(rechecked(hook.checks, plan.target, true), { shape: plan.target }, ROOT, env)
  const scope = { value: readsSource(hook.checks) ? source.valueAt(hook.source) : NO_VALUE, site }
  return source.withValues([made], ([input = made]) => ({
    kind: 'if',
    test: source.holds(hook.conditions),
    yes: { kind: 'feed', input, node, scope },
    no: input,
  }))
}

export const lowerRoutes = (plan: RoutesPlan, via: Via, site: Site, env: Env): Node => {
  const base = afterBefore(plan)
  // The mappings of elements that stand for wildcards would count as steps of a recursion.
  const keepsWildcards = env.preserve || env.maxDepth !== undefined
  const routes = (keepsWildcards ? plan.routes : withoutWildcards(plan)).map((route) => flowInside(base, route))
  const hooks = plan.after.map((hook) => guardedInside(base, hook))
  const source = lowerSource(plan, { base, routes, hooks }, via, site, env)
  const target: Target = { plan, routes, tree: treeOf(routes), source, site: targetSiteOf(plan, site), env }
  const result = hooks.reduce((made, hook) => afterHook(target, made, hook), targetValue(target))
  if (plan.before.length === 0) return source.blockOf(result)
  // The `before` hooks run even if no route reads what they give.
  return source.blockOf({ kind: 'if', test: { kind: 'all', items: [source.valueAt(base)] }, yes: result, no: NO_VALUE })
}
