// Rows that the edit left as they were.
import { entryOf } from '../../../model/memo.js'
import type { Leftovers, Pairing } from './pairing.js'

/** Equal rows are told apart by their places: their indexes, or else what both lists begin and end with. */
export const pairUnmoved = (pairing: Pairing): void => {
  const { was, now } = pairing
  if (was.length === now.length) {
    for (let index = 0; index < now.length; index++) if (pairing.isEqual(index, index)) pairing.pair(index, index)
    return
  }
  const shorter = Math.min(was.length, now.length)
  let head = 0
  for (; head < shorter && pairing.isEqual(head, head); head++) pairing.pair(head, head)
  for (let back = 1; back <= shorter - head && pairing.isEqual(was.length - back, now.length - back); back++)
    pairing.pair(was.length - back, now.length - back)
}

/** Up to this many rows, trying each pair is quicker than printing them. */
const FEW = 6

export const pairMoved = (pairing: Pairing, { olds, news }: Leftovers): void => {
  const { shape, was, now, comparer } = pairing
  const printOf = (row: unknown): number => (olds.length + news.length > FEW ? comparer.print(shape, row) : 0)
  const waiting = new Map<number, Array<number>>()
  for (const origin of [...olds].reverse()) entryOf(waiting, printOf(was[origin]), () => []).push(origin)
  for (const index of news) {
    const queue = waiting.get(printOf(now[index])) ?? []
    const at = queue.findLastIndex((origin) => pairing.isEqual(origin, index))
    if (at >= 0) pairing.pair(queue.splice(at, 1)[0] as number, index)
  }
}

/**
 * For each old row that has an equal one which may have been removed in its stead: all those rows.
 * A row that stays between two equal ones tells them apart, unless the order has changed.
 */
export const lookAlikesOf = (pairing: Pairing): ReadonlyMap<number, ReadonlyArray<number>> => {
  const { shape, was, comparer } = pairing
  const found = new Map<number, ReadonlyArray<number>>()
  if (pairing.keepsPlaces() || pairing.leftovers().olds.length === 0) return found
  const keepsOrder = pairing.keepsOrder()
  const runs: Array<Array<number>> = []
  let open = new Map<number, Array<number>>()
  for (const [origin, row] of was.entries()) {
    const print = comparer.print(shape, row)
    const run = entryOf(open, print, () => [])
    const [first] = run
    // Rows that hold cycles all have one print.
    if (first !== undefined && !comparer.equal(shape, was[first], row)) continue
    if (run.push(origin) === 2) runs.push(run)
    if (keepsOrder && pairing.isTaken(origin)) open = new Map([[print, run]])
  }
  for (const run of runs) if (run.some((origin) => !pairing.isTaken(origin))) for (const at of run) found.set(at, run)
  return found
}
