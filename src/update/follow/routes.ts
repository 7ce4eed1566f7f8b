// Following a change through a plan of routes.
import type { RoutesPlan } from '../../model/plan.js'
import { containsSchema } from '../../model/shape/shape.js'
import { treeOf, type Branch } from '../../plan/tree.js'
import { routedBranches } from '../../engine/lower/assemble.js'
import { targetSiteOf } from '../../engine/lower/sites.js'
import { FAIL, ROOT } from '../../engine/run.js'
import { hasFailed, Merge, type Change } from '../change.js'
import { flowsOf } from '../flows.js'
import { beforeHooks } from '../known/hooks.js'
import { LOST } from '../known/known.js'
import type { Follow, Tools } from '../tools.js'
import { leaveStale } from '../watch.js'
import { runningHooks } from './after.js'
import { fieldOf } from './fields.js'
import { writingBlind } from './finish.js'
import { gathering, type Routed } from './gather.js'
import { followingSource } from './points.js'
import type { Frame } from './source.js'

/** The change has been read by the plan's source codec. */
export const followingRoutes = (plan: RoutesPlan, tools: Tools): Follow => {
  const { base, routes } = flowsOf(plan)
  const source = followingSource(plan, tools)
  const tree = treeOf(routes)
  const branches = routedBranches(tree)
  const positions = new Map(branches.map((branch, position) => [branch, position]))
  const fields = branches.map((branch) => fieldOf(branch.routes, branch.path, plan, source, tools))
  const gather = gathering(tree, plan.target, { tools, source: plan.source, isBelowRoute: false })
  const check = tools.reader(plan.target, 'target')
  // A schema of another library can check a change only together with the old value.
  const hasSchema = containsSchema(plan.target)
  const site = targetSiteOf(plan, ROOT)
  const hooked = plan.before.length > 0 ? source.seenAt(base) : undefined
  const undoHooks = beforeHooks(plan, tools)
  const writeBlind = writingBlind(plan, source, tools)
  const runHooks = runningHooks(plan, source, tools)

  const routedIn = (frame: Frame, changes: ReadonlyArray<Change>): Routed => {
    let made: Map<Branch, unknown> | undefined
    return {
      change: (branch) => changes[positions.get(branch) as number],
      anew: (branch) => {
        if (!(made ??= new Map()).has(branch)) made.set(branch, fields[positions.get(branch) as number]?.anew(frame))
        return made.get(branch)
      },
      unplaced: () =>
        leaveStale(
          { code: 'missing', message: 'cannot be given to the elements of a list that the patch lacks' },
          tools,
          frame.place,
          frame.run,
        ),
    }
  }

  return (given, was, stored, up, run) => {
    const isEmpty = given instanceof Merge && given.keys.length === 0 && tools.task !== 'whole'
    const old = undoHooks(stored, run)
    const frame: Frame = {
      change: isEmpty ? undefined : given,
      was,
      old,
      place: up,
      run,
      shared: undefined,
      hasFailed: hasFailed(given),
    }
    // The `before` hooks run even if no route reads what they give.
    if (hooked && hasFailed(hooked(frame).change)) return FAIL
    const changes = fields.map((field) => field.change(frame))
    const place = { up, site }
    let change = check(gather(routedIn(frame, changes), undefined, old), hasSchema ? old : LOST, place, run)
    if (frame.hasFailed || changes.some(hasFailed)) return FAIL
    if (writeBlind) change = writeBlind(change, frame, place)
    if (runHooks) change = runHooks(change, stored, frame, place)
    return frame.hasFailed ? FAIL : change
  }
}
