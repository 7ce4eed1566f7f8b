// A chain of checks, turned round.
import { applied, chained, flatten, reading, stepInto } from '../../model/check.js'
import { emptyPlan } from '../../model/definition.js'
import { encodes, encoding, wireOf } from '../../model/shape/encode.js'
import { equal } from '../equal.js'
import { keepingOverlaps } from '../overlaps.js'
import { once } from '../../model/memo.js'
import { overlaps, type Path, type Pattern } from '../../model/path.js'
import type { Check, Plan, RoutesPlan, Wrapper } from '../../model/plan.js'
import { WHOLE } from '../../model/point.js'
import { fieldsOf, isList } from '../../model/shape/path.js'
import { fits } from '../../model/shape/fit.js'
import {
  ABSENT,
  admits,
  contains,
  converts,
  shapeOfField,
  holds,
  membersOf,
  outline,
  present,
  union,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import { composed } from '../../plan/combine.js'
import { gives, inputInside } from '../../plan/infer.js'
import { declaresNothing } from './ledger.js'
import { certain, covers, isTotal, pathsOf, stripped, UNREAD, type Loss } from './loss.js'
import { inversePreferring, reachOf, respelling, respellingList } from './spelling.js'
import { without } from '../../plan/select.js'
import { explicit } from '../../plan/steps.js'
import { forthThrough, targetOf } from '../../plan/trace.js'

/** A plan that is being turned, which has no result yet if it is recursive. */
export interface Turning {
  readonly plan: () => Plan
  readonly lost: ReadonlyArray<Loss>
}

/** Turns a plan of whose target the parts at `gone` will not be at hand. `reach` are the sources that it is given. */
export interface Turn {
  (plan: Plan, gone: ReadonlyArray<Pattern>, reach?: Shape): Turning
  /** What must have a way back: every result of the mapping, or just the values of an edit. */
  readonly purpose: 'results' | 'edits'
}

export interface Back {
  readonly checks: ReadonlyArray<Check>
  readonly lost: ReadonlyArray<Loss>
}

/** A plan of one route, from the whole source to the whole target. */
export const planOf = (source: Shape, check: Check, target: Shape): RoutesPlan => ({
  ...emptyPlan(source, target),
  routes: [explicit(WHOLE, [check], [])],
})

/** A plan that gives its result as wire data. */
export const encoded = (plan: Plan): Plan =>
  encodes(plan.target) ? composed(plan, planOf(plan.target, encoding(plan.target), wireOf(plan.target))) : plan

/** The check that runs a plan on decoded values. `lazy` keeps others from asking for the plan too early. */
export const running = (plan: () => Plan, lazy = false): Check => ({
  kind: 'mapping',
  name: 'nested',
  mode: 'typed',
  definition: { plan, ends: plan, lazy },
})

/** The parts of a value that a narrower shape leaves out. */
export const leftOut = (given: Shape, wanted: Shape): ReadonlyArray<Loss> =>
  stripped(given, wanted).map((source) => ({ source, why: 'no route reads it', unread: true }))

/** The losses of a plan as those of all that follows it too: `gone` is what that lost, and `forth` where it puts the rest. */
export const blamed = (
  lost: ReadonlyArray<Loss>,
  gone: ReadonlyArray<Loss>,
  forth: (path: Path) => Path | undefined,
): ReadonlyArray<Loss> => [
  ...lost.flatMap((loss) => {
    const { source, target } = loss
    const cause = target && certain(gone).find((one) => overlaps(one.source, target))
    if (cause?.unread && loss.omissible) return []
    // Tracing takes a wildcard as it takes an index.
    return cause ? { ...cause, source } : { ...loss, target: target && forth(target as Path) }
  }),
  ...gone.flatMap((loss) => (loss.recurs ? [{ ...loss, source: [] }] : [])),
]

/** Whether a check that may decode its value or take it as it is does decode it. `last` ran before it. */
export const decodes = (check: Check, input: Shape, last: Check | undefined): boolean =>
  check.kind === 'read' &&
  (check.mode === 'wire' ||
    (check.mode === 'either' && converts(check.shape) && !last?.givesDecoded && !fits(input, check.shape, 'surely')))

/** Whether the input of `orElse` can hold its fallback. Where it cannot, the fallback only stands for absence. */
const holdsFallback = (value: unknown, input: Shape): boolean =>
  value == null ? admits(input, value) : holds(input, value)

const withoutFallback = (value: unknown, input: Shape): ReadonlyArray<Check> => {
  if (holdsFallback(value, input)) return []
  const nothing = admits(input, undefined) ? undefined : null
  const traits = {
    name: 'inverse of orElse',
    inPlace: true,
    inverse: (): Check => ({ kind: 'orElse', name: 'orElse', value, make: () => value }),
    clears: true,
  }
  return [applied(traits, (given) => (equal(UNKNOWN, given, value) ? nothing : given))]
}

const single = (checks: ReadonlyArray<Check>): Check => (checks.length === 1 ? (checks[0] as Check) : chained(checks))

/** One check of a chain, on its way back. */
interface Link {
  readonly input: Shape
  /** Those values of `input` that the checks before it can give. */
  readonly reach: Shape
  /** The parts of its result that will not be at hand. */
  readonly lacks: ReadonlyArray<Loss>
  readonly previous: Check | undefined
  readonly later: ReadonlyArray<Check>
  readonly turn: Turn
}

const allLost = (cause: Omit<Loss, 'source'>): Back => ({ checks: [], lost: [{ ...cause, source: [] }] })

const oneWay = (check: Check): Back => allLost({ target: [], why: `the check point ${check.name} has no inverse` })

const byInverse = (check: Check, { input, reach, lacks, turn }: Link): Back => {
  const isEdit = turn.purpose === 'edits'
  // An edit that makes a list too long must be refused, and not get by as one item that holds the separators.
  const narrow = isEdit && membersOf(reach).map(outline).some(isList) ? input : reach
  const inverse = inversePreferring(check, input, narrow) ?? (isEdit ? check.inverseOfKnown?.(input) : undefined)
  if (!inverse) return oneWay(check)
  const [lack] = certain(lacks)
  if (lack) return allLost({ target: lack.target, why: `the check point ${check.name} needs all of its result back` })
  const dropped = (check.drops ?? []).map((source): Loss => ({ source, why: 'no route reads it', unread: true }))
  return { checks: [inverse], lost: [...lacks.map((loss) => ({ ...loss, source: [] })), ...dropped] }
}

/** Turns the check that `each`, `values` or `ifPresent` holds. */
const turnInside = (check: Wrapper, { input, reach, lacks, turn }: Link): Back => {
  const step: Pattern = stepInto(check)
  const inside = lacks.map((loss) => ({
    ...loss,
    source: loss.source.slice(step.length),
    target: loss.target?.slice(step.length),
  }))
  const back = turnChecks([check.check], inputInside(check, input), inside, turn, inputInside(check, reach))
  const lost = back.lost.map((loss) => {
    const isAll = loss.source.length === 0 && !loss.recurs
    return isAll
      ? loss
      : { ...loss, source: [...step, ...loss.source], target: loss.target && [...step, ...loss.target] }
  })
  const own = back.checks.length > 0 ? [{ ...check, check: single(back.checks) }] : []
  return { checks: [...own, ...respellingList(check, reach)], lost }
}

/** The fields of a value that a plan with no source codec does not read, and so does not write on its way back. */
const unreadBy = (plan: Plan, input: Shape, at: Path = []): ReadonlyArray<Loss> =>
  fieldsOf(present(input)).flatMap((field): ReadonlyArray<Loss> => {
    const source = [...at, field.key]
    if (targetOf(plan, source) === undefined)
      return [{ ...UNREAD, source, isSpare: admits(shapeOfField(field), undefined) }]
    return contains(field.shape, ({ kind }) => kind === 'lazy') ? [] : unreadBy(plan, field.shape, source)
  })

const turnNested = (check: Extract<Check, { kind: 'mapping' }>, { input, reach, lacks, later, turn }: Link): Back => {
  const plan = check.definition.plan()
  const inner = turn(plan, pathsOf(lacks), check.mode === 'typed' ? reach : undefined)
  const back = check.mode === 'wire' ? once(() => encoded(inner.plan())) : inner.plan
  const lost = blamed(inner.lost, lacks, (path) => forthThrough(later, path))
  const unread = declaresNothing(plan.source) ? unreadBy(plan, input) : leftOut(input, plan.source)
  const unseen = unread.filter((one) => !lost.some((it) => covers(it.source, one.source)))
  const recurs = inner.lost.some((loss) => loss.recurs)
  return { checks: [running(back, recurs)], lost: [...lost, ...unseen] }
}

const turnCheck = (check: Check, link: Link): Back => {
  const { input, reach, lacks } = link
  const all = lacks.find(isTotal)
  if (all) return allLost(all)
  if (check.doubt) return { checks: [check.doubt.back], lost: lacks }
  if (check.role) return { checks: respelling(check, reach), lost: lacks }
  if (check.inverse) return byInverse(check, link)
  switch (check.kind) {
    case 'orElse':
      return { checks: withoutFallback(check.value, reach), lost: lacks }
    case 'read': {
      const shape = without(check.shape, pathsOf(lacks))
      const isDecoded = decodes(check, input, link.previous) && encodes(shape)
      return {
        checks: isDecoded ? [reading(keepingOverlaps(shape), 'typed'), encoding(shape)] : [],
        lost: [...lacks, ...leftOut(input, check.shape)],
      }
    }
    case 'chain': {
      if (check.indivisible) return oneWay(check)
      const back = turnChecks(check.checks, input, lacks, link.turn, reach)
      return { ...back, checks: back.checks.length > 0 ? [{ ...check, checks: back.checks }] : [] }
    }
    case 'ifPresent':
    case 'ifSome':
    case 'each':
    case 'values':
      return turnInside(check, link)
    case 'mapping':
      return turnNested(check, link)
    case 'call':
    case 'scoped':
    case 'apply':
    case 'native':
      return oneWay(check)
  }
}

/**
 * The checks that undo some checks on values of `input`, and the parts of those values that they cannot restore.
 * `gone` are the parts of the result that will not be at hand, and `reach` those values of `input` that can occur.
 */
export const turnChecks = (
  list: ReadonlyArray<Check>,
  input: Shape,
  gone: ReadonlyArray<Loss>,
  turn: Turn,
  reach = input,
): Back => {
  const checks = flatten(list)
  const inputs = checks.reduce((shapes, check, at) => [...shapes, gives(check, shapes[at] as Shape)], [input])
  const reaches = checks.reduce((shapes, check, at) => [...shapes, reachOf(check, shapes[at] as Shape)], [reach])
  return checks.reduceRight(
    (back: Back, check, at) => {
      const neighbours = { previous: checks[at - 1], later: checks.slice(at + 1) }
      const own = turnCheck(check, {
        ...neighbours,
        input: inputs[at] as Shape,
        reach: reaches[at] as Shape,
        lacks: back.lost,
        turn,
      })
      return { checks: [...back.checks, ...own.checks], lost: own.lost }
    },
    { checks: [], lost: gone },
  )
}

/** What a route gives when a parent of its field is missing, and whether nothing else gives that. */
export interface Blank {
  readonly value: unknown
  readonly tells: boolean
}

/** `leaf` is the shape of the field when its parents are there. There is no answer if a function decides. */
export const blankOf = (checks: ReadonlyArray<Check>, leaf: Shape): Blank | undefined => {
  let [shape, blank]: [Shape, Blank] = [leaf, { value: undefined, tells: !admits(leaf, undefined) }]
  for (const check of flatten(checks)) {
    if (check.kind === 'orElse') {
      const { value } = check
      const tells = blank.tells && !admits(shape, null) && !holdsFallback(value, union([present(shape), ABSENT]))
      if (blank.value == null) blank = { value, tells }
    } else if (check.whenAbsent && blank.value == null) {
      blank = { value: check.whenAbsent.value, tells: blank.tells && !admits(shape, null) }
    } else if (check.role !== 'validate' && check.kind !== 'read') {
      if (blank.value != null || check.kind !== 'ifPresent') return undefined
    }
    shape = gives(check, shape)
  }
  return blank
}
