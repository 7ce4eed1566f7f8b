// Mapping files on disk.
import type { TaskEither } from '#fp-ts/TaskEither'
import type { Env, Options } from './Spec.js'
import { fromFile } from './spec/disk.js'
import { AS_TASK, atOnce } from './spec/entry.js'
import type { MappingErrors } from './types/error.js'
import type { AsyncMapping, Mapping } from './types/mapping.js'

// Each `as never` gives an untyped function, which checks its arguments as it reads, its signature.

/**
 * Reads a mapping from a YAML or JSON file, and from the files that it refers to. Each run of the task reads them anew.
 * @example
 * // user.yaml holds: { version: 1, routes: { name: login } }
 * const file = await SpecFile.read(new URL('user.yaml', import.meta.url))()
 * pipe(file, E.flatMap((toUser) => toUser.decode({ login: 'ada' }))) // => E.right({ name: 'ada' })
 */
export const read: (
  path: string | URL,
  env?: Env,
  options?: Options,
) => TaskEither<MappingErrors, Mapping<unknown, unknown>> = fromFile(atOnce('SpecFile.readAsync')) as never

/**
 * As `read`, for a mapping that may load from sources, and so runs as a `TaskEither`.
 * @example
 * // user.yaml holds: { version: 1, routes: { name: login } }
 * const file = SpecFile.readAsync(new URL('user.yaml', import.meta.url))
 * await pipe(file, TE.flatMap((toUser) => toUser.decode({ login: 'ada' })))() // => E.right({ name: 'ada' })
 */
export const readAsync: (
  path: string | URL,
  env?: Env,
  options?: Options,
) => TaskEither<MappingErrors, AsyncMapping<unknown, unknown>> = fromFile(AS_TASK) as never
