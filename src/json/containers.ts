// Objects and arrays, made from their bytes. Each reader leaves `cursor.at` after its value.
import { writeKey, type Bag } from '../model/access.js'
import type { Cursor } from './cursor.js'
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  FIRST_OF_NULL,
  FIRST_OF_TRUE,
  isDigit,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  passClose,
  passColon,
  passKey,
  passSpace,
  passValue,
  passWord,
  QUOTE,
  tooDeep,
} from './grammar.js'
import { readKey, UNWANTED, type Keys } from './keys.js'
import { passedString, readNumber, readString, textBetween } from './scalars.js'

/** What it costs to write a field whose key is only known as data, as the bytes that `JSON.parse` reads in that time. */
const BY_KEY = 20

/** Reads the object or array at `start`. */
export type Reader = (cursor: Cursor, start: number, depthLeft: number) => unknown

/** A reader that is made at its first use, since a recursive one contains itself. */
export interface Part {
  read: Reader
}

export const readValue = (cursor: Cursor, start: number, depthLeft: number, part: Part): unknown => {
  const byte = cursor.bytes[start]
  if (byte === QUOTE) return readString(cursor, start)
  if (byte === MINUS || isDigit(byte)) return readNumber(cursor, start)
  if (byte === OPEN_OBJECT || byte === OPEN_ARRAY)
    return depthLeft > 0 ? part.read(cursor, start, depthLeft) : tooDeep(start)
  cursor.at = passWord(cursor, start)
  return byte === FIRST_OF_NULL ? null : byte === FIRST_OF_TRUE
}

export const readItems = (cursor: Cursor, start: number, depthLeft: number, item: Part): Array<unknown> => {
  const { bytes } = cursor
  const items: Array<unknown> = []
  let at = passSpace(bytes, start + 1)
  for (let hasMore = bytes[at] !== CLOSE_ARRAY; hasMore;) {
    items.push(readValue(cursor, at, depthLeft - 1, item))
    at = passSpace(bytes, cursor.at)
    hasMore = bytes[at] === COMMA
    if (hasMore) at = passSpace(bytes, at + 1)
  }
  cursor.at = passClose(cursor, at, CLOSE_ARRAY)
  // `JSON.parse` is at its best on a list of strings or numbers.
  if (typeof items[0] !== 'object') cursor.slowWork += cursor.at - start
  return items
}

/** The keys of an object that are wanted, where no others are. */
export interface Fields {
  readonly names: ReadonlyArray<string>
  readonly keys: Keys
  readonly parts: ReadonlyArray<Part>
}

export const objectOf = (names: ReadonlyArray<string>, values: ReadonlyArray<unknown>): Bag => {
  const object: Bag = {}
  for (let place = 0; place < names.length; place++)
    if (values[place] !== undefined) writeKey(object, names[place] as string, values[place])
  return object
}

export const readFields = (cursor: Cursor, start: number, depthLeft: number, { names, keys, parts }: Fields): Bag => {
  const { bytes } = cursor
  const values = new Array<unknown>(names.length)
  let at = passSpace(bytes, start + 1)
  for (let hasMore = bytes[at] !== CLOSE_OBJECT; hasMore;) {
    const place = readKey(cursor, at, keys)
    at = passColon(cursor, cursor.at)
    if (place === UNWANTED) at = passValue(cursor, at, depthLeft - 1)
    else {
      values[place] = readValue(cursor, at, depthLeft - 1, parts[place] as Part)
      at = cursor.at
      cursor.slowWork += BY_KEY
    }
    at = passSpace(bytes, at)
    hasMore = bytes[at] === COMMA
    if (hasMore) at = passSpace(bytes, at + 1)
  }
  cursor.at = passClose(cursor, at, CLOSE_OBJECT)
  return objectOf(names, values)
}

/** Reads every key of an object. One for which `partFor` has no reader gets `null` for its value. */
export const readEntries = (
  cursor: Cursor,
  start: number,
  depthLeft: number,
  partFor: (key: string) => Part | undefined,
): Bag => {
  const { bytes } = cursor
  const object: Bag = {}
  let at = passSpace(bytes, start + 1)
  for (let hasMore = bytes[at] !== CLOSE_OBJECT; hasMore;) {
    const end = passKey(cursor, at)
    const key = passedString(cursor, at, end)
    const part = partFor(key)
    at = passColon(cursor, end)
    if (!part) cursor.at = passValue(cursor, at, depthLeft - 1)
    writeKey(object, key, part ? readValue(cursor, at, depthLeft - 1, part) : null)
    cursor.slowWork += 2 * BY_KEY
    at = passSpace(bytes, cursor.at)
    hasMore = bytes[at] === COMMA
    if (hasMore) at = passSpace(bytes, at + 1)
  }
  cursor.at = passClose(cursor, at, CLOSE_OBJECT)
  return object
}

/** Builds everything here, so that each number is seen. */
const EXACTLY: Part = {
  read: (cursor, start, depthLeft) =>
    cursor.bytes[start] === OPEN_ARRAY
      ? readItems(cursor, start, depthLeft, EXACTLY)
      : readEntries(cursor, start, depthLeft, () => EXACTLY),
}

export const readWhole: Reader = (cursor, start, depthLeft) => {
  cursor.sawLongNumber = false
  const end = (cursor.at = passValue(cursor, start, depthLeft))
  if (!cursor.sawLongNumber) return JSON.parse(textBetween(cursor, start, end))
  cursor.slowWork += end - start
  return EXACTLY.read(cursor, start, depthLeft)
}
