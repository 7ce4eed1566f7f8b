// Several values may give one result. The way back must choose one that gets past all the checks before.
import { inverseFor, mayHold } from '../../checks/inverse.js'
import { isArray } from '../../model/access.js'
import { applied, chained, flatten, isSequence, isWrapper } from '../../model/check.js'
import { Refusal } from '../../model/error.js'
import type { Check, Plan, Point } from '../../model/plan.js'
import { holds, isUnknown, membersOf, outline, passes, solid, union, type Shape } from '../../model/shape/shape.js'
import { fits } from '../../model/shape/fit.js'
import { isList, shapeRead } from '../../model/shape/path.js'
import { treeOf } from '../../plan/tree.js'
import { gives, inferTarget, inputInside, shapeAtPoint } from '../../plan/infer.js'
import { paddings, RESPELLINGS, type Respelling } from './respellings.js'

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

const literalsOf = (shape: Shape): ReadonlyArray<unknown> =>
  membersOf(shape)
    .map(outline)
    .flatMap((found) => (found.kind === 'literal' ? found.values : []))

/** A value of `input` that a normaliser makes this text of. */
const untidied = (normaliser: Applied, input: Shape, text: unknown): unknown => {
  const gaveIt = (one: unknown): boolean => tried(normaliser, one) === text && mayHold(input, one)
  if (typeof text !== 'string') return undefined
  if (gaveIt(text)) return text
  const literal = literalsOf(input).find(gaveIt)
  if (literal !== undefined) return literal
  const padded = tried(normaliser, `${text} `) === text ? paddings() : []
  return [...RESPELLINGS, ...padded].find((respell) => gaveIt(respell(text)))?.(text)
}

/** The checks that each item of a list meets first, as far as they only validate and tidy it. */
const tidyingOf = (check: Check): ReadonlyArray<Applied> => {
  const checks = check.kind === 'each' ? flatten([check.check]) : []
  const end = checks.findIndex((one) => !one.role || !isPlainFunction(one))
  const first = checks.slice(0, end < 0 ? undefined : end).filter(isPlainFunction)
  return first.some(({ role }) => role === 'normalise') ? first : []
}

/** A list of `input` whose items are tidied as these are. What came before may depend on all of them, as `split` does. */
const untidiedList = (tidying: ReadonlyArray<Applied>, input: Shape, items: unknown): unknown => {
  if (!isArray(items) || holds(input, items)) return items
  const tidy = (item: unknown): unknown => tidying.reduce((value, check) => tried(check, value), item)
  const respelt = (respell: Respelling): ReadonlyArray<unknown> =>
    items.map((item) => (typeof item === 'string' && tidy(respell(item)) === tidy(item) ? respell(item) : item))
  return RESPELLINGS.map(respelt).find((list) => holds(input, list))
}

const hasRuleForLists = (shape: Shape): boolean =>
  membersOf(shape).some((member) => solid(member).kind === 'refined' && isList(outline(member)))

/** What follows the way back of the items of `each`, where only some lists can have been its input. */
export const respellingList = (check: Check, input: Shape): ReadonlyArray<Check> => {
  const tidying = tidyingOf(check)
  if (tidying.length === 0 || !hasRuleForLists(input)) return []
  const traits = { name: '', role: 'normalise', inPlace: true } as const
  return [applied(traits, (items) => untidiedList(tidying, input, items) ?? items)]
}

/** The tests for what a normaliser makes of any text. It takes a text that fails them too, and only tidies it. */
const testsOfTidiness = /* @__PURE__ */ new WeakSet<object>()

/** Whether any text will do, so that a tidied one can go back as it is. */
const takesAnyText = (shape: Shape): boolean =>
  membersOf(shape)
    .map(solid)
    .some((member) => {
      if (member.kind === 'refined') return testsOfTidiness.has(member.test)
      return isUnknown(member) || (member.kind === 'leaf' && member.type === 'string')
    })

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
  const inverse = inverseFor(check, input)
  const choosy = narrow === input ? undefined : inverseFor(check, narrow)
  // The origin that it knows for some result does not get past the checks before it.
  if (check.knowsEveryResult && narrow !== input && !choosy && !takesAnyText(narrow)) return undefined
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

const testOfResults = (normaliser: Applied, input: Shape): ((text: unknown) => boolean) => {
  if (!takesAnyText(input)) return (text) => untidied(normaliser, input, text) !== undefined
  const isTidy = (text: unknown): boolean => tried(normaliser, text) === text
  testsOfTidiness.add(isTidy)
  return isTidy
}

/** The values that a check can give for those of `input`. Unlike `gives`, it counts what the check refuses or never gives. */
export const reachOf = (check: Check, input: Shape): Shape => {
  if (isSequence(check)) return check.checks.reduce((shape, one) => reachOf(one, shape), input)
  if (isWrapper(check)) {
    const inner = reachOf(check.check, inputInside(check, input))
    const output = gives({ ...check, check: { ...check.check, gives: inner } }, input)
    const tidying = tidyingOf(check)
    const onlyTidies = tidying.length > 0 && tidying.length === flatten([check.check]).length && hasRuleForLists(input)
    return onlyTidies ? those(output, (items) => untidiedList(tidying, input, items) !== undefined) : output
  }
  const output = gives(check, input)
  if (!isPlainFunction(check)) return output
  if (check.role === 'validate') return those(output, (value) => !(tried(check, value) instanceof Refusal))
  if (check.role === 'normalise') return those(output, testOfResults(check, input))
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
