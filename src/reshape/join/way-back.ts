// Nodes -> flat rows.
import { isRecord, readKey, writeKey, type Bag } from '../../model/access.js'
import { Refusal } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import { UNKNOWN } from '../../model/shape/shape.js'
import { NO_WAY_BACK } from '../../checks/inverse.js'
import { equal } from '../../two-way/equal.js'
import { derivedDiff } from '../../two-way/put-back/diff.js'
import { edited, ofItems, type Edit } from '../../two-way/put-back/edit.js'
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

/** The rows that a LEFT JOIN would give: one for each combination of the children. */
const rowsOf = (level: Level, node: unknown): ReadonlyArray<Bag> =>
  level.children.reduce(
    (rows: ReadonlyArray<Bag>, child) => {
      const inner = nodesUnder(node, child).flatMap((one) => rowsOf(child.level, one))
      const joined =
        inner.length > 0 ? inner : [Object.fromEntries(allColumns(child.level).map((column) => [column, null]))]
      return rows.flatMap((row) => joined.map((more) => ({ ...row, ...more, ...row })))
    },
    [rowIn(level, node)],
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

export const flattened = (level: Level, nodes: List): List | Refusal => {
  const rows = nodes.flatMap((node) => rowsOf(level, node))
  const again = grouped(level, rows)
  return again instanceof Refusal || !areAlike(level, nodes, again) ? NO_WAY_BACK : rows
}

/** The edit of every row that repeats an edited column. It adds and removes no row, so such an edit is refused later. */
export const rowsEdit = (top: Level, old: List, edit: Edit): Edit | undefined => {
  const indexes = memo((level: Level) =>
    memo((nodes: List) => new Map(nodes.map((node) => [keyOfRow(level, rowIn(level, node)), node]))),
  )
  const copyColumns = (level: Level, nodes: List, row: Bag, copy: Bag): void => {
    const node = indexes(level)(nodes).get(keyOfRow(level, row))
    if (node === undefined) return
    for (const column of level.columns()) {
      const value = readKey(rowIn(level, node), column)
      if (!equal(UNKNOWN, value, readKey(row, column))) writeKey(copy, column, value)
    }
    for (const child of level.children) copyColumns(child.level, nodesUnder(node, child), row, copy)
  }
  const nodes = itemsIn(edited(edit))
  const items = old.map((row, origin) => {
    const copy = { ...(row as Bag) }
    if (isRecord(row)) copyColumns(top, nodes, row, copy)
    return { origin, edit: derivedDiff(UNKNOWN, row, copy, edit.at) }
  })
  return ofItems(old, edit.at, items)
}
