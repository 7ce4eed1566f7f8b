// A writer as generated source, for rows that have the keys of a sample. It does what `putValue` does, with the text
// between the values written in.
import { generated } from '../../engine/compile/compile.js'
import { spellingOf } from '../../json/keys.js'
import { isPlain } from '../../model/access.js'
import { putValue, UNUSUAL } from './bytes.js'

/** Gives `UNUSUAL` for a row with other keys too. `view` is of the same bytes, and throws at their end. */
export type PutRow = (buffer: Buffer, view: DataView, start: number, row: unknown) => number

/** In characters. With more keys than this, the function is too long for the JavaScript engine to optimise. */
const ROOM_FOR_KEYS = 2000

const hasJust = (object: object, keys: ReadonlyArray<string>): boolean => {
  let count = 0
  // In this spelling, the JavaScript engine knows from the loop whether a key is the object's own.
  for (const key in object)
    if (key !== keys[count++] || !Object.prototype.hasOwnProperty.call(object, key)) return false
  return count === keys.length
}

/** Leaves the function unless the value of that name is a plain object with just the keys of that list, in its order. */
const testOf = (name: string, keys: string): string =>
  `if(typeof ${name}!=='object'||${name}===null||${name}.toJSON!==undefined||Array.isArray(${name})
    ||Object.getPrototypeOf(${name})!==Object.prototype||!hasJust(${name},${keys}))return ${UNUSUAL};`

/** Four bytes at a time. What it writes past the end of the text is written over later. */
const phraseOf = (text: string): string => {
  const { words, length } = spellingOf(text)
  return `${words.map((word, index) => `view.setInt32(at+${4 * index},${word},true);`).join('')}at+=${length};`
}

/** The sample is parsed JSON, and `ending` follows each row. */
export const generatedWriter = (sample: unknown, ending: string): PutRow | undefined => {
  const tests: Array<string> = []
  const writes: Array<string> = []
  const lists: Record<string, ReadonlyArray<string>> = {}
  let room = ROOM_FOR_KEYS
  let text = ''

  const addValue = (source: string): void => {
    writes.push(`${phraseOf(text)}at=putValue(buffer,at,${source},0);if(at===${UNUSUAL})return at;`)
    text = ''
  }

  const add = (part: unknown, source: string): void => {
    if (!isPlain(part)) return addValue(source)
    const keys = Object.keys(part)
    room -= JSON.stringify(keys).length
    if (room < 0) return addValue(source)
    const name = `v${tests.length}`
    lists[`keysOf${name}`] = keys
    tests.push(`const ${name}=${source};${testOf(name, `keysOf${name}`)}`)
    text += '{'
    for (const [index, key] of keys.entries()) {
      text += `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`
      add(part[key], `${name}[${JSON.stringify(key)}]`)
    }
    text += '}'
  }

  add(sample, 'row')
  const body = `${tests.join('')}${writes.join('')}${phraseOf(text + ending)}return at`
  return generated<PutRow>({ ...lists, hasJust, putValue }, `function(buffer,view,at,row){${body}}`)
}
