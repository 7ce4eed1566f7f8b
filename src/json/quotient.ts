// The value of a numeral that has more digits than a number holds, as the 17 that programs print do.

const SPLITTER = 2 ** 27 + 1

/** What rounding took from the product of two numbers. Halves of 26 bits multiply exactly (Dekker, 1971). */
const lostFrom = (product: number, a: number, b: number): number => {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/** Far more than the share by which the correction below can be wrong. */
const DOUBT = 2 ** -40

/**
 * The number that is nearest to `(head * scale + tail) / divisor`, or `NaN` if that is too close to call. All four are
 * whole and exact, `tail` is less than `scale`, and the dividend has at most 19 digits.
 */
export const nearestQuotient = (head: number, scale: number, tail: number, divisor: number): number => {
  const dividend = head * scale
  const quotient = dividend / divisor
  const back = quotient * divisor
  const remainder = dividend - back - lostFrom(back, quotient, divisor)
  const correction = (remainder + (lostFrom(dividend, head, scale) + tail)) / divisor
  const nearest = quotient + correction * (1 - DOUBT)
  return nearest === quotient + correction * (1 + DOUBT) ? nearest : NaN
}
