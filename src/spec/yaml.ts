// YAML or JSON text -> document. The library's own checks of keys and aliases take quadratic time, so they are made here.
import { Composer, CST, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser } from 'yaml'
import type { Alias, ParsedNode, Scalar, YAMLError, YAMLMap } from 'yaml'
import { exactly } from '../checks/numerals.js'
import { Faulty, faultsOf, type Code } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import type { Path } from '../model/path.js'
import { commentsIn, isJson, isJsonName, isUnclosed, slipIn, withoutComments } from './json.js'
import { LIMITS, TOO_DEEP, TOO_MANY } from './limits.js'
import { faultAt, Faults, nodeAt, scalarAt, type Document, type Node, type Place, type Position } from './node.js'
import { positionAfter, textFrom } from './text.js'

type Locate = (offset: number) => Position

const giveUp = (position: Position, message: string, code?: Code): never => {
  throw new Faulty(faultAt({ path: [], position }, message, code))
}

const NO_COMMENTS = 'JSON has no comments, but in a file named .json; YAML\'s comments start with "#"'

const LAYOUT: ReadonlyArray<string | null> = ['space', 'newline', 'comment']

/** Feeds the parser token by token, so that a limit stops it before it has built the whole tree. */
const tokensOf = (text: string, parser: Parser, locate: Locate): ReadonlyArray<CST.Token> => {
  const tokens: Array<CST.Token> = []
  const isFlow = /^\s*(?:\{|\/[/*])/.test(text)
  const counts = new Map<string | null, number>()
  for (const lexeme of new Lexer().lex(text)) {
    if (isFlow && /^\/[/*]/.test(lexeme)) giveUp(locate(parser.offset), NO_COMMENTS)
    for (const token of parser.next(lexeme)) tokens.push(token)
    if (tokens.length > 10 * LIMITS.faults && tokens.at(-1)?.type === 'error') return tokens
    if (parser.stack.length > LIMITS.depth + 2) giveUp(locate(parser.offset), `the file ${TOO_DEEP}`, 'too_deep')
    // A value has at most one token of each type, and so has its key. Nothing is marked `null` but a scalar's text.
    const type = CST.tokenType(lexeme)
    const count = LAYOUT.includes(type) ? 0 : (counts.get(type) ?? 0) + 1
    counts.set(type, count)
    if (count > (type === null || type.endsWith('scalar') ? 2 : 1) * LIMITS.values) {
      giveUp(locate(parser.offset), `the file ${TOO_MANY}`, 'too_large')
    }
  }
  return [...tokens, ...parser.end()]
}

const QUOTE_IT = 'put the text in quotes'

const SYNTAX: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'the line is indented with a tab; YAML takes spaces only',
  BLOCK_AS_IMPLICIT_KEY: `a key cannot stand here; check the indentation, and if the ": " is part of a text, ${QUOTE_IT}`,
  NON_STRING_KEY: `a key must be text; ${QUOTE_IT}`,
}

/** What pasting leaves behind, which the parser notices only lines later. They are looked for once it has failed. */
const PASTED: ReadonlyArray<readonly [RegExp, string]> = [
  [/^```/m, 'the line is a Markdown fence; remove it, and the one that closes it'],
  [/^[ -]*[^\s"'#:-][^\s:]*:\xa0/m, 'the colon is followed by a no-break space (U+00A0); use a plain space'],
]

/** A fraction or an exponent says that the nearest number will do, but a fraction must not change the whole part. */
const isExact = (source: string, value: number): boolean => {
  if (/^[+-]?\d+$|^0[xo]/.test(source)) return Number.isSafeInteger(value)
  if (/e/i.test(source) || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Number.isFinite(value)
  return exactly(source) === value
}

/** Why a scalar may not mean what its writer thought. `written` is all of its text in the file. */
const objectionToScalar = ({ type, source, value }: Scalar.Parsed, written: string): string | undefined => {
  if (source === '' && /^[|>](?:\s|$)/.test(written)) {
    return `starts a block of text that has no lines; write '${written.charAt(0)}' for the character, or '' for no text`
  }
  if (type !== 'PLAIN') return undefined
  if (source === '') return 'has no value; write one, or null, and put text that has "#" or "," in quotes'
  if (/^(?:NaN|-?Infinity|undefined)$/.test(source)) return `is no value in YAML or JSON; if it is text, ${QUOTE_IT}`
  if (typeof value !== 'number') return undefined
  if (/^[+-]?0\d/.test(source)) return `is a number with a leading zero; drop the zero, or ${QUOTE_IT}`
  return isExact(source, value) ? undefined : `is a number that cannot be held exactly; ${QUOTE_IT}`
}

/** The text that is parsed. */
interface Text {
  readonly text: string
  readonly locate: Locate
  readonly isJson: boolean
}

const isNote = (path: Path): boolean =>
  path.at(-1) === 'description' && (path.length === 1 || path.at(-2) === 'nested' || path.at(-3) === 'mappings')

const treeOf = (root: ParsedNode, { text, locate, isJson }: Text, faults: Faults): Node => {
  const anchors = new Map<string, ParsedNode>()
  const aliases = new Map<Alias, ParsedNode | undefined>()
  const [seen, open] = [new Set<ParsedNode>(), new Set<ParsedNode>()]
  let values = 0

  const broken = (place: Place, message: string): Node => (faults.add(place, message), nodeAt(place, 'broken'))

  const followed = (alias: Alias, place: Place, position: Position): Node => {
    const anchored = entryOf(aliases, alias, () => anchors.get(alias.source))
    if (aliases.size > LIMITS.aliases) giveUp(position, `the file has more than ${LIMITS.aliases} aliases`, 'too_large')
    if (!anchored)
      return broken(place, `is an alias of an anchor that is not set before it; if it is a path, ${QUOTE_IT}`)
    return open.has(anchored) ? broken(place, 'is an alias inside its own anchor') : convert(anchored, place.path)
  }

  const entriesOf = (map: YAMLMap.Parsed, path: Path): Partial<Node> => {
    const entries = new Map<string, Node>()
    let isDamaged = false
    for (const { key, value } of map.items) {
      const name = isScalar(key) ? String(key.value) : ''
      const place = { path: [...path, name], position: locate(key.range[0]) }
      const first = entries.get(name)
      if (first) faults.add(place, `the key is repeated; it is first set on line ${first.key?.line}`, 'duplicate_key')
      else if (isScalar(key) && key.type === 'PLAIN' && name === '<<') {
        faults.add(place, 'merge keys are not part of YAML 1.2; use extends or include')
        isDamaged = true
      } else {
        const node = value
          ? convert(value, place.path)
          : broken(place, `has no value; if it is the rest of a text with a comma, ${QUOTE_IT}`)
        entries.set(name, { ...node, key: place.position })
      }
    }
    return { entries, isDamaged }
  }

  const scalarOf = (scalar: Scalar.Parsed, place: Place): Node => {
    const { value, range, type } = scalar
    const written = text.slice(range[0], range[1])
    // A note that is still to be written misleads nobody.
    const objection = isNote(place.path) && type !== 'PLAIN' ? undefined : objectionToScalar(scalar, written)
    const slip = isJson && type === 'PLAIN' && typeof value === 'string' ? slipIn(written) : undefined
    const fault = objection ?? slip
    if (fault) return broken(place, fault)
    const positionOf = (offset: number): Position => {
      const shift = written.indexOf(String(value).trimEnd())
      return locate(range[0] + (shift < 0 ? 0 : shift + offset))
    }
    return { ...scalarAt(place, value), positionOf }
  }

  const convert = (node: ParsedNode, path: Path): Node => {
    const position = locate(node.range[0])
    const place = { path, position }
    if (isAlias(node)) return followed(node, place, position)
    if (++values > LIMITS.values) {
      giveUp(position, `the file ${TOO_MANY}${aliases.size > 0 ? ', with its aliases written out' : ''}`, 'too_large')
    }
    if (path.length > LIMITS.depth) giveUp(position, `the file ${TOO_DEEP}`, 'too_deep')
    if (node.anchor && !seen.has(node)) anchors.set(node.anchor, node)
    if (node.anchor) seen.add(node)
    if (node.tag) return broken(place, `starts with "!", which YAML reads as a tag; ${QUOTE_IT}`)
    if (!isMap(node) && !isSeq(node)) return scalarOf(node, place)
    open.add(node)
    const result = isMap(node)
      ? nodeAt(place, 'object', entriesOf(node, path))
      : nodeAt(place, 'array', { items: node.items.map((item, index) => convert(item, [...path, index])) })
    open.delete(node)
    return result
  }
  return convert(root, [])
}

/** A file named .json may have comments. Text with no such name may be YAML, which has other uses for their marks. */
const withoutJsonComments = (text: string, file: string | undefined): string => {
  const [refused] = commentsIn(text).filter((comment) => !isJsonName(file) || isUnclosed(comment))
  if (!refused) return withoutComments(text)
  const message = isJsonName(file) ? 'the comment is not closed; end it with */' : NO_COMMENTS
  return giveUp(positionAfter(text.slice(0, refused.start), file), message)
}

const reportSyntax = (errors: ReadonlyArray<YAMLError>, { text, locate }: Text, faults: Faults): void => {
  for (const [pattern, message] of PASTED) {
    const found = pattern.exec(text)
    if (found) giveUp(locate(found.index), message)
  }
  // One slip sets off several errors on its line. After a tab, what the parser says of other lines is noise too.
  const tabs = errors.filter(({ code }) => code === 'TAB_AS_INDENT')
  const told = new Set<number>()
  for (const { code, message, pos } of tabs.length > 0 ? tabs : errors) {
    const position = locate(pos[0])
    if (!told.has(position.line))
      faults.add({ path: [], position }, SYNTAX[code] ?? `not valid YAML: ${message.slice(0, 200)}`)
    told.add(position.line)
  }
}

const isBlank = (node: ParsedNode | null | undefined): boolean => !node || (isScalar(node) && node.source === '')

const documentOf = (given: string, file: string | undefined): Document => {
  const lines = new LineCounter()
  lines.addNewLine(0)
  const locate: Locate = (offset) => {
    const { line, col: column } = lines.linePos(offset)
    return file === undefined ? { line, column } : { line, column, file }
  }
  const json = isJson(given, file)
  const text = json ? withoutJsonComments(given, file) : given
  const parsed: Text = { text, locate, isJson: json }
  const tokens = tokensOf(text, new Parser(lines.addNewLine), locate)
  // The schema is named, so that no `%YAML 1.1` makes `no` a boolean.
  const composer = new Composer({ schema: 'core', stringKeys: true, uniqueKeys: false, merge: false })
  const [first, ...others] = composer.compose(tokens, true, text.length)
  const faults = new Faults()
  if (first?.errors.length) {
    reportSyntax(first.errors, parsed, faults)
    return { faults: faults.list() }
  }
  const second = others.find(({ contents }) => !isBlank(contents))
  if (second)
    giveUp(locate(second.range[0]), 'a second YAML document starts here; put several mappings under "mappings"')
  if (!first?.contents || isBlank(first.contents))
    return giveUp(locate(0), 'the file is empty; start it with "version: 1"')
  return { root: treeOf(first.contents, parsed, faults), faults: faults.list() }
}

export const parseText = (input: unknown, file?: string): Document => {
  try {
    return documentOf(textFrom(input, file), file)
  } catch (cause) {
    return { faults: faultsOf(cause) }
  }
}
