// A buffer that grows, and the scalars of JSON as bytes in it. Each is spelled as `JSON.stringify` spells it.
import { BACKSLASH, MINUS, POINT, QUOTE, ZERO } from '../../json/grammar.js'
import type { Spelling } from '../../json/keys.js'

/** The most bytes of UTF-8 for one unit of a string. */
const WIDEST = 3
/** No number is longer. */
const LONGEST_NUMBER = 25
/** Beyond this many characters, calling the host pays off. */
const SHORT = 96

/** A fraction is worked out here if it has up to nine digits before its point and six after it, which a number keeps. */
const BILLION = 1e9
const MILLION = 1e6

/** The millionths after the point, or -1 for a number that has other digits too. */
const millionthsIn = (size: number): number => {
  const all = Math.floor(size * MILLION + 0.5)
  return size < BILLION && all / MILLION === size ? (all - (size | 0) * MILLION) | 0 : -1
}

const putWhole = (buffer: Buffer, start: number, whole: number): number => {
  let end = start + 1
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++
  for (let at = end - 1, rest = whole; at >= start; at--, rest = (rest / 10) | 0) buffer[at] = ZERO + (rest % 10)
  return end
}

const putFraction = (buffer: Buffer, start: number, millionths: number): number => {
  // The million keeps the zeros at the front, and its own digit makes way for the point.
  let end = putWhole(buffer, start, MILLION + millionths)
  buffer[start] = POINT
  while (buffer[end - 1] === ZERO) end--
  return end
}

export class Bytes {
  buffer = Buffer.allocUnsafeSlow(2 ** 18)
  view = new DataView(this.buffer.buffer)
  length = 0

  makeRoom(size: number): void {
    if (this.length + size > this.buffer.length) this.grow(size)
  }

  grow(size: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + size))
    this.buffer.copy(larger, 0, 0, this.length)
    this.buffer = larger
    this.view = new DataView(larger.buffer)
  }

  byte(byte: number): void {
    this.makeRoom(1)
    this.buffer[this.length++] = byte
  }

  /** For text that is written again and again, such as a key. It goes four bytes at a time. */
  phrase({ words, length }: Spelling): void {
    this.makeRoom(length + 3)
    const { view, length: start } = this
    for (let word = 0; word < words.length; word++) view.setInt32(start + 4 * word, words[word] as number, true)
    this.length = start + length
  }

  text(text: string): void {
    this.makeRoom(WIDEST * text.length)
    this.length += this.buffer.write(text, this.length)
  }

  string(text: string): void {
    if (text.length > SHORT) return this.text(JSON.stringify(text))
    this.makeRoom(text.length + 2)
    const { buffer } = this
    let at = this.length
    buffer[at++] = QUOTE
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) return this.text(JSON.stringify(text))
      buffer[at++] = code
    }
    buffer[at++] = QUOTE
    this.length = at
  }

  /** It must be finite. */
  number(value: number): void {
    this.makeRoom(LONGEST_NUMBER)
    const size = Math.abs(value)
    const whole = size | 0
    const millionths = whole === size ? 0 : millionthsIn(size)
    if (millionths < 0) return this.numeral(String(value))
    const { buffer } = this
    let at = this.length
    if (value < 0) buffer[at++] = MINUS
    at = putWhole(buffer, at, whole)
    this.length = millionths === 0 ? at : putFraction(buffer, at, millionths)
  }

  numeral(numeral: string): void {
    const { buffer, length: start } = this
    for (let index = 0; index < numeral.length; index++) buffer[start + index] = numeral.charCodeAt(index)
    this.length = start + numeral.length
  }
}
