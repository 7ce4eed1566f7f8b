// An edit of what a `match` or `firstOf` gave, which may make it a result of another case.
import { isObject, readMember, readPath } from '../../model/access.js'
import * as E from '#fp-ts/Either'
import { derivedDiff } from './diff.js'
import { editAt } from './edit-path.js'
import { editedOnce, ofFields, rebased, setting, type Edit } from './edit.js'
import { partOf } from '../equal.js'
import { WILD } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { childOf, fieldsOf } from '../../model/shape/path.js'
import { holds, membersOf, solid, UNKNOWN, type Field } from '../../model/shape/shape.js'
import { caseFor } from '../../plan/combine.js'
import { membersFor } from '../../model/shape/encode.js'
import { runCheck, runnerOf, undone, type Maybe, type Putting } from './checks.js'

export type Choice = Extract<Plan, { kind: 'match' | 'firstOf' }>

const changesConstant = (plan: Plan, edit: Edit): boolean =>
  plan.kind === 'routes' &&
  plan.routes.some(
    ({ role, to }) =>
      role === 'constant' && to.kind === 'path' && !to.path.includes(WILD) && editAt(edit, to.path, UNKNOWN),
  )

/** Whether an edited target is still one of those that a case gives. It looks no deeper than it must. */
const staysIn = (taken: Plan, choice: Plan, edit: Edit): boolean => {
  const value = editedOnce(edit)
  const own = membersOf(taken.target).map(solid)
  return holds(taken.target, value, 1) && membersFor(choice.target, value).some((member) => own.includes(solid(member)))
}

/** The case or option that a source belongs to, though it may lack the fields that no route reads. */
const choiceFor = (plan: Choice, source: unknown, edit: Edit): Plan | undefined =>
  plan.kind === 'match'
    ? caseFor(plan, readPath(source, plan.tag, readMember))
    : plan.options.find((one) => staysIn(one, plan, edit))

/** The edit that turns a source into that of another case or option, and keeps what both have and the target hides. */
const asOtherCase = (plan: Choice, old: Plan, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const made = undone(runnerOf(plan), plan.source, edit, putting)?.value
  if (!isObject(made) || !isObject(source)) return made === undefined ? made : setting(source, made, edit.at)
  const next = choiceFor(plan, made, edit) ?? plan
  // As much of the old source as its target shows: against that, what is hidden does not seem to be removed.
  const unedited = setting(undefined, edit.was, edit.at)
  const shown = undone(runnerOf(old), old.source, unedited, { ...putting, refused: () => undefined })?.value
  const gone = fieldsOf(old.source).filter(({ key }) => !childOf(next.source, key))
  const editOf = ({ key, shape }: Field): Maybe => {
    const was = partOf(source, key)
    const now = partOf(made, key)
    const seen = partOf(shown, key)
    if (seen === undefined) return now === undefined ? undefined : derivedDiff(shape, was, now, edit.at)
    const change = derivedDiff(shape, seen, now, edit.at)
    return change && rebased(was, change)
  }
  return ofFields(source, edit.at, [
    ...gone.map(({ key }) => [key, setting(partOf(source, key), undefined, edit.at)] as const),
    ...fieldsOf(next.source).map((field) => [field.key, editOf(field)] as const),
  ])
}

export const putChoice = (plan: Choice, source: unknown, edit: Edit, putting: Putting): Maybe => {
  const taken =
    plan.kind === 'match'
      ? caseFor(plan, readPath(source, plan.tag, readMember))
      : plan.options.find((one) => E.isRight(runCheck(runnerOf(one), source, putting.settings, putting.visits)))
  if (!taken) return undefined
  const leaves = changesConstant(taken, edit) || !staysIn(taken, plan, edit)
  return leaves ? asOtherCase(plan, taken, source, edit, putting) : putting.putPlan(taken, source, edit, putting)
}
