// The shapes of other libraries' codecs that do not say what they are made of: io-ts-types' wrappers, `a.pipe(b)`, a
// home-made default. They still run by their own `validate`; their shape tells what comes out of it.
import * as t from 'io-ts'
import { isObject } from '../access.js'
import { memo } from '../memo.js'
import { isNamedAfter, schemaBehind } from './probe/finder.js'
import { decodesAs, guessesAt, lookAlikeAt, memberFinder, type Guess } from './probe/guess.js'
import { decodingOf, isOf, objectorsTo, someScalars, STRANGE, tried } from './probe/trial.js'
import { judgesParts } from './probe/unchecked.js'
import { DATE, leaf, NULLISH, passes, STRING, type Custom, type Leaf, type Shape } from './shape.js'
import { around, nonEmpty, optionOf, SOME_KEY } from './wrapper.js'

type ShapeOf = (codec: t.Mixed) => Shape

export const tellStructure = (name: string): string =>
  `routelens cannot see into the codec ${name}; tell its structure with K.like(codec, structure)`

/** Some of a structure's values: those that a codec's `is` takes. */
export const judgedBy = (codec: t.Mixed, structure: Shape, test: (value: unknown) => boolean = codec.is): Shape => ({
  kind: 'refined',
  base: structure,
  name: codec.name,
  test,
  isOwnTest: true,
})

/** A codec whose decoded values have the structure of `inside`'s. */
export const structuredAs = (codec: t.Mixed, inside: t.Mixed, shapeOf: ShapeOf): Custom => {
  const structure = shapeOf(inside)
  const isNonEmpty = structure.kind === 'list' && !structure.set && !isOf(codec, [])
  // Where `inside` objects as well, it is to a missing key whose codec takes `undefined`, which we leave missing.
  const like = judgedBy(
    codec,
    isNonEmpty ? nonEmpty(structure) : structure,
    (value) => codec.is(value) || !inside.is(value),
  )
  return { kind: 'custom', codec, like, inner: decodesAs(codec, inside) ? { shape: like, isExact: true } : undefined }
}

const hasTag = (value: unknown, tag: string): boolean => isObject(value) && value['_tag'] === tag

const holdsOptions = (codec: t.Mixed): boolean => isOf(codec, { _tag: 'None' }) && !isOf(codec, {})

/** Whether a codec gives `none` for null and absence, and for nothing else. */
const isOptionFromNullable = (codec: t.Mixed): boolean => {
  const givesNone = (wire: unknown): boolean => decodingOf(codec, wire).some((value) => hasTag(value, 'None'))
  if (!holdsOptions(codec)) return false
  const others = [...someScalars(), [], {}, STRANGE]
  return (
    givesNone(null) &&
    givesNone(undefined) &&
    !others.some(givesNone) &&
    tried(() => codec.encode({ _tag: 'None' }) == null) === true
  )
}

/** The codec of the value in an Option, made from that of the Option. */
const contentOf = (option: t.Mixed): t.Mixed => {
  const some = (value: unknown): unknown => ({ _tag: 'Some', [SOME_KEY]: value })
  return new t.Type(
    option.name.replace(/^.*?Option<(.*)>[^>]*$/s, '$1'),
    (value): value is unknown => option.is(some(value)),
    (wire, context) => {
      const result = option.validate(wire, context)
      if (result._tag === 'Left') return result
      return hasTag(result.right, 'Some') ? t.success(result.right[SOME_KEY]) : t.failure(wire, context)
    },
    (value) => option.encode(some(value)),
  )
}

/**
 * io-ts-types' `setFromArray` and `mapFromEntries`, their read-only twins, and `K.set` and `K.map` inside a wrapper.
 * `isListed`: the wire has a list of the items, and not the Set or Map itself.
 */
