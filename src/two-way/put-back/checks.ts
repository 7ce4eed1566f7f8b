// An edit of what some checks gave, taken back to an edit of what they were given.
import type { Either } from '#fp-ts/Either'
import { isObject } from '../../model/access.js'
import { asOne, chained, checksIn, flatten, reading } from '../../model/check.js'
import { define, emptyPlan } from '../../model/definition.js'
import { derivedDiff, type Comparison } from './diff.js'
import { editUnder } from './edit-path.js'
import { inFormOf } from './form.js'
import { mayHold } from '../../checks/inverse.js'
import * as E from '#fp-ts/Either'
import {
  edited,
  editedOnce,
  inParts,
  isInstance,
  joined,
  mapItems,
  ofFields,
  ofItems,
  rebased,
  type Edit,
} from './edit.js'
import { equal, itemsOf, partOf, type Differing } from '../equal.js'
import { keepingOverlaps } from '../overlaps.js'
import type { MappingErrors } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import type { Check, Plan, Settings } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { isDate, membersOf, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives, inputInside } from '../../plan/infer.js'
import { decodes, running, turnChecks } from '../reverse/checks.js'
import { isTotal } from '../reverse/loss.js'
import { turnerOfEdits } from '../reverse/plan.js'
import { explicit } from '../../plan/steps.js'
import { lowerPlan } from '../../engine/lower/plan.js'
import type { Entry } from '../../engine/program.js'
import type { Call } from '../../engine/run.js'
import { configured, entryFor } from '../../mapping/mapping.js'
import { editOfContent, encodedOrAbsent, onDocument, type Settle } from './wire.js'
import { SOME_KEY } from '../../model/shape/wrapper.js'

/** What one call of `putBack` knows. */
export interface Putting {
  readonly settings: Settings
  /** What the runs under these settings have made of recursive values, which each level would otherwise map again. */
  readonly visits?: Call['visits']
  /** What the inverses of checks have been seen to change, which each level would otherwise look for again. */
  readonly differing: Differing
  /** The search that found the edit, unless its rows are to be taken as they are. */
  readonly comparison: Comparison | undefined
  /** It is handed down, since plans and checks each contain the other. */
  readonly putPlan: (plan: Plan, source: unknown, edit: Edit, putting: Putting) => Maybe
  /** Hears that the way back refused the value of an edit. */
  readonly refused: (edit: Edit, errors: MappingErrors) => void
  readonly clash: (a: Edit, b: Edit) => void
}

export type Maybe = Edit | undefined

/** The trait `putBack` of a check. `edit` is of its whole result, and `old` is what it was given. */
export type PutBack = (old: never, edit: Edit, input: Shape) => Maybe

type Run = (value: unknown, visits: Call['visits']) => Either<MappingErrors, unknown>

const definitionOfCheck = /* @__PURE__ */ memo((check: Check) =>
  define(() => ({ ...emptyPlan(), routes: [explicit(WHOLE, [check], [])] })),
)

/** How often a check runs here before it is worth compiling. */
const WARM_UP = 50

const runnerFor = (check: Check, { maxDepth, ...settings }: Settings): Run => {
  // Cutting a value short here would drop a part of the edit unseen.
  const cycles = maxDepth === undefined ? settings.cycles : 'preserve'
  const call: Call = { ...settings, cycles, isStep: true }
  const runner = (compile: boolean | undefined): Entry =>
    entryFor(configured(definitionOfCheck(check), { ...call, compile }), 'typed', (plan, own) =>
      lowerPlan(plan, 'typed', own, { remembersChecks: true }),
    )
  let run = runner(false)
  let runs = 0
  return (value, visits) => {
    if (++runs === WARM_UP) run = runner(settings.compile)
    if (!visits || !isObject(value) || cycles === 'preserve') return run(value, call)
    const result = run(value, { ...call, visits })
    // A run that was stopped has left visits open.
    if (E.isLeft(result)) visits.clear()
    return result
  }
}

const runners = /* @__PURE__ */ memo((settings: Settings) => memo((check: Check) => runnerFor(check, settings)))

/** Runs one check by itself. */
export const runCheck = (
  check: Check,
  value: unknown,
  settings: Settings,
  visits?: Call['visits'],
): Either<MappingErrors, unknown> => runners(settings)(check)(value, visits)

