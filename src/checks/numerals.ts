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
  return digits === significant(String(value)) || digits === significant(String(BigInt(value))) ? value : INEXACT
}

const escaped = (separator: string): string => `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`

export interface Notation {
  readonly pattern: RegExp
  readonly read: (text: string) => number | Refusal
  /** The number as text, and without its grouping too. */
  readonly write: (value: number) => ReadonlyArray<string>
}

/** Each separator is one UTF-16 unit. Groups are of three digits, or there are none. */
export const notation = (decimal: string, grouping?: string): Notation => {
  const whole = grouping ? `(?:[1-9]\\d{0,2}(?:${escaped(grouping)}\\d{3})+|\\d+)` : '\\d+'
  const fraction = `${escaped(decimal)}\\d+`
  const pattern = new RegExp(`^[+-]?(?:${whole}(?:${fraction})?|${fraction})(?:[eE][+-]?\\d+)?$`)
  const malformed = refuse(`expected a number, such as 1${grouping ?? ''}234${decimal}5`)
  return {
    pattern,
    read: (text) => {
      if (isTooLong(text)) return TOO_LONG
      if (!pattern.test(text)) return malformed
      const ungrouped = grouping ? text.replaceAll(grouping, '') : text
      return exactly(decimal === '.' ? ungrouped : ungrouped.replace(decimal, '.'))
    },
    write: (value) => {
      const plain = Object.is(value, -0) ? '-0' : String(value).replace('.', () => decimal)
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
