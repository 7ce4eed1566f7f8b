// Paths that pick an element by its fields, as in `telecom[system=phone].value`.
import { WILD, type Path } from '../model/path.js'
import type { Match, Selector } from '../reshape/find/selector.js'
import { LIMITS } from './limits.js'
import { pathFrom } from './path.js'

const QUOTED = /"(?:[^"\\]|\\.)*"/.source
/** An escaped character, brackets with an `=` in them, or any other character. */
const PIECES = new RegExp(`\\\\[^]|\\[[^[\\]="]*=(?:${QUOTED}|[^[\\]"])*\\]|[^]`, 'g')
const FIELD = new RegExp(`\\s*([^=,\\s][^=,]*)=\\s*(${QUOTED}\\s*|[^,"]*)(?:,|$)`, 'y')
const JSON_SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d{0,14})(?:\.\d+)?|".*")$/

const isBrackets = (piece: string): boolean => piece.length > 2

export const hasMatch = (text: string): boolean => text.includes('[') && (text.match(PIECES) ?? []).some(isBrackets)

const BAD_MATCH = 'in brackets, write key=value, with commas between several; put a value in " if it holds , or ]'

const matchFrom = (text: string): Match | string => {
  const fields: Array<Match[number]> = []
  const field = new RegExp(FIELD)
  while (field.lastIndex < text.length) {
    const [, key, value = ''] = (field.exec(text) ?? []).map((part) => part.trim())
    if (!key || value === '' || fields.some(([other]) => other === key)) return BAD_MATCH
    try {
      fields.push([key, JSON_SCALAR.test(value) ? JSON.parse(value) : value])
    } catch {
      return BAD_MATCH
    }
  }
  return fields
}

/** The keys before, between or after brackets. Only the first have no dot in front. */
const keysFrom = (text: string, isFirst: boolean): Path | string => {
  if (text === '') return []
  if (!isFirst && !text.startsWith('.')) return 'a dot must follow the brackets'
  const path = pathFrom(isFirst ? text : text.slice(1))
  if (typeof path === 'string') return path
  return path.includes(WILD) ? 'a path that picks one element has no wildcard' : (path as Path)
}

/** The selector that a text spells, or why it spells none. */
export const selectorFrom = (text: string): Selector | string => {
  const parts: Array<Selector | string> = []
  let keys = ''
  for (const piece of text.match(PIECES) ?? []) {
    if (!isBrackets(piece)) {
      keys += piece
      continue
    }
    const match = matchFrom(piece.slice(1, -1))
    parts.push(keysFrom(keys, parts.length === 0), typeof match === 'string' ? match : [match])
    keys = ''
  }
  parts.push(keysFrom(keys, parts.length === 0))
  const selector = parts.flatMap((part) => (typeof part === 'string' ? [] : part))
  if (selector.length > LIMITS.depth) return `the path has more than ${LIMITS.depth} keys`
  return parts.find((part) => typeof part === 'string') ?? selector
}
