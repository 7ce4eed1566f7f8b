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

const NONE = -1

/** As much of a print as a Map holds without boxing it. */
const shortened = (print: number): number => print & 0x3fffffff

export const pairMoved = (pairing: Pairing, { olds, news }: Leftovers): void => {
  const { shape, was, now, comparer } = pairing
  const isMany = olds.length + news.length > FEW
  // The rows that wait under one print are a chain, in their order: a list for each print would be mostly garbage.
  const firsts = new Map<number, number>()
  const nexts = new Int32Array(was.length)
  for (const origin of [...olds].reverse()) {
    const key = isMany ? shortened(pairing.printOfOld(origin)) : 0
    nexts[origin] = firsts.get(key) ?? NONE
    firsts.set(key, origin)
  }
  for (const index of news) {
    const key = isMany ? shortened(comparer.print(shape, now[index])) : 0
    let origin = firsts.get(key) ?? NONE
    for (; origin !== NONE; origin = nexts[origin] as number) {
      if (!pairing.isTaken(origin) && pairing.isEqual(origin, index)) break
    }
    if (origin === NONE) continue
    pairing.pair(origin, index)
    if (origin === firsts.get(key)) firsts.set(key, nexts[origin] as number)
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
  const removed = new Set(pairing.leftovers().olds.map((origin) => pairing.printOfOld(origin)))
  const runs: Array<Array<number>> = []
  const open = new Map<number, Array<number>>()
  for (let origin = 0; origin < was.length; origin++) {
    const row = was[origin]
    const print = pairing.printOfOld(origin)
    const isBarrier = keepsOrder && pairing.isTaken(origin)
    if (!removed.has(print)) {
      if (isBarrier && open.size > 0) open.clear()
      continue
    }
    const run = entryOf(open, print, () => [])
    const [first] = run
    // Rows that hold cycles all have one print.
    if (first !== undefined && !comparer.equal(shape, was[first], row)) continue
    if (run.push(origin) === 2) runs.push(run)
    if (!isBarrier) continue
    open.clear()
    open.set(print, run)
  }
  for (const run of runs) if (run.some((origin) => !pairing.isTaken(origin))) for (const at of run) found.set(at, run)
  return found
}
