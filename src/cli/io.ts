// What a command has of its process, so that tests can run one without starting another.
import { createRequire } from 'node:module'
import type { Readable } from 'node:stream'

interface Descriptor {
  readonly fd?: number
  readonly isTTY?: boolean
}

/** As much of a writable stream as the commands use. */
export interface Outlet extends Descriptor {
  readonly write: (output: string | Buffer, done?: (failure: unknown) => void) => void
}

export interface Io {
  /** A function, since Node opens standard input when it is first asked for. */
  readonly stdin: () => Readable & Descriptor
  readonly stdout: Outlet
  readonly stderr: Outlet
  /** Aborted by an interrupt. */
  readonly signal: AbortSignal
}

/** Tells the user something that is not a result. */
export const say = ({ stderr }: Io, message: string): void => stderr.write(`${message}\n`)

/** Resolves at an interrupt. */
export const interruption = ({ signal }: Io): Promise<undefined> =>
  new Promise((resolve) => {
    if (signal.aborted) resolve(undefined)
    signal.addEventListener('abort', () => resolve(undefined), { once: true })
  })

export const version = (): string =>
  (createRequire(import.meta.url)('routelens/package.json') as { version: string }).version
