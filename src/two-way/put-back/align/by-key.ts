// Rows that have a key: one that the caller named, or a field called `id`.
import { isObject } from '../../../model/access.js'
import { entryOf } from '../../../model/memo.js'
import { childOf, fieldsOf } from '../../../model/shape/path.js'
import { UNKNOWN, type Shape } from '../../../model/shape/shape.js'
import { comparableKeys, partOf } from '../../equal.js'
import { isOwnId } from './fields.js'
import type { Leftovers, Pairing, Rows } from './pairing.js'

export interface RowKey {
  readonly fields: ReadonlyArray<unknown>
  readonly isDeclared: boolean
}

export const rowKeyOf = (shape: Shape, rows: Rows, by: ReadonlyArray<string>): RowKey | undefined => {
  const declared = fieldsOf(shape).map((field) => field.key)
  const isAtHand = (key: string): boolean => declared.includes(key) || rows.some((row) => partOf(row, key) != null)
  if (by.length > 0 && by.every(isAtHand)) return { fields: by, isDeclared: true }
  const [first] = rows
  const keys = declared.length > 0 || !isObject(first) ? declared : (comparableKeys(UNKNOWN, first, first) ?? [])
  const fields = keys.filter(isOwnId)
  return fields.length > 0 ? { fields, isDeclared: false } : undefined
}

/** Text that stands for the values of some fields of a row, if it has them all. */
const nameOf = ({ shape, comparer }: Pairing, row: unknown, fields: ReadonlyArray<unknown>): string | undefined => {
  if (fields.some((field) => partOf(row, field) == null)) return undefined
  return fields.map((field) => comparer.print(childOf(shape, String(field)) ?? UNKNOWN, partOf(row, field))).join()
}

/** Pairs the rows whose key is theirs alone. */
export const pairByKey = (pairing: Pairing, { olds, news }: Leftovers, key: RowKey): void => {
  const groups = new Map<string | undefined, { olds: Array<number>; news: Array<number> }>()
  const groupOf = (row: unknown): { olds: Array<number>; news: Array<number> } =>
    entryOf(groups, nameOf(pairing, row, key.fields), () => ({ olds: [], news: [] }))
  for (const origin of olds) groupOf(pairing.was[origin]).olds.push(origin)
  for (const index of news) groupOf(pairing.now[index]).news.push(index)
  for (const [name, group] of groups)
    if (name !== undefined && group.olds.length === 1 && group.news.length === 1)
      pairing.pair(group.olds[0] as number, group.news[0] as number)
}

/** The leftovers that a key says nothing about, as they lack it or share it. The others are new, or removed. */
export const undecidedBy = (pairing: Pairing, { olds, news }: Leftovers, key: RowKey): Leftovers => {
  // Of two ids that nobody named, either may be the key.
  const keys = key.isDeclared ? [key.fields] : key.fields.map((field) => [field])
  const hasNamesakeIn = (rows: Rows): ((row: unknown) => boolean) => {
    const names = keys.map((fields) => new Set(rows.map((row) => nameOf(pairing, row, fields))))
    return (row) => keys.some((fields, which) => names[which]?.has(nameOf(pairing, row, fields)))
  }
  const { was, now } = pairing
  const isInNews = hasNamesakeIn(news.map((index) => now[index]))
  const isInOlds = hasNamesakeIn(olds.map((origin) => was[origin]))
  // A row that had no id may have been given one.
  const mayBeNamed = (origin: number): boolean =>
    !key.isDeclared && nameOf(pairing, was[origin], key.fields) === undefined
  return {
    olds: olds.filter((origin) => isInNews(was[origin]) || mayBeNamed(origin)),
    news: olds.some(mayBeNamed) ? news : news.filter((index) => isInOlds(now[index])),
  }
}
