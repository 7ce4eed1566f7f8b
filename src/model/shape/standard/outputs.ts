// A schema has no test for its outputs. So a run remembers what it has converted, and knows such a value again.
import { isArray, isPlain } from '../../access.js'
import { entryOf } from '../../memo.js'
import type { Outputs } from '../kinds.js'
import { isAlike, tried } from '../probe/trial.js'

/** Whether an output is the value that it came from, less any keys that the schema dropped. */
export const isUnchanged = (output: unknown, value: unknown): boolean => {
  if (isArray(output) && isArray(value))
    return output.length === value.length && output.every((item, at) => isUnchanged(item, value[at]))
  if (isPlain(output) && isPlain(value)) return Object.keys(output).every((key) => isUnchanged(output[key], value[key]))
  return isAlike(output, value)
}

const printable = (_: string, part: unknown): unknown => {
  if (isPlain(part)) return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
  if (part instanceof Map || part instanceof Set) return [...part]
  return typeof part === 'bigint' ? String(part) : part
}

/** A value goes by its contents, since a hook may copy it, or change it in place. */
const printOf = (value: unknown): unknown => tried(() => JSON.stringify(value, printable)) ?? value

export const outputs = (): Outputs => {
  const runs = new WeakMap<object, Map<unknown, unknown>>()
  return {
    note: (run, output, ...input) => {
      if (input.length > 0 && tried(() => isUnchanged(output, input[0]))) return
      entryOf(runs, run, () => new Map()).set(printOf(output), output)
    },
    has: (run, value) => {
      const noted = runs.get(run)
      const print = noted && printOf(value)
      return noted?.has(print) === true && isAlike(noted.get(print), value)
    },
  }
}
