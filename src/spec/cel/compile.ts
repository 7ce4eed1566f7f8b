// CEL text -> a function. cel-js parses it. Its evaluator is not used: that one keeps integers apart from JavaScript's
// numbers, cannot read class instances or a key named `constructor`, quotes values in its errors, and has no cost limit.
import { Environment, ParseError, type ASTNode } from '@marcbachmann/cel-js'
import { canGenerate } from '../../engine/compile/compile.js'
import type { Run } from '../../engine/run.js'
import { Refusal } from '../../model/error.js'
import { withGenerated } from '../../model/generated.js'
import { once } from '../../model/memo.js'
import type { Pattern } from '../../model/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { OUT_OF_STEPS } from '../budget.js'
import { LIMITS } from '../limits.js'
import { termOf, type Scope, type Variable } from './check.js'
import { Code, generating } from './generate.js'
import { conditionOf } from './logic.js'
import { listTrailOf, type Checker, type Term } from './terms.js'
import { patternsRead, type Reading } from './trail.js'
import { checkedResult, frameOf, Stop } from './values.js'

export interface Variables {
  /** The shape of `value`, if the expression is a check point's and so has one. Errors point into it, or else `source`. */
  readonly value?: Shape
  readonly source: Shape
}

export interface Setting extends Variables {
  readonly functions: ReadonlyMap<string, unknown>
  /** It must give a boolean. */
  readonly isCondition?: boolean
}

export interface Slip {
  readonly message: string
  /** In the text of the expression, from 0. */
  readonly offset: number
  readonly isTooLarge?: boolean
}

/**
 * Gives a value or a `Refusal`. What a getter or a user's function throws goes through. `input` is the value, or the
 * source if the expression has no value. `run` is the engine's, where there is one.
 */
export type Evaluator = (input: unknown, context?: unknown, run?: object, source?: unknown) => unknown

export interface Compiled {
  /** With any of these, `evaluate` must not be called. */
  readonly slips: ReadonlyArray<Slip>
  readonly shape: Shape
  /** The parts that it reads of each argument of `evaluate`. */
  readonly reads: Readonly<Record<'input' | 'context' | 'source', ReadonlyArray<Pattern>>>
  readonly evaluate: Evaluator
}

const parser = once(
  () =>
    new Environment({
      enableOptionalTypes: true,
      limits: { maxAstNodes: LIMITS.expressionNodes, maxDepth: LIMITS.depth },
    }),
)

const parsed = (text: string): ASTNode | Slip => {
  const limit = `the expression is too large: it may have ${LIMITS.expressionLength} characters, ${LIMITS.expressionNodes} parts and ${LIMITS.depth} levels`
  if (text.length > LIMITS.expressionLength) return { message: limit, offset: 0, isTooLarge: true }
  try {
    return parser().parse(text).ast
  } catch (cause) {
    const error = cause instanceof ParseError ? cause : undefined
    // Besides its own errors, the parser can only run out of stack.
    if (!error && !(cause instanceof RangeError)) throw cause
    const offset = error?.range?.start ?? 0
    return !error || error.code === 'limit_exceeded'
      ? { message: limit, offset, isTooLarge: true }
      : { message: `the expression is not valid CEL: ${error.summary}`, offset }
  }
}

/** Each variable has the slot that its argument has in the frame of an `Evaluator`. */
const variablesOf = ({ value, source }: Setting): Scope['variables'] => {
  const variable = (slot: number, shape: Shape): Variable => ({ slot, shape, trail: { slot, strides: [] } })
  const own = value ? { value: variable(0, value), source: variable(2, source) } : { source: variable(0, source) }
  return new Map(Object.entries({ ...own, context: variable(1, UNKNOWN) }))
}

interface Checked {
  readonly whole: Term
  readonly slips: ReadonlyArray<Slip>
  readonly reading: Reading
  readonly slots: number
}

/** `finish` is applied to every term. */
const check = (root: ASTNode, setting: Setting, finish: Checker['finish']): Checked => {
  const slips: Array<Slip> = []
  const reading: Reading = { used: [], entered: [] }
  let slots = 3
  const checkerOf = (variables: Scope['variables']): Checker => {
    const checker: Checker = {
      finish,
      report: (node, message) => {
        slips.push({ message, offset: node.pos })
        return { node, shape: UNKNOWN, run: () => undefined }
      },
      read: (known, how) => {
        const trail = listTrailOf(known)
        if (trail) reading[how].push(trail)
      },
      owner: (node) => finish(termOf(node, { variables, functions: setting.functions }, checker)),
      term: (node) => {
        const term = checker.owner(node)
        checker.read(term, 'used')
        return term
      },
      binding: (name, known) => {
        const slot = slots++
        return [checkerOf(new Map(variables).set(name, { ...known(slot), slot })), slot]
      },
    }
    return checker
  }
  const checker = checkerOf(variablesOf(setting))
  const term = checker.term(root)
  return { whole: setting.isCondition ? conditionOf(term, checker) : term, slips, reading, slots }
}

const refusalOf = (cause: unknown): Refusal => {
  if (cause === OUT_OF_STEPS) return OUT_OF_STEPS
  if (!(cause instanceof Stop)) throw cause
  return new Refusal({ ...cause.problem, path: cause.blame?.() ?? [], lands: [] })
}

const interpreted =
  ({ whole }: Checked): Evaluator =>
  (input, context, run, source) => {
    const frame = frameOf([input, context, source], run)
    try {
      return checkedResult(frame, whole.run(frame))
    } catch (cause) {
      return refusalOf(cause)
    }
  }

/** The same as `interpreted`, as source. */
const generatedEvaluator = ({ whole, slots }: Checked): Evaluator | undefined => {
  const out = new Code()
  const frame = `${out.use(frameOf)}([input,context,source${',undefined'.repeat(slots - 3)}],run)`
  const result = out.part(whole)
  // While no call is given the frame, the JavaScript engine need not make it.
  out.put(`return typeof ${result}==='object'?${out.use(checkedResult)}(f,${result}):${result}`)
  const refusal = `${out.use(refusalOf)}(e)`
  return out.finish(
    (statements) =>
      `function(input,context,run,source){const f=${frame};try{${statements}}catch(e){return ${refusal}}}`,
  )
}

const NOTHING_READ: Compiled['reads'] = { input: [], context: [], source: [] }

export const compile = (text: string, setting: Setting): Compiled => {
  const root = parsed(text)
  if ('message' in root) return { slips: [root], shape: UNKNOWN, reads: NOTHING_READ, evaluate: () => undefined }
  const checked = check(root, setting, (term) => term)
  const { whole, slips, reading } = checked
  const slow = interpreted(checked)
  const fast = once(() => (canGenerate() && generatedEvaluator(check(root, setting, generating))) || slow)
  // Code is generated only where the mapping around the expression may be.
  const evaluate: Evaluator = (input, context, run, source) =>
    (run && (run as Run).call.compile !== false ? fast() : slow)(input, context, run, source)
  return {
    slips,
    shape: whole.shape,
    reads: { input: patternsRead(reading, 0), context: patternsRead(reading, 1), source: patternsRead(reading, 2) },
    // Where it is a route's own function, the compiler calls the generated one directly, and so can inline it.
    evaluate: withGenerated(evaluate, (constant) => `return ${constant(fast())}(value,context,run)`),
  }
}
