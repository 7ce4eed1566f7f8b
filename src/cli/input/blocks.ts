// The bytes of a file, block by block.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs'

const BLOCK = 2 ** 16

/** A stream would take a new buffer and a turn on another thread for each block. */
async function* blocksOfRegular(path: string): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(BLOCK)
  const descriptor = openSync(path, 'r')
  try {
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, size)
      // Signals are heard only between turns of the event loop.
      await new Promise((resume) => setImmediate(resume))
    }
  } finally {
    closeSync(descriptor)
  }
}

/** A block is good only until the next is asked for. A pipe may make its reader wait, so it is read as a stream. */
export const blocksOf = (path: string): AsyncIterable<Buffer> =>
  statSync(path).isFile() ? blocksOfRegular(path) : createReadStream(path)
