// Running an ordinary operation on a value of which only parts may be known.
import { thrown, type MappingError, type Problem } from '../model/error.js'
import { showPath, type Path } from '../model/path.js'
import { addError, attempt, FAIL, report, ROOT, whereIs, type Op, type Place, type Run } from '../engine/run.js'
import { hasFailed } from './change.js'
import type { Task, Tools } from './tools.js'
import { Watch, type Seen } from './view.js'

export interface Outcome {
  /** `FAIL` if it has errors, or lacked something. */
  readonly result: unknown
  /** They have not been reported yet. */
  readonly errors: ReadonlyArray<MappingError>
  /** The part of its input that it gave back as it was, if that is its result. */
  readonly part: Seen | undefined
  readonly watch: Watch
}

export const watchFor = (task: Task): Watch => new Watch(task === 'whole' ? 'absent' : 'stop')

/** The engine does not expect a value that it has checked to throw, so it may be stopped half way. */
const unlessStopped = (op: Op, input: unknown, watch: Watch, place: Place | undefined, run: Run): unknown => {
  const { depth, level, context, groups, muted } = run
  try {
    return op(input, place, run)
  } catch (cause) {
    if (!watch.lacked) throw cause
    Object.assign(run, { depth, level, context, groups, muted })
    return FAIL
  }
}

const runOnce = (op: Op, seen: Seen, isCopy: boolean, watch: Watch, place: Place | undefined, run: Run): Outcome => {
  let part: Seen | undefined
  const guarded = (make: () => unknown): unknown => {
    try {
      return make()
    } catch (cause) {
      return watch.lacked ? FAIL : report(thrown('making the source', cause), ROOT, place, run)
    }
  }
  const [result, errors] = attempt(
    () => {
      const input = guarded(() => (isCopy ? watch.copy(seen) : watch.view(seen)))
      const output = input === FAIL ? FAIL : unlessStopped(op, input, watch, place, run)
      part = output === input ? seen : watch.behind(output)
      return part ? output : guarded(() => watch.withoutViews(output))
    },
    undefined,
    place,
    run,
  )
  watch.end()
  // The function may have caught what stopped it.
  return watch.lacked ? { result: FAIL, errors: [], part: undefined, watch } : { result, errors, part, watch }
}

export const watched = (op: Op, seen: Seen, { task }: Tools, place: Place | undefined, run: Run): Outcome => {
  const first = runOnce(op, seen, false, watchFor(task), place, run)
  const { hasWritten } = first.watch
  if (task === 'whole' || !(hasWritten || first.errors.some(({ code }) => code === 'threw'))) return first
  // Some functions cannot work with a view: one that changes its argument, or that calls structuredClone.
  const second = runOnce(op, seen, true, new Watch(), place, run)
  const mayHaveChanged = second.part !== undefined && hasWritten
  if (second.watch.lacked && !hasWritten) return first
  return mayHaveChanged ? { ...second, part: undefined } : second
}

/** The value itself, if all of it is known. */
export const copied = (seen: Seen, { task }: Tools, place: Place | undefined, run: Run): Outcome =>
  runOnce((value) => value, seen, true, watchFor(task), place, run)

/** The path of something that an operation read and that is not known exactly. */
export const doubtOf = ({ watch }: Outcome): Path | undefined => watch.lacked ?? watch.tidiedAt?.values().next().value

/** The result, with its errors reported. */
export const resultOf = ({ result, errors }: Outcome, run: Run): unknown => {
  for (const error of errors) addError(error, run)
  return result
}

const without = (what: string): string => `cannot be worked out without ${what}, which the patch lacks`

const LACKS_ALL = /* @__PURE__ */ without('the whole value')

export const lacking = (path: Path): Problem => ({
  code: 'missing',
  message: path.length > 0 ? without(showPath(path)) : LACKS_ALL,
  path,
  lands: [],
})

/** Names what is lacking as the patch would, since the value that lacks it may be one that the mapping has made. */
const inWordsOfPatch = (problem: Problem, place: Place | undefined): Problem => {
  const name = showPath(whereIs(ROOT, place, problem.path).source)
  if (problem.code !== 'missing' || name === '') return problem
  return { ...problem, message: without(problem.message === LACKS_ALL ? `all of ${name}` : name) }
}

/** Refuses a change that cannot be followed. */
export const refuseFor = (problem: Problem, { task }: Tools, place: Place | undefined, run: Run): unknown =>
  task === 'probe' ? undefined : report(inWordsOfPatch(problem, place), ROOT, place, run)

/** Refuses a change for each of some parts that it lacks. */
export const refusingFor = (paths: ReadonlyArray<Path>, tools: Tools, place: Place | undefined, run: Run): unknown =>
  paths.map((path) => refuseFor(lacking(path), tools, place, run))[0]

/** Leaves a field as it is, which the patch may have put out of date; or refuses, if the caller has asked for that. */
export const leaveStale = (problem: Problem, tools: Tools, place: Place | undefined, run: Run): unknown =>
  tools.task === 'patch' && tools.policy.stale === 'refuse' ? refuseFor(problem, tools, place, run) : undefined

/** Runs a rule on a value: it gives `FAIL` if the value breaks it. One that reads nothing of the change still holds. */
export const judge = (op: Op, seen: Seen, tools: Tools, place: Place | undefined, run: Run): unknown => {
  if (hasFailed(seen.change)) return FAIL
  if (tools.task === 'probe') return undefined
  const outcome = watched(op, seen, tools, place, run)
  const doubt = doubtOf(outcome)
  const { isTouched } = outcome.watch
  // Tidied values will do for a rule that they kept before.
  const hasKept = (): boolean => watched(op, { ...seen, change: undefined }, tools, place, run).result !== FAIL
  if (!doubt || (!outcome.watch.lacked && hasKept()))
    return isTouched || tools.task === 'whole' ? resultOf(outcome, run) : undefined
  return (isTouched && tools.task === 'patch' ? refuseFor : leaveStale)(lacking(doubt), tools, place, run)
}
