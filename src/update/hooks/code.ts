// Nothing can watch the copy that a spread makes, so `copy.role === 'admin'` leaves no trace in a run. The hook's code
// may show it. Nothing is concluded from the code alone: it leads to a refusal, or to one more try.
import { allChecks, isSequence } from '../../model/check.js'
import { memo } from '../../model/memo.js'
import type { Check } from '../../model/plan.js'

const functionOf = (check: Check): unknown => check.usersFunction ?? (check.kind === 'call' ? check.fn : undefined)

/** The text of the user's functions in a check. */
const codeOf = (check: Check): string =>
  allChecks([check])
    .map(functionOf)
    .map((fn) => (fn ? Function.prototype.toString.call(fn) : ''))
    .join('\n')

/** `.name`, `'name'` and `{ name }`. */
const READS = /(?<!\.)\.([\w$]+)|(["'`])(.*?)\2|[{,]\s*([\w$]+)\s*(?=[,}=])/g

/** The keys that some code may read. */
const keysNamedIn = (code: string): ReadonlySet<string> =>
  new Set(Array.from(code.matchAll(READS), ([, member, , quoted, bound]) => member ?? quoted ?? bound ?? ''))

const LITERALS = /(["'`])(.*?)\1|-?\b\d+(?:\.\d+)?/g

/** The strings and numbers that some code may compare a value with. */
const literalsIn = (code: string): ReadonlyArray<unknown> => [
  ...new Set(Array.from(code.matchAll(LITERALS), ([number, , text]) => text ?? Number(number))),
]

/** `copy = { ...`, `copy = Object.assign(` and `{ ...copy } =`, also as a parameter. */
const COPIES = /([\w$]+)\s*=\s*(?:\{\s*\.\.\.|Object\.assign\()|\.\.\.([\w$]+)\s*\}\s*(?:=|[,)][^;()]*?\)?\s*=>)/g

/** The name of a function, and the whole of its first argument or the start of a spread there. */
const CALLS = /([\w$]+)\)?\(\s*(?:([\w$]+)\s*[,)]|\{\s*\.\.\.)/g

/** These give their argument back as the hook's result. */
const WRAPPERS = ['right', 'of', 'assign', 'freeze', 'return', 'function']

/** Whether some code gives a copy to another function, whose own code is out of sight. */
const handsOnCopy = (code: string): boolean => {
  const copies = new Set(Array.from(code.matchAll(COPIES), ([, bound, rest]) => bound ?? rest))
  return [...code.matchAll(CALLS)].some(
    ([, callee = '', argument]) => !WRAPPERS.includes(callee) && (argument === undefined || copies.has(argument)),
  )
}

/** `value[key]`, and code that cannot be read. */
const HIDDEN_KEYS = /[\w$)\].]\[(?!\d+\])|\[[^\]]*\]\s*:|\[native code\]/

/** Whether each field that a check's functions work with is named in their code. */
const namesItsFields = (check: Check, code: string): boolean =>
  allChecks([check]).every((one) => isSequence(one) || one.role === 'validate' || functionOf(one)) &&
  !HIDDEN_KEYS.test(code) &&
  [...code.matchAll(CALLS)].every(([, callee = '']) => WRAPPERS.includes(callee))

export interface Clues {
  /** Whether it may read or write a field, and not just copy it along with the others. */
  readonly mayWorkWith: (key: string) => boolean
  readonly keys: ReadonlySet<string>
  readonly literals: ReadonlyArray<unknown>
  readonly handsOnCopy: boolean
}

export const cluesIn: (check: Check) => Clues = /* @__PURE__ */ memo((check: Check) => {
  const code = codeOf(check)
  const words = new Set(code.match(/[\w$]+/g))
  const isPlain = namesItsFields(check, code)
  const mayWorkWith = (key: string): boolean => !isPlain || words.has(key) || /[^\w$]/.test(key)
  return { mayWorkWith, keys: keysNamedIn(code), literals: literalsIn(code), handsOnCopy: handsOnCopy(code) }
})
