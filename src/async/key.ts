// Keys are compared by value, through a text that stands for each.
import { isObject, isPlain } from '../model/access.js'
import { entryOf, memo, once } from '../model/memo.js'

// A cache may be shared with other processes, whose objects are numbered alike.
const realm = /* @__PURE__ */ once(() => Math.random().toString(36).slice(2))
let count = 0
const nextId = (): string => `#${realm()}.${count++}`
const identityOf = /* @__PURE__ */ memo((_: object) => nextId())
const symbols = /* @__PURE__ */ new Map<symbol, string>()

const spell = (key: unknown, depth: number, budget: { parts: number }): string => {
  if (depth > 32 || budget.parts-- < 0) throw new RangeError()
  if (typeof key === 'string') return JSON.stringify(key)
  if (typeof key === 'symbol') return entryOf(symbols, key, nextId)
  if (typeof key === 'function') return identityOf(key)
  if (!isObject(key)) return typeof key === 'bigint' ? `${key}n` : String(key)
  if (key instanceof Date) return `@${key.getTime()}`
  if (key instanceof Uint8Array) return `<${key.join()}>`
  const part = (inner: unknown): string => spell(inner, depth + 1, budget)
  if (Array.isArray(key)) return `[${Array.from(key, part).join()}]`
  if (!isPlain(key) || Object.getOwnPropertySymbols(key).length > 0) return identityOf(key)
  const fields = Object.entries(key).filter(([, value]) => value !== undefined)
  const spelled = fields.map(([name, value]) => `${JSON.stringify(name)}:${part(value)}`)
  return `{${spelled.sort().join()}}`
}

/**
 * The same text for equal primitives, Dates, bytes, arrays and plain objects. Any other object equals only itself, as
 * does one that is cyclic, huge or unreadable.
 */
export const textOfKey = (key: unknown): string => {
  try {
    return spell(key, 0, { parts: 10_000 })
  } catch {
    return isObject(key) ? identityOf(key) : nextId()
  }
}

/** What a Map tells keys apart by. The commonest keys stand for themselves, which spares spelling them. */
export type Id = string | number

export const idOf = (key: unknown): Id =>
  typeof key === 'number' || (typeof key === 'string' && !key.startsWith('\0')) ? key : `\0${textOfKey(key)}`
