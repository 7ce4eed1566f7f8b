// The rows of a chunk -> the mapping's result for each.
import * as E from '#fp-ts/Either'
import { partition } from '../Async.js'
import { readJson } from '../checks/json.js'
import * as Json from '../Json.js'
import { errorOf, failed, Refusal, right, type MappingError, type MappingErrors } from '../model/error.js'
import { once } from '../model/memo.js'
import type { Result } from '../spec/entry.js'
import type { AsyncMapping, Mapping } from '../types/mapping.js'
import { withAdvice } from './advice.js'
import type { Flags } from './flags.js'
import type { Chunk } from './input/open.js'
import { tableReader } from './input/values.js'
import { declaredBy } from './input/wanted.js'
import type { Loaded } from './load.js'
import { orStop } from './stop.js'

/** Gives the result of each row of a chunk, when it is called with each in turn. */
export type DecodeRow = (text: string, index: number) => Result<unknown>

/** Gives a row's value, or a `Refusal`. */
type ReadRow = (text: string) => unknown

const refused = ({ problems }: Refusal): Result<never> => failed(problems.map(errorOf))

const advised = (errors: ReadonlyArray<MappingError>, row: unknown): Result<never> =>
  failed(errors.map((error) => withAdvice(error, row)))

const oneByOne =
  ({ decode }: Mapping<unknown, unknown>, read: ReadRow): DecodeRow =>
  (text) => {
    const row = read(text)
    if (row instanceof Refusal) return refused(row)
    const result = decode(row)
    return E.isLeft(result) ? advised(result.left, row) : result
  }

const straightFromJson = (mapping: Mapping<unknown, unknown>): DecodeRow => {
  // `--max-row-size` has been heeded already.
  const decode = Json.decode(mapping, { maxLength: Number.MAX_SAFE_INTEGER })
  return (text) => {
    const result = decode(text)
    return E.isLeft(result) ? advised(result.left, readJson(text)) : result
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
  return (_, index) => {
    const row = rows[index]
    if (row instanceof Refusal) return refused(row)
    const errors = faults.get(decoded++)
    return errors ? advised(errors, row) : right(values.next().value)
  }
}

export const decoderOf = (loaded: Loaded, blank: Flags['blank']): ((chunk: Chunk) => Promise<DecodeRow>) => {
  const declared = once(() => declaredBy(loaded))
  const readerOf = ({ table, texts }: Chunk): ReadRow =>
    table ? tableReader(texts, table, declared(), blank) : readJson
  if (loaded.waits) return (chunk) => together(loaded.mapping, chunk.texts.map(readerOf(chunk)))
  const fromJson = straightFromJson(loaded.mapping)
  return async (chunk) => (chunk.table ? oneByOne(loaded.mapping, readerOf(chunk)) : fromJson)
}
