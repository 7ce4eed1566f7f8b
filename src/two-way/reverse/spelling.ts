// Several values may give one result. The way back must choose one that gets past all the checks before.
import { mayHold } from '../../checks/inverse.js'
import { applied, isSequence, isWrapper } from '../../model/check.js'
import { Refusal } from '../../model/error.js'
import type { Check } from '../../model/plan.js'
import { isUnknown, membersOf, outline, passes, solid, union, type Shape } from '../../model/shape/shape.js'
import { gives, inputInside } from '../../plan/infer.js'

type Applied = Extract<Check, { kind: 'apply' }>

const FAILED = /* @__PURE__ */ new Refusal()

/** What a check makes of a value that no input gave it. A user's function may throw on that, which counts as no. */
const tried = (check: Applied, value: unknown): unknown => {
  if (check.takes?.some((shape) => passes(shape, value)) === false) return FAILED
  try {
    return check.fn(value as never)
  } catch {
    return FAILED
  }
}

const isPlainFunction = (check: Check | undefined): check is Applied => check?.kind === 'apply' && !check.withContext

const MARGINS = [1, 2, 3, 4, 6, 8, 16, 32, 64]

/** Texts that a normaliser may have made this one of, the nearest first. */
const spellingsOf = (text: string, input: Shape): ReadonlyArray<unknown> => {
  const lower = text.toLowerCase()
  return [
    ...membersOf(input).flatMap((member) => {
      const found = outline(member)
      return found.kind === 'literal' ? found.values : []
    }),
    lower,
    text.toUpperCase(),
    lower.replace(/^./u, (first) => first.toUpperCase()),
    lower.replace(/(?<!\p{L})\p{L}/gu, (first) => first.toUpperCase()),
    text.replace(/^./u, (first) => first.toLowerCase()),
    ...MARGINS.map((margin) => text + ' '.repeat(margin)),
  ]
}

/** A value of `input` that a normaliser makes this text of. */
const untidied = (normaliser: Applied, input: Shape, text: unknown): unknown => {
  const gaveIt = (one: unknown): boolean => mayHold(input, one) && tried(normaliser, one) === text
  if (typeof text !== 'string') return undefined
  return gaveIt(text) ? text : spellingsOf(text, input).find(gaveIt)
}

/** Whether any text will do, so that a tidied one can go back as it is. */
const takesAnyText = (shape: Shape): boolean =>
  membersOf(shape)
    .map(solid)
    .some((member) => isUnknown(member) || (member.kind === 'leaf' && member.type === 'string'))

/** What undoes a normaliser whose input is only some texts. Any text that none of them gives passes unchanged. */
export const respelling = (check: Check, input: Shape): ReadonlyArray<Check> => {
  if (check.role !== 'normalise' || !isPlainFunction(check) || takesAnyText(input)) return []
  const traits = { name: `inverse of ${check.name}`, inPlace: true, inverse: () => check }
  return [applied(traits, (text) => untidied(check, input, text) ?? text)]
}

/** A check's inverse that prefers the values of `narrow`, which are some of those of `input`. */
export const inversePreferring = (check: Check, input: Shape, narrow: Shape): Check | undefined => {
  const inverse = check.inverse?.(input)
  const choosy = narrow === input ? undefined : check.inverse?.(narrow)
  if (!isPlainFunction(inverse) || !isPlainFunction(choosy)) return inverse
  const fn = (result: never): unknown => {
    const origin = choosy.fn(result)
    return origin instanceof Refusal ? inverse.fn(result) : origin
  }
  return { ...inverse, fn }
}

const isNothing = (shape: Shape): boolean => shape.kind === 'literal' && shape.values.some((value) => value == null)

/** The values of a shape that pass a test. `null` and absence stay as they are, so that they can still be seen. */
const those = (shape: Shape, test: (value: unknown) => boolean): Shape =>
  union(membersOf(shape).map((base): Shape => (isNothing(base) ? base : { kind: 'refined', base, name: '', test })))

/** The values that a check can give for those of `input`. Unlike `gives`, it counts what the check refuses or never gives. */
export const reachOf = (check: Check, input: Shape): Shape => {
  if (isSequence(check)) return check.checks.reduce((shape, one) => reachOf(one, shape), input)
  if (isWrapper(check)) {
    const inner = reachOf(check.check, inputInside(check, input))
    return gives({ ...check, check: { ...check.check, gives: inner } }, input)
  }
  const output = gives(check, input)
  if (!isPlainFunction(check)) return output
  if (check.role === 'validate') return those(output, (value) => !(tried(check, value) instanceof Refusal))
  if (check.role === 'normalise')
    return takesAnyText(input) ? output : those(output, (text) => untidied(check, input, text) !== undefined)
  const inverse = check.inverse?.(input)
  return isPlainFunction(inverse) ? those(output, (value) => !(tried(inverse, value) instanceof Refusal)) : output
}
