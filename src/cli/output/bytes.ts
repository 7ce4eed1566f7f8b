// Values as the bytes of JSON, each spelled as `JSON.stringify` spells it. A function takes the offset to write at, and
// gives the one after what it wrote. None looks for room: a buffer ignores a byte past its end, and the offset tells.
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  POINT,
  QUOTE,
  ZERO,
} from '../../json/grammar.js'
import type { Bag } from '../../model/access.js'
import { isDate } from '../../model/shape/shape.js'

/** In place of an offset, for a value that is not written here. */
export const UNUSUAL = -1

/** The most bytes of UTF-8 for one unit of a string. */
export const WIDEST = 3
/** Beyond this many characters, calling the host pays off. */
const SHORT = 96
/** A value that is deeper may contain itself. */
const DEEPEST = 64

export const putAscii = (buffer: Buffer, start: number, text: string): number => {
  const { length } = text
  for (let index = 0; index < length; index++) buffer[start + index] = text.charCodeAt(index)
  return start + length
}

const putByHost = (buffer: Buffer, start: number, value: unknown): number => {
  const text = JSON.stringify(value)
  return start + WIDEST * text.length > buffer.length ? UNUSUAL : start + buffer.write(text, start)
}

/** A fraction is worked out here if it has up to nine digits before its point and six after it, which a number keeps. */
const BILLION = 1e9
const MILLION = 1e6

/**
 * One function, and so too long to be inlined: the JavaScript engine would optimise short ones again for each field that
 * calls them, which costs as much as writing 100,000 rows.
 */
const putScalar = (buffer: Buffer, start: number, value: unknown): number => {
  let at = start
  if (typeof value === 'string') {
    const { length } = value
    if (length > SHORT) return putByHost(buffer, start, value)
    buffer[at++] = QUOTE
    for (let index = 0; index < length; index++) {
      const code = value.charCodeAt(index)
      if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) return putByHost(buffer, start, value)
      buffer[at++] = code
    }
    buffer[at] = QUOTE
    return at + 1
  }

  if (typeof value === 'boolean' || value === null) return putAscii(buffer, at, `${value}`)
  if (typeof value !== 'number' || !Number.isFinite(value)) return UNUSUAL
  if (value < 0) buffer[at++] = MINUS
  const size = Math.abs(value)
  const whole = size | 0
  if (whole === size) {
    let end = at + 1
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++
    for (let place = end - 1, rest = whole; place >= at; place--, rest = (rest / 10) | 0)
      buffer[place] = ZERO + (rest % 10)
    return end
  }

  const millionths = Math.floor(size * MILLION + 0.5)
  if (size >= BILLION || millionths / MILLION !== size) return putAscii(buffer, at, `${size}`)
  const point = putScalar(buffer, at, whole)
  // The million keeps the zeros at the front, and its own digit makes way for the point.
  let end = putScalar(buffer, point, (MILLION + millionths - whole * MILLION) | 0)
  buffer[point] = POINT
  while (buffer[end - 1] === ZERO) end--
  return end
}

const putItems = (buffer: Buffer, start: number, items: ReadonlyArray<unknown>, depth: number): number => {
  buffer[start] = OPEN_ARRAY
  let at = start + 1
  for (let index = 0; index < items.length; index++) {
    if (index > 0) buffer[at++] = COMMA
    at = putValue(buffer, at, items[index], depth)
    if (at === UNUSUAL) return at
  }
  buffer[at] = CLOSE_ARRAY
  return at + 1
}

const putFields = (buffer: Buffer, start: number, object: Bag, depth: number): number => {
  buffer[start] = OPEN_OBJECT
  let at = start + 1
  for (const key in object) {
    // In this spelling, the JavaScript engine knows the answer from the loop.
    if (!Object.prototype.hasOwnProperty.call(object, key)) return UNUSUAL
    const field = object[key]
    if (field === undefined) continue
    if (at > start + 1) buffer[at++] = COMMA
    at = putScalar(buffer, at, key)
    if (at === UNUSUAL) return at
    buffer[at] = COLON
    at = putValue(buffer, at + 1, field, depth)
    if (at === UNUSUAL) return at
  }
  buffer[at] = CLOSE_OBJECT
  return at + 1
}

const putContainer = (buffer: Buffer, start: number, value: Bag, depth: number): number => {
  if (value['toJSON'] !== undefined)
    return isDate(value) && value.toJSON === Date.prototype.toJSON ? putByHost(buffer, start, value) : UNUSUAL
  if (depth > DEEPEST) return UNUSUAL
  if (Array.isArray(value)) return putItems(buffer, start, value, depth)
  return Object.getPrototypeOf(value) === Object.prototype ? putFields(buffer, start, value, depth) : UNUSUAL
}

export const putValue = (buffer: Buffer, start: number, value: unknown, depth: number): number =>
  typeof value === 'object' && value !== null
    ? putContainer(buffer, start, value as Bag, depth + 1)
    : putScalar(buffer, start, value)
