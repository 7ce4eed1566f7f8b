// Reads the `Left` of a user's check point, whatever it holds.
import type * as t from 'io-ts'
import { isObject, type Bag } from './access.js'
import { LONGEST, mismatch, type Code, type MappingError, type Problem } from './error.js'
import { beforeWildcards, isPath, parsePath, type Key, type Path } from './path.js'

const CODES: Readonly<Record<Code, 1>> = {
  missing: 1,
  invalid_type: 1,
  invalid_value: 1,
  unknown_key: 1,
  duplicate_key: 1,
  no_match: 1,
  ambiguous: 1,
  too_many_rows: 1,
  irreversible: 1,
  threw: 1,
  invalid_target: 1,
  invalid_mapping: 1,
  cycle: 1,
  too_deep: 1,
  too_large: 1,
  too_many_errors: 1,
  load_failed: 1,
  timeout: 1,
  aborted: 1,
}

/** No run reports more, so no more of another library's errors are read. */
const MOST = 10_000

const shortened = (name: string): string => (name.length > 80 ? `${name.slice(0, 77)}...` : name)

/** What io-ts's codecs that hold another have in common. */
interface Holder {
  readonly _tag?: string
  readonly tag?: string
  readonly type?: unknown
}

/** Whether a codec tries alternatives, and so reports one bad value once for each. */
const isUntagged = (codec: Holder): boolean =>
  /^(Recursive|Readonly|Exact|Refinement)Type$/.test(codec._tag ?? '')
    ? isUntagged(codec.type as Holder)
    : codec._tag === 'UnionType' && codec.tag === undefined

const problemOfValidation = ({ context, value, message }: t.ValidationError, name: string): Problem => {
  const path: Array<Key> = []
  let [parent] = context
  for (const entry of context.slice(1)) {
    if (!parent || isUntagged(parent.type as Holder)) break
    // A step that stays on the same value is the index of a union's or intersection's member, not a key.
    if (!Object.is(entry.actual, parent.actual)) path.push(Array.isArray(parent.actual) ? Number(entry.key) : entry.key)
    parent = entry
  }
  const problem = mismatch(shortened(parent?.type.name ?? name), parent && 'actual' in parent ? parent.actual : value)
  if (typeof message !== 'string') return { ...problem, path }
  return { ...problem, code: problem.code === 'missing' ? 'missing' : 'invalid_value', message, path }
}

const oneForEachPath = (problems: ReadonlyArray<Problem>): ReadonlyArray<Problem> => {
  const first = new Map<string, Problem>()
  for (const problem of problems) {
    const key = JSON.stringify(problem.path)
    if (!first.has(key)) first.set(key, problem)
  }
  return [...first.values()]
}

/** The errors of a codec of this name, as one problem for each bad value. */
export const problemsOfValidation = (errors: t.Errors, name: string): ReadonlyArray<Problem> =>
  oneForEachPath(errors.slice(0, MOST).map((error) => problemOfValidation(error, name)))

const isValidation = (failure: ReadonlyArray<unknown>): failure is t.Errors =>
  failure.every((error) => isObject(error) && 'value' in error && Array.isArray(error['context']))

/** The error of io-ts's `Decoder`, written out: that module is experimental, and the core does not import it. */
type DecodeError =
  | { readonly _tag: 'Of'; readonly value: Branch }
  | { readonly _tag: 'Concat'; readonly left: DecodeError; readonly right: DecodeError }

type Branch =
  | { readonly _tag: 'Leaf'; readonly actual: unknown; readonly error: unknown }
  | { readonly _tag: 'Key'; readonly key: string; readonly errors: DecodeError }
  | { readonly _tag: 'Index'; readonly index: number; readonly errors: DecodeError }
  | { readonly _tag: 'Member' | 'Lazy'; readonly errors: DecodeError }
  | { readonly _tag: 'Wrap'; readonly error: unknown }

/** The errors that stand side by side. A long list joins its own to the left, too deep to recur through. */
const branchesOf = (error: DecodeError): ReadonlyArray<Branch> => {
  const branches: Array<Branch> = []
  const waiting = [error]
  for (let next = waiting.pop(); next && branches.length < MOST; next = waiting.pop()) {
    if (next._tag === 'Of') branches.push(next.value)
    else waiting.push(next.right, next.left)
  }
  return branches
}

