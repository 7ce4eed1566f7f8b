// What a mapping says of the columns of a table: which it reads, and of what type each is.
import { routes, type Route } from '../../Lineage.js'
import { WILD, type Pattern } from '../../model/path.js'
import { declaresSource, type Loaded } from '../load.js'
import { alternativesOf, fieldsIn, sidesOf, typesIn } from '../sides.js'
import type { Wanted } from './columns.js'

export interface Declared {
  /** The JSON types that the source takes there. */
  readonly types: ReadonlySet<string>
  readonly isRequired: boolean
}

/** The fields of the source's schema, codec or `columns`. */
export const declaredBy = (loaded: Loaded): ReadonlyMap<string, Declared> => {
  const { source } = sidesOf(loaded)
  const objects = alternativesOf(source, source).filter(({ type }) => type === 'object')
  return new Map(
    [...fieldsIn(objects)].map(([name, field]) => {
      const isRequired = objects.every(({ required }) => required?.includes(name))
      return [name, { types: typesIn(field, source), isRequired }]
    }),
  )
}

const columnOf = ([head]: Pattern): ReadonlyArray<string> => (head === undefined || head === WILD ? [] : [String(head)])

/** Lineage has `'*'` for a wildcard. */
const columnsRead = ({ sources }: Route): ReadonlyArray<string> =>
  sources.flatMap(columnOf).filter((name) => name !== '*')

/** An expression may test whether a column is there, and a group may be off. */
const needsItsColumn = ({
  role,
  conditions,
}: Pick<Route, 'role'> & { conditions: ReadonlyArray<{ kind: string }> }): boolean =>
  role !== 'compute' && conditions.every(({ kind }) => kind === 'when')

/** Whether undeclared keys of the source can reach a result. */
const keepsOtherKeys = (loaded: Loaded): boolean => {
  const { source } = sidesOf(loaded)
  return alternativesOf(source, source).some(
    ({ properties, additionalProperties }) => !properties || additionalProperties,
  )
}

export const wantedBy = (loaded: Loaded): Wanted => {
  const declared = [...declaredBy(loaded)]
  const traced = routes(loaded.mapping)
  // Lineage tells neither what a condition reads, nor a route's own column from those of its expressions.
  const own = loaded.plan.kind === 'routes' ? loaded.plan.routes : []
  const tested = own.flatMap(({ conditions }) => conditions.flatMap((one) => (one.kind === 'when' && one.reads) || []))
  const names = [
    ...new Set([...declared.map(([name]) => name), ...traced.flatMap(columnsRead), ...tested.flatMap(columnOf)]),
  ]
  const readsWhole = traced.some(({ sources }) => sources.some((path) => path.length === 0 || path[0] === '*'))
  if (declaresSource(loaded)) {
    const required = declared.flatMap(([name, { isRequired }]) => (isRequired ? [[name]] : []))
    const objects = declared.flatMap(([name, { types }]) => (types.has('object') ? [name] : []))
    return { names, required, objects, readsOthers: readsWhole && keepsOtherKeys(loaded) }
  }
  // With no source, nothing says that a column is optional, so each that a route reads must be there.
  const required = [
    ...traced.filter(needsItsColumn).map(columnsRead),
    ...own.filter(needsItsColumn).map(({ from }) => (from.kind === 'path' ? columnOf(from.path) : [])),
  ]
  return { names, required: required.filter((alternatives) => alternatives.length > 0), readsOthers: readsWhole }
}
