// Signatures over untyped functions, which check their arguments as they read. Each `as never` joins the two.
import type * as t from 'io-ts'
import type { Either } from '#fp-ts/Either'
import type { Source } from './async/types.js'
import { fresh } from './model/access.js'
import * as entry from './spec/entry.js'
import * as expressions from './spec/expression.js'
import { schemaOf } from './spec/schema.js'
import type { Accepted, CheckPoint } from './types/check-point.js'
import type { MappingErrors } from './types/error.js'
import type { AnyMapping, AsyncMapping, Mapping } from './types/mapping.js'
import type { JsonSchema } from './types/standard.js'

type AnyCheckPoint = Accepted<never, unknown, never, never>

/** The things that a mapping file can name. It reaches nothing else. */
export interface Env {
  readonly codecs?: Readonly<Record<string, t.Any>>
  /** Check points, for `name`; and functions that make one from plain data, for `{ name: argument }`. */
  readonly checkPoints?: Readonly<Record<string, AnyCheckPoint | ((argument: never) => AnyCheckPoint)>>
  readonly mappings?: Readonly<Record<string, AnyMapping>>
  readonly sources?: Readonly<Record<string, Source<never, unknown, never>>>
  /** For expressions. They take and give plain values. */
  readonly functions?: Readonly<Record<string, (...values: never) => unknown>>
  /** A test of text for each `format` of a schema that is not built in. */
  readonly formats?: Readonly<Record<string, (text: string) => boolean>>
}

/** Which of a file's mappings to read. */
export interface Options {
  /** A name under `mappings`. By default, the mapping at the top of the file. */
  readonly mapping?: string | undefined
}

/** The options of `parse`. */
export interface TextOptions extends Options {
  /** What errors call the text in their `position`. */
  readonly file?: string | undefined
}

/** A mapping in the compact notation that `fromTemplate` reads. */
export interface Template {
  readonly [key: string]: string | number | boolean | Template | ReadonlyArray<string | Template>
}

/**
 * Reads a mapping from YAML or JSON, as text or as the bytes of a file, or gives every fault with its line and column.
 * @example
 * const file = Spec.parse('version: 1\nroutes: { name: user.login }')
 * pipe(file, E.flatMap((toUser) => toUser.decode({ user: { login: 'ada' } }))) // => E.right({ name: 'ada' })
 */
export const parse: (
  text: string | Uint8Array | ArrayBuffer,
  env?: Env,
  options?: TextOptions,
) => Either<MappingErrors, Mapping<unknown, unknown>> = entry.fromText(entry.atOnce('Spec.parseAsync')) as never

/**
 * As `parse`, for a mapping that may load from sources, and so runs as a `TaskEither`.
 * @example
 * const names = A.source({ name: 'names', codec: t.string, load: (id: number) => TE.right('Ada') })
 * const text = 'version: 1\nroutes: { author: { from: by, via: { load: names } } }'
 * const file = TE.fromEither(Spec.parseAsync(text, { sources: { names } }))
 * await pipe(file, TE.flatMap((toPost) => toPost.decode({ by: 1 })))() // => E.right({ author: 'Ada' })
 */
export const parseAsync: (
  text: string | Uint8Array | ArrayBuffer,
  env?: Env,
  options?: TextOptions,
) => Either<MappingErrors, AsyncMapping<unknown, unknown>> = entry.fromText(entry.AS_TASK) as never

/**
 * Reads a mapping from plain data in the file format, such as what a parser of TOML or a database gives.
 * @example
 * const file = Spec.fromObject({ version: 1, routes: { name: 'login' } })
 * pipe(file, E.flatMap((toUser) => toUser.decode({ login: 'ada' }))) // => E.right({ name: 'ada' })
 */
export const fromObject: (
  value: unknown,
  env?: Env,
  options?: Options,
) => Either<MappingErrors, Mapping<unknown, unknown>> = entry.fromData(entry.atOnce('Spec.fromObjectAsync')) as never

/**
 * As `fromObject`, for a mapping that may load from sources, and so runs as a `TaskEither`.
 * @example
 * const file = TE.fromEither(Spec.fromObjectAsync({ version: 1, routes: { name: 'login' } }))
 * await pipe(file, TE.flatMap((toUser) => toUser.decode({ login: 'ada' })))() // => E.right({ name: 'ada' })
 */
export const fromObjectAsync: (
  value: unknown,
  env?: Env,
  options?: Options,
) => Either<MappingErrors, AsyncMapping<unknown, unknown>> = entry.fromData(entry.AS_TASK) as never

/**
 * Reads a mapping from a template that has the shape of its result.
 * @example
 * const template = Spec.fromTemplate({ id: 'number', kind: '#order' })
 * pipe(template, E.flatMap((toOrder) => toOrder.decode({ number: 7 }))) // => E.right({ id: 7, kind: 'order' })
 */
export const fromTemplate: (template: Template) => Either<MappingErrors, Mapping<unknown, Record<string, unknown>>> =
  entry.fromTemplate as never

/**
 * A CEL expression over `source` and `context`, for `M.compute` or `M.when`, which check it against their source codec.
 * Called in any other way it has no `Left` to give, and so throws an Error where it fails.
 * @example
 * const Line = t.type({ qty: t.number, price: t.number })
 * const toTotal = pipe(M.from(Line), M.compute(Spec.expression<number>('source.qty * source.price'), 'total'), M.build)
 * toTotal.decode({ qty: 2, price: 3 }) // => E.right({ total: 6 })
 */
export const expression: <A>(text: string, env?: Pick<Env, 'functions'>) => (source: unknown, context?: unknown) => A =
  expressions.formula as never

/**
 * A check point that gives the result of a CEL expression over `value`, `source` and `context`.
 * @example
 * const Price = t.type({ cents: t.number })
 * const toEuros = pipe(M.from(Price), M.route('cents', Spec.evaluate<number>('value / 100'), 'euros'), M.build)
 * toEuros.decode({ cents: 250 }) // => E.right({ euros: 2.5 })
 */
export const evaluate: <A>(text: string, env?: Pick<Env, 'functions'>) => CheckPoint<unknown, A> =
  expressions.evaluate as never

/**
 * The JSON Schema (draft-07) of the file format, for editors. The package also has it as `routelens/spec.schema.json`.
 * @example Spec.jsonSchema['$schema'] // => 'http://json-schema.org/draft-07/schema#'
 */
export const jsonSchema: JsonSchema = /* @__PURE__ */ fresh(/* @__PURE__ */ schemaOf())
