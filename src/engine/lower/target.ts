// The target half of a plan. Objects are made as literals where that is possible, and otherwise by the assembler.
import type { Bag } from '../../model/access.js'
import { reading } from '../../model/check.js'
import { overlaps, WILD, type Path } from '../../model/path.js'
import type { Route, RoutesPlan } from '../../model/plan.js'
import { childOf, shapeRead } from '../../model/shape/path.js'
import {
  ABSENT,
  admits,
  NULLISH,
  outline,
  present,
  shapeOfField,
  solid,
  UNKNOWN,
  type Shape,
  type Simple,
  type Struct,
} from '../../model/shape/shape.js'
import { isAlways, isBlind, isConstantAt, rankOf, type Branch } from '../../plan/tree.js'
import type { Env } from '../env.js'
import { apply, branch, chain, feed, give, lazily, NO_VALUE, SAME, type Expr, type Node } from '../program.js'
import { readShape } from '../read/shape.js'
import { down, ROOT, type Site } from '../run.js'
import {
  assembler,
  callSetter,
  cellOf,
  isPartOfOptional,
  leadersOf,
  lengthOf,
  routedBranches,
  UNROUTED,
  withParents,
} from './assemble.js'
import type { Source } from './source.js'

export interface Target {
  readonly plan: RoutesPlan
  readonly routes: ReadonlyArray<Route>
  readonly tree: Branch
  readonly source: Source
  readonly site: Site
  readonly env: Env
  /** For the items of a list, which count as a target of their own: what they are part of, and where. */
  readonly outer?: { readonly target: Target; readonly path: Path }
}

type Values = ReadonlyArray<unknown>

const NOT_RUN: Expr = { kind: 'value', value: UNROUTED }

/** The value of the first of some routes whose conditions hold. */
const firstThatRuns = (
  { source }: Target,
  routes: ReadonlyArray<Route>,
  value: (route: Route) => Expr,
  none: Expr,
): Expr =>
  routes.reduceRight(
    (no, route): Expr =>
      isAlways(route) ? value(route) : { kind: 'if', test: source.holds(route.conditions), yes: value(route), no },
    none,
  )

/** A branch's own value. A route stands back while a conditional one of higher rank fills a parent of its field. */
const uncheckedValue = (target: Target, at: Branch, none: Expr): Expr => {
  const parents = target.routes.filter(
    ({ conditions, to }) =>
      conditions.length > 0 && to.kind === 'path' && to.path.length < at.path.length && overlaps(to.path, at.path),
  )
  const value = (route: Route): Expr => {
    if (route.role === 'ignore' && at.children.size > 0) return none
    const higher = parents.filter((parent) => rankOf(parent) > rankOf(route))
    const own = target.source.resultOf(route, [], shapeRead(target.plan.target, at.path))
    return firstThatRuns(target, higher, () => none, own)
  }
  return firstThatRuns(target, at.routes, value, none)
}

const siteAt = ({ site }: Target, at: Branch): Site => down(site, at.path as Path)

const isOwedByCaller = ({ tree, plan, outer }: Target, path: Path): boolean =>
  outer ? isOwedByCaller(outer.target, [...outer.path, ...path]) : isPartOfOptional(tree, plan.target, path)

const checking = (target: Target, at: Branch, shape: Shape): Node => {
  const site: Site = {
    ...siteAt(target, at),
    isTarget: true,
    isOwedByCaller: (path) => isOwedByCaller(target, path),
    isConstant: (path) => isConstantAt(target.routes, [...(target.outer?.path ?? []), ...path]),
  }
  return readShape(shape, { env: target.env, mode: 'typed', isTarget: true }, site)
}

/** Takes the values of `routedBranches(at)`, in order, to the branch's value. */
const assembling = (target: Target, at: Branch, shape: Shape): Node => {
  const indexes = new Map(routedBranches(at).map((one, index) => [one, index]))
  const assemble = assembler(at, shape, target.plan.source)
  return apply('making the target', siteAt(target, at), (values: Values) =>
    assemble((one) => values[indexes.get(one) as number]),
  )
}

const assembledValue = (target: Target, at: Branch, shape: Shape): Expr => {
  const items = routedBranches(at).map((one) => uncheckedValue(target, one, NOT_RUN))
  return feed({ kind: 'all', items }, assembling(target, at, shape))
}

