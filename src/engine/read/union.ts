// Unions: a member is picked by the kind of the value, by its tag, or else by trial.
import { isPlain } from '../../model/access.js'
import { wouldEmpty } from '../../model/shape/encode.js'
import {
  contains,
  describe,
  isSimple,
  leaf,
  literal,
  membersOf,
  outline,
  passes,
  RECORD,
  solid,
  UNKNOWN,
  type Leaf,
  type Mode,
  type Shape,
  type Simple,
} from '../../model/shape/shape.js'
import { branch, closure, fetchMember, miss, SAME, type Node } from '../program.js'
import { attempt, down, FAIL, quietly, addError, type Op, type Place, type Run, type Site } from '../run.js'
import { tagsOf, type Tag } from '../../model/shape/tag.js'
import type { MappingError } from '../../model/error.js'
import { mergeValues, type Merging } from '../../model/merge.js'

/** Tests that every value of a shape passes, and that are cheap. */
const sortsOf = (shape: Shape, mode: Mode): ReadonlyArray<Simple> => {
  const found = solid(shape)
  switch (found.kind) {
    case 'leaf':
    case 'literal':
      return [found]
    case 'struct':
    case 'dict':
      return [RECORD]
    case 'list':
    case 'tuple':
      return [found.kind === 'list' && found.set ? RECORD : leaf('array')]
    case 'refined':
      return sortsOf(found.base, mode)
    case 'union':
      return membersOf(found).flatMap((member) => sortsOf(member, mode))
    case 'intersection':
      return sortsOf(found.members[0] ?? UNKNOWN, mode)
    case 'custom':
      if (mode === 'typed') return sortsOf(found.like ?? UNKNOWN, mode)
      if (found.inner?.absent) return [found.inner.absent, ...sortsOf(found.inner.shape, mode)]
      return sortsOf((found.parse && found.wire) || UNKNOWN, mode)
  }
}

const samplesOf = (shape: Simple): ReadonlyArray<unknown> =>
  shape.kind === 'literal'
    ? shape.values
    : ['', 0, true, 0n, samplesOf, new Date(0), [], {}].filter((value) => passes(shape, value))

const overlap = (a: Simple, b: Simple): boolean =>
  samplesOf(a).some((value) => passes(b, value)) || samplesOf(b).some((value) => passes(a, value))

const NUMERIC: ReadonlyArray<Leaf['type']> = ['finite', 'int']

/** Refuses a value that is none of `shape`'s. It is a wrong value, not a wrong type, if one of `kinds` is of its type. */
export const missOf = (shape: Shape, kinds: ReadonlyArray<Simple>, site: Site): Node => {
  const types = new Set(
    kinds.flatMap((kind) =>
      kind.kind === 'literal'
        ? kind.values.flatMap((value) => (value == null ? [] : typeof value))
        : NUMERIC.includes(kind.type)
          ? 'number'
          : [],
    ),
  )
  return miss(describe(shape), site, types.size > 0 ? (value) => types.has(typeof value) : undefined)
}

/** Picks a member by its tag, so that the errors are those of the member that was meant. */
const byTag = (cases: ReadonlyArray<Node>, { key, positions }: Tag, isMember: boolean, site: Site): Node => {
  const at = down(site, [key])
  const tags = literal(...positions.keys())
  return {
    kind: 'switch',
    tag: fetchMember(key, isMember, at),
    index: positions,
    cases,
    other: missOf(tags, [tags], at),
  }
}

/** A member of a union that has no tag. */
interface Option {
  readonly member: Shape
  readonly op: Op
  readonly sorts: ReadonlyArray<Simple>
  /** An object that fits several members keeps the fields of each, or the first would strip those of the rest. */
  readonly shares: boolean
  /** If it is the first that fits, it takes no fields from the later ones. */
  readonly isExact: boolean
}

