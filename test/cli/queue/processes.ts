// A Redis server and commands, as child processes that are ended by their own ids.
import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { root } from '../../docs/pages.js'

export interface Started {
  readonly child: ChildProcess
  readonly printed: () => string
  /** Its exit code, or `null` if a signal ended it. */
  readonly ended: Promise<number | null>
}

const running = new Set<Started>()

const start = (folder: string, command: string, args: ReadonlyArray<string>): Started => {
  const child = spawn(command, args, {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 120_000,
    killSignal: 'SIGKILL',
  })
  let text = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (more) => (text += more))
  child.on('error', (error) => (text += error.message))
  const ended = new Promise<number | null>((resolve) => child.on('close', resolve))
  const started = { child, printed: () => text, ended }
  running.add(started)
  void ended.then(() => running.delete(started))
  return started
}

export const kill = async ({ child, ended }: Started): Promise<void> => {
  child.kill('SIGKILL')
  await ended
}

export const killAll = (): Promise<unknown> => Promise.all([...running].map(kill))

export const until = async (what: string, holds: () => boolean | Promise<boolean>): Promise<void> => {
  const deadline = Date.now() + 60_000
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`)
    await sleep(20)
  }
}

const untilItPrints = async (started: Started, text: string): Promise<Started> => {
  await until(`"${text}"`, () => started.printed().includes(text) || !running.has(started))
  if (!running.has(started)) throw new Error(`${started.child.spawnargs.join(' ')} ended: ${started.printed()}`)
  return started
}

export const freePort = async (): Promise<number> => {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** It saves nothing, so it comes back empty. */
export const startRedis = (folder: string, port: number): Promise<Started> => {
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--maxmemory-policy', 'noeviction']
  return untilItPrints(start(folder, 'redis-server', args), 'Ready to accept')
}

export const routelens = (folder: string, line: string): Started =>
  start(folder, process.execPath, [join(root, 'dist/cli/bin.cjs'), ...line.split(' ')])

export const startWorker = (folder: string, flags: string): Promise<Started> =>
  untilItPrints(routelens(folder, `worker ${flags}`), 'working for')
