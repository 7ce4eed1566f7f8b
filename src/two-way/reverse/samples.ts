// Made-up decoded sources, whose texts are untidy in the ways that check points mend. The same ones every time.
import { writeKey, type Bag } from '../../model/access.js'
import type { MappingError } from '../../model/error.js'
import { entryOf } from '../../model/memo.js'
import type { Path } from '../../model/path.js'
import { leastValueOf } from '../../model/shape/probe/specimen.js'
import { decodingOf, isOf, tried } from '../../model/shape/probe/trial.js'
import {
  holds,
  isSimple,
  membersOf,
  outline,
  shapeOfField,
  solid,
  type Shape,
  type Struct,
} from '../../model/shape/shape.js'
import { textsLike } from './patterns.js'

const TEXTS = [
  ...['a', '', ' ', ' aB cD ', 'aB', 'AB', 'Straße İ', '1', '01.50', ' 02 ', 'Yes', '[ 1 ]'],
  ...['2020-01-02', '2020-01-02T03:04:05+06:00', 'aB@Example.com', ' aB@Example.com ', 'https://Example.com/aB'],
  '10000000-aB00-4000-8000-100000000000',
]

/** No fractions: to round them is the usual thing for a pair of the user's to do. */
const scalars = (): ReadonlyArray<unknown> => [1, 2, 0, 100, true, false, 1n, new Date('2020-01-02T03:04:05.678Z')]

/** Values that a check point with these arguments may accept. */
const suggestedBy = ({ pattern, flags, length, limit, values, keys }: Bag): ReadonlyArray<unknown> => {
  const fitting = [
    ...(typeof pattern === 'string' ? textsLike(pattern, String(flags ?? '')) : []),
    ...(typeof length === 'number' && length < 10_000 ? ['aB', 'a '].map((fill) => ''.padEnd(length, fill)) : []),
    ...[limit, values, keys].flatMap((given) => (Array.isArray(given) ? given.slice(0, 4) : (given ?? []))),
  ]
  return fitting.flatMap((one) => (typeof one === 'string' ? [one, ` ${one} `, one.toUpperCase()] : [one]))
}

/** A single value in a sample, or one that is left out. */
export interface Spot {
  readonly path: Path
  readonly value: unknown
}

export interface Sample {
  readonly source: unknown
  readonly spots: ReadonlyArray<Spot>
}

/** The fields that an element of a list is found by, and their values. */
type Match = ReadonlyArray<readonly [key: string, value: unknown]>

/** A check point that finds elements of a list. A made-up source must have them to get past it. */
export interface Seeking {
  readonly seeks?: ReadonlyArray<Match>
}

/** What a source must have for some check points to do their work. */
export interface Hints {
  /** Texts to split, which are tried beside the usual ones. */
  readonly texts: ReadonlyArray<string>
  readonly matches: ReadonlyArray<Match>
}

/** The values that are still to be had at one place. */
interface Stock {
  readonly shape: Shape
  readonly values: Set<unknown>
  readonly refused: Set<unknown>
  /** The value that the last sample took. */
  taken?: unknown
}

/** Below this many recursions, or past this many values, a sample takes only what it must. */
const DEPTH = 2
const SIZE = 2000

const valuesOf = (shape: Shape, candidates: ReadonlyArray<unknown>): ReadonlyArray<unknown> => {
  if (shape.kind === 'literal') return shape.values
  if (shape.kind === 'custom') {
    const least = shape.mayLeak ? [leastValueOf(shape)].filter((value) => isOf(shape.codec, value)) : []
    return [...candidates.flatMap((wire) => decodingOf(shape.codec, wire)), ...least]
  }
  return candidates.filter((value) => tried(() => holds(shape, value)))
}

const isNothing = (shape: Shape): boolean => shape.kind === 'literal' && shape.values.every((value) => value == null)

const placeOf = (path: Path): string => path.join('\n')

export class Sampler {
  private readonly shape: Shape
  private readonly candidates: ReadonlyArray<unknown>
  private readonly matches: Hints['matches']
  private readonly stocks = new Map<Shape, Map<string, Stock>>()
  private taken = new Map<string, Stock>()
  private spots: Array<Spot> = []
  private round = 0
  private dice = 0

  constructor(shape: Shape, { texts, matches }: Hints) {
    this.matches = matches
    this.shape = shape
    this.candidates = [...TEXTS, ...texts, ...scalars(), [], {}]
  }

