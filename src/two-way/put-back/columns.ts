// Several lists of a target that are made from one list of the source. They are the columns of one table, so a row is
// followed through all of them together: one column alone cannot tell a moved row from an edited one.
import { defineKey, isArray, readMember, readPath } from '../../model/access.js'
import { flatten } from '../../model/check.js'
import { entryOf, memo } from '../../model/memo.js'
import { beforeWildcards, overlaps, showPath, WILD, type Path } from '../../model/path.js'
import type { Point, Route, RoutesPlan } from '../../model/plan.js'
import { childOf, fieldsOf, shapeAt } from '../../model/shape/path.js'
import { outline, present, struct, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { sourceOf } from '../../plan/trace.js'
import { partOf } from '../equal.js'
import { align } from './align/align.js'
import { Pairing, type Rows } from './align/pairing.js'
import { listEdit, type Comparison } from './diff.js'
import { editAt, editUnder } from './edit-path.js'
import { pathFrom } from './parents.js'
import { edited, type Edit } from './edit.js'

interface Column {
  /** Where the list is in the target. */
  readonly path: Path
  readonly item: Shape
  /** The fields of its items, or `undefined` if each item is one value. */
  readonly keys: ReadonlyArray<string> | undefined
  /** What its first item is read from. */
  readonly reads: ReadonlyArray<Path>
  readonly routes: ReadonlyArray<Route>
}

/** The list of the source whose rows a route maps one by one. */
const listReadBy = ({
  role,
  from: point,
  checks,
}: Route): { readonly root: Point; readonly path: Path } | undefined => {
  const from = pathFrom(point)
  if (role !== 'route' || !from) return undefined
  const changing = flatten(checks).filter((check) => check.role !== 'validate' && check.kind !== 'read')
  const isRowByRow = changing.every((check) => check.kind === 'each')
  return isRowByRow && (from.path.includes(WILD) || changing.length > 0)
    ? { ...from, path: beforeWildcards(from.path) }
    : undefined
}

const columnOf = (plan: RoutesPlan, path: Path, routes: ReadonlyArray<Route>): Column => {
  const item = childOf(shapeAt(plan.target, path) ?? UNKNOWN, WILD) ?? UNKNOWN
  const keys = outline(present(item)).kind === 'struct' ? fieldsOf(item).map(({ key }) => key) : undefined
  const reads = (keys?.map((key) => [key]) ?? [[]]).map((inner) => sourceOf(plan, [...path, 0, ...inner]))
  return { path, item, keys, reads: reads.filter((read) => read.length > 0), routes }
}

const tablesOf = /* @__PURE__ */ memo((plan: RoutesPlan): ReadonlyArray<ReadonlyArray<Column>> => {
  const tables = new Map<string, Map<string, { path: Path; routes: Array<Route> }>>()
  const roots = new Map<Point, number>()
  for (const route of plan.routes) {
    const list = listReadBy(route)
    if (!list || route.to.kind !== 'path') continue
    const path = beforeWildcards(route.to.path)
    const table = entryOf(
      tables,
      showPath([entryOf(roots, list.root, () => roots.size), ...list.path]),
      () => new Map(),
    )
    entryOf(table, showPath(path), () => ({ path, routes: [] })).routes.push(route)
  }
  return [...tables.values()]
    .filter((table) => table.size > 1)
    .map((table) => Array.from(table.values(), ({ path, routes }) => columnOf(plan, path, routes)))
})

interface Cells extends Column {
  readonly was: Rows
  readonly now: Rows
  readonly edit: Edit | undefined
}

/** The columns that speak of the rows as they are after the edit. One that was left as it was may be out of date. */
const currentColumns = (table: ReadonlyArray<Column>, edit: Edit): ReadonlyArray<Cells> => {
  const all = table.flatMap((column): ReadonlyArray<Cells> => {
    const own = editAt(edit, column.path, UNKNOWN)
    const was = readPath(edit.was, column.path, readMember)
    const now = own ? edited(own) : was
    return isArray(was) && isArray(now) ? [{ ...column, was, now, edit: own }] : []
  })
  const changed = all.filter((column) => column.edit)
  const [first] = changed
  if (!first || changed.some(({ now }) => now.length !== first.now.length)) return []
  const isShownElsewhere = (read: Path): boolean =>
    changed.some(({ reads }) => reads.some((one) => overlaps(one, read)))
  return all.filter(
    (column) => column.edit || (column.now.length === first.now.length && !column.reads.every(isShownElsewhere)),
  )
}

/** The rows that some columns make, with a field for each of theirs. */
const pairingOf = (columns: ReadonlyArray<Cells>, { comparer }: Comparison): Pairing => {
  const fields = new Map<string, { readonly column: Cells; readonly key: string | undefined }>()
  for (const column of columns) {
    for (const key of column.keys ?? [undefined]) {
      const name = key ?? String(column.path.at(-1))
      fields.set(fields.has(name) ? `${showPath(column.path)}.${name}` : name, { column, key })
    }
  }
  const rowsOf = (side: 'was' | 'now'): Rows =>
    Array.from(columns[0]?.[side] ?? [], (_, index) => {
      const row = {}
      for (const [name, { column, key }] of fields)
        defineKey(row, name, key === undefined ? column[side][index] : partOf(column[side][index], key))
      return row
    })
  const shape = struct(
    Array.from(fields, ([name, { column, key }]) => ({
      key: name,
      shape: key === undefined ? column.item : (childOf(column.item, key) ?? UNKNOWN),
      optional: true,
    })),
  )
  return new Pairing(shape, rowsOf('was'), rowsOf('now'), comparer)
}

/** For each route of a column, the edit of the target in which all the columns of its table agree about the rows. */
export const columnEdits = (
  plan: RoutesPlan,
  edit: Edit,
  comparison: Comparison,
): ReadonlyMap<Route, Edit | undefined> | undefined => {
  if (tablesOf(plan).length === 0) return undefined
  const edits = new Map<Route, Edit | undefined>()
  for (const table of tablesOf(plan)) {
    const columns = currentColumns(table, edit)
    if (columns.length < 2) continue
    const origins = align(pairingOf(columns, comparison), comparison.by)
    for (const { path, item, was, now, routes, edit: own } of columns) {
      const rows = listEdit(item, was, now, origins, own?.at ?? [...edit.at, ...path], comparison)
      for (const route of routes) edits.set(route, editUnder(edit.was, path, rows))
    }
  }
  return edits
}
