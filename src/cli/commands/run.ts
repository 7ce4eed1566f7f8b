// `routelens run`: inputs -> chunks -> a mapper, here or on workers -> the output and the rejects.
import { once } from '../../model/memo.js'
import type { Call, Flags } from '../flags.js'
import { chunksOf, STANDARD_STREAM, type Chunk, type Opening } from '../input/open.js'
import { wantedBy } from '../input/wanted.js'
import { interruption, say, type Io } from '../io.js'
import { loadMapping } from '../load.js'
import { mapperOf, type Mapped, type Mapper } from '../mapper.js'
import { writerOf } from '../output/formats.js'
import { NO_PROGRESS, progressOn, summaryOf, type Progress, type Tally } from '../output/progress.js'
import {
  checkApart,
  fileSink,
  isPipe,
  sizeOf,
  standardError,
  standardOutput,
  unlessClosed,
  type Sink,
} from '../output/sink.js'
import type { Writer } from '../output/writer.js'
import { EXIT, stop } from '../stop.js'

const fileOut = ({ output }: Flags): string | undefined => (output === STANDARD_STREAM ? undefined : output)

const checkFiles = (inputs: ReadonlyArray<string>, others: Iterable<string>, flags: Flags, io: Io): void => {
  if (flags.rejects === STANDARD_STREAM) stop('--rejects needs a file; without it, errors go to standard error')
  if (inputs.filter((path) => path === STANDARD_STREAM).length > 1) stop('standard input can be read only once')
  const read = inputs.map((path) => (path === STANDARD_STREAM ? io.stdin().fd : path))
  const written = [fileOut(flags) ?? io.stdout.fd, flags.rejects]
  checkApart(
    written.filter((file) => file !== undefined),
    [...read, ...others, flags.env].filter((file) => file !== undefined),
  )
}

const progressFor = (inputs: ReadonlyArray<string>, tally: Tally, flags: Flags, io: Io): Progress => {
  const showsRows = fileOut(flags) === undefined && io.stdout.isTTY
  if (!io.stderr.isTTY || flags.quiet || showsRows) return NO_PROGRESS
  const total = inputs.reduce((sum, path) => sum + (sizeOf(path) ?? NaN), 0)
  return progressOn(io.stderr, tally, total || undefined)
}

async function* allChunks(inputs: ReadonlyArray<string>, opening: Opening): AsyncGenerator<Chunk> {
  // A fault at the top of a later file shows before any row is written. A pipe cannot be read twice.
  for (const path of inputs.slice(1)) {
    if (path === STANDARD_STREAM || isPipe(path)) continue
    const trial = chunksOf(path, { ...opening, note: () => undefined, onBytes: undefined })
    await trial.next()
    await trial.return(undefined)
  }
  for (const path of inputs) for await (const chunk of chunksOf(path, opening)) if (chunk.lines.length > 0) yield chunk
}

async function* mappedHere(chunks: AsyncIterable<Chunk>, map: Mapper): AsyncGenerator<Mapped> {
  for await (const chunk of chunks) yield map(chunk)
}

interface Outlets {
  readonly output: Sink
  readonly rejects: Sink
  readonly progress: Progress
  readonly tally: Tally
}

const writeAll = async (results: AsyncIterable<Mapped>, writer: Writer, outlets: Outlets): Promise<void> => {
  const { output, rejects, progress, tally } = outlets
  for await (const result of results) {
    if (result.rejected > 0) progress.clear()
    await rejects.write(result.rejects)
    tally.rejected += result.rejected
    // The opening waits for the first row, so that a run that stops at a header has written nothing.
    if (result.mapped > 0) await output.write(tally.mapped === 0 ? writer.opening : writer.separator)
    await output.write(result.output)
    tally.mapped += result.mapped
    progress.show()
  }
  await output.write((tally.mapped === 0 ? writer.opening : '') + writer.closing)
}

export const run = async ({ operands: [file = '', ...paths], flags }: Call, io: Io): Promise<number> => {
  if (paths.length === 0 && io.stdin().isTTY) stop('name an input file, or pipe one in')
  const inputs = paths.length > 0 ? paths : [STANDARD_STREAM]
  const loaded = await loadMapping(file, flags)
  const writer = await writerOf(loaded, flags)
  const map = mapperOf(loaded, writer, flags)
  checkFiles(inputs, loaded.files.keys(), flags, io)

  const tally: Tally = { mapped: 0, rejected: 0, bytes: 0 }
  const progress = progressFor(inputs, tally, flags, io)
  const note = (message: string): void => {
    progress.clear()
    if (!flags.quiet) say(io, message)
  }
  const wanted = once(() => wantedBy(loaded))
  const chunks = allChunks(inputs, { flags, io, wanted, note, onBytes: (count) => (tally.bytes += count) })

  const opened: Array<{ readonly close: () => unknown }> = []
  const closing = <A extends (typeof opened)[number]>(thing: A): A => {
    opened.push(thing)
    return thing
  }
  try {
    const path = fileOut(flags)
    const output = closing(path === undefined ? standardOutput(io.stdout) : fileSink(path))
    const rejects = closing(flags.rejects === undefined ? standardError(io.stderr) : fileSink(flags.rejects))
    const spread =
      flags.queue === undefined
        ? undefined
        : closing(await (await import('../queue/spread.js')).spreadOver(file, loaded.files, flags, note))
    const writing = writeAll(spread?.map(chunks) ?? mappedHere(chunks, map), writer, {
      output,
      rejects,
      progress,
      tally,
    })
    const end = await Promise.race([writing.then(() => 'whole', unlessClosed), interruption(io)])
    if (end === undefined) return EXIT.interrupted
    // The output comes last, so that whoever sees it finds its rejects too.
    for (const sink of [rejects, output]) sink.flush()
    for (const sink of [rejects, output]) sink.publish()
    const areRejectsUnseen = tally.rejected > 0 && flags.rejects !== undefined
    if (end === 'whole' && (io.stderr.isTTY || areRejectsUnseen)) {
      note(summaryOf(tally) + (areRejectsUnseen ? `; see ${flags.rejects}` : ''))
    }
    return tally.rejected > 0 ? EXIT.rejected : EXIT.done
  } finally {
    progress.clear()
    for (const thing of opened) await thing.close()
  }
}
