// Strings and numbers, made from their bytes. Unless the cursor allows it, none is a slice of a larger string.
import { exactly } from '../checks/numerals.js'
import { Refusal, refuse } from '../model/error.js'
import type { Cursor } from './cursor.js'
import { isDigit, isExponent, MINUS, passNumber, passString, POINT, SAFE_DIGITS, ZERO } from './grammar.js'
import { nearestQuotient } from './quotient.js'

/** Beyond this many characters, a call of the host's decoder pays off. */
const SHORT = 40
/** What such a call costs, as the bytes that `JSON.parse` reads in that time. */
const CALL = 48

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true })

export const textBetween = (cursor: Cursor, start: number, end: number): string => {
  cursor.slowWork += end - start + CALL
  const text = decoder.decode(cursor.bytes.subarray(start, end))
  if (text.length !== end - start && text.includes('\ufffd')) cursor.hasReplacement = true
  return text
}

/** For each length, the arguments of `fromCharCode`. */
const CODES = /* @__PURE__ */ Array.from({ length: SHORT + 1 }, (_, length) => Array.from({ length }, () => 0))

const asciiBetween = (cursor: Cursor, start: number, end: number): string => {
  const { bytes, sliceable } = cursor
  if (sliceable !== undefined) return sliceable.slice(start, end)
  const codes = CODES[end - start]
  if (!codes) return textBetween(cursor, start, end)
  cursor.slowWork += end - start
  for (let at = start; at < end; at++) codes[at - start] = bytes[at] as number
  return String.fromCharCode.apply(undefined, codes)
}

/** The string that was passed last, which starts at this quote and ends after that one. */
export const passedString = (cursor: Cursor, start: number, end: number): string =>
  cursor.isPlainText
    ? asciiBetween(cursor, start + 1, end - 1)
    : (JSON.parse(textBetween(cursor, start, end)) as string)

export const readString = (cursor: Cursor, start: number): string =>
  passedString(cursor, start, (cursor.at = passString(cursor, start)))

const ROUNDED = /* @__PURE__ */ refuse('is a number that would be rounded; write it as a string in the JSON')

/** Whether a number cannot have been rounded, but for the digits of its fraction. */
export const isOrdinary = (value: number): boolean => value !== 0 && Math.abs(value) <= Number.MAX_SAFE_INTEGER

const readAnyNumber = (cursor: Cursor, start: number): number | Refusal => {
  const numeral = asciiBetween(cursor, start, (cursor.at = passNumber(cursor, start)))
  const value = Number(numeral)
  if (isOrdinary(value) || !(exactly(numeral) instanceof Refusal)) return value
  cursor.hasRefusal = true
  return ROUNDED
}

/** The most digits of a numeral that is worked out here. */
const MOST_DIGITS = 19

const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`))

/** The first digits and a power of ten are exact, so one division rounds rightly. Any more digits go to a tail. */
export const readNumber = (cursor: Cursor, start: number): number | Refusal => {
  const { bytes } = cursor
  const first = bytes[start] === MINUS ? start + 1 : start
  let head = 0
  let at = first
  for (; isDigit(bytes[at]); at++) head = head * 10 + ((bytes[at] as number) - ZERO)
  const isOdd = at === first || at - first > SAFE_DIGITS || (bytes[first] === ZERO && at > first + 1)
  if (isOdd) return readAnyNumber(cursor, start)
  let size = head
  if (bytes[at] === POINT) {
    const fraction = ++at
    for (; isDigit(bytes[at]) && at - first <= SAFE_DIGITS; at++) head = head * 10 + ((bytes[at] as number) - ZERO)
    const endOfHead = at
    let tail = 0
    for (; isDigit(bytes[at]); at++) tail = tail * 10 + ((bytes[at] as number) - ZERO)
    if (at === fraction || at - first > MOST_DIGITS + 1) return readAnyNumber(cursor, start)
    const divisor = POWERS_OF_TEN[at - fraction] as number
    size =
      at === endOfHead ? head / divisor : nearestQuotient(head, POWERS_OF_TEN[at - endOfHead] as number, tail, divisor)
  }
  if (Number.isNaN(size) || isExponent(bytes[at])) return readAnyNumber(cursor, start)
  cursor.at = at
  return first === start ? size : -size
}
