// Made-up decoded values of a codec, with every optional field there and an element in every list.
import type * as t from 'io-ts'
import type { Inspected } from '../original.js'
import { decodingOf, isOf, objectorsTo, someScalars, STRANGE } from './trial.js'

/** Below this depth a sample has only what it must have, so that one of a recursive codec ends. */
const FULL_DEPTH = 4
const MAX_DEPTH = 12

const objectsOf = (codec: Inspected, depth: number): ReadonlyArray<unknown> => {
  if (codec._tag === 'PartialType' && depth > FULL_DEPTH) return [{}]
  const entries: Array<readonly [string, unknown]> = []
  for (const [key, field] of Object.entries(codec.props)) {
    const samples = samplesOf(field, depth + 1)
    if (samples.length > 0) entries.push([key, samples[0]])
    else if (codec._tag !== 'PartialType') return []
  }
  return [Object.fromEntries(entries)]
}

const listsOf = (item: t.Mixed | undefined, depth: number): ReadonlyArray<unknown> => {
  const isFull = item !== undefined && depth <= FULL_DEPTH
  return [...(isFull ? samplesOf(item, depth + 1).map((one) => [one]) : []), []]
}

const candidatesFor = (codec: Inspected, depth: number): ReadonlyArray<unknown> => {
  const first = (inner: t.Mixed): unknown => samplesOf(inner, depth + 1)[0]
  switch (codec._tag) {
    case 'LiteralType':
      return [codec.value]
    case 'KeyofType':
      return Object.keys(codec.keys).slice(0, 1)
    case 'InterfaceType':
    case 'PartialType':
      return objectsOf(codec, depth)
    case 'ArrayType':
    case 'ReadonlyArrayType':
      return listsOf(codec.type, depth)
    case 'TupleType':
      return [codec.types.map(first)]
    case 'DictionaryType':
      return [{ [String(first(codec.domain))]: first(codec.codomain) }, {}]
    case 'UnionType':
      return codec.types.flatMap((member) => samplesOf(member, depth + 1).slice(0, 1))
    case 'IntersectionType':
      return [Object.assign({}, ...codec.types.map(first)), ...someScalars()]
    case 'ExactType':
    case 'ReadonlyType':
    case 'RefinementType':
      return samplesOf(codec.type, depth)
    case 'RecursiveType':
      // One level of a recursive codec shows its keys, and more would multiply.
      return depth > FULL_DEPTH + 2 ? [] : samplesOf(codec.type, Math.max(depth + 1, FULL_DEPTH))
    default:
      return guessesFor(codec, depth)
  }
}

/** For a codec that does not say what it is: a common value, its own default, or a list of its item. */
const guessesFor = (codec: t.Mixed, depth: number): ReadonlyArray<unknown> => {
  const common = [...someScalars(), null, undefined].filter((value) => isOf(codec, value))
  if (common.length > 0) return common
  const item = objectorsTo(codec, [STRANGE])[0]?.type
  return [...decodingOf(codec, undefined), ...listsOf(item, depth), {}, new Set(), new Map()]
}

/** It gives none if it finds none, as for text that must match a pattern. A union has one for each member. */
export const samplesOf = (codec: t.Mixed, depth = 0): ReadonlyArray<unknown> => {
  if (depth > MAX_DEPTH) return []
  const candidates = candidatesFor(codec as Inspected, depth)
  return candidates.filter((value) => isOf(codec, value))
}
