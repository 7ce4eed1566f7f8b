// The rows of a chunk -> the mapping's result for each.
import * as E from '#fp-ts/Either'
import { partition } from '../Async.js'
import { readJson } from '../checks/json.js'
import * as Json from '../Json.js'
import { spanReaderFor } from '../json/spans.js'
import { errorOf, failed, Refusal, right, type MappingError, type MappingErrors } from '../model/error.js'
import { boundedEntryOf, once } from '../model/memo.js'
import type { Plan } from '../model/plan.js'
import type { Result } from '../spec/entry.js'
import type { AsyncMapping, Mapping } from '../types/mapping.js'
import { withAdvice } from './advice.js'
import type { Flags } from './flags.js'
import type { Chunk, Table } from './input/open.js'
import { textAt, type Rows } from './input/rows.js'
import { jsonReader, tableReader, type ReadRow } from './input/values.js'
import { declaredBy } from './input/wanted.js'
import type { Loaded } from './load.js'
import { orStop } from './stop.js'

/** Gives the result of each row of a chunk, when it is called with each index in turn. */
export type DecodeRow = (index: number) => Result<unknown>

const refused = ({ problems }: Refusal): Result<never> => failed(problems.map(errorOf))

const advised = (errors: ReadonlyArray<MappingError>, row: unknown): Result<never> =>
  failed(errors.map((error) => withAdvice(error, row)))

const oneByOne =
  ({ decode }: Mapping<unknown, unknown>, read: ReadRow): DecodeRow =>
  (index) => {
    const row = read(index)
    if (row instanceof Refusal) return refused(row)
    const result = decode(row)
    return E.isLeft(result) ? advised(result.left, row) : result
  }

const straightFromJson = (mapping: Mapping<unknown, unknown>, plan: Plan): ((rows: Rows) => DecodeRow) => {
  // `--max-row-size` has been heeded already.
  const decodeText = Json.decode(mapping, { maxLength: Number.MAX_SAFE_INTEGER })
  const spansOf = spanReaderFor(plan)
  return (rows) => {
    const read = spansOf(rows.text)
    return (index) => {
      const value = read(rows.starts[index] as number, rows.ends[index] as number)
      const result = value === undefined ? decodeText(textAt(rows, index)) : mapping.decode(value)
      return E.isLeft(result) ? advised(result.left, readJson(textAt(rows, index))) : result
    }
  }
}

const withoutIndex = (errors: MappingErrors): ReadonlyArray<MappingError> =>
  errors.map(({ source, target, ...error }) => ({
    ...error,
    source: source.slice(1),
    ...(target && target.length > 1 && { target: target.slice(1) }),
  }))

/** So that their loads are batched. */
const together = async (mapping: AsyncMapping<unknown, unknown>, rows: ReadonlyArray<unknown>): Promise<DecodeRow> => {
  const { good, bad } = orStop(await partition(mapping)(rows.filter((row) => !(row instanceof Refusal)))())
  const faults = new Map(bad.map(({ index, errors }) => [index, withoutIndex(errors)]))
  const values = good.values()
  let decoded = 0
  return (index) => {
    const row = rows[index]
    if (row instanceof Refusal) return refused(row)
    const errors = faults.get(decoded++)
    return errors ? advised(errors, row) : right(values.next().value)
  }
}

export const decoderOf = (loaded: Loaded, blank: Flags['blank']): ((chunk: Chunk) => Promise<DecodeRow>) => {
  const declared = once(() => declaredBy(loaded))
  // By their text, since each job on a queue has a copy of its table.
  const readers = new Map<string, (rows: Rows) => ReadRow>()
  const readerOfTable = (table: Table): ((rows: Rows) => ReadRow) =>
    boundedEntryOf(readers, JSON.stringify(table), () => tableReader(table, declared(), blank))
  const readerOf = (chunk: Chunk): ReadRow => (chunk.table ? readerOfTable(chunk.table) : jsonReader)(chunk)
  if (loaded.waits) return (chunk) => together(loaded.mapping, [...chunk.lines.keys()].map(readerOf(chunk)))
  const fromJson = once(() => straightFromJson(loaded.mapping, loaded.plan))
  return async (chunk) => (chunk.table ? oneByOne(loaded.mapping, readerOf(chunk)) : fromJson()(chunk))
}
