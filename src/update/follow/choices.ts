// Following a change through a choice of mappings. A change of the choice makes the whole result anew.
import { isRecord } from '../../model/access.js'
import { isLabelled } from '../../model/container.js'
import { Refusal, type Problem } from '../../model/error.js'
import { partsOfPlan } from '../../model/parts.js'
import type { Plan } from '../../model/plan.js'
import { fieldsOf, shapeAt } from '../../model/shape/path.js'
import { ABSENT, admits, holds, type Mode } from '../../model/shape/shape.js'
import { tagHolder } from '../../plan/combine.js'
import { attempt, FAIL, quietly, report, ROOT, type Place, type Run } from '../../engine/run.js'
import {
  changeAt,
  changeOfPart,
  given,
  Given,
  hasFailed,
  isMentioned,
  isPartial,
  keysChangedBy,
  Merge,
  newValueOf,
  REMOVED,
  type Change,
} from '../change.js'
import { isInGroups } from '../flows.js'
import { Held, knownAt, type Known } from '../known/known.js'
import { caseNameOf, casesBehind, type Case } from '../known/plan.js'
import { objectsIn } from '../objects.js'
import { onNewValue } from '../read.js'
import { originsOf } from '../rows.js'
import { opOfPlan, type Follow, type Tools } from '../tools.js'
import { amended, written } from '../write.js'
import { unprobed } from './functions.js'

type Of<K extends Plan['kind']> = Extract<Plan, { kind: K }>

/** Whether a plan may write to a field of its target. */
const writesTo = (plan: Plan, key: string, run: Run): boolean =>
  plan.kind !== 'routes' ||
  plan.after.length > 0 ||
  plan.routes.some(
    ({ role, to, ...route }) =>
      role !== 'ignore' && isInGroups(route, run.groups) && (to.kind !== 'path' || String(to.path[0] ?? key) === key),
  )

/** The change to a result of another case. A field that no case writes is not the mapping's to remove. */
const inPlaceOfOther = (plan: Of<'match' | 'firstOf'>, own: Plan, result: Change, old: Known, run: Run): Change => {
  const value = isPartial(result) ? result : newValueOf(result)
  if (hasFailed(result) || !isRecord(value) || !(old instanceof Held) || !isRecord(old.value)) return result
  if (objectsIn(plan.target).members.length > 1 && !holds(own.target, old.value, 1) && !isPartial(result)) return result
  const plans = partsOfPlan(plan)
  const merge = new Merge()
  const declared = fieldsOf(plan.target).map((field) => field.key)
  for (const key of new Set([...keysChangedBy(value), ...declared])) {
    const part = changeOfPart(value, key, undefined)
    const isForeign = !fieldsOf(own.target).some((field) => field.key === key)
    const isDropped = isPartial(result) ? isForeign : plans.some((one) => writesTo(one, key, run))
    merge.add(key, part === undefined && isDropped ? REMOVED : part)
  }
  return declared.length > 0 ? merge : result
}

const UNSURE_OF_CASE: Problem = {
  code: 'ambiguous',
  message: 'may or may not be the tag that the existing target had; give every field, or map the tag',
  lands: null,
}

