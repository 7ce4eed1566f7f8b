// Turns what a path finder found into routes, and bridges the types of their two ends.
import { asOne, checkOf, nesting } from '../../model/check.js'
import { definitionOf } from '../../model/definition.js'
import { fault, Faulty, misused, problemsOf } from '../../model/error.js'
import { entryOf, once } from '../../model/memo.js'
import { checkOptions } from '../../model/options.js'
import { below, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Definition, Point, Route } from '../../model/plan.js'
import { inside, pathPoint, WHOLE } from '../../model/point.js'
import { fits, type Certainty } from '../../model/shape/fit.js'
import { fieldsOf, shapeAt, shapeRead } from '../../model/shape/path.js'
import {
  admits,
  contains,
  describe,
  isUnknown,
  outline,
  present,
  solid,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import { finding } from './input.js'
import { stepOf, type Discovery, type Sides, type Step } from '../draft.js'
import { folded, type Field, type Finder, type Found } from './finders.js'
import { definitionOfDraft, knownPath } from '../resolve.js'
import { without } from '../select.js'

interface Search {
  readonly finder: Finder
  readonly using: ReadonlyArray<Definition>
  /** Objects are descended into even where both sides have one type. */
  readonly opens?: boolean
  /** Nested objects that have no codec refuse unread keys too. */
  readonly strict?: boolean
  /** The mappings made for pairs of nested objects. A recursive pair finds its own here. */
  readonly made: Map<Shape | undefined, Map<Shape | undefined, Definition>>
}

/** A shape's fields as a finder sees them, but for those that are taken. */
const viewOf = (shape: Shape, taken: ReadonlyArray<Pattern> = []): ReadonlyArray<Field> => {
  const filled = new Set(taken.flatMap((path) => (path.length === 1 ? String(path[0]) : [])))
  return fieldsOf(shape)
    .filter(({ key }) => !filled.has(key))
    .map((field) => {
      const fields = once(() => viewOf(field.shape, fieldsOf(field.shape).length > 0 ? below(taken, [field.key]) : []))
      return {
        name: field.key,
        get fields() {
          return fields()
        },
      }
    })
}

const isStruct = (shape: Shape): boolean => outline(shape).kind === 'struct'

/** Whether a side does not list its keys. */
const isOpen = (shape: Shape | undefined): boolean => {
  const found = shape && outline(present(shape))
  return (
    !found || found.kind === 'dict' || (found.kind === 'leaf' && ['unknown', 'record', 'object'].includes(found.type))
  )
}

const nested = (definition: Definition, wire = false): Check =>
  wire ? { ...nesting(definition), mode: 'wire', implicit: true } : nesting(definition)

/** The one of the `using` mappings that takes `given` to `wanted`. The closest fit wins, and a tie is a fault. */
const choose = ({ using }: Search, given: Shape | undefined, wanted: Shape, to: Pattern): Definition | undefined => {
  const fitting =
    (certainty: Certainty) =>
    (definition: Definition): boolean => {
      const { source, target } = definition.ends()
      const sameKind = (a: Shape, b: Shape): boolean =>
        certainty !== 'likely' || (outline(a).kind === 'custom') === (outline(b).kind === 'custom')
      return (
        (!given || (sameKind(given, source) && fits(given, source, certainty))) &&
        sameKind(target, wanted) &&
        !isUnknown(wanted) &&
        fits(target, wanted, certainty)
      )
    }
  const same = (definition: Definition): boolean =>
    (!given || definition.ends().source === given) && definition.ends().target === wanted
  for (const test of [same, fitting('exactly'), fitting('surely'), fitting('likely')]) {
    const [chosen, rival] = using.filter(test)
    if (rival) throw new Faulty(fault(`two of the mappings in "using" fit ${showPath(to)}; route it with C.nested`, to))
    if (chosen) return chosen
  }
  return undefined
}

const implicit = (
  search: Search,
  source: Shape | undefined,
  target: Shape | undefined,
  taken: ReadonlyArray<Pattern>,
): Definition => {
  const make = (): Definition => {
    const sides = { source, target: target && taken.length > 0 ? without(target, taken) : target }
    const steps = [() => ({ discoveries: [discovery(search, sides)], closed: search.strict && !source ? [[]] : [] })]
    return { ...definitionOfDraft({ sides: () => sides, steps }), lazy: source?.kind === 'lazy' }
  }
  if (taken.length > 0) return make()
  return entryOf(
    entryOf(search.made, source && solid(source), () => new Map()),
    target && solid(target),
    make,
  )
}

/** The checks that take one side's values to the other's, or `undefined` if the types do not allow it. */
const bridge = (
  search: Search,
  given: Shape | undefined,
  wanted: Shape | undefined,
  taken: ReadonlyArray<Pattern>,
  to: Pattern,
): ReadonlyArray<Check> | undefined => {
  const known = (wanted ?? given) as Shape
  const [first] = search.made.keys()
  const recurs =
    given && first && contains(given, (part) => part === first) && contains(first, (part) => part.kind === 'lazy')
  if (
    given &&
    wanted &&
    taken.length === 0 &&
    !recurs &&
    !search.opens &&
    fits(given, wanted, 'exactly') &&
    fits(wanted, given, 'surely')
  )
    return []
  const around = (
    kind: 'each' | 'values' | 'ifPresent',
    from?: Shape,
    into?: Shape,
  ): ReadonlyArray<Check> | undefined => {
    const checks = bridge(search, from, into, kind === 'ifPresent' ? taken : below(taken, [WILD]), to)
    return checks?.length ? [{ kind, name: kind, check: asOne(checks) }] : checks
  }
  const lacks = [null, undefined].filter((value) => admits(given ?? known, value))
  const mayLack = present(given ?? known) !== (given ?? known)
  if (mayLack && (!wanted || lacks.every((value) => admits(wanted, value))))
    return around('ifPresent', given && present(given), wanted && present(wanted))
  const chosen = wanted && choose(search, given, wanted, to)
  if (chosen) return [nested(chosen, !given)]
  const [from, into] = [outline(given ?? known), outline(present(known))]
  if (from.kind === 'list' && into.kind === 'list' && from.set === into.set)
    return around('each', given && from.item, wanted && into.item)
  if (from.kind === 'dict' && into.kind === 'dict' && from.map === into.map)
    return around('values', given && from.value, wanted && into.value)
  if (wanted ? from.kind === 'struct' && into.kind === 'struct' : fieldsOf(known).length > 0) {
    return [nested(implicit(search, given, wanted && present(wanted), taken))]
  }
  return !given || !wanted || fits(given, wanted, 'likely') ? [] : undefined
}

const discovered = (from: Point, checks: ReadonlyArray<Check>, to: Pattern): Route => ({
  from,
  checks,
  to: pathPoint(to),
  conditions: [],
  source: WHOLE,
  origin: 'discovered',
  role: 'route',
})

const ask = (
  finder: Finder,
  source: ReadonlyArray<Field>,
  target: ReadonlyArray<Field> | undefined,
  at: Pattern,
): ReadonlyArray<Found> => {
  const result = finder({ source, target })
  if (result._tag === 'Right') return result.right
  throw new Faulty(...problemsOf(result.left).map(({ message, path = [] }) => fault(message, [...at, ...path])))
}

/** For a source that does not list its keys: one shared look at each input, and a route from it to each field. */
const perInput = (search: Search, { target }: Sides, taken: ReadonlyArray<Pattern>): ReadonlyArray<Route> => {
  const wanted = target && !isOpen(target) ? viewOf(target, taken) : undefined
  ask(search.finder, [], wanted, [])
  const check = finding(search.finder, wanted)
  if (!target || !wanted) return [discovered(WHOLE, [check], [])]
  const view: Point = { kind: 'derived', from: WHOLE, checks: [check], conditions: [], source: WHOLE, lands: [] }
  return wanted.map(({ name }) => {
    const checks = bridge(search, undefined, shapeAt(target, [name]), below(taken, [name]), [name]) ?? []
    return discovered(inside(view, pathPoint([name])), checks, [name])
  })
}

const discovery =
  (search: Search, sides: Sides): Discovery =>
  ({ taken: allTaken, note, strict, self }) => {
    if (allTaken.some((path) => path.length === 0)) return []
    if (!sides.source || isOpen(sides.source)) return perInput({ ...search, strict }, sides, allTaken)
    const root = sides.source
    // Where a recursive type comes round to the root again, so does the mapping: that is what keeps a cycle's identity.
    if (self && search.made.size === 0) {
      search.made.set(solid(root), new Map([[sides.target && solid(sides.target), { ...self, lazy: true }]]))
    }
    const find = (
      fromParent: Pattern,
      toParent: Pattern,
      source: Shape,
      target: Shape | undefined,
    ): ReadonlyArray<Route> => {
      const taken = below(allTaken, toParent)
      const found = ask(search.finder, viewOf(source), target && viewOf(target, taken), toParent)
      const deep = [...taken, ...found.map(({ to }) => to)].filter((path) => path.length > 1)
      return found.flatMap(({ checkPoints = [], descend, ...ends }): ReadonlyArray<Route> => {
        const to = knownPath('target', sides.target, [...toParent, ...ends.to])
        // A built-in finder may name a key that is not there. The field then simply has no route.
        if (descend && !shapeRead(source, ends.from)) return []
        const from = knownPath('source', root, [...fromParent, ...ends.from])
        const given = shapeRead(root, from) ?? UNKNOWN
        // Check points go on the routes inside an object, which the finder is asked for in turn.
        const opens = checkPoints.length > 0 && contains(given, (part) => part.kind === 'struct')
        if (!descend || ((checkPoints.length > 0 || descend !== true) && !opens))
          return [discovered(pathPoint(from), checkPoints.map(checkOf), to)]
        const wanted = target && shapeRead(target, ends.to)
        const inner = below(deep, ends.to)
        const byField =
          wanted && given.kind !== 'lazy' && isStruct(given) && isStruct(present(wanted)) && fieldsOf(wanted).length > 0
        const checks = bridge({ ...search, opens }, given, wanted, inner, to)
        const [first] = checks ?? []
        if (byField && first?.kind === 'mapping' && !search.using.includes(first.definition))
          return find(from, to, given, present(wanted))
        if (checks) return [discovered(pathPoint(from), checks, to)]
        note(
          to,
          `: ${showPath(from)} has its name, but gives ${describe(given)} where ${describe(wanted ?? UNKNOWN)} is needed`,
        )
        return []
      })
    }
    return find([], [], root, isOpen(sides.target) ? undefined : sides.target)
  }

const searching = (finder: unknown, using: () => ReadonlyArray<Definition>): Step =>
  stepOf((sides) => {
    if (typeof finder !== 'function') return misused('a path finder', finder)
    return { discoveries: [discovery({ finder: finder as Finder, using: using(), made: new Map() }, sides)] }
  })

export const discover = (finder: unknown): Step => searching(finder, () => [])

export const auto = (options?: unknown): Step =>
  searching(folded, () => [...new Set([checkOptions(options, ['using'])['using'] ?? []].flat().map(definitionOf))])
