// Results as JSON, straight into bytes. A row that has anything unusual is left to `jsonOf`, which defines the output.
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT } from '../../json/grammar.js'
import { spellingOf, type Spelling } from '../../json/keys.js'
import type { Bag } from '../../model/access.js'
import { Refusal } from '../../model/error.js'
import { isDate } from '../../model/shape/shape.js'
import { Bytes } from './bytes.js'
import { jsonOf } from './json.js'
import type { Writer } from './writer.js'

/** A value that is deeper may contain itself. */
const DEEPEST = 64
/** Keys are remembered by their turn in a row, so there is a limit to how many, and to how long each is. */
const MOST_KEYS = 1024
const LONGEST_KEY = 256

const NULL = spellingOf('null')
const TRUE = spellingOf('true')
const FALSE = spellingOf('false')

class JsonBytes extends Bytes {
  /** The keys of the first rows in the order of their writing, which most later rows have too. */
  readonly keys: Array<string> = []
  readonly phrases: Array<Spelling> = []
  turn = 0

  /** Gives `false`, with some of it written, for a value that is unusual. */
  value(value: unknown, depth: number): boolean {
    if (typeof value === 'string') this.string(value)
    else if (typeof value === 'number' && Number.isFinite(value)) this.number(value)
    else if (typeof value === 'boolean') this.phrase(value ? TRUE : FALSE)
    else if (value === null) this.phrase(NULL)
    else return typeof value === 'object' && depth < DEEPEST && this.container(value as Bag, depth + 1)
    return true
  }

  container(value: Bag, depth: number): boolean {
    if (value['toJSON'] !== undefined) return this.date(value)
    if (Array.isArray(value)) return this.items(value, depth)
    if (Object.getPrototypeOf(value) !== Object.prototype) return false
    this.byte(OPEN_OBJECT)
    const start = this.length
    for (const key in value) {
      // In this spelling, the JavaScript engine knows the answer from the loop.
      if (!Object.prototype.hasOwnProperty.call(value, key)) return false
      const field = value[key]
      const turn = this.turn++
      if (field === undefined) continue
      if (this.length > start) this.byte(COMMA)
      if (this.keys[turn] === key) this.phrase(this.phrases[turn] as Spelling)
      else this.key(key, turn)
      if (!this.value(field, depth)) return false
    }
    this.byte(CLOSE_OBJECT)
    return true
  }

  key(key: string, turn: number): void {
    this.string(key)
    this.byte(COLON)
    if (turn >= MOST_KEYS || key.length > LONGEST_KEY || this.keys[turn] !== undefined) return
    this.keys[turn] = key
    this.phrases[turn] = spellingOf(`${JSON.stringify(key)}:`)
  }

  items(items: ReadonlyArray<unknown>, depth: number): boolean {
    this.byte(OPEN_ARRAY)
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.byte(COMMA)
      if (!this.value(items[index], depth)) return false
    }
    this.byte(CLOSE_ARRAY)
    return true
  }

  date(value: object): boolean {
    if (!isDate(value) || value.toJSON !== Date.prototype.toJSON) return false
    this.text(JSON.stringify(value))
    return true
  }

  row(value: unknown): Refusal | undefined {
    const start = this.length
    this.turn = 0
    try {
      if (this.value(value, 0)) return undefined
    } catch {
      // A getter has thrown, and `jsonOf` knows what to say of that.
    }
    this.length = start
    const text = jsonOf(value)
    if (text instanceof Refusal) return text
    this.text(text)
    return undefined
  }
}

/** What stands around the rows of a batch. */
export interface Frame {
  readonly first: string
  readonly between: string
  readonly last: string
}

export const jsonBatches = (frame: Frame): Writer['batch'] => {
  const out = new JsonBytes()
  const first = spellingOf(frame.first)
  const between = spellingOf(frame.between)
  const add = (value: unknown): Refusal | undefined => {
    const start = out.length
    out.phrase(start === 0 ? first : between)
    const refusal = out.row(value)
    if (refusal) out.length = start
    return refusal
  }
  const finish = (): Buffer => {
    if (out.length > 0) out.text(frame.last)
    return out.buffer.subarray(0, out.length)
  }
  return () => {
    out.length = 0
    return { add, finish }
  }
}
