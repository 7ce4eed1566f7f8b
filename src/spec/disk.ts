// Mapping files on disk. Only `SpecFile` and the command import this, so that `Spec` runs without Node.
import { close, open as openFile, read, stat } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { pipe } from '#fp-ts/function'
import * as TE from '#fp-ts/TaskEither'
import { isObject } from '../model/access.js'
import { failed, misused, type MappingErrors } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import type { Definition } from '../model/plan.js'
import { errorsOf, textOption, type Result, type Runner } from './entry.js'
import { LIMITS } from './limits.js'
import { faultAt, type Document } from './node.js'
import { readDocument, type Request } from './read.js'
import { parseText } from './yaml.js'

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission is denied'],
])

/** The bytes of a file, or why they cannot be read. */
export type BytesOf = (file: string) => Promise<Uint8Array | string>

/** Neither by a stream nor by `node:fs/promises`: loading those takes longer than reading and parsing a mapping. */
const firstBytesOf = async (file: string, most: number): Promise<Uint8Array> => {
  const buffer = Buffer.allocUnsafeSlow(most)
  const descriptor = await promisify(openFile)(file, 'r')
  try {
    for (let size = 0; ;) {
      const { bytesRead } = await promisify(read)(descriptor, buffer, size, most - size, null)
      if (bytesRead === 0) return Buffer.from(buffer.subarray(0, size))
      size += bytesRead
    }
  } finally {
    await promisify(close)(descriptor)
  }
}

/** It reads at most one byte more than the limit. */
export const bytesOnDisk: BytesOf = async (file) => {
  const cannot = (reason: string): string => `cannot read ${JSON.stringify(file)}: ${reason}`
  try {
    // Opening a pipe would wait for ever.
    if (!(await promisify(stat)(file)).isFile()) return cannot('it is not a regular file')
    return await firstBytesOf(file, LIMITS.bytes + 1)
  } catch (cause) {
    const code = String(isObject(cause) ? cause['code'] : cause)
    return cannot(REASONS.get(code) ?? code)
  }
}

const fileNameOf = (path: unknown): string => {
  if (path instanceof URL) return fileURLToPath(path)
  return typeof path === 'string' ? path : misused('a path', path)
}

/** Reading is synchronous, so it is done again with the files that it asked for, until it asks for no more. */
export const readWithReferences = async (
  first: string,
  request: Request,
  bytesOf = bytesOnDisk,
): Promise<Result<Definition>> => {
  const documents = new Map<string, Document | string>()
  const wanted = new Map<string, string>()

  const open = (file: string): Document | string => {
    const found = documents.get(resolve(file))
    if (found) return found
    if (documents.size + wanted.size < LIMITS.files) wanted.set(resolve(file), file)
    return `a mapping may be spread over ${LIMITS.files} files at most`
  }

  open(first)
  while (true) {
    for (const [key, file] of wanted) {
      const bytes = await bytesOf(file)
      const beside: Document['open'] = (other) => open(join(dirname(file), other))
      documents.set(key, typeof bytes === 'string' ? bytes : { ...parseText(bytes, file), open: beside })
    }
    wanted.clear()
    const document = open(first)
    if (typeof document === 'string') return failed([faultAt({ path: [] }, document)])
    const result = readDocument(document, request)
    if (wanted.size === 0) return result
  }
}

export const fromFile =
  ({ finish, asyncTwin }: Runner) =>
  (path: unknown, env?: unknown, options?: unknown): TE.TaskEither<MappingErrors, object> => {
    const read = async (): Promise<Result<Definition>> => {
      const { mapping } = checkOptions(options, ['mapping'])
      return readWithReferences(fileNameOf(path), { env, mapping: textOption(mapping, 'mapping'), asyncTwin })
    }
    return pipe(TE.tryCatch(read, errorsOf), TE.flatMap(TE.fromEither), TE.map(finish))
  }
