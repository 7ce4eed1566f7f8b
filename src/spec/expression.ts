// Expressions as the checks, conditions and functions that mappings are made of.
import { checkPointOf } from '../checks/combinators.js'
import { errorOf, failed, fault, Faulty, faultsOf, misused, Refusal, right } from '../model/error.js'
import { withFormula, type Formula } from '../model/formula.js'
import { once } from '../model/memo.js'
import type { Check, Traits } from '../model/plan.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { compile, type Compiled, type Evaluator, type Variables } from './cel/compile.js'
import { namesIn } from './env.js'

/** A check that runs `work`. It waits for the whole source to be valid only if the expression reads that. */
export const checkBy = ({ reads }: Compiled, traits: Traits, work: Evaluator): Check => {
  const own = { ...traits, user: true }
  if (reads.source.length === 0) return { ...own, kind: 'apply', withContext: true, fn: work }
  return {
    ...own,
    kind: 'scoped',
    readsOfSource: reads.source,
    fn: (value, { source, context }, run) => {
      const result = work(value, context, run, source)
      return result instanceof Refusal ? failed(result.problems.map(errorOf)) : right(result)
    },
  }
}

/** The check that gives an expression's result. */
export const computing = (expression: Compiled): Check =>
  checkBy(expression, { name: 'expression', reads: expression.reads.input }, expression.evaluate)

/** For an expression in code. Throws `Faulty`. */
const compiled = (text: unknown, env: unknown, variables: Variables): Compiled => {
  if (typeof text !== 'string') return misused('the text of an expression', text)
  const result = compile(text, { ...variables, functions: namesIn(env).functions })
  if (result.slips.length === 0) return result
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text)
  throw new Faulty(
    ...result.slips.map(({ message, offset }) => fault(`${message} (character ${offset + 1} of ${quoted})`)),
  )
}

export const evaluate = (text: unknown, env: unknown): ((value: unknown) => unknown) =>
  checkPointOf(() => computing(compiled(text, env, { value: UNKNOWN, source: UNKNOWN })))

export const formula = (text: unknown, env: unknown): ((source: unknown, context?: unknown) => unknown) => {
  const prepare = (source: Shape = UNKNOWN): Formula => {
    const { evaluate, reads } = compiled(text, env, { source })
    return { fn: evaluate, reads: reads.input }
  }
  const alone = once((): Formula['fn'] => {
    try {
      return prepare().fn
    } catch (cause) {
      return () => new Refusal(...faultsOf(cause))
    }
  })
  // Only a caller other than `M.compute` and `M.when` gets here. A plain value has no room for a failure, and a mapping
  // that runs that caller turns the exception into a `Left`.
  const expression = (source: unknown, context?: unknown): unknown => {
    const result = alone()(source, context)
    if (result instanceof Refusal) throw new Error(result.problems.map(({ message }) => message).join('; '))
    return result
  }
  return withFormula(expression, prepare)
}