/** An object literal, or the instance that is made of it. */
const objectValue = (
  target: Target,
  at: Branch,
  object: Struct,
  valueOf: (child: Branch, shape: Shape) => Expr,
): Expr => {
  const fields = object.fields.flatMap((field) => {
    const child = at.children.get(field.key)
    const shape = shapeOfField(field)
    return child ? [{ key: field.key, value: valueOf(child, shape), always: !admits(shape, undefined) }] : []
  })
  const made: Expr = { kind: 'make', fields }
  const { class: type } = object
  return type ? feed(made, apply(`making a ${type.name}`, siteAt(target, at), type.construct)) : made
}

const isLeaf = (at: Branch): boolean => at.children.size === 0 && at.routes.length > 0

/** Whether a branch is made of objects alone, each of which may be null or absent, with routes to their leaves only. */
const isObjectTree = (at: Branch, shape: Shape): boolean =>
  at.routes.length === 0 &&
  solid(present(shape)).kind === 'struct' &&
  [...at.children].every(
    ([key, child]) => key !== WILD && (isLeaf(child) || isObjectTree(child, childOf(shape, key) ?? UNKNOWN)),
  )

const ifAnyIsNot = (none: Simple, values: ReadonlyArray<Expr>, yes: Expr, no: Expr): Expr => {
  const isOther = branch([none], give(false), give(true))
  const test = values.reduceRight(
    (rest: Expr, value): Expr => ({
      kind: 'if',
      test: feed(value, isOther),
      yes: { kind: 'value', value: true },
      no: rest,
    }),
    { kind: 'value', value: false },
  )
  return { kind: 'if', test, yes, no }
}

/** An object tree, from the values of its leaves. It gives what the assembler would, and calls that for the rare cases. */
const objectTreeValue = (target: Target, at: Branch, shape: Shape, values: ReadonlyMap<Branch, Expr>): Expr => {
  const own = values.get(at)
  if (own) return feed(own, checking(target, at, shape))
  const object = solid(present(shape)) as Struct
  const made = objectValue(target, at, object, (child, inner) => objectTreeValue(target, child, inner, values))
  if (solid(shape) === object) return made

  const valuesOf = (leaves: ReadonlyArray<Branch>): ReadonlyArray<Expr> =>
    leaves.map((leaf) => values.get(leaf) as Expr)
  const leaves = routedBranches(at)
  const read = leaves.filter(({ routes }) => routes.some(({ role }) => role !== 'constant'))
  const slow = lazily(() => chain(assembling(target, at, shape), checking(target, at, shape)))
  const assembled = feed({ kind: 'all', items: valuesOf(leaves) }, slow)
  const blank = assembler(at, shape)(() => undefined)
  const unread =
    blank == null ? ifAnyIsNot(ABSENT, valuesOf(leaves), assembled, { kind: 'value', value: blank }) : assembled
  return ifAnyIsNot(NULLISH, valuesOf(read), made, unread)
}

/** A branch with the first keys of its paths left off. */
const rerooted = (at: Branch, depth: number): Branch => ({
  ...at,
  path: at.path.slice(depth),
  children: new Map(Array.from(at.children, ([key, child]) => [key, rerooted(child, depth)])),
})

/** Takes a row, which has a value for each of `routedBranches(items)`, to an item. */
const itemFromRow = (outer: Target, items: Branch, shape: Shape): Node => {
  const tree = rerooted(items, items.path.length)
  const path = [...(items.path.slice(0, -1) as Path), 0]
  const target: Target = { ...outer, tree, site: ROOT, outer: { target: outer, path } }
  const leaves = routedBranches(tree)
  const members = leaves.map((_, at) => ({ slot: at + 1, node: SAME, key: String(at), isMember: false, site: ROOT }))
  const values = new Map(leaves.map((leaf, at): [Branch, Expr] => [leaf, { kind: 'slot', slot: at + 1 }]))
  const result = objectTreeValue(target, tree, shape, values)
  return { kind: 'block', slots: leaves.length + 1, read: { slot: 0, node: SAME, isPresent: true, members }, result }
}

const rowsOf = (columns: Values, length: number): ReadonlyArray<Values> => {
  const rows = new Array<Values>(length)
  for (let index = 0; index < length; index++) {
    const row = new Array<unknown>(columns.length)
    for (let at = 0; at < columns.length; at++) row[at] = cellOf(columns[at], index)
    rows[index] = row
  }
  return rows
}

