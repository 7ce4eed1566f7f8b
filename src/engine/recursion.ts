// Calls within a program, and what keeps recursive ones safe: the depth limit, cycles, shared references, `maxDepth`.
import { defineKey, isObject, readMember, type Bag } from '../model/access.js'
import { ownWork, type Problem } from '../model/error.js'
import { entryOf, memo, once } from '../model/memo.js'
import { admits, outline, partsOf, present, type Shape } from '../model/shape/shape.js'
import type { Env } from './env.js'
import { closure, SAME, type Node } from './program.js'
import { FAIL, halt, report, ROOT, type Op, type Place, type Run, type Site } from './run.js'

/** A part of a program that is lowered and built once, on first use, however many sites call it. */
export interface Callee {
  readonly node: () => Node
}

export const calleeOf = (env: Env, owner: object, key: string, make: () => Node): Callee =>
  entryOf(
    entryOf(env.shared, owner, () => new Map()),
    [key, env.preserve, env.maxDepth, env.update && Number(env.update.isSecondHand)].join(),
    (): Callee => ({ node: once(() => ownWork(make)) }),
  ) as Callee

export const calling = (callee: Callee, at: Site, guard = (op: Op): Op => op): Node =>
  closure((build) => {
    let op: Op | undefined
    // A site of its own, so that two calls of one callee never have the same place.
    const site = { ...at }
    return (value, up, run) => {
      // Built at the first call: a recursive callee contains this very node.
      op ??= guard(build(callee.node()))
      return op(value, { up, site }, run)
    }
  })

/** How much code a shape makes. Past a point it is called, so that a codec used many times is not inlined many times. */
export const weightOf: (shape: Shape) => number = /* @__PURE__ */ memo((shape: Shape) =>
  shape.kind === 'lazy' ? 1 : partsOf(shape).reduce((sum, part) => sum + weightOf(part), 1),
)

export const HEAVY = 120

interface Visit {
  open: boolean
  result?: unknown
  /** For a failure, the list that its errors went to; none if they were muted. */
  errors?: unknown
  /** What a reference from inside an open visit was given, and the function that completes it. */
  shell?: readonly [object, (result: unknown) => boolean]
}

const visitsOf = (run: Run, key: object): Map<unknown, Visit> =>
  entryOf((run.visits ??= new Map()), key, () => new Map()) as Map<unknown, Visit>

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

const shellFor = (shape: Shape): NonNullable<Visit['shell']> => {
  const found = outline(present(shape))
  if (found.kind === 'list' && found.set) {
    const set = new Set()
    return [set, (result) => result instanceof Set && (result.forEach((item) => set.add(item)), true)]
  }
  if (found.kind === 'dict' && found.map) {
    const map = new Map()
    return [map, (result) => result instanceof Map && (result.forEach((item, key) => map.set(key, item)), true)]
  }
  const keys = found.kind === 'struct' && found.class ? found.fields.map((field) => field.key) : []
  const [shell, fill] = (found.kind === 'struct' && found.class?.begin?.()) || [
    found.kind === 'list' || found.kind === 'tuple' ? [] : {},
  ]
  const complete = (result: unknown): boolean => {
    if (!isObject(result) || Array.isArray(result) !== Array.isArray(shell)) return false
    if (fill) {
      const fields: Bag = {}
      for (const key of keys) if (readMember(result, key) !== undefined) defineKey(fields, key, readMember(result, key))
      fill(fields)
    } else {
      Object.defineProperties(
        Object.setPrototypeOf(shell, Object.getPrototypeOf(result)),
        Object.getOwnPropertyDescriptors(result),
      )
    }
    // Private state is not copied with the properties: this read then throws.
    for (const key of keys) readMember(shell, key)
    return true
  }
  if (!fill && found.kind === 'struct' && found.class) Object.setPrototypeOf(shell, found.class.prototype)
  return [shell, complete]
}

const completed = ([shell, complete]: NonNullable<Visit['shell']>, result: unknown): unknown => {
  try {
    return result === shell || complete(result) ? shell : FAIL
  } catch {
    return FAIL
  }
}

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
}

