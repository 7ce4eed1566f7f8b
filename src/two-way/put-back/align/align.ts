// Which row of an edited list was which row of the list before. A mapped row has no identity but its values.
import { isPlain } from '../../../model/access.js'
import { partOf } from '../../equal.js'
import { candidatesOf, pairByCandidates, RANKS } from './by-candidates.js'
import { pairByKey, rowKeyOf, undecidedBy } from './by-key.js'
import { gapsOf, isAmount, pairInGap, recountedRows } from './by-place.js'
import { lookAlikesOf, pairMoved, pairUnmoved } from './by-value.js'
import { differenceOf, hasTextOfPairedRow, haveAnyValueInCommon, haveRareValueInCommon, isAnyId } from './fields.js'
import { hasBothSides, type Leftovers, type Pairing } from './pairing.js'
import { haveRareWordsInCommon } from './words.js'

export interface Origin {
  /** The index that the row had, unless it is new. */
  readonly origin: number | undefined
  readonly isUnchanged?: boolean
  /** The indexes that it may just as well have had. It matters which, unless those rows of the source are equal. */
  readonly rivals?: ReadonlyArray<number> | undefined
  /** The old rows that the edit says different things about. It matters, unless none of them has hidden data. */
  readonly doubted?: ReadonlyArray<number> | undefined
}

/** One layout for all, which keeps the loops over them quick. */
const originAt = (
  origin: Origin['origin'],
  isUnchanged: boolean,
  rivals: Origin['rivals'],
  doubted: Origin['doubted'],
): Origin => ({ origin, isUnchanged, rivals, doubted })

/** The usual edit, which needs no look at the other rows: one row has changed a little where it stands, and in no key. */
const isOneSlightEdit = (pairing: Pairing, { olds, news }: Leftovers, by: ReadonlyArray<string>): boolean => {
  const index = news[0]
  if (index === undefined || olds.length !== 1 || news.length !== 1 || pairing.was.length !== pairing.now.length)
    return false
  const { changed, isSlight } = differenceOf(pairing, index, index)
  const mayHoldKey = (key: unknown): boolean =>
    by.includes(key as string) || isAnyId(key) || isPlain(partOf(pairing.now[index], key))
  return isSlight && !changed.some(mayHoldKey)
}

/** Pairs rows that have no key, and says whether nothing in the edit points another way. */
const infer = (pairing: Pairing, left: Leftovers): boolean => {
  const candidates = candidatesOf(pairing)
  if (!pairByCandidates(pairing, left, candidates)) return false
  // A number or a list alone may have paired a row by chance.
  if (candidates[0]?.rank === RANKS.count && hasTextOfPairedRow(pairing, pairing.leftovers(left).news)) return false
  const shareWords = (): boolean => haveRareWordsInCommon(pairing, pairing.leftovers(left))
  if (!pairing.keepsOrder()) return !haveAnyValueInCommon(pairing, pairing.leftovers(left)) && !shareWords()
  const gaps = gapsOf(pairing, pairing.leftovers(left))
  // Where there is an id, a row that is left has another one, and its place alone does not outweigh that.
  if (candidates[0]?.rank !== RANKS.id) for (const gap of gaps) pairInGap(pairing, gap)
  if (gaps.some((gap) => haveAnyValueInCommon(pairing, pairing.leftovers(gap)))) return false
  // A row that went from one place and a row that came to another need more than that to be taken for one.
  return !haveRareValueInCommon(pairing, pairing.leftovers(left)) && !shareWords()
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
  if (isOneSlightEdit(pairing, displaced, by))
    return origins.map((origin, index) => originAt(index, origin !== undefined, undefined, undefined))
  pairMoved(pairing, displaced)
  const changed = pairing.leftovers(displaced)
  const doubts = hasBothSides(changed) ? pairChanged(pairing, changed, by) : []
  const doubted = doubts.length > 0 ? doubts : undefined
  const lookAlikes = lookAlikesOf(pairing)
  // A number that seems to have moved may be one that changed to what another was.
  const mayHaveChanged = was.length === now.length && changed.olds.length > 0
  const edited = new Set(changed.news)
  return origins.map((origin, index) => {
    if (origin === undefined) return originAt(origin, false, undefined, doubted)
    const isRecounted = mayHaveChanged && origin !== index && isAmount(now[index])
    return originAt(origin, !edited.has(index), isRecounted ? [origin, index] : lookAlikes.get(origin), doubted)
  })
}
