// CEL's operators, over JavaScript's one kind of number.
import { areEqual, compareTexts, isAmong } from './compare.js'
import { on, type Overload, type Table } from './overload.js'
import { Duration, fieldOf, itemsOf, stop } from './values.js'

type Numeric = number | bigint

export const INEXACT = 'meets a whole number past 2^53, which a number does not hold exactly'

export const numberOf = (value: Numeric): number =>
  typeof value === 'number' || Number.isSafeInteger(Number(value)) ? Number(value) : stop(INEXACT)

export const wholeOf = (value: Numeric): number =>
  Number.isInteger(numberOf(value)) ? Number(value) : stop('needs a whole number, and has a fraction')

export const calculate = (left: Numeric, right: Numeric, work: (a: number, b: number) => number): number => {
  const [a, b] = [numberOf(left), numberOf(right)]
  const result = work(a, b)
  if (!Number.isFinite(result)) return stop(b === 0 ? 'divides by zero' : 'gives a number that is not finite')
  const isRounded = Math.abs(result) > Number.MAX_SAFE_INTEGER && Number.isSafeInteger(a) && Number.isSafeInteger(b)
  // Adding zero turns -0 into 0.
  return isRounded ? stop(INEXACT) : result + 0
}

const SAFE = Number.MAX_SAFE_INTEGER

const arithmetic = (sign: string, work: (a: number, b: number) => number): Overload =>
  on(['number', 'number'], 'number', ([a, b]) => calculate(a, b, work), {
    inline: ([a, b], call) => `Math.abs(${a}${sign}${b})<=${SAFE}?${a}${sign}${b}+0:${call}`,
  })

/** CEL's timestamps are of the years 1 to 9999. */
const EARLIEST = -62_135_596_800_000
const LATEST = 253_402_300_799_999

export const dateAt = (time: number): Date =>
  time >= EARLIEST && time <= LATEST ? new Date(time) : stop('gives a time outside the years 1 to 9999')

const ordering = (sign: string, test: <A>(a: A, b: A) => boolean): ReadonlyArray<Overload> => [
  on(['number', 'number'], 'boolean', ([a, b]) => test(a, b), { inline: ([a, b]) => `${a}${sign}${b}` }),
  on(['string', 'string'], 'boolean', ([a, b]) => test(compareTexts(a, b), 0)),
  on(['boolean', 'boolean'], 'boolean', ([a, b]) => test(a, b)),
  on(['Date', 'Date'], 'boolean', ([a, b]) => test(a.getTime(), b.getTime())),
  on(['duration', 'duration'], 'boolean', ([a, b]) => test(a.milliseconds, b.milliseconds)),
]

const equality = (holds: boolean): Overload =>
  on(['any', 'any'], 'boolean', ([a, b], frame) => areEqual(frame, a, b) === holds, {
    inline: ([a, b], call) =>
      `typeof ${a}===typeof ${b}&&typeof ${a}!=="object"?${a}${holds ? '===' : '!=='}${b}:${call}`,
  })

export const OPERATORS: Table = {
  '+': [
    arithmetic('+', (a, b) => a + b),
    on(['string', 'string'], 'string', ([a, b]) => a + b, { inline: ([a, b]) => `${a}+${b}` }),
    on(['array', 'array'], 'array', ([a, b], frame) => itemsOf(frame, a).concat(itemsOf(frame, b))),
    on(['Date', 'duration'], 'Date', ([a, b]) => dateAt(a.getTime() + b.milliseconds)),
    on(['duration', 'Date'], 'Date', ([a, b]) => dateAt(b.getTime() + a.milliseconds)),
    on(['duration', 'duration'], 'duration', ([a, b]) => new Duration(a.milliseconds + b.milliseconds)),
  ],
  '-': [
    arithmetic('-', (a, b) => a - b),
    on(['Date', 'Date'], 'duration', ([a, b]) => new Duration(a.getTime() - b.getTime())),
    on(['Date', 'duration'], 'Date', ([a, b]) => dateAt(a.getTime() - b.milliseconds)),
    on(['duration', 'duration'], 'duration', ([a, b]) => new Duration(a.milliseconds - b.milliseconds)),
  ],
  '*': [arithmetic('*', (a, b) => a * b)],
  '/': [arithmetic('/', (a, b) => a / b)],
  '%': [arithmetic('%', (a, b) => a % b)],
  '-_': [on(['number'], 'number', ([a]) => (typeof a === 'bigint' ? -a : 0 - a))],
  '<': ordering('<', (a, b) => a < b),
  '<=': ordering('<=', (a, b) => a <= b),
  '>': ordering('>', (a, b) => a > b),
  '>=': ordering('>=', (a, b) => a >= b),
  '==': [equality(true)],
  '!=': [equality(false)],
  in: [
    on(['any', 'array'], 'boolean', ([a, b], frame) => isAmong(frame, a, itemsOf(frame, b))),
    on(['any', 'object'], 'boolean', ([key, object]) => fieldOf(object, key) !== undefined),
  ],
}
