// `routelens worker`: maps the chunks on a queue until it is interrupted.
import type { Call } from '../flags.js'
import { interruption, say, type Io } from '../io.js'
import { loadEnv } from '../load.js'
import { connect } from '../queue/connection.js'
import { workWith } from '../queue/work.js'
import { EXIT, reasonOf } from '../stop.js'

/** A chunk whose worker has died goes to another once its lock has run out. By default that takes a minute. */
const RECOVERY = { lockDuration: 5000, stalledInterval: 2000, maxStalledCount: 5, runRetryDelay: 500 }

export const worker = async ({ flags }: Call, io: Io): Promise<number> => {
  const work = workWith(await loadEnv(flags.env))
  const { bullMq, redis, queueName, address, inTime } = await connect(flags)
  let lastNote = ''
  // While Redis is away, each try to reach it fails in the same words.
  const note = (message: string): void => {
    if (!flags.quiet && message !== lastNote) say(io, message)
    lastNote = message
  }
  const taker = new bullMq.Worker(queueName, ({ data }) => work(data), { connection: redis, ...RECOVERY })
  taker.on('error', (cause) => note(`Redis at ${address}: ${reasonOf(cause)}`))
  taker.on('failed', (_, cause) => note(`a chunk failed: ${reasonOf(cause)}`))
  // BullMQ rides out an outage only once its own connections have been made.
  await inTime(taker.waitUntilReady())
  const noteReady = (): void => note(`working for the queue "${queueName}" on ${address}`)
  redis.on('ready', noteReady)
  noteReady()

  await interruption(io)
  // A chunk that is not finished in time goes to another worker.
  if (redis.status === 'ready') await inTime(taker.close()).catch(() => undefined)
  redis.disconnect()
  return EXIT.done
}
