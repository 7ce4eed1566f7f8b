// What several schemas ask of an object, as one codec.
import * as t from 'io-ts'
import { isRecord, readKey, type Bag } from '../model/access.js'
import { shapeOf, withShape } from '../model/shape/of.js'
import { conditionalsOf, flatten, typesOf, type Schema } from './schema.js'

// io-ts's own types do not let `never` stand among other codecs.
export const NEVER = t.never as unknown as t.Mixed

interface Property {
  readonly key: string
  readonly codec: t.Mixed
  readonly optional: boolean
}

/** A schema for each key that passes a test. */
interface Claim {
  readonly covers: (key: string) => boolean
  readonly schema: Schema
  /** It covers every key that no schema names. */
  readonly isForRest: boolean
}

/** For the keys that none of `owners` names or has a pattern for. */
const leftBy = (owners: ReadonlyArray<Schema>, schema: Schema): Claim => {
  const patterns = owners.flatMap((owner) => owner.patterns ?? [])
  const covers = (key: string): boolean =>
    !owners.some(({ properties }) => properties?.has(key)) && !patterns.some(([matches]) => matches(key))
  return { covers, schema, isForRest: patterns.length === 0 }
}

const claimsOf = (part: Schema): ReadonlyArray<Claim> => {
  const { patterns = [], additional, unevaluated } = part
  const owners = flatten([part])
  const isAllEvaluated = owners.some((owner) => owner.additional ?? (owner !== part && owner.unevaluated))
  return [
    ...patterns.map(([covers, schema]) => ({ covers, schema, isForRest: false })),
    ...(additional ? [leftBy([part], additional)] : []),
    ...(unevaluated && !isAllEvaluated ? [leftBy(owners, unevaluated)] : []),
  ]
}

/** The keys that some schemas name, also under a condition: a field that only `then` declares must not be lost. */
const keysIn = (parts: ReadonlyArray<Schema>): ReadonlyArray<string> =>
  parts.flatMap((part) => [
    ...(part.properties?.keys() ?? []),
    ...(part.required ?? []),
    ...keysIn(flatten(conditionalsOf(part))),
  ])

/** io-ts has no codec that refuses undeclared keys, keeps the order of mixed fields, or takes `constructor` for absent. */
const structOf = (properties: ReadonlyArray<Property>, isClosed: boolean): t.Mixed => {
  const declared = new Set(properties.map(({ key }) => key))
  const strays = (value: Bag): ReadonlyArray<string> =>
    isClosed ? Object.keys(value).filter((key) => !declared.has(key)) : []
  const due = (value: Bag): ReadonlyArray<Property> =>
    properties.filter(({ key, optional }) => !optional || readKey(value, key) !== undefined)

  const is = (value: unknown): value is Bag =>
    isRecord(value) && strays(value).length === 0 && due(value).every(({ key, codec }) => codec.is(readKey(value, key)))

  const validate: t.Validate<unknown, Bag> = (value, context) => {
    if (!isRecord(value)) return t.failure(value, context)
    const checked = [...due(value), ...strays(value).map((key) => ({ key, codec: NEVER }))]
    const errors = checked.flatMap(({ key, codec }) => {
      const field = readKey(value, key)
      const result = codec.validate(field, t.appendContext(context, key, codec, field))
      return result._tag === 'Left' ? result.left : []
    })
    return errors.length > 0 ? t.failures(errors) : t.success(value)
  }

  return withShape(new t.Type('object', is, validate, t.identity), () => ({
    kind: 'struct',
    fields: properties.map(({ key, codec, optional }) => ({ key, shape: shapeOf(codec), optional })),
    ...(isClosed && { closed: [] }),
  }))
}

/** `t.unknown` would let a required key be missing. */
const present = (codec: t.Mixed): t.Mixed =>
  codec === t.unknown ? t.union([t.null, t.boolean, t.string, t.number, t.UnknownArray, t.UnknownRecord]) : codec

export const objectCodec = (
  parts: ReadonlyArray<Schema>,
  codecOf: (schemas: ReadonlyArray<Schema>) => t.Mixed,
): t.Mixed => {
  const claims = parts.flatMap(claimsOf)
  const named = new Set(keysIn(parts))
  const required = new Set(parts.flatMap((part) => part.required ?? []))
  const isClosed = claims.some(({ isForRest, schema }) => isForRest && typesOf(flatten([schema])).length === 0)

  const properties = [...named].map((key): Property => {
    const codec = codecOf([
      ...parts.flatMap((part) => part.properties?.get(key) ?? []),
      ...claims.filter(({ covers }) => covers(key)).map(({ schema }) => schema),
    ])
    return required.has(key) ? { key, codec: present(codec), optional: false } : { key, codec, optional: true }
  })
  if (isClosed) return structOf(properties, true)

  // A record leaves out the keys that its key codec refuses, so each takes just its own share of the object.
  const recordOf = (covers: Claim['covers'], value: t.Mixed): t.Mixed =>
    t.record(
      t.refinement(t.string, (key) => !named.has(key) && covers(key), 'key'),
      value,
    )
  const [onlyClaim, otherClaim] = claims
  if (named.size === 0 && onlyClaim?.isForRest && !otherClaim) return t.record(t.string, codecOf([onlyClaim.schema]))
  const records = claims.map(({ covers, schema }) => recordOf(covers, codecOf([schema])))
  // With no word on its properties, an object is free-form, and keeps them all.
  const isFreeForm = claims.length === 0 && parts.every((part) => !part.properties)
  if (isFreeForm && named.size === 0) return t.UnknownRecord
  if (isFreeForm) records.push(recordOf(() => true, t.unknown))
  return records.reduce((all, record) => t.intersection([all, record], 'object'), structOf(properties, false))
}
