// Rows with no known key. A field that is different in every row is a candidate for one.
import { isObject } from '../../../model/access.js'
import { UNKNOWN } from '../../../model/shape/shape.js'
import { partOf } from '../../equal.js'
import { differenceOf, isAnyId, leavesOf, type Leaf } from './fields.js'
import type { Leftovers, Pairing } from './pairing.js'

/** How much a field looks like a key: an id more than a text, and a text more than a whole number, a date or a list. */
export const RANKS = { count: 0, text: 1, id: 2 }

export interface Candidate {
  readonly rank: number
  /** For each row of the edited list, the old row that has its value. */
  readonly origins: ReadonlyArray<number | undefined>
}

/** What stands for a row's value at a leaf as a key. A fraction or a flag is never one. */
const keyAt = ({ path, shape }: Leaf, row: unknown, { shape: rowShape, comparer }: Pairing): unknown => {
  const value = path.reduce(partOf, row)
  // No whole number is such a print. Where rows are of several kinds, the first one's shape says nothing of the others.
  if (isObject(value)) return comparer.print(rowShape.kind === 'struct' ? shape : UNKNOWN, value) + 0.5
  return typeof value === 'string' || typeof value === 'bigint' || Number.isInteger(value) ? value : undefined
}

/** A leaf as a candidate, if it is different in every row. A new row need not have a value yet. */
const candidateAt = (leaf: Leaf, pairing: Pairing): ReadonlyArray<Candidate> => {
  const { was, now } = pairing
  const indexes = new Map<unknown, number>()
  for (let origin = 0; origin < was.length; origin++) {
    const key = keyAt(leaf, was[origin], pairing)
    if (key === undefined || indexes.set(key, origin).size <= origin) return []
  }
  const isFound = new Uint8Array(was.length)
  const newKeys = new Set<unknown>()
  const origins: Array<number | undefined> = []
  for (const row of now) {
    const key = keyAt(leaf, row, pairing)
    const origin = indexes.get(key)
    if (origin === undefined ? newKeys.has(key) : isFound[origin]) return []
    if (origin !== undefined) isFound[origin] = 1
    else if (key !== undefined) newKeys.add(key)
    origins.push(origin)
  }
  const byValue = typeof leaf.value === 'string' ? RANKS.text : RANKS.count
  return [{ rank: isAnyId(leaf.name) ? RANKS.id : byValue, origins }]
}

/** The candidates, the likeliest first. */
export const candidatesOf = (pairing: Pairing): ReadonlyArray<Candidate> =>
  leavesOf(pairing.shape, pairing.was[0])
    .flatMap((leaf) => candidateAt(leaf, pairing))
    .sort((a, b) => b.rank - a.rank)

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
