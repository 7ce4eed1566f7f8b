// Mapping files on disk. No other module touches the file system.
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Either } from '#fp-ts/Either'
import type { TaskEither } from '#fp-ts/TaskEither'
import { asyncMappingOf } from './async/mapping.js'
import * as dates from './Dates.js'
import { mappingOf } from './mapping/mapping.js'
import { isObject } from './model/access.js'
import { failed, faultsOf, misused } from './model/error.js'
import type { Definition } from './model/plan.js'
import type { Env, Options } from './Spec.js'
import { LIMITS } from './spec/limits.js'
import { faultAt, type Document } from './spec/node.js'
import { choiceOf, finishing, readDocument } from './spec/read.js'
import { parseText } from './spec/yaml.js'
import type { MappingErrors } from './types/error.js'
import type { AsyncMapping, Mapping } from './types/mapping.js'

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission is denied'],
])

/** The bytes of a file, up to one more than the limit; or why they cannot be read. */
const bytesOf = async (file: string): Promise<Uint8Array | string> => {
  const cannot = (reason: string): string => `cannot read ${JSON.stringify(file)}: ${reason}`
  try {
    // Opening a pipe would wait for ever.
    if (!(await stat(file)).isFile()) return cannot('it is not a regular file')
    return Buffer.concat(await createReadStream(file, { end: LIMITS.bytes }).toArray())
  } catch (cause) {
    const code = String(isObject(cause) ? cause['code'] : cause)
    return cannot(REASONS.get(code) ?? code)
  }
}

/** Reading is synchronous, so it is done again with the files that it asked for, until it asks for no more. */
const load = async (
  path: unknown,
  env: unknown,
  options: unknown,
  twin?: string,
): Promise<Either<MappingErrors, Definition>> => {
  const { mapping } = choiceOf(options, ['mapping'])
  const first = path instanceof URL ? fileURLToPath(path) : typeof path === 'string' ? path : misused('a path', path)
  const documents = new Map<string, Document | string>()
  const wanted = new Map<string, string>()

  const open = (file: string): Document | string => {
    const found = documents.get(resolve(file))
    if (found) return found
    if (documents.size + wanted.size < LIMITS.files) wanted.set(resolve(file), file)
    return `a mapping may be spread over ${LIMITS.files} files at most`
  }

  for (open(first); ;) {
    for (const [key, file] of wanted) {
      const bytes = await bytesOf(file)
      const beside: Document['open'] = (other) => open(join(dirname(file), other))
      documents.set(key, typeof bytes === 'string' ? bytes : { ...parseText(bytes, file), open: beside })
    }
    wanted.clear()
    const document = open(first)
    if (typeof document === 'string') return failed([faultAt({ path: [] }, document)])
    const result = readDocument(document, { env, mapping, dates, twin })
    if (wanted.size === 0) return result
  }
}

const reading =
  (finish: (definition: Definition) => object, twin?: string) =>
  (path: unknown, env?: unknown, options?: unknown): TaskEither<MappingErrors, object> =>
  async () => {
    const result = await load(path, env, options, twin).catch((cause: unknown) => failed(faultsOf(cause)))
    return finishing(finish, () => result)
  }

// Each `as never` gives an untyped function, which checks its arguments as it reads, its signature.

/**
 * Reads a mapping from a YAML or JSON file, and from the files that it refers to. Each run of the task reads them anew.
 * @example SpecFile.read('mappings/partners.yaml', env, { mapping: 'acme' })
 */
export const read: (
  path: string | URL,
  env?: Env,
  options?: Options,
) => TaskEither<MappingErrors, Mapping<unknown, unknown>> = reading(mappingOf, 'SpecFile.readAsync') as never

/** As `read`, for a mapping that may load from sources, and so runs as a `TaskEither`. */
export const readAsync: (
  path: string | URL,
  env?: Env,
  options?: Options,
) => TaskEither<MappingErrors, AsyncMapping<unknown, unknown>> = reading(asyncMappingOf) as never
