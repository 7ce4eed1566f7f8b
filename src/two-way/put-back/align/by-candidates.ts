// Rows with no known key. A field that is different in every row is a candidate for one.
import { isObject } from '../../../model/access.js'
import { UNKNOWN } from '../../../model/shape/shape.js'
import { differenceOf, isAnyId, leavesOf } from './fields.js'
import type { Comparer, Leftovers, Pairing } from './pairing.js'

/** How much a field looks like a key: an id more than a text, and a text more than a whole number, a date or a list. */
export const RANKS = { count: 0, text: 1, id: 2 }

export interface Candidate {
  readonly rank: number
  /** For each row of the edited list, the old row that has its value. */
  readonly origins: ReadonlyArray<number | undefined>
}

/** What stands for a value as a key. A fraction or a flag is never one. */
const asKey = (value: unknown, comparer: Comparer): unknown => {
  if (isObject(value)) return `#${comparer.print(UNKNOWN, value)}`
  return typeof value === 'string' || typeof value === 'bigint' || Number.isInteger(value) ? value : undefined
}

/** The candidates, the likeliest first. A new row need not have a value yet. */
export const candidatesOf = ({ shape, was, now, comparer }: Pairing): ReadonlyArray<Candidate> => {
  const oldLeaves = was.map((row) => leavesOf(shape, row))
  const newLeaves = now.map((row) => leavesOf(shape, row))
  const candidates = [...(oldLeaves[0] ?? [])].flatMap(([path, sample]): ReadonlyArray<Candidate> => {
    const indexes = new Map<unknown, number>()
    for (const [origin, leaves] of oldLeaves.entries()) {
      const value = asKey(leaves.get(path), comparer)
      if (value === undefined || indexes.has(value)) return []
      indexes.set(value, origin)
    }
    const values = newLeaves.map((leaves) => asKey(leaves.get(path), comparer))
    const given = values.filter((value) => value !== undefined)
    if (new Set(given).size < given.length) return []
    const byValue = typeof sample === 'string' ? RANKS.text : RANKS.count
    return [{ rank: isAnyId(path) ? RANKS.id : byValue, origins: values.map((value) => indexes.get(value)) }]
  })
  return candidates.sort((a, b) => b.rank - a.rank)
}

/** Whether a row is where an old one was: as far from one end of the list, or beside the same neighbour. */
const hasPlaceOf = ({ was, now, origins }: Pairing, origin: number, index: number): boolean =>
  origin === index ||
  was.length - origin === now.length - index ||
  origins[index - 1] === origin - 1 ||
  origins[index + 1] === origin + 1

/** Whether the candidates that find a row in the old list outweigh those by which it is a new one. */
const isConvincing = (
  pairing: Pairing,
  candidates: ReadonlyArray<Candidate>,
  origin: number,
  index: number,
): boolean => {
  const finder = candidates.find(({ origins }) => origins[index] === origin) as Candidate
  const dissenter = candidates.find(({ origins }) => origins[index] !== origin)
  if (!dissenter || dissenter.rank < finder.rank) return true
  if (dissenter.rank === RANKS.id || !hasPlaceOf(pairing, origin, index)) return false
  return (finder === candidates[0] && finder.rank > RANKS.count) || differenceOf(pairing, origin, index).isSlight
}

/** Pairs the rows that the candidates agree on, and says whether they leave no doubt. */
export const pairByCandidates = (pairing: Pairing, left: Leftovers, candidates: ReadonlyArray<Candidate>): boolean => {
  const open = new Set(left.olds)
  for (const index of left.news) {
    const found = new Set(candidates.map(({ origins }) => origins[index] ?? -1))
    const [origin, rival] = [...found].filter((one) => open.has(one))
    if (origin === undefined) continue
    if (rival !== undefined || pairing.isTaken(origin) || !isConvincing(pairing, candidates, origin, index))
      return false
    pairing.pair(origin, index)
  }
  return true
}
