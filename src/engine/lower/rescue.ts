// One run reports every error. A list, record, tuple or union is read as one value, so one bad part keeps the routes
// into it from running. Each such route then goes over the input again, and runs its checks on the parts that are good.
import { readKey, readMember } from '../../model/access.js'
import { readsSource } from '../../model/check.js'
import type { MappingError } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import { WILD, type Key, type Pattern } from '../../model/path.js'
import type { Check, Wrapper } from '../../model/plan.js'
import { childOf, shapeRead } from '../../model/shape/path.js'
import {
  isSimple,
  leaf,
  membersOf,
  NULLISH,
  outline,
  RECORD,
  solid,
  STRING,
  type Shape,
  type Solid,
} from '../../model/shape/shape.js'
import { tagsOf } from '../../model/shape/tag.js'
import { isScalar } from '../../plan/infer.js'
import { overArray, overRecord, overSet } from '../collections.js'
import { apply, branch, chain, closure, fetchMember, lazily, SAME, type Node } from '../program.js'
import { fused } from '../read/fuse.js'
import { readShape, type Reading } from '../read/shape.js'
import { structIn, type Opened } from '../read/struct.js'
import { down, FAIL, quietly, ROOT, through, type Run, type Site } from '../run.js'
import { lowerChecks, siteOfFirst } from './checks.js'
import { simplified } from './simplify.js'
import { isSpread } from './wildcards.js'
import { SOME_KEY } from '../../model/shape/wrapper.js'

/** Whether the reading of a route's value can fail while its checks still have something to say. */
export const mayHideErrors = (opened: Opened, shape: Shape, path: Pattern, checks: ReadonlyArray<Check>): boolean => {
  if (checks.length === 0 || path.includes(WILD)) return false
  const hasOwnSlot = path.reduce<Opened | undefined>((found, key) => found?.fields?.get(String(key)), opened)
  return !hasOwnSlot || !isScalar(shapeRead(shape, path) ?? shape)
}

const silently = (node: Node): Node =>
  lazily(
    () => node,
    (op) => (value, place, run) => quietly(op, value, place, run),
  )

const isArrayShape = (shape: Shape): boolean => {
  const found = outline(shape)
  return found.kind === 'tuple' || (found.kind === 'list' && !found.set)
}

/** Picks the member of a union that a value is meant to be, where its being a list or its tag tells that. */
const asMember = (members: ReadonlyArray<Shape>, reading: Reading, lower: (member: Shape) => Node): Node => {
  const [only, ...others] = members
  if (!only || others.length === 0) return only ? lower(only) : SAME
  const lists = members.filter(isArrayShape)
  const rest = members.filter((member) => !isArrayShape(member))
  if (lists.length > 0 && rest.length > 0)
    return branch([leaf('array')], asMember(lists, reading, lower), asMember(rest, reading, lower))
  const [tag] = tagsOf(members, reading.mode)
  if (!tag) return SAME
  const fetch = silently(fetchMember(tag.key, true, ROOT))
  return branch(
    [RECORD],
    { kind: 'switch', tag: fetch, index: tag.positions, cases: members.map(lower), other: SAME },
    SAME,
  )
}

/** Looks through refinements, unions and wrappers, to the shape that a value is meant to have. */
const asMeant = (shape: Shape, reading: Reading, lower: (meant: Solid) => Node): Node => {
  const found = solid(shape)
  const inside = (inner: Shape): Node => asMeant(inner, reading, lower)
  if (found.kind === 'refined') return inside(found.base)
  if (found.kind === 'union')
    return asMember(
      membersOf(found).filter((member) => !isSimple(solid(member))),
      reading,
      inside,
    )
  if (found.kind !== 'custom') return lower(found)
  if (reading.mode === 'typed') return found.like ? inside(found.like) : SAME
  const { inner } = found
  if (!inner || inner.key !== undefined || !(inner.absent || inner.isExact)) return lower(found)
  const { unpack } = inner
  return chain(unpack ? silently(apply('', ROOT, (wire) => unpack(wire, inner.shape))) : SAME, inside(inner.shape))
}

/** The shape of an Option's content, where that stands by itself in the input. */
const bareContentOf = (meant: Solid, { mode }: Reading): Shape | undefined =>
  mode === 'wire' && meant.kind === 'custom' && meant.inner?.key ? meant.inner.shape : undefined

const insideOf = ({ check, reword }: Wrapper): Check => (reword ? { ...check, reword } : check)

