// The state of one run, and how an error learns where it is.
import type { Either } from '#fp-ts/Either'
import {
  errorOf,
  failed,
  isFaulty,
  thrown,
  underRule,
  type MappingError,
  type MappingErrors,
  type Problem,
  type Refusal,
  type Rule,
} from '../model/error.js'
import { errorLimitOf, stoppedAfter } from '../model/error-cap.js'
import type { Key, Path } from '../model/path.js'
import type { Settings } from '../model/plan.js'

/** What an operation gives in place of a value once it has reported why. */
export const FAIL: unique symbol = /* @__PURE__ */ Symbol('fail')

/** Thrown to end a run whose last error says why. */
const HALT: unique symbol = /* @__PURE__ */ Symbol('halt')

export interface Where {
  readonly source: Path
  readonly target: Path | undefined
}

/**
 * A position in a mapping, known before it runs. It takes an error's paths one level out: it puts its own in front,
 * then applies `lift`, then hands them `up`.
 */
export interface Site {
  readonly up: Site | undefined
  readonly source: Path
  readonly target: Path
  readonly lift: ((where: Where, data: unknown) => Where) | undefined
  /** A value refused here is the mapping's fault, not the caller's. */
  readonly isTarget: boolean
  /** For a target: whether a value that is missing at a path of it is the caller's fault after all. */
  readonly isOwedByCaller?: ((target: Path) => boolean) | undefined
  /** For a target: whether the value at a path of it is a constant, which is never the caller's fault. */
  readonly isConstant?: ((target: Path) => boolean) | undefined
}

/** The part of a position that only a run knows. Sites below it start from `ROOT` again. */
export interface Place {
  readonly up: Place | undefined
  readonly site: Site
  /** An element's index or key. */
  readonly key?: Key
  /** For the site's `lift`. */
  readonly data?: unknown
  /** `data` is the source that scoped check points see. */
  readonly isScope?: boolean
}

export const ROOT: Site = { up: undefined, source: [], target: [], lift: undefined, isTarget: false }

export const down = (site: Site, source: Path, target: Path = source): Site => ({
  up: site.up,
  source: site.source.concat(source),
  target: site.target.concat(target),
  lift: site.lift,
  isTarget: site.isTarget,
  isOwedByCaller: site.isOwedByCaller,
  isConstant: site.isConstant,
})

export const through = (site: Site, lift: Site['lift']): Site => ({ ...ROOT, up: site, lift, isTarget: site.isTarget })

/** An undeclared key that a value of an opaque codec has taken along. */
export interface Stray {
  /** The copy in which a getter stands for it. */
  readonly holder: object
  readonly key: string
  readonly value: unknown
  wasRead: boolean
  /** Reports it, where it was found. */
  readonly refuse: (run: Run) => void
}

/** By the getter that stands for each. */
export type Strays = Map<unknown, Stray>

/** What a caller can set for one run, beside the mapping's settings. */
export interface Call extends Settings {
  /** The target that `into` updates. */
  readonly existing?: unknown
  /** A wing's own state. */
  readonly extension?: unknown
  /** The objects that earlier runs have met at recursive steps, whose results this one may use. */
  readonly visits?: Run['visits']
  /** The strays of the earlier runs whose values this one goes on with. */
  readonly strays?: Run['strays']
  /** The result is only a step towards that of another run, which is the one to watch for strays. */
  readonly isStep?: boolean
}

