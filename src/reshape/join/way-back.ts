// Nodes -> flat rows.
import { readKey, writeKey, type Bag } from '../../model/access.js'
import { Refusal } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import { UNKNOWN } from '../../model/shape/shape.js'
import { NO_WAY_BACK } from '../../checks/inverse.js'
import { equal } from '../../two-way/equal.js'
import { derivedDiff } from '../../two-way/put-back/diff.js'
import { edited, ofItems, setting, type Edit } from '../../two-way/put-back/edit.js'
import type { List } from '../../types/tools.js'
import { itemsIn } from '../traits.js'
import { grouped, keyOfRow } from './group.js'
import { ROW, type Child, type Level } from './level.js'

const rowIn = (level: Level, node: unknown): Bag => (level.children.length > 0 ? (node as Bag)[ROW] : node) as Bag

const nodesUnder = (node: unknown, { slot, isMany }: Child): List => {
  const inner = (node as Bag)[slot]
  if (isMany) return itemsIn(inner)
  return inner == null ? [] : [inner]
}

const allColumns = (level: Level): ReadonlyArray<string> => [
  ...level.columns(),
  ...level.children.flatMap((child) => allColumns(child.level)),
]

/** Whether the results hold every key, without which rows cannot be told apart again. */
export const keepsKeys = (level: Level): boolean =>
  level.by.every((column) => level.columns().includes(column)) &&
  level.children.every((child) => keepsKeys(child.level))

/** A node's row may be one of the original ones, which has the columns of other levels too. */
const ownColumns = (level: Level, node: unknown): Bag =>
  Object.fromEntries(Object.entries(rowIn(level, node)).filter(([column]) => level.columns().includes(column)))

/** The rows that a LEFT JOIN would give: one for each combination of the children. */
const rowsOf = (level: Level, node: unknown): ReadonlyArray<Bag> =>
  level.children.reduce(
    (rows: ReadonlyArray<Bag>, child) => {
      const inner = nodesUnder(node, child).flatMap((one) => rowsOf(child.level, one))
      const joined =
        inner.length > 0 ? inner : [Object.fromEntries(allColumns(child.level).map((column) => [column, null]))]
      return rows.flatMap((row) => joined.map((more) => ({ ...row, ...more, ...row })))
    },
    [ownColumns(level, node)],
  )

const areAlike = (level: Level, a: List, b: List): boolean =>
  a.length === b.length &&
  a.every(
    (node, index) =>
      level
        .columns()
        .every((column) =>
          equal(UNKNOWN, readKey(rowIn(level, node), column), readKey(rowIn(level, b[index]), column)),
        ) &&
      level.children.every((child) => areAlike(child.level, nodesUnder(node, child), nodesUnder(b[index], child))),
  )

const givesNodes = (level: Level, rows: List, nodes: List): boolean => {
  const again = grouped(level, rows)
  return !(again instanceof Refusal) && areAlike(level, nodes, again)
}

export const flattened = (level: Level, nodes: List): List | Refusal => {
  const rows = nodes.flatMap((node) => rowsOf(level, node))
  return givesNodes(level, rows, nodes) ? rows : NO_WAY_BACK
}

/** The rows, each with the columns that its nodes have now. */
const refilled = (top: Level, rows: List, nodes: List): ReadonlyArray<Bag> => {
  const byKey = memo((level: Level) =>
    memo((siblings: List) => new Map(siblings.map((node) => [keyOfRow(level, rowIn(level, node)), node]))),
  )
  const fill = (level: Level, siblings: List, row: Bag, copy: Bag): Bag => {
    const node = byKey(level)(siblings).get(keyOfRow(level, row))
    if (node === undefined) return copy
    for (const column of level.columns()) writeKey(copy, column, readKey(rowIn(level, node), column))
    for (const child of level.children) fill(child.level, nodesUnder(node, child), row, copy)
    return copy
  }
  return rows.map((row) => fill(top, nodes, row as Bag, { ...(row as Bag) }))
}

/**
 * An edited column changes in every row that repeats it. To add, remove or move an object, the rows are made anew, but
 * only if they have no other columns: nothing says which object such a column belongs to.
 */
export const rowsEdit = (level: Level, old: List, edit: Edit): Edit | undefined => {
  const nodes = itemsIn(edited(edit))
  const rows = refilled(level, old, nodes)
  if (givesNodes(level, rows, nodes)) {
    const items = rows.map((row, origin) => ({ origin, edit: derivedDiff(UNKNOWN, old[origin], row, edit.at) }))
    return ofItems(old, edit.at, items)
  }
  const columns = new Set(allColumns(level))
  const hasOthers = old.some((row) => Object.keys(row as Bag).some((column) => !columns.has(column)))
  const anew = hasOthers ? NO_WAY_BACK : flattened(level, nodes)
  return anew instanceof Refusal ? undefined : setting(old, anew, edit.at)
}
