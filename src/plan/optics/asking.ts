// No trial can rule out a hidden test such as `text === 'x'`. So an optic that seems to be a path has the last word on
// each value, in both directions. A true path gives every value back as it is.
import { isArray, readPath, type Bag } from '../../model/access.js'
import { applied } from '../../model/check.js'
import { refuse } from '../../model/error.js'
import { countWildcards, WILD } from '../../model/path.js'
import type { Check, Optic, Traits } from '../../model/plan.js'
import { around, holding, pathOfSteps, type Step } from './steps.js'

type Ask = (value: unknown) => unknown

const levelsOf = (steps: ReadonlyArray<Step>): number => countWildcards(pathOfSteps(steps))

/** Runs an optic's getter on the smallest whole that holds a value. That whole is made once, and keeps no value. */
const getting = (optic: Optic, steps: ReadonlyArray<Step>): Ask => {
  const last = steps.at(-1) as Step
  const key = last.key === WILD ? 0 : last.key
  const holder = holding(last, undefined) as Bag
  const whole = around(steps.slice(0, -1), holder)
  return (value) => {
    if (value == null) return value
    holder[key] = value
    const found = optic.get(whole)
    holder[key] = undefined
    return optic.many ? (found as ReadonlyArray<unknown>)[0] : found
  }
}

/** What an optic's setter stores for a value, in place of `old`. */
const setting = (optic: Optic, steps: ReadonlyArray<Step>, value: unknown, old: unknown): unknown => {
  const firsts = steps.map(({ key }) => (key === WILD ? 0 : key))
  return value == null ? value : readPath(optic.set(value, around(steps, old)), firsts)
}

/** Asks about each value in `levels` of lists. */
const inLists = (levels: number, ask: Ask): Ask => {
  if (levels === 0) return ask
  const inner = inLists(levels - 1, ask)
  return (value) => (isArray(value) ? value.map(inner) : ask(value))
}

/** Gives what a traversal keeps of each innermost list. */
const traversing = (optic: Optic, steps: ReadonlyArray<Step>): Ask => {
  const get = getting(optic, steps)
  return inLists(levelsOf(steps) - 1, (list) => {
    if (!isArray(list)) return list
    const kept: Array<unknown> = []
    for (const value of list) {
      const found = get(value)
      if (found !== undefined || value === undefined) kept.push(found)
    }
    return kept
  })
}

const valuesIn = (value: unknown, levels: number): ReadonlyArray<unknown> =>
  [value].flat(levels).filter((one) => one != null)

const UNREADABLE = /* @__PURE__ */ refuse('cannot be written back so that its optic reads it', 'irreversible')

const asking = (optic: Optic, traits: Pick<Traits, 'ofOptic' | 'doubt'>, ask: Ask): Check => {
  const lossless = (): boolean => optic.isTotal === true
  return applied({ ...traits, name: '', role: 'validate', ignoresFields: true, lossless }, ask)
}

export const askingTarget = (optic: Optic, steps: ReadonlyArray<Step>): Check => {
  const levels = levelsOf(steps)
  const back = asking(optic, {}, inLists(levels, getting(optic, steps)))
  const set = inLists(levels, (value) => setting(optic, steps, value, {}))
  return asking(optic, { ofOptic: 'target', doubt: { back } }, set)
}

export const askingSource = (optic: Optic, steps: ReadonlyArray<Step>): Check => {
  const levels = levelsOf(steps)
  const get = optic.many ? traversing(optic, steps) : getting(optic, steps)
  const set = inLists(levels, (value) => setting(optic, steps, value, value))
  const back = asking(optic, {}, (value) => {
    const stored = set(value)
    const found = valuesIn(get(stored), levels)
    return valuesIn(value, levels).every((one, at) => Object.is(one, found[at])) ? stored : UNREADABLE
  })
  const hidesPartOf = (input: unknown): boolean => valuesIn(get(input), levels).length < valuesIn(input, levels).length
  return asking(optic, { ofOptic: 'source', doubt: { back, hidesPartOf } }, get)
}
