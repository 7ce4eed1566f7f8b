// JSON text or bytes, through a mapping.
import * as E from '#fp-ts/Either'
import { verify, type Mapping } from '../mapping/mapping.js'
import { bytesOf, type Bag } from '../model/access.js'
import { definitionOf } from '../model/definition.js'
import { capped, errorLimitOf } from '../model/error-cap.js'
import {
  errorOf,
  failed,
  fault,
  Faulty,
  faultsOf,
  mismatch,
  type MappingError,
  type MappingErrors,
} from '../model/error.js'
import { once } from '../model/memo.js'
import { checkCount, keepOptions } from '../model/options.js'
import { MAX_DEPTH, parserOver, Unreadable } from './parse.js'
import { scannerFor } from './scan.js'
import { wantedBy } from './wanted.js'

const MAX_LENGTH = 64 * 2 ** 20

type Decode = (input: unknown) => E.Either<MappingErrors, unknown>

/** Takes no more of the errors than the limit lets through, since each is made when it is asked for. */
const cappedFrom = (errors: Iterable<MappingError>, limit: number): ReadonlyArray<MappingError> => {
  const taken: Array<MappingError> = []
  for (const error of errors) if (taken.push(error) > limit) break
  return capped(taken, limit)
}

/** Throws `Faulty` for a mapping or an option that is wrong. */
const decoderFor = (mapping: unknown, options: Bag): Decode => {
  const maxLength = checkCount(options['maxLength'], 'maxLength') ?? MAX_LENGTH
  const maxDepth = checkCount(options['maxDepth'], 'maxDepth') ?? MAX_DEPTH
  const verified = verify(mapping)
  if (E.isLeft(verified)) throw new Faulty(...verified.left)
  const { plan, settings, finish } = definitionOf(mapping)
  if (finish) throw new Faulty(fault('Json.decode cannot wait for an async mapping; give its decode a parsed value'))
  const parse = parserOver(scannerFor(wantedBy(plan()), settings?.compile !== false), maxDepth)
  const { decode } = mapping as Mapping

  return (input) => {
    const payload = typeof input === 'string' ? input : bytesOf(input)
    if (payload === undefined) return failed([errorOf(mismatch('JSON as text or bytes', input))])
    if (payload.length > maxLength)
      return failed([errorOf({ code: 'too_large', message: `is longer than ${maxLength}, which is maxLength` })])
    const value = parse(payload)
    return value instanceof Unreadable ? failed(cappedFrom(value.errors, errorLimitOf(settings))) : decode(value)
  }
}

export const decode = (mapping: unknown, given?: unknown): Decode => {
  const options = keepOptions(given, ['maxLength', 'maxDepth'])
  const decoder = once(() => decoderFor(mapping, options()))
  return (input) => {
    try {
      return decoder()(input)
    } catch (cause) {
      return failed(faultsOf(cause))
    }
  }
}
