// Numbers as text, read and written with no help from the host's locale.
import { refuse, type Refusal } from '../model/error.js'

/** Converting between digits and a bigint takes more than linear time, so every numeral has a limit. */
const MAX_DIGITS = 10_000

export const TOO_LONG = /* @__PURE__ */ refuse('is a number of more than 10000 characters', 'too_large')
export const INEXACT = /* @__PURE__ */ refuse('is out of the range that a number holds exactly')
const NOT_AN_INTEGER = /* @__PURE__ */ refuse('expected an integer, such as 42 or -7')

let ceiling: bigint | undefined

export const isTooLong = (value: string | bigint): boolean => {
  if (typeof value === 'string') return value.length > MAX_DIGITS
  ceiling ??= 10n ** BigInt(MAX_DIGITS)
  return value >= ceiling || value * -10n >= ceiling
}

/** The digits of a numeral, without its exponent and the zeros at both ends. */
const significant = (numeral: string): string => /[1-9](?:\d*[1-9])?/.exec(numeral.replace(/e.*|\./gi, ''))?.[0] ?? ''

/** The number that a numeral in JavaScript's own notation spells. Only a fraction may be rounded, and never to zero. */
export const exactly = (numeral: string): number | Refusal => {
  if (isTooLong(numeral)) return TOO_LONG
  const value = Number(numeral)
  if (value !== 0 && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  if (!Number.isFinite(value)) return INEXACT
  const digits = significant(numeral)
  // C's `%.17g` prints a number with more digits than it needs, and with an exponent, so it is no whole number to keep.
  const printed = /e/i.test(numeral) ? [value.toPrecision(17)] : []
  return [String(value), String(BigInt(value)), ...printed].some((text) => significant(text) === digits)
    ? value
    : INEXACT
}

const escaped = (characters: string): string =>
  characters.replace(/[^]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`)

export interface Notation {
  readonly pattern: RegExp
  readonly read: (text: string) => number | Refusal
  /** The number as text, and without its grouping too. */
  readonly write: (value: number) => ReadonlyArray<string>
}

const plainText = (value: number): string => (Object.is(value, -0) ? '-0' : String(value))

/** `toPlain` spells a text that has matched the pattern in JavaScript's own notation. */
const readerOf = (pattern: RegExp, example: string, toPlain: (text: string) => string): Notation['read'] => {
  const malformed = refuse(`expected a number, such as ${example}`)
  return (text) => {
    if (isTooLong(text)) return TOO_LONG
    return pattern.test(text) ? exactly(toPlain(text)) : malformed
  }
}

/** JavaScript's own notation. */
export const plainNotation = (): Notation => {
  const pattern = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/
  return { pattern, read: readerOf(pattern, '1234.5', (text) => text), write: (value) => [plainText(value)] }
}

/** Separators that look alike, of which locales, and versions of their data, choose now one and now another. */
const LOOKALIKES = [' \u00a0\u202f\u2009', "'\u2019"]

/** The Latin, Arabic, Persian, Devanagari and Bengali digits. */
const DIGIT = '[0-9\\u0660-\\u0669\\u06f0-\\u06f9\\u0966-\\u096f\\u09e6-\\u09ef]'
const NOT_ZERO = '(?![0\\u0660\\u06f0\\u0966\\u09e6])'
/** Locales that write from right to left put a mark of direction before the sign. */
const SIGN = '(?:[\\u200e\\u200f\\u061c]?[+\\u2212-])?'

const latinDigit = (digit: string): string => {
  const code = digit.charCodeAt(0)
  return String((code < 0x900 ? code : code - 6) % 16)
}

/** A locale's notation, as `Intl.NumberFormat` prints it. Each separator is one UTF-16 unit. */
export const notation = (decimal: string, grouping?: string): Notation => {
  const alike = grouping && LOOKALIKES.find((set) => set.includes(grouping) && !set.includes(decimal))
  const gap = `[${escaped(alike ?? grouping ?? '')}]`
  const thousands = `${NOT_ZERO}${DIGIT}{1,3}(?:${gap}${DIGIT}{3})+`
  // In South Asia, the groups before the last have two digits.
  const lakhs = `${NOT_ZERO}${DIGIT}{1,2}(?:,${DIGIT}{2})+,${DIGIT}{3}`
  const whole = [...(grouping ? [thousands] : []), ...(grouping === ',' ? [lakhs] : []), `${DIGIT}+`].join('|')
  const fraction = `${escaped(decimal)}${DIGIT}+`
  const pattern = new RegExp(`^${SIGN}(?:(?:${whole})(?:${fraction})?|${fraction})(?:[eE]${SIGN}${DIGIT}+)?$`)
  const [gaps, digit] = [new RegExp(gap, 'g'), new RegExp(DIGIT)]
  const plainCharacter = (character: string): string => {
    if (digit.test(character)) return latinDigit(character)
    return character === '\u2212' ? '-' : ''
  }
  const toPlain = (text: string): string => {
    const ungrouped = grouping ? text.replace(gaps, '') : text
    const dotted = decimal === '.' ? ungrouped : ungrouped.replace(decimal, '.')
    return /[^ -~]/.test(dotted) ? dotted.replace(/[^ -~]/g, plainCharacter) : dotted
  }
  return {
    pattern,
    read: readerOf(pattern, `1${grouping ?? ''}234${decimal}5`, toPlain),
    write: (value) => {
      const plain = plainText(value).replace('.', () => decimal)
      return grouping
        ? [plain.replace(/\d+/, (run) => run.replace(/\B(?=(?:\d{3})+$)/g, () => grouping)), plain]
        : [plain]
    },
  }
}

export const INTEGER = /^[+-]?\d+$/

/** Why a value is not an integer that is known exactly, if it is not. */
export const objectionToInteger = (value: string | number | bigint): Refusal | undefined => {
  if (typeof value === 'bigint') return undefined
  if (typeof value === 'string') return isTooLong(value) ? TOO_LONG : INTEGER.test(value) ? undefined : NOT_AN_INTEGER
  return Number.isSafeInteger(value) ? undefined : Number.isInteger(value) ? INEXACT : NOT_AN_INTEGER
}
