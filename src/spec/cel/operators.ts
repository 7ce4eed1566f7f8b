// CEL's operators, over JavaScript's one kind of number.
import { isDate } from '../../model/shape/shape.js'
import { on, type Overload, type Table } from './overload.js'
import { areEqual, Duration, fieldOf, itemsOf, stop } from './values.js'

type Numeric = number | bigint

const INEXACT = 'meets a whole number past 2^53, which a number does not hold exactly'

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

const arithmetic = (work: (a: number, b: number) => number): Overload =>
  on(['number', 'number'], 'number', ([a, b]) => calculate(a, b, work))

export const dateAt = (time: number): Date => {
  const date = new Date(time)
  return isDate(date) ? date : stop('gives a time that is out of the range of a Date')
}

const ordering = (test: <A>(a: A, b: A) => boolean): ReadonlyArray<Overload> => [
  ...(['number', 'string', 'boolean', 'Date'] as const).map((kind) =>
    on([kind, kind], 'boolean', ([a, b]) => test(a, b)),
  ),
  on(['duration', 'duration'], 'boolean', ([a, b]) => test(a.milliseconds, b.milliseconds)),
]

export const OPERATORS: Table = {
  '+': [
    arithmetic((a, b) => a + b),
    on(['string', 'string'], 'string', ([a, b]) => a + b),
    on(['array', 'array'], 'array', ([a, b], frame) => itemsOf(frame, a).concat(itemsOf(frame, b))),
    on(['Date', 'duration'], 'Date', ([a, b]) => dateAt(a.getTime() + b.milliseconds)),
    on(['duration', 'Date'], 'Date', ([a, b]) => dateAt(b.getTime() + a.milliseconds)),
    on(['duration', 'duration'], 'duration', ([a, b]) => new Duration(a.milliseconds + b.milliseconds)),
  ],
  '-': [
    arithmetic((a, b) => a - b),
    on(['Date', 'Date'], 'duration', ([a, b]) => new Duration(a.getTime() - b.getTime())),
    on(['Date', 'duration'], 'Date', ([a, b]) => dateAt(a.getTime() - b.milliseconds)),
    on(['duration', 'duration'], 'duration', ([a, b]) => new Duration(a.milliseconds - b.milliseconds)),
  ],
  '*': [arithmetic((a, b) => a * b)],
  '/': [arithmetic((a, b) => a / b)],
  '%': [arithmetic((a, b) => a % b)],
  '-_': [on(['number'], 'number', ([a]) => (typeof a === 'bigint' ? -a : 0 - a))],
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
  '==': [on(['any', 'any'], 'boolean', ([a, b], frame) => areEqual(frame, a, b))],
  '!=': [on(['any', 'any'], 'boolean', ([a, b], frame) => !areEqual(frame, a, b))],
  in: [
    on(['any', 'array'], 'boolean', ([a, b], frame) => itemsOf(frame, b).some((item) => areEqual(frame, a, item))),
    on(['any', 'object'], 'boolean', ([key, object]) => fieldOf(object, key) !== undefined),
  ],
}
