// Rows that no field names. All that is left to go by is where they stand, and how little they changed.
import { entryOf } from '../../../model/memo.js'
import { partOf } from '../../equal.js'
import { differenceOf, isAnyId } from './fields.js'
import { hasBothSides, type Leftovers, type Pairing } from './pairing.js'

/** The leftovers, in groups that stand after the same paired row. */
export const gapsOf = (pairing: Pairing, left: Leftovers): ReadonlyArray<Leftovers> => {
  const gaps = new Map<number, { olds: Array<number>; news: Array<number> }>()
  const collect = (side: keyof Leftovers, origins: ReadonlyArray<number | undefined>): void => {
    const open = new Set(left[side])
    let last = -1
    for (const [at, origin] of origins.entries()) {
      last = origin ?? last
      if (open.has(at)) entryOf(gaps, last, () => ({ olds: [], news: [] }))[side].push(at)
    }
  }
  collect(
    'olds',
    Array.from(pairing.was, (_, origin) => (pairing.isTaken(origin) ? origin : undefined)),
  )
  collect('news', pairing.origins)
  return [...gaps.values()].filter(hasBothSides)
}

/** How far to either side a row is compared with others. A bound keeps a long list linear. */
const REACH = 8

/** Pairs each row of a gap with the one that had its place, if it differs slightly, and from no neighbour less. */
export const pairInGap = (pairing: Pairing, { olds, news }: Leftovers): void => {
  if (olds.length !== news.length) return
  for (const [at, index] of news.entries()) {
    const origin = olds[at] as number
    const { changed, isSlight } = differenceOf(pairing, origin, index)
    const isCloser = (other: number): boolean => differenceOf(pairing, other, index).changed.length < changed.length
    // A row that differed in no field would have been paired already.
    const neighbours = changed.length > 1 ? olds.slice(Math.max(0, at - REACH), at + REACH) : []
    if (isSlight && !neighbours.some(isCloser)) pairing.pair(origin, index)
  }
}

export const isAmount = (value: unknown): boolean => ['number', 'bigint', 'boolean'].includes(typeof value)

/** The rows that seem to have moved, but may be those that had their places, with amounts changed to another's. */
export const recountedRows = (pairing: Pairing): ReadonlyArray<number> =>
  pairing.origins.flatMap((origin, index) => {
    if (origin === undefined || origin === index || pairing.was.length !== pairing.now.length) return []
    const { changed } = differenceOf(pairing, index, index)
    const isRecounted = (key: unknown): boolean => !isAnyId(key) && isAmount(partOf(pairing.now[index], key))
    return changed.length > 0 && changed.every(isRecounted) ? [origin, index] : []
  })
