// The UTF-8 bytes of a text, and how far they have been read.
import type { Problem } from '../model/error.js'

export interface Cursor {
  /** The text, and then zeros. No rule of the grammar takes a zero, so no loop needs to test for the end. */
  readonly bytes: Uint8Array
  readonly words: DataView
  length: number
  /** The same text, if it is all ASCII and a string may be a slice of it, which keeps it alive. */
  sliceable: string | undefined
  /** Where the value that was last read ends. */
  at: number
  /** Whether the string that was last passed had an escape or a character beyond ASCII. */
  isPlainText: boolean
  /** Whether a number was passed that is long enough to be rounded. */
  sawLongNumber: boolean
  /** Whether a number that was built is a `Refusal`. */
  hasRefusal: boolean
  /** Whether a string that was built has U+FFFD, which may stand for a lone surrogate of the text. */
  hasReplacement: boolean
  /** The work that `JSON.parse` would have done faster, counted as bytes. */
  slowWork: number
}

/** Thrown at the first byte that the scanner cannot take. */
export class Stopped {
  readonly at: number
  readonly problem: Problem
  constructor(at: number, problem: Problem) {
    this.at = at
    this.problem = problem
  }
}

/** The zeros after the text: as many as one read of a word can overshoot it by. */
export const PADDING = 8
/** Texts up to this size share one buffer, as allocating costs more than reading a small one. */
const SHARED = 2 ** 20

export const cursorOver = (bytes: Uint8Array): Cursor => ({
  bytes,
  words: new DataView(bytes.buffer),
  length: 0,
  sliceable: undefined,
  at: 0,
  isPlainText: true,
  sawLongNumber: false,
  hasRefusal: false,
  hasReplacement: false,
  slowWork: 0,
})

let shared: Cursor | undefined

/** No code of the user's runs during a scan, so two scans never share the buffer at once. */
const withRoomFor = (size: number): Cursor =>
  size > SHARED ? cursorOver(new Uint8Array(size + PADDING)) : (shared ??= cursorOver(new Uint8Array(SHARED + PADDING)))

const ready = (cursor: Cursor, length: number): Cursor => {
  cursor.words.setInt32(length, 0)
  cursor.words.setInt32(length + 4, 0)
  cursor.length = length
  cursor.hasRefusal = false
  cursor.hasReplacement = false
  cursor.slowWork = 0
  return cursor
}

export const cursorOfBytes = (bytes: Uint8Array): Cursor => {
  const cursor = withRoomFor(bytes.length)
  cursor.bytes.set(bytes)
  return ready(cursor, bytes.length)
}

const encoder = /* @__PURE__ */ new TextEncoder()

/** A lone surrogate becomes U+FFFD here. */
export const cursorOfText = (text: string): Cursor => {
  const cursor = withRoomFor(text.length)
  const { read, written } = encoder.encodeInto(text, cursor.bytes)
  const fits = read === text.length && written + PADDING <= cursor.bytes.length
  const encoded = fits ? ready(cursor, written) : cursorOfBytes(encoder.encode(text))
  // Only ASCII is encoded as fast as it is copied.
  if (encoded.length > text.length) encoded.slowWork = (text.length >> 2) + encoded.length - text.length
  return encoded
}

/** Where the value starts, after a byte-order mark. */
export const startOf = ({ words }: Cursor): number => (words.getUint32(0) >>> 8 === 0xefbbbf ? 3 : 0)

/** The line and column of a byte, counted from 1. A column is a character. */
export const positionOf = (cursor: Cursor, at: number): { readonly line: number; readonly column: number } => {
  const { bytes } = cursor
  let line = 1
  let column = 1
  for (let index = startOf(cursor); index < at; index++) {
    const byte = bytes[index] as number
    if (byte === 0x0a || (byte === 0x0d && bytes[index + 1] !== 0x0a)) {
      line++
      column = 1
    } else if (byte >> 6 !== 0b10) column++
  }
  return { line, column }
}
