// Results as JSON, straight into bytes. A row that has anything unusual is left to `jsonOf`, which defines the output.
import { Refusal } from '../../model/error.js'
import { putAscii, putValue, UNUSUAL, WIDEST } from './bytes.js'
import { generatedWriter, type PutRow } from './json-generate.js'
import { jsonOf } from './json.js'
import type { Writer } from './writer.js'

/** What stands around the rows of a batch, in ASCII. */
export interface Frame {
  readonly first: string
  readonly between: string
  readonly last: string
}

const NO_WRITER: PutRow = () => UNUSUAL

export const jsonBatches = ({ first, between, last }: Frame): Writer['batch'] => {
  let buffer = Buffer.allocUnsafeSlow(2 ** 18)
  let view = new DataView(buffer.buffer)
  /** Each row so far is followed by `between`. */
  let length = 0
  /** Made from the first row, whose keys most later rows have too. */
  let putUsual: PutRow | undefined

  /** Only this makes the buffer grow. */
  const append = (text: string): void => {
    const size = length + WIDEST * text.length
    if (size > buffer.length) {
      const larger = Buffer.allocUnsafeSlow(2 * size)
      buffer.copy(larger, 0, 0, length)
      buffer = larger
      view = new DataView(larger.buffer)
    }
    length += buffer.write(text, length)
  }

  const addAsText = (row: unknown): Refusal | undefined => {
    const text = jsonOf(row)
    if (text instanceof Refusal) return text
    append(text + between)
    putUsual ??= generatedWriter(JSON.parse(text), between) ?? NO_WRITER
    return undefined
  }

  const putAny = (row: unknown): number => {
    const end = putValue(buffer, length, row, 0)
    return end === UNUSUAL ? end : putAscii(buffer, end, between)
  }

  const endAfter = (row: unknown): number => {
    if (!putUsual) return UNUSUAL
    try {
      const end = putUsual(buffer, view, length, row)
      return end === UNUSUAL ? putAny(row) : end
    } catch {
      // The buffer is full; or a getter has thrown, and `jsonOf` knows what to say of that.
      return UNUSUAL
    }
  }

  const add = (row: unknown): Refusal | undefined => {
    const end = endAfter(row)
    if (end === UNUSUAL || end > buffer.length) return addAsText(row)
    length = end
    return undefined
  }

  const finish = (): Buffer => {
    if (length === first.length) return buffer.subarray(0, 0)
    length -= between.length
    append(last)
    return buffer.subarray(0, length)
  }

  return () => {
    length = putAscii(buffer, 0, first)
    return { add, finish }
  }
}
