// The steps that an optic takes into a value. An optic is a closure, so they are found by running it on a stand-in.
import { indexOf, WILD, type Key, type Pattern, type Segment } from '../../model/path.js'
import type { Optic } from '../../model/plan.js'
import { childOf, isList } from '../../model/shape/path.js'
import { isUnknown, membersOf, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'

export interface Step {
  readonly key: Segment
  /** It goes into an `Option`, as `some` does. */
  readonly isSome: boolean
}

export const pathOfSteps = (steps: ReadonlyArray<Step>): Pattern => steps.map(({ key }) => key)

/** The smallest value that holds `inner` at the end of a step. */
export const holding = ({ key, isSome }: Step, inner: unknown): object => {
  if (key === WILD) return [inner]
  if (typeof key === 'number') return Object.assign([], { [key]: inner })
  return isSome ? { _tag: 'Some', value: inner } : { [key]: inner }
}

/** The same, at the end of several. */
export const around = (steps: ReadonlyArray<Step>, value: unknown): unknown =>
  steps.reduceRight((inner, step) => holding(step, inner), value)

/** Nested lists multiply the stand-ins, and a function of the user's may walk on for ever. */
const MOST_STAND_INS = 5000

/** Runs an optic on a stand-in that has every key, and lists of one length. Gives the steps to each part that comes out. */
const stepsToResults = (optic: Optic, root: Shape, length: number): ReadonlyArray<ReadonlyArray<Step> | undefined> => {
  const stepsTo = new Map<unknown, ReadonlyArray<Step>>()
  const standIn = (shape: Shape, steps: ReadonlyArray<Step>): object => {
    if (stepsTo.size > MOST_STAND_INS) throw new RangeError()
    const isArray = membersOf(present(shape)).some(isList)
    let isSome = false
    const get = (target: object, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || (isArray && indexOf(name) === undefined)) return Reflect.get(target, name)
      // With no shape to tell, it is a list to what treats it as one.
      if (isUnknown(shape) && name === 'length') return length
      if (isUnknown(shape) && (name === 'map' || name === 'reduce')) return Array.prototype[name]
      if (name === '_tag') {
        isSome = true
        return 'Some'
      }
      const key: Key = (isArray || isUnknown(shape) ? indexOf(name) : undefined) ?? name
      return standIn(childOf(shape, key) ?? UNKNOWN, [...steps, { key, isSome: isSome && key === 'value' }])
    }
    const getOwnPropertyDescriptor = (target: object, name: string | symbol): PropertyDescriptor | undefined =>
      Reflect.getOwnPropertyDescriptor(target, name) ?? { configurable: true }
    const made = new Proxy(isArray ? new Array(length) : {}, { get, getOwnPropertyDescriptor, has: () => true })
    stepsTo.set(made, steps)
    return made
  }
  const result = optic.get(standIn(root, []))
  if (optic.many) return (result as ReadonlyArray<unknown>).map((one) => stepsTo.get(one))
  return result === undefined ? [] : [stepsTo.get(result)]
}

/** The steps that an optic seems to take in a shape. They are a guess, for `tryAsPath` to put to the test. It may throw. */
export const guessSteps = (optic: Optic, shape: Shape): ReadonlyArray<Step> | undefined => {
  // An index finds nothing in a list that is too short for it.
  for (const length of [2, 16, 1024]) {
    const found = stepsToResults(optic, shape, length)
    const last = found.at(-1)
    if (found.length > 0)
      return found[0]?.map((step, at) => (step.key === last?.[at]?.key ? step : { ...step, key: WILD }))
  }
  return undefined
}
