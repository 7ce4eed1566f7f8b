// Standard output and standard error. Node loads much of itself to make a stream, so none is made until it is needed.
import { fstatSync, writeFileSync, type Stats } from 'node:fs'
import type { Outlet } from './io.js'

export interface StandardStream extends Outlet {
  /** Makes Node's stream, through which other code may write. */
  readonly open: () => void
  /** Resolves once all that was written has left the process. */
  readonly flushed: () => Promise<unknown>
}

const statOf = (fd: number): Stats | undefined => {
  try {
    return fstatSync(fd)
  } catch {
    return undefined
  }
}

/** As Node's own stream writes to a regular file: at once. */
const writingTo =
  (fd: number): Outlet['write'] =>
  (output, done) => {
    let failure: unknown
    try {
      writeFileSync(fd, output)
    } catch (cause) {
      failure = cause
    }
    done?.(failure)
  }

export const standardStream = (name: 'stdout' | 'stderr'): StandardStream => {
  const fd = name === 'stdout' ? 1 : 2
  const stat = statOf(fd)
  const mayBeTerminal = !(stat?.isFile() || stat?.isFIFO() || stat?.isSocket())
  let stream: NodeJS.WriteStream | undefined
  // A write that matters is waited for, and learns of its own failure.
  const open = (): NodeJS.WriteStream => (stream ??= process[name].on('error', () => undefined))
  return {
    fd,
    isTTY: mayBeTerminal && open().isTTY,
    write: stat?.isFile() ? writingTo(fd) : (output, done) => open().write(output, done),
    open,
    flushed: () => new Promise((resolve) => (stream ? stream.write('', resolve) : resolve(undefined))),
  }
}
