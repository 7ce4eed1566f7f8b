// A Standard Schema as a codec.
import * as t from 'io-ts'
import { isArray, isPlain } from '../../access.js'
import { misused, Refusal, refuse } from '../../error.js'
import { outputOf, standardIn, type Standard } from '../../standard-schema.js'
import { mapParts } from '../build.js'
import { validateBy } from '../from-decode.js'
import { withShape } from '../of.js'
import { isAlike, tried } from '../probe/trial.js'
import { UNKNOWN, type Custom, type Shape } from '../shape.js'
import { memo } from '../../memo.js'
import { ANYTHING, structureOf } from './structure.js'

type Side = 'input' | 'output'

/** What zod and arktype each need to be told, to pass over a part that JSON cannot hold rather than throw. */
const LENIENT = { unrepresentable: 'any', fallback: ({ base }: { readonly base: unknown }): unknown => base }

const jsonSchemaOf = (standard: Standard, side: Side, libraryOptions?: object): unknown =>
  tried(() => standard.jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }))

const structureOn = (standard: Standard, side: Side): Shape | undefined => {
  const structure = structureOf(jsonSchemaOf(standard, side, LENIENT))
  return structure === ANYTHING ? undefined : structure
}

/** Whether a schema's outputs are of the type of its inputs: it has no default, and converts nothing. */
const keepsType = (standard: Standard): boolean => {
  const textOf = (side: Side): string | undefined =>
    JSON.stringify(jsonSchemaOf(standard, side), (key, value: unknown) =>
      key === 'additionalProperties' && value === false ? undefined : value,
    )
  const input = textOf('input')
  return input !== undefined && input === textOf('output')
}

/** Whether an output is the value that it came from, less any keys that the schema dropped. */
const isUnchanged = (output: unknown, value: unknown): boolean => {
  if (isArray(output) && isArray(value))
    return output.length === value.length && output.every((item, at) => isUnchanged(item, value[at]))
  if (isPlain(output) && isPlain(value)) return Object.keys(output).every((key) => isUnchanged(output[key], value[key]))
  return isAlike(output, value)
}

const CHANGED = /* @__PURE__ */ refuse(
  'is not a value that its schema leaves as it is, so it cannot be checked as an output; make it with C.decode(codec)',
)

/** A schema has no test for its outputs. One that it takes and leaves unchanged is certainly one. */
const asOutput = (standard: Standard, value: unknown): unknown => {
  const output = outputOf(standard, value)
  return output instanceof Refusal || isUnchanged(output, value) ? output : CHANGED
}

/** The keys of a structure, with any scalar under them: a schema may coerce what its JSON Schema does not admit. */
const keysOnly: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (shape.kind === 'leaf') return UNKNOWN
  // In a union, a part that took anything would let the undeclared keys of the others by.
  if (shape.kind === 'union' && shape.members.some((member) => member.kind !== 'literal' && member.kind !== 'leaf')) {
    return mapParts(shape, (member) => (member.kind === 'leaf' ? member : keysOnly(member)))
  }
  return mapParts(shape, (part) => keysOnly(part))
})

const shapeOfStandard = (codec: t.Mixed, standard: Standard): Custom => {
  const decode = (value: unknown): unknown => outputOf(standard, value)
  const wire = structureOn(standard, 'input')
  const shape: Custom = { kind: 'custom', codec, decode, wire, like: structureOn(standard, 'output') }
  if (keepsType(standard)) {
    // Its wire data has the layout of its values, so an edit can be put back into it.
    return { ...shape, inner: shape.like && { shape: shape.like }, recheck: { strip: keysOnly, judge: decode } }
  }
  const input = new t.Type(codec.name, t.unknown.is, t.success, t.identity)
  return {
    ...shape,
    recheck: { strip: keysOnly, judge: (value) => asOutput(standard, value) },
    fills: { kind: 'custom', codec: input, like: wire, recheck: { strip: keysOnly, judge: t.identity } },
  }
}

export const standard = (schema: unknown): t.Mixed => {
  const found = (): Standard => standardIn(schema) ?? misused('a Standard Schema', schema)
  const name = `${tried(found)?.vendor ?? 'Standard'} schema`
  const is = (value: unknown): value is unknown => tried(() => !(asOutput(found(), value) instanceof Refusal)) === true
  const encode = (value: unknown): unknown => {
    if (is(value)) return value
    throw new TypeError(`a ${name} has no way back from a value that it converted`)
  }
  const codec = new t.Type(
    name,
    is,
    validateBy(name, (input) => outputOf(found(), input)),
    encode,
  )
  return withShape(codec, () => shapeOfStandard(codec, found()))
}
