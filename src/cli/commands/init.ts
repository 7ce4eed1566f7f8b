// `routelens init`: a mapping that copies each field of a sample, for the user to edit.
import { existsSync } from 'node:fs'
import { Document, isCollection, isNode, visit } from 'yaml'
import { isRecord, type Bag } from '../../model/access.js'
import { Refusal } from '../../model/error.js'
import type { Call } from '../flags.js'
import { guessColumn, guessSchema } from '../guess.js'
import type { Wanted } from '../input/columns.js'
import { chunksOf, STANDARD_STREAM, type Chunk, type Table } from '../input/open.js'
import { jsonReader, tableReader } from '../input/values.js'
import { interruption, say, type Io } from '../io.js'
import { fileSink, isPipe, standardOutput, unlessClosed } from '../output/sink.js'
import { counted, EXIT, stop } from '../stop.js'

/** The sample ends at whichever comes first. */
const MOST = { rows: 50_000, characters: 2 ** 24 }

const EVERY_COLUMN: Wanted = { names: [], required: [], readsOthers: true }

interface Sample {
  readonly rows: ReadonlyArray<unknown>
  readonly table: Table | null
}

const sampleOf = async (chunks: AsyncIterable<Chunk>): Promise<Sample> => {
  const rows: Array<unknown> = []
  let table: Table | null = null
  let characters = 0
  for await (const chunk of chunks) {
    table = chunk.table
    const read = (table ? tableReader(table, new Map(), 'text') : jsonReader)(chunk)
    for (const index of chunk.lines.keys()) {
      const row = read(index)
      if (!(row instanceof Refusal)) rows.push(row)
    }
    characters += chunk.text.length
    if (rows.length >= MOST.rows || characters >= MOST.characters) break
  }
  return { rows, table }
}

const escapedKey = (key: string): string => key.replace(/[.\\[]|^\*/g, '\\$&')

const copying = (keys: ReadonlyArray<string>): Map<string, string> =>
  new Map(keys.length > 0 ? keys.map((key) => [escapedKey(key), escapedKey(key)]) : [['.', '.']])

const starterForTable = (rows: ReadonlyArray<unknown>, table: Table): Document => {
  const keys = table.keys.filter((key) => key !== null)
  const guesses = keys.map((key) => [key, guessColumn(rows.map((row) => String((row as Bag)[key])))] as const)
  const columns = new Map(guesses.map(([key, { column }]) => [key, column]))
  const document = new Document({ version: 1, columns, routes: copying(keys) })
  for (const [key, { doubt }] of guesses) {
    const node = document.getIn(['columns', key], true)
    if (isNode(node) && doubt) node.comment = ` ${doubt}`
  }
  return document
}

const starterForJson = (rows: ReadonlyArray<unknown>): Document => {
  const source = guessSchema(rows)
  const fields = source['type'] === 'object' && isRecord(source['properties']) ? source['properties'] : {}
  return new Document({ version: 1, source, routes: copying(Object.keys(fields)) })
}

const isShort = (node: unknown): boolean => JSON.stringify(node).length < 70

const starterFor = ({ rows, table }: Sample): string => {
  const document = table ? starterForTable(rows, table) : starterForJson(rows)
  document.commentBefore = ` The types are guessed from ${counted(rows.length, 'row')}. A route is "field of the result: what it reads".`
  // What is short and deep down goes on one line.
  visit(document, (_, node, path) => {
    if (isCollection(node) && path.length > 3) node.flow = isShort(node)
  })
  return document.toString({ singleQuote: true, lineWidth: 0 })
}

export const init = async ({ operands: [path = ''], flags }: Call, io: Io): Promise<number> => {
  const { output = STANDARD_STREAM } = flags
  const isFile = output !== STANDARD_STREAM
  if (isFile && existsSync(output) && !isPipe(output))
    stop(`${output} is there already; remove it, or name another file`)
  const note = (message: string): void => say(io, message)
  const chunks = chunksOf(path, { flags, io, wanted: () => EVERY_COLUMN, note })
  const sample = await Promise.race([sampleOf(chunks), interruption(io)])
  if (!sample) return EXIT.interrupted
  if (!sample.table && sample.rows.length === 0) stop(`${path}: has no row that can be read`)
  const sink = isFile ? fileSink(output) : standardOutput(io.stdout)
  try {
    await sink.write(starterFor(sample)).catch(unlessClosed)
    sink.flush()
    sink.publish()
    return EXIT.done
  } finally {
    sink.close()
  }
}
