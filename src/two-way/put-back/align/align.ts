// Which row of an edited list was which row of the list before. A mapped row has no identity but its values.
import { isPlain } from '../../../model/access.js'
import { partOf } from '../../equal.js'
import { candidatesOf, pairByCandidates, RANKS } from './by-candidates.js'
import { pairByKey, rowKeyOf, undecidedBy } from './by-key.js'
import { gapsOf, isAmount, pairInGap, recountedRows } from './by-place.js'
import { lookAlikesOf, pairMoved, pairUnmoved } from './by-value.js'
import { differenceOf, haveAnyValueInCommon, isAnyId } from './fields.js'
import { hasBothSides, type Leftovers, type Pairing } from './pairing.js'

export interface Origin {
  /** The index that the row had, unless it is new. */
  readonly origin: number | undefined
  readonly isUnchanged?: boolean
  /** The indexes that it may just as well have had. It matters which, unless those rows of the source are equal. */
  readonly rivals?: ReadonlyArray<number> | undefined
  /** The old rows that the edit says different things about. It matters, unless none of them has hidden data. */
  readonly doubted?: ReadonlyArray<number> | undefined
}

/** The usual edit, which needs no look at the other rows: one row has changed a little where it stands. */
const isOneSlightEdit = (pairing: Pairing, { olds, news }: Leftovers): boolean => {
  const [index] = news
  if (index === undefined || olds[0] !== index || olds.length + news.length > 2 || !pairing.keepsPlaces()) return false
  const { changed, isSlight } = differenceOf(pairing, index, index)
  const mayHoldId = (key: unknown): boolean => isAnyId(key) || isPlain(partOf(pairing.now[index], key))
  return isSlight && !changed.some(mayHoldId)
}

/** Pairs rows that have no key, and says whether nothing in the edit points another way. */
const infer = (pairing: Pairing, left: Leftovers): boolean => {
  if (isOneSlightEdit(pairing, left)) {
    for (const index of left.news) pairing.pair(index, index)
    return true
  }
  const candidates = candidatesOf(pairing)
  if (!pairByCandidates(pairing, left, candidates)) return false
  if (!pairing.keepsOrder()) return !haveAnyValueInCommon(pairing, pairing.leftovers(left))
  const gaps = gapsOf(pairing, pairing.leftovers(left))
  // Where there is an id, a row that is left has another one, and its place alone does not outweigh that.
  if (candidates[0]?.rank !== RANKS.id) for (const gap of gaps) pairInGap(pairing, gap)
  return !gaps.some((gap) => haveAnyValueInCommon(pairing, pairing.leftovers(gap)))
}

/** Pairs the rows that changed, and gives the old rows that are in doubt. */
const pairChanged = (pairing: Pairing, changed: Leftovers, by: ReadonlyArray<string>): ReadonlyArray<number> => {
  const key = rowKeyOf(pairing.shape, pairing.was, by)
  if (key) pairByKey(pairing, changed, key)
  const left = key ? undecidedBy(pairing, pairing.leftovers(changed), key) : changed
  if (!hasBothSides(left)) return []
  const recounted = key ? [] : recountedRows(pairing)
  if (infer(pairing, left) && recounted.length === 0) return []
  // Any pairing will do for rows with no hidden data. This one keeps the most of their exact text.
  const { olds, news } = pairing.leftovers(left)
  const open = new Set(olds)
  for (const index of news) if (open.has(index)) pairing.pair(index, index)
  return [...new Set([...left.olds, ...recounted])]
}

/** Where each row of the edited list was. `by` are the fields that the caller named as the key of a row. */
export const align = (pairing: Pairing, by: ReadonlyArray<string>): ReadonlyArray<Origin> => {
  const { was, now, origins } = pairing
  pairUnmoved(pairing)
  const displaced = pairing.leftovers()
  pairMoved(pairing, displaced)
  const changed = pairing.leftovers(displaced)
  const doubts = hasBothSides(changed) ? pairChanged(pairing, changed, by) : []
  const doubted = doubts.length > 0 ? doubts : undefined
  const lookAlikes = lookAlikesOf(pairing)
  // A number that seems to have moved may be one that changed to what another was.
  const mayHaveChanged = was.length === now.length && changed.olds.length > 0
  const edited = new Set(changed.news)
  return origins.map((origin, index) => {
    if (origin === undefined) return { origin, isUnchanged: false, rivals: undefined, doubted }
    const isRecounted = mayHaveChanged && origin !== index && isAmount(now[index])
    return {
      origin,
      isUnchanged: !edited.has(index),
      rivals: isRecounted ? [origin, index] : lookAlikes.get(origin),
      doubted,
    }
  })
}