export interface Run {
  readonly call: Call
  readonly input: unknown
  errors: Array<MappingError>
  /** While a union tries a member, faults are not errors. */
  muted: boolean
  context: unknown
  groups: ReadonlyArray<string> | undefined
  /** Recursive steps taken, for the depth limit; and those that count towards `maxDepth`. */
  depth: number
  level: number
  /** The objects met at each recursive step. */
  visits: Map<object, Map<unknown, unknown>> | undefined
  strays: Strays | undefined
  /** The recursive objects that are being read field by field, each followed by the callee that stands for its codec. */
  marks: Array<unknown> | undefined
  /** How often a result has depended on where it is, which bars it from being used for a second reference. */
  placed: number
  /** How often an operation gave `FAIL` without an error, because a wing has yet to fetch its value. */
  waiting: number
  /** Set while parts of the input are read a second time, to tell the errors that have been reported already. */
  isRepeat: ((error: MappingError, errors: ReadonlyArray<MappingError>) => boolean) | undefined
  /** Something has been added to Object.prototype, so that any key may be inherited. */
  readonly polluted: boolean
}

export type Op = (value: unknown, place: Place | undefined, run: Run) => unknown

const NOTHING = {}

const isPolluted = (): boolean => {
  for (const _ in NOTHING) return true
  return false
}

export const start = (input: unknown, call: Call): Run => ({
  call,
  input,
  errors: [],
  muted: false,
  context: call.context,
  groups: call.groups,
  depth: 0,
  level: 0,
  visits: call.visits,
  strays: call.strays,
  marks: undefined,
  placed: 0,
  waiting: 0,
  isRepeat: undefined,
  polluted: isPolluted(),
})

const joined = (head: Path, key: Key | undefined, tail: Path): Path => {
  if (key === undefined && head.length === 0) return tail
  const path = new Array<Key>(head.length + (key === undefined ? 0 : 1) + tail.length)
  let at = 0
  for (let i = 0; i < head.length; i++) path[at++] = head[i] as Key
  if (key !== undefined) path[at++] = key
  for (let i = 0; i < tail.length; i++) path[at++] = tail[i] as Key
  return path
}

const lifted = (inner: Where, from: Site, first: Key | undefined, data: unknown): Where => {
  let where = inner
  let key = first
  for (let site: Site | undefined = from; site; site = site.up) {
    where = {
      source: joined(site.source, key, where.source),
      target: where.target && joined(site.target, key, where.target),
    }
    if (site.lift) where = site.lift(where, data)
    key = undefined
  }
  return where
}

/** Paths from the roots of the caller's input and of the result. */
const outermost = (inner: Where, place: Place | undefined): Where => {
  let where = inner
  for (let at = place; at; at = at.up) where = lifted(where, at.site, at.key, at.data)
  return where
}

export const whereIs = (site: Site, place: Place | undefined, path: Path = [], lands: Path | null = path): Where =>
  outermost(lifted({ source: [...path], target: lands ? [...lands] : undefined }, site, undefined, undefined), place)

const INPUT_CODES = ['invalid_type', 'invalid_value', 'unknown_key']

const blamesTarget = ({ code, blamesInput, path = [] }: Problem, site: Site, place: Place | undefined): boolean => {
  if (code !== 'missing' && !INPUT_CODES.includes(code)) return false
  let blaming = site
  let target = code === 'missing' || blamesInput ? joined(site.target, undefined, path) : undefined
  for (let at = place; at && !blaming.isTarget; at = at.up) {
    blaming = at.site
    target &&= joined(at.site.target, at.key, target)
  }
  if (!target) return blaming.isTarget
  if (blamesInput) return blaming.isConstant?.(target) === true
  return blaming.isTarget && !blaming.isOwedByCaller?.(target)
}

export const addError = (error: MappingError, run: Run): typeof FAIL => {
  if (run.isRepeat?.(error, run.errors)) return FAIL
  const limit = errorLimitOf(run.call)
  if (run.errors.length < limit) {
    run.errors.push(error)
    return FAIL
  }
  run.errors.push(stoppedAfter(limit))
  throw HALT
}

export const report = (problem: Problem, site: Site, place: Place | undefined, run: Run): typeof FAIL =>
  run.muted ? FAIL : reportAt(problem, whereIs(site, place, problem.path, problem.lands), site, place, run)

