// The bytes of a file, block by block.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs'

const BLOCK = 2 ** 16
const LF = 0x0a
/** Signals are heard only between turns of the event loop, but a turn after each block is dear. */
const MILLISECONDS_BETWEEN_TURNS = 20

/**
 * A stream would take a new buffer and a turn on another thread for each block. Where it can, a block ends with a line,
 * so that its text need not be copied behind the rest of the one before.
 */
async function* blocksOfRegular(path: string): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(BLOCK)
  const descriptor = openSync(path, 'r')
  let turnedAt = Date.now()
  try {
    for (let held = 0; ;) {
      const size = held + readSync(descriptor, buffer, held, BLOCK - held, null)
      if (size === 0) return
      const end = buffer.lastIndexOf(LF, size - 1) + 1 || size
      yield buffer.subarray(0, end)
      buffer.copyWithin(0, end, size)
      held = size - end
      // The clock may have been set back.
      if (Math.abs(Date.now() - turnedAt) < MILLISECONDS_BETWEEN_TURNS) continue
      await new Promise((resume) => setImmediate(resume))
      turnedAt = Date.now()
    }
  } finally {
    closeSync(descriptor)
  }
}

/** A block is good only until the next is asked for. A pipe may make its reader wait, so it is read as a stream. */
export const blocksOf = (path: string): AsyncIterable<Buffer> =>
  statSync(path).isFile() ? blocksOfRegular(path) : createReadStream(path)
