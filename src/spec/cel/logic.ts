// Conditions: `!`, `&&`, `||` and `?:`.
import type { ASTNode } from '@marcbachmann/cel-js'
import { union } from '../../model/shape/shape.js'
import { spend } from '../budget.js'
import { clashes, kindsOf, showKinds } from '../kinds.js'
import type { Code } from './generate.js'
import { BOOLEAN, textOf, wrongKind, type Checker, type Term } from './terms.js'
import { Stop, type Frame } from './values.js'

/** A term as a condition, which gives a boolean. What is absent or null does not hold. */
export const conditionOf = (term: Term, { report, finish }: Checker): Term => {
  if (clashes(term.shape, BOOLEAN)) {
    const kinds = showKinds(kindsOf(term.shape))
    report(term.node, `${textOf(term)} is ${kinds}, where a boolean is needed; compare it, or use has()`)
  }
  const truthOf = (frame: Frame, value: unknown): boolean => {
    if (typeof value === 'boolean') return value
    return value == null ? false : wrongKind(frame, term, 'boolean', value)
  }
  return finish({
    node: term.node,
    shape: BOOLEAN,
    run: (frame) => truthOf(frame, term.run(frame)),
    write: (out) => {
      const value = out.part(term)
      return out.local(`typeof ${value}==="boolean"?${value}:${out.use(truthOf)}(f,${value})`)
    },
  })
}

/** Gives a failure that a later test may make irrelevant. Anything else that was thrown goes on. */
const putOff = (frame: Frame, cause: unknown): Stop => {
  if (!(cause instanceof Stop)) throw cause
  spend(frame, 200)
  return cause
}

/** CEL's `||` over any number of tests: one that gives `decisive` settles it, even if another failed. */
export const decide = (count: number, test: (index: number) => unknown, decisive: boolean, frame: Frame): boolean => {
  let failure: Stop | undefined
  for (let index = 0; index < count; index++) {
    try {
      if (test(index) === decisive) return decisive
    } catch (cause) {
      const latest = putOff(frame, cause)
      failure ??= latest
    }
  }
  if (failure) throw failure
  return !decisive
}

/** In the source of `decide`: the names of the latest test's result, and of the first failure. */
interface Verdict {
  readonly result: string
  readonly failure: string
}

/** Writes one test of `decide`, as a single statement. */
export const writeAttempt = (out: Code, { result, failure }: Verdict, writeTest: () => string): void => {
  out.put('try{')
  out.put(`${result}=${writeTest()}}catch(e){e=${out.use(putOff)}(f,e);${failure}??=e}`)
}

/** Writes `decide`. `writeTests` must leave out those after one that is decisive. */
export const writeVerdict = (out: Code, decisive: boolean, writeTests: (verdict: Verdict) => void): string => {
  const verdict: Verdict = { result: out.local(String(!decisive)), failure: out.local() }
  writeTests(verdict)
  out.put(`if(${verdict.failure}&&${verdict.result}!==${decisive})throw ${verdict.failure};`)
  return verdict.result
}

/** `||` if `decisive` is true, and `&&` if it is false. */
export const junction = (node: ASTNode, left: Term, right: Term, decisive: boolean): Term => ({
  node,
  shape: BOOLEAN,
  run: (frame) => decide(2, (at) => (at === 0 ? left : right).run(frame), decisive, frame),
  write: (out) =>
    writeVerdict(out, decisive, (verdict) => {
      writeAttempt(out, verdict, () => out.part(left))
      out.put(`if(${verdict.result}!==${decisive})`)
      writeAttempt(out, verdict, () => out.part(right))
    }),
})

export const negation = (node: ASTNode, holds: Term): Term => ({
  node,
  shape: BOOLEAN,
  run: (frame) => !holds.run(frame),
  write: (out) => out.local(`!${out.part(holds)}`),
})

export const choice = (node: ASTNode, holds: Term, yes: Term, no: Term): Term => ({
  node,
  shape: union([yes.shape, no.shape]),
  run: (frame) => (holds.run(frame) ? yes : no).run(frame),
  write: (out) => {
    const result = out.local()
    out.put(`if(${out.part(holds)}){`)
    out.put(`${result}=${out.part(yes)}}else{`)
    out.put(`${result}=${out.part(no)}}`)
    return result
  },
})
