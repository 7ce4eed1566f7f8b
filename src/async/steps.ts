// The steps of `Async`, untyped: their arguments are read, and refused, when the draft resolves.
import { isPlain } from '../model/access.js'
import { applied, checkOf } from '../model/check.js'
import { definitionOf } from '../model/definition.js'
import { fault, Faulty, refuse, settled } from '../model/error.js'
import { keepOptions } from '../model/options.js'
import type { Pattern } from '../model/path.js'
import type { Check, Derived, Point, Route } from '../model/plan.js'
import { patternOf, pointOf, sinkOf, WHOLE } from '../model/point.js'
import { shapeAt } from '../model/shape/path.js'
import { present } from '../model/shape/shape.js'
import { stepOf, under, type Step } from '../plan/draft.js'
import { spreadRoutes } from '../plan/include.js'
import { knownPath, knownPoint } from '../plan/resolve.js'
import { explicit } from '../plan/steps.js'
import { loading } from './checks.js'
import { deferring } from './lazy.js'
import { sourceOf, type Source } from './source.js'

/** How a key is made. */
type Keying = Pick<Route, 'from' | 'checks' | 'role'>

/** A point, an object of points, or a function of the source and the context. */
const keyingOf = (key: unknown): Keying => {
  if (typeof key === 'function') {
    const fn = (source: unknown, context: unknown): unknown => settled(key(source, context))
    return { from: WHOLE, checks: [{ kind: 'apply', name: 'key', user: true, withContext: true, fn }], role: 'compute' }
  }
  const parts = isPlain(key) ? Object.entries(key) : []
  // An optic is an object of functions.
  const isComposite = parts.length > 0 && parts.every(([, part]) => typeof part !== 'function')
  const from: Point = isComposite
    ? { kind: 'pick', fields: parts.map(([name, part]) => [name, pointOf(part)]) }
    : pointOf(key)
  return { from, checks: [], role: 'route' }
}

export const load = (key: unknown, source: unknown, ...rest: ReadonlyArray<unknown>): Step =>
  stepOf(() => {
    const { from, checks, role } = keyingOf(key)
    const all = [...checks, loading(sourceOf(source)), ...rest.slice(0, -1).map(checkOf)]
    return { routes: [explicit(from, all, rest.at(-1), role)] }
  })

export const lazy = (key: unknown, source: unknown, ...rest: ReadonlyArray<unknown>): Step =>
  stepOf(({ target }) => {
    const { from, checks, role } = keyingOf(key)
    const [load, to] = [loading(sourceOf(source)), sinkOf(rest.at(-1))]
    const field = target && to.kind === 'path' ? shapeAt(target, to.path) : undefined
    const later = deferring(`lazy(${load.name})`, [load, ...rest.slice(0, -1).map(checkOf)], field)
    return { routes: [explicit(from, [...checks, later], rest.at(-1), role)] }
  })

const requiring = ({ name }: Source): Check => {
  const refusal = refuse(`the source ${name} has no value for this key`, 'missing')
  return applied({ name: 'required', role: 'validate', gives: present }, (value) => value ?? refusal)
}

export const include = (key: unknown, given: unknown, fragment: unknown, options?: unknown): Step => {
  const read = keepOptions(options, ['to', 'optional'])
  return stepOf((sides) => {
    const { to: place = [], optional = false } = read()
    const [keying, source, definition] = [keyingOf(key), sourceOf(given), definitionOf(fragment)]
    const plan = definition.plan()
    if (plan.faults.length > 0) throw new Faulty(...plan.faults)
    const to = knownPath('target', sides.target, patternOf(place))
    const nested: Check = { kind: 'mapping', name: 'nested', definition, mode: 'typed' }
    // Only what the outer target declares comes out.
    const spread = (from: Point): ReadonlyArray<Route> =>
      spreadRoutes(from, nested, plan.target, to, sides.target && shapeAt(sides.target, to)).filter(
        (route) => !sides.target || shapeAt(sides.target, pathOf(route)),
      )
    const [first] = spread(WHOLE)
    if (!first) throw new Faulty(fault(`the fragment for the source ${source.name} fills no field of the target`, to))
    const loaded: Derived = {
      kind: 'derived',
      from: knownPoint(sides.source, keying.from),
      checks: [...keying.checks, loading(source, false), ...(optional ? [] : [requiring(source)])],
      conditions: [],
      source: WHOLE,
      // A failed load keeps several fields from being filled: its error names their parent, or else the first.
      lands: to.length > 0 ? to : pathOf(first),
    }
    const parts = { routes: spread(loaded) }
    return optional ? under({ kind: 'present', source: loaded }, parts) : parts
  })
}

const pathOf = ({ to }: Route): Pattern => (to.kind === 'path' ? to.path : [])
