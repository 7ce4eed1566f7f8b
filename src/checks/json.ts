// JSON text, read and written without the silent changes that `JSON.parse` and `JSON.stringify` make.
import { isPlain, type Bag } from '../model/access.js'
import { Refusal, refuse } from '../model/error.js'
import { NO_WAY_BACK } from './inverse.js'
import { exactly } from './numerals.js'

// The parser's own message quotes the text, so it is not passed on.
const NOT_JSON = /* @__PURE__ */ refuse('is not valid JSON')
const ROUNDS = /* @__PURE__ */ refuse('holds a number that would be rounded; write it as a string in the JSON')

/** Whether valid JSON has a number that parsing changes. */
const rounds = (text: string): boolean => {
  if (!/\d{16}|\d[eE]/.test(text)) return false
  let quoted = false
  const tokens = /\\.|"|\d[\d.eE+-]*/g
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    if (token[0] === '"') quoted = !quoted
    else if (!quoted && exactly(token[0]) instanceof Refusal) return true
  }
  return false
}

export const readJson = (text: string): unknown => {
  try {
    const value: unknown = JSON.parse(text)
    return rounds(text) ? ROUNDS : value
  } catch {
    return NOT_JSON
  }
}

/** A replacer that sees each value before its `toJSON` runs. An absent field is left out, as everywhere. */
function onlyJson(this: Bag, key: string): unknown {
  const value = this[key]
  if (value === undefined && !Array.isArray(this)) return value
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value
  if (Array.isArray(value) || isPlain(value)) return value
  throw NO_WAY_BACK
}

export const writeJson = (value: unknown): string | Refusal => {
  try {
    return JSON.stringify(value, onlyJson) ?? NO_WAY_BACK
  } catch {
    return NO_WAY_BACK
  }
}