const depthLimit = (run: Run): number => run.call.limits?.depth ?? 512

export const deeper = (site: Site, place: Place | undefined, run: Run): void => {
  const limit = depthLimit(run)
  if (++run.depth > limit)
    halt({ code: 'too_deep', message: `is nested more than ${limit} levels deep` }, site, place, run)
}

const levels = /* @__PURE__ */ memo((_: Callee) => new Map<number, object>())

/** A call that may recur. An object that is met twice gives its result twice, so time stays linear in a graph. */
export const guarded = (
  callee: Callee,
  site: Site,
  { cycles, result: shape, deepens, isLevel, isCheck, stopsAtLimit }: Guard,
): Node =>
  calling(callee, site, (op) => {
    const descend: Op = (value, place, run) => {
      if (deepens) deeper(ROOT, place, run)
      if (isLevel) run.level++
      const result = op(value, place, run)
      if (isLevel) run.level--
      if (deepens) run.depth--
      return result
    }
    return (value, place, run) => {
      if (stopsAtLimit && run.depth >= depthLimit(run)) return value
      if (!isObject(value)) return descend(value, place, run)
      if (cycles === 'preserve' && isCheck && visitsOf(run, SHELLS).has(value)) return value
      const visits = visitsOf(
        run,
        cycles === 'cut' ? entryOf(levels(callee), run.level + Number(isLevel), () => ({})) : callee,
      )
      const known = visits.get(value)
      if (known?.open) {
        if (cycles !== 'preserve') return (run.muted ? halt : report)(CYCLE, ROOT, place, run)
        visitsOf(run, SHELLS).set((known.shell ??= shellFor(shape))[0], known)
        return known.shell[0]
      }
      if (known && (known.result !== FAIL || run.muted || known.errors === run.errors)) return known.result
      const visit: Visit = { open: true }
      const { placed } = run
      visits.set(value, visit)
      let result = descend(value, place, run)
      if (visit.shell) {
        visitsOf(run, SHELLS).delete(visit.shell[0])
        if (result !== FAIL && (result = completed(visit.shell, result)) === FAIL) report(KNOT, ROOT, place, run)
      }
      Object.assign(visit, { open: false, result, errors: run.muted ? undefined : run.errors })
      // The codec reported a damaged object at its first reference only, and so does a second reading.
      const isDamaged = result === FAIL && run.isRepeat !== undefined
      if (cycles !== 'preserve' && run.placed !== placed && !isDamaged) visits.delete(value)
      if (cycles === 'preserve' && isCheck && isObject(result)) visits.set(result, visit)
      return result
    }
  })

/** For a recursive object that is read field by field and not by its callee: lets that callee see a cycle back to it. */
export const marking = (callee: Callee, site: Site, deepens: boolean): { readonly enter: Op; readonly leave: Op } => ({
  enter: (value, place, run) => {
    if (deepens) deeper(site, place, run)
    if (!visitsOf(run, callee).has(value)) visitsOf(run, callee).set(value, { open: true, errors: site })
  },
  leave: (value, _, run) => {
    if (deepens) run.depth--
    if (visitsOf(run, callee).get(value)?.errors === site) visitsOf(run, callee).delete(value)
  },
})

/** Under `maxDepth`, runs a node only above the last level. There it runs `check`, and gives what the shape allows for "nothing". */
export const cutting = (node: Node, shape: Shape, { maxDepth = Infinity }: Env, check: Node = SAME): Node => {
  const found = outline(shape)
  const nothing = (): unknown => {
    if (admits(shape, undefined)) return undefined
    if (admits(shape, null)) return null
    if (shape.kind === 'refined') return FAIL
    return found.kind === 'list'
      ? found.set
        ? new Set()
        : []
      : found.kind === 'dict'
        ? found.map
          ? new Map()
          : {}
        : FAIL
  }
  if (nothing() === FAIL) return node
  return closure((build) => {
    const [op, checked] = [build(node), build(check)]
    return (value, place, run) => {
      if (run.level < maxDepth) return op(value, place, run)
      return checked(value, place, run) === FAIL ? FAIL : nothing()
    }
  })
}
