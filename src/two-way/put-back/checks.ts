// An edit of what some checks gave, taken back to an edit of what they were given.
import type { Either } from '#fp-ts/Either'
import { isObject } from '../../model/access.js'
import { chained, flatten, reading } from '../../model/check.js'
import { define, emptyPlan } from '../../model/definition.js'
import { diff, edited, editUnder, inParts, isInstance, joined, mapItems, ofFields, ofItems, type Edit } from './edit.js'
import { itemsOf, partOf } from '../equal.js'
import type { MappingErrors } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import type { Check, Plan, Settings } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import type { Shape } from '../../model/shape/shape.js'
import { gives, inputInside } from '../../plan/infer.js'
import { decodes, running, turnChecks } from '../reverse/checks.js'
import { isTotal } from '../reverse/loss.js'
import { turner } from '../reverse/plan.js'
import { explicit } from '../../plan/steps.js'
import { renames } from '../writable.js'
import { configured, mappingOf } from '../../mapping/mapping.js'
import { onDocument, toWire, type Settle } from './wire.js'

/** What one call of `putBack` knows. */
export interface Putting {
  readonly settings: Settings
  /** It is handed down, since plans and checks each contain the other. */
  readonly putPlan: (plan: Plan, source: unknown, edit: Edit, putting: Putting) => Maybe
  /** Hears that the way back refused the value of an edit. */
  readonly refused: (edit: Edit, errors: MappingErrors) => void
  readonly clash: (a: Edit, b: Edit) => void
}

export type Maybe = Edit | undefined

const runners = /* @__PURE__ */ memo((check: Check) =>
  define(() => ({ ...emptyPlan(), routes: [explicit(WHOLE, [check], [])] })),
)

/** Runs one check by itself. Each runs too seldom here to be worth compiling. */
export const runCheck = (check: Check, value: unknown, settings: Settings): Either<MappingErrors, unknown> => {
  // Cutting a value short here would drop a part of the edit unseen.
  const { maxDepth, ...rest } = settings
  const cycles = maxDepth === undefined ? rest.cycles : 'preserve'
  return mappingOf(configured(runners(check), { ...rest, cycles, compile: false })).map(value)
}

export const resultOf = (check: Check, value: unknown, { settings }: Putting): unknown => {
  const result = runCheck(check, value, settings)
  return result._tag === 'Right' ? result.right : undefined
}

export const asTarget: (shape: Shape) => Check = /* @__PURE__ */ memo((shape: Shape) => reading(shape, 'typed', true))
export const decoding: (shape: Shape) => Check = /* @__PURE__ */ memo((shape: Shape) => reading(shape, 'wire'))
export const runnerOf: (plan: Plan) => Check = /* @__PURE__ */ memo((plan: Plan) => running(() => plan))

/** A new value without undeclared keys, and with its classes built. One that is not valid is left to the last check. */
export const toTyped =
  (settings: Settings): Settle =>
  (shape, value) => {
    const result = isObject(value) ? runCheck(asTarget(shape), value, settings) : undefined
    return result?._tag === 'Right' ? result.right : value
  }

/** Remembers a result for each check and shape, so that each element of a list finds the same one. */
const perInput = <A extends object>(make: (check: Check, input: Shape) => A): ((check: Check, input: Shape) => A) => {
  const made = memo((check: Check) => memo((input: Shape) => make(check, input)))
  return (check, input) => made(check)(input)
}

const outputOf = /* @__PURE__ */ perInput(gives)
const innerOf = /* @__PURE__ */ perInput(inputInside)
const inverses = /* @__PURE__ */ perInput(() => new Map<string, Check | undefined>())

/** What a check's inverse makes of a value; it may lack the fields that the check does not read. */
export const undone = (
  check: Check,
  input: Shape,
  edit: Edit,
  putting: Putting,
): { readonly value: unknown } | undefined => {
  const { groups = [] } = putting.settings
  const inverse = entryOf(inverses(check, input), JSON.stringify(groups), () => {
    const back = turnChecks([check], input, [], turner(groups))
    return back.lost.some(isTotal) ? undefined : chained(back.checks)
  })
  const result = inverse && runCheck(inverse, edited(edit), putting.settings)
  if (result?._tag === 'Left') putting.refused(edit, result.left)
  return result?._tag === 'Right' ? { value: result.right } : undefined
}

/** The same edit, made to a value that has more parts than the one that it was made to. */
const onto = (was: unknown, edit: Edit): Edit => {
  if (edit.kind === 'set') return { ...edit, was }
  if (edit.kind === 'fields')
    return {
      ...edit,
      was,
      fields: new Map(Array.from(edit.fields, ([key, own]) => [key, onto(partOf(was, key), own)])),
    }
  const old = itemsOf(was) ?? []
  const items = mapItems(edit.items, (own, origin) => onto(old[origin], own))
  return { ...edit, was, items }
}

const putCheck = (check: Check, input: Shape, old: unknown, edit: Edit, putting: Putting, last?: Check): Maybe => {
  const { at } = edit
  const whole = (own: Edit): Maybe => {
    const back = undone(check, input, own, putting)
    return back && diff(input, old, back.value, at, true)
  }
  const wired = (shape: Shape, own: Maybe): Maybe =>
    own && onDocument(shape, old, own, toWire, toTyped(putting.settings))
  if (check.role) return onto(old, edit)
  if (check.inverse || check.overlay)
    return whole(
      edit.kind === 'set' || isInstance(edit.was) ? edit : onto(resultOf(check, old, putting) ?? edit.was, edit),
    )
  if (renames(check)) {
    const parts = inParts(edit)
    const edits = parts.kind === 'fields' ? [...parts.fields] : []
    return edits.reduce<Maybe>(
      (all, [key, own]) => joined(all, editUnder(old, check.locate?.([String(key)], old) ?? [], own), putting.clash),
      undefined,
    )
  }
  switch (check.kind) {
    case 'orElse':
      return old == null || edit.kind === 'set' ? whole(edit) : onto(old, edit)
    case 'read':
      return decodes(check, input, last)
        ? wired(check.shape, onto(resultOf(decoding(check.shape), old, putting), edit))
        : onto(old, edit)
    case 'chain':
      return !check.indivisible ? putChecks(check.checks, input, old, edit, putting) : undefined
    case 'ifPresent': {
      const isAbsent = edit.kind === 'set' && (check.runsOnNull ? edit.value === undefined : edit.value == null)
      return isAbsent ? onto(old, edit) : putChecks([check.check], innerOf(check, input), old, edit, putting)
    }
    case 'each':
    case 'values': {
      const inner = (was: unknown, own: Maybe): Maybe => {
        if (check.kind === 'values' && own?.kind === 'set' && own.value === undefined) return onto(was, own)
        return own && putChecks([check.check], innerOf(check, input), was, own, putting)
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
    default:
      return undefined
  }
}

export const putChecks = (
  list: ReadonlyArray<Check>,
  input: Shape,
  old: unknown,
  edit: Maybe,
  putting: Putting,
): Maybe => {
  const checks = flatten(list)
  const from = (index: number, shape: Shape, value: unknown): Maybe => {
    const check = checks[index]
    if (!check || !edit) return edit && (index === 0 ? onto(old, edit) : edit)
    const isLast = index === checks.length - 1
    const own = isLast ? edit : from(index + 1, outputOf(check, shape), resultOf(check, value, putting))
    return own && putCheck(check, shape, value, own, putting, checks[index - 1])
  }
  return from(0, input, old)
}
