// A text may be several values joined, or a phrase. An edit of it leaves no whole value to know its row by, but words.
import { entryOf } from '../../../model/memo.js'
import { WILD } from '../../../model/path.js'
import { UNKNOWN, type Shape } from '../../../model/shape/shape.js'
import { itemsOf, shapeFor, shapeOfPart } from '../../equal.js'
import { leavesOf } from './fields.js'
import { hasBothSides, type Leftovers, type Pairing } from './pairing.js'

/** An email address or a decimal number is one word. */
const WORD = /[\p{L}\p{M}\p{N}@.]+/gu

/** The words of one text, each with the name of its field. */
type Words = ReadonlyArray<string>

/** The texts of a row, and of the items of its lists, two lists deep. */
const textsOf = (shape: Shape, row: unknown, field = '', depth = 2): ReadonlyArray<Words> => {
  if (typeof row === 'string') return [Array.from(new Set(row.match(WORD)), (word) => `${word}/${field}`)]
  return leavesOf(shape, row).flatMap(({ name, value, shape: outer }) => {
    if (typeof value === 'string') return textsOf(outer, value, field + name)
    const items = depth > 0 ? itemsOf(value) : undefined
    const item = (items && shapeOfPart(shapeFor(outer, value), WILD)) ?? UNKNOWN
    return items?.flatMap((one) => textsOf(item, one, field + name, depth - 1)) ?? []
  })
}

const wordsOf = ({ shape, was }: Pairing, origin: number): Words => textsOf(shape, was[origin]).flat()

/** For each new row: the old rows with which it shares half of a text or more, apart from the `common` words. */
const lendersOf = (
  { shape, was, now }: Pairing,
  { olds, news }: Leftovers,
  common: ReadonlySet<string>,
): ReadonlyArray<ReadonlyArray<number>> => {
  const tellingTextsOf = (row: unknown): ReadonlyArray<Words> =>
    textsOf(shape, row).map((words) => words.filter((word) => !common.has(word)))
  const owners = new Map<string, { readonly origin: number; readonly size: number }>()
  for (const origin of olds)
    for (const words of tellingTextsOf(was[origin])) {
      const text = { origin, size: words.length }
      for (const word of words) entryOf(owners, word, () => text)
    }
  const lendersOfText = (words: Words): ReadonlyArray<number> => {
    const found = words.flatMap((word) => owners.get(word) ?? [])
    const counts = new Map<(typeof found)[number], number>()
    for (const text of found) counts.set(text, (counts.get(text) ?? 0) + 1)
    return [...counts].flatMap(([{ origin, size }, count]) => (2 * count >= Math.min(size, words.length) ? origin : []))
  }
  return news.map((index) => tellingTextsOf(now[index]).flatMap(lendersOfText))
}

/** Whether any of the new rows has much of a text of an old one, in words that no paired row had. */
export const haveRareWordsInCommon = (pairing: Pairing, left: Leftovers): boolean => {
  if (!hasBothSides(left)) return false
  const common = new Set(pairing.was.flatMap((_, origin) => (pairing.isTaken(origin) ? wordsOf(pairing, origin) : [])))
  return lendersOf(pairing, left, common).some((lenders) => lenders.length > 0)
}

/** For each of some new rows: the old rows, among some, of whose own words it has many. */
export const soleLenders = (pairing: Pairing, left: Leftovers): ReadonlyArray<ReadonlyArray<number>> => {
  const seen = new Set<string>()
  const common = new Set<string>()
  for (const origin of left.olds)
    for (const word of new Set(wordsOf(pairing, origin))) (seen.has(word) ? common : seen).add(word)
  return lendersOf(pairing, left, common)
}
