// What a target tells of the source that it was made from. Unlike `reverse`, this goes by the value, and by parts.
import { isObject } from '../../model/access.js'
import { memo, once } from '../../model/memo.js'
import type { Plan, Settings } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { shapeAt } from '../../model/shape/path.js'
import { admits, holds, UNKNOWN } from '../../model/shape/shape.js'
import { literalValuesOf } from '../../model/shape/tag.js'
import { isRecursive } from '../../plan/verify.js'
import { FAIL, quietly, type Run } from '../../engine/run.js'
import { onlyJudge } from '../flows.js'
import { opOfChecks, type Restore, type Tools } from '../tools.js'
import { beforeHooks } from './hooks.js'
import { ABSENCE, Held, isNothing, knownAt, LOST, together, type Known } from './known.js'
import { restoringRoutes, withTag } from './routes.js'

type Match = Extract<Plan, { kind: 'match' }>

export const groupsUnder = ({ groups }: Settings, outer: Run['groups']): Run['groups'] =>
  groups ? [...new Set([...(outer ?? []), ...groups])] : outer

type Test = (target: Known, run: Run) => boolean

const differs = (known: Known, value: unknown): boolean =>
  known instanceof Held && !isObject(value) && !Object.is(known.value, value)

/** Whether a target has the constants that a plan always writes. */
const hasConstantsOf = (plan: Plan, tools: Tools): Test => {
  if (plan.kind === 'configured') return hasConstantsOf(plan.inner, tools)
  if (plan.kind === 'compose') return hasConstantsOf(plan.second, tools)
  if (plan.kind !== 'routes' || !plan.after.every((hook) => onlyJudge(hook.checks))) return () => true
  const isAlone = (path: unknown): boolean =>
    plan.routes.filter(({ to }) => to.kind === 'path' && String(to.path[0]) === path).length === 1
  const constants = plan.routes.flatMap(({ role, conditions, checks, to }) =>
    role === 'constant' && conditions.length === 0 && to.kind === 'path' && isAlone(String(to.path[0]))
      ? [{ path: to.path, op: opOfChecks(checks, UNKNOWN, tools) }]
      : [],
  )
  return (target, run) =>
    constants.every(({ path, op }) => {
      const value = quietly(op, undefined, undefined, run)
      return value === FAIL || !differs(knownAt(target, path), value)
    })
}

/** The name of the case that a tag chooses. The fallback's is `undefined`. */
export const caseNameOf = ({ cases }: Match, tag: unknown): string | undefined =>
  ['string', 'number', 'boolean'].includes(typeof tag) && cases.has(String(tag)) ? String(tag) : undefined

export interface Case {
  readonly name: string | undefined
  /** The source, as this case would have had it. */
  readonly source: Known
}

/** The cases of a `match` that may have given a target. */
export const casesBehind = (
  match: Match,
  tools: Tools,
): ((target: Known, groups: Run['groups'], run: Run) => ReadonlyArray<Case>) => {
  const { tag, cases, fallback } = match
  const taggedAs = (name: string, { source }: Plan): Known => {
    const value = literalValuesOf(shapeAt(source, tag) ?? UNKNOWN)?.find((one) => String(one) === name)
    return withTag(source, tag, new Held(value ?? name, UNKNOWN))
  }
  const all = [...cases, ...(fallback ? [[undefined, fallback] as const] : [])].map(([name, plan]) => ({
    name,
    plan,
    tagged: name === undefined ? LOST : taggedAs(name, plan),
    hasConstants: hasConstantsOf(plan, tools),
  }))
  return (target, groups, run) =>
    all.flatMap(({ name, plan, tagged, hasConstants }) => {
      if (target instanceof Held && !holds(plan.target, target.value, 1)) return []
      if (!hasConstants(target, run)) return []
      const source = tools.restorer(plan)(target, groups, run)
      const copied = knownAt(source, tag)
      if (copied instanceof Held && !copied.isTidied && caseNameOf(match, copied.value) !== name) return []
      return [{ name, source: together([source, tagged as Known]) }]
    })
}

const restoringPlan = (plan: Plan, tools: Tools): Restore => {
  switch (plan.kind) {
    case 'routes': {
      const undo = beforeHooks(plan, tools)
      const restore = restoringRoutes(plan, tools)(WHOLE)
      return (target, groups, run) => restore(undo(target, run), groups, run)
    }
    case 'compose': {
      const first = tools.restorer(plan.first)
      const second = tools.restorer(plan.second)
      return (target, groups, run) => first(second(target, groups, run), groups, run)
    }
    case 'match': {
      const behind = casesBehind(plan, tools)
      return (target, groups, run) => {
        const [only, other] = behind(target, groups, run)
        return only && !other ? only.source : LOST
      }
    }
    case 'firstOf':
      return () => LOST
    case 'configured': {
      const inner = tools.restorer(plan.inner)
      // What `maxDepth` has cut off would look like an absent value.
      if (plan.settings.maxDepth !== undefined && plan.settings.maxDepth !== Infinity) return () => LOST
      return (target, groups, run) => inner(target, groupsUnder(plan.settings, groups), run)
    }
  }
}

/** Each level of a recursive mapping asks about all the levels below it, so the answers are kept. */
const onceInARun = (restore: Restore): Restore => {
  const answers = memo((_: Run) => new Map<unknown, readonly [Known, Run['groups'], Known]>())
  return (target, groups, run) => {
    const key = target instanceof Held ? target.value : target
    const [asked, under, answer] = answers(run).get(key) ?? []
    const isAlike =
      asked instanceof Held && target instanceof Held
        ? asked.shape === target.shape && asked.isTidied === target.isTidied
        : asked === target
    if (answer && isAlike && under === groups) return answer
    const known = restore(target, groups, run)
    answers(run).set(key, [target, groups, known])
    return known
  }
}

export const restorerOf = (plan: Plan, tools: Tools): Restore => {
  if (tools.task === 'whole') return () => ABSENCE
  const restore = once(() => (isRecursive(plan) ? onceInARun(restoringPlan(plan, tools)) : restoringPlan(plan, tools)))
  const givesNothing = once(() => admits(plan.target, undefined) || admits(plan.target, null))
  return (target, groups, run) => {
    if (target === LOST) return LOST
    return isNothing(target) && !givesNothing() ? ABSENCE : restore()(target, groups, run)
  }
}
