// Mapping files and the module of `--env`.
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import { asyncMappingOf } from '../async/mapping.js'
import { mappingOf } from '../mapping/mapping.js'
import type { Plan } from '../model/plan.js'
import { faultsOfRun } from '../plan/verify.js'
import { bytesOnDisk, readWithReferences, type BytesOf } from '../spec/disk.js'
import type { Result } from '../spec/entry.js'
import { TABLES } from '../spec/env.js'
import type { AsyncMapping, Mapping } from '../types/mapping.js'
import type { Flags } from './flags.js'
import { cannot, orStop, quoted, stop } from './stop.js'

export type Loaded = {
  readonly plan: Plan
} & (
  | { readonly waits: false; readonly mapping: Mapping<unknown, unknown> }
  | { readonly waits: true; readonly mapping: AsyncMapping<unknown, unknown> }
)

/** Whether it has a schema, a codec or `columns` for its source. */
export const declaresSource = ({ plan }: Loaded): boolean => plan.kind !== 'routes' || plan.open !== 'source'

/** The module's default export, or else its exports that are named as the tables of an `env` are. */
export const loadEnv = async (module: string | undefined): Promise<unknown> => {
  if (module === undefined) return undefined
  const url = pathToFileURL(resolve(module)).href
  const exported: Record<string, unknown> = await import(url).catch(cannot(`load ${module}`))
  const tables = Object.entries(exported).filter(([name]) => TABLES.some((table) => table === name))
  if (tables.length > 0) return Object.fromEntries(tables)
  return exported['default'] ?? stop(`${module} exports none of ${TABLES.map(quoted).join(', ')}, and no default`)
}

export const readMapping = async (
  file: string,
  name: string | undefined,
  env: unknown,
  bytesOf: BytesOf = bytesOnDisk,
): Promise<Result<Loaded>> =>
  pipe(
    await readWithReferences(file, { env, mapping: name, asyncTwin: undefined }, bytesOf),
    E.map((definition) => {
      const plan = definition.plan()
      const waits = faultsOfRun(plan, false).length > 0
      // As in `Spec`, the compiler cannot read the file, so the untyped mapping is given its public type.
      return { waits, plan, mapping: (waits ? asyncMappingOf : mappingOf)(definition) as never }
    }),
  )

/** The mapping that a command line names, and the bytes of each file that it is made of, by absolute path. */
export const loadMapping = async (
  file: string,
  flags: Flags,
): Promise<Loaded & { readonly files: ReadonlyMap<string, Uint8Array> }> => {
  const files = new Map<string, Uint8Array>()
  const remembering: BytesOf = async (path) => {
    const bytes = await bytesOnDisk(path)
    if (typeof bytes !== 'string') files.set(resolve(path), bytes)
    return bytes
  }
  return { ...orStop(await readMapping(file, flags.mapping, await loadEnv(flags.env), remembering)), files }
}
