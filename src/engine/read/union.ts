// Unions and intersections.
import { isPlain, isRecord, readKey, writeKey } from '../../model/access.js'
import { wouldEmpty } from '../../model/shape/encode.js'
import {
  contains,
  converts,
  describe,
  holds,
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
  type OfKind,
  type Shape,
  type Simple,
} from '../../model/shape/shape.js'
import { apply, branch, closure, fetchMember, miss, SAME, type Node } from '../program.js'
import { attempt, down, FAIL, quietly, addError, type Op, type Site } from '../run.js'
import { tagsOf, type Tag } from '../../model/shape/tag.js'
import { refuse } from '../../model/error.js'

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

/** Two readings of one input as one. Where they differ, `choose` decides. */
const merge = (
  a: unknown,
  b: unknown,
  input: unknown,
  choose: (a: unknown, b: unknown, input: unknown) => unknown,
): unknown => {
  if (Object.is(a, b)) return a
  const inside = (key: string | number): unknown =>
    typeof input === 'object' && input ? readKey(input, key) : undefined
  // A tuple leaves further elements behind, and only what it keeps is a value of both readings.
  if (Array.isArray(a) && Array.isArray(b))
    return a.slice(0, b.length).map((item, index) => merge(item, b[index], inside(index), choose))
  if (!isRecord(a) || !isRecord(b) || !((isPlain(a) || a === input) && (isPlain(b) || b === input)))
    return choose(a, b, input)
  const both = { ...a }
  for (const key of Object.keys(b))
    writeKey(both, key, Object.hasOwn(a, key) ? merge(a[key], b[key], inside(key), choose) : b[key])
  return both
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

const byTrial = (members: ReadonlyArray<Shape>, nodes: ReadonlyArray<Node>, mode: Mode, none: Node): Node =>
  closure((build) => {
    const missed = build(none)
    const isClosed = members.some((member) =>
      contains(member, (part) => part.kind === 'struct' && part.closed !== undefined),
    )
    const options = members.map((member, index) => {
      const found = solid(member)
      // An object that fits several members keeps the fields of each, or the first would strip those of the rest.
      const shares = (found.kind === 'struct' && !found.class) || found.kind === 'list' || found.kind === 'intersection'
      return {
        member,
        sorts: sortsOf(member, mode),
        op: build(nodes[index] as Node),
        shares,
        exact: found.kind === 'struct' && found.exact,
      }
    })
    return (value, place, run) => {
      const [only, ...others] = options
        .filter(({ sorts }) => sorts.some((sort) => passes(sort, value)))
        .sort((a, b) => Number(wouldEmpty(a.member, value)) - Number(wouldEmpty(b.member, value)))
      if (!only || others.length === 0) return (only?.op ?? missed)(value, place, run)
      let result: unknown = FAIL
      for (const { op, shares, exact } of [only, ...others]) {
        if (result !== FAIL && !shares) continue
        const found = quietly(op, value, place, run)
        if (found === FAIL) continue
        if (result === FAIL && (!shares || exact)) return found
        result = result === FAIL ? found : merge(result, found, undefined, (first) => first)
      }
      if (result !== FAIL || run.muted) return result
      for (const { op } of isClosed ? [only, ...others] : []) {
        const [, errors] = attempt(op, value, place, run)
        if (errors.length > 0 && errors.every(({ code }) => code === 'unknown_key'))
          return errors.map((error) => addError(error, run))[0]
      }
      return missed(value, place, run)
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

/** Each member reads the whole value. As in io-ts, a value that a member converted wins over one that it did not. */
export const readIntersection = (nodes: ReadonlyArray<Node>): Node =>
  closure((build) => {
    const ops: ReadonlyArray<Op> = nodes.map(build)
    return (value, place, run) => {
      const seen = new Set<string>()
      const results = ops.map((op) => {
        const mark = run.errors.length
        const result = op(value, place, run)
        const found = run.errors.splice(mark).map((error) => [JSON.stringify(error.source), error] as const)
        run.errors.push(...found.flatMap(([key, error]) => (seen.has(key) ? [] : error)))
        for (const [key] of found) seen.add(key)
        return result
      })
      return results.includes(FAIL)
        ? FAIL
        : results.reduce((a, b) => merge(a, b, value, (one, other, input) => (Object.is(other, input) ? one : other)))
    }
  })

const CONTRADICTED = /* @__PURE__ */ refuse(
  'is decoded by one member of an intersection to a value that another refuses',
)

/**
 * A member that converts a value may leave it none of another member's. A record is let off: its codec is commonly
 * written for the keys that no other member lists.
 */
export const refusingContradictions = (shape: OfKind<'intersection'>, mode: Mode, site: Site): Node => {
  const members = shape.members.filter((member) => outline(member).kind !== 'dict')
  if (mode === 'typed' || members.length < 2 || !converts(shape)) return SAME
  return apply('an intersection', site, (value) =>
    members.every((member) => holds(member, value)) ? value : CONTRADICTED,
  )
}
