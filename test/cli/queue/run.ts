// `npm run queue`: runs the built command over a Redis of its own, on loopback, and takes workers and Redis away
// in the middle of a run. It needs `redis-server` on PATH.
import { deepStrictEqual, match, ok, strictEqual } from 'node:assert'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { root } from '../../docs/pages.js'
import { check } from '../../reach/shell.js'
import { freePort, kill, killAll, routelens, startRedis, startWorker, until, type Started } from './processes.js'

const folder = mkdtempSync(join(tmpdir(), 'routelens-queue-'))
const at = (name: string): string => join(folder, name)

const zipcodes = readFileSync(join(root, 'node_modules/vega-datasets/data/zipcodes.csv'), 'utf8')
const FILES = {
  'in.csv': zipcodes + zipcodes.replace(/.*\n/, ''),
  'base.yaml': 'version: 1\nroutes: { zip: zip_code, north: { from: latitude, via: [toNumber, { max: 48 }] } }',
  'm.yaml': 'version: 1\nextends: ./base.yaml\nroutes: { city: { from: city, via: own } }',
  'env.mjs': `export const checkPoints = { own: (city) => ({ _tag: 'Right', right: city.toUpperCase() }) }`,
  // A worker with this stops dead inside its third chunk or so, and so holds that chunk when it is killed.
  'stuck.mjs': `import { writeFileSync } from 'node:fs'
    let rows = 0
    const own = (city) => {
      if (++rows === 3000) {
        writeFileSync('stuck', '')
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)
      }
      return { _tag: 'Right', right: city.toUpperCase() }
    }
    export const checkPoints = { own }`,
}
for (const [name, text] of Object.entries(FILES)) writeFileSync(at(name), text)

const runTo = (name: string, format: string, flags = ''): Started =>
  routelens(folder, `run m.yaml in.csv --env env.mjs -o ${name}.${format} --rejects ${name}.rejects ${flags}`.trim())

const isAsOneProcess = async (run: Started, format: string): Promise<void> => {
  strictEqual(await run.ended, 1, run.printed())
  if (!existsSync(at(`alone.${format}`))) await runTo('alone', format).ended
  for (const extension of [format, 'rejects']) {
    const alone = readFileSync(at(`alone.${extension}`))
    ok(alone.length > 100_000 && alone.equals(readFileSync(at(`spread.${extension}`))), `the ${extension} files differ`)
  }
}

const leftovers = (): Array<string> => readdirSync(folder).filter((name) => /^(spread|stuck$|\.routelens)/.test(name))

interface Stage {
  readonly port: number
  readonly server: Started
  /** The flag that names the server. */
  readonly queue: string
}

const scenario = (name: string, play: (stage: Stage) => Promise<void>): Promise<void> =>
  check(name, async () => {
    for (const old of leftovers()) rmSync(at(old))
    const port = await freePort()
    try {
      await play({ port, server: await startRedis(folder, port), queue: `--queue redis://127.0.0.1:${port}` })
    } finally {
      await killAll()
    }
  })

const chunksOn = async (port: number): Promise<number> => {
  const redis = new Redis(port, '127.0.0.1')
  return (await redis.keys('bull:routelens:*-*-*').finally(() => redis.disconnect())).length
}

/** Starts a run, and waits until its only worker is stuck in the middle of it. */
const halfWay = async ({ queue }: Stage, format: string): Promise<{ run: Started; stuck: Started }> => {
  const stuck = await startWorker(folder, `${queue} --env stuck.mjs`)
  const run = runTo('spread', format, queue)
  await until('the worker to be stuck', () => existsSync(at('stuck')))
  return { run, stuck }
}

await scenario('two workers give the bytes of one process, and leave nothing on the queue', async ({ port, queue }) => {
  const workers = await Promise.all([1, 2].map(() => startWorker(folder, `${queue} --env env.mjs`)))
  for (const format of ['jsonl', 'json', 'csv', 'xml']) await isAsOneProcess(runTo('spread', format, queue), format)
  strictEqual(await chunksOn(port), 0)
  for (const { child } of workers) child.kill('SIGTERM')
  deepStrictEqual(await Promise.all(workers.map(({ ended }) => ended)), [0, 0])
})

await scenario('one of two workers is killed while it holds a chunk: no row is lost or doubled', async (stage) => {
  const { run, stuck } = await halfWay(stage, 'csv')
  await startWorker(folder, `${stage.queue} --env env.mjs`)
  await kill(stuck)
  await isAsOneProcess(run, 'csv')
})

await scenario('with no worker, 32 chunks wait, and an interrupt takes them back', async ({ port, queue }) => {
  const run = runTo('spread', 'csv', queue)
  await until('the note', () => run.printed().includes('waiting for a worker'))
  strictEqual(await chunksOn(port), 32)
  run.child.kill('SIGINT')
  await run.ended
  deepStrictEqual([await chunksOn(port), leftovers()], [0, []])
})

await scenario('Redis comes back empty: the run goes on to the same bytes', async (stage) => {
  const { run, stuck } = await halfWay(stage, 'json')
  await startWorker(folder, `${stage.queue} --env env.mjs`)
  await Promise.all([kill(stage.server), kill(stuck)])
  await startRedis(folder, stage.port)
  await isAsOneProcess(run, 'json')
})

await scenario('Redis stays away: the run says so, and leaves no output', async (stage) => {
  const { run } = await halfWay(stage, 'jsonl')
  await kill(stage.server)
  strictEqual(await run.ended, 2)
  match(run.printed(), /cannot go on with Redis at redis:\/\/127.0.0.1:\d+: no answer/)
  deepStrictEqual(leftovers(), ['stuck'])
  const late = runTo('spread', 'jsonl', stage.queue.replace('//', '//:secret@'))
  strictEqual(await late.ended, 2)
  match(late.printed(), /^cannot reach Redis at redis:\/\/127.0.0.1:\d+: the connection was refused\n$/)
})

await scenario("a worker without the run's check point fails the run, and says which", async ({ queue }) => {
  await startWorker(folder, queue)
  const run = runTo('spread', 'jsonl', queue)
  strictEqual(await run.ended, 2)
  match(run.printed(), /a worker could not map in.csv from line 2:\n.*there is no check point "own"/)
  deepStrictEqual(leftovers(), [])
})

rmSync(folder, { recursive: true })
