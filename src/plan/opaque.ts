// Refuses routes on which an opaque codec would let a field out, or could never give or take its value.
import { isArray, isObject, isPlain, readKey, readPath } from '../model/access.js'
import { fault, type MappingError } from '../model/error.js'
import { fold } from '../model/names.js'
import { showPath, WILD, type Path, type Pattern } from '../model/path.js'
import type { Plan, RoutesPlan } from '../model/plan.js'
import { fits } from '../model/shape/fit.js'
import { tellStructure } from '../model/shape/foreign.js'
import { childOf, elementOf, fieldsOf, shapeRead } from '../model/shape/path.js'
import { leastValueOf, specimenOf } from '../model/shape/probe/specimen.js'
import { decodingOf, isOf, pathsReadBy, tried } from '../model/shape/probe/trial.js'
import { undeclaredIn } from '../model/shape/probe/unchecked.js'
import {
  contains,
  holds,
  isLeaky,
  isOpaque,
  membersOf,
  outline,
  present,
  union,
  type Custom,
  type Shape,
} from '../model/shape/shape.js'
import { shapeOfRoute } from './infer.js'
import { lostRename } from './renames.js'

/** What `is` reads of a value, and what `validate` does, unless that may only be to copy it. */
const pathsCheckedBy = ({ codec }: Custom, value: unknown): ReadonlyArray<string> => {
  const decode = (wire: unknown): unknown => decodingOf(codec, wire)[0]
  return [...pathsReadBy(codec.is, value), ...(decode(value) === value ? pathsReadBy(decode, value) : [])]
}

/** The first key that a codec passes over in an object whose other keys it looks at. */
const uncheckedKey = (value: unknown, read: ReadonlyArray<string>, prefix = ''): string | undefined => {
  if (typeof value !== 'object' || value === null || !read.some((path) => path.startsWith(prefix))) return undefined
  for (const [key, part] of Object.entries(value)) {
    const unchecked = read.includes(prefix + key) ? uncheckedKey(part, read, `${prefix}${key}.`) : prefix + key
    if (unchecked !== undefined) return unchecked
  }
  return undefined
}

/** A value with what it lacks of another. The path of each such part is added to `lacking`. */
const completed = (value: unknown, other: unknown, lacking: Array<Path>, path: Path = []): unknown => {
  if (isArray(value) && isArray(other))
    return value.map((item, at) => completed(item, other[at], lacking, [...path, at]))
  if (!isPlain(value) || !isPlain(other)) return value
  const entries = Object.entries(other).map(([key, part]) => {
    if (Object.hasOwn(value, key)) return [key, completed(readKey(value, key), part, lacking, [...path, key])]
    lacking.push([...path, key])
    return [key, part]
  })
  return { ...value, ...Object.fromEntries(entries) }
}

const hasOtherSpelling = (value: unknown, path: Path): boolean =>
  Object.keys(readPath(value, path.slice(0, -1)) as object).some((key) => fold(key) === fold(String(path.at(-1))))

/** A field that `wanted` requires, and that an opaque codec has under another spelling or is known not to declare. */
const fieldNeverGiven = (given: Custom, wanted: Shape): Path | undefined => {
  const specimen = leastValueOf(given)
  if (tried(() => holds(wanted, specimen))) return undefined
  const lacking: Array<Path> = []
  const whole = completed(specimen, specimenOf(wanted, 'required'), lacking)
  const [undeclared] = tried(() => holds(wanted, whole)) ? undeclaredIn(given.codec, whole).values() : []
  const respelt = lacking.find((path) => hasOtherSpelling(specimen, path))
  return respelt ?? (undeclared && [...undeclared.path, ...undeclared.keys.slice(0, 1)])
}

const objectionToSource = (given: Custom, wanted: Shape): string | undefined => {
  const field = isLeaky(given) ? fieldNeverGiven(given, wanted) : undefined
  return field && `nothing can fill ${showPath(field)}, since ${tellStructure(given.codec.name)}`
}

/** Where a route is: in which plan, and in which outermost one. */
interface Within {
  readonly plan: RoutesPlan
  readonly root: Plan
}

/** Whether the last result may hold an opaque codec's value as it is. */
const mayComeOut = ({ codec }: Custom, { root }: Within): boolean =>
  contains(root.target, (part) =>
    part.kind === 'custom' ? part.codec === codec || isLeaky(part) : part.kind === 'leaf' && !!childOf(part, 0),
  )

