// A plan of routes -> one block: its source is read, and its target made from what the routes give.
import type { Bag } from '../../model/access.js'
import { reading, readsSource } from '../../model/check.js'
import { overlaps, type Path } from '../../model/path.js'
import type { Route, RoutesPlan } from '../../model/plan.js'
import { flowInside, guardedInside } from '../../model/point.js'
import { shapeRead } from '../../model/shape/path.js'
import { admits, outline, shapeOfField, solid, type Shape } from '../../model/shape/shape.js'
import { afterBefore, rechecked } from '../../plan/hooks.js'
import { isAlways, isBlind, rankOf, treeOf, type Branch } from '../../plan/tree.js'
import {
  assembler,
  callSetter,
  isPartOfOptional,
  routedBranches,
  UNROUTED,
  withoutEmptyParents,
  withParents,
} from './assemble.js'
import type { Env, Routed, Via } from '../env.js'
import { lowerChecks } from './checks.js'
import { targetSiteOf } from './sites.js'
import { lowerSource } from './source.js'
import { withoutWildcards } from './wildcards.js'
import { apply, chain, closure, NO_VALUE, feed, SAME, type Build, type Expr, type Node } from '../program.js'
import { readShape } from '../read/shape.js'
import { down, FAIL, ROOT, type Op, type Site } from '../run.js'

type Values = ReadonlyArray<unknown>

const NOT_RUN: Expr = { kind: 'value', value: UNROUTED }

