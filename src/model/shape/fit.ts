// Whether the decoded values of one shape are values of another.
import { entryOf } from '../memo.js'
import { fieldOf } from './path.js'
import {
  admits,
  isSimple,
  isUnknown,
  literal,
  membersOf,
  outline,
  passes,
  shapeOfField,
  solid,
  type Custom,
  type Leaf,
  type Literal,
  type OfKind,
  type Shape,
  type Solid,
  type Struct,
} from './shape.js'
import { apparentSortOf } from './foreign.js'

/**
 * - `exactly`: every value certainly is one, and holds nothing that the other would strip.
 * - `surely`: every value certainly is one.
 * - `likely`: the type checker may say so. Brands and opaque codecs get the benefit of the doubt.
 */
export type Certainty = 'exactly' | 'surely' | 'likely'

const WIDER: Partial<Record<Leaf['type'], ReadonlyArray<Leaf['type']>>> = {
  int: ['finite', 'number'],
  finite: ['number'],
  array: ['object'],
  record: ['object'],
  date: ['object', 'record'],
}

const leafFits = (given: Solid, { type }: Leaf, likely: boolean): boolean => {
  if (given.kind === 'leaf') {
    if (likely && given.type === 'number' && type === 'finite') return true
    return given.type === type || (WIDER[given.type]?.includes(type) ?? false)
  }
  const isArray = given.kind === 'tuple' || (given.kind === 'list' && !given.set)
  return type === 'object' || type === (isArray ? 'array' : 'record')
}

type Plain = Exclude<Solid, OfKind<'custom' | 'refined' | 'intersection'>>

/** One comparison, with the way to compare the parts of its two shapes. */
interface Comparing {
  readonly certainty: Certainty
  readonly likely: boolean
  readonly fit: (given: Shape, wanted: Shape) => boolean
}

const structFits = (given: Struct, wanted: Struct, { certainty, likely, fit }: Comparing): boolean => {
  if (!likely && given.class?.prototype !== wanted.class?.prototype) return false
  const hasAll = wanted.fields.every((field) => {
    const twin = fieldOf(given, field.key)
    return twin ? fit(shapeOfField(twin), shapeOfField(field)) : admits(shapeOfField(field), undefined)
  })
  const mayHaveMore = likely || (certainty === 'surely' && !wanted.closed)
  return hasAll && (mayHaveMore || given.fields.every((field) => fieldOf(wanted, field.key)))
}

const listFits = (given: Solid, wanted: OfKind<'list'>, { fit }: Comparing): boolean => {
  if (given.kind === 'tuple') return !wanted.set && given.items.every((item) => fit(item, wanted.item))
  return given.kind === 'list' && given.set === wanted.set && fit(given.item, wanted.item)
}

const tupleFits = (given: Solid, wanted: OfKind<'tuple'>, { fit }: Comparing): boolean =>
  given.kind === 'tuple' &&
  given.items.length === wanted.items.length &&
  given.items.every((item, index) => fit(item, wanted.items[index] as Shape))

const dictFits = (given: Solid, wanted: OfKind<'dict'>, { likely, fit }: Comparing): boolean => {
  if (given.kind === 'struct') return likely && given.fields.every((field) => fit(field.shape, wanted.value))
  if (given.kind === 'leaf') return likely && given.type === 'record'
  return (
    given.kind === 'dict' && given.map === wanted.map && fit(given.key, wanted.key) && fit(given.value, wanted.value)
  )
}

/** Each value may fit another member of `wanted`. */
const literalFits = (given: Literal, wanted: Solid, { fit }: Comparing): boolean => {
  const members = membersOf(wanted).map(solid)
  const takes = (member: Solid, value: unknown): boolean =>
    isSimple(member) ? passes(member, value) : member !== wanted && fit(literal(value), member)
  return given.values.every((value) => members.some((member) => takes(member, value)))
}

const refinedFits = (given: Solid, wanted: OfKind<'refined'>, { likely, fit }: Comparing): boolean => {
  if (likely) return fit(given, wanted.base)
  return given.kind === 'refined' && fit(given.base, given.test === wanted.test ? wanted.base : wanted)
}

const customFits = (given: Solid, wanted: Custom, { likely, fit }: Comparing): boolean => {
  const isSame = given.kind === 'custom' && given.codec === wanted.codec
  // Only the codec itself can vouch for what it checks beyond its structure.
  if (wanted.recheck && !likely && !isSame) return false
  if (wanted.like) return fit(given, wanted.like)
  if (isSame || !likely) return isSame
  const sort = apparentSortOf(wanted)
  return !sort || outline(given).kind !== 'leaf' || isUnknown(outline(given)) || fit(given, sort)
}

/** Compares by what `given` is made of, once nothing in `wanted` is left to unwrap. */
const givenFits = (given: Solid, wanted: Plain, how: Comparing): boolean => {
  const { certainty, likely, fit } = how
  if (given.kind === 'leaf' && given.type === 'boolean') return fit(literal(true, false), wanted)
  if (given.kind === 'literal') return literalFits(given, wanted, how)
  if (wanted.kind === 'union' && membersOf(wanted).some((member) => fit(given, member))) return true
  if (given.kind === 'custom') return likely
  if (given.kind === 'refined') return fit(given.base, wanted)
  if (given.kind === 'intersection') {
    return likely || (certainty === 'surely' && given.members.some((member) => fit(member, wanted)))
  }
  switch (wanted.kind) {
    case 'leaf':
      return leafFits(given, wanted, likely)
    case 'struct':
      return given.kind === 'struct' && structFits(given, wanted, how)
    case 'list':
      return listFits(given, wanted, how)
    case 'tuple':
      return tupleFits(given, wanted, how)
    case 'dict':
      return dictFits(given, wanted, how)
    case 'literal':
    case 'union':
      return false
  }
}

const compare = (given: Solid, wanted: Solid, how: Comparing): boolean => {
  const { certainty, fit } = how
  if (isUnknown(wanted)) return true
  if (given.kind === 'union') return membersOf(given).every((member) => fit(member, wanted))
  if (wanted.kind === 'custom') return customFits(given, wanted, how)
  if (given.kind === 'custom' && given.like) return fit(given.like, wanted)
  if (wanted.kind === 'refined') return refinedFits(given, wanted, how)
  if (wanted.kind === 'intersection') {
    return certainty !== 'exactly' && wanted.members.every((member) => fit(given, member))
  }
  return givenFits(given, wanted, how)
}

export const fits = (from: Shape, to: Shape, certainty: Certainty): boolean => {
  // A pair that is being compared counts as fitting, which is what ends the comparison of recursive shapes.
  const known = new Map<Shape, Map<Shape, boolean>>()
  const assumed: Array<readonly [Map<Shape, boolean>, Shape]> = []

  const fit = (a: Shape, b: Shape): boolean => {
    const given = solid(a)
    const wanted = solid(b)
    if (given === wanted) return true
    const row = entryOf(known, given, () => new Map())
    const answer = row.get(wanted)
    if (answer !== undefined) return answer
    row.set(wanted, true)
    const mark = assumed.push([row, wanted])
    if (compare(given, wanted, how)) return true
    // What was concluded while this pair counted as fitting may be wrong.
    for (const [answers, shape] of assumed.splice(mark)) if (answers.get(shape)) answers.delete(shape)
    row.set(wanted, false)
    return false
  }
  const how: Comparing = { certainty, likely: certainty === 'likely', fit }
  return fit(from, to)
}
