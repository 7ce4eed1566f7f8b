// The rows of a list before and after an edit, while they are being paired.
import type { Shape } from '../../../model/shape/shape.js'
import { equal, type Differing } from '../../equal.js'
import { printer, type Printer } from './print.js'

export type Rows = ReadonlyArray<unknown>

/** Compares the parts of two values, and remembers enough that no part is looked at again for each list around it. */
export class Comparer {
  private readonly differing: Differing
  private printer: Printer | undefined

  constructor(differing: Differing = new Map()) {
    this.differing = differing
  }

  equal(shape: Shape, a: unknown, b: unknown): boolean {
    return equal(shape, a, b, this.differing)
  }

  print(shape: Shape, value: unknown): number {
    return (this.printer ??= printer())(shape, value)
  }
}

/** Some rows of each list, by their indexes. */
export interface Leftovers {
  readonly olds: ReadonlyArray<number>
  readonly news: ReadonlyArray<number>
}

export const hasBothSides = ({ olds, news }: Leftovers): boolean => olds.length > 0 && news.length > 0

/** Those of some indexes, or of all below a length, that pass a test. */
const indexesWhere = (
  among: ReadonlyArray<number> | number,
  test: (index: number) => boolean,
): ReadonlyArray<number> => {
  if (typeof among !== 'number') return among.filter(test)
  const found: Array<number> = []
  for (let index = 0; index < among; index++) if (test(index)) found.push(index)
  return found
}

export class Pairing {
  /** The shape of a row. */
  readonly shape: Shape
  readonly was: Rows
  readonly now: Rows
  readonly comparer: Comparer
  /** For each row of `now`, its index in `was`. */
  readonly origins: Array<number | undefined>
  private readonly taken: Array<boolean>
  private oldPrints: Float64Array | undefined

  constructor(shape: Shape, was: Rows, now: Rows, comparer: Comparer) {
    this.shape = shape
    this.was = was
    this.now = now
    this.comparer = comparer
    this.origins = new Array<number | undefined>(now.length).fill(undefined)
    this.taken = new Array<boolean>(was.length).fill(false)
  }

  pair(origin: number, index: number): void {
    this.origins[index] = origin
    this.taken[origin] = true
  }

  isTaken(origin: number): boolean {
    return this.taken[origin] === true
  }

  printOfOld(origin: number): number {
    const prints = (this.oldPrints ??= new Float64Array(this.was.length).fill(NaN))
    if (Number.isNaN(prints[origin])) prints[origin] = this.comparer.print(this.shape, this.was[origin])
    return prints[origin] as number
  }

  isEqual(origin: number, index: number): boolean {
    return this.comparer.equal(this.shape, this.was[origin], this.now[index])
  }

  /** The rows that have no partner yet, among some or among all. */
  leftovers(among?: Leftovers): Leftovers {
    return {
      olds: indexesWhere(among?.olds ?? this.was.length, (origin) => !this.taken[origin]),
      news: indexesWhere(among?.news ?? this.now.length, (index) => this.origins[index] === undefined),
    }
  }

  /** Whether the paired rows stand in the order that they had. */
  keepsOrder(): boolean {
    const paired = this.origins.filter((origin) => origin !== undefined)
    return paired.every((origin, at) => at === 0 || (paired[at - 1] as number) < origin)
  }

  /** Whether the list has its length, and every paired row its index. */
  keepsPlaces(): boolean {
    return this.was.length === this.now.length && this.origins.every((origin, at) => (origin ?? at) === at)
  }
}
