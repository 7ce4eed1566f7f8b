// Passes over JSON (RFC 8259) and checks all of it. Each function takes where something starts, and gives where it ends.
import { Stopped, type Cursor } from './cursor.js'

export const QUOTE = 0x22
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const OPEN_ARRAY = 0x5b
export const CLOSE_ARRAY = 0x5d
export const OPEN_OBJECT = 0x7b
export const CLOSE_OBJECT = 0x7d
export const FIRST_OF_FALSE = 0x66
export const FIRST_OF_NULL = 0x6e
export const FIRST_OF_TRUE = 0x74
export const COLON = 0x3a
export const BACKSLASH = 0x5c
const PLUS = 0x2b

export const malformed = (cursor: Cursor, at: number, expected: string): never => {
  const ending = at >= cursor.length ? ', but the text ends' : ''
  throw new Stopped(at, { code: 'invalid_value', message: `is not valid JSON: expected ${expected}${ending}` })
}

export const tooDeep = (at: number): never => {
  throw new Stopped(at, { code: 'too_deep', message: 'is nested deeper than maxDepth allows' })
}

export const passSpace = (bytes: Uint8Array, start: number): number => {
  let at = start
  let byte = bytes[at] as number
  while (byte <= 0x20 && (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09))
    byte = bytes[++at] as number
  return at
}

export const isDigit = (byte: number | undefined): boolean => ((byte as number) - ZERO) >>> 0 < 10

const isHex = (byte: number | undefined): boolean => isDigit(byte) || (((byte as number) | 0x20) - 0x61) >>> 0 < 6

const ESCAPED = /* @__PURE__ */ Array.from('"\\/bfnrt', (letter) => letter.charCodeAt(0))

const passEscape = (cursor: Cursor, start: number): number => {
  const { bytes } = cursor
  const letter = bytes[start + 1] as number
  if (letter !== 0x75) return ESCAPED.includes(letter) ? start + 2 : malformed(cursor, start + 1, 'an escape')
  for (let at = start + 2; at < start + 6; at++) if (!isHex(bytes[at])) malformed(cursor, at, 'a hexadecimal digit')
  return start + 6
}

const notUtf8 = (at: number): never => {
  throw new Stopped(at, { code: 'invalid_value', message: 'is not valid UTF-8' })
}

/** One character of two to four bytes, by table 3-7 of the Unicode Standard. */
const passCharacter = (bytes: Uint8Array, start: number): number => {
  const first = bytes[start] as number
  const second = bytes[start + 1] as number
  if (first < 0xc2 || first > 0xf4 || second >> 6 !== 0b10) notUtf8(start)
  if (first < 0xe0) return start + 2
  const isOverlong = (first === 0xe0 && second < 0xa0) || (first === 0xf0 && second < 0x90)
  const isNoCharacter = (first === 0xed && second > 0x9f) || (first === 0xf4 && second > 0x8f)
  if (isOverlong || isNoCharacter || (bytes[start + 2] as number) >> 6 !== 0b10) notUtf8(start)
  if (first < 0xf0) return start + 3
  return (bytes[start + 3] as number) >> 6 === 0b10 ? start + 4 : notUtf8(start)
}

/** The next quote, backslash, control character or byte beyond ASCII. It looks at four bytes at a time. */
export const nextSpecial = (words: DataView, start: number): number => {
  for (let at = start; ; at += 4) {
    const word = words.getInt32(at, true)
    // A subtraction sets a byte's top bit if the byte was smaller. A borrow can only mislead about later bytes.
    const quoteOrControl = ((word ^ 0x02020202) - 0x21212121) | 0
    const backslash = ((word ^ 0x5c5c5c5c) - 0x01010101) | 0
    const found = (quoteOrControl | backslash | word) & 0x80808080
    if (found !== 0) return at + ((31 - Math.clz32(found & (~found + 1))) >> 3)
  }
}

