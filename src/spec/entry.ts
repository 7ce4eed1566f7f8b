// The ways in: text, data or a template -> a mapping. They are untyped, and check their arguments as they read.
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import { asyncMappingOf } from '../async/mapping.js'
import { mappingOf } from '../mapping/mapping.js'
import { faultsOf, misused, type MappingErrors } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import type { Definition } from '../model/plan.js'
import { parseObject } from './object.js'
import { readDocument } from './read.js'
import { readTemplate } from './template.js'
import { parseText } from './yaml.js'

export type Result<A> = E.Either<MappingErrors, A>

/** How the mapping that is read will be run. */
export interface Runner {
  readonly finish: (definition: Definition) => object
  /** Set if it cannot wait: the function to read with, for a mapping that has to. */
  readonly asyncTwin?: string
}

export const atOnce = (asyncTwin: string): Runner => ({ finish: mappingOf, asyncTwin })

export const AS_TASK: Runner = { finish: asyncMappingOf }

// `faultsOf` never gives an empty list.
export const errorsOf = faultsOf as (cause: unknown) => MappingErrors

const finishing = (finish: Runner['finish'], read: () => Result<Definition>): Result<object> =>
  pipe(E.tryCatch(read, errorsOf), E.flatten, E.map(finish))

/** Throws `Faulty` for an option that is there and is not text. */
export const textOption = (value: unknown, name: string): string | undefined =>
  value === undefined || typeof value === 'string' ? value : misused(`text as the option ${name}`, value)

type Entry = (given: unknown, env?: unknown, options?: unknown) => Result<object>

export const fromText =
  ({ finish, asyncTwin }: Runner): Entry =>
  (text, env, options) =>
    finishing(finish, () => {
      const { mapping, file } = checkOptions(options, ['mapping', 'file'])
      const request = { env, mapping: textOption(mapping, 'mapping'), asyncTwin }
      return readDocument(parseText(text, textOption(file, 'file')), request)
    })

export const fromData =
  ({ finish, asyncTwin }: Runner): Entry =>
  (value, env, options) =>
    finishing(finish, () => {
      const { mapping } = checkOptions(options, ['mapping'])
      return readDocument(parseObject(value), { env, mapping: textOption(mapping, 'mapping'), asyncTwin })
    })

export const fromTemplate = (template: unknown): Result<object> =>
  finishing(mappingOf, () => readTemplate(parseObject(template)))
