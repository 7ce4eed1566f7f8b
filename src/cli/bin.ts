// The command as a process: its streams, its signals and its exit.
import { main } from './main.js'
import { standardStream } from './standard-streams.js'
import { EXIT, messageOfCrash } from './stop.js'

const stdout = standardStream('stdout')
const stderr = standardStream('stderr')
// What a module of `--env` logs must be flushed too.
if (process.argv.some((word) => word.startsWith('--env'))) for (const stream of [stdout, stderr]) stream.open()

const ending = new AbortController()
let signalled: string | undefined
let hasCrashed = false

// The first signal lets the command tidy up, and a second ends it at once.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.once(signal, () => {
    signalled = signal
    ending.abort()
  })
}

const crash = (message: string): void => {
  stderr.write(`${message}\n`)
  hasCrashed = true
  process.exitCode = EXIT.stopped
  ending.abort()
}

// A module of `--env` may throw where nobody catches it, or give a promise that never settles. Node would exit with 1 or
// with 0, which here say that the output is whole.
process.on('uncaughtException', (cause) => crash(messageOfCrash(cause)))
process.once('beforeExit', () =>
  crash('the run waits for a promise that nothing can settle; look in the module of --env'),
)

const exit = async (code: number): Promise<never> => {
  // A shell stops its script only if the command died of the signal.
  if (signalled && code === EXIT.interrupted) process.kill(process.pid, signalled)
  await Promise.all([stdout.flushed(), stderr.flushed()])
  // A module of `--env` may hold a connection open.
  process.exit(hasCrashed ? EXIT.stopped : code)
}

void main(process.argv.slice(2), { stdin: () => process.stdin, stdout, stderr, signal: ending.signal }).then(exit)
