// Puts an optic to the test: on values of every kind it must do what its path does, and look at nothing else.
import { isObject, type Bag } from '../../model/access.js'
import { countWildcards, indexOf, WILD, type Pattern } from '../../model/path.js'
import type { Optic } from '../../model/plan.js'
import { shapeAt } from '../../model/shape/path.js'
import { membersOf, outline, present, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { guessSteps, holding, pathOfSteps, type Step } from './steps.js'

/** An optic that is a path, and how the two differ where something is not there. */
export interface OpticPath {
  readonly steps: ReadonlyArray<Step>
  readonly path: Pattern
  /** It takes `null` at its end for nothing, as `fromNullable` does. */
  readonly dropsNull: boolean
  /** The depths at which it finds nothing, without throwing, if the value there is absent or empty. */
  readonly skipsAt: ReadonlyArray<number>
}

/** A key beside the path, which setting must keep. */
const BESIDE = ' beside'

const SAMPLES = ['', ' aB ', 0, -1.5, 1e9, true, false]

/** Notes whether an optic has looked at anything off its path. */
interface Watch {
  hasStrayed: boolean
}

/** A value that no path looks into. */
const untouchable = (watch: Watch, target: object): object => {
  const everyTrap = new Proxy({}, { get: () => void (watch.hasStrayed = true) })
  return new Proxy(target, everyTrap)
}

const watched = (watch: Watch, target: object): object => {
  const noting =
    <A>(trap: (target: object, key: string | symbol) => A) =>
    (object: object, key: string | symbol): A => {
      watch.hasStrayed ||= typeof key === 'string' && !(key in object) && indexOf(key) === undefined
      return trap(object, key)
    }
  const { get, has, getOwnPropertyDescriptor } = Reflect
  return new Proxy(target, {
    get: noting(get),
    has: noting(has),
    getOwnPropertyDescriptor: noting(getOwnPropertyDescriptor),
  })
}

/** A value with `end` at the end of some steps, and other things beside them. Each list has `spare` more elements. */
const sampleOf = (steps: ReadonlyArray<Step>, end: unknown, spare: number, watch: Watch): unknown =>
  steps.reduceRight((inner, step) => {
    const holder = holding(step, inner)
    if (!Array.isArray(holder)) return watched(watch, step.isSome ? holder : { ...holder, [BESIDE]: BESIDE })
    const other = step.key === WILD ? inner : BESIDE
    return Array.from({ length: holder.length + spare }, (_, at) => (at === step.key ? inner : other))
  }, end)

/** Whether two samples are alike down to the ends of their steps. */
const isAlike = (a: unknown, b: unknown): boolean => {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || Array.isArray(a) !== Array.isArray(b)) return false
  const keys = Object.keys(a)
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isAlike(a[key], b[key]))
}

/** All that an optic finds in a value. */
const findsIn = (optic: Optic, whole: unknown): ReadonlyArray<unknown> => {
  const found = optic.get(whole)
  if (optic.many) return found as ReadonlyArray<unknown>
  return found === undefined ? [] : [found]
}

/** Whether it gets and sets a value at the end of its steps just as it is. */
const carries = (optic: Optic, steps: ReadonlyArray<Step>, value: unknown, watch: Watch): boolean =>
  [0, 2].every((spare) => {
    const whole = sampleOf(steps, value, spare, watch)
    const found = findsIn(optic, whole)
    const count = (spare + 1) ** countWildcards(pathOfSteps(steps))
    if (found.length !== count || !found.every((one) => Object.is(one, value))) return false
    return isAlike(optic.set(value, sampleOf(steps, untouchable(watch, {}), spare, watch)), whole)
  })

/** What may stand at a depth in place of the holder that the next step needs. */
const obstaclesTo = ({ key, isSome }: Step, shape: Shape): ReadonlyArray<unknown> => {
  const empty: Bag | [] = typeof key === 'string' ? {} : []
  const primitives = outline(present(shape)).kind === 'struct' ? [] : ['', 0, true]
  return [null, undefined, isSome ? { _tag: 'None' } : empty, ...primitives]
}

type Outcome = 'skips' | 'stops' | 'differs'

/** What an optic does where its path ends early. A lens throws there, or gives `undefined`; a path gives absence. */
const outcomeOf = (optic: Optic, whole: unknown): Outcome => {
  try {
    const found = findsIn(optic, whole)
    if (found.length === 0) return 'skips'
    return found.every((one) => one === undefined) ? 'stops' : 'differs'
  } catch {
    return 'stops'
  }
}

const literalsOf = (shape: Shape): ReadonlyArray<unknown> =>
  membersOf(shape)
    .map(outline)
    .flatMap((found) => (found.kind === 'literal' ? found.values.filter((value) => value != null) : []))

/** The single values to try an optic with, whose value has this shape. */
export const samplesOf = (end: Shape): ReadonlyArray<unknown> => [...SAMPLES, ...literalsOf(end)]

const tested = (optic: Optic, steps: ReadonlyArray<Step>, root: Shape): OpticPath | undefined => {
  const path = pathOfSteps(steps)
  const end = shapeAt(root, path)
  if (!end || path.length === 0) return undefined
  const watch: Watch = { hasStrayed: false }
  const values = [untouchable(watch, {}), untouchable(watch, []), ...samplesOf(end)]
  if (!values.every((value) => carries(optic, steps, value, watch))) return undefined

  const outcomes = steps.map((step, depth) =>
    obstaclesTo(step, shapeAt(root, path.slice(0, depth)) ?? UNKNOWN).map((obstacle) =>
      outcomeOf(optic, sampleOf(steps.slice(0, depth), obstacle, 0, watch)),
    ),
  )
  const atAbsent = outcomeOf(optic, sampleOf(steps, undefined, 0, watch))
  const atNull = findsIn(optic, sampleOf(steps, null, 0, watch))
  if (watch.hasStrayed || [...outcomes.flat(), atAbsent].includes('differs') || atNull.some((one) => one !== null))
    return undefined
  // The one test that a path may end in is that of `fromNullable`.
  const tests = optic.many ? (optic.countTests?.(sampleOf(steps, '', 0, watch)) ?? 0) : 0
  if (tests > (atNull.length === 0 ? 1 : 0)) return undefined
  const skipsAt = [...outcomes, [atAbsent]].flatMap((all, depth) => (all.includes('skips') ? depth : []))
  return { steps, path, dropsNull: atNull.length === 0, skipsAt }
}

/** The path that an optic is in a shape; `undefined` if it does anything that a path does not. */
export const tryAsPath = (optic: Optic, shape: Shape): OpticPath | undefined => {
  try {
    const steps = guessSteps(optic, shape)
    return steps && tested(optic, steps, shape)
  } catch {
    // It needed something that a stand-in is not.
    return undefined
  }
}