export const resultOf = (
  check: Check,
  value: unknown,
  { settings, visits }: Pick<Putting, 'settings' | 'visits'>,
): unknown => {
  const result = runCheck(check, value, settings, visits)
  return E.isRight(result) ? result.right : undefined
}

export const checking: (shape: Shape) => Check = /* @__PURE__ */ memo((shape: Shape) =>
  reading(keepingOverlaps(shape), 'typed'),
)
export const decoding: (shape: Shape) => Check = /* @__PURE__ */ memo((shape: Shape) => reading(shape, 'wire'))
export const runnerOf: (plan: Plan) => Check = /* @__PURE__ */ memo((plan: Plan) => running(() => plan))

/** A new value without undeclared keys, and with its classes built. One that is not valid is left to the last check. */
export const toTyped =
  (settings: Settings): Settle =>
  (shape, value) =>
    (isObject(value) && resultOf(checking(shape), value, { settings })) || value

/** A new value as wire data, in the form of the one that it replaces, unless that may be another union member's. */
export const toWire =
  (settings: Settings): Settle =>
  (shape, value, old) =>
    inFormOf(membersOf(present(shape)).length > 1 ? undefined : old, encodedOrAbsent(shape, value), (other) =>
      equal(shape, value, resultOf(decoding(shape), other, { settings })),
    )

/** Remembers a result for each check and shape, so that each element of a list finds the same one. */
const perInput = <A extends object>(make: (check: Check, input: Shape) => A): ((check: Check, input: Shape) => A) => {
  const made = memo((check: Check) => memo((input: Shape) => make(check, input)))
  return (check, input) => made(check)(input)
}

const outputOf = /* @__PURE__ */ perInput(gives)
const innerOf = /* @__PURE__ */ perInput(inputInside)
const inverses = /* @__PURE__ */ perInput(() => new Map<string, Check | false>())

export const sequenceOf: (checks: ReadonlyArray<Check>) => Check = /* @__PURE__ */ memo(
  (checks: ReadonlyArray<Check>) => asOne(checks),
)
const insideOf = /* @__PURE__ */ memo(checksIn)
const flattened = /* @__PURE__ */ memo(flatten)

const inverseOf = (check: Check, input: Shape, { groups = [] }: Settings): Check | false =>
  entryOf(inverses(check, input), groups.length > 0 ? JSON.stringify(groups) : '', () => {
    const back = turnChecks([check], input, [], turnerOfEdits(groups))
    return !back.lost.some(isTotal) && chained(back.checks)
  })

/** What a check's inverse makes of a value; it may lack the fields that the check does not read. */
export const undone = (
  check: Check,
  input: Shape,
  edit: Edit,
  putting: Putting,
): { readonly value: unknown } | undefined => {
  const inverse = inverseOf(check, input, putting.settings)
  if (!inverse) return undefined
  const result = runCheck(inverse, editedOnce(edit), putting.settings)
  if (E.isRight(result)) return { value: result.right }
  putting.refused(edit, result.left)
  return undefined
}

/** The edit of a check's input that its inverse gives for the edited result, taken as one value. */
const putWhole = (check: Check, input: Shape, old: unknown, edit: Edit, putting: Putting): Maybe => {
  const back = undone(check, input, edit, putting)
  const readsTheSame = (other: unknown): boolean =>
    mayHold(input, other) && equal(UNKNOWN, edited(edit), resultOf(check, other, putting))
  return back && derivedDiff(input, old, inFormOf(old, back.value, readsTheSame), edit.at, putting.differing)
}

