// Builds the wanted parts of a JSON text, and only checks the others.
import { memo } from '../model/memo.js'
import { readEntries, readFields, readItems, readValue, readWhole, type Part, type Reader } from './containers.js'
import type { Cursor } from './cursor.js'
import { generatedReader } from './generate.js'
import { malformed, OPEN_OBJECT, passSpace } from './grammar.js'
import { keysFor } from './keys.js'
import { WHOLE_VALUE, type Wanted } from './wanted.js'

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
    const table = { names, keys: keysFor(names), parts: [...parts.values()] }
    const reader = generates ? generatedReader(table) : undefined
    return reader ?? ((cursor, start, depthLeft) => readFields(cursor, start, depthLeft, table))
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

/** Reads from `start` to the end of the text. It throws `Stopped` at the first fault. */
export type Scanner = (cursor: Cursor, start: number, maxDepth: number) => unknown

export const scannerFor = (wanted: Wanted, generates: boolean): Scanner => {
  const root = { read: readersFor(generates)(wanted) }
  return (cursor, start, maxDepth) => {
    const value = readValue(cursor, passSpace(cursor.bytes, start), maxDepth, root)
    const end = passSpace(cursor.bytes, cursor.at)
    return end === cursor.length ? value : malformed(cursor, end, 'the end of the text')
  }
}
