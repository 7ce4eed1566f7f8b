// Where text goes: a stream, or a file that appears whole or not at all.
import * as fs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { Outlet } from '../io.js'
import { cannot, codeOf, stop } from '../stop.js'
import type { Output } from './writer.js'

export interface Sink {
  readonly write: (output: Output) => Promise<void>
  /** Does all that can still fail for lack of space. */
  readonly flush: () => void
  /** Gives a file its name. */
  readonly publish: () => void
  /** Removes what was not published. */
  readonly close: () => void
}

/** Thrown once the reader of standard output has gone, as `head` does. */
class ClosedPipe {}

export const unlessClosed = (cause: unknown): 'closed' => {
  if (cause instanceof ClosedPipe) return 'closed'
  throw cause
}

const nothing = (): void => undefined

const streamSink = (stream: Outlet, fail: (cause: unknown) => void): Sink => ({
  write: async (output) => {
    const failure = output.length > 0 && (await new Promise((written) => stream.write(output, written)))
    if (failure) fail(failure)
  },
  flush: nothing,
  publish: nothing,
  close: nothing,
})

export const standardOutput = (stream: Outlet): Sink =>
  streamSink(stream, (cause) => {
    if (codeOf(cause) === 'EPIPE') throw new ClosedPipe()
    cannot('write to standard output')(cause)
  })

/** If nobody reads the errors, the exit code still tells of them. */
export const standardError = (stream: Outlet): Sink => streamSink(stream, nothing)

const statOf = (file: string | number): fs.BigIntStats | undefined => {
  try {
    return typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true })
  } catch {
    return undefined
  }
}

/** The size of a regular file. A pipe has none. */
export const sizeOf = (file: string | number): number | undefined => {
  const stat = statOf(file)
  return stat?.isFile() ? Number(stat.size) : undefined
}

/** Whether a path names a pipe or a device. */
export const isPipe = (path: string): boolean => {
  const stat = statOf(path)
  return stat !== undefined && !stat.isFile() && !stat.isDirectory()
}

/** Where a file is or will be, past any links. */
const realPathOf = (path: string): string => {
  if (fs.existsSync(path)) return fs.realpathSync(path)
  return fs.existsSync(dirname(path)) ? join(fs.realpathSync(dirname(path)), basename(path)) : resolve(path)
}

/** The same for every name and descriptor of one file. A device or a pipe has none, since it holds nothing to lose. */
const identityOf = (file: string | number): string | undefined => {
  const stat = statOf(file)
  if (stat) return stat.isFile() ? `${stat.dev}:${stat.ino}` : undefined
  return typeof file === 'string' ? realPathOf(file) : undefined
}

/** Paths or descriptors. An output must be neither an input nor another output. */
export const checkApart = (outputs: ReadonlyArray<string | number>, inputs: ReadonlyArray<string | number>): void => {
  const uses = new Map(inputs.map((file) => [identityOf(file), 'read']))
  for (const file of outputs) {
    const identity = identityOf(file)
    const use = identity && uses.get(identity)
    if (use)
      stop(
        `cannot write ${typeof file === 'string' ? file : 'to standard output'}: the file is also ${use} by this run`,
      )
    uses.set(identity, 'written')
  }
}

/** Writes beside the file and then renames, which replaces a file in one step. */
const replacingSink = (path: string, mode: number | undefined, fail: (cause: unknown) => never): Sink => {
  const final = realPathOf(path)
  const temporary = join(dirname(final), `.routelens-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`)
  let descriptor: number | undefined = fs.openSync(temporary, 'wx', mode)
  const release = (): void => {
    const open = descriptor
    descriptor = undefined
    if (open !== undefined) fs.closeSync(open)
  }
  const guarded = (work: (open: number) => void): void => {
    try {
      work(descriptor ?? stop('the run was interrupted'))
    } catch (cause) {
      fail(cause)
    }
  }
  return {
    write: async (output) => guarded((open) => fs.writeFileSync(open, output)),
    flush: () => guarded(fs.fsyncSync),
    publish: () =>
      guarded((open) => {
        if (mode !== undefined) fs.fchmodSync(open, mode)
        release()
        fs.renameSync(temporary, final)
      }),
    close: () => {
      release()
      fs.rmSync(temporary, { force: true })
    },
  }
}

export const fileSink = (path: string): Sink => {
  const fail = cannot(`write ${path}`)
  const stat = statOf(path)
  if (stat?.isDirectory()) return fail({ code: 'EISDIR' })
  if (isPipe(path)) {
    // A device or a named pipe must be written to, and not replaced.
    const stream = fs.createWriteStream(path).on('error', nothing)
    return { ...streamSink(stream, fail), close: () => stream.destroy() }
  }
  try {
    if (stat) fs.accessSync(path, fs.constants.W_OK)
    return replacingSink(path, stat && Number(stat.mode) & 0o777, fail)
  } catch (cause) {
    return fail(cause)
  }
}
