// One mapping over many rows that are not decoded yet. Each error has its row's index in front of both paths.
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

/**
 * Decodes every row, or gives the errors of all the rows, up to the mapping's limit on errors.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Rows.all(toItem)([{ id: 1 }, { id: 2 }]) // => E.right([{ id: 1 }, { id: 2 }])
 */
export const all: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Array<T>> =
  gather.all

/**
 * Sorts every row into good and bad. It is a `Left` only if the mapping is faulty or the rows cannot be read.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * const sorted = Rows.partition(toItem)([{ id: 1 }, { id: 'two' }])
 * pipe(sorted, E.map(({ good, bad }) => [good, bad[0]?.index])) // => E.right([[{ id: 1 }], 1])
 */
export const partition: <T>(
  mapping: Mapping<never, T>,
) => <Row>(rows: Iterable<Row>) => Either<MappingErrors, Partition<T, Row>> = gather.partition

/**
 * Decodes the first row, if there is one, and reads no further.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Rows.first(toItem)([{ id: 1 }, { id: 2 }]) // => E.right(O.some({ id: 1 }))
 */
export const first: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Option<T>> =
  gather.first

/**
 * Decodes the only row, if there is one. A second row is an error.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Rows.one(toItem)([]) // => E.right(O.none)
 */
export const one: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, Option<T>> =
  gather.one

/**
 * Decodes the only row. No row is an error, and so is a second one.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Rows.single(toItem)([{ id: 1 }]) // => E.right({ id: 1 })
 */
export const single: <T>(mapping: Mapping<never, T>) => (rows: Iterable<unknown>) => Either<MappingErrors, T> =
  gather.single

/**
 * Decodes every row into a Map, by a field of the result or by a function of it. A repeated key is an error.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Rows.indexBy(toItem, 'id')([{ id: 1 }]) // => E.right(new Map([[1, { id: 1 }]]))
 */
export const indexBy: {
  /**
   * Decodes every row into a Map, by a field of the result. A repeated key is an error.
   * @example
   * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
   * Rows.indexBy(toItem, 'id')([{ id: 1 }]) // => E.right(new Map([[1, { id: 1 }]]))
   */
  <T, K extends KeyField<T>>(
    mapping: Mapping<never, T>,
    key: K,
  ): (rows: Iterable<unknown>) => Either<MappingErrors, Map<NonNullable<T[K]>, T>>
  /**
   * Decodes every row into a Map, by what a function makes of the result. A repeated key is an error.
   * @example
   * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
   * Rows.indexBy(toItem, (item) => `#${item.id}`)([{ id: 1 }]) // => E.right(new Map([['#1', { id: 1 }]]))
   */
  <T, K extends Key>(
    mapping: Mapping<never, T>,
    key: (value: T) => K,
  ): (rows: Iterable<unknown>) => Either<MappingErrors, Map<K, T>>
} = gather.indexBy as never

/**
 * One result for each row, decoded when it is asked for. Leaving the loop early closes the source.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * Array.from(Rows.iterate(toItem)([{ id: 1 }, { id: 'two' }]), E.isRight) // => [true, false]
 */
export const iterate: <T>(
  mapping: Mapping<never, T>,
) => (rows: Iterable<unknown>) => Iterable<Either<MappingErrors, T>> = lazily.iterate

/**
 * As `iterate`, for a source such as a Node stream or a database cursor. It reads no row before one is asked for.
 * @example
 * const toItem = pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
 * for await (const item of Rows.stream(toItem)([{ id: 1 }])) {
 *   item // => E.right({ id: 1 })
 * }
 */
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
