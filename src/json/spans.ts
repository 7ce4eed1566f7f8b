// Many small JSON texts that stand in one larger text, which is turned into bytes once for all of them.
import type { Plan } from '../model/plan.js'
import { cursorOver, PADDING } from './cursor.js'
import { MAX_DEPTH, SLOW_SHARE } from './parse.js'
import { scannerFor } from './scan.js'
import { wantedBy } from './wanted.js'

/**
 * What the plan wants of the value between two offsets. It gives `undefined` for a span that `decode` should read by
 * itself: one with a fault, or one that it would read faster.
 */
export type ReadSpan = (start: number, end: number) => unknown

const LONGEST_TEXT = 2 ** 18
/** So that one slow span at the start does not speak for all. */
const SLOW_START = 1024

const NO_SPAN: ReadSpan = () => undefined

/** The reader of a text is good until the next text is given. The strings that it gives may keep their text alive. */
export const spanReaderFor = (plan: Plan): ((text: string) => ReadSpan) => {
  const scan = scannerFor(wantedBy(plan), true)
  // The shared cursor will not do: between two spans, any code may run.
  const cursor = cursorOver(new Uint8Array(LONGEST_TEXT + PADDING))
  const { bytes } = cursor
  const encoder = new TextEncoder()

  const read: ReadSpan = (start, end) => {
    if (cursor.slowWork > SLOW_SHARE * start + SLOW_START) return undefined
    const following = bytes[end] as number
    bytes[end] = 0
    cursor.length = end
    cursor.hasRefusal = false
    try {
      const value = scan(cursor, start, MAX_DEPTH)
      return cursor.hasRefusal ? undefined : value
    } catch {
      return undefined
    } finally {
      bytes[end] = following
    }
  }

  return (text) => {
    if (text.length > LONGEST_TEXT) return NO_SPAN
    const encoded = encoder.encodeInto(text, bytes)
    cursor.sliceable = text
    cursor.slowWork = 0
    // Only in ASCII is the offset of a character that of its byte.
    return encoded.read === text.length && encoded.written === text.length ? read : NO_SPAN
  }
}
