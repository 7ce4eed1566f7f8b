// The side of the queue that a run is on. It sends chunks, and takes each one's result once, in their order: so a chunk
// that two workers have mapped is still written once, and one that Redis has lost is sent again.
import { randomUUID } from 'node:crypto'
import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Flags } from '../flags.js'
import type { Chunk } from '../input/open.js'
import { version } from '../io.js'
import type { Mapped } from '../mapper.js'
import { formatOf } from '../output/formats.js'
import { stop } from '../stop.js'
import { connect } from './connection.js'
import { JobFlags, JobResult, type Job, type Task } from './job.js'

export interface Spread {
  readonly map: (chunks: AsyncIterable<Chunk>) => AsyncIterable<Mapped>
  /** Takes back what is still on the queue. */
  readonly close: () => Promise<void>
}

const MOST_IN_FLIGHT = 32
const LONGEST_PAUSE_MILLISECONDS = 100
const MILLISECONDS_BEFORE_NOTE = 10_000
/** For the results of a run that was killed before it could take them. */
const KEPT = { age: 3600 }

interface Sent {
  readonly id: string
  readonly chunk: Chunk
}

const taskOf = (file: string, files: ReadonlyMap<string, Uint8Array>, flags: Flags): Task => ({
  version: version(),
  file: resolve(file),
  files: Object.fromEntries([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString('base64')])),
  flags: JobFlags.encode({ ...flags, to: formatOf(flags) }),
})

export const spreadOver = async (
  file: string,
  files: ReadonlyMap<string, Uint8Array>,
  flags: Flags,
  note: (message: string) => void,
): Promise<Spread> => {
  const { bullMq, redis, queueName, address, inTime } = await connect(flags)
  // BullMQ copies each result into its stream of events, which by default keeps 10,000.
  const queue = new bullMq.Queue<Job, unknown>(queueName, { connection: redis, streams: { events: { maxLen: 10 } } })
  queue.on('error', () => undefined)
  const task = taskOf(file, files, flags)
  const run = randomUUID()
  const inFlight: Array<Sent> = []
  let isClosed = false

  const send = async ({ id, chunk }: Sent): Promise<void> => {
    if (isClosed) stop('the run was interrupted')
    await inTime(queue.add('chunk', { task, chunk }, { jobId: id, removeOnComplete: KEPT, removeOnFail: KEPT }))
  }

  /** The result, if a worker has given it yet. */
  const resultOf = async (sent: Sent): Promise<Mapped | undefined> => {
    const job = await inTime(queue.getJob(sent.id))
    if (!job) return void (await send(sent))
    if (job.finishedOn === undefined) return undefined
    const { file: input, lines } = sent.chunk
    const result = job.returnvalue
    if (JobResult.is(result) && result.mapped + result.rejected === lines.length) return result
    return stop(`a worker could not map ${input} from line ${lines[0]}:\n${job.failedReason ?? 'it gave no result'}`)
  }

  const takeOldest = async (sent: Sent): Promise<Mapped> => {
    let noteAt = performance.now() + MILLISECONDS_BEFORE_NOTE
    for (let pause = 2; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
      const result = await resultOf(sent)
      if (result) {
        await inTime(queue.remove(sent.id))
        inFlight.shift()
        return result
      }
      if (performance.now() > noteAt) {
        note(`waiting for a worker on ${address}; start one with "routelens worker --queue ..."`)
        noteAt = Infinity
      }
      await sleep(pause)
    }
  }

  async function* map(chunks: AsyncIterable<Chunk>): AsyncGenerator<Mapped> {
    let count = 0
    for await (const chunk of chunks) {
      const sent = { id: `${run}-${count++}`, chunk }
      inFlight.push(sent)
      await send(sent)
      if (inFlight[0] && inFlight.length >= MOST_IN_FLIGHT) yield await takeOldest(inFlight[0])
    }
    while (inFlight[0]) yield await takeOldest(inFlight[0])
  }

  const close = async (): Promise<void> => {
    isClosed = true
    if (redis.status === 'ready') await inTime(Promise.all(inFlight.map(({ id }) => queue.remove(id)))).catch(() => [])
    redis.disconnect()
  }
  return { map, close }
}
