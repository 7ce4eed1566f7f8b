// Rows that no field names. All that is left to go by is where they stand, and how little they changed.
import { entryOf } from '../../../model/memo.js'
import { partOf } from '../../equal.js'
import { differenceOf, isAnyId, soleOwners } from './fields.js'
import { hasBothSides, type Leftovers, type Pairing } from './pairing.js'
import { soleLenders } from './words.js'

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

/** Pairs each row of a gap with the one that had its place, if it differs slightly and has nothing that was another's alone. */
export const pairInGap = (pairing: Pairing, gap: Leftovers): void => {
  const { olds, news } = gap
  if (olds.length !== news.length) return
  const owners = soleOwners(pairing, gap)
  const lenders = olds.length > 1 ? soleLenders(pairing, gap) : []
  for (const [at, index] of news.entries()) {
    const origin = olds[at] as number
    const hasAnothersWords = lenders[at]?.[0] !== undefined && !lenders[at].includes(origin)
    const isAnothers = hasAnothersWords || [...(owners[at] ?? [])].some((owner) => owner !== origin)
    if (!isAnothers && differenceOf(pairing, origin, index).isSlight) pairing.pair(origin, index)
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
