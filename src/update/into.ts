// Mapping onto an existing target.
import type { Either } from '#fp-ts/Either'
import { isPlain, isRecord, readKey, readMember } from '../model/access.js'
import { definitionOf, derive } from '../model/definition.js'
import { failed, fault, faultsOf, Faulty, misused, type MappingErrors } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import { showPath, WILD, type Key, type Path } from '../model/path.js'
import { allPoints } from '../model/point.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { admits, contains, converts, outline, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { patchOf } from './partial.js'
import { isBlind, type Branch } from '../plan/tree.js'
import { assembler, callSetter, fieldsFrom, UNROUTED, withParents } from '../engine/lower/assemble.js'
import type { Env, Routed, Update } from '../engine/env.js'
import { envOf, lowerPlan } from '../engine/lower/plan.js'
import { beneath, entryFor } from '../mapping/mapping.js'
import { Default, hasKeys, merged, Pending, withChanges, type Merging, type Policy } from './merge.js'
import { chain, closure, type Build, type Node } from '../engine/program.js'
import { readShape } from '../engine/read/shape.js'
import {
  catching,
  down,
  FAIL,
  quietly,
  ROOT,
  whereIs,
  type Op,
  type Place,
  type Run,
  type Site,
} from '../engine/run.js'

const plainly = (value: unknown): unknown => (value instanceof Default ? value.value : value)

/** `down`, without its spreads: this runs for every field of every update. */
const inTarget = ({ up, source, target, lift }: Site, path: Path): Site => ({
  up,
  source: source.length > 0 ? [...source, ...path] : path,
  target: target.length > 0 ? [...target, ...path] : path,
  lift,
  isTarget: 'if present',
})

const mergings = (
  policy: Policy,
  site: Site,
  env: Env,
  build: Build,
): ((place: Place | undefined, run: Run) => Merging) => {
  const readers = new Map<Shape, Op>()
  const reader = (shape: Shape): Op =>
    entryOf(readers, shape, () => build(readShape(shape, { env, mode: 'typed', isTarget: true }, ROOT)))
  return (up, run) => ({
    ...policy,
    copy: (shape, value, path) => reader(shape)(value, { up, site: inTarget(site, path) }, run),
    isValid: (shape, value) => quietly(reader(shape), value, up, run) !== FAIL,
    attempt: (who, path, make) => {
      try {
        return make()
      } catch (cause) {
        return catching(who, down(site, path))(cause, up, run)
      }
    },
  })
}

type Merge = (old: unknown, at: Routed['at'], merging: Merging) => unknown

/** Merges what the routes at and below a branch gave. */
const merger = (branch: Branch, shape: Shape): Merge => {
  const path = branch.path as Path
  if (branch.children.has(WILD)) {
    const assemble = assembler(branch, shape)
    return (old, at, merging) =>
      merged(
        shape,
        old,
        assemble((one) => (at(one) instanceof Default ? undefined : at(one))),
        path,
        merging,
      )
  }
  const children = new Map(
    [...branch.children].map(([key, child]) => [
      child.path.at(-1) as Key,
      merger(child, childOf(present(shape), key) ?? UNKNOWN),
    ]),
  )
  return (old, at, merging) => {
    const own = branch.routes.length > 0 ? at(branch) : UNROUTED
    const base = own === UNROUTED ? old : merged(shape, old, own, path, merging)
    if (base === FAIL || children.size === 0 || (own === null && base === null)) return base
    const result = withChanges(
      shape,
      base,
      [...children.keys()],
      (key, before) => children.get(key)?.(before, at, merging),
      path,
      merging,
    )
    return result === undefined && !admits(shape, undefined) ? (admits(shape, null) ? null : {}) : result
  }
}

