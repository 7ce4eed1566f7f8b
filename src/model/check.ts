// Between check points, which are functions, and checks, which are data.
import type { Either } from '#fp-ts/Either'
import type { CheckPoint } from '../types/check-point.js'
import type { Failure } from '../types/error.js'
import {
  errorOf,
  failed,
  left,
  mismatch,
  misused,
  Refusal,
  right,
  thrown,
  underRule,
  type Problem,
  type Rule,
} from './error.js'
import { WILD, type Pattern } from './path.js'
import type { Check, Definition, Traits, Wrapper } from './plan.js'
import { describe, passes, union, type Mode, type Shape, type Simple } from './shape/shape.js'
import { SOME_KEY } from './shape/wrapper.js'

const ANONYMOUS = 'anonymous'

const checks = /* @__PURE__ */ new WeakMap<object, () => Check>()

/** Ties a function to the check that engines run in its place. `check` is called as a definition resolves, and may throw `Faulty`. */
export const described = <F extends object>(fn: F, check: () => Check): F => {
  checks.set(fn, check)
  return fn
}

/** The check behind a check point. Throws `Faulty` for anything but a function. */
export const checkOf = (checkPoint: unknown): Check => {
  if (typeof checkPoint !== 'function') return misused('a check point', checkPoint)
  const fn = checkPoint as (value: unknown) => unknown
  return checks.get(fn)?.() ?? { kind: 'call', name: fn.name || ANONYMOUS, user: true, fn }
}

export interface BuiltIn extends Traits {
  /** The kinds of value that it works on. Any other is refused before its function is called. */
  readonly takes?: ReadonlyArray<Simple>
}

/** A check from a function that returns a value or a `Refusal`. */
export const applied = (traits: BuiltIn, fn: (value: never) => unknown): Check => ({ ...traits, kind: 'apply', fn })

/** What the errors of a check say of it. One that has no name says nothing. */
export const ruleOf = ({ name, params }: Traits): Rule | undefined =>
  name === '' || name === ANONYMOUS ? undefined : { rule: name, params: Object.freeze({ ...params }) }

const failureOf = (problems: ReadonlyArray<Problem>): Either<Failure, never> => {
  const [first] = problems
  return first && problems.length === 1 ? left(first) : failed(problems.map(errorOf))
}

/** A check point from a function that returns a value or a `Refusal`. It also works when called by itself. */
export const builtIn = <A, B>(traits: BuiltIn, fn: (value: A) => B | Refusal): CheckPoint<A, B> => {
  const check = applied(traits, fn)
  const { name, takes } = traits
  return described(
    (value: A): Either<Failure, B> => {
      try {
        if (takes && !takes.some((shape) => passes(shape, value))) return left(mismatch(describe(union(takes)), value))
        const result = fn(value)
        return result instanceof Refusal
          ? failureOf(result.problems.map((problem) => underRule(problem, ruleOf(traits))))
          : right(result)
      } catch (cause) {
        return left(thrown(name, cause))
      }
    },
    () => check,
  )
}

export const chained = (list: ReadonlyArray<Check>): Extract<Check, { kind: 'chain' }> => ({
  kind: 'chain',
  name: 'chain',
  checks: list,
})

/** A list of checks as one. */
export const asOne = (list: ReadonlyArray<Check>): Check => (list.length === 1 && list[0]) || chained(list)

/** The check that a user writes as `C.decode(codec)`. */
export const decodingBy = (shape: Shape): Check => ({ kind: 'read', name: 'decode', shape, mode: 'wire' })

/** A check by a shape, which resolving adds and users never wrote. */
export const reading = (shape: Shape, mode: Mode | 'either', isTarget = false): Extract<Check, { kind: 'read' }> => ({
  kind: 'read',
  name: '',
  shape,
  mode,
  isTarget,
  implicit: true,
})

/** The check that a user writes as `C.nested(mapping)`. */
export const nesting = (definition: Definition): Extract<Check, { kind: 'mapping' }> => ({
  kind: 'mapping',
  name: 'nested',
  definition,
  mode: 'typed',
})

export const isWrapper = (check: Check): check is Wrapper => 'check' in check

/** The checks directly inside one. Every walk that only goes through the children goes through this. */
export const checksIn = (check: Check): ReadonlyArray<Check> => {
  if (isWrapper(check)) return [check.check]
  switch (check.kind) {
    case 'chain':
    case 'native':
      return check.checks ?? []
    case 'call':
    case 'scoped':
    case 'apply':
    case 'orElse':
    case 'mapping':
    case 'read':
      return []
  }
}

/** Where in a wrapper's value the check inside it runs, which is also where its result goes. */
export const stepInto = (wrapper: Wrapper): Pattern => {
  switch (wrapper.kind) {
    case 'each':
    case 'values':
      return [WILD]
    case 'ifSome':
      return [SOME_KEY]
    case 'ifPresent':
      return []
  }
}

/** Every check in a list, at any depth short of other mappings. */
export const allChecks = (list: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  list.flatMap((check) => [check, ...allChecks(checksIn(check))])

/** Whether a check is a mere sequence of others. */
export const isSequence = (check: Check): check is Extract<Check, { kind: 'chain' }> & { indivisible?: false } =>
  check.kind === 'chain' && !check.indivisible

/** A list with its sequences opened, apart from those that have traits of their own. */
export const flatten = (list: ReadonlyArray<Check>): ReadonlyArray<Check> =>
  list.flatMap((check) =>
    isSequence(check) && !check.inPlace && !check.renames && !check.overlay ? flatten(check.checks) : check,
  )

export const readsSource = (list: ReadonlyArray<Check>): boolean =>
  allChecks(list).some((check) => check.kind === 'scoped' || (check.kind === 'native' && check.readsSource))
