// One mapping over many rows.
import { isLeft, isRight, type Either } from '#fp-ts/Either'
import { definitionOf } from '../model/definition.js'
import {
  errorOf,
  failed,
  fault,
  mismatch,
  right,
  thrown,
  type MappingError,
  type MappingErrors,
} from '../model/error.js'
import { errorLimitOf, stoppedAfter } from '../model/error-cap.js'
import { verify } from '../mapping/mapping.js'

export type Result<A> = Either<MappingErrors, A>

export interface Decoder<T> {
  readonly decode: (input: unknown) => Result<T>
}

/** An error of one row, as an error of all the rows. */
export const atRow = (index: number, error: MappingError): MappingError =>
  error.target
    ? { ...error, source: [index, ...error.source], target: [index, ...error.target] }
    : { ...error, source: [index, ...error.source] }

export const decodeRow = <T>(mapping: Decoder<T>, row: unknown, index: number): Result<T> => {
  const result = mapping.decode(row)
  return isRight(result) ? result : failed(result.left.map((error) => atRow(index, error)))
}

/** Text can be iterated, but its characters are never meant as rows. */
const hasMethod = (rows: unknown, key: symbol): boolean =>
  typeof rows === 'object' && rows !== null && typeof (rows as Record<symbol, unknown>)[key] === 'function'

export const notRows = (rows: unknown): Result<never> => failed([errorOf(mismatch('an iterable of rows', rows))])

export const broken = (cause: unknown, index: number): Result<never> =>
  failed([errorOf({ ...thrown('reading the rows', cause), path: [index] })])

const runnable = (mapping: unknown): Result<unknown> => {
  const verified = verify(mapping)
  return isRight(verified) && definitionOf(mapping).finish
    ? failed([fault('an async mapping maps rows by its decodeAll, by A.partition or by A.stream')])
    : verified
}

type Visit = (row: unknown, index: number) => boolean

/** Hands each row to `visit` until it returns `false`, which closes the iterator. Gives the number of rows read. */
export const eachRow = (rows: Iterable<unknown>, visit: Visit): Result<number> => {
  let count = 0
  try {
    if (!hasMethod(rows, Symbol.iterator)) return notRows(rows)
    for (const row of rows) if (!visit(row, count++)) break
    return right(count)
  } catch (cause) {
    return broken(cause, count)
  }
}

/** As `eachRow`, unless the mapping cannot run. */
export const visitRows = (mapping: unknown, rows: Iterable<unknown>, visit: Visit): Result<number> => {
  const verified = runnable(mapping)
  return isLeft(verified) ? verified : eachRow(rows, visit)
}

/** Hands each good row to `keep`, which may object to it. Gives the errors of all the rows, up to the mapping's limit. */
export const collectRows = <T>(
  mapping: Decoder<T>,
  rows: Iterable<unknown>,
  keep: (value: T, row: unknown) => MappingError | undefined,
): ReadonlyArray<MappingError> => {
  const errors: Array<MappingError> = []
  const add = (error: MappingError, index: number): boolean => {
    const isFull = errors.length >= errorLimitOf(definitionOf(mapping).settings) || error.code === 'too_many_errors'
    errors.push(isFull ? stoppedAfter(errors.length) : atRow(index, error))
    return !isFull
  }
  const visited = visitRows(mapping, rows, (row, index) => {
    const result = mapping.decode(row)
    if (isLeft(result)) return result.left.every((error) => add(error, index))
    const objection = keep(result.right, row)
    return !objection || add(objection, index)
  })
  return isLeft(visited) ? [...errors, ...visited.left] : errors
}

// In both generators, what is caught while `reading` is false comes from closing the source: nobody is left to tell.

function* iterateRows<T>(mapping: Decoder<T>, rows: Iterable<unknown>): Generator<Result<T>, void> {
  const verified = runnable(mapping)
  if (isLeft(verified)) return yield verified
  let index = 0
  let reading = true
  try {
    if (!hasMethod(rows, Symbol.iterator)) return yield notRows(rows)
    for (const row of rows) {
      reading = false
      yield decodeRow(mapping, row, index++)
      reading = true
    }
  } catch (cause) {
    if (reading) yield broken(cause, index)
  }
}

async function* streamRows<T>(
  mapping: Decoder<T>,
  rows: AsyncIterable<unknown> | Iterable<unknown>,
): AsyncGenerator<Result<T>, void> {
  const verified = runnable(mapping)
  let index = 0
  let reading = true
  try {
    if (!hasMethod(rows, Symbol.asyncIterator)) return yield* iterateRows(mapping, rows as Iterable<unknown>)
    // A faulty mapping reads one row too: a stream that was never started cannot be closed through its iterator.
    for await (const row of rows) {
      reading = false
      if (isLeft(verified)) break
      yield decodeRow(mapping, row, index++)
      reading = true
    }
  } catch (cause) {
    if (reading && isRight(verified)) yield broken(cause, index)
  }
  if (isLeft(verified)) yield verified
}

export const iterate =
  <T>(mapping: Decoder<T>) =>
  (rows: Iterable<unknown>): Iterable<Result<T>> => ({ [Symbol.iterator]: () => iterateRows(mapping, rows) })

export const stream =
  <T>(mapping: Decoder<T>) =>
  (rows: AsyncIterable<unknown> | Iterable<unknown>): AsyncIterable<Result<T>> => ({
    [Symbol.asyncIterator]: () => streamRows(mapping, rows),
  })
