// A JavaScript pattern for RE2, which matches in linear time. The two differ over `\s`, `.`, `\p` and letter case, so
// no class of characters is passed on as it is written: JavaScript is asked which characters it holds.
import type { AST } from '@eslint-community/regexpp'
import { RE2JS, RE2JSSyntaxException } from 're2js'
import { entryOf, once } from '../../model/memo.js'
import { flagsInside, isAtom, type Atom } from './syntax.js'

/** Asking about one class takes milliseconds if the text has characters past U+FFFF. */
const MOST_CLASSES = 200

/** Thrown for what RE2 has no way to say. */
const INEXPRESSIBLE = Symbol('inexpressible')

interface Alphabet {
  /** Every character that a text may have, in order. */
  readonly characters: string
  readonly classes: Map<string, string>
}

const charactersUpTo = (last: number): string => {
  const blocks: Array<string> = []
  for (let first = 0; first < last; first += 0x800) {
    const isSurrogates = first === 0xd800
    if (!isSurrogates) blocks.push(String.fromCodePoint(...Array.from({ length: 0x800 }, (_, at) => first + at)))
  }
  return blocks.join('')
}

const escaped = (code: number | undefined): string => `\\x{${code?.toString(16)}}`

const rangeOf = (run: string): string =>
  `${escaped(run.codePointAt(0))}-${escaped([...run.slice(-2)].at(-1)?.codePointAt(0))}`

const classOf = (atom: Atom, flags: string, { characters, classes }: Alphabet): string => {
  if (atom.type === 'Character' && !flags.includes('i') && atom.value < 0xd800) return escaped(atom.value)
  return entryOf(classes, `${flags} ${atom.raw}`, () => {
    if (classes.size >= MOST_CLASSES) throw INEXPRESSIBLE
    // In pieces, as JavaScript keeps a place to return to for each character of a run.
    const runs = characters.match(new RegExp(`(?:${atom.raw}){1,4096}`, `${flags}gu`))
    return runs ? `[${runs.map(rangeOf).join('')}]` : '[^\\x{0}-\\x{10ffff}]'
  })
}

const assertionOf = (node: AST.Assertion, flags: string): string => {
  // RE2's lines end at `\n` alone, and JavaScript's words gain two letters when case is ignored.
  if (node.kind === 'word' && !flags.includes('i')) return node.raw
  if ((node.kind === 'start' || node.kind === 'end') && !flags.includes('m')) return node.raw
  throw INEXPRESSIBLE
}

const elementOf = (node: AST.Element, flags: string, alphabet: Alphabet): string => {
  if (isAtom(node)) return classOf(node, flags, alphabet)
  switch (node.type) {
    case 'Group':
    case 'CapturingGroup':
      return `(?:${alternativesOf(node.alternatives, flagsInside(node, flags), alphabet)})`
    case 'Quantifier':
      return `(?:${elementOf(node.element, flags, alphabet)}){${node.min},${node.max === Infinity ? '' : node.max}}`
    case 'Assertion':
      return assertionOf(node, flags)
    case 'Backreference':
      throw INEXPRESSIBLE
  }
}

const alternativesOf = (alternatives: ReadonlyArray<AST.Alternative>, flags: string, alphabet: Alphabet): string =>
  alternatives.map(({ elements }) => elements.map((one) => elementOf(one, flags, alphabet)).join('')).join('|')

/** A pattern in RE2's own syntax, or `undefined` if RE2 does not take it. */
export const compileRe2 = (source: string): RE2JS | undefined => {
  try {
    return RE2JS.compile(source)
  } catch (cause) {
    if (cause instanceof RE2JSSyntaxException) return undefined
    throw cause
  }
}

const translated = (pattern: AST.Pattern, flags: string, last: number): RE2JS | undefined => {
  try {
    const alphabet: Alphabet = { characters: charactersUpTo(last), classes: new Map() }
    return compileRe2(alternativesOf(pattern.alternatives, flags, alphabet))
  } catch (cause) {
    if (cause === INEXPRESSIBLE) return undefined
    throw cause
  }
}

/** Tells whether a text holds a match, or gives `undefined` where RE2 cannot stand in for JavaScript. */
export const linearMatcher = (pattern: AST.Pattern, flags: string): ((text: string) => boolean | undefined) => {
  const basic = once(() => translated(pattern, flags, 0xffff))
  const full = once(() => basic() && translated(pattern, flags, 0x10ffff))
  return (text) => {
    if (!/[\ud800-\udfff]/.test(text)) return basic()?.test(text)
    // The alphabet has no halves of surrogate pairs.
    return /\p{Surrogate}/u.test(text) ? undefined : full()?.test(text)
  }
}
