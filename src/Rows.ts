// One mapping over many rows of wire data. Each error has its row's index in front of both paths.
import type { Either } from '#fp-ts/Either'
import type { Option } from '#fp-ts/Option'
import * as joins from './reshape/join/stream.js'
import * as gather from './rows/gather.js'
import * as lazily from './rows/rows.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping } from './types/mapping.js'
import type { Joined, JoinLevel } from './types/reshape.js'
import type { Key, KeyField, Partition } from './types/rows.js'

export type { Partition } from './types/rows.js'

/** Decodes every row, or gives the errors of all the rows, up to the mapping's limit on errors. */
export const all: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Array<T>> =
  gather.all

/** Sorts every row into good and bad. It is a `Left` only if the mapping is faulty or the rows cannot be read. */
export const partition: <T>(
  mapping: Mapping<never, T>,
) => <Row>(rows: Iterable<Row>) => Either<MappingErrors, Partition<T, Row>> = gather.partition

/** Decodes the first row, if there is one, and reads no further. */
export const first: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Option<T>> =
  gather.first

/** Decodes the only row, if there is one. A second row is an error. */
export const one: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Option<T>> =
  gather.one

/** Decodes the only row. No row is an error, and so is a second one. */
export const single: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, T> =
  gather.single

/**
 * Decodes every row into a Map, by a field of the result or by a function of it. A repeated key is an error.
 *
 * @example
 * Rows.indexBy(toLine, (line) => `${line.order}/${line.position}`)(rows)
 */
export const indexBy: {
  <T, K extends KeyField<T>>(
    mapping: Mapping<never, T>,
    key: K,
  ): (rows: Iterable<unknown>) => Either<MappingErrors, Map<NonNullable<T[K]>, T>>
  <T, K extends Key>(
    mapping: Mapping<never, T>,
    key: (value: T) => K,
  ): (rows: Iterable<unknown>) => Either<MappingErrors, Map<K, T>>
} = gather.indexBy as never

/** One result for each row, decoded when it is asked for. Leaving the loop early closes the source. */
export const iterate: <T>(
  mapping: Mapping<never, T>,
) => (rows: Iterable<unknown>) => Iterable<Either<MappingErrors, T>> = lazily.iterate

/** As `iterate`, for a source such as a Node stream or a database cursor. It reads no row before one is asked for. */
export const stream: <T>(
  mapping: Mapping<never, T>,
) => (rows: AsyncIterable<unknown> | Iterable<unknown>) => AsyncIterable<Either<MappingErrors, T>> = lazily.stream

/**
 * As `C.fromJoin`, for rows that are sorted by the top level's key: one result for each object, once its rows are read.
 * @example
 * const toOrder = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * const toLine = pipe(M.from(t.type({ sku: t.string })), M.auto(), M.build)
 * const orders = Rows.streamJoin({ by: 'id', mapping: toOrder, many: { lines: { by: 'sku', mapping: toLine } } })
 * for await (const order of orders([{ id: 1, sku: 'tea' }])) {
 *   order // => E.right({ id: 1, lines: [{ sku: 'tea' }] })
 * }
 */
export const streamJoin: <const Level extends JoinLevel>(
  level: Level,
) => (rows: AsyncIterable<unknown> | Iterable<unknown>) => AsyncIterable<Either<MappingErrors, Joined<Level>>> =
  joins.streamJoin as never
