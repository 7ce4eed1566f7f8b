// Proves that no function of the user's sees the values that a traversal gives. A closure does not show its code, and no
// stand-in notices `text === 'x'`; but the call stack shows whose code reads a value, and whose hands it on.
// Only speed hangs on this. Where the stack does not tell, as in a bundle, the traversal is asked about each value.
import { WILD } from '../../model/path.js'
import type { Optic } from '../../model/plan.js'
import { around, holding, type Step } from './steps.js'

const stackHere = (): string => String(new Error().stack)

/** An engine that drops the frame of a tail call drops this one, and could drop a user's. */
const keptTailCaller = (): string => stackHere()

/** The frames of whatever called the function that took a stack, innermost first. */
const callersIn = (stack: string): ReadonlyArray<string> => {
  const frames = stack.split('\n')
  const own = frames.findIndex((frame) => frame.includes('keptTailCaller'))
  return own < 0 ? [] : frames.slice(own + 2)
}

const LIBRARY = /^\s*at (?:(?:\w+\.)?(\w+) )?.*[\\/](monocle-ts|fp-ts)[\\/](?:lib|es6)[\\/](\w+)\.js:\d+:\d+\)?$/

/** A frame of monocle-ts or fp-ts, as `library.function`. `flow` may have called anything before it went on. */
const libraryFunctionOf = (frame: string): string | undefined => {
  const [, name = '', library, file] = LIBRARY.exec(frame) ?? []
  return library && (file !== 'function' || name === 'pipe') ? `${library}.${name}` : undefined
}

/** The getters that only read: none, as in `traverse` and `some`; that of `prop`; and that of `index` and `key`. */
const PLAIN_READS = ['', 'fp-ts.head', 'monocle-ts.get', 'fp-ts.lookup monocle-ts.getOption']

const lineOf = (frame: string): string => frame.replace(/:\d+\)?$/, '')

/** Whether one line of the libraries both reads a value, by a plain getter, and hands it on through their code alone. */
const isHandedStraightOn = (reading: ReadonlyArray<string>, handing: ReadonlyArray<string>): boolean =>
  reading.some((frame, depth) => {
    const caller = reading[depth + 1]
    const at = handing.findIndex((other, index) => lineOf(other) === lineOf(frame) && handing[index + 1] === caller)
    const getters = reading.slice(0, depth).map((getter) => libraryFunctionOf(getter) ?? getter)
    return (
      at >= 0 &&
      caller !== undefined &&
      PLAIN_READS.includes(getters.join(' ')) &&
      handing.slice(0, at + 1).every(libraryFunctionOf)
    )
  })

/** Whether a traversal takes the value at the end of its steps and gives it unseen. */
export const givesUnseen = (optic: Optic, steps: ReadonlyArray<Step>): boolean => {
  const last = steps.at(-1) as Step
  const reads: Array<string> = []
  const handovers: Array<string> = []
  const holder = Object.defineProperty(holding(last, ''), last.key === WILD ? 0 : last.key, {
    get: () => {
      reads.push(keptTailCaller())
      return ''
    },
  })
  const whole = around(steps.slice(0, -1), holder)
  optic.visit?.(whole, () => void handovers.push(keptTailCaller()))
  const [read, again] = reads
  const [handover] = handovers
  if (read === undefined || handover === undefined || again !== undefined) return false
  return isHandedStraightOn(callersIn(read), callersIn(handover)) && optic.countTests?.(whole) === 0
}
