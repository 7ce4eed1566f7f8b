// Calls within a program, and what keeps recursive ones safe: the depth limit, cycles, shared references, `maxDepth`.
import { isObject } from '../model/access.js'
import { ownWork, type Problem } from '../model/error.js'
import { entryOf, memo, once } from '../model/memo.js'
import { admits, outline, partsOf, type Shape } from '../model/shape/shape.js'
import type { Env } from './env.js'
import { closure, SAME, type Node } from './program.js'
import { FAIL, halt, report, ROOT, type Op, type Place, type Run, type Site } from './run.js'
import { completed, shellFor, type Shell } from './shells.js'

/** A part of a program that is lowered and built once, on first use, however many sites call it. */
export interface Callee {
  readonly node: () => Node
}

export const calleeOf = (env: Env, owner: object, key: string, make: () => Node): Callee =>
  entryOf(
    entryOf(env.shared, owner, () => new Map()),
    [key, env.preserve, env.maxDepth, env.remembersChecks].join(),
    (): Callee => ({ node: once(() => ownWork(make)) }),
  ) as Callee

/** Runs the function of a callee, in the place of its call. */
type Invoke = (op: Op, value: unknown, place: Place, run: Run) => unknown

export const calling = (callee: Callee, at: Site, invoke?: Invoke): Node =>
  closure((build) => {
    let op: Op | undefined
    // A site of its own, so that two calls of one callee never have the same place.
    const site = { ...at }
    return (value, up, run) => {
      // Built at the first call: a recursive callee contains this very node.
      op ??= build(callee.node())
      return invoke ? invoke(op, value, { up, site }, run) : op(value, { up, site }, run)
    }
  })

/** How much code a shape makes. Past a point it is called, so that a codec used many times is not inlined many times. */
export const weightOf: (shape: Shape) => number = /* @__PURE__ */ memo((shape: Shape) =>
  shape.kind === 'lazy' ? 1 : partsOf(shape).reduce((sum, part) => sum + weightOf(part), 1),
)

export const HEAVY = 120

interface Visit {
  isOpen: boolean
  result: unknown
  /** For a failure, the list that its errors went to; none if they were muted. */
  errors: unknown
  /** What a reference from inside an open visit was given. */
  shell: Shell | undefined
}

type Visits = Map<unknown, Visit>

const visitsOf = (run: Run, key: object): Visits => {
  const all = (run.visits ??= new Map())
  return (all.get(key) ?? entryOf(all, key, () => new Map())) as Visits
}

const CYCLE: Problem = {
  code: 'cycle',
  message: "refers to an object that contains it; cycles: 'preserve' or maxDepth allows that",
}
const KNOT: Problem = {
  code: 'cycle',
  message: "is part of a cycle that cannot be rebuilt; a class in one needs 'setters' or public fields",
}

/** The key under which a run keeps the shells that are not yet complete. */
const SHELLS = {}

export interface Guard {
  /** What a cycle is: an error, rebuilt in the shape of the result, or unrolled until `maxDepth` cuts it. */
  readonly cycles: 'error' | 'preserve' | 'cut'
  readonly result: Shape
  /** Whether a call takes a step towards the depth limit, and towards `maxDepth`. */
  readonly deepens: boolean
  readonly isLevel: boolean
  /** Its results are fit to be its inputs, and then come back as they are. */
  readonly isCheck?: boolean
  /** At the depth limit it gives its input back, and no error. */
  readonly stopsAtLimit?: boolean
  /** The callee reads by a codec, and an object that is marked for it counts as open. */
  readonly seesMarks?: boolean
}

const depthLimit = (run: Run): number => run.call.limits?.depth ?? 512

export const deeper = (site: Site, place: Place | undefined, run: Run): void => {
  const limit = depthLimit(run)
  if (++run.depth > limit)
    halt({ code: 'too_deep', message: `is nested more than ${limit} levels deep` }, site, place, run)
}

const levels = /* @__PURE__ */ memo((_: Callee) => new Map<number, object>())

const isMarked = ({ marks = [] }: Run, callee: Callee, value: unknown): boolean => {
  for (let at = 0; at < marks.length; at += 2) if (marks[at] === value && marks[at + 1] === callee) return true
  return false
}

/** A failure stands for a second reference only where its errors have been seen, or nobody wants them. */
const isReusable = ({ result, errors }: Visit, run: Run): boolean =>
  result !== FAIL || run.muted || errors === run.errors

const opened = (visits: Visits, value: unknown): Visit => {
  const visit: Visit = { isOpen: true, result: undefined, errors: undefined, shell: undefined }
  visits.set(value, visit)
  return visit
}