const reportAt = (
  problem: Problem,
  { source, target }: Where,
  site: Site,
  place: Place | undefined,
  run: Run,
): typeof FAIL => {
  const { message, expected, received, rule } = problem
  const code = blamesTarget(problem, site, place) ? 'invalid_target' : problem.code
  // The commonest error is made in one piece.
  if (
    target?.length &&
    expected !== undefined &&
    received !== undefined &&
    rule === undefined &&
    !('cause' in problem)
  ) {
    return addError({ code, message, source, target, expected, received }, run)
  }
  const error: { -readonly [K in keyof MappingError]: MappingError[K] } = { code, message, source }
  if (target?.length) error.target = target
  if (expected !== undefined) error.expected = expected
  if (received !== undefined) error.received = received
  if (rule !== undefined) {
    error.rule = rule
    error.params = problem.params ?? {}
  }
  if (problem.position !== undefined) error.position = problem.position
  if ('cause' in problem) error.cause = problem.cause
  return addError(error, run)
}

/** `report` for one site, whose own paths are traced only once. */
export const reporter = (site: Site): ((problem: Problem, place: Place | undefined, run: Run) => typeof FAIL) => {
  let origin: Where | undefined
  return (problem, place, run) => {
    if (run.muted || problem.path || problem.lands !== undefined) return report(problem, site, place, run)
    const { source, target } = (origin ??= whereIs(site, undefined))
    return reportAt(problem, outermost({ source: source.slice(), target: target?.slice() }, place), site, place, run)
  }
}

/** Reports a problem that ends the run, even while a union tries a member. */
export const halt = (problem: Problem, site: Site, place: Place | undefined, run: Run): never => {
  run.muted = false
  report(problem, site, place, run)
  throw HALT
}

/** An operation that takes a `Refusal` and reports its problems. */
export const refusing = (site: Site, rule?: Rule): Op => {
  const reported = reporter(site)
  return (refusal, place, run) => {
    for (const problem of (refusal as Refusal).problems) {
      if (problem.code === 'too_deep' || problem.endsRun) halt(problem, site, place, run)
      reported(underRule(problem, rule), place, run)
    }
    return FAIL
  }
}

/** An operation that takes an exception and reports it. */
export const catching =
  (who: string, site: Site): Op =>
  (cause, place, run) => {
    const problem = thrown(who, cause)
    return (problem.code === 'too_deep' ? halt : report)(problem, site, place, run)
  }

/** Tries an operation, and reports nothing if it fails. */
export const quietly = (op: Op, value: unknown, place: Place | undefined, run: Run): unknown => {
  const { muted } = run
  run.muted = true
  const result = op(value, place, run)
  run.muted = muted
  return result
}

/** Tries an operation, and gives its errors in place of reporting them. */
export const attempt = (
  op: Op,
  value: unknown,
  place: Place | undefined,
  run: Run,
): readonly [unknown, ReadonlyArray<MappingError>] => {
  const { errors, depth, level, context, groups, muted, visits, isRepeat } = run
  const marked = run.marks?.length ?? 0
  const own: Array<MappingError> = (run.errors = [])
  try {
    return [op(value, place, run), own]
  } catch (cause) {
    if (cause === HALT && own.at(-1)?.code === 'too_many_errors') {
      Object.assign(run, { depth, level, context, groups, muted, isRepeat, visits: visits && new Map() })
      run.marks?.splice(marked)
      return [FAIL, own]
    }
    if (cause === HALT) errors.push(...own.slice(-1))
    throw cause
  } finally {
    run.errors = errors
  }
}

/** The `Left` of a run that threw. A part of a program that is built at its first call may turn out `Faulty`. */
export const crashed = (cause: unknown, run: Run): Either<MappingErrors, never> => {
  if (cause === HALT) return failed(run.errors)
  return failed([...run.errors, ...(isFaulty(cause) ? cause.faults : [errorOf(thrown('reading the input', cause))])])
}
