// The way to Redis. BullMQ and ioredis are optional peers, so they load only here.
import type * as BullMq from 'bullmq'
import type { Redis } from 'ioredis'
import type { Flags } from '../flags.js'
import { cannot, codeOf, quoted, reasonOf, stop } from '../stop.js'

export interface Connection {
  readonly bullMq: typeof BullMq
  readonly redis: Redis
  readonly queueName: string
  /** The server, without its password. */
  readonly address: string
  /** Stops if Redis takes too long over some work. A short outage only delays it. */
  readonly inTime: <A>(work: Promise<A>) => Promise<A>
}

const PATIENCE_SECONDS = 10
const MILLISECONDS_BETWEEN_TRIES = 250

/** ioredis would take anything else for a server on this machine. */
const addressOf = (url: string | undefined): string => {
  const parsed = url !== undefined && URL.canParse(url) ? new URL(url) : undefined
  const isRedis = parsed && /^rediss?:$/.test(parsed.protocol) && parsed.hostname !== ''
  return isRedis ? `${parsed.protocol}//${parsed.host}` : stop('--queue needs an address, as in redis://host:port')
}

const libraries = (): Promise<[typeof BullMq, { Redis: typeof Redis }]> =>
  Promise.all([import('bullmq'), import('ioredis')]).catch((cause: unknown) =>
    codeOf(cause) === 'ERR_MODULE_NOT_FOUND'
      ? stop('--queue needs two more packages: npm install bullmq ioredis')
      : cannot('load BullMQ')(cause),
  )

export const connect = async ({ queue: url, 'queue-name': queueName = 'routelens' }: Flags): Promise<Connection> => {
  const address = addressOf(url)
  if (!/^[\w.-]+$/.test(queueName))
    stop(`--queue-name has letters, digits, ".", "_" and "-", unlike ${quoted(queueName)}`)
  const [bullMq, { Redis }] = await libraries()
  const redis = new Redis(String(url), {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => MILLISECONDS_BETWEEN_TRIES,
  })
  let lastFailure: unknown
  redis.on('error', (cause) => (lastFailure = cause))

  const inTime = async <A>(work: Promise<A>): Promise<A> => {
    let timer: NodeJS.Timeout | undefined
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_SECONDS} seconds`)), PATIENCE_SECONDS * 1000)
    })
    return Promise.race([work, late])
      .catch(cannot(`go on with Redis at ${address}`))
      .finally(() => clearTimeout(timer))
  }

  try {
    await inTime(redis.connect().then(() => redis.ping()))
  } catch (cause) {
    redis.disconnect()
    stop(`cannot reach Redis at ${address}: ${reasonOf(lastFailure ?? cause)}`)
  }
  return { bullMq, redis, queueName, address, inTime }
}
