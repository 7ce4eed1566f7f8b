// A join over rows that are sorted by its key, one object at a time.
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import { isRecord } from '../../model/access.js'
import { define, emptyPlan } from '../../model/definition.js'
import { failed, type MappingError } from '../../model/error.js'
import { once } from '../../model/memo.js'
import type { Check } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { explicit } from '../../plan/steps.js'
import { mappingOf, verify, type Mapping } from '../../mapping/mapping.js'
import { stream, type Result } from '../../rows/rows.js'
import type { List } from '../../types/tools.js'
import { keyOfRow } from './group.js'
import { joining } from './join.js'
import { levelOf, type Level } from './level.js'

type Rows = AsyncIterable<unknown> | Iterable<unknown>

/** Rows with one key, and where each stood among all the rows. */
interface Batch {
  readonly key: unknown
  readonly rows: Array<unknown>
  readonly positions: Array<number>
}

const mappingBy = (checks: () => ReadonlyArray<Check>): Mapping =>
  mappingOf(define(() => ({ ...emptyPlan(), routes: [explicit(WHOLE, checks(), [])] })))

/** The object that a batch makes, which is the result at `index`. */
const decodeBatch = (mapping: Mapping, { rows, positions }: Batch, index: number): Result<unknown> => {
  const placed = ({ source: [row = 0, ...source], target, ...error }: MappingError): MappingError => ({
    ...error,
    source: [positions[Number(row)] as number, ...source],
    ...(target && { target: [index, ...target.slice(1)] }),
  })
  return pipe(
    mapping.decode(rows),
    E.match(
      (errors) => failed(errors.map(placed)),
      (objects) => E.right((objects as List)[0]),
    ),
  )
}

const outOfOrder = ({ by }: Level, position: number): Result<never> =>
  failed([
    {
      code: 'duplicate_key',
      message: 'belongs to an object that was given already; sort the rows by this key',
      source: [position, ...by.slice(0, 1)],
    },
  ])

async function* joinRows(
  mapping: Mapping,
  levelOfJoin: () => Level,
  rows: Rows,
): AsyncGenerator<Result<unknown>, void> {
  // `stream` reports a faulty mapping, and closes the source.
  if (E.isLeft(verify(mapping))) return yield* stream(mapping)(rows)
  const level = levelOfJoin()
  const seen = new Set<unknown>()
  let batch: Batch | undefined
  let position = -1
  let results = 0
  for await (const read of stream(mappingBy(() => []))(rows)) {
    position++
    // The source broke off, so the object in hand may lack rows.
    if (E.isLeft(read)) return yield read
    const row = read.right
    const key = isRecord(row) ? keyOfRow(level, row) : undefined
    if (key === undefined) {
      yield decodeBatch(mapping, { key, rows: [row], positions: [position] }, results++)
      continue
    }
    if (key !== batch?.key) {
      if (seen.has(key)) return yield outOfOrder(level, position)
      seen.add(key)
      if (batch) yield decodeBatch(mapping, batch, results++)
      batch = { key, rows: [], positions: [] }
    }
    batch.rows.push(row)
    batch.positions.push(position)
  }
  if (batch) yield decodeBatch(mapping, batch, results)
}

export const streamJoin = (given: unknown): ((rows: Rows) => AsyncIterable<Result<unknown>>) => {
  const level = once(() => levelOf(given))
  const mapping = mappingBy(() => [joining(level())])
  return (rows) => ({ [Symbol.asyncIterator]: () => joinRows(mapping, level, rows) })
}
