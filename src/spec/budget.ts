// What the expressions and regular expressions of one run may spend between them.
import { Refusal } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import { LIMITS } from './limits.js'

interface Account {
  steps: number
}

/** One evaluation. Its first steps are free, so that a long list of cheap ones is never too much. */
export interface Meter {
  steps: number
  /** Stands for the run. Outside one, the evaluation has the whole budget to itself. */
  readonly run: object | undefined
  account: Account | undefined
}

const accounts = /* @__PURE__ */ new WeakMap<object, Account>()

/** Thrown by `spend`. Whoever made the meter catches it, and gives it as the result. */
export const OUT_OF_STEPS: Refusal = /* @__PURE__ */ new Refusal({
  code: 'too_large',
  message: `the expressions and patterns of this run take more than ${LIMITS.steps} steps`,
  endsRun: true,
})

const charge = (meter: Meter): void => {
  const account = (meter.account ??= entryOf(accounts, meter.run ?? meter, () => ({ steps: 0 })))
  account.steps += meter.steps - LIMITS.freeSteps
  meter.steps = LIMITS.freeSteps
  if (account.steps > LIMITS.steps) throw OUT_OF_STEPS
}

export const spend = (meter: Meter, steps: number): void => {
  if ((meter.steps += steps) > LIMITS.freeSteps) charge(meter)
}

/** Text of up to this length costs no more than a number. */
export const SHORT_TEXT = 64

export const spendOnText = (meter: Meter, length: number): void => {
  if (length > SHORT_TEXT) spend(meter, Math.floor(length / 4))
}
