// An io-ts codec from a function that gives a value or a `Refusal`.
import * as t from 'io-ts'
import { readPath } from '../access.js'
import { Refusal, thrown, type Problem } from '../error.js'
import { tried } from './probe/trial.js'

const errorOf = ({ path = [], message }: Problem, input: unknown, context: t.Context): t.ValidationError => {
  const valueAt = (length: number): unknown => tried(() => readPath(input, path.slice(0, length)))
  const steps = path.map((key, index) => ({ key: String(key), type: t.unknown, actual: valueAt(index + 1) }))
  return { value: valueAt(path.length), context: [...context, ...steps], message }
}

/** `validate` for a codec of this name. What `decode` throws becomes an error too. */
export const validateBy =
  (name: string, decode: (input: unknown) => unknown): t.Validate<unknown, unknown> =>
  (input, context) => {
    let result: unknown
    try {
      result = decode(input)
    } catch (cause) {
      result = new Refusal(thrown(name, cause))
    }
    if (!(result instanceof Refusal)) return t.success(result)
    return t.failures(result.problems.map((problem) => errorOf(problem, input, context)))
  }