export const followingMatch = (plan: Of<'match'>, mode: Mode, tools: Tools): Follow => {
  const { tag, cases, fallback, target } = plan
  const behind = casesBehind(plan, tools)
  const openForTag = tagHolder(plan)
  const whole = opOfPlan(plan, mode, tools)
  const mayLackTag = fallback !== undefined && admits(shapeAt(fallback.source, tag) ?? ABSENT, undefined)

  const casesBefore = (was: Known, old: Known, run: Run): ReadonlyArray<Case> => {
    const known = knownAt(was, tag)
    if (known instanceof Held && !known.isTidied) return [{ name: caseNameOf(plan, known.value), source: was }]
    return behind(old, run.groups, run)
  }

  return (change, was, old, place, run) => {
    if (change instanceof Merge && change.keys.length === 0) return undefined
    const isContainer = change instanceof Given && isLabelled(change.value)
    const holder = isContainer ? openForTag(change.value as object) : undefined
    if (holder instanceof Refusal) return onNewValue(whole, change, tools, place, run)
    const said = changeAt(isContainer ? given(holder, change.taking) : change, tag, REMOVED)
    const before = tools.task === 'patch' ? casesBefore(was, old, run) : []
    // A patch must carry its tag, unless it may lack one. What routes have made of a patch need not.
    if (!isMentioned(said) && change instanceof Given && !mayLackTag)
      return onNewValue(whole, change, tools, place, run)
    const isImplied = !isMentioned(said) && before.length > 0
    if (isImplied && before.length > 1) return report({ ...UNSURE_OF_CASE, path: tag }, ROOT, place, run)
    const name = isImplied ? before[0]?.name : caseNameOf(plan, newValueOf(said))
    const own = name === undefined ? fallback : cases.get(name)
    if (!own) return onNewValue(whole, change, tools, place, run)
    const follow = tools.follower(own, mode)
    if (tools.task === 'whole') return inPlaceOfOther(plan, own, follow(change, was, old, place, run), old, run)
    if (tools.task !== 'patch') return follow(change, was, old, place, run)
    const same = before.find((one) => one.name === name)
    if (!same) return inPlaceOfOther(plan, own, onNewValue(whole, change, tools, place, run), old, run)
    const kept = follow(change, same.source, old, place, run)
    // The stored target may not say which case it is of. That matters only if the patch could be a whole value too.
    const other = before.length > 1 ? quietly(whole, newValueOf(change), place, run) : FAIL
    if (other === FAIL || hasFailed(kept)) return kept
    if (!(old instanceof Held)) return report({ ...UNSURE_OF_CASE, path: tag }, ROOT, place, run)
    const switched = written(target, inPlaceOfOther(plan, own, other, old, run), old.value, tools)
    const isAlike = amended(target, undefined, written(target, kept, old.value, tools), switched) === undefined
    return isAlike ? kept : report({ ...UNSURE_OF_CASE, path: tag }, ROOT, place, run)
  }
}

/** Every patch would fit the first option, so it has to be a whole value to choose by. */
export const followingFirstOf = (plan: Of<'firstOf'>, mode: Mode, tools: Tools): Follow => {
  const whole = opOfPlan(plan, mode, tools)
  const options = plan.options.map((option) => ({ option, op: opOfPlan(option, mode, tools) }))
  const chosenBy = (change: Change, place: Place | undefined, run: Run): Plan | undefined =>
    options.find(({ op }) => quietly(op, newValueOf(change), place, run) !== FAIL)?.option

  /** Where lists are merged, the stored elements that stay count too. So a target of the same option is patched. */
  const optionToPatch = (change: Change, old: Known, place: Place | undefined, run: Run): Plan | undefined => {
    if (!(change instanceof Given && old instanceof Held)) return undefined
    if (!originsOf(change).some((list) => change.taking.slots?.has(list))) return undefined
    const [stored, other] = plan.options.filter(({ target }) => holds(target, old.value, 1))
    return !other && stored === chosenBy(change, place, run) ? stored : undefined
  }

  return (change, was, old, place, run) => {
    if (tools.task === 'probe') {
      const chosen = change instanceof Given ? chosenBy(change, place, run) : undefined
      return chosen ? tools.follower(chosen, mode)(change, was, old, place, run) : unprobed(change)
    }
    const same = tools.task === 'patch' ? optionToPatch(change, old, place, run) : undefined
    if (same) return tools.follower(same, mode)(change, tools.restorer(same)(old, run.groups, run), old, place, run)
    for (const option of tools.task === 'whole' ? plan.options : []) {
      const [result] = attempt(() => tools.follower(option, mode)(change, was, old, place, run), change, place, run)
      if (!hasFailed(result)) return inPlaceOfOther(plan, option, result, old, run)
    }
    return onNewValue(whole, change, tools, place, run)
  }
}
