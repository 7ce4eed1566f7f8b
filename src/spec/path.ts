// Paths as files and templates write them: always text, so that a list is free to mean alternatives.
import { WILD, type Pattern, type Segment } from '../model/path.js'
import { LIMITS } from './limits.js'

/** The path that a text spells, or why it spells none. */
export const pathFrom = (text: string): Pattern | string => {
  if (text === '.') return []
  const path: Array<Segment> = []
  let [key, start] = ['', 0]
  for (let at = 0; at <= text.length; at++) {
    const character = text.charAt(at)
    if (character === '[') return 'a path has no brackets; write items.0 or items.*, and \\[ for a bracket in a key'
    if (character === '\\') {
      if (!/[\\.*[]/.test(text.charAt(++at))) return 'in a path, a backslash stands only before ".", "*", "[" or itself'
      key += text.charAt(at)
    } else if (character !== '.' && at < text.length) key += character
    else {
      if (key === '')
        return 'the path has an empty key; write "." alone for the whole value, and \\. for a dot in a key'
      if (path.push(text.slice(start, at) === '*' ? WILD : key) > LIMITS.depth) {
        return `the path has more than ${LIMITS.depth} keys`
      }
      ;[key, start] = ['', at + 1]
    }
  }
  return path
}

export interface TargetPath {
  /** With `phones.0` in place of `phones[0]`. */
  readonly text: string
  readonly indexesFromEnd: ReadonlyArray<number>
}

/** In the key of a route, `phones[0]` says that `phones` is a list. Any other bracket is left for `pathFrom` to refuse. */
export const withoutBrackets = (written: string): TargetPath => {
  const pieces = written.match(/\\[^]|\[(?:0|[1-9]\d{0,3})\](?=$|[.[])|[^]/g) ?? []
  const isIndex = (piece: string): boolean => piece.length > 2
  const startsOfKeys = pieces.filter((piece) => piece === '.' || isIndex(piece)).reverse()
  const text = pieces.map((piece, at) => (isIndex(piece) ? `${at === 0 ? '' : '.'}${piece.slice(1, -1)}` : piece))
  return { text: text.join(''), indexesFromEnd: startsOfKeys.flatMap((piece, at) => (isIndex(piece) ? at : [])) }
}
