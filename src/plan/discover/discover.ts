// Turns what a path finder found into routes.
import { isRight } from '#fp-ts/Either'
import { asOne, checkOf } from '../../model/check.js'
import { definitionOf } from '../../model/definition.js'
import { fault, Faulty, misused } from '../../model/error.js'
import { problemsOf } from '../../model/failure.js'
import { entryOf, once } from '../../model/memo.js'
import { checkOptions } from '../../model/options.js'
import { below, showPath, type Pattern } from '../../model/path.js'
import type { Check, Definition, Point, Route } from '../../model/plan.js'
import { inside, NONE, pathPoint, WHOLE } from '../../model/point.js'
import { fieldsOf, isList, shapeAt, shapeRead } from '../../model/shape/path.js'
import {
  admits,
  contains,
  describe,
  membersOf,
  outline,
  present,
  shapeOfField,
  solid,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import { finding } from './input.js'
import { stepOf, type Discovery, type Sides, type Step } from '../draft.js'
import { folded, type Field, type Finder, type Found } from './finders.js'
import { definitionOfDraft, knownPath } from '../resolve.js'
import { without } from '../select.js'
import { bridge, isWrapped, type Gap } from './bridge.js'
import { tellStructure } from '../../model/shape/foreign.js'
import { lostRename } from '../renames.js'
import { keepingRest, unlistedValuesOf } from './rest.js'

interface Search {
  readonly finder: Finder
  readonly using: ReadonlyArray<Definition>
  /** Objects are descended into even where both sides have one type. */
  readonly opens?: boolean
  /** Nested objects that have no codec refuse unread keys too. */
  readonly strict?: boolean
  /** An optional field that nothing fills is left out, and is no fault. */
  readonly isLenient?: boolean | undefined
  /** The mappings made for pairs of nested objects. A recursive pair finds its own here. */
  readonly made: Map<Shape | undefined, Map<Shape | undefined, Definition>>
}

/** The keys that some paths name as a whole. */
const namesIn = (paths: ReadonlyArray<Pattern>): ReadonlyArray<string> =>
  paths.flatMap((path) => (path.length === 1 ? String(path[0]) : []))

/** A shape's fields as a finder sees them, but for those that are taken. */
const fieldsForFinder = (shape: Shape, taken: ReadonlyArray<Pattern> = []): ReadonlyArray<Field> => {
  const filled = new Set(namesIn(taken))
  return fieldsOf(shape)
    .filter(({ key }) => !filled.has(key))
    .map((field) => {
      const fields = once(() =>
        fieldsForFinder(field.shape, fieldsOf(field.shape).length > 0 ? below(taken, [field.key]) : []),
      )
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

/** The mapping that the same search discovers between two nested objects. */
const nestedMapping = (search: Search, { given: source, wanted: target, taken, isLenient }: Gap): Definition => {
  const make = (): Definition => {
    const sides = { source, target: target && taken.length > 0 ? without(target, taken) : target }
    // With no codec to take those fields out of, the finder is told of them.
    const discovers: Discovery = (known) =>
      discovery({ ...search, isLenient }, sides)(target ? known : { ...known, taken })
    const steps = [() => ({ discoveries: [discovers], closed: search.strict && !source ? [[]] : [] })]
    return { ...definitionOfDraft({ sides: () => sides, steps }), lazy: source?.kind === 'lazy' }
  }
  if (taken.length > 0) return make()
  return entryOf(
    entryOf(search.made, source && solid(source), () => new Map()),
    target && solid(target),
    make,
  )
}

const bridgeFor = (search: Search, gap: Gap, to: Pattern): ReadonlyArray<Check> | undefined => {
  const [root] = search.made.keys()
  const mappingFor = (objects: Gap): Definition => nestedMapping(search, objects)
  return bridge(
    { ...gap, isLenient: search.isLenient },
    { using: search.using, opens: search.opens, mappingFor, root, to },
  )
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

/** A finder that is told which names of an open target are filled already. A target that has fields lists only the others. */
const knowing = (finder: Finder, taken: ReadonlyArray<Pattern>): Finder => {
  const names = namesIn(taken)
  return (sides) => finder(sides.target || names.length === 0 ? sides : { ...sides, taken: names })
}

const ask = (
  finder: Finder,
  source: ReadonlyArray<Field>,
  target: ReadonlyArray<Field> | undefined,
  at: Pattern,
): ReadonlyArray<Found> => {
  const result = finder({ source, target })
  if (isRight(result)) return result.right
  throw new Faulty(...problemsOf(result.left).map(({ message, path = [] }) => fault(message, [...at, ...path])))
}

/** For a source that does not list its keys: one shared look at each input, and a route from it to each field. */
const perInput = (search: Search, { target }: Sides, taken: ReadonlyArray<Pattern>): ReadonlyArray<Route> => {
  const wanted = target && !isOpen(target) ? fieldsForFinder(target, taken) : undefined
  ask(search.finder, [], wanted, [])
  const check = finding(search.finder, wanted, knowing(search.finder, taken))
  if (!target || !wanted) return [discovered(WHOLE, [check], [])]
  const view: Point = { kind: 'derived', from: WHOLE, checks: [check], conditions: [], source: WHOLE, lands: [] }
  return wanted.map(({ name }) => {
    const gap = { given: undefined, wanted: shapeAt(target, [name]), taken: below(taken, [name]) }
    const checks = bridgeFor(search, gap, [name]) ?? []
    return discovered(inside(view, pathPoint([name])), checks, [name])
  })
}

/** Routes that leave out the optional fields of an object for which the finder has nothing. */
const leavingOut = (target: Shape, filled: ReadonlyArray<Pattern>, parent: Pattern): ReadonlyArray<Route> =>
  fieldsOf(target)
    .filter((field) => admits(shapeOfField(field), undefined) && !filled.some(([key]) => key === field.key))
    .map(({ key }) => ({ ...discovered(NONE, [], [...parent, key]), role: 'ignore' }))

/** The route of the keys that neither side lists, where both take such keys. */
const restRoutes = (search: Search, source: Shape, target: Shape | undefined): ReadonlyArray<Route> => {
  const given = unlistedValuesOf(source)
  const wanted = target && unlistedValuesOf(target)
  if (!given || (target && !wanted)) return []
  const checks = wanted ? bridgeFor(search, { given, wanted, taken: [] }, []) : []
  if (!checks) {
    throw new Faulty(
      fault(
        `the source's unlisted keys hold ${describe(given)}, where the target's hold ${describe(wanted ?? UNKNOWN)}`,
      ),
    )
  }
  const listed = new Set([source, target ?? source].flatMap(fieldsOf).map((field) => field.key))
  const each: ReadonlyArray<Check> = checks.length > 0 ? [{ kind: 'values', name: 'values', check: asOne(checks) }] : []
  return [discovered(WHOLE, [keepingRest(listed, given), ...each], [])]
}

/** Discovery goes by the fields of both sides. Where a side shows none, it would silently give less than the types say. */
const refuseUnseen = ({ source, target }: Sides, taken: ReadonlyArray<Pattern>): void => {
  const isFilled = target && fieldsOf(target).length > 0 && fieldsForFinder(target, taken).length === 0
  for (const found of [source, target].map((side) => side && outline(present(side)))) {
    if (found?.kind === 'custom' && !isFilled) throw new Faulty(fault(tellStructure(found.codec.name)))
  }
  if (source && membersOf(present(source)).every(isList) && taken.length === 0) {
    throw new Faulty(
      fault('discovery goes by the fields of an object, and the source is a list; route P.whole through C.each'),
    )
  }
}

const discovery =
  (search: Search, sides: Sides): Discovery =>
  ({ taken: allTaken, note, strict, self }) => {
    if (allTaken.some((path) => path.length === 0)) return []
    refuseUnseen(sides, allTaken)
    if (!sides.source || isOpen(sides.source)) {
      const rest =
        sides.source && sides.target && !isOpen(sides.target) ? restRoutes(search, sides.source, sides.target) : []
      return [...rest, ...perInput({ ...search, strict }, sides, allTaken)]
    }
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
      const found = ask(
        knowing(search.finder, taken),
        fieldsForFinder(source),
        target && fieldsForFinder(target, taken),
        toParent,
      )
      const deep = [...taken, ...found.map(({ to }) => to)].filter((path) => path.length > 1)
      const routes = found.flatMap(({ checkPoints = [], descend, ...ends }): ReadonlyArray<Route> => {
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
        const byField =
          wanted && given.kind !== 'lazy' && isStruct(given) && isStruct(present(wanted)) && fieldsOf(wanted).length > 0
        const checks = bridgeFor({ ...search, opens }, { given, wanted, taken: below(deep, ends.to) }, to)
        const [first] = checks ?? []
        if (
          byField &&
          ![given, present(wanted)].some(isWrapped) &&
          first?.kind === 'mapping' &&
          !search.using.includes(first.definition)
        )
          return find(from, to, given, present(wanted))
        if (checks) return [discovered(pathPoint(from), checks, to)]
        const lost = wanted && lostRename(given, wanted)
        const why = lost
          ? `passing it whole would lose ${showPath(lost)}, which the target spells otherwise`
          : `gives ${describe(given)} where ${describe(wanted ?? UNKNOWN)} is needed`
        note(to, `: ${showPath(from)} has its name, but ${why}`)
        return []
      })
      const filled = [...taken, ...found.map(({ to }) => to)]
      return target && search.isLenient ? [...routes, ...leavingOut(target, filled, toParent)] : routes
    }
    const rest = restRoutes(search, root, sides.target)
    return [...rest, ...find([], [], root, isOpen(sides.target) ? undefined : sides.target)]
  }

const searching = (finder: unknown, using: () => ReadonlyArray<Definition>): Step =>
  stepOf((sides) => {
    if (typeof finder !== 'function') return misused('a path finder', finder)
    return { discoveries: [discovery({ finder: finder as Finder, using: using(), made: new Map() }, sides)] }
  })

export const discover = (finder: unknown): Step => searching(finder, () => [])

export const auto = (options?: unknown): Step =>
  searching(folded, () => [...new Set([checkOptions(options, ['using'])['using'] ?? []].flat().map(definitionOf))])
