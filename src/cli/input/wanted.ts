// What a mapping says of the columns of a table: which it reads, and of what type each is.
import { routes, type Route } from '../../Lineage.js'
import type { Loaded } from '../load.js'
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

const columnsRead = ({ sources }: Route): ReadonlyArray<string> =>
  sources.flatMap(([head]) => (head === undefined || head === '*' ? [] : String(head)))

/** An expression may test whether a column is there, and a group may be off. */
const needsItsColumn = ({ role, conditions }: Route): boolean =>
  role !== 'compute' && conditions.every(({ kind }) => kind === 'when')

export const wantedBy = (loaded: Loaded): Wanted => {
  const declared = [...declaredBy(loaded)]
  const all = routes(loaded.mapping)
  const names = [...new Set([...declared.map(([name]) => name), ...all.flatMap(columnsRead)])]
  if (loaded.declaresSource) {
    const required = declared.flatMap(([name, { isRequired }]) => (isRequired ? [[name]] : []))
    return { names, required, readsOthers: false }
  }
  // With no source, nothing says that a column is optional, so each that a route reads must be there.
  const required = all.filter(needsItsColumn).map(columnsRead)
  const readsOthers = all.some(({ sources, opaque }) => opaque || sources.some((path) => path.length === 0))
  return { names, required: required.filter((alternatives) => alternatives.length > 0), readsOthers }
}