const closed = (visit: Visit, result: unknown, run: Run): unknown => {
  visit.isOpen = false
  visit.errors = run.muted ? undefined : run.errors
  return (visit.result = result)
}

const descending =
  ({ deepens, isLevel }: Guard): Invoke =>
  (op, value, place, run) => {
    if (deepens) deeper(ROOT, place, run)
    if (isLevel) run.level++
    const result = op(value, place, run)
    if (isLevel) run.level--
    if (deepens) run.depth--
    return result
  }

/** Under `maxDepth` a cycle is unrolled, so each level has visits of its own. */
const refusingCycles = (descend: Invoke, callee: Callee, { cycles, isLevel, isCheck, seesMarks }: Guard): Invoke => {
  const keyAt = (level: number): object => entryOf(levels(callee), level + Number(isLevel), () => ({}))
  const isCut = cycles === 'cut'
  return (op, value, place, run) => {
    if (!isObject(value)) return descend(op, value, place, run)
    const visits = visitsOf(run, isCut ? keyAt(run.level) : callee)
    const known = visits.get(value)
    if (known ? known.isOpen : seesMarks && isMarked(run, callee, value))
      return (run.muted ? halt : report)(CYCLE, ROOT, place, run)
    if (known && isReusable(known, run)) return known.result
    const { placed } = run
    const visit = opened(visits, value)
    const result = closed(visit, descend(op, value, place, run), run)
    // The codec reported a damaged object at its first reference only, and so does a second reading.
    if (run.placed !== placed && !(result === FAIL && run.isRepeat)) visits.delete(value)
    else if (isCheck && isObject(result)) visits.set(result, visit)
    return result
  }
}

const preservingCycles =
  (descend: Invoke, callee: Callee, { result: shape, isCheck }: Guard): Invoke =>
  (op, value, place, run) => {
    if (!isObject(value)) return descend(op, value, place, run)
    const shells = visitsOf(run, SHELLS)
    if (isCheck && shells.has(value)) return value
    const visits = visitsOf(run, callee)
    const known = visits.get(value)
    if (known?.isOpen) {
      const [shell] = (known.shell ??= shellFor(shape))
      shells.set(shell, known)
      return shell
    }
    if (known && isReusable(known, run)) return known.result
    const visit = opened(visits, value)
    let result = descend(op, value, place, run)
    if (visit.shell) {
      shells.delete(visit.shell[0])
      if (result !== FAIL && (result = completed(visit.shell, result)) === FAIL) report(KNOT, ROOT, place, run)
    }
    if (isCheck && isObject(result)) visits.set(result, visit)
    return closed(visit, result, run)
  }

/** A call that may recur. An object that is met twice gives its result twice, so time stays linear in a graph. */
export const guarded = (callee: Callee, site: Site, guard: Guard): Node => {
  const visit = (guard.cycles === 'preserve' ? preservingCycles : refusingCycles)(descending(guard), callee, guard)
  const stopping: Invoke = (op, value, place, run) =>
    run.depth >= depthLimit(run) ? value : visit(op, value, place, run)
  return calling(callee, site, guard.stopsAtLimit ? stopping : visit)
}

/** For a recursive object that is read field by field and not by its callee: lets that callee see a cycle back to it. */
export const marking = (callee: Callee, site: Site, deepens: boolean): { readonly enter: Op; readonly leave: Op } => ({
  enter: (value, place, run) => {
    if (deepens) deeper(site, place, run)
    const marks = (run.marks ??= [])
    marks.push(value, callee)
  },
  leave: (_, __, run) => {
    if (deepens) run.depth--
    run.marks?.pop()
    run.marks?.pop()
  },
})

/** What a shape allows for "nothing": absence, null or an empty collection. `FAIL` if it allows none of them. */
const nothingFor = (shape: Shape): unknown => {
  if (admits(shape, undefined)) return undefined
  if (admits(shape, null)) return null
  if (shape.kind === 'refined') return FAIL
  const found = outline(shape)
  if (found.kind === 'list') return found.set ? new Set() : []
  if (found.kind === 'dict') return found.map ? new Map() : {}
  return FAIL
}

/** Under `maxDepth`, runs a node only above the last level. There it runs `check`, and gives `nothingFor` the shape. */
export const cutting = (node: Node, shape: Shape, { maxDepth = Infinity }: Env, check: Node = SAME): Node => {
  if (nothingFor(shape) === FAIL) return node
  return closure((build) => {
    const op = build(node)
    const checked = build(check)
    return (value, place, run) => {
      if (run.level < maxDepth) return op(value, place, run)
      return checked(value, place, run) === FAIL ? FAIL : nothingFor(shape)
    }
  })
}
