// A writer as generated source, for rows that have the keys of a sample. It does what `putValue` does, with the text
// between the values written in.
import { generated } from '../../engine/compile/compile.js'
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

/**
 * Eight bytes at a time, as the number that has those bits; in UTF-8 they are never those of NaN or infinity. What it
 * writes past the end of the text is written over later.
 */
const phraseOf = (text: string): string => {
  const length = Buffer.byteLength(text)
  const padded = Buffer.from(text + '\0'.repeat(7))
  let code = ''
  for (let at = 0; at < length; at += 8) code += `view.setFloat64(at+${at},${padded.readDoubleLE(at)},true);`
  return `${code}at+=${length};`
}

/** The sample is parsed JSON, and `ending` follows each row. */
export const generatedWriter = (sample: unknown, ending: string): PutRow | undefined => {
  const tests: Array<string> = []
  const writes: Array<string> = []
  const lists: Record<string, ReadonlyArray<string>> = {}
  let room = ROOM_FOR_KEYS
  let text = ''

  const addValue = (part: unknown, source: string): void => {
    const words = typeof part === 'boolean' ? ['true', 'false'] : []
    const spelt = words.map((word) => `if(value===${word}){${phraseOf(word)}}else `).join('')
    writes.push(`${phraseOf(text)}value=${source};${spelt}at=putValue(buffer,at,value,0);if(at===${UNUSUAL})return at;`)
    text = ''
  }

  const add = (part: unknown, source: string): void => {
    if (!isPlain(part)) return addValue(part, source)
    const keys = Object.keys(part)
    room -= JSON.stringify(keys).length
    if (room < 0) return addValue(part, source)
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
  const body = `let value;${tests.join('')}${writes.join('')}${phraseOf(text + ending)}return at`
  return generated<PutRow>({ ...lists, hasJust, putValue }, `function(buffer,view,at,row){${body}}`)
}
