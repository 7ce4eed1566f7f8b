// Builds the wanted parts of a JSON value, and only checks the others. Each reader leaves `cursor.at` after its value.
import { objectMaker } from '../engine/compile/compile.js'
import { writeKey, type Bag } from '../model/access.js'
import { memo } from '../model/memo.js'
import { startOf, type Cursor } from './cursor.js'
import * as grammar from './grammar.js'
import { keysFor, readKey, UNWANTED, type Keys } from './keys.js'
import { CALL, passedString, readNumber, readString, textBetween } from './scalars.js'
import { WHOLE_VALUE, type Wanted } from './wanted.js'

const { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, FIRST_OF_NULL, FIRST_OF_TRUE, MINUS, OPEN_ARRAY, OPEN_OBJECT, QUOTE } =
  grammar
const { isDigit, malformed, passClose, passColon, passKey, passSpace, passValue, passWord, tooDeep } = grammar

/** Reads the object or array at `start`. */
export type Reader = (cursor: Cursor, start: number, depthLeft: number) => unknown

/** A reader that is made at its first use, since a recursive one contains itself. */
interface Part {
  read: Reader
}

const readValue = (cursor: Cursor, start: number, depthLeft: number, part: Part): unknown => {
  const byte = cursor.bytes[start]
  if (byte === QUOTE) return readString(cursor, start)
  if (byte === MINUS || isDigit(byte)) return readNumber(cursor, start)
  if (byte === OPEN_OBJECT || byte === OPEN_ARRAY)
    return depthLeft > 0 ? part.read(cursor, start, depthLeft) : tooDeep(start)
  cursor.at = passWord(cursor, start)
  return byte === FIRST_OF_NULL ? null : byte === FIRST_OF_TRUE
}

const readItems = (cursor: Cursor, start: number, depthLeft: number, item: Part): Array<unknown> => {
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
  return items
}

/** The keys of an object that are wanted, where no others are. */
interface Fields {
  readonly names: ReadonlyArray<string>
  readonly keys: Keys
  readonly parts: ReadonlyArray<Part>
  /** Makes the object at once, from a value for each name. */
  readonly make: ((values: ReadonlyArray<unknown>) => Bag) | undefined
}

const objectOf = (names: ReadonlyArray<string>, values: ReadonlyArray<unknown>): Bag => {
  const object: Bag = {}
  for (let place = 0; place < names.length; place++)
    if (values[place] !== undefined) writeKey(object, names[place] as string, values[place])
  return object
}

const readFields = (cursor: Cursor, start: number, depthLeft: number, { names, keys, parts, make }: Fields): Bag => {
  const { bytes } = cursor
  const values = new Array<unknown>(names.length)
  let lacking = names.length
  let likely = 0
  let at = passSpace(bytes, start + 1)
  for (let hasMore = bytes[at] !== CLOSE_OBJECT; hasMore;) {
    const place = readKey(cursor, at, keys, likely)
    at = passColon(cursor, cursor.at)
    if (place === UNWANTED) at = passValue(cursor, at, depthLeft - 1)
    else {
      if (values[place] === undefined) lacking--
      values[place] = readValue(cursor, at, depthLeft - 1, parts[place] as Part)
      at = cursor.at
      likely = place + 1
    }
    at = passSpace(bytes, at)
    hasMore = bytes[at] === COMMA
    if (hasMore) at = passSpace(bytes, at + 1)
  }
  cursor.at = passClose(cursor, at, CLOSE_OBJECT)
  return make && lacking === 0 ? make(values) : objectOf(names, values)
}

/** Reads every key of an object. One for which `partFor` has no reader gets `null` for its value. */
const readEntries = (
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
    cursor.slowWork += CALL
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

const readWhole: Reader = (cursor, start, depthLeft) => {
  cursor.sawLongNumber = false
  const end = (cursor.at = passValue(cursor, start, depthLeft))
  if (!cursor.sawLongNumber) return JSON.parse(textBetween(cursor, start, end))
  cursor.slowWork += end - start
  return EXACTLY.read(cursor, start, depthLeft)
}

const readersFor = (generates: boolean): ((wanted: Wanted) => Reader) => {
  const partOf = (wanted: () => Wanted): Part => {
    const part: Part = { read: (...where) => (part.read = readerOf(wanted()))(...where) }
    return part
  }

  const objectReader = ({ fields, others }: Wanted): Reader => {
    const parts = new Map([...(fields ?? [])].map(([name, wanted]) => [name, partOf(wanted)]))
    if (others) {
      const other = others === 'names' ? undefined : partOf(others)
      const partFor = (key: string): Part | undefined => parts.get(key) ?? other
      return (cursor, start, depthLeft) => readEntries(cursor, start, depthLeft, partFor)
    }
    if (!fields) return readWhole
    const names = [...parts.keys()]
    const table = {
      names,
      keys: keysFor(names),
      parts: [...parts.values()],
      make: generates ? objectMaker<Bag>(names) : undefined,
    }
    return (cursor, start, depthLeft) => readFields(cursor, start, depthLeft, table)
  }

  const readerOf: (wanted: Wanted) => Reader = memo((wanted: Wanted): Reader => {
    if (wanted === WHOLE_VALUE) return readWhole
    const readObject = objectReader(wanted)
    const item = wanted.items && partOf(wanted.items)
    return (cursor, start, depthLeft) => {
      if (cursor.bytes[start] === OPEN_OBJECT) return readObject(cursor, start, depthLeft)
      return item ? readItems(cursor, start, depthLeft, item) : readWhole(cursor, start, depthLeft)
    }
  })
  return readerOf
}

/** Reads a whole text. It throws `Stopped` at the first fault. */
export type Scanner = (cursor: Cursor, maxDepth: number) => unknown

export const scannerFor = (wanted: Wanted, generates: boolean): Scanner => {
  const root = { read: readersFor(generates)(wanted) }
  return (cursor, maxDepth) => {
    const value = readValue(cursor, passSpace(cursor.bytes, startOf(cursor)), maxDepth, root)
    const end = passSpace(cursor.bytes, cursor.at)
    return end === cursor.length ? value : malformed(cursor, end, 'the end of the text')
  }
}
