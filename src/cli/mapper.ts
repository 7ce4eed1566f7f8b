// A chunk of rows -> its output and its rejects. A run and a worker share this, and so give the same bytes.
import { readJson } from '../checks/json.js'
import { configure } from '../Mapping.js'
import { errorOf, Refusal } from '../model/error.js'
import { decoderOf, type DecodeRow } from './decode.js'
import { listIn, type Flags } from './flags.js'
import type { Chunk } from './input/open.js'
import { textAt } from './input/rows.js'
import type { Loaded } from './load.js'
import { asJsonLine, asMessages, type Reject } from './output/rejects.js'
import type { Batch, Output, Writer } from './output/writer.js'
import { stop } from './stop.js'

export interface Mapped {
  readonly output: Output
  readonly rejects: string
  readonly mapped: number
  readonly rejected: number
}

export type Mapper = (chunk: Chunk) => Promise<Mapped>

const contextIn = ({ context }: Flags): unknown => {
  const value = context === undefined ? undefined : readJson(context)
  return value instanceof Refusal ? stop(`--context ${value.problems[0]?.message}`) : value
}

const configured = (loaded: Loaded, flags: Flags): Loaded => {
  const options = { context: contextIn(flags), groups: listIn(flags, 'groups') }
  // `configure` gives a mapping of the kind that it is given.
  return { ...loaded, mapping: configure(options)(loaded.mapping as never) } as Loaded
}

/** Writes the rows that can be mapped, and gives the others. */
const mapRows = (chunk: Chunk, decode: DecodeRow, batch: Batch): ReadonlyArray<Reject> => {
  const { file, lines } = chunk
  const rejects: Array<Reject> = []
  for (let index = 0; index < lines.length; index++) {
    const result = decode(index)
    const errors = result._tag === 'Left' ? result.left : batch.add(result.right)?.problems.map(errorOf)
    if (errors) rejects.push({ file, line: Number(lines[index]), row: textAt(chunk, index), errors })
  }
  return rejects
}

export const mapperOf = (loaded: Loaded, writer: Writer, flags: Flags): Mapper => {
  const decoderFor = decoderOf(configured(loaded, flags), flags.blank)
  const render = flags.rejects === undefined ? asMessages : asJsonLine

  return async (chunk) => {
    const decode = await decoderFor(chunk)
    const batch = writer.batch()
    const rejects = mapRows(chunk, decode, batch)
    return {
      output: batch.finish(),
      rejects: rejects.map(render).join(''),
      mapped: chunk.lines.length - rejects.length,
      rejected: rejects.length,
    }
  }
}
