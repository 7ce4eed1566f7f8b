// One mapping over many rows of wire data. Each error has its row's index in front of both paths.
import type { Either } from '#fp-ts/Either'
import type { Option } from '#fp-ts/Option'
import { collectRows, decodeRow, iterateRows, streamRows, visitRows } from './rows/rows.js'
import { isObject, readMember } from './model/access.js'
import { definitionOf } from './model/definition.js'
import { errorOf, failed, fault, kindOf, mismatch, right, settled, thrown, type Problem } from './model/error.js'
import { sourceOf } from './plan/trace.js'
import type { MappingErrors } from './types/error.js'
import type { Mapping } from './types/mapping.js'

/** Decodes every row, or gives the errors of all the rows, up to the mapping's limit on errors. */
export const all =
  <T>(mapping: Mapping<never, T>) =>
  (rows: Iterable<unknown>): Either<MappingErrors, Array<T>> => {
    const values: Array<T> = []
    const errors = collectRows(mapping, rows, (value) => void values.push(value))
    return errors.length > 0 ? failed(errors) : right(values)
  }

/** Rows by their outcome, each kind in its order. */
export interface Partition<T, Row = unknown> {
  readonly good: Array<T>
  readonly bad: Array<{ readonly index: number; readonly row: Row; readonly errors: MappingErrors }>
}

/** Sorts every row into good and bad. It is a `Left` only if the mapping is faulty or the rows cannot be read. */
export const partition =
  <T>(mapping: Mapping<never, T>) =>
  <Row>(rows: Iterable<Row>): Either<MappingErrors, Partition<T, Row>> => {
    const sorted: Partition<T, Row> = { good: [], bad: [] }
    const visited = visitRows(mapping, rows, (row, index) => {
      const result = decodeRow(mapping, row, index)
      if (result._tag === 'Right') sorted.good.push(result.right)
      else sorted.bad.push({ index, row: row as Row, errors: result.left })
      return true
    })
    return visited._tag === 'Left' ? visited : right(sorted)
  }

/** Decodes the first row, having read at most `count`. */
const head = <T>(
  mapping: Mapping<never, T>,
  rows: Iterable<unknown>,
  count: 1 | 2,
): Either<MappingErrors, Option<T>> => {
  const taken: Array<unknown> = []
  const visited = visitRows(mapping, rows, (row) => taken.push(row) < count)
  if (visited._tag === 'Left') return visited
  if (taken.length === 0) return right({ _tag: 'None' })
  if (taken.length > 1) return failed([{ code: 'too_many_rows', message: 'expected no second row', source: [1] }])
  const result = decodeRow(mapping, taken[0], 0)
  return result._tag === 'Left' ? result : right({ _tag: 'Some', value: result.right })
}

/** Decodes the first row, if there is one, and reads no further. */
export const first =
  <T>(mapping: Mapping<never, T>) =>
  (rows: Iterable<unknown>): Either<MappingErrors, Option<T>> =>
    head(mapping, rows, 1)

/** Decodes the only row, if there is one. A second row is an error. */
export const one =
  <T>(mapping: Mapping<never, T>) =>
  (rows: Iterable<unknown>): Either<MappingErrors, Option<T>> =>
    head(mapping, rows, 2)

/** Decodes the only row. No row is an error, and so is a second one. */
export const single =
  <T>(mapping: Mapping<never, T>) =>
  (rows: Iterable<unknown>): Either<MappingErrors, T> => {
    const result = head(mapping, rows, 2)
    if (result._tag === 'Left') return result
    if (result.right._tag === 'Some') return right(result.right.value)
    return failed([{ code: 'missing', message: 'expected one row, but there is none', source: [] }])
  }

/** What a Map compares by value. */
type Key = string | number | bigint | boolean

type KeyField<T> = { [K in keyof T & string]: NonNullable<T[K]> extends Key ? K : never }[keyof T & string]

const objectionToKey = (key: unknown, taken: ReadonlyMap<unknown, unknown>): Problem | undefined => {
  if (!['string', 'number', 'bigint', 'boolean'].includes(typeof key)) return mismatch('a key to index by', key)
  return taken.has(key) ? { code: 'duplicate_key', message: 'has the same key as an earlier row' } : undefined
}

/**
 * Decodes every row into a Map, by a field of the result or by a function of it. A repeated key is an error.
 *
 * @example
 * Rows.indexBy(toLine, (line) => `${line.order}/${line.position}`)(rows)
 */
export function indexBy<T, K extends KeyField<T>>(
  mapping: Mapping<never, T>,
  key: K,
): (rows: Iterable<unknown>) => Either<MappingErrors, Map<NonNullable<T[K]>, T>>
export function indexBy<T, K extends Key>(
  mapping: Mapping<never, T>,
  key: (value: T) => K,
): (rows: Iterable<unknown>) => Either<MappingErrors, Map<K, T>>
export function indexBy<T>(
  mapping: Mapping<never, T>,
  key: string | ((value: T) => unknown),
): (rows: Iterable<unknown>) => Either<MappingErrors, Map<unknown, T>> {
  return (rows) => {
    if (typeof key !== 'string' && typeof key !== 'function') {
      return failed([fault(`expected a field's name or a function as the key, received ${kindOf(key)}`)])
    }
    const index = new Map<unknown, T>()
    const add = (value: T): Problem | undefined => {
      try {
        const found = typeof key === 'function' ? settled(key(value)) : isObject(value) ? readMember(value, key) : value
        const objection = objectionToKey(found, index)
        if (!objection) index.set(found, value)
        return objection
      } catch (cause) {
        return thrown('reading the key', cause)
      }
    }
    const errors = collectRows(mapping, rows, (value, row) => {
      const problem = add(value)
      if (!problem || typeof key !== 'string') return problem && errorOf(problem)
      return errorOf({ ...problem, path: sourceOf(definitionOf(mapping).plan(), [key], row), lands: [key] })
    })
    return errors.length > 0 ? failed(errors) : right(index)
  }
}

/** One result for each row, decoded when it is asked for. Leaving the loop early closes the source. */
export const iterate =
  <T>(mapping: Mapping<never, T>) =>
  (rows: Iterable<unknown>): Iterable<Either<MappingErrors, T>> => ({
    [Symbol.iterator]: () => iterateRows(mapping, rows),
  })

/** As `iterate`, for a source such as a Node stream or a database cursor. It reads no row before one is asked for. */
export const stream =
  <T>(mapping: Mapping<never, T>) =>
  (rows: AsyncIterable<unknown> | Iterable<unknown>): AsyncIterable<Either<MappingErrors, T>> => ({
    [Symbol.asyncIterator]: () => streamRows(mapping, rows),
  })
