// `only` and `except`: a mapping that fills fewer fields.
import { isObject } from '../model/access.js'
import { applied, reading } from '../model/check.js'
import { emptyPlan } from '../model/definition.js'
import { overlaps, startsWith, tailsOf, WILD, type Pattern } from '../model/path.js'
import type { Plan, Route } from '../model/plan.js'
import { WHOLE } from '../model/point.js'
import { mapParts } from '../model/shape/build.js'
import { childOf } from '../model/shape/path.js'
import { membersOf, outline, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { knownPath } from './resolve.js'
import { isBlind } from './tree.js'

/** Whether a shape lists the keys of its values, or holds elements that paths speak of all alike. */
const isDeclared = (shape: Shape, paths: ReadonlyArray<Pattern>): boolean =>
  shape.kind === 'list'
    ? paths.every(([head, ...rest]) => head === WILD && rest.length > 0)
    : !['leaf', 'custom', 'dict', 'tuple'].includes(shape.kind) ||
      !paths.some(([head]) => head !== undefined && childOf(shape, head))

/** Whether a path passes through a value whose shape cannot say which parts are gone. */
const hidesPart = (shape: Shape, path: Pattern): boolean => {
  const [head, ...rest] = path
  if (head === undefined) return false
  return membersOf(shape).some((member) => {
    const found = outline(member)
    if (found.kind === 'union' || found.kind === 'intersection')
      return found.members.some((one) => hidesPart(one, path))
    const child = childOf(found, head)
    return child !== undefined && (!isDeclared(found, [path]) || hidesPart(child, rest))
  })
}

const stays = (tails: ReadonlyArray<Pattern>, keeps: boolean): boolean =>
  keeps ? tails.length > 0 : tails.every((tail) => tail.length > 0)

const isWhole = (paths: ReadonlyArray<Pattern>, keeps: boolean): boolean =>
  keeps ? paths.some((path) => path.length === 0) : paths.length === 0

/** What `narrow` does to a shape, done to a value. */
const prune = (value: unknown, paths: ReadonlyArray<Pattern>, keeps: boolean): unknown => {
  if (isWhole(paths, keeps) || !isObject(value) || value instanceof Date) return value
  const entries = Object.entries(value).flatMap(([key, part]) => {
    const tails = tailsOf(paths, key)
    return stays(tails, keeps) ? [[key, prune(part, tails, keeps)] as const] : []
  })
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries)
}

const narrow = (shape: Shape, paths: ReadonlyArray<Pattern>, keeps: boolean): Shape => {
  if (isWhole(paths, keeps)) return shape
  // A refinement, a class and a custom codec all speak of the whole value, which is no longer there.
  if (shape.kind === 'refined' && !shape.nonEmpty) return narrow(shape.base, paths, keeps)
  const handsOver = shape.kind === 'custom' && shape.inner?.absent !== undefined
  if (shape.kind === 'custom' && shape.like && !shape.parse && !handsOver) return narrow(shape.like, paths, keeps)
  if (!handsOver && !isDeclared(shape, paths)) return UNKNOWN
  const top =
    shape.kind === 'struct'
      ? { ...shape, class: undefined, fields: shape.fields.filter(({ key }) => stays(tailsOf(paths, key), keeps)) }
      : shape
  return mapParts(top, (part, key) => narrow(part, key === undefined ? paths : tailsOf(paths, key), keeps))
}

export const without = (shape: Shape, paths: ReadonlyArray<Pattern>): Shape => narrow(shape, paths, false)

export const selected = (
  plan: Plan,
  only: ReadonlyArray<Pattern> | undefined,
  except: ReadonlyArray<Pattern>,
): Plan => {
  if (plan.faults.length > 0) return plan
  for (const path of [...(only ?? []), ...except]) knownPath('target', plan.target, path)
  const target = without(only ? narrow(plan.target, only, true) : plan.target, except)
  const wanted = ({ to }: Route): boolean =>
    to.kind === 'path' &&
    (only?.some((path) => overlaps(path, to.path)) ?? true) &&
    !except.some((path) => startsWith(to.path, path))
  const prunes = [...(only ?? []), ...except].some((path) => hidesPart(plan.target, path))
  if (plan.kind === 'routes' && plan.after.length === 0 && !plan.routes.some(isBlind) && !prunes) {
    return { ...plan, target, routes: plan.routes.filter(wanted) }
  }
  // Hooks and optics need the whole target, and an opaque value must be checked whole: it is made first and cut down after.
  const pruning = applied({ name: 'select', inPlace: true, takesParts: true }, (value) =>
    prune(only ? prune(value, only, true) : value, except, false),
  )
  const copy: Route = {
    from: WHOLE,
    checks: prunes ? [reading(target, 'typed'), pruning] : [],
    to: WHOLE,
    conditions: [],
    source: WHOLE,
    origin: 'explicit',
    role: 'route',
  }
  const second = { ...emptyPlan(plan.target, target), routes: [copy] }
  return { kind: 'compose', first: plan, second, source: plan.source, target, faults: [] }
}