const leakInto = (given: Shape, wanted: Custom, within: Within): string | undefined => {
  const specimen = specimenOf(given, isOpaque(given) ? 'required' : 'all')
  const [undeclared] = undeclaredIn(wanted.codec, specimen).values()
  // A hook may drop the key, and the run will see whether it has.
  if (!mayComeOut(wanted, within) || (undeclared && within.plan.after.length > 0)) return undefined
  // What a hand-written guard passes over says nothing against the values of another opaque codec.
  if (isOpaque(given)) return undeclared && showPath([...undeclared.path, ...undeclared.keys.slice(0, 1)])
  return uncheckedKey(specimen, pathsCheckedBy(wanted, specimen))
}

/** Whether the given values will confirm a structure that is suspected of a codec, which then drops undeclared keys. */
const isStripped = (given: Shape, { suspected }: Custom): boolean => {
  if (!suspected) return false
  if (isOpaque(given)) return suspected.shownBy(specimenOf(given, 'required')) !== undefined
  return suspected.shapes.some((shape) => fits(given, shape, 'likely') && !lostRename(given, shape))
}

const objectionToTarget = (given: Shape, wanted: Custom, within: Within): string | undefined => {
  const { codec, recheck } = wanted
  const hasFields = isLeaky(outline(given)) || contains(given, (part) => part.kind === 'struct')
  const isPlainData = !contains(given, (part) => isOpaque(part) || (part.kind === 'struct' && part.class !== undefined))
  // Another library's schema drops undeclared keys itself.
  if (
    !hasFields ||
    recheck ||
    isStripped(given, wanted) ||
    contains(given, (part) => part.kind === 'custom' && part.codec === codec)
  )
    return undefined
  const key = leakInto(given, wanted, within)
  if (key !== undefined) return `${key} may come out unchecked, since ${tellStructure(codec.name)}`
  const specimen = specimenOf(given, 'all')
  const isUnread = isPlainData && isObject(specimen) && pathsReadBy(codec.is, specimen).length === 0
  return isUnread && outline(given).kind === 'struct' && !isOf(codec, specimen) && tried(() => holds(given, specimen))
    ? `a plain object is no ${codec.name}; convert it with C.decode`
    : undefined
}

const faultsBetween = (
  offered: Shape,
  wanted: Shape,
  path: Pattern,
  seen: ReadonlyArray<Shape>,
  within: Within,
): ReadonlyArray<MappingError> => {
  if (offered === wanted || !(contains(wanted, isOpaque) || contains(offered, isLeaky))) return []
  // What one member of a union takes as it is never meets the others.
  const untaken = membersOf(outline(offered)).filter((member) => !fits(member, wanted, 'surely'))
  if (untaken.length === 0) return []
  const given = union(untaken)
  const faultsOf = (objection: string | undefined): ReadonlyArray<MappingError> =>
    objection ? [fault(`in ${showPath(path) || 'the target'}, ${objection}`, path)] : []
  const source = outline(present(given))
  const ofMembers = membersOf(outline(wanted))
    .map(outline)
    .flatMap((member) => {
      if (seen.includes(member)) return []
      if (member.kind === 'custom') return faultsOf(objectionToTarget(present(given), member, within))
      const element = elementOf(member)
      const pairs = element
        ? membersOf(outline(given)).map((one) => [WILD, elementOf(one), element] as const)
        : fieldsOf(member).map(({ key, shape }) => [key, childOf(given, key), shape] as const)
      return pairs.flatMap(([key, from, into]) =>
        from ? faultsBetween(from, into, [...path, key], [...seen, member], within) : [],
      )
    })
  return [...(source.kind === 'custom' ? faultsOf(objectionToSource(source, wanted)) : []), ...ofMembers]
}

/** It looks at the results of nested mappings, so it is for a plan that has been resolved. `root` is what is run. */
export const opaqueFaultsOf = (plan: RoutesPlan, root: Plan): ReadonlyArray<MappingError> => {
  const hasOpaque = contains(plan.target, isOpaque) || contains(plan.source, isLeaky)
  if (plan.faults.length > 0 || plan.open === 'target' || !hasOpaque) return []
  return plan.routes.flatMap((route) => {
    const wanted = route.to.kind === 'path' && shapeRead(plan.target, route.to.path)
    if (!wanted || route.to.kind !== 'path') return []
    return faultsBetween(shapeOfRoute(route, plan.source), wanted, route.to.path, [], { plan, root }).slice(0, 1)
  })
}
