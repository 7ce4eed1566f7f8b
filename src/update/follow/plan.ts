// Following a change through a plan. This is the one mechanism of `partial` and `into`.
import { ownWork } from '../../model/error.js'
import { entryOf, memo, once } from '../../model/memo.js'
import type { Plan, RoutesPlan } from '../../model/plan.js'
import type { Mode, Shape } from '../../model/shape/shape.js'
import { sourceOf, targetOf } from '../../plan/trace.js'
import type { Env } from '../../engine/env.js'
import { sourceSiteOf } from '../../engine/lower/sites.js'
import type { Build } from '../../engine/program.js'
import { closedFor } from '../../engine/read/source.js'
import { FAIL, ROOT, through, type Op } from '../../engine/run.js'
import { hasFailed, isPartial, Merge, REMOVED } from '../change.js'
import { isNothing } from '../known/known.js'
import { groupsUnder, restorerOf } from '../known/plan.js'
import type { Policy } from '../options.js'
import { onNewValue, readerOf } from '../read.js'
import { opOfPlan, type Follow, type Read, type Reading, type Task, type Tools } from '../tools.js'
import { followingFirstOf, followingMatch } from './choices.js'
import { followingRoutes } from './routes.js'
import { needsWholeInput, standsAlone, withUnreadOptional } from './whole.js'

type Of<K extends Plan['kind']> = Extract<Plan, { kind: K }>

const readingThenRoutes = (plan: RoutesPlan, mode: Mode, tools: Tools): Follow => {
  // After a `before` hook the routes read what that gives, and not the source.
  const read = tools.reader(plan.before.length > 0 ? plan.source : closedFor(plan.routes, plan.source), mode)
  const site = sourceSiteOf(plan, ROOT)
  const follow = followingRoutes(plan, tools)
  const whole = opOfPlan(plan, 'typed', tools)
  return (given, was, old, place, run) => {
    const change = read(given, was, { up: place, site }, run)
    if (isPartial(change)) return follow(change, was, old, place, run)
    return change === undefined ? undefined : onNewValue(whole, change, tools, place, run)
  }
}

const followingWhole = (plan: Plan, mode: Mode, tools: Tools): Follow => {
  const whole = opOfPlan(withUnreadOptional(plan), mode, tools)
  const follow = tools.follower(plan, mode)
  return (change, was, old, place, run) =>
    standsAlone(change) ? onNewValue(whole, change, tools, place, run) : follow(change, was, old, place, run)
}

const followingCompose = ({ first, second }: Of<'compose'>, mode: Mode, tools: Tools): Follow => {
  const isWhole = tools.task === 'patch' && needsWholeInput(second)
  const followFirst = isWhole ? followingWhole(first, mode, tools) : tools.follower(first, mode)
  const followSecond = tools.follower(second, 'typed')
  const restoreMiddle = tools.restorer(second)
  const firstSite = through(ROOT, ({ source, target }) => ({ source, target: target && targetOf(second, target) }))
  const secondSite = through(ROOT, ({ source, target }) => ({ source: sourceOf(first, source), target }))
  return (change, was, old, up, run) => {
    const middle = restoreMiddle(old, run.groups, run)
    const result = followFirst(change, was, middle, { up, site: firstSite }, run)
    if (hasFailed(result)) return FAIL
    // The second mapping's hooks run even if nothing reaches it.
    return followSecond(result === undefined ? new Merge() : result, middle, old, { up, site: secondSite }, run)
  }
}

const followingConfigured = ({ inner, settings }: Of<'configured'>, mode: Mode, tools: Tools): Follow => {
  const { maxDepth = tools.env.maxDepth } = settings
  const restarts = maxDepth !== tools.env.maxDepth
  const follow = (restarts ? tools.under({ ...tools.env, maxDepth }) : tools).follower(inner, mode)
  return (change, was, old, place, run) => {
    const { context, groups, level, visits } = run
    run.context = settings.context === undefined ? context : settings.context
    run.groups = groupsUnder(settings, groups)
    run.level = restarts ? 0 : level
    run.visits = undefined
    const result = follow(change, was, old, place, run)
    Object.assign(run, { context, groups, level, visits })
    return result
  }
}

const followingParts = (plan: Plan, mode: Mode, tools: Tools): Follow => {
  switch (plan.kind) {
    case 'routes':
      return readingThenRoutes(plan, mode, tools)
    case 'compose':
      return followingCompose(plan, mode, tools)
    case 'match':
      return followingMatch(plan, mode, tools)
    case 'firstOf':
      return followingFirstOf(plan, mode, tools)
    case 'configured':
      return followingConfigured(plan, mode, tools)
  }
}

const followerOf = (plan: Plan, mode: Mode, tools: Tools): Follow => {
  const whole = opOfPlan(plan, mode, tools)
  const follow = once(() => ownWork(() => followingParts(plan, mode, tools)))
  return (change, was, old, place, run) => {
    if (change === undefined) return undefined
    // With nothing to merge it into, a patch is the whole of a new value.
    const isNew = !isPartial(change) || (tools.task === 'patch' && isNothing(was) && plan.kind === 'routes')
    return isNew ? onNewValue(whole, change, tools, place, run) : follow()(change, was, old, place, run)
  }
}

export const toolsOf = (task: Task, policy: Policy, env: Env, build: Build): Tools => {
  const followers = memo((_: Plan) => new Map<Mode, Follow>())
  const readers = memo((_: Shape) => new Map<Reading, Read>())
  const tools: Tools = {
    task,
    policy,
    env,
    absent: task === 'whole' ? undefined : REMOVED,
    opOf: (node) => {
      let op: Op | undefined
      return (value, place, run) => (op ??= build(ownWork(node)))(value, place, run)
    },
    under: (inner) => toolsOf(task, policy, inner, build),
    probing: once(() => toolsOf('probe', policy, env, build)),
    follower: (plan, mode) => entryOf(followers(plan), mode, () => followerOf(plan, mode, tools)),
    restorer: memo((plan: Plan) => restorerOf(plan, tools)),
    reader: (shape, reading) => entryOf(readers(shape), reading, () => readerOf(shape, reading, tools)),
  }
  return tools
}
