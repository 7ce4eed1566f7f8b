// A Standard Schema as a codec.
import * as t from 'io-ts'
import { readPath } from '../../access.js'
import { misused, Refusal, refuse, type Problem } from '../../error.js'
import { standardIn, type Standard } from '../../standard-schema.js'
import { mapParts } from '../build.js'
import { validateBy } from '../from-decode.js'
import { withShape } from '../of.js'
import { shapeAt } from '../path.js'
import { Finder } from '../probe/finder.js'
import { tried } from '../probe/trial.js'
import { contains, holds, isSimple, partsOf, UNKNOWN, type Custom, type Recheck, type Shape } from '../shape.js'
import { memo, once } from '../../memo.js'
import { isUnchanged, outputs } from './outputs.js'
import { parserOf, type Parse } from './parse.js'
import { refusingDropped, refusingUndeclared } from './strict.js'
import { ANYTHING, declaredBy, jsonSchemaOf, structureOn, type Side } from './structure.js'

/** Whether a schema's outputs are of the type of its inputs: it has no default, and converts nothing. */
const keepsType = (standard: Standard): boolean => {
  const textOf = (side: Side): string | undefined =>
    JSON.stringify(jsonSchemaOf(standard, side), (key, value: unknown) =>
      key === 'additionalProperties' && value === false ? undefined : value,
    )
  const input = textOf('input')
  return input !== undefined && input === textOf('output')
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
const keysOnlyBut = (isKept: (union: Shape) => boolean): ((shape: Shape) => Shape) => {
  const keysOnly: (shape: Shape) => Shape = memo((shape: Shape): Shape => {
    if (shape.kind === 'leaf') return UNKNOWN
    if (shape.kind !== 'union' || shape.members.every(isSimple)) return mapParts(shape, (part) => keysOnly(part))
    // In a union, a part that took anything would let the undeclared keys of the others by.
    return isKept(shape) ? shape : mapParts(shape, (member) => (member.kind === 'leaf' ? member : keysOnly(member)))
  })
  return keysOnly
}

const keysOfInput = /* @__PURE__ */ keysOnlyBut(() => false)

/** An output has its types, and they tell which of several objects it is. */
const keysOfOutput = /* @__PURE__ */ keysOnlyBut((union) => partsOf(union).filter((one) => !isSimple(one)).length > 1)

const shapeOfStandard = (codec: t.Mixed, standard: Standard): Custom => {
  const wire = structureOn(standard, 'input')
  const like = structureOn(standard, 'output')
  const isOwnOutput = keepsType(standard)
  const known = isOwnOutput ? undefined : outputs()
  const recheckBy = (decode: Parse): Recheck => ({
    strip: keysOfOutput,
    judge: isOwnOutput ? decode : asOutput(decode),
    outputs: known,
  })
  const parse = blamingRules(parserOf(standard), wire)
  const isDescribed = like !== undefined && !contains(like, (part) => part === ANYTHING)
  const watchful = isDescribed ? parse : refusingDropped(parse)
  const closed = refusingUndeclared(watchful, declaredBy(standard))
  const whenClosed = { decode: closed, recheck: { ...recheckBy(closed), isClosed: true } }
  const shape: Custom = { kind: 'custom', codec, wire, like, whenClosed, decode: parse, recheck: recheckBy(parse) }
  // Its wire data has the layout of its values, so an edit can be put back into it.
  if (isOwnOutput) return { ...shape, inner: like && { shape: like } }
  const input = new t.Type(codec.name, t.unknown.is, t.success, t.identity)
  return {
    ...shape,
    fills: { kind: 'custom', codec: input, like: wire, recheck: { strip: keysOfInput, judge: t.identity } },
  }
}

export const standard = (schema: unknown): t.Mixed => {
  const found = (): Standard => standardIn(schema) ?? misused('a Standard Schema', schema)
  const parser = once(() => parserOf(found()))
  const name = `${tried(found)?.vendor ?? 'Standard'} schema`
  const is = (value: unknown): value is unknown => {
    if (value instanceof Finder) value.found.add(codec)
    return tried(() => !(asOutput(parser())(value) instanceof Refusal)) === true
  }
  const encode = (value: unknown): unknown => {
    if (is(value)) return value
    throw new TypeError(`a ${name} has no way back from a value that it converted`)
  }
  const codec: t.Mixed = new t.Type(
    name,
    is,
    validateBy(name, (input) => parser()(input)),
    encode,
  )
  return withShape(codec, () => shapeOfStandard(codec, found()))
}
