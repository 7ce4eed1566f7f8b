// Keeps the bytecode of a script beside it, so that the next process need not compile it again. Whoever can write there
// can change the script itself, so the cache is trusted no further than the script is.
import { closeSync, fsyncSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { Script } from 'node:vm'

export interface Evaluated {
  readonly value: unknown
  /** Keeps what has been compiled so far, unless a cache was used. Where it cannot, it does nothing. */
  readonly save: () => void
}

/** Of the script, V8 itself compares only the length. */
const cacheOf = (file: string): string => {
  const { size, mtimeMs } = statSync(file)
  return `${file}.${[size, Math.floor(mtimeMs), process.version, process.arch].join('-')}.cache`
}

const orNothing = <A>(work: () => A): A | undefined => {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** V8 does not look for damage, so a cache appears whole or not at all. */
const writeWhole = (file: string, content: () => Buffer): void => {
  const temporary = `${file}.${process.pid}.tmp`
  const descriptor = openSync(temporary, 'wx', 0o644)
  try {
    writeFileSync(descriptor, content())
    fsyncSync(descriptor)
    renameSync(temporary, file)
  } finally {
    closeSync(descriptor)
    rmSync(temporary, { force: true })
  }
}

/** The bytes are good until the buffer is next read into. */
const readInto = (buffer: Buffer, file: string): Buffer => {
  const descriptor = openSync(file, 'r')
  try {
    for (let size = 0; ;) {
      const count = readSync(descriptor, buffer, size, buffer.length - size, null)
      if (count === 0) return buffer.subarray(0, size)
      size += count
    }
  } finally {
    closeSync(descriptor)
  }
}

/** Runs a script that is all ASCII. */
export const scriptAt = (file: string, isCached: boolean): Evaluated => {
  const cache = cacheOf(file)
  // One buffer for both, since memory costs more when it is first used than reading does.
  const buffer = Buffer.allocUnsafeSlow(
    Math.max(...[file, cache].map((one) => orNothing(() => statSync(one).size) ?? 0)),
  )
  const source = readInto(buffer, file).toString('latin1')
  const cachedData = isCached ? orNothing(() => readInto(buffer, cache)) : undefined
  const script = new Script(source, { filename: file, cachedData })
  const isMissing = isCached && script.cachedDataRejected !== false
  return {
    value: script.runInThisContext(),
    save: () => {
      if (isMissing) orNothing(() => writeWhole(cache, () => script.createCachedData()))
    },
  }
}
