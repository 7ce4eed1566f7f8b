// Flat rows -> nodes, in one pass.
import { isInherited, isRecord, readKey, type Bag } from '../../model/access.js'
import { mismatch, type Problem, type Refusal } from '../../model/error.js'
import type { Path } from '../../model/path.js'
import { UNKNOWN } from '../../model/shape/shape.js'
import { equal } from '../../two-way/equal.js'
import type { List } from '../../types/tools.js'
import { identityOf, noKey, unless } from '../keys.js'
import { ROW, type Child, type Level } from './level.js'

/** The rows that have one key. */
interface Group {
  readonly row: Bag
  /** The position of its first row. */
  readonly position: number
  readonly children: ReadonlyArray<Groups>
}

type Groups = Map<unknown, Group>

const cellOf = (row: Bag, column: string): unknown => (isInherited(column) ? readKey(row, column) : row[column])

/** The key of a row at a level; `undefined` if one of its columns holds no key. */
export const keyOfRow = ({ by }: Level, row: Bag): unknown => {
  if (by.length === 1) return identityOf(cellOf(row, by[0] as string))
  const parts = by.map((column) => identityOf(cellOf(row, column)))
  return parts.includes(undefined) ? undefined : JSON.stringify(parts.map((part) => [typeof part, String(part)]))
}

/** A LEFT JOIN that matched nothing. A column that the row lacks is a slip, and does not count. */
const isUnmatched = ({ by }: Level, row: Bag): boolean => by.every((column) => cellOf(row, column) === null)

const keyProblems = ({ by }: Level, row: Bag, position: number): ReadonlyArray<Problem> =>
  by
    .filter((column) => identityOf(cellOf(row, column)) === undefined)
    .map((column) => noKey(cellOf(row, column), [position, column]))

const DIFFERS: Problem = { code: 'ambiguous', message: 'differs from an earlier row that has the same key', lands: [] }
const SECOND: Problem = { code: 'too_many_rows', message: 'is a second match, where one is expected', lands: [] }

/** Only a group's first row is decoded, so the others must say the same. */
const compare = (level: Level, first: Bag, row: Bag, position: number, problems: Array<Problem>): void => {
  for (const column of level.columns()) {
    if (first[column] === row[column] || equal(UNKNOWN, cellOf(first, column), cellOf(row, column))) continue
    problems.push({ ...DIFFERS, path: [position, column] })
  }
}

const NO_CHILDREN: ReadonlyArray<Groups> = []

const add = (
  level: Level,
  groups: Groups,
  row: Bag,
  position: number,
  problems: Array<Problem>,
  child?: Child,
): void => {
  const key = keyOfRow(level, row)
  if (key === undefined) {
    if (!child || !isUnmatched(level, row)) problems.push(...keyProblems(level, row, position))
    return
  }
  const { children } = level
  let group = groups.get(key)
  if (group) compare(level, group.row, row, position, problems)
  else {
    if (child?.isMany === false && groups.size > 0)
      problems.push({ ...SECOND, path: [position, ...level.by.slice(0, 1)] })
    group = { row, position, children: children.length > 0 ? children.map(() => new Map()) : NO_CHILDREN }
    groups.set(key, group)
  }
  for (let index = 0; index < children.length; index++) {
    const inner = children[index] as Child
    add(inner.level, group.children[index] as Groups, row, position, problems, inner)
  }
}

const groupsOf = (level: Level, rows: List, problems: Array<Problem>): Groups => {
  const groups: Groups = new Map()
  for (let position = 0; position < rows.length; position++) {
    const row = rows[position]
    if (isRecord(row)) add(level, groups, row, position, problems)
    else problems.push({ ...mismatch('object', row), path: [position], lands: [] })
  }
  return groups
}

const nodesOf = ({ children }: Level, groups: Groups): List => {
  const nodes: Array<unknown> = []
  for (const group of groups.values()) {
    if (children.length === 0) {
      nodes.push(group.row)
      continue
    }
    const node: Bag = { [ROW]: group.row }
    children.forEach(({ slot, isMany, level }, index) => {
      const inner = nodesOf(level, group.children[index] as Groups)
      node[slot] = isMany ? inner : (inner[0] ?? null)
    })
    nodes.push(node)
  }
  return nodes
}

export const grouped = (level: Level, rows: List): List | Refusal => {
  const problems: Array<Problem> = []
  const groups = groupsOf(level, rows, problems)
  return unless(problems, nodesOf(level, groups))
}

const locateIn = (level: Level, groups: Groups, [index, ...path]: Path): Path | undefined => {
  const group = [...groups.values()][Number(index)]
  if (!group) return undefined
  if (level.children.length === 0) return [group.position, ...path]
  const [slot, ...rest] = path
  const at = level.children.findIndex((child) => child.slot === slot)
  const child = level.children[at]
  if (!child) return [group.position, ...rest]
  return locateIn(child.level, group.children[at] as Groups, child.isMany ? rest : [0, ...rest]) ?? [group.position]
}

/** Where in the rows the part of their nodes at a path is. */
export const locateInRows = (level: Level, path: Path, rows: List): Path | undefined =>
  locateIn(level, groupsOf(level, rows, []), path)
