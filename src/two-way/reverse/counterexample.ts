// A check point such as `trim` forgets something, and a rule or a function elsewhere may need just that. No plan shows
// what a function needs, so the way back is tried on made-up sources. Only a round trip that does fail counts against it.
import * as E from '#fp-ts/Either'
import { configured, mappingOf, type Mapping } from '../../mapping/mapping.js'
import { isObject, readMember, readPath } from '../../model/access.js'
import { allChecks } from '../../model/check.js'
import { define } from '../../model/definition.js'
import type { MappingError } from '../../model/error.js'
import { writePath } from '../../model/optics.js'
import { showPath, type Path } from '../../model/path.js'
import type { Check, Definition, Plan, Settings } from '../../model/plan.js'
import { allPoints } from '../../model/point.js'
import { fieldsOf } from '../../model/shape/path.js'
import { tried } from '../../model/shape/probe/trial.js'
import { UNKNOWN } from '../../model/shape/shape.js'
import { targetOf } from '../../plan/trace.js'
import { reachable } from '../../plan/verify.js'
import { equal, partOf } from '../equal.js'
import { passagesTo } from '../writable.js'
import type { Loss } from './loss.js'
import { isGuarded, partsToTry } from './parts.js'
import { Sampler, type Hints, type Sample, type Seeking, type Spot } from './samples.js'

/** Enough for each text to come twice at each place. */
const ROUNDS = 48
/** How many samples in all may be refused and made anew. */
const RETRIES = 200
/** A failure must repeat this often, or it may be that of a function which gives another answer each time. */
const REPEATS = 12

interface Trip {
  readonly plan: Plan
  readonly forth: Mapping['map']
  readonly back: Mapping['map']
}

const mayForget = (check: Check): boolean =>
  check.role === 'normalise' ||
  check.kind === 'orElse' ||
  (check.kind === 'apply' && check.inverse !== undefined && !check.forgetsNothing)

/** Whether the way back at a place in the target is one that is taken on trust. */
const isTrusted = (plan: Plan, target: Path = []): boolean => passagesTo(plan, target).some((one) => one.isTrusted)

const shown = (value: unknown): string => {
  if (value === undefined) return 'no value'
  if (typeof value === 'string') return JSON.stringify(value)
  if (value instanceof Date) return value.toISOString()
  return isObject(value) ? 'an object' : String(value)
}

const effectOf = ({ target }: Plan, result: unknown, again: ReturnType<Trip['forth']>): string => {
  if (E.isLeft(again)) return `which the mapping refuses (${again.left[0].message})`
  const field = fieldsOf(target).find(({ key, shape }) => !equal(shape, partOf(result, key), partOf(again.right, key)))
  return `which changes ${field ? showPath([field.key]) : 'the result'}`
}

/** The places at which `source` came back as `restored`, and that make it give another result than `result`. */
const culprits = ({ plan, forth }: Trip, sample: Sample, restored: unknown, result: unknown): ReadonlyArray<Loss> => {
  const givesResult = (source: unknown): boolean => E.exists((one) => equal(plan.target, one, result))(forth(source))
  for (let count = 0; count < REPEATS; count++) if (givesResult(restored) || !givesResult(sample.source)) return []
  const restoredAt = ({ path }: Spot): unknown => readPath(restored, path, readMember)
  const changed = sample.spots.filter((spot) => !equal(UNKNOWN, spot.value, restoredAt(spot)))
  const sufficient = changed.filter((spot) => !givesResult(writePath(sample.source, spot.path, restoredAt(spot))))
  const isExcused = ({ path }: Spot): boolean => isTrusted(plan, targetOf(plan, path))
  if (sufficient.length === 0 && changed.some(isExcused)) return []
  const effect = effectOf(plan, result, forth(restored))
  return (sufficient.length > 0 ? sufficient : changed.slice(0, 1))
    .filter((spot) => !isExcused(spot))
    .map((spot) => ({
      source: spot.path,
      why: `${shown(spot.value)} would go back as ${shown(restoredAt(spot))}, ${effect}`,
    }))
}

const refusals = (plan: Plan, errors: ReadonlyArray<MappingError>): ReadonlyArray<Loss> =>
  errors
    .filter(({ source }) => !isTrusted(plan, source))
    .map(({ source, target = [], message }) => ({
      source: target,
      target: source.length > 0 ? source : undefined,
      why: `some results would be refused on the way back (${message})`,
    }))

const failuresOf = (trip: Trip, sample: Sample, result: unknown): ReadonlyArray<Loss> => {
  const restored = trip.back(result)
  return E.isLeft(restored) ? refusals(trip.plan, restored.left) : culprits(trip, sample, restored.right, result)
}

interface Findings {
  readonly lost: ReadonlyArray<Loss>
  /** How many samples the mapping accepted. */
  readonly accepted: number
}

const search = (trip: Trip, sampler: Sampler): Findings => {
  let retries = 0
  let accepted = 0
  for (let round = 0; round < ROUNDS; round++) {
    const sample = tried(() => sampler.sample(round))
    if (!sample) continue
    const result = trip.forth(sample.source)
    if (E.isLeft(result)) {
      if (sampler.learnFrom(result.left) && retries++ < RETRIES) round--
      continue
    }
    accepted++
    const lost = tried(() => failuresOf(trip, sample, result.right)) ?? []
    if (lost.length > 0) return { lost, accepted }
  }
  return { lost: [], accepted }
}

/** What the check points of a plan look for in a source, if it has anything that may forget; and otherwise `undefined`. */
const hintsFor = (plan: Plan): Hints | undefined => {
  const routes = [plan, ...reachable(plan)].flatMap((one) => (one.kind === 'routes' ? one.routes : []))
  const points = routes.flatMap(({ from }) => allPoints(from))
  const flows = [...routes, ...points.filter((point) => point.kind === 'derived')]
  const checks = allChecks(flows.flatMap((flow) => flow.checks))
  if (!checks.some(mayForget) && !points.some(({ kind }) => kind === 'firstOf')) return undefined
  const separators = new Set(checks.flatMap(({ params }) => params?.['separator'] ?? []))
  return {
    texts: Array.from(separators, (separator) => ` aB${String(separator)} ${String(separator)}`),
    matches: checks.flatMap((check: Check & Seeking) => check.seeks ?? []),
  }
}

/** What the way back of a plan is seen not to restore well enough. `turn` gives that of the plan or of a part of it. */
export const lossesInTrials = (
  root: Plan,
  settings: Settings | undefined,
  turn: (plan: Plan) => Definition | undefined,
): ReadonlyArray<Loss> => {
  // Too few runs are made to be worth compiling.
  const runnerOf = (definition: Definition): Mapping['map'] =>
    mappingOf(configured(definition, { ...settings, compile: false })).map
  const seen = new Set<Plan>()
  const lossesOf = (plan: Plan): ReadonlyArray<Loss> => {
    const hints = seen.has(plan) ? undefined : hintsFor(plan)
    const back = hints && turn(plan)
    seen.add(plan)
    if (!hints || !back) return []
    const trip = { plan, forth: runnerOf(define(() => plan)), back: runnerOf(back) }
    const { lost, accepted } = search(trip, new Sampler(plan.source, hints))
    if (lost.length > 0 || (isGuarded(plan) && accepted > ROUNDS / 2)) return lost
    return partsToTry(plan).flatMap(({ plan: part, at, isInside }) =>
      lossesOf(part).map(({ source, why }) => ({ source: isInside ? at : [...at, ...source], why })),
    )
  }
  return lossesOf(root)
}
