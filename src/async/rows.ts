// Many rows, where a bad one does not hold back the rest.
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import * as TE from '#fp-ts/TaskEither'
import { verify } from '../mapping/mapping.js'
import { broken, notRows, type Result } from '../rows/rows.js'
import { isObject } from '../model/access.js'
import { DEFINITION } from '../model/definition.js'
import { failed, faultsOf, right } from '../model/error.js'
import type { Partition } from '../Rows.js'
import { checkCount, keepOptions } from '../model/options.js'
import { aside, onAbort } from './call.js'
import { asyncDefinitionOf, runAll, runRows, supervisionOf, type Task } from './mapping.js'
import { delayOf } from './options.js'
import { aborted } from './rounds.js'

export const partition =
  (mapping: unknown) =>
  (rows: Iterable<unknown>): Task<Partition<unknown>> =>
    pipe(
      runRows(asyncDefinitionOf(mapping), rows),
      TE.map(({ inputs, results }) => {
        const sorted: Partition<unknown> = { good: [], bad: [] }
        results.forEach((result, index) => {
          if (E.isRight(result)) sorted.good.push(result.right)
          else sorted.bad.push({ index, row: inputs[index], errors: result.left })
        })
        return sorted
      }),
    )

type Cursor = Iterator<unknown> | AsyncIterator<unknown>

/** Reads rows a chunk at a time, and only while a chunk is asked for. */
interface Reader {
  /** Set once there is nothing more to read; with a `cause` if that is because reading threw. */
  readonly end: () => { readonly cause?: unknown } | undefined
  /** Up to `size` rows: fewer at the end, at an abort, or once `wait` has passed since the first. */
  readonly take: (size: number, wait: number, signal: AbortSignal | undefined) => Promise<ReadonlyArray<unknown>>
  readonly close: () => Promise<void>
}

const readerOf = (cursor: Cursor, isAsync: boolean): Reader => {
  let end: { readonly cause?: unknown } | undefined
  let rows: Array<unknown> = []
  let isStarted = false
  let isReading = false
  /** While a chunk is asked for: its size, and what to call at each new row. */
  let demand: { readonly size: number; readonly notify: () => void } | undefined

  const read = async (): Promise<void> => {
    isReading = true
    while (demand && !end && rows.length < demand.size) {
      try {
        isStarted = true
        const step = (isAsync ? await cursor.next() : cursor.next()) as IteratorResult<unknown>
        if (step.done) end = {}
        else rows.push(step.value)
      } catch (cause) {
        end = { cause }
      }
      demand?.notify()
    }
    isReading = false
  }

  return {
    end: () => (rows.length === 0 ? end : undefined),
    take: (size, wait, signal) =>
      new Promise((resolve) => {
        let timer: ReturnType<typeof setTimeout> | undefined
        const deliver = (): void => {
          clearTimeout(timer)
          unwatch()
          resolve(rows)
          rows = []
          demand = undefined
        }
        const notify = (): void => {
          if (end || rows.length >= size || signal?.aborted) deliver()
          else if (rows.length > 0) timer ??= setTimeout(deliver, wait)
        }
        const unwatch = onAbort(signal, deliver)
        demand = { size, notify }
        notify()
        if (!isReading) void read()
      }),
    close: async () => {
      if (end) return
      // A Node stream that was never started cannot be closed through its iterator.
      if (isAsync && !isStarted) aside(() => cursor.next())
      // A generator answers `return` only after a `next` that is under way, which may be never.
      if (isReading || !isStarted) return aside(() => cursor.return?.())
      try {
        await cursor.return?.()
      } catch {
        // The consumer has left, so there is nobody to tell.
      }
    },
  }
}

/** Text can be iterated, but its characters are never meant as rows. */
const open = (rows: unknown): Reader | undefined => {
  if (!isObject(rows)) return undefined
  const iterable = rows as Partial<AsyncIterable<unknown> & Iterable<unknown>>
  const waited = iterable[Symbol.asyncIterator]?.()
  const cursor = waited ?? iterable[Symbol.iterator]?.()
  return cursor && readerOf(cursor, waited !== undefined)
}

const paceOf = (read: ReturnType<typeof keepOptions>): Result<{ readonly size: number; readonly wait: number }> => {
  try {
    return right({ size: checkCount(read()['size'], 'size') ?? 100, wait: delayOf(read()['wait'], 'wait') ?? 10 })
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}

async function* streamRows(
  mapping: unknown,
  pace: ReturnType<typeof paceOf>,
  rows: unknown,
): AsyncGenerator<Result<unknown>, void> {
  const definition = asyncDefinitionOf(mapping)
  const { signal } = supervisionOf(definition)
  const verified = verify({ [DEFINITION]: definition })
  let reader: Reader | undefined
  try {
    reader = open(rows)
  } catch (cause) {
    return yield broken(cause, 0)
  }
  if (!reader) return yield notRows(rows)
  try {
    if (E.isLeft(verified)) return yield verified
    if (E.isLeft(pace)) return yield pace
    let index = 0
    while (!reader.end()) {
      const chunk = await reader.take(pace.right.size, pace.right.wait, signal)
      const run = await runAll(definition, 'wire', chunk, index)
      if (E.isLeft(run)) return yield run
      for (const result of run.right) {
        if (signal?.aborted) return yield aborted(signal)
        yield result
      }
      index += chunk.length
    }
    const end = reader.end()
    if (end && 'cause' in end) yield broken(end.cause, index)
  } finally {
    await reader.close()
  }
}

export const stream = (mapping: unknown, options?: unknown): ((rows: unknown) => AsyncIterable<Result<unknown>>) => {
  const pace = paceOf(keepOptions(options, ['size', 'wait']))
  return (rows) => ({ [Symbol.asyncIterator]: () => streamRows(mapping, pace, rows) })
}
