// Checks -> node.
import { isObject, readPath, readMember } from '../../model/access.js'
import { allChecks, checksIn, ruleOf } from '../../model/check.js'
import type { MappingError } from '../../model/error.js'
import type { Check, Scope } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import {
  ABSENT,
  admits,
  contains,
  converts,
  describe,
  NULLISH,
  union,
  UNKNOWN,
  type Shape,
} from '../../model/shape/shape.js'
import { gives, inputInside, isScalar } from '../../plan/infer.js'
import { backThrough, forthThrough, isInPlace } from '../../plan/trace.js'
import { overArray, overMap, overOption, overRecord, overSet } from '../collections.js'
import type { Env, Lowerer } from '../env.js'
import { apply, branch, chain, closure, give, miss, SAME, type Node } from '../program.js'
import { readShape } from '../read/shape.js'
import { down, FAIL, quietly, ROOT, through, whereIs, type Place, type Run, type Site } from '../run.js'
import { simplified } from './simplify.js'
import { siteFor } from '../read/custom.js'
import { SOME_KEY } from '../../model/shape/wrapper.js'

/** A value on its way along a route. */
export interface Flowing {
  readonly shape: Shape
  /** No other route or result holds its objects: they are a fresh part of the `source`, or a checked `result`. */
  readonly owned?: 'source' | 'result' | undefined
}

const flowAfter = (check: Check, input: Flowing): Flowing => {
  if (check.overlay) return { shape: UNKNOWN }
  const shape = gives(check, input.shape)
  if (check.kind === 'mapping') return { shape, owned: 'result' }
  if (check.kind === 'read') return { shape, owned: input.owned ?? 'source' }
  if (check.kind === 'chain')
    return { ...check.checks.reduce((flow, one) => flowAfter(one, flow), input), shape: gives(check, input.shape) }
  if (!('check' in check))
    return { shape, owned: check.role === 'validate' || check.kind === 'orElse' ? input.owned : undefined }
  const inner = flowAfter(check.check, { ...input, shape: inputInside(check, input.shape) })
  return { shape, owned: inner.owned ?? (isScalar(inner.shape) ? 'source' : undefined) }
}

/** Whether reading a value by a shape would give the same value, with nothing more checked and nothing unshared. */
const isNeedless = ({ shape: given, owned }: Flowing, wanted: Shape, env: Env): boolean => {
  const isDoubtful = (part: Shape): boolean =>
    (part.kind === 'struct' && part.class !== undefined) ||
    (part.kind === 'refined' && !part.nonEmpty && !isScalar(part)) ||
    (part.kind === 'lazy' && env.maxDepth !== undefined)
  return (
    (owned === 'result' || ((owned === 'source' || isScalar(given)) && !contains(given, isDoubtful))) &&
    fits(given, wanted, 'exactly')
  )
}

const lowerRead = (
  check: Extract<Check, { kind: 'read' }>,
  input: Flowing,
  site: Site,
  env: Env,
  rebuild: boolean,
): Node => {
  const { isTarget, isConstant, shape } = check
  // `M.to` decodes by the target's codec, but not a value that a source codec has decoded to that type already.
  const isDecoded = check.implicit && converts(input.shape) && fits(input.shape, shape, 'surely')
  const mode = isDecoded ? 'typed' : check.mode
  const decodes = mode !== 'typed' && converts(shape)
  if (!decodes && isNeedless(input, shape, env)) return SAME
  const read = (as: 'wire' | 'typed'): Node =>
    readShape(
      shape,
      { env, mode: as, isTarget, rebuild: isTarget && rebuild },
      isTarget ? { ...site, isTarget, isConstant } : siteFor(as, shape, site),
    )
  if (mode !== 'either' || !decodes) return read(mode === 'typed' ? mode : 'wire')
  return closure((build) => {
    const [wire, typed] = [build(read('wire')), build(read('typed'))]
    return (value, place, run) => {
      let result = quietly(wire, value, place, run)
      if (result === FAIL) result = quietly(typed, value, place, run)
      return result === FAIL ? wire(value, place, run) : result
    }
  })
}

/** The source that scoped check points see at a place. */
const sourceAt = (place: Place | undefined): unknown => {
  let at = place
  while (at && !at.isScope) at = at.up
  return at?.data
}

const scopeAt = (site: Site, place: Place | undefined, run: Run): Scope => {
  const [source, context, target] = [sourceAt(place), run.context, run.call.existing]
  const existing = (): unknown =>
    target === undefined ? target : readPath(target, whereIs(site, place).target ?? [], readMember)
  if (run.depth === 0) return { source, context, existing: existing(), path: whereIs(site, place).source }
  // Inside a recursion a path is long, and reading it ties the result to this place: so it waits to be asked for.
  return {
    source,
    context,
    get existing() {
      if (target !== undefined) run.placed++
      return existing()
    },
    get path() {
      run.placed++
      return whereIs(site, place).source
    },
  }
}

const lowerScoped = (check: Extract<Check, { kind: 'scoped' }>, name: string, site: Site): Node =>
  closure((build) => {
    const call = build({
      kind: 'apply',
      name,
      site,
      rule: ruleOf(check),
      either: true,
      withContext: true,
      fn: ([value, scope]: readonly [unknown, () => Scope], _, run) => check.fn(value, scope(), run),
    })
    return (value, place, run) => call([value, () => scopeAt(site, place, run)], place, run)
  })

