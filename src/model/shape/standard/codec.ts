// A Standard Schema as a codec.
import * as t from 'io-ts'
import { isArray, isPlain, readPath } from '../../access.js'
import { misused, Refusal, refuse, type Problem } from '../../error.js'
import { standardIn, type Standard } from '../../standard-schema.js'
import { mapParts } from '../build.js'
import { validateBy } from '../from-decode.js'
import { withShape } from '../of.js'
import { shapeAt } from '../path.js'
import { isAlike, tried } from '../probe/trial.js'
import { contains, holds, UNKNOWN, type Custom, type Shape } from '../shape.js'
import { memo, once } from '../../memo.js'
import { parserOf, type Parse } from './parse.js'
import { refusingDropped } from './strict.js'
import { ANYTHING, jsonSchemaOf, structureOn, type Side } from './structure.js'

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
const asOutput =
  (parse: Parse): Parse =>
  (value) => {
    const output = parse(value)
    return output instanceof Refusal || isUnchanged(output, value) ? output : CHANGED
  }

/** No type could have ruled out a value that only breaks a rule, so in a target too it is the input's fault. */
const blamingRules =
  (parse: Parse, wire: Shape = UNKNOWN): Parse =>
  (value) => {
    const output = parse(value)
    if (!(output instanceof Refusal)) return output
    const breaksRule = ({ path = [] }: Problem): boolean =>
      holds(shapeAt(wire, path) ?? UNKNOWN, readPath(value, path), 0)
    return new Refusal(...output.problems.map((problem) => ({ ...problem, blamesInput: breaksRule(problem) })))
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
  const wire = structureOn(standard, 'input')
  const like = structureOn(standard, 'output')
  const isOwnOutput = keepsType(standard)
  const runningBy = (decode: Parse): Pick<Custom, 'decode' | 'recheck'> => ({
    decode,
    recheck: { strip: keysOnly, judge: isOwnOutput ? decode : asOutput(decode) },
  })
  const parse = blamingRules(parserOf(standard), wire)
  const isDescribed = like !== undefined && !contains(like, (part) => part === ANYTHING)
  const whenClosed = isDescribed ? undefined : runningBy(refusingDropped(parse))
  const shape: Custom = { kind: 'custom', codec, wire, like, whenClosed, ...runningBy(parse) }
  // Its wire data has the layout of its values, so an edit can be put back into it.
  if (isOwnOutput) return { ...shape, inner: like && { shape: like } }
  const input = new t.Type(codec.name, t.unknown.is, t.success, t.identity)
  return {
    ...shape,
    fills: { kind: 'custom', codec: input, like: wire, recheck: { strip: keysOnly, judge: t.identity } },
  }
}

export const standard = (schema: unknown): t.Mixed => {
  const found = (): Standard => standardIn(schema) ?? misused('a Standard Schema', schema)
  const parser = once(() => parserOf(found()))
  const name = `${tried(found)?.vendor ?? 'Standard'} schema`
  const is = (value: unknown): value is unknown => tried(() => !(asOutput(parser())(value) instanceof Refusal)) === true
  const encode = (value: unknown): unknown => {
    if (is(value)) return value
    throw new TypeError(`a ${name} has no way back from a value that it converted`)
  }
  const codec = new t.Type(
    name,
    is,
    validateBy(name, (input) => parser()(input)),
    encode,
  )
  return withShape(codec, () => shapeOfStandard(codec, found()))
}