const putCheck = (check: Check, input: Shape, old: unknown, edit: Edit, putting: Putting, last?: Check): Maybe => {
  const { at } = edit
  const whole = (own: Edit): Maybe => putWhole(check, input, old, own, putting)
  const wired = (shape: Shape, own: Maybe): Maybe =>
    own && onDocument(shape, old, own, toWire(putting.settings), toTyped(putting.settings))
  if (check.role || check.givesRest) return rebased(old, edit)
  if (check.putBack) {
    const own = edit.kind === 'set' ? edit : rebased(resultOf(check, old, putting) ?? edit.was, edit)
    return (check.putBack as PutBack)(old as never, own, input)
  }
  if (check.inverse || check.overlay)
    return whole(
      edit.kind === 'set' || isInstance(edit.was) ? edit : rebased(resultOf(check, old, putting) ?? edit.was, edit),
    )
  if (check.renames && check.kind !== 'chain') {
    const parts = inParts(edit)
    const edits = parts.kind === 'fields' ? [...parts.fields] : []
    return edits.reduce<Maybe>(
      (all, [key, own]) => joined(all, editUnder(old, check.locate?.([String(key)], old) ?? [], own), putting.clash),
      undefined,
    )
  }
  switch (check.kind) {
    case 'orElse':
      return old == null || edit.kind === 'set' ? whole(edit) : rebased(old, edit)
    case 'read':
      return decodes(check, input, last)
        ? wired(check.shape, rebased(resultOf(decoding(check.shape), old, putting), edit))
        : rebased(old, edit)
    case 'chain':
      return !check.indivisible ? putChecks(check.checks, input, old, edit, putting) : undefined
    case 'ifPresent': {
      const isAbsent = edit.kind === 'set' && (check.runsOnNull ? edit.value === undefined : edit.value == null)
      return isAbsent ? rebased(old, edit) : putChecks(insideOf(check), innerOf(check, input), old, edit, putting)
    }
    case 'ifSome': {
      const content = editOfContent(edit)
      const inner =
        content && putChecks(insideOf(check), innerOf(check, input), partOf(old, SOME_KEY), content, putting)
      return content ? ofFields(old, at, [[SOME_KEY, inner]]) : whole(edit)
    }
    case 'each':
    case 'values': {
      const inner = (was: unknown, own: Maybe): Maybe => {
        if (check.kind === 'values' && own?.kind === 'set' && own.value === undefined) return rebased(was, own)
        return own && putChecks(insideOf(check), innerOf(check, input), was, own, putting)
      }
      if (edit.kind === 'set') return whole(edit)
      if (edit.kind === 'fields')
        return ofFields(
          old,
          at,
          Array.from(edit.fields, ([key, own]) => [key, inner(partOf(old, key), own)]),
        )
      const items = itemsOf(old) ?? []
      // A list that `maxDepth` cut short does not show the elements that an edit would replace.
      if (items.length !== (itemsOf(edit.was)?.length ?? 0)) return undefined
      return ofItems(
        old,
        at,
        mapItems(edit.items, (own, origin) => inner(items[origin], own)),
      )
    }
    case 'mapping': {
      const plan = check.definition.plan()
      if (old == null || (edit.kind === 'set' && edit.value == null)) return whole(edit)
      if (check.mode === 'typed') return putting.putPlan(plan, old, edit, putting)
      return wired(plan.source, putting.putPlan(plan, resultOf(decoding(plan.source), old, putting), edit, putting))
    }
    case 'call':
    case 'scoped':
    case 'apply':
    case 'native':
      return undefined
  }
}

/** Whether a check gave the value that it was given, and will give the edited one too. */
const passesOn = (check: Check, edit: Edit): boolean =>
  check.role === 'validate' ||
  (check.kind === 'orElse' && edit.kind !== 'set' && edit.was != null && !equal(UNKNOWN, check.value, edit.was))

export const putChecks = (
  list: ReadonlyArray<Check>,
  input: Shape,
  old: unknown,
  edit: Maybe,
  putting: Putting,
): Maybe => {
  if (!edit || list.length === 0) return edit && rebased(old, edit)
  // The edit was made with no sight of what an optic hides, and would land on it.
  if (list.some(({ doubt }) => doubt?.hidesPartOf?.(old))) return undefined
  // How a plain value is best written depends on all the checks that it must pass, so it goes back through them at once.
  const isPlainValue = edit.kind === 'set' && edit.value != null && (!isObject(edit.value) || isDate(edit.value))
  if (isPlainValue && !isObject(old) && inverseOf(sequenceOf(list), input, putting.settings))
    return putWhole(sequenceOf(list), input, old, edit, putting)
  const checks = flattened(list)
  // Working out what the checks before them gave would map a recursive value again at every level.
  const last = checks.findLastIndex((check) => !passesOn(check, edit))
  const from = (index: number, shape: Shape, value: unknown): Maybe => {
    const check = checks[index]
    if (!check || index > last) return rebased(value, edit)
    const own = index === last ? edit : from(index + 1, outputOf(check, shape), resultOf(check, value, putting))
    return own && putCheck(check, shape, value, own, putting, checks[index - 1])
  }
  return from(0, input, old)
}