const lowerCheck = (check: Check, input: Flowing, site: Site, env: Env, rebuild: boolean): Node => {
  const users = (node: Node): Node => (check.user && env.wrap ? env.wrap(node, site) : node)
  const name = `the check point ${check.name}`
  const inner = (one: Check, at: Site): Node =>
    lowerChecks([one], { ...input, shape: inputInside(check, input.shape) }, at, env)
  switch (check.kind) {
    case 'call':
      return users({ kind: 'apply', fn: check.fn, name, site, rule: ruleOf(check), either: true })
    case 'scoped':
      return users(lowerScoped(check, name, site))
    case 'apply': {
      const { takes, withContext } = check
      const fn = check.fnFor?.(input.shape) ?? check.fn
      const node = users({ kind: 'apply', fn, name, site, rule: ruleOf(check), withContext })
      return !takes || fits(input.shape, union(takes), 'surely')
        ? node
        : branch(takes, node, miss(describe(union(takes)), site))
    }
    case 'chain':
      return lowerChecks(check.checks, input, site, env)
    case 'each': {
      const item = inner(check.check, ROOT)
      return overArray(item, site, overSet(item, site, miss('array', site)))
    }
    case 'values': {
      const item = inner(check.check, ROOT)
      return overMap(SAME, item, site, overRecord(SAME, item, site, miss('object', site)))
    }
    case 'ifSome':
      return overOption(inner(check.check, down(site, [SOME_KEY])), site)
    case 'ifPresent':
      return branch([check.runsOnNull ? ABSENT : NULLISH], SAME, inner(check.check, site))
    case 'orElse':
      return admits(input.shape, null) || admits(input.shape, undefined)
        ? branch([NULLISH], isObject(check.value) ? apply(name, site, check.make) : give(check.value), SAME)
        : SAME
    case 'mapping': {
      const plan = check.definition.plan()
      // Under `M.to`, `C.nested` decodes; but not a value that an outer mapping's codec has.
      const isTyped = check.mode === 'typed' || (check.implicit === true && converts(input.shape))
      const isTrusted = isTyped && fits(input.shape, plan.source, 'surely')
      return env.nest(
        plan,
        isTrusted ? { shape: input.shape, mode: 'trusted' } : { shape: plan.source, mode: check.mode },
        siteFor(isTrusted ? 'typed' : check.mode, plan.source, site),
        env,
      )
    }
    case 'read':
      return lowerRead(check, input, site, env, rebuild)
    case 'native':
      return (check.lower as Lowerer)(input.shape, site, env, (checks, shape, at) =>
        lowerChecks(checks, { shape }, at, env),
      )
  }
}

/** Does some work, and rewords the errors that it reports. */
export const withRewording = <A>(reword: NonNullable<Check['reword']>, { errors }: Run, work: () => A): A => {
  const earlier = errors.length
  try {
    return work()
  } finally {
    // Also when the run stops at its limit of errors.
    for (let at = earlier; at < errors.length; at++) errors[at] = reword(errors[at] as MappingError)
  }
}

const reworded = (node: Node, reword: NonNullable<Check['reword']>): Node =>
  closure((build) => {
    const op = build(node)
    return (value, place, run) => withRewording(reword, run, () => op(value, place, run))
  })

const overlaid = (node: Node, overlay: NonNullable<Check['overlay']>): Node =>
  closure((build) => {
    const op = build(node)
    return (value, place, run) => {
      const result = op(value, place, run)
      return result === FAIL ? FAIL : overlay(value, result)
    }
  })

/** The site of the first of some checks: an error there lands wherever the later ones take it. */
export const siteOfFirst = (later: ReadonlyArray<Check>, site: Site): Site =>
  later.every(isInPlace)
    ? site
    : through(site, ({ source, target }) => ({ source, target: target && (forthThrough(later, target) ?? []) }))

/** Whether a function or a mapping makes some of a check's result. One that renames only passes values on. */
const makesValues = (check: Check): boolean =>
  !check.renames && (check.user === true || check.kind === 'mapping' || checksIn(check).some(makesValues))

/** With `skipFirst`, the first check has already run, as part of reading the source. */
export const lowerChecks = (
  list: ReadonlyArray<Check>,
  input: Flowing,
  site: Site,
  env: Env,
  skipFirst = false,
): Node => {
  // An instance that only passes through is made anew; one that a function or a mapping made is left as it is.
  const rebuild = !list.some(makesValues)
  const lower = ([check, ...later]: ReadonlyArray<Check>, flow: Flowing, at: Site, skip = false): Node => {
    if (!check) return SAME
    const own = skip ? SAME : lowerCheck(check, flow, siteOfFirst(later, at), env, rebuild)
    const worded = check.reword ? reworded(own, check.reword) : own
    const node = check.overlay ? overlaid(worded, check.overlay) : worded
    const next = flowAfter(check, flow)
    if (isInPlace(check)) return chain(node, lower(later, next, at))
    const back = through(at, ({ source, target }, data) => ({
      source: backThrough([check], source, data, true),
      target,
    }))
    const needsInput = allChecks([check]).some((one) => one.locate)
    const rest = lower(later, next, needsInput ? ROOT : back)
    return needsInput && rest !== SAME ? { kind: 'remember', first: node, rest, site: back } : chain(node, rest)
  }
  return lower(simplified(list), input, site, skipFirst)
}
