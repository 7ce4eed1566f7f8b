// Several values may give one result. The way back must choose one that gets past all the checks before.
import { mayHold } from '../../checks/inverse.js'
import { applied, chained, isSequence, isWrapper } from '../../model/check.js'
import { Refusal } from '../../model/error.js'
import type { Check, Plan, Point } from '../../model/plan.js'
import { isUnknown, membersOf, outline, passes, solid, union, type Shape } from '../../model/shape/shape.js'
import { fits } from '../../model/shape/fit.js'
import { shapeRead } from '../../model/shape/path.js'
import { treeOf } from '../../plan/tree.js'
import { gives, inferTarget, inputInside, shapeAtPoint } from '../../plan/infer.js'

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

/** A numeral with zeros before it or after its point, as a postcode or a price may need them. */
const withZeros = (numeral: unknown): ReadonlyArray<string> => {
  if (typeof numeral !== 'string' || !/^-?\d+([.,]\d+)?$/.test(numeral)) return []
  const points = /[.,]/.test(numeral) ? [''] : ['.', ',']
  return Array.from({ length: 16 }, (_, count) => '0'.repeat(count + 1)).flatMap((zeros) => [
    ...points.map((point) => numeral + point + zeros),
    zeros + numeral,
  ])
}

/** A check's inverse that prefers the values of `narrow`, which are some of those of `input`. */
export const inversePreferring = (check: Check, input: Shape, narrow: Shape): Check | undefined => {
  const inverse = check.inverse?.(input)
  const choosy = narrow === input ? undefined : check.inverse?.(narrow)
  if (!isPlainFunction(check) || !isPlainFunction(inverse) || !isPlainFunction(choosy)) return inverse
  const fn = (result: never): unknown => {
    const origin = choosy.fn(result)
    if (!(origin instanceof Refusal)) return origin
    const plain = inverse.fn(result)
    return withZeros(plain).find((text) => mayHold(narrow, text) && tried(check, text) === result) ?? plain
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

/** The values at a point of some sources. `declared` is what the plan's own codec allows there. */
export const reachAt = (point: Point, sources: Shape, declared: Shape): Shape => {
  const found = point.kind === 'path' ? shapeRead(sources, point.path) : undefined
  return found && fits(found, declared, 'surely') ? found : declared
}

/** The results that a plan can give, which may be fewer than its target allows. */
export const resultsOf = (plan: Plan): Shape => {
  if (plan.kind !== 'routes' || plan.before.length + plan.after.length > 0) return plan.target
  const routes = plan.routes.map((route) => {
    const reach = reachOf(chained(route.checks), shapeAtPoint(route.from, plan.source))
    return { ...route, checks: [{ ...chained(route.checks), gives: reach }] }
  })
  return inferTarget(treeOf(routes), plan.source)
}
