// What the result of some checks tells of the value that they were given.
import { isObject } from '../../model/access.js'
import { flatten, isSequence, isWrapper, readsSource, stepInto } from '../../model/check.js'
import { once } from '../../model/memo.js'
import { WILD, type Key } from '../../model/path.js'
import type { Check, Wrapper } from '../../model/plan.js'
import { tried } from '../../model/shape/probe/trial.js'
import { encode } from '../../model/shape/encode.js'
import { admits, converts, holds, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { gives, inputInside } from '../../plan/infer.js'
import { FAIL, quietly, type Run } from '../../engine/run.js'
import { topOf } from '../hooks/shallow.js'
import { declaresParts, isSame, shapeOfObject } from '../objects.js'
import { copied } from '../watch.js'
import { opOfChecks, type Restore, type Tools } from '../tools.js'
import {
  Held,
  isNothing,
  isThere,
  keysIn,
  knownAt,
  LOST,
  partOf,
  Pieced,
  tidied,
  withEachPart,
  type Known,
  type Tidied,
} from './known.js'

const UNCHANGED: Restore = (result) => result
const IRREVERSIBLE: Restore = () => LOST

/** Null or absence, whichever a shape has. */
export const nothingOf = (shape: Shape): ((isTidied: Tidied) => Held) => {
  const mayBeAbsent = admits(shape, undefined)
  const mayBeNull = admits(shape, null)
  const value = mayBeNull && !mayBeAbsent ? null : undefined
  return (isTidied) => new Held(value, UNKNOWN, (mayBeNull && mayBeAbsent) || isTidied)
}

/** A value of a shape, if all of it is known. */
const wholeOf = (shape: Shape, was: Known, tools: Tools, run: Run): Held | undefined => {
  if (!declaresParts(shape)) return was instanceof Held ? was : undefined
  const { result, watch } = copied({ shape, change: undefined, was }, tools, undefined, run)
  return result === FAIL
    ? undefined
    : new Held(result, UNKNOWN, watch.hasReadTidied || (watch.tidiedAt !== undefined && 'by a hook'))
}

const byInverse = (check: Check, input: Shape, tools: Tools): Restore => {
  const inverse = check.inverse?.(input)
  if (!inverse) return IRREVERSIBLE
  const op = opOfChecks([inverse], UNKNOWN, tools)
  // A chain with an inverse is a pair that the user has declared.
  const isDeclared = check.kind === 'chain'
  // The entries of a record tell all of it.
  const isExact = isDeclared || inverse.keysItems === true || check.lossless?.(input) === true
  const isHook = check.inPlace === true && isDeclared
  const shape = isHook ? input : gives(check, input)
  return (result, _, run) => {
    // To undo a hook at each level of a tree would take all the levels below each time.
    const whole = isHook && topOf(shape) ? undefined : wholeOf(shape, result, tools, run)
    if (whole?.value === undefined) return isHook && !isNothing(result) ? tidied(result) : LOST
    const value = quietly(op, whole.value, undefined, run)
    return value === FAIL ? LOST : new Held(value, UNKNOWN, !isExact || whole.isTidied)
  }
}

/** Any result but the fallback is the value itself. */
const beforeDefault = (fallback: unknown, input: Shape): Restore => {
  const isAmbiguous = fallback != null && holds(input, fallback)
  const nothing = nothingOf(input)
  return (result) => {
    if (!(result instanceof Held)) return isObject(fallback) ? tidied(result) : result
    if (!isSame(result.value, fallback)) return result.value === undefined ? LOST : result
    if (!isAmbiguous) return nothing(result.isTidied)
    return isObject(fallback) ? tidied(result) : LOST
  }
}

const beforeDecoding =
  (shape: Shape): Restore =>
  (result) => {
    if (!(result instanceof Held) || result.value == null || !holds(shape, result.value)) return LOST
    // A schema of another library throws for a value that it has converted.
    return tried(() => new Held(encode(shape, result.value), UNKNOWN, true)) ?? LOST
  }

/** An Option with its content changed. A `none` has no content, and is what it was. */
const withPartAt = (option: Known, key: string, change: (part: Known) => Known): Known => {
  const tag = partOf(option, '_tag')
  if (!(tag instanceof Held)) return LOST
  if (tag.value !== 'Some') return option
  return new Pieced((step) => (step === key ? change(partOf(option, key)) : partOf(option, step)), undefined, true)
}

const aroundWrapper = (wrapper: Wrapper, input: Shape, tools: Tools): Restore => {
  const inner = inputInside(wrapper, input)
  const restore = restoringChecks([wrapper.check], inner, tools)
  const step = stepInto(wrapper)
  if (step.includes(WILD)) return (result, groups, run) => withEachPart(result, (part) => restore(part, groups, run))
  const given = once(() => gives(wrapper.check, inner))
  return (result, groups, run) => {
    if (step.length > 0) return withPartAt(result, String(step[0]), (part) => restore(part, groups, run))
    if (!isNothing(result)) return restore(knownAt(result, step), groups, run)
    return admits(given(), result.value) ? LOST : result
  }
}

/** Whatever the keys of a record were, an entry is under the key that the check gives it, or it was not there. */
const underOldKeys = (check: Check, input: Shape, restore: Restore, tools: Tools): Restore => {
  const rename = opOfChecks([check], input, tools)
  return (result, groups, run) => {
    const record = restore(result, groups, run)
    if (!isThere(result)) return record
    const entryAt = (key: Key): Known => {
      const renamed = quietly(rename, { [key]: true }, undefined, run)
      const [name] = isObject(renamed) ? Object.keys(renamed) : []
      if (name === undefined) return partOf(record, key)
      const entry = partOf(result, name)
      return isNothing(entry) && entry.value === undefined ? entry : tidied(entry)
    }
    return new Pieced(entryAt, keysIn(record))
  }
}

const restoringByKind = (check: Check, input: Shape, tools: Tools): Restore => {
  if (check.role === 'validate') return UNCHANGED
  // Its result lacks the listed fields, which is no sign that its input did.
  if (check.givesRest) return IRREVERSIBLE
  if (check.inverse) return byInverse(check, input, tools)
  if (isSequence(check) && !check.overlay) return restoringChecks(check.checks, input, tools)
  if (isWrapper(check)) return aroundWrapper(check, input, tools)
  if (check.kind === 'orElse') return beforeDefault(check.value, input)
  if (check.kind === 'mapping') return tools.restorer(check.definition.plan())
  if (check.kind === 'read')
    return check.mode !== 'typed' && converts(check.shape) ? beforeDecoding(check.shape) : UNCHANGED
  if (check.role !== 'normalise' && !check.inPlace) return IRREVERSIBLE
  return (result): Known => (isNothing(result) ? LOST : tidied(result))
}

const restoringCheck = (check: Check, input: Shape, tools: Tools): Restore => {
  const restore = restoringByKind(check, input, tools)
  const renamesEntries =
    check.renames === 'fixed' && !check.givesRest && !readsSource([check]) && shapeOfObject(input).kind === 'dict'
  return renamesEntries ? underOldKeys(check, input, restore, tools) : restore
}

export const restoringChecks = (checks: ReadonlyArray<Check>, input: Shape, tools: Tools): Restore => {
  const [first, ...later] = flatten(checks)
  if (!first) return UNCHANGED
  const steps = once(
    () => [restoringCheck(first, input, tools), restoringChecks(later, gives(first, input), tools)] as const,
  )
  return (result, groups, run) => {
    const [own, rest] = steps()
    const known = rest(result, groups, run)
    return known === LOST ? LOST : own(known, groups, run)
  }
}