const updating = (policy: Policy, isPatch: boolean): Update => ({
  mergesLists: typeof policy.lists !== 'string',

  route: (node, route, input, site, { isSecondHand }) => {
    if (route.role === 'compute' || route.role === 'ignore' || (route.role === 'constant' && !isPatch)) return node
    // Where a codec or another mapping may have put a default in, only the input itself can tell.
    const [derived] = allPoints(route.from).filter((point) => point.kind === 'derived')
    const mayBeFilled = derived ? derived.lands !== undefined : isSecondHand || converts(input)
    return closure((build) => {
      const op = build(node)
      const isUnsaid = (place: Place | undefined, run: Run): boolean =>
        whereIs(site, place).source.reduce(
          (value, key) => (isPlain(value) || Array.isArray(value) ? readKey(value, key) : value),
          run.input,
        ) === undefined
      return (value, place, run) => {
        const isAbsent =
          value === undefined || (value === null && policy.nulls === 'skip') || (mayBeFilled && isUnsaid(place, run))
        if (!isAbsent) return op(value, place, run)
        const result = quietly(op, value, place, run)
        return result === FAIL || result === undefined ? undefined : new Default(result)
      }
    })
  },

  finish: (plan, tree, site, env, build) => {
    const [merge, mergingAt, blind] = [
      merger(tree, plan.target),
      mergings(policy, site, env, build),
      plan.routes.filter(isBlind),
    ]
    const found = outline(plan.target)
    const writeBlind = (target: unknown, values: ReadonlyArray<unknown>): unknown =>
      blind.reduce((whole, { to }, index) => {
        const value = values[index]
        const old = to.kind === 'optic' ? to.get(whole) : undefined
        if (plainly(value) === undefined || (value instanceof Default && (old !== undefined || to.kind !== 'optic')))
          return whole
        if (policy.overwrite === 'ifEmpty' && old != null) return whole
        if (to.kind === 'optic') return to.set(plainly(value), whole)
        // A setter changes its instance, so it gets one of its own.
        const own = found.kind === 'struct' && found.class?.construct(fieldsFrom(whole as object, found))
        return own && to.kind === 'setter' ? callSetter(own, to.name, value) : whole
      }, target)

    return (routed, after, place, run) => {
      // Each result waits for its own existing object, so none can stand for another.
      run.placed++
      const { context, groups } = run
      const onto = (old: unknown): unknown => {
        const merging = mergingAt(place, run)
        let result = merge(old, routed.at, merging)
        if (result !== FAIL && blind.length > 0)
          result = merging.attempt('a target optic', [], () =>
            writeBlind(withParents(result, plan.target) ?? {}, routed.blind),
          )
        if (result === FAIL) return FAIL
        const checked = merging.copy(plan.target, result, [])
        if (checked === FAIL || plan.after.length === 0) return checked === FAIL ? FAIL : result
        const outer = { context: run.context, groups: run.groups }
        const hooked = after(result, place, Object.assign(run, { context, groups }))
        Object.assign(run, outer)
        return hooked
      }
      const peek = (key: string): unknown => {
        const child = tree.children.get(key)
        const own = plainly(
          child?.routes.length ? routed.at(child) : tree.routes.length > 0 ? routed.at(tree) : undefined,
        )
        return own === UNROUTED ? undefined : child ? own : isRecord(own) ? readMember(own, key) : undefined
      }
      return new Pending(plan.target, onto, peek)
    }
  },
})

interface Options {
  readonly nulls?: unknown
  readonly overwrite?: unknown
  readonly lists?: unknown
}

const policyOf = ({ nulls = 'write', overwrite = 'always', lists = 'replace' }: Options = {}): Policy => {
  const keys = isRecord(lists) ? [lists['by']].flat() : []
  const isKeys = keys.length > 0 && keys.every((key) => typeof key === 'string')
  return {
    nulls: nulls === 'write' || nulls === 'skip' ? nulls : misused("'write' or 'skip' as nulls", nulls),
    overwrite:
      overwrite === 'always' || overwrite === 'ifEmpty'
        ? overwrite
        : misused("'always' or 'ifEmpty' as overwrite", overwrite),
    lists:
      lists === 'replace' || lists === 'append'
        ? lists
        : isKeys
          ? keys
          : misused("'replace', 'append' or { by } as lists", lists),
  }
}

export const into = (
  mapping: unknown,
  existing: unknown,
  options?: Options,
): ((input: unknown) => Either<MappingErrors, unknown>) => {
  try {
    const policy = policyOf(options)
    const given = definitionOf(mapping)
    const { patchOf: whole } = given
    const lists = typeof policy.lists !== 'string'
    const definition = whole
      ? beneath(given, () => derive(whole, `into ${lists}`, () => patchOf(whole, { lists, merges: true })))
      : given
    const call = { ...given.settings, existing }
    return (input) =>
      entryFor(definition, JSON.stringify(policy), (plan, settings): Node => {
        const { lists: by } = policy
        const isKeyed = (part: Shape): boolean =>
          part.kind === 'list' && hasKeys(part.item, by as ReadonlyArray<string>)
        if (
          lists &&
          contains(plan.target, (part) => part.kind === 'list' && fieldsOf(part.item).length > 0) &&
          !contains(plan.target, isKeyed)
        ) {
          throw new Faulty(
            fault(
              `no list in the target has elements with ${[by]
                .flat()
                .map((key) => showPath([key]))
                .join(' and ')} to merge by`,
            ),
          )
        }
        const env = { update: updating(policy, whole !== undefined) }
        const finish = closure((build) => {
          const mergingAt = mergings(policy, ROOT, envOf({}), build)
          return (pending, place, run) => merged(plan.target, run.call.existing, pending, [], mergingAt(place, run))
        })
        return chain(lowerPlan(plan, 'wire', { ...settings, cycles: 'error' }, env), finish)
      })(input, call)
  } catch (cause) {
    return () => failed(faultsOf(cause))
  }
}
