import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import { isRecord } from '../model/access.js'
import { failed, faultsOf, misused, right, type MappingError, type MappingErrors } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import { codecOfSchema } from './codec.js'
import { builtInFormats, type Format } from './formats.js'
import { readSchema, type SchemaDocument } from './read.js'

const MOST_FAULTS = 100

/** The built-in formats, and over them the user's own. Throws `Faulty` for a test that is no function. */
export const formatsWith = (own: Iterable<readonly [string, unknown]>): ReadonlyMap<string, Format> => {
  const formats = new Map(builtInFormats())
  for (const [name, test] of own) {
    if (typeof test !== 'function') return misused(`a function as the format ${JSON.stringify(name)}`, test)
    formats.set(name, { type: 'string', holds: (text) => test(text) === true })
  }
  return formats
}

export const toCodec = (root: unknown, options?: unknown): Either<MappingErrors, t.Mixed> => {
  const faults: Array<MappingError> = []
  const document: SchemaDocument = {
    root,
    report: (source, message) => faults.push({ code: 'invalid_mapping', message, source }),
    open: () => 'nothing is fetched, and no other file is read; put the schema under "$defs"',
  }
  try {
    const { ref = '#', formats = {} } = checkOptions(options, ['ref', 'formats'])
    if (typeof ref !== 'string') return misused('text as the option ref', ref)
    if (!isRecord(formats)) return misused('an object as the option formats', formats)
    const schema = readSchema(document, ref, {
      formats: formatsWith(Object.entries(formats)),
      matcherOf: (pattern) => (text) => pattern.test(text),
    })
    return faults.length > 0 ? failed(faults.slice(0, MOST_FAULTS)) : right(codecOfSchema(schema))
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}
