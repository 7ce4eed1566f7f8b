// The check points that hold other check points, mappings or users' functions.
import type { Either } from '#fp-ts/Either'
import { isObject, snapshot } from '../model/access.js'
import { applied, chained, checkOf, decodingBy, described, isSequence, nesting } from '../model/check.js'
import { define, definitionOf, emptyPlan, isMapping } from '../model/definition.js'
import {
  errorOf,
  failed,
  faultsOf,
  isMishap,
  misused,
  Refusal,
  right,
  settled,
  thrown,
  type MappingError,
  type MappingErrors,
} from '../model/error.js'
import { once } from '../model/memo.js'
import { type Check, type Wrapper } from '../model/plan.js'
import { WHOLE } from '../model/point.js'
import { isCodec, shapeOf } from '../model/shape/of.js'
import { explicit } from '../plan/steps.js'
import { configured, mappingOf } from '../mapping/mapping.js'
import { problemsOf } from '../model/failure.js'
import { checkFunction } from '../model/options.js'
import { parserOf } from '../model/shape/standard/parse.js'
import { standardIn, type Standard } from '../model/standard-schema.js'

type CheckPoint = (value: unknown) => Either<MappingErrors, unknown>

/** A check as a function. Called by itself, it runs as the only route of a mapping that takes and gives anything. */
export const checkPointOf = (make: () => Check): CheckPoint => {
  const check = once(make)
  const alone = once(() => {
    const definition = define(() => ({ ...emptyPlan(), routes: [explicit(WHOLE, [check()], [])] }))
    return mappingOf(configured(definition, { compile: false })).map
  })
  return described((value) => alone()(value), check)
}

/** The same for a check that refuses nothing, and that `run` does the work of. It brings no engine into a bundle. */
const totalCheckPoint = (make: () => Check, run: (value: unknown) => unknown): CheckPoint => {
  const check = once(make)
  return described((value) => {
    let name: string | undefined
    try {
      name = check().name
      return right(run(value))
    } catch (cause) {
      return failed(name === undefined ? faultsOf(cause) : [errorOf(thrown(`the check point ${name}`, cause))])
    }
  }, check)
}

export const map = (fn: (value: unknown) => unknown): CheckPoint => {
  const run = (value: unknown): unknown => settled(fn(value))
  return totalCheckPoint(
    () => applied({ name: checkFunction(fn).name || 'map', user: true, usersFunction: fn }, run),
    run,
  )
}

export const refine = (predicate: (value: unknown) => unknown, message: unknown): CheckPoint =>
  checkPointOf(() => {
    const refusal = new Refusal(...problemsOf(message))
    checkFunction(predicate)
    return applied({ name: 'refine', role: 'validate', user: true }, (value) =>
      settled(predicate(value)) ? value : refusal,
    )
  })

export const chain = (...checkPoints: ReadonlyArray<unknown>): CheckPoint =>
  checkPointOf(() => chained(checkPoints.map(checkOf)))

export const scoped = (fn: Extract<Check, { kind: 'scoped' }>['fn']): CheckPoint =>
  checkPointOf(() => ({
    kind: 'scoped',
    name: checkFunction(fn).name || 'scoped',
    user: true,
    usersFunction: fn,
    fn: (value, scope) => fn(value, scope),
  }))

export const twoWay = (forth: unknown, back: unknown): CheckPoint =>
  checkPointOf(() => {
    const pair = (one: Check, other: Check): Check => ({
      kind: 'chain',
      name: 'twoWay',
      checks: [one],
      indivisible: true,
      givesDecoded: true,
      inverse: () => pair(other, one),
    })
    return pair(checkOf(forth), checkOf(back))
  })

const standardCheck = (standard: Standard): Check =>
  applied({ name: `decode(${standard.vendor})`, user: true, inPlace: true }, parserOf(standard))

/** The `Decoder` of io-ts, and its `Codec`, which also encodes. */
interface Decoder {
  readonly decode: (value: unknown) => unknown
  readonly encode?: (value: unknown) => unknown
}

const decoderCheck = (decoder: Decoder): Check => {
  const { encode } = decoder
  const traits = { user: true, inPlace: true }
  const back = (): Check | undefined =>
    encode && applied({ ...traits, name: 'encode', inverse: () => forth }, (value) => encode.call(decoder, value))
  const forth: Check = { ...traits, kind: 'call', name: 'decode', fn: (value) => decoder.decode(value), inverse: back }
  return forth
}

export const decode = (schema: unknown): CheckPoint =>
  checkPointOf(() => {
    if (isMapping(schema)) return { kind: 'mapping', name: 'decode', definition: definitionOf(schema), mode: 'wire' }
    if (isCodec(schema)) return decodingBy(shapeOf(schema))
    const standard = standardIn(schema)
    if (standard) return standardCheck(standard)
    if (isObject(schema) && typeof schema['decode'] === 'function') return decoderCheck(schema as unknown as Decoder)
    return misused('a codec, a decoder, a mapping or a Standard Schema', schema)
  })

/** The same check with a `reword` trait. A sequence hands it to its parts, so that it can still be opened. */
const rewording = (check: Check, reword: NonNullable<Check['reword']>): Check =>
  isSequence(check) ? { ...check, checks: check.checks.map((one) => rewording(one, reword)) } : { ...check, reword }

export const withMessage = (checkPoint: unknown, message: unknown): CheckPoint =>
  checkPointOf(() => {
    if (typeof message !== 'string') return misused('text as the message', message)
    const isAboutValue = (error: MappingError): boolean =>
      !isMishap(error) && error.code !== 'invalid_target' && error.code !== 'too_many_errors'
    return rewording(checkOf(checkPoint), (error) => (isAboutValue(error) ? { ...error, message } : error))
  })

export const annotate = (data: Readonly<Record<string, unknown>>): CheckPoint => {
  const annotations = snapshot(data)
  return checkPointOf(() => ({
    kind: 'chain',
    name: 'annotate',
    role: 'validate',
    lossless: () => true,
    ignoresFields: true,
    checks: [],
    indivisible: true,
    annotations: annotations(),
  }))
}

export const orElse = (fallback: unknown): CheckPoint => {
  const make = isObject(fallback) ? snapshot(fallback) : (): unknown => fallback
  return totalCheckPoint(
    () => ({ kind: 'orElse', name: 'orElse', value: make(), make }),
    (value) => value ?? make(),
  )
}

const around =
  (kind: Wrapper['kind']) =>
  (checkPoint: unknown): CheckPoint =>
    checkPointOf(() => ({ kind, name: kind, check: checkOf(checkPoint) }))

export const ifPresent: (checkPoint: unknown) => CheckPoint = /* @__PURE__ */ around('ifPresent')
export const ifSome: (checkPoint: unknown) => CheckPoint = /* @__PURE__ */ around('ifSome')
export const each: (checkPoint: unknown) => CheckPoint = /* @__PURE__ */ around('each')
export const values: (checkPoint: unknown) => CheckPoint = /* @__PURE__ */ around('values')

export const nested = (mapping: unknown): CheckPoint => checkPointOf(() => nesting(definitionOf(mapping)))