/** What a union's members said. If some got inside the value, the one with the fewest objections was meant. */
const problemsOfUnion = (members: ReadonlyArray<ReadonlyArray<Problem>>, path: Path): ReadonlyArray<Problem> => {
  const gotInside = (problems: ReadonlyArray<Problem>): boolean =>
    problems.some((problem) => (problem.path ?? []).length > path.length)
  const [meant] = members.filter(gotInside).sort((a, b) => a.length - b.length)
  if (meant) return meant
  const all = members.flat()
  const expected = shortened([...new Set(all.map((problem) => problem.expected))].join(' | '))
  return all
    .slice(0, 1)
    .map((first) => ({ ...first, expected, message: first.message.replace(String(first.expected), () => expected) }))
}

const problemsOfBranch = (branch: Branch, path: Path): ReadonlyArray<Problem> => {
  switch (branch._tag) {
    case 'Leaf':
      return [{ ...mismatch(shortened(String(branch.error)), branch.actual), path }]
    case 'Key':
      return problemsOfDecoder(branch.errors, [...path, branch.key])
    case 'Index':
      return problemsOfDecoder(branch.errors, [...path, branch.index])
    case 'Member':
    case 'Lazy':
      return problemsOfDecoder(branch.errors, path)
    case 'Wrap':
      return [{ code: 'invalid_value', message: String(branch.error), path }]
  }
}

/** The errors of io-ts's `Decoder`, which are a tree. */
const problemsOfDecoder = (error: DecodeError, path: Path): ReadonlyArray<Problem> => {
  const branches = branchesOf(error)
  const each = branches.map((branch) => problemsOfBranch(branch, path))
  return branches.every(({ _tag }) => _tag === 'Member') ? problemsOfUnion(each, path) : each.flat()
}

const isDecodeError = (failure: unknown): failure is DecodeError => {
  let first = failure
  for (let depth = 0; isObject(first) && first['_tag'] === 'Concat' && depth < LONGEST; depth++) first = first['left']
  if (!isObject(first) || first['_tag'] !== 'Of' || !isObject(first['value'])) return false
  return /^(Leaf|Key|Index|Member|Lazy|Wrap)$/.test(String(first['value']['_tag']))
}

/** The keys of a `Failure`, and of what a built-in check point gives when it is called by itself. */
const OWN_KEYS = /^(message|code|path|rule|params|expected|received|lands)$/

const ruleIn = (failure: unknown): Pick<Problem, 'rule' | 'params'> => {
  const { rule, params } = isObject(failure) ? failure : ({} as Bag)
  return typeof rule === 'string' ? { rule, params: isObject(params) ? params : {} } : {}
}

const problemOfObject = (failure: Bag, message: string): Problem => {
  const { path, source, target, ...rest } = failure as unknown as MappingError & { readonly path?: unknown }
  const code = Object.hasOwn(CODES, rest.code) ? rest.code : 'invalid_value'
  if (failure instanceof Error) return { code, message, cause: failure }
  if (Array.isArray(source)) return { ...rest, code, message, path: source, lands: target ?? [] }
  const isForeign = (rest.code ?? code) !== code || !Object.keys(failure).every((key) => OWN_KEYS.test(key))
  return {
    code,
    message,
    ...(isPath(path) && { path: typeof path === 'string' ? beforeWildcards(parsePath(path)) : [...path] }),
    ...ruleIn(failure),
    ...(isForeign && { cause: failure }),
  }
}

/** A value that says more than its problems do is kept as their `cause`. */
export const problemsOf = (failure: unknown): ReadonlyArray<Problem> => {
  const withCause = (problem: Problem): Problem => ({ ...problem, cause: failure })
  if (typeof failure === 'string') return [{ code: 'invalid_value', message: failure }]
  if (Array.isArray(failure) && failure.length > 0)
    return isValidation(failure)
      ? problemsOfValidation(failure, 'a valid value').map(withCause)
      : failure.flatMap(problemsOf)
  if (isDecodeError(failure)) return oneForEachPath(problemsOfDecoder(failure, [])).map(withCause)
  if (isObject(failure) && typeof failure['message'] === 'string') return [problemOfObject(failure, failure['message'])]
  return [withCause({ code: 'invalid_value', message: 'is not valid', ...ruleIn(failure) })]
}
