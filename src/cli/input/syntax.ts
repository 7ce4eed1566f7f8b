// Where rows start and end in each format. What is inside a row is read later, and maybe on another machine.
import { quoted } from '../stop.js'

/** Thrown for a text whose rows cannot be told apart from some place on. */
export class Malformed {
  readonly at: number
  readonly message: string
  constructor(at: number, message: string) {
    this.at = at
    this.message = message
  }
}

export const UNFINISHED = -1

export interface Scanner {
  /** Passes over what stands between rows. */
  readonly start: (from: number) => number
  /** The end of the row at `start`, or `UNFINISHED` if it goes on past the text. `lineEnd` is its first LF, or -1. */
  readonly end: (start: number, lineEnd: number) => number
}

export interface Syntax {
  /** A scanner of the text so far. After an unfinished row, the next text starts with that row. */
  readonly scan: (text: string, isLast: boolean) => Scanner
  /** Whether each line of a text is one row. */
  readonly isByLine: (text: string) => boolean
  /** Whether a row holds nothing. */
  readonly isEmpty: (text: string, start: number, end: number) => boolean
  /** Why a row may have run on. */
  readonly runaway: string
}

const codesOf = (...characters: ReadonlyArray<string>): ReadonlyArray<number> =>
  characters.map((character) => character.charCodeAt(0))

const [LF, QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = codesOf(...'\n"\\,[]{}')
const SPACE = 32
const DELETE = 127

const scanLines = (text: string, isLast: boolean): Scanner => ({
  start: (from) => (from < text.length && text.charCodeAt(from) === LF ? from + 1 : from),
  end: (_, lineEnd) => (lineEnd < 0 && isLast ? text.length : lineEnd),
})

/** The first character tells of most rows that they are not empty, which spares them the pattern. */
const emptyBy =
  (pattern: RegExp, delimiter = SPACE): Syntax['isEmpty'] =>
  (text, start, end) => {
    const first = text.charCodeAt(start)
    const isVisible = first > SPACE && first < DELETE && first !== QUOTE && first !== delimiter
    return !isVisible && pattern.test(text.slice(start, end))
  }

// DOS ended a text file with U+001A, and some exports still do.
// eslint-disable-next-line no-control-regex
const isEmptyLine = emptyBy(/^[\s\x1a]*$/)

export const LINES: Syntax = {
  scan: scanLines,
  isByLine: () => true,
  isEmpty: isEmptyLine,
  runaway: 'for one JSON array, pass --from json',
}

/** How the cells of a table are told apart. */
export interface Dialect {
  readonly delimiter: string
  /** A space after a delimiter belongs to it, as in `a, b, c`. */
  readonly isSpaced: boolean
}

/** As in csv-parse, a quote opens a cell only at the cell's start, and there `""` stands for one quote. */
export const delimited = ({ delimiter, isSpaced }: Dialect): Syntax => {
  const openers = isSpaced ? [delimiter, `${delimiter} `] : [delimiter]
  const between = `\\u{${delimiter.charCodeAt(0).toString(16)}}`
  return {
    isEmpty: emptyBy(new RegExp(`^(?:[\\s\\x1a${between}]|""(?=${between}|$))*$`, 'u'), delimiter.charCodeAt(0)),
    isByLine: (text) => !text.includes('"'),
    runaway: 'a quote may be left open',
    scan: (text, isLast) => {
      const lines = scanLines(text, isLast)
      // Remembered, since in a file with few quotes each search would run far ahead.
      let quote = text.indexOf('"')
      const end = (start: number, firstLineEnd: number): number => {
        if (quote >= 0 && quote < start) quote = text.indexOf('"', start)
        let lineEnd = lines.end(start, firstLineEnd)
        while (quote >= 0 && quote < lineEnd) {
          if (quote === start || openers.some((opener) => text.endsWith(opener, quote))) {
            quote = closingQuote(text, quote)
            if (quote < 0) return isLast ? text.length : UNFINISHED
            if (quote > lineEnd) lineEnd = lines.end(quote, text.indexOf('\n', quote))
          }
          quote = text.indexOf('"', quote + 1)
        }
        return lineEnd
      }
      return { start: lines.start, end }
    },
  }
}

const closingQuote = (text: string, opening: number): number => {
  let at = text.indexOf('"', opening + 1)
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2)
  return at
}

const endOfString = (text: string, opening: number): number => {
  for (let at = opening + 1; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) return at
    if (code === BACKSLASH) at++
    if (code === LF) throw new Malformed(at, 'a string is left open')
  }
  return text.length
}

/** It only counts brackets. The parser finds what else is wrong with the value. */
const endOfValue = (text: string, start: number): number => {
  let depth = 0
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) at = endOfString(text, at)
    else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      if (--depth <= 0) return at + 1 + depth
    } else if (depth === 0 && (code === COMMA || code <= SPACE)) return at
  }
  return UNFINISHED
}

/** The items of an array; or, in a text that starts in any other way, each value. */
export const jsonValues = (): Syntax => {
  let expects: 'anything' | 'values' | 'item or end' | 'item' | 'comma or end' | 'nothing' = 'anything'

  /** Takes a character that is not white space, unless a row starts with it. */
  const takes = (code: number, at: number): boolean => {
    if (expects === 'nothing')
      throw new Malformed(at, 'the text goes on after its array; for JSON Lines, pass --from jsonl')
    if (expects === 'anything') {
      expects = code === OPEN_LIST ? 'item or end' : 'values'
      return code === OPEN_LIST
    }
    if (expects === 'values' || expects === 'item') return false
    if (code === CLOSE_LIST) expects = 'nothing'
    else if (expects === 'item or end') return false
    else if (code === COMMA) expects = 'item'
    else throw new Malformed(at, 'expected "," or "]" after an item')
    return true
  }

  const scan = (text: string, isLast: boolean): Scanner => ({
    start: (from) => {
      let at = from
      while (at < text.length && (text.charCodeAt(at) <= SPACE || takes(text.charCodeAt(at), at))) at++
      if (!isLast || at < text.length || expects === 'values' || expects === 'nothing') return at
      throw new Malformed(at, expects === 'anything' ? 'is empty' : 'the text ends inside its array')
    },
    end: (start) => {
      const first = text.charAt(start)
      if (!/[[{"\dtfn-]/.test(first)) throw new Malformed(start, `expected a value, but found ${quoted(first)}`)
      const end = endOfValue(text, start)
      if (end === UNFINISHED && !isLast) return end
      if (expects !== 'values') expects = 'comma or end'
      return end === UNFINISHED ? text.length : end
    },
  })
  return { scan, isByLine: () => false, isEmpty: isEmptyLine, runaway: 'only an array at the top is read item by item' }
}