  /** Throws if a constructor does, or if the shape has no value that ends. */
  sample(round: number): Sample {
    this.round = this.dice = round
    this.taken = new Map()
    this.spots = []
    return { source: this.valueAt(this.shape, [], 0), spots: this.spots }
  }

  /** Takes no more of the values of the last sample that were refused, and says whether there were any. */
  learnFrom(errors: ReadonlyArray<MappingError>): boolean {
    let hasLearnt = false
    for (const { source, params = {} } of errors) {
      const stock = Array.from({ length: source.length + 1 }, (_, end) =>
        this.taken.get(placeOf(source.slice(0, end))),
      ).find(Boolean)
      if (!stock?.values.delete(stock.taken)) continue
      hasLearnt = true
      stock.refused.add(stock.taken)
      for (const value of valuesOf(stock.shape, suggestedBy(params)))
        if (!stock.refused.has(value) && stock.refused.size < 100) stock.values.add(value)
    }
    return hasLearnt
  }

  private below(count: number): number {
    this.dice = (Math.imul(this.dice, 0x2c1b3c6d) + 0x297a2d39) >>> 0
    return (this.dice >>> 16) % count
  }

  private single(shape: Shape, path: Path): unknown {
    const place = placeOf(path)
    const stocks = entryOf(this.stocks, shape, () => new Map())
    const stock = entryOf(stocks, place, () => ({
      shape,
      values: new Set(valuesOf(shape, this.candidates)),
      refused: new Set(),
    }))
    // In every other sample the fields agree, as a rule may want two of them to.
    const turn = (this.round >> 1) + (this.round % 2) * this.spots.length
    stock.taken = [...stock.values][turn % stock.values.size]
    this.taken.set(place, stock)
    this.spots.push({ path, value: stock.taken })
    return stock.taken
  }

  /** The fields that make an element one that is looked for. In every fourth sample, none is. */
  private soughtAt({ fields }: Struct, path: Path): Match {
    const index = path.at(-1)
    if (typeof index !== 'number' || this.round % 4 === 3) return []
    const fits = ([key, value]: Match[number]): boolean =>
      fields.some((field) => field.key === key && holds(field.shape, value))
    const fitting = this.matches.map((match) => match.filter(fits)).filter((match) => match.length > 0)
    return fitting[(this.round + index) % fitting.length] ?? []
  }

  private object(shape: Struct, path: Path, depth: number): object {
    const fields: Bag = {}
    const sought = new Map(this.soughtAt(shape, path))
    for (const field of shape.fields) {
      const value = sought.has(field.key)
        ? sought.get(field.key)
        : this.valueAt(shapeOfField(field), [...path, field.key], depth)
      if (value !== undefined) writeKey(fields, field.key, value)
    }
    return shape.class ? shape.class.construct(fields) : fields
  }

  private valueAt(outer: Shape, path: Path, above: number): unknown {
    const depth = above + Number(outer.kind === 'lazy')
    if (depth > 20) throw new RangeError()
    const shape = solid(outer)
    const isFull = depth > DEPTH || this.spots.length > SIZE
    const part = (own: Shape, key: Path[number]): unknown => this.valueAt(own, [...path, key], depth)
    switch (shape.kind) {
      case 'struct':
        return this.object(shape, path, depth)
      case 'list': {
        const items = Array.from({ length: isFull ? 0 : this.below(3) }, (_, index) => part(shape.item, index))
        return shape.set ? new Set(items) : items
      }
      case 'tuple':
        return shape.items.map(part)
      case 'dict': {
        const entries = isFull ? [] : [['aB', part(shape.value, 'aB')] as const]
        return shape.map ? new Map(entries) : Object.fromEntries(entries)
      }
      case 'union': {
        const members = membersOf(shape)
        const wantsNothing = isFull || this.below(3) === 0
        const wanted = members.filter((member) => isNothing(member) === wantsNothing)
        const choices = wanted.length > 0 ? wanted : members
        return this.valueAt(choices[this.below(choices.length)] as Shape, path, depth)
      }
      case 'intersection':
        return Object.assign({}, ...shape.members.map((member) => this.valueAt(member, path, depth)))
      case 'refined':
        return isSimple(outline(shape)) ? this.single(shape, path) : this.valueAt(shape.base, path, depth)
      case 'custom':
        return shape.like ? this.valueAt(shape.like, path, depth) : this.single(shape, path)
      case 'leaf':
      case 'literal':
        return this.single(shape, path)
    }
  }
}
