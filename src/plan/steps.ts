// The starts and steps of `Mapping`, untyped: their arguments are read, and refused, when the draft resolves.
import { isObject, isRecord, snapshot } from '../model/access.js'
import { applied, checkOf } from '../model/check.js'
import { definitionOf } from '../model/definition.js'
import { fault, Faulty, misused } from '../model/error.js'
import { formulaOf } from '../model/formula.js'
import { checkFunction, checkOptions } from '../model/options.js'
import type { Check, Condition, Guarded, Point, Route } from '../model/plan.js'
import { NONE, patternOf, pointOf, sinkOf, WHOLE } from '../model/point.js'
import { shapeOf } from '../model/shape/of.js'
import { asDraft, allParts, stepOf, under, type Draft, type DraftSides, type Sides, type Step } from './draft.js'
import { included } from './include.js'
import { inherited } from './inherit.js'
import { shapeOfValue } from './infer.js'

const start = (sides: () => DraftSides): Draft => ({ sides, steps: [] })

const targetSides = (codec: unknown): DraftSides => {
  const target = shapeOf(codec)
  return target.kind === 'custom' && target.fills ? { target: target.fills, finishedBy: target } : { target }
}

export const between = (source: unknown, target: unknown): Draft =>
  start(() => ({ source: shapeOf(source), ...targetSides(target) }))

/** Starts a mapping whose routes give the target's decoded values, whatever its codec would have them fill. */
export const betweenDecoded = (source: unknown, target: unknown): Draft =>
  start(() => ({ source: shapeOf(source), target: shapeOf(target) }))

export const from = (source: unknown): Draft => start(() => ({ source: shapeOf(source) }))

export const to = (target: unknown): Draft => start(() => targetSides(target))

export const extend = (mapping: unknown, options?: unknown): Draft => ({
  sides: () => {
    const codecs = checkOptions(options, ['source', 'target'])
    const definition = definitionOf(mapping)
    const plan = (definition.base ?? definition).plan()
    const side = (name: keyof Sides): Sides[keyof Sides] => {
      if (codecs[name] !== undefined) return shapeOf(codecs[name])
      const hasNoCodec = plan.kind === 'routes' && (plan.open === name || plan.isBare)
      return hasNoCodec ? undefined : (definition.base ?? definition).ends()[name]
    }
    return { source: side('source'), target: side('target') }
  },
  steps: [(sides) => inherited(definitionOf(mapping), sides)],
})

export const explicit = (
  source: Point,
  checks: ReadonlyArray<Check>,
  target: unknown,
  role: Route['role'] = 'route',
): Route => ({
  from: source,
  checks,
  to: sinkOf(target),
  conditions: [],
  source: WHOLE,
  origin: 'explicit',
  role,
})

export const route = (source: unknown, ...rest: ReadonlyArray<unknown>): Step =>
  stepOf(() => ({ routes: [explicit(pointOf(source), rest.slice(0, -1).map(checkOf), rest.at(-1))] }))

export const routes = (table: unknown): Step => {
  const kept = isRecord(table) ? { ...table } : undefined
  return stepOf(() => ({
    routes: Object.entries(kept ?? misused('an object of routes', table)).map(([target, source]) =>
      explicit(pointOf(source), [], target),
    ),
  }))
}

export const constant = (value: unknown, target: unknown): Step => {
  const make = isObject(value) ? snapshot(value) : (): unknown => value
  const check = applied({ name: 'constant', gives: shapeOfValue(value, true) }, make)
  return stepOf(() => ({ routes: [explicit(NONE, [check], target, 'constant')] }))
}

export const compute = (make: unknown, target: unknown): Step =>
  stepOf((sides) => {
    const formula = formulaOf(checkFunction(make), sides.source)
    const check: Check = { kind: 'apply', name: 'compute', user: true, withContext: true, ...formula }
    return { routes: [explicit(WHOLE, [check], target, 'compute')] }
  })

export const ignore = (...targets: ReadonlyArray<unknown>): Step =>
  stepOf(() => ({ routes: targets.map((target) => explicit(NONE, [], target, 'ignore')) }))

export const include = (mapping: unknown, options?: unknown): Step =>
  stepOf((sides) => {
    const { from = [], to = [], prefix = '' } = checkOptions(options, ['from', 'to', 'prefix'])
    if (typeof prefix !== 'string') return misused('text as the prefix', prefix)
    return included(definitionOf(mapping), { from: patternOf(from), to: patternOf(to), prefix }, sides)
  })

const conditional = (condition: (sides: Sides) => Condition, step: unknown): Step =>
  stepOf((sides) => {
    const draft = asDraft(checkFunction(step)(start(() => sides)))
    draft.sides() // throws if the step gave no draft
    const parts = allParts(draft.steps.map((inner) => inner(sides)))
    if (parts.closed.some((path) => path.length === 0))
      throw new Faulty(fault('M.strict cannot be conditional; make two mappings with M.extend'))
    return under(condition(sides), parts)
  })

export const when = (test: unknown, step: unknown): Step =>
  conditional((sides) => {
    const { fn, reads } = formulaOf(checkFunction(test), sides.source)
    return { kind: 'when', test: fn, reads, source: WHOLE }
  }, step)

/** Throws `Faulty` for anything but a name or a list of names. */
export const namesOf = (names: unknown): ReadonlyArray<string> => {
  const list: ReadonlyArray<unknown> = Array.isArray(names) ? names : [names]
  return list.map((name) => (typeof name === 'string' ? name : misused('the name of a group', name)))
}

export const group = (names: unknown, step: unknown): Step =>
  conditional(() => ({ kind: 'group', names: namesOf(names) }), step)

const hook = (checkPoint: unknown): ReadonlyArray<Guarded> => [
  { checks: [checkOf(checkPoint)], conditions: [], source: WHOLE },
]

export const before = (checkPoint: unknown): Step => stepOf(() => ({ before: hook(checkPoint) }))

export const after = (checkPoint: unknown): Step => stepOf(() => ({ after: hook(checkPoint) }))

export const context = (): Step => asDraft

export const strict: Step = /* @__PURE__ */ stepOf(() => ({ closed: [[]] }))
