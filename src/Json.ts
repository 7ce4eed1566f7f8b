// Signatures over untyped functions. Each `as never` joins the two.
import type { Either } from '#fp-ts/Either'
import * as json from './json/decode.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping } from './types/mapping.js'

/** Limits on a text. Past one, it is refused. */
export interface Options {
  /** The most bytes, or UTF-16 units of a string. The default is 67,108,864 (64 MiB). */
  readonly maxLength?: number
  /** The most objects and arrays that may stand one inside another. The default is 1,024. */
  readonly maxDepth?: number
}

/**
 * Maps JSON text or its UTF-8 bytes. It checks the whole text, but builds only what the mapping's source declares.
 *
 * @example
 * const toName = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * Json.decode(toName)('{ "login": "ada", "followers": [1, 2, 3] }') // => E.right({ name: 'ada' })
 */
export const decode: <T>(
  mapping: Mapping<never, T>,
  options?: Options,
) => (json: string | ArrayBufferView | ArrayBuffer) => Either<MappingErrors, T> = json.decode as never
