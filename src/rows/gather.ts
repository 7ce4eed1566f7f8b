// The results of many rows, gathered into one value.
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import * as O from '#fp-ts/Option'
import { isObject, readMember } from '../model/access.js'
import { definitionOf } from '../model/definition.js'
import { errorOf, failed, fault, kindOf, mismatch, right, settled, thrown, type Problem } from '../model/error.js'
import { sourceOf } from '../plan/trace.js'
import type { Partition } from '../types/rows.js'
import { collectRows, decodeRow, visitRows, type Decoder, type Result } from './rows.js'

export const all =
  <T>(mapping: Decoder<T>) =>
  (rows: Iterable<unknown>): Result<Array<T>> => {
    const values: Array<T> = []
    const errors = collectRows(mapping, rows, (value) => void values.push(value))
    return errors.length > 0 ? failed(errors) : right(values)
  }

export const partition =
  <T>(mapping: Decoder<T>) =>
  <Row>(rows: Iterable<Row>): Result<Partition<T, Row>> => {
    const sorted: Partition<T, Row> = { good: [], bad: [] }
    const sort = (row: unknown, index: number): boolean => {
      const result = decodeRow(mapping, row, index)
      if (E.isRight(result)) sorted.good.push(result.right)
      else sorted.bad.push({ index, row: row as Row, errors: result.left })
      return true
    }
    return pipe(
      visitRows(mapping, rows, sort),
      E.map(() => sorted),
    )
  }

/** Decodes the first row, having read at most `count`. */
const head = <T>(mapping: Decoder<T>, rows: Iterable<unknown>, count: 1 | 2): Result<O.Option<T>> => {
  const taken: Array<unknown> = []
  const decodeTaken = (): Result<O.Option<T>> => {
    if (taken.length === 0) return right(O.none)
    if (taken.length > 1) return failed([{ code: 'too_many_rows', message: 'expected no second row', source: [1] }])
    return pipe(decodeRow(mapping, taken[0], 0), E.map(O.some))
  }
  return pipe(
    visitRows(mapping, rows, (row) => taken.push(row) < count),
    E.chain(decodeTaken),
  )
}

export const first =
  <T>(mapping: Decoder<T>) =>
  (rows: Iterable<unknown>): Result<O.Option<T>> =>
    head(mapping, rows, 1)

export const one =
  <T>(mapping: Decoder<T>) =>
  (rows: Iterable<unknown>): Result<O.Option<T>> =>
    head(mapping, rows, 2)

const noRow = (): Result<never> =>
  failed([{ code: 'missing', message: 'expected one row, but there is none', source: [] }])

export const single =
  <T>(mapping: Decoder<T>) =>
  (rows: Iterable<unknown>): Result<T> =>
    pipe(head(mapping, rows, 2), E.chain(O.match<T, Result<T>>(noRow, right)))

type KeyOf<T> = string | ((value: T) => unknown)

const objectionToKey = (key: unknown, taken: ReadonlyMap<unknown, unknown>): Problem | undefined => {
  if (!['string', 'number', 'bigint', 'boolean'].includes(typeof key)) return mismatch('a key to index by', key)
  return taken.has(key) ? { code: 'duplicate_key', message: 'has the same key as an earlier row' } : undefined
}

const keyIn = <T>(value: T, key: KeyOf<T>): unknown => {
  if (typeof key === 'function') return settled(key(value))
  return isObject(value) ? readMember(value, key) : value
}

/** Adds a value under its key, or tells why it cannot. */
const addTo = <T>(index: Map<unknown, T>, value: T, key: KeyOf<T>): Problem | undefined => {
  try {
    const found = keyIn(value, key)
    const objection = objectionToKey(found, index)
    if (!objection) index.set(found, value)
    return objection
  } catch (cause) {
    return thrown('reading the key', cause)
  }
}

export const indexBy =
  <T>(mapping: Decoder<T>, key: KeyOf<T>) =>
  (rows: Iterable<unknown>): Result<Map<unknown, T>> => {
    if (typeof key !== 'string' && typeof key !== 'function') {
      return failed([fault(`expected a field's name or a function as the key, received ${kindOf(key)}`)])
    }
    const index = new Map<unknown, T>()
    const errors = collectRows(mapping, rows, (value, row) => {
      const problem = addTo(index, value, key)
      if (!problem || typeof key !== 'string') return problem && errorOf(problem)
      return errorOf({ ...problem, path: sourceOf(definitionOf(mapping).plan(), [key], row), lands: [key] })
    })
    return errors.length > 0 ? failed(errors) : right(index)
  }