/** Runs checks on the good parts of a value that has bad ones, as far as they can do without those. */
const onDamaged = (shape: Shape, checks: ReadonlyArray<Check>, reading: Reading, site: Site): Node => {
  const [check, ...later] = simplified(checks)
  if (!check || check.overlay) return SAME
  if (check.kind === 'ifPresent') return onDamaged(shape, [insideOf(check), ...later], reading, site)
  // A user's check may be what makes a value fit for the later ones.
  if (check.kind === 'orElse' || (check.role === 'validate' && !check.user)) {
    const rest = onDamaged(shape, later, reading, site)
    if (!check.readsSize) return rest
    const sized = lowerChecks([check], { shape: leaf('array') }, siteOfFirst(later, site), reading.env)
    return branch([leaf('array')], chain(sized, rest), rest)
  }
  if (check.passesLists) return branch([leaf('array')], onDamaged(shape, later, reading, site), SAME)
  const own = siteOfFirst(later, site)
  return asMeant(shape, reading, (meant) => {
    if (isSpread(check)) return onSpread(meant, later, reading, site)
    const onItem = (item: Shape, inner: Check): Node => onValue(item, [inner], reading, ROOT)
    const content = bareContentOf(meant, reading)
    if (check.kind === 'ifSome' && content) return onDamaged(content, [insideOf(check)], reading, down(own, [SOME_KEY]))
    if (check.kind === 'each' && meant.kind === 'list')
      return (meant.set ? overSet : overArray)(onItem(meant.item, insideOf(check)), own, SAME)
    if (check.kind === 'values' && meant.kind === 'dict' && !meant.map && meant.key === STRING)
      return overRecord(SAME, onItem(meant.value, insideOf(check)), own, SAME)
    return meant.kind === 'struct' ? branch([RECORD], fused(check, meant, reading, own) ?? SAME, SAME) : SAME
  })
}

/** A wildcard over a record makes a list, in which the place of an item is not known until all are there. */
const onSpread = (meant: Solid, later: ReadonlyArray<Check>, reading: Reading, site: Site): Node => {
  if (meant.kind !== 'dict') return onDamaged(meant, later, reading, site)
  const [each] = later.flatMap((check) => (check.kind === 'ifPresent' ? check.check : check))
  if (each?.kind !== 'each') return SAME
  const unplaced = through(site, ({ source, target }) => ({ source, target: target && [] }))
  return onDamaged(meant, [{ ...each, kind: 'values' }], reading, unplaced)
}

/** Runs checks on a value, all the way if it is good. Nothing that needs the whole source can run. */
const onValue = (shape: Shape, checks: ReadonlyArray<Check>, reading: Reading, site: Site): Node => {
  const all = simplified(checks)
  const scoped = all.findIndex((check) => readsSource([check]))
  const usable = scoped < 0 ? all : all.slice(0, scoped)
  const good = lazily(() => lowerChecks(usable, { shape }, siteOfFirst(all.slice(usable.length), site), reading.env))
  const damaged = lazily(() => onDamaged(shape, all, reading, site))
  return closure((build) => {
    const read = build(readShape(shape, reading, ROOT))
    const onGood = build(good)
    const onBad = build(damaged)
    return (value, place, run) => {
      const decoded = quietly(read, value, place, run)
      return decoded === FAIL ? onBad(value, place, run) : onGood(decoded, place, run)
    }
  })
}

/** Follows a path through input that may be bad, for as long as each step is of the kind that is declared. */
const alongPath = (shape: Shape, path: Pattern, reading: Reading, atEnd: (shape: Shape) => Node): Node => {
  const [key, ...rest] = path
  if (key === undefined) return atEnd(shape)
  return asMeant(shape, reading, (meant) => {
    const content = key === SOME_KEY && bareContentOf(meant, reading)
    if (content) return branch([NULLISH], SAME, alongPath(content, rest, reading, atEnd))
    const isList = meant.kind === 'list' || meant.kind === 'tuple'
    const isOpen = isList || meant.kind === 'dict' || structIn(meant, reading.mode)
    const child = isOpen && childOf(meant, key)
    if (!child) return SAME
    const read = meant.kind === 'struct' && meant.members ? readMember : readKey
    const fetch = silently(apply('', ROOT, (parent) => read(parent, key as Key)))
    return branch([isList ? leaf('array') : RECORD], chain(fetch, alongPath(child, rest, reading, atEnd)), SAME)
  })
}

const keyOf = ({ source, message }: MappingError): string => JSON.stringify([source, message])

/** An index of a list of errors, which is brought up to date at each use. */
const indexOf = /* @__PURE__ */ memo((_: ReadonlyArray<MappingError>) => ({ keys: new Set<string>(), length: 0 }))

/** A nested mapping that reads a damaged object finds the damage again. */
const isRepeat: NonNullable<Run['isRepeat']> = (error, errors) => {
  const index = indexOf(errors)
  for (const known of errors.slice(index.length)) index.keys.add(keyOf(known))
  index.length = errors.length
  return index.keys.has(keyOf(error))
}

/** Takes the input of a plan that read it by `shape`, and reports the errors that a route has not yet. */
export const rescuing = (
  shape: Shape,
  path: Pattern,
  checks: ReadonlyArray<Check>,
  reading: Reading,
  site: Site,
): Node =>
  lazily(
    () => alongPath(shape, path, reading, (end) => onValue(end, checks, reading, site)),
    (op) => (input, place, run) => {
      if (run.muted) return FAIL
      const before = run.isRepeat
      run.isRepeat = isRepeat
      op(input, place, run)
      run.isRepeat = before
      return FAIL
    },
  )