const collectionOf = (codec: t.Mixed, isListed: boolean, shapeOf: ShapeOf): Shape | undefined => {
  const isSet = isOf(codec, new Set())
  if (isSet === isOf(codec, new Map())) return undefined
  const wireOf = (items: ReadonlyArray<unknown>): unknown => {
    if (isListed) return items
    return isSet ? new Set(items) : new Map(items.map((item) => [item, item]))
  }
  const [empty] = decodingOf(codec, wireOf([]))
  const item = objectorsTo(codec, wireOf([STRANGE]))[0]?.type
  if (!item || !isObject(empty) || Object.getPrototypeOf(empty) !== (isSet ? Set : Map).prototype) return undefined
  if (isSet)
    return codec.name.endsWith(`Set<${item.name}>`) ? { kind: 'list', item: shapeOf(item), set: true } : undefined
  const [key, value] = (item as Partial<t.TupleType<Array<t.Mixed>>>).types ?? []
  if (!key || !value || !codec.name.endsWith(`Map<${key.name}, ${value.name}>`)) return undefined
  return { kind: 'dict', key: shapeOf(key), value: shapeOf(value), map: true }
}

const sortAmong = (values: ReadonlyArray<unknown>): Leaf | undefined =>
  [STRING, leaf('number'), leaf('boolean'), leaf('bigint'), DATE].find(
    (sort) => values.length > 0 && values.every((value) => passes(sort, value)),
  )

/**
 * The one sort of scalar that an opaque codec's values seem to be of. It is a guess from a few trials, good for choosing
 * between routes, and never for leaving out a check.
 */
export const apparentSortOf: (shape: Custom) => Leaf | undefined = /* @__PURE__ */ memo(({ codec }: Custom) =>
  sortAmong([...someScalars(), {}, [], STRANGE].filter((value) => isOf(codec, value))),
)

/** io-ts-types' conversions say in their names what they take, and are taken at their word if they behave so. */
const conversionOf = (codec: t.Mixed): Custom | undefined => {
  const [, from] = /^(?:Date|Number|Int|BigInt|Boolean)From(ISOString|String|Number|UnixTime)$/.exec(codec.name) ?? []
  if (!from) return undefined
  const wires = [...someScalars(), 'true', null, undefined, [], {}].filter((wire) => decodingOf(codec, wire).length > 0)
  const wire = sortAmong(wires)
  const sort = sortAmong(wires.flatMap((one) => decodingOf(codec, one)))
  return wire && sort && { kind: 'custom', codec, wire, like: judgedBy(codec, sort) }
}

const suspicionsOf = (codec: t.Mixed, guesses: ReadonlyArray<Guess>, shapeOf: ShapeOf): Custom['suspected'] => {
  const memberOf = memberFinder(codec)
  if (!memberOf && guesses.length === 0) return undefined
  const shownBy = (value: unknown): Shape | undefined => {
    const guess = guesses.find((one) => isOf(one.codec, value) && lookAlikeAt(codec, one.codec, value))
    const shown = guess?.codec ?? memberOf?.(value)
    return shown && shapeOf(shown)
  }
  return { shapes: guesses.map((guess) => shapeOf(guess.codec)), shownBy }
}

const seenInto = (codec: t.Mixed, shapeOf: ShapeOf): Custom => {
  if (isOptionFromNullable(codec)) {
    return around(codec, { shape: shapeOf(contentOf(codec)), key: SOME_KEY, absent: NULLISH })
  }
  if (holdsOptions(codec) && codec.name.includes('Option<')) {
    return { kind: 'custom', codec, like: judgedBy(codec, optionOf(shapeOf(contentOf(codec)))) }
  }
  const schema = schemaBehind(codec)
  if (schema) {
    const like = shapeOf(schema)
    return { kind: 'custom', codec, like, inner: isNamedAfter(codec, schema) ? { shape: like } : undefined }
  }
  const guesses = guessesAt(codec)
  const sure = guesses.find((guess) => guess.isConfirmed)
  if (sure) return structuredAs(codec, sure.codec, shapeOf)
  const listed = collectionOf(codec, true, shapeOf)
  if (listed) return { kind: 'custom', codec, wire: leaf('array'), like: judgedBy(codec, listed) }
  const collection = collectionOf(codec, false, shapeOf)
  if (collection) return { kind: 'custom', codec, like: judgedBy(codec, collection) }
  return (
    conversionOf(codec) ?? {
      kind: 'custom',
      codec,
      suspected: suspicionsOf(codec, guesses, shapeOf),
      mayLeak: judgesParts(codec),
    }
  )
}

/** A codec's name is part of the evidence, so one that has none stays opaque. */
export const foreignShapeOf = (codec: t.Mixed, shapeOf: ShapeOf): Custom =>
  typeof codec.name === 'string' ? seenInto(codec, shapeOf) : { kind: 'custom', codec }
