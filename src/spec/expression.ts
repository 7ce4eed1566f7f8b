// Expressions as the checks, conditions and functions that mappings are made of.
import { checkPointOf } from '../checks/combinators.js'
import { errorOf, failed, fault, Faulty, faultsOf, misused, Refusal, right } from '../model/error.js'
import { withFormula, type Formula } from '../model/formula.js'
import { once } from '../model/memo.js'
import type { Check, Traits } from '../model/plan.js'
import { UNKNOWN } from '../model/shape/shape.js'
import { compile, type Compiled, type Setting } from './cel/compile.js'
import { namesIn } from './env.js'

export type Work = (value: unknown, source: unknown, context: unknown) => unknown

/** A check that runs `work`. It waits for the whole source to be valid only if the expression reads that. */
export const checkBy = ({ reads }: Compiled, traits: Traits, work: Work): Check => {
  const own = { ...traits, user: true }
  if (!reads.has('source')) {
    return { ...own, kind: 'apply', withContext: true, fn: (value, context) => work(value, undefined, context) }
  }
  return {
    ...own,
    kind: 'scoped',
    fn: (value, { source, context }) => {
      const result = work(value, source, context)
      return result instanceof Refusal ? failed(result.problems.map(errorOf)) : right(result)
    },
  }
}

/** For an expression in code. Throws `Faulty`. */
const compiled = (text: unknown, env: unknown, variables: Setting['variables']): Compiled => {
  if (typeof text !== 'string') return misused('the text of an expression', text)
  const result = compile(text, { variables, functions: namesIn(env).functions })
  if (result.slips.length === 0) return result
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text)
  throw new Faulty(
    ...result.slips.map(({ message, offset }) => fault(`${message} (character ${offset + 1} of ${quoted})`)),
  )
}

export const evaluate = (text: unknown, env: unknown): ((value: unknown) => unknown) =>
  checkPointOf(() => {
    const expression = compiled(text, env, { value: UNKNOWN, source: UNKNOWN, context: UNKNOWN })
    return checkBy(expression, { name: 'expression' }, expression.run)
  })

export const formula = (text: unknown, env: unknown): Formula => {
  const prepare = (source = UNKNOWN as Setting['variables'][string]): Formula =>
    compiled(text, env, { source, context: UNKNOWN }).run
  const alone = once((): Formula => {
    try {
      return prepare()
    } catch (cause) {
      return () => new Refusal(...faultsOf(cause))
    }
  })
  // Only a caller other than `M.compute` and `M.when` gets here. A plain value has no room for a failure, and a mapping
  // that runs that caller turns the exception into a `Left`.
  const expression: Formula = (source, context) => {
    const result = alone()(source, context)
    if (result instanceof Refusal) throw new Error(result.problems.map(({ message }) => message).join('; '))
    return result
  }
  return withFormula(expression, prepare)
}
