// A chunk of rows -> its output and its rejects. A run and a worker share this, and so give the same bytes.
import { readJson } from '../checks/json.js'
import { configure } from '../Mapping.js'
import { errorOf, Refusal, type MappingError } from '../model/error.js'
import { decoderOf } from './decode.js'
import { listIn, type Flags } from './flags.js'
import type { Chunk } from './input/open.js'
import type { Loaded } from './load.js'
import { asJsonLine, asMessages } from './output/rejects.js'
import type { Writer } from './output/writer.js'
import { stop } from './stop.js'

export interface Mapped {
  readonly output: string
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

export const mapperOf = (loaded: Loaded, writer: Writer, flags: Flags): Mapper => {
  const decoderFor = decoderOf(configured(loaded, flags), flags.blank)
  const render = flags.rejects === undefined ? asMessages : asJsonLine

  return async (chunk) => {
    const { file, texts, lines } = chunk
    const decode = await decoderFor(chunk)
    const rows: Array<unknown> = []
    let rejects = ''
    const reject = (index: number, errors: ReadonlyArray<MappingError>): void => {
      rejects += render({ file, line: Number(lines[index]), row: String(texts[index]), errors })
    }
    texts.forEach((text, index) => {
      const result = decode(text, index)
      if (result._tag === 'Left') return reject(index, result.left)
      const row = writer.row(result.right)
      if (row instanceof Refusal) reject(index, row.problems.map(errorOf))
      else rows.push(row)
    })
    const mapped = rows.length
    return { output: mapped > 0 ? writer.join(rows) : '', rejects, mapped, rejected: texts.length - mapped }
  }
}
