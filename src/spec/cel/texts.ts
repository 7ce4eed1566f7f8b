// The functions on text.
import { spend, spendOnText } from '../budget.js'
import { compileRe2 } from '../regexp/linear.js'
import { boundedMatcher, type Matcher } from '../regexp/regexp.js'
import { wholeOf } from './operators.js'
import { on, type Table } from './overload.js'
import { itemsOf, stop, type Frame, type List } from './values.js'

/** CEL counts code points. For most text those are its units. */
export const charactersOf = (text: string): string | ReadonlyArray<string> =>
  /[\ud800-\udbff]/.test(text) ? Array.from(text) : text

const substring = (text: string, from: number | bigint, to?: number | bigint): string => {
  const characters = charactersOf(text)
  const [start, end] = [wholeOf(from), to === undefined ? characters.length : wholeOf(to)]
  if (start < 0 || start > end || end > characters.length) stop('asks for a substring that is out of range')
  const part = characters.slice(start, end)
  return typeof part === 'string' ? part : part.join('')
}

const placeIn = (text: string, unit: number): number => (unit < 0 ? -1 : charactersOf(text.slice(0, unit)).length)

const split = (frame: Frame, text: string, separator: string): ReadonlyArray<string> => {
  if (separator === '') spend(frame, text.length)
  return separator === '' ? Array.from(text) : text.split(separator)
}

const join = (frame: Frame, list: List, separator: string): string => {
  const texts = Array.from(itemsOf(frame, list), (item) =>
    typeof item === 'string' ? item : stop('joins a list that holds more than strings'),
  )
  spendOnText(
    frame,
    texts.reduce((length, text) => length + text.length + separator.length, 0),
  )
  return texts.join(separator)
}

/** Changes the case of ASCII letters only. Most text has no others, and is changed in one piece. */
const recased = (text: string, letters: RegExp, change: (run: string) => string): string =>
  /[^\p{ASCII}]/u.test(text) ? text.replace(letters, change) : change(text)

const isBlank = (character: string): boolean => /[\s\x85]/.test(character)

/** CEL's white space has U+0085, which JavaScript's lacks. */
const trim = (text: string): string => {
  if (!text.includes('\x85')) return text.trim()
  let start = 0
  let end = text.length
  while (start < end && isBlank(text.charAt(start))) start++
  while (start < end && isBlank(text.charAt(end - 1))) end--
  return text.slice(start, end)
}

const asJavaScript = (pattern: string): RegExp | undefined => {
  try {
    return new RegExp(pattern, 'u')
  } catch {
    return undefined
  }
}

/** A pattern is JavaScript's if it can be, as it has always been here; else RE2's, as CEL has it. */
const matcherOf = (pattern: unknown): Matcher => {
  // A pattern that came with the data would have to be compiled for each value.
  if (typeof pattern !== 'string') return stop('must give matches() its pattern as a string literal')
  const own = asJavaScript(pattern)
  if (own) return boundedMatcher(own)
  const re2 = compileRe2(pattern) ?? stop('gives matches() a pattern that is no regular expression')
  return (text) => re2.test(text)
}

const MATCHES = on(['string', 'string'], 'boolean', ([text, pattern], frame) => matcherOf(pattern)(text, frame), {
  prepare: ([, pattern]) => {
    const matches = matcherOf(pattern)
    return ([text], frame) => matches(text, frame)
  },
})

export const TEXTS: Table = {
  matches: [MATCHES],
  '.matches': [MATCHES],
  '.contains': [on(['string', 'string'], 'boolean', ([text, other]) => text.includes(other))],
  '.startsWith': [on(['string', 'string'], 'boolean', ([text, other]) => text.startsWith(other))],
  '.endsWith': [on(['string', 'string'], 'boolean', ([text, other]) => text.endsWith(other))],
  '.indexOf': [on(['string', 'string'], 'number', ([text, other]) => placeIn(text, text.indexOf(other)))],
  '.lastIndexOf': [
    on(['string', 'string'], 'number', ([text, other], frame) => {
      // Searching backwards may compare every character of one with every character of the other.
      spendOnText(frame, (text.length * other.length) / 8)
      return placeIn(text, text.lastIndexOf(other))
    }),
  ],
  '.substring': [
    on(['string', 'number'], 'string', ([text, from]) => substring(text, from)),
    on(['string', 'number', 'number'], 'string', ([text, from, to]) => substring(text, from, to)),
  ],
  '.trim': [on(['string'], 'string', ([text]) => trim(text))],
  '.lowerAscii': [on(['string'], 'string', ([text]) => recased(text, /[A-Z]+/g, (run) => run.toLowerCase()))],
  '.upperAscii': [on(['string'], 'string', ([text]) => recased(text, /[a-z]+/g, (run) => run.toUpperCase()))],
  '.replace': [
    on(['string', 'string', 'string'], 'string', ([text, old, other], frame) =>
      old === '' ? stop('cannot replace empty text') : join(frame, text.split(old), other),
    ),
  ],
  '.split': [on(['string', 'string'], 'array', ([text, separator], frame) => split(frame, text, separator))],
  '.join': [
    on(['array'], 'string', ([list], frame) => join(frame, list, '')),
    on(['array', 'string'], 'string', ([list, separator], frame) => join(frame, list, separator)),
  ],
}
