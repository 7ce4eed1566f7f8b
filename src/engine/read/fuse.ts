// Fusing: a nested mapping runs on the input in place of the outer codec, so that one pass both checks and maps.
import { isSequence, readsSource } from '../../model/check.js'
import type { Check, Plan } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import { shapeAt } from '../../model/shape/path.js'
import { admits, describe, literal, membersOf, present, solid, STRING, type Shape } from '../../model/shape/shape.js'
import { literalValuesOf, tagsOf } from '../../model/shape/tag.js'
import { overArray, overRecord } from '../collections.js'
import { lowerChecks, siteOfFirst } from '../lower/checks.js'
import { isBare, simplified } from '../lower/simplify.js'
import { sourceSiteOf } from '../lower/sites.js'
import { isPluck } from '../lower/wildcards.js'
import { branch, chain, miss, SAME, type Node } from '../program.js'
import { ROOT, type Site } from '../run.js'
import type { Reading } from './shape.js'
import { readUnion } from './union.js'

type Match = Extract<Plan, { kind: 'match' }>

/** The plan that first reads a plan's source. */
const readerOf = (plan: Plan): Plan => {
  if (plan.kind === 'compose') return readerOf(plan.first)
  return plan.kind === 'configured' ? readerOf(plan.inner) : plan
}

/** The case that takes every value of a member of a union, if one does. */
const caseFor = ({ tag, cases }: Match, member: Shape): Plan | undefined => {
  const field = shapeAt(member, tag)
  const plans = new Set(
    (field && literalValuesOf(field))?.map((value) => (value == null ? undefined : cases.get(String(value)))),
  )
  return plans.size === 1 ? [...plans][0] : undefined
}

/** The codec's own test of the tag picks the case as well. */
const fusedMatch = (plan: Match, shape: Shape, reading: Reading, site: Site): Node | undefined => {
  const members = membersOf(shape)
  if (members.length > 1 && tagsOf(members, reading.mode).length === 0) return undefined
  const nodes = new Map<Shape, Node>()
  for (const member of members) {
    const taken = caseFor(plan, member)
    const node = taken && fusedPlan(taken, member, reading, site)
    if (!node) return undefined
    nodes.set(member, node)
  }
  if (members.length === 1) return nodes.get(shape)
  return readUnion(shape, reading.mode, sourceSiteOf(plan, site), (member) => nodes.get(member) as Node)
}

const fusedPlan = (plan: Plan, shape: Shape, { env, mode }: Reading, site: Site): Node | undefined => {
  if (plan.kind === 'match') return fusedMatch(plan, shape, { env, mode }, site)
  const reader = readerOf(plan)
  if (solid(shape).kind !== 'struct' || reader.kind !== 'routes' || reader.open === 'source') return undefined
  return fits(shape, plan.source, 'surely') ? env.nest(plan, { shape, mode }, site, env) : undefined
}

const fusedSequence = (checks: ReadonlyArray<Check>, shape: Shape, reading: Reading, site: Site): Node | undefined => {
  const [first, ...later] = checks
  const head = first && !readsSource(later) && fused(first, shape, reading, siteOfFirst(later, site))
  return head ? chain(head, lowerChecks(checks, { shape }, site, reading.env, true)) : undefined
}

/** Reads a value by `shape` and runs a check on it, in one pass; `undefined` if the check does not lend itself to that. */
export const fused = (check: Check, shape: Shape, reading: Reading, site: Site): Node | undefined => {
  const found = solid(shape)
  // The codec's errors are not the check's to reword.
  if (!isBare(check)) return undefined
  if (check.kind === 'ifPresent' && !check.runsOnNull) {
    const inner = fused(check.check, present(shape), reading, site)
    return inner && branch([literal(...[null, undefined].filter((value) => admits(shape, value)))], SAME, inner)
  }
  if (check.kind === 'each' && found.kind === 'list' && !found.set) {
    const item = fused(check.check, found.item, reading, ROOT)
    return item && overArray(item, site, miss(describe(found), site))
  }
  if (check.kind === 'values' && found.kind === 'dict' && !found.map && found.key === STRING) {
    const item = fused(check.check, found.value, reading, ROOT)
    return item && overRecord(SAME, item, site, miss('object', site))
  }
  if (isSequence(check) && !check.inPlace) return fusedSequence(simplified(check.checks), shape, reading, site)
  if (isPluck(check)) return fusedPlan(check.plan, shape, reading, site)
  return check.kind === 'mapping' && check.mode === 'typed'
    ? fusedPlan(check.definition.plan(), shape, reading, site)
    : undefined
}
