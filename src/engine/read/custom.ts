// Codecs that only their own functions can run.
import type * as t from 'io-ts'
import { mismatch, Refusal, settled, type Problem } from '../../model/error.js'
import type { Key } from '../../model/path.js'

interface Wrapper {
  readonly _tag?: string
  readonly tag?: string
  readonly type?: unknown
}

/** Whether a codec tries alternatives, and so reports one bad value once for each. */
const isUntagged = (codec: Wrapper): boolean =>
  /^(Recursive|Readonly|Exact|Refinement)Type$/.test(codec._tag ?? '')
    ? isUntagged(codec.type as Wrapper)
    : codec._tag === 'UnionType' && codec.tag === undefined

const problemOf = ({ context, value, message }: t.ValidationError, codec: t.Mixed): Problem => {
  const path: Array<Key> = []
  let [parent = { key: '', type: codec, actual: value }] = context
  for (const entry of context.slice(1)) {
    if (isUntagged(parent.type as Wrapper)) break
    // A step that stays on the same value is the index of a union's or intersection's member, not a key.
    if (!Object.is(entry.actual, parent.actual)) path.push(Array.isArray(parent.actual) ? Number(entry.key) : entry.key)
    parent = entry
  }
  const { name } = parent.type
  const problem = mismatch(
    name.length > 80 ? `${name.slice(0, 77)}...` : name,
    'actual' in parent ? parent.actual : value,
  )
  if (typeof message !== 'string') return { ...problem, path }
  return { ...problem, code: problem.code === 'missing' ? 'missing' : 'invalid_value', message, path }
}

/** A codec's `validate`, giving a value or a `Refusal` with one problem for each bad value. */
export const validating =
  (codec: t.Mixed) =>
  (actual: unknown): unknown => {
    const result = settled(codec.validate(actual, [{ key: '', type: codec, actual }]))
    if (result._tag === 'Right') return result.right
    const problems = new Map<string, Problem>()
    for (const error of result.left.slice(0, 10_000)) {
      const problem = problemOf(error, codec)
      const key = JSON.stringify(problem.path)
      if (!problems.has(key)) problems.set(key, problem)
    }
    return problems.size > 0 ? new Refusal(...problems.values()) : new Refusal(mismatch(codec.name, actual))
  }
