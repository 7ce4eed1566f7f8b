// How a command gives up. Whatever goes wrong with a single row is a reject, and never comes here.
import * as E from '#fp-ts/Either'
import { draw, type MappingErrors } from '../MappingError.js'
import { isObject } from '../model/access.js'

export const EXIT = { done: 0, rejected: 1, stopped: 2, interrupted: 130 } as const

/** A wrong call, mapping or file. Its message is all that the user sees. */
export class Stop extends Error {}

export const stop = (message: string): never => {
  throw new Stop(message)
}

export const orStop = <A>(result: E.Either<MappingErrors, A>): A =>
  E.getOrElse<MappingErrors, A>((errors) => stop(draw(errors)))(result)

export const codeOf = (cause: unknown): unknown => (isObject(cause) ? cause['code'] : undefined)

const REASONS = new Map<unknown, string>([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the file is larger than the system allows'],
  ['ECONNREFUSED', 'the connection was refused'],
])

export const reasonOf = (cause: unknown): string =>
  REASONS.get(codeOf(cause)) ?? (cause instanceof Error ? cause.message : String(cause))

export const messageOfCrash = (cause: unknown): string =>
  `routelens failed: ${cause instanceof Error ? cause.stack : String(cause)}`

/** A handler that stops with what could not be done, and the system's reason. */
export const cannot =
  (action: string) =>
  (cause: unknown): never =>
    stop(cause instanceof Stop ? cause.message : `cannot ${action}: ${reasonOf(cause)}`)

/** Text from a file, made safe to show in a message. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text).replace(/\p{Cc}/gu, '?')

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`
