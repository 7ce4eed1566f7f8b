// A chunk of rows -> its output and its rejects. A run and a worker share this, and so give the same bytes.
import { partition } from '../Async.js'
import { readJson } from '../checks/json.js'
import { configure } from '../Mapping.js'
import { errorOf, failed, Refusal, right, type MappingError } from '../model/error.js'
import { once } from '../model/memo.js'
import type { Result } from '../spec/entry.js'
import { listIn, type Flags } from './flags.js'
import type { Chunk } from './input/open.js'
import { tableReader } from './input/values.js'
import { declaredBy } from './input/wanted.js'
import type { Loaded } from './load.js'
import { asJsonLine, asMessages, withAdvice } from './output/rejects.js'
import type { Writer } from './output/writer.js'
import { orStop, stop } from './stop.js'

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

const refused = ({ problems }: Refusal): Result<never> => failed(problems.map(errorOf))

const withoutIndex = ({ source, target, ...error }: MappingError): MappingError => ({
  ...error,
  source: source.slice(1),
  ...(target && target.length > 1 && { target: target.slice(1) }),
})

/** Decodes rows together, so that their loads are batched, and gives a function that hands out the results in turn. */
const decodedTogether = async (
  { mapping }: Extract<Loaded, { waits: true }>,
  rows: ReadonlyArray<unknown>,
): Promise<() => Result<unknown>> => {
  const { good, bad } = orStop(await partition(mapping)(rows)())
  const faults = new Map(bad.map(({ index, errors }) => [index, errors.map(withoutIndex)]))
  const values = good.values()
  let index = 0
  return () => {
    const errors = faults.get(index++)
    return errors ? failed(errors) : right(values.next().value)
  }
}

export const mapperOf = (unconfigured: Loaded, writer: Writer, flags: Flags): Mapper => {
  const loaded = configured(unconfigured, flags)
  const declared = once(() => declaredBy(unconfigured))
  const render = flags.rejects === undefined ? asMessages : asJsonLine

  return async ({ file, table, texts, lines }) => {
    const read = table ? tableReader(texts, table, declared(), flags.blank) : readJson
    // Without loads, each row is read only when its turn comes, and is garbage right after.
    const rows = loaded.waits ? texts.map((text) => read(text)) : undefined
    const readable = rows?.filter((row) => !(row instanceof Refusal)) ?? []
    const decode = loaded.waits ? await decodedTogether(loaded, readable) : loaded.mapping.decode
    const output: Array<unknown> = []
    let rejects = ''
    texts.forEach((text, index) => {
      const row = rows ? rows[index] : read(text)
      const result = row instanceof Refusal ? refused(row) : decode(row)
      const written = result._tag === 'Right' ? writer.row(result.right) : undefined
      if (result._tag === 'Right' && !(written instanceof Refusal)) return void output.push(written)
      const errors = result._tag === 'Left' ? result.left : (written as Refusal).problems.map(errorOf)
      rejects += render({
        file,
        line: Number(lines[index]),
        row: text,
        errors: errors.map((one) => withAdvice(one, row)),
      })
    })
    const mapped = output.length
    return { output: mapped > 0 ? writer.join(output) : '', rejects, mapped, rejected: texts.length - mapped }
  }
}
