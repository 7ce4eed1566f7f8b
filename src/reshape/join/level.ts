// One level of a join: which rows make one object, and which levels are nested in it.
import { isPlain } from '../../model/access.js'
import { nesting } from '../../model/check.js'
import { definitionOf } from '../../model/definition.js'
import { fault, Faulty, misused } from '../../model/error.js'
import { checkOptions } from '../../model/options.js'
import type { Check, Definition } from '../../model/plan.js'
import { allPoints, pathPoint } from '../../model/point.js'
import { fieldsOf } from '../../model/shape/path.js'
import { list, literal, struct, union, type Field, type Shape } from '../../model/shape/shape.js'
import { included } from '../../plan/include.js'
import { definitionOfDraft } from '../../plan/resolve.js'
import { explicit } from '../../plan/steps.js'
import { once } from '../../model/memo.js'

export interface Child {
  /** The field of the result. */
  readonly name: string
  /** Its key in a node. */
  readonly slot: string
  readonly isMany: boolean
  readonly level: Level
}

/**
 * Rows are first grouped into nodes, which an ordinary mapping then decodes. The node of a level with no children is its
 * first row. Any other has that under `ROW`, and its children under their slots.
 */
export interface Level {
  readonly by: ReadonlyArray<string>
  /** The columns that are its own. */
  readonly columns: () => ReadonlyArray<string>
  readonly children: ReadonlyArray<Child>
  /** The mapping of its nodes. */
  readonly definition: Definition
}

export const ROW = 'row'

const fieldOf = ({ slot, isMany, level }: Child): Field => {
  const { source } = level.definition.ends()
  return { key: slot, shape: isMany ? list(source) : union([source, literal(null)]), optional: false }
}

const checkOfChild = ({ isMany, level }: Child): Check => ({
  kind: isMany ? 'each' : 'ifPresent',
  name: '',
  check: nesting(level.definition),
})

const withChildren = (own: Definition, children: ReadonlyArray<Child>): Definition => {
  const source = (): Shape =>
    struct([{ key: ROW, shape: own.ends().source, optional: false }, ...children.map(fieldOf)])
  const routes = children.map((child) => ({
    ...explicit(pathPoint([child.slot]), [checkOfChild(child)], []),
    to: pathPoint([child.name]),
  }))
  return definitionOfDraft({
    sides: once(() => ({ source: source() })),
    steps: [(sides) => included(own, { from: [ROW], to: [], prefix: '' }, sides), () => ({ routes })],
  })
}

const columnsOf = (by: unknown): ReadonlyArray<string> => {
  const names: ReadonlyArray<unknown> = Array.isArray(by) && by.length > 0 ? by : [by]
  return names.map((name) => (typeof name === 'string' ? name : misused('the name of a column as by', name)))
}

/** The columns that a mapping declares or, if it has no source codec, that its routes name. */
const columnsReadBy = (definition: Definition): ReadonlyArray<string> => {
  const declared = fieldsOf(definition.ends().source).map(({ key }) => key)
  const plan = declared.length > 0 ? undefined : definition.plan()
  if (plan?.kind !== 'routes') return declared
  const points = plan.routes.flatMap(({ from }) => allPoints(from))
  return [...new Set(points.flatMap((point) => (point.kind === 'path' ? point.path.slice(0, 1).map(String) : [])))]
}

/** Deeper than any query, and a level that holds itself ends here. */
const DEEPEST = 64

/** Reads a user's description. `mappingOf` gives the definition for its `mapping`. Throws `Faulty`. */
export const levelOf = (
  given: unknown,
  mappingOf: (mapping: unknown) => Definition = definitionOf,
  depth = 0,
): Level => {
  if (depth > DEEPEST) throw new Faulty(fault(`a join has at most ${DEEPEST} levels`))
  const { by, mapping, many = {}, one = {} } = checkOptions(given, ['by', 'mapping', 'many', 'one'])
  const listed = (levels: unknown, isMany: boolean): ReadonlyArray<Omit<Child, 'slot'>> =>
    Object.entries(isPlain(levels) ? levels : misused('an object of levels', levels)).map(([name, level]) => ({
      name,
      isMany,
      level: levelOf(level, mappingOf, depth + 1),
    }))
  const children = [...listed(one, false), ...listed(many, true)].map((child, index) => ({
    ...child,
    slot: `child${index}`,
  }))
  const own = mappingOf(mapping)
  return {
    by: columnsOf(by),
    columns: once(() => columnsReadBy(own)),
    children,
    definition: children.length > 0 ? withChildren(own, children) : own,
  }
}