/** A list whose routes each give a column of its items; `undefined` if its items are more than plain object trees. */
const zippedValue = (target: Target, at: Branch, shape: Shape): Expr | undefined => {
  const items = at.children.get(WILD)
  const list = solid(present(shape))
  if (!items || at.routes.length > 0 || at.children.size > 1 || list.kind !== 'list' || list.set) return undefined
  if (!isLeaf(items) && !(solid(list.item).kind === 'struct' && isObjectTree(items, list.item))) return undefined
  const leaves = routedBranches(items)
  const leaders = leadersOf(items, target.plan.source).map((leader) => leaves.indexOf(leader))
  const isOptional = at.path.length > 0 && admits(shape, undefined)
  const site = siteAt(target, at)
  const toRows = apply('making the target', site, (columns: Values) => {
    const length = lengthOf(
      columns,
      leaders.map((index) => columns[index]),
    )
    return length === undefined && isOptional ? undefined : rowsOf(columns, length ?? 0)
  })
  const toItems: Node = { kind: 'list', item: itemFromRow(target, items, list.item), site, keep: true }
  const columns = leaves.map((leaf) => uncheckedValue(target, leaf, NO_VALUE))
  return feed({ kind: 'all', items: columns }, chain(toRows, branch([ABSENT], SAME, toItems)))
}

const branchValue = (target: Target, at: Branch, shape: Shape): Expr => {
  const { source } = target
  if (isLeaf(at)) {
    const checked = (route: Route): Expr =>
      source.resultOf(route, [{ ...reading(shape, 'typed', true), isConstant: () => route.role === 'constant' }], shape)
    return firstThatRuns(target, at.routes, checked, NO_VALUE)
  }
  const found = solid(shape)
  if (at.routes.length === 0 && found.kind === 'struct')
    return objectValue(target, at, found, (child, inner) => branchValue(target, child, inner))
  // Under `maxDepth` it is the check of an object that cuts its recursive fields.
  const assembled = (): Expr => feed(assembledValue(target, at, shape), checking(target, at, shape))
  if (target.env.maxDepth !== undefined) return assembled()
  if (!isObjectTree(at, shape)) return zippedValue(target, at, shape) ?? assembled()
  const leaves = routedBranches(at)
  return source.withValues(
    leaves.map((leaf) => uncheckedValue(target, leaf, NO_VALUE)),
    (values) => objectTreeValue(target, at, shape, new Map(leaves.map((leaf, index) => [leaf, values[index] as Expr]))),
  )
}

/** Takes the target so far, followed by the values of the blind routes. Optics write first; setters need the instance. */
const writingBlindly = ({ plan, site }: Target, blind: ReadonlyArray<Route>): Node => {
  const step = (who: string, change: (whole: unknown, values: Values) => unknown): Node =>
    apply(who, site, ([whole, ...values]: Values) => [change(whole, values), ...values])
  const writing = (kind: string, write: (whole: unknown, to: Route['to'], value: unknown) => unknown): Node =>
    step(`a target ${kind}`, (start, values) =>
      blind.reduce(
        (whole, { to }, at) => (to.kind === kind && values[at] !== undefined ? write(whole, to, values[at]) : whole),
        start,
      ),
    )
  const steps = [
    step('making the target', (whole) => withParents(whole, plan.target) ?? {}),
    writing('optic', (whole, to, value) => (to.kind === 'optic' ? to.set(value, whole) : whole)),
  ]
  const found = outline(plan.target)
  const type = found.kind === 'struct' && blind.some(({ to }) => to.kind === 'setter') && found.class
  if (type) {
    steps.push(
      step(`making a ${type.name}`, (fields) => type.construct(fields as Bag)),
      writing('setter', (whole, to, value) =>
        to.kind === 'setter' ? callSetter(whole as object, to.name, value) : whole,
      ),
    )
  }
  return chain(
    ...steps,
    apply('', ROOT, ([whole]: Values) => whole),
  )
}

/** A plan's target, checked, before its `after` hooks. */
export const targetValue = (target: Target): Expr => {
  const { plan, tree, source } = target
  const blind = target.routes.filter(isBlind)
  if (blind.length === 0) return branchValue(target, tree, plan.target)
  const items = [
    assembledValue(target, tree, plan.target),
    ...blind.map((route) => firstThatRuns(target, [route], () => source.resultOf(route, [], undefined), NO_VALUE)),
  ]
  return feed({ kind: 'all', items }, chain(writingBlindly(target, blind), checking(target, tree, plan.target)))
}