const optionOf = (member: Shape, op: Op, mode: Mode): Option => {
  const found = solid(member)
  const base = outline(member)
  if ('shares' in base) return { member, op, sorts: sortsOf(member, mode), shares: true, isExact: false }
  const shares = (found.kind === 'struct' && !found.class) || found.kind === 'list' || found.kind === 'intersection'
  return { member, op, sorts: sortsOf(member, mode), shares, isExact: found.kind === 'struct' && found.exact === true }
}

const candidatesFor = (options: ReadonlyArray<Option>, value: unknown): ReadonlyArray<Option> =>
  options
    .filter(({ sorts }) => sorts.some((sort) => passes(sort, value)))
    .sort((a, b) => Number(wouldEmpty(a.member, value)) - Number(wouldEmpty(b.member, value)))

const EARLIER_WINS: Merging = {
  choose: (first: unknown): unknown => first,
  length: (one, other) => Math.min(one, other),
}

const tryAll = (candidates: ReadonlyArray<Option>, value: unknown, place: Place | undefined, run: Run): unknown => {
  let result: unknown = FAIL
  for (const { op, shares, isExact } of candidates) {
    if (result !== FAIL && !shares) continue
    const found = quietly(op, value, place, run)
    if (found === FAIL) continue
    if (result === FAIL && (!shares || isExact)) return found
    result = result === FAIL ? found : mergeValues(result, found, EARLIER_WINS)
  }
  return result
}

/** The errors of the first member that objects to undeclared keys alone: it is the one that was meant. */
const unknownKeysOf = (
  candidates: ReadonlyArray<Option>,
  value: unknown,
  place: Place | undefined,
  run: Run,
): ReadonlyArray<MappingError> | undefined => {
  for (const { op } of candidates) {
    const [, errors] = attempt(op, value, place, run)
    if (errors.length > 0 && errors.every(({ code }) => code === 'unknown_key')) return errors
  }
  return undefined
}

const isClosed = (shape: Shape): boolean =>
  contains(shape, (part) => part.kind === 'struct' && part.closed !== undefined)

const byTrial = (members: ReadonlyArray<Shape>, nodes: ReadonlyArray<Node>, mode: Mode, none: Node): Node =>
  closure((build) => {
    const missed = build(none)
    const isStrict = members.some(isClosed)
    const options = members.map((member, index) => optionOf(member, build(nodes[index] as Node), mode))
    const forPlain = candidatesFor(options, {})
    return (value, place, run) => {
      const candidates = isPlain(value) ? forPlain : candidatesFor(options, value)
      if (candidates.length < 2) return (candidates[0]?.op ?? missed)(value, place, run)
      const result = tryAll(candidates, value, place, run)
      if (result !== FAIL || run.muted) return result
      const errors = isStrict ? unknownKeysOf(candidates, value, place, run) : undefined
      if (!errors) return missed(value, place, run)
      for (const error of errors) addError(error, run)
      return FAIL
    }
  })

export const readUnion = (shape: Shape, mode: Mode, site: Site, read: (member: Shape) => Node): Node => {
  // A simple member is tested first, unless an earlier one might take, and convert, the same value.
  const first: Array<Simple> = []
  const rest: Array<Shape> = []
  for (const member of membersOf(shape)) {
    const found = solid(member)
    if (isSimple(found) && !rest.some((earlier) => sortsOf(earlier, mode).some((sort) => overlap(sort, found))))
      first.push(found)
    else rest.push(member)
  }
  const none = missOf(shape, membersOf(shape).map(solid).filter(isSimple), site)
  const [only] = rest
  if (!only) return branch(first, SAME, none)
  if (rest.length === 1) return branch(first, SAME, branch(sortsOf(only, mode), read(only), none))
  const [tag] = tagsOf(rest, mode)
  const isMember = rest.map(outline).some((member) => member.kind === 'struct' && member.members)
  return branch(
    first,
    SAME,
    tag
      ? branch([RECORD], byTag(rest.map(read), tag, isMember, site), none)
      : byTrial(rest, rest.map(read), mode, none),
  )
}
