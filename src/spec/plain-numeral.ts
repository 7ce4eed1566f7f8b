// The numerals that fill most tables, read with no regular expression.
import { isDigit, MINUS, POINT, SAFE_DIGITS, ZERO } from '../json/grammar.js'
import { isOrdinary } from '../json/scalars.js'

/** Past this length a numeral may be too long to take. */
const LONGEST = 40

/** The value of digits, with a minus before them and a point among them or not. Any other text gives `NaN`. */
const numeralIn = (text: string, mayHavePoint: boolean): number => {
  if (text.length === 0 || text.length > LONGEST) return NaN
  const first = text.charCodeAt(0) === MINUS ? 1 : 0
  let digits = 0
  let divisor = 0
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (isDigit(code)) {
      digits = digits * 10 + (code - ZERO)
      divisor *= 10
    } else if (code === POINT && mayHavePoint && divisor === 0 && at > first) divisor = 1
    else return NaN
  }
  if (text.length === first || divisor === 1) return NaN
  if (text.length - first > SAFE_DIGITS) {
    const value = Number(text)
    return isOrdinary(value) ? value : NaN
  }
  // Both are exact, so one division rounds rightly.
  const size = divisor === 0 ? digits : digits / divisor
  return first === 0 ? size : -size
}

export const plainNumeral = (text: string): number => numeralIn(text, true)

export const plainInteger = (text: string): number => numeralIn(text, false)