export const lowerRoutes = (plan: RoutesPlan, via: Via, site: Site, env: Env): Node => {
  const base = afterBefore(plan)
  // The mappings of elements that stand for wildcards would count as steps of a recursion.
  const keepsWildcards = env.update || env.preserve || env.maxDepth !== undefined
  const routes = (keepsWildcards ? plan.routes : withoutWildcards(plan)).map((route) => flowInside(base, route))
  const hooks = plan.after.map((hook) => guardedInside(base, hook))
  const source = lowerSource(plan, { base, routes, hooks }, via, site, env)
  const plain: Env = { ...env, update: undefined }
  const targetSite = targetSiteOf(plan, site)
  const tree = treeOf(routes)
  const blind = routes.filter(isBlind)

  const chosen = (options: ReadonlyArray<Route>, value: (route: Route) => Expr, none: Expr): Expr =>
    options.reduceRight(
      (no, route): Expr =>
        isAlways(route) ? value(route) : { kind: 'if', test: source.holds(route.conditions), yes: value(route), no },
      none,
    )

  /** A branch's value, unchecked. A route stands back while a conditional one of higher rank fills a parent of its field. */
  const unchecked = (branch: Branch): Expr => {
    const parents = routes.filter(
      (route) =>
        !isAlways(route) &&
        route.to.kind === 'path' &&
        route.to.path.length < branch.path.length &&
        overlaps(route.to.path, branch.path),
    )
    const value = (route: Route): Expr => {
      if (route.role === 'ignore' && branch.children.size > 0) return NOT_RUN
      const higher = parents.filter((parent) => rankOf(parent) > rankOf(route))
      return chosen(higher, () => NOT_RUN, source.resultOf(route, [], shapeRead(plan.target, branch.path)))
    }
    return chosen(branch.routes, value, NOT_RUN)
  }

  /** The values of all the routes at and below a branch, and the function that finds each in their list. */
  const gathered = (root: Branch): readonly [Expr, (values: Values) => Routed] => {
    const branches = routedBranches(root)
    const indexes = new Map(branches.map((branch, index) => [branch, index]))
    const written =
      root === tree ? blind.map((route) => chosen([route], () => source.resultOf(route, [], undefined), NO_VALUE)) : []
    return [
      { kind: 'all', items: [...branches.map(unchecked), ...written] },
      (values) => ({ at: (branch) => values[indexes.get(branch) as number], blind: values.slice(branches.length) }),
    ]
  }

  const check = (shape: Shape, path: Path): Node =>
    readShape(
      shape,
      { env: plain, mode: 'typed', isTarget: true },
      {
        ...down(targetSite, path),
        isTarget: true,
        isOwedByCaller: (target) => isPartOfOptional(tree, plan.target, target),
      },
    )

  /** Writes by optics on the target so far; then, for setters, makes the instance and calls them. */
  const writeBlind = (): Node => {
    const writing = (kind: string, write: (whole: unknown, route: Route, value: unknown) => unknown): Node =>
      apply(`a target ${kind}`, targetSite, ([whole, values]: readonly [unknown, Values]) => [
        blind.reduce(
          (target, route, index) =>
            route.to.kind === kind && values[index] !== undefined ? write(target, route, values[index]) : target,
          whole,
        ),
        values,
      ])
    const optics = writing('optic', (whole, { to }, value) => (to.kind === 'optic' ? to.set(value, whole) : whole))
    const found = outline(plan.target)
    const type = found.kind === 'struct' && blind.some((route) => route.to.kind === 'setter') ? found.class : undefined
    const setters = type
      ? chain(
          apply(`making a ${type.name}`, targetSite, ([fields, values]: readonly [Bag, Values]) => [
            type.construct(fields),
            values,
          ]),
          writing('setter', (whole, { to }, value) =>
            to.kind === 'setter' ? callSetter(whole as object, to.name, value) : whole,
          ),
        )
      : SAME
    return chain(
      optics,
      setters,
      apply('', ROOT, ([whole]: Values) => withoutEmptyParents(whole, plan.target)),
    )
  }

  const assembled = (branch: Branch, shape: Shape): Expr => {
    const [values, routed] = gathered(branch)
    const assemble = assembler(branch, shape, plan.source)
    const at = down(targetSite, branch.path as Path)
    const node =
      branch === tree && blind.length > 0
        ? chain(
            apply('making the target', at, (all: Values) => [
              withParents(assemble(routed(all).at), shape) ?? {},
              routed(all).blind,
            ]),
            writeBlind(),
          )
        : apply('making the target', at, (all: Values) => assemble(routed(all).at))
    return feed(values, chain(node, check(shape, branch.path as Path)))
  }

  const filled = (branch: Branch, shape: Shape): Expr => {
    if (branch === tree && blind.length > 0) return assembled(branch, shape)
    if (branch.children.size === 0 && branch.routes.length > 0) {
      return chosen(branch.routes, (route) => source.resultOf(route, [reading(shape, 'typed', true)], shape), NO_VALUE)
    }
    const found = solid(shape)
    if (branch.routes.length > 0 || found.kind !== 'struct') return assembled(branch, shape)
    const fields = found.fields.flatMap((field) => {
      const child = branch.children.get(field.key)
      return child
        ? [
            {
              key: field.key,
              value: filled(child, shapeOfField(field)),
              always: !admits(shapeOfField(field), undefined),
            },
          ]
        : []
    })
    const made: Expr = { kind: 'make', fields }
    return found.class
      ? feed(made, apply(`making a ${found.class.name}`, down(targetSite, branch.path as Path), found.class.construct))
      : made
  }

  // For each hook: whether it runs, and the source if it reads that.
  const hookInputs: Expr = {
    kind: 'all',
    items: hooks.flatMap((hook) => [
      source.holds(hook.conditions),
      readsSource(hook.checks) ? source.valueAt(hook.source) : NO_VALUE,
    ]),
  }
  const after = (build: Build): ((inputs: Values) => Op) => {
    const ops = hooks.map((hook) =>
      build(lowerChecks(rechecked(hook.checks, plan.target, true), { shape: plan.target }, ROOT, plain)),
    )
    return (inputs) => (target, up, run) =>
      ops.reduce(
        (value, op, index) =>
          value === FAIL || !inputs[2 * index]
            ? value
            : op(value, { up, site: targetSite, data: inputs[2 * index + 1], isScope: true }, run),
        target,
      )
  }

  const finished = (): Expr => {
    const { update } = env
    if (!update && hooks.length === 0) return filled(tree, plan.target)
    const [values, routed] = update ? gathered(tree) : [filled(tree, plan.target)]
    const node = closure((build) => {
      const hooked = after(build)
      const finish = update?.finish(plan, tree, targetSite, plain, build)
      return (pair, place, run) => {
        const [value, inputs] = pair as readonly [Values, Values]
        return finish && routed ? finish(routed(value), hooked(inputs), place, run) : hooked(inputs)(value, place, run)
      }
    })
    return feed({ kind: 'all', items: [values, hookInputs] }, node)
  }

  // The `before` hooks run even if no route reads what they give.
  const result: Expr =
    plan.before.length > 0
      ? { kind: 'if', test: { kind: 'all', items: [source.valueAt(base)] }, yes: finished(), no: NO_VALUE }
      : finished()
  return source.blockOf(result)
}
