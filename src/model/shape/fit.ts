// Whether the decoded values of one shape are values of another.
import { entryOf } from '../memo.js'
import { fieldOf } from './path.js'
import {
  admits,
  literal,
  membersOf,
  passes,
  shapeOfField,
  solid,
  type Leaf,
  type Shape,
  type Solid,
  type Struct,
} from './shape.js'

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

export const fits = (from: Shape, to: Shape, certainty: Certainty): boolean => {
  const likely = certainty === 'likely'
  // A pair that is being compared counts as fitting, which is what ends the comparison of recursive shapes.
  const known = new Map<Shape, Map<Shape, boolean>>()
  const assumed: Array<readonly [Map<Shape, boolean>, Shape]> = []

  const structFits = (given: Struct, wanted: Struct): boolean =>
    (likely || given.class?.prototype === wanted.class?.prototype) &&
    wanted.fields.every((field) => {
      const twin = fieldOf(given, field.key)
      return twin ? fit(shapeOfField(twin), shapeOfField(field)) : admits(shapeOfField(field), undefined)
    }) &&
    (likely || (certainty === 'surely' && !wanted.closed) || given.fields.every((field) => fieldOf(wanted, field.key)))

  const compare = (given: Solid, wanted: Solid): boolean => {
    if (wanted.kind === 'leaf' && wanted.type === 'unknown') return true
    if (given.kind === 'union') return membersOf(given).every((member) => fit(member, wanted))
    if (given.kind === 'custom' && wanted.kind === 'custom' && given.codec === wanted.codec && !given.like) return true
    if (wanted.kind === 'custom') return wanted.like ? fit(given, wanted.like) : likely
    if (given.kind === 'custom' && given.like) return fit(given.like, wanted)
    if (wanted.kind === 'refined') {
      if (likely) return fit(given, wanted.base)
      return given.kind === 'refined' && fit(given.base, given.test === wanted.test ? wanted.base : wanted)
    }
    if (wanted.kind === 'intersection') {
      if (certainty === 'exactly') return false
      return wanted.members.every((member) => fit(given, member))
    }
    if (given.kind === 'leaf' && given.type === 'boolean') return fit(literal(true, false), wanted)
    if (given.kind === 'literal') {
      const members = membersOf(wanted).map(solid)
      const takes = (member: Solid, value: unknown): boolean =>
        member.kind === 'leaf' || member.kind === 'literal'
          ? passes(member, value)
          : member !== wanted && fit(literal(value), member)
      return given.values.every((value) => members.some((member) => takes(member, value)))
    }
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
        return given.kind === 'struct' && structFits(given, wanted)
      case 'list':
        if (given.kind === 'tuple') return !wanted.set && given.items.every((item) => fit(item, wanted.item))
        return given.kind === 'list' && given.set === wanted.set && fit(given.item, wanted.item)
      case 'tuple':
        return (
          given.kind === 'tuple' &&
          given.items.length === wanted.items.length &&
          given.items.every((item, index) => fit(item, wanted.items[index] as Shape))
        )
      case 'dict':
        if (given.kind === 'struct') return likely && given.fields.every((field) => fit(field.shape, wanted.value))
        if (given.kind === 'leaf') return likely && given.type === 'record'
        return (
          given.kind === 'dict' &&
          given.map === wanted.map &&
          fit(given.key, wanted.key) &&
          fit(given.value, wanted.value)
        )
      default:
        return false
    }
  }

  const fit = (a: Shape, b: Shape): boolean => {
    const given = solid(a)
    const wanted = solid(b)
    if (given === wanted) return true
    const row = entryOf(known, given, () => new Map())
    const answer = row.get(wanted)
    if (answer !== undefined) return answer
    row.set(wanted, true)
    const mark = assumed.push([row, wanted])
    if (compare(given, wanted)) return true
    // What was concluded while this pair counted as fitting may be wrong.
    for (const [answers, shape] of assumed.splice(mark)) if (answers.get(shape)) answers.delete(shape)
    row.set(wanted, false)
    return false
  }

  return fit(from, to)
}
