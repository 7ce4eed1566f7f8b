// Tells which of an object's wanted keys stands in the text, without making a string of it.
import type { Cursor } from './cursor.js'
import { passKey } from './grammar.js'
import { passedString } from './scalars.js'

export const UNWANTED = -1

/** A key as it is usually written, quotes included. */
export interface Spelling {
  readonly length: number
  /** Its bytes, four to a word. The last word is filled up with zeros, which `lastMask` hides in the text. */
  readonly words: ReadonlyArray<number>
  readonly lastMask: number
}

export interface Keys {
  readonly spellings: ReadonlyArray<Spelling>
  /** The places of the keys, by `bucketOf`. */
  readonly buckets: ReadonlyArray<ReadonlyArray<number>>
  readonly places: ReadonlyMap<string, number>
}

const bucketOf = (bytes: Uint8Array, start: number, end: number, count: number): number => {
  const ends = (bytes[start + 1] as number) * 31 + (bytes[end - 2] as number)
  const middle = (bytes[(start + end) >> 1] as number) * 17 + (end - start > 3 ? (bytes[end - 3] as number) * 199 : 0)
  return (ends + middle + (end - start) * 7) & (count - 1)
}

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text)

export const spellingOf = (text: string): Spelling => {
  const bytes = encoded(text)
  const padded = new Uint8Array(Math.ceil(bytes.length / 4) * 4)
  padded.set(bytes)
  const view = new DataView(padded.buffer)
  return {
    length: bytes.length,
    words: Array.from({ length: padded.length / 4 }, (_, word) => view.getInt32(word * 4, true)),
    lastMask: (-1 >>> (8 * (padded.length - bytes.length))) | 0,
  }
}

export const keysFor = (names: ReadonlyArray<string>): Keys => {
  const written = names.map((name) => JSON.stringify(name))
  const count = 2 ** Math.ceil(Math.log2(4 * names.length + 1))
  const buckets = Array.from({ length: count }, (): Array<number> => [])
  written.map(encoded).forEach((bytes, place) => buckets[bucketOf(bytes, 0, bytes.length, count)]?.push(place))
  return { spellings: written.map(spellingOf), buckets, places: new Map(names.map((name, place) => [name, place])) }
}

/** It stops at the first word that differs, and so never reads past the zeros after the text. */
const standsAt = ({ words, lastMask }: Spelling, view: DataView, start: number): boolean => {
  const last = words.length - 1
  for (let word = 0; word < last; word++) if (view.getInt32(start + 4 * word, true) !== words[word]) return false
  return (view.getInt32(start + 4 * last, true) & lastMask) === words[last]
}

/** The place of the key at `start`, which `cursor.at` is left after. */
export const readKey = (cursor: Cursor, start: number, { spellings, buckets, places }: Keys): number => {
  const end = (cursor.at = passKey(cursor, start))
  const bucket = buckets[bucketOf(cursor.bytes, start, end, buckets.length)] as ReadonlyArray<number>
  for (let index = 0; index < bucket.length; index++) {
    const place = bucket[index] as number
    if (standsAt(spellings[place] as Spelling, cursor.words, start)) return place
  }
  // An escape can spell any key in another way.
  return cursor.isPlainText ? UNWANTED : (places.get(passedString(cursor, start, end)) ?? UNWANTED)
}
