// Plans made of other plans.
import { refusalOfContainer } from '../model/container.js'
import { fault } from '../model/error.js'
import { showPath, type Path } from '../model/path.js'
import type { Plan } from '../model/plan.js'
import { shapeAt } from '../model/shape/path.js'
import { membersOf, outline, solid, STRING, struct, union, type Shape } from '../model/shape/shape.js'

export const composed = (first: Plan, second: Plan): Plan => ({
  kind: 'compose',
  first,
  second,
  source: first.source,
  target: second.target,
  faults: [],
})

const eitherOf = (plans: ReadonlyArray<Plan>, name: string): Pick<Plan, 'source' | 'target' | 'faults'> => ({
  source: union(plans.map((plan) => plan.source)),
  target: union(plans.map((plan) => plan.target)),
  faults: plans.length > 0 ? [] : [fault(`${name} needs at least one mapping`)],
})

/** Whether a value of the shape can have this tag. */
export const mayHaveTag = (shape: Shape, tag: Path, value: string): boolean => {
  const found = shapeAt(shape, tag)
  const members = found ? membersOf(found).map(outline) : []
  return (
    !found || members.some((member) => member.kind !== 'literal' || member.values.some((one) => String(one) === value))
  )
}

export const matched = (tag: Path, cases: ReadonlyMap<string, Plan>, fallback?: Plan): Plan => {
  const ends = eitherOf([...cases.values(), ...(fallback ? [fallback] : [])], 'M.match')
  const dead = [...cases].filter(([value, plan]) => !mayHaveTag(plan.source, tag, value))
  const faults = dead.map(([value]) =>
    fault(
      `the mapping for ${JSON.stringify(value)} does not accept that ${showPath(tag)}; is it under the right tag?`,
      [],
      tag,
    ),
  )
  return { kind: 'match', tag, cases, fallback, ...ends, faults: [...ends.faults, ...faults] }
}

/**
 * Gives what has the tag of a container: a form's fields, if a case reads forms. Any other container would pass for
 * having no tag, and gives a `Refusal`.
 */
export const tagHolder = ({ tag, source }: Extract<Plan, { kind: 'match' }>): ((container: object) => unknown) => {
  const [unpack] = membersOf(source)
    .map(solid)
    .flatMap((member) => (member.kind === 'custom' && member.inner?.unpack) || [])
  const onlyTag = tag.reduceRight((shape: Shape, key) => struct([{ key: String(key), shape, optional: true }]), STRING)
  return (container) => {
    const opened = unpack ? unpack(container, onlyTag) : container
    return opened === container ? (refusalOfContainer(container, [String(tag[0])]) ?? container) : opened
  }
}

export const isTag = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value)

/** The plan that a `match` runs for this value of its tag. */
export const caseFor = (plan: Extract<Plan, { kind: 'match' }>, tag: unknown): Plan | undefined =>
  (isTag(tag) && plan.cases.get(String(tag))) || plan.fallback

export const firstOfPlans = (options: ReadonlyArray<Plan>): Plan => ({
  kind: 'firstOf',
  options,
  ...eitherOf(options, 'M.firstOf'),
})