const passRestOfString = (cursor: Cursor, start: number): number => {
  const { bytes, words } = cursor
  cursor.isPlainText = false
  for (let at = start; ;) {
    const byte = bytes[at] as number
    if (byte >= 0x80) at = passCharacter(bytes, at)
    else if (byte === QUOTE) return at + 1
    else if (byte === BACKSLASH) at = passEscape(cursor, at)
    else if (byte < 0x20) malformed(cursor, at, 'the end of the string; a control character needs an escape')
    else at = nextSpecial(words, at)
  }
}

export const passString = (cursor: Cursor, start: number): number => {
  const at = nextSpecial(cursor.words, start + 1)
  if (cursor.bytes[at] !== QUOTE) return passRestOfString(cursor, at)
  cursor.isPlainText = true
  return at + 1
}

const passDigits = (cursor: Cursor, start: number): number => {
  const { bytes } = cursor
  let at = start
  while (isDigit(bytes[at])) at++
  return at > start ? at : malformed(cursor, at, 'a digit')
}

/** A number keeps any 15 digits. */
export const SAFE_DIGITS = 15

export const isExponent = (byte: number | undefined): boolean => ((byte as number) | 0x20) === 0x65

export const passNumber = (cursor: Cursor, start: number): number => {
  const { bytes } = cursor
  let at = bytes[start] === MINUS ? start + 1 : start
  at = bytes[at] === ZERO ? at + 1 : passDigits(cursor, at)
  if (bytes[at] === POINT) at = passDigits(cursor, at + 1)
  if (at - start > SAFE_DIGITS) cursor.sawLongNumber = true
  if (!isExponent(bytes[at])) return at
  cursor.sawLongNumber = true
  return passDigits(cursor, bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1)
}

/** `true`, `false` or `null`, each told by its last four letters as one word. */
export const passWord = (cursor: Cursor, start: number): number => {
  const { bytes, words } = cursor
  if (bytes[start] === FIRST_OF_FALSE && words.getInt32(start + 1) === 0x616c7365) return start + 5
  const word = words.getInt32(start)
  return word === 0x74727565 || word === 0x6e756c6c ? start + 4 : malformed(cursor, start, 'a value')
}

export const passKey = (cursor: Cursor, start: number): number =>
  cursor.bytes[start] === QUOTE ? passString(cursor, start) : malformed(cursor, start, 'a key in double quotes')

/** From the end of a key to the start of its value. */
export const passColon = (cursor: Cursor, start: number): number => {
  const { bytes } = cursor
  const at = bytes[start] === COLON ? start : passSpace(bytes, start)
  return bytes[at] === COLON ? passSpace(bytes, at + 1) : malformed(cursor, at, 'a colon')
}

/** The bracket that must stand where no comma follows a member. */
export const passClose = (cursor: Cursor, at: number, bracket: number): number =>
  cursor.bytes[at] === bracket ? at + 1 : malformed(cursor, at, `a comma or ${String.fromCharCode(bracket)}`)

const passMembers = (cursor: Cursor, start: number, close: number, depthLeft: number): number => {
  if (depthLeft === 0) tooDeep(start)
  const { bytes } = cursor
  let at = passSpace(bytes, start + 1)
  if (bytes[at] === close) return at + 1
  for (;;) {
    if (close === CLOSE_OBJECT) at = passColon(cursor, passKey(cursor, at))
    // Most values are strings, and the recursive call cannot be inlined.
    at = passSpace(bytes, bytes[at] === QUOTE ? passString(cursor, at) : passValue(cursor, at, depthLeft - 1))
    if (bytes[at] !== COMMA) return passClose(cursor, at, close)
    at = passSpace(bytes, at + 1)
  }
}

/** `depthLeft` is how many objects and arrays may still open, one inside another. */
export const passValue = (cursor: Cursor, start: number, depthLeft: number): number => {
  const byte = cursor.bytes[start]
  if (byte === QUOTE) return passString(cursor, start)
  if (byte === OPEN_OBJECT) return passMembers(cursor, start, CLOSE_OBJECT, depthLeft)
  if (byte === OPEN_ARRAY) return passMembers(cursor, start, CLOSE_ARRAY, depthLeft)
  return byte === MINUS || isDigit(byte) ? passNumber(cursor, start) : passWord(cursor, start)
}
