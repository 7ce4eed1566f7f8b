// Plan -> program.
import { readMember, readPath } from '../../model/access.js'
import { isMishap, type MappingError } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import { partsOfPlan } from '../../model/parts.js'
import { showPath } from '../../model/path.js'
import type { Check, Plan, Settings } from '../../model/plan.js'
import { fits } from '../../model/shape/fit.js'
import { describe, leaf, literal, membersOf, solid, union, type Shape } from '../../model/shape/shape.js'
import { isTag, mayHaveTag, tagHolder } from '../../plan/combine.js'
import { sourceOf, targetOf } from '../../plan/trace.js'
import { isRecursive } from '../../plan/verify.js'
import type { Env, PlanLowerer, Via } from '../env.js'
import { lowerRoutes } from './routes.js'
import { sourceSiteOf, targetSiteOf } from './sites.js'
import { apply, branch, chain, closure, fetchMember, miss, SAME, type Node, type NodeOf } from '../program.js'
import { readShape } from '../read/shape.js'
import { calleeOf, calling, guarded, HEAVY, weightOf, type Callee } from '../recursion.js'
import { addError, attempt, down, FAIL, report, ROOT, through, type Run, type Site } from '../run.js'
import { siteFor } from '../read/custom.js'

type Of<K extends Plan['kind']> = Extract<Plan, { kind: K }>

/** How a plan gets a value that is known to have a shape, or that the outer plan would have read in `mode`. */
const viaFor = (plan: Plan, given: Shape, mode: Via['mode']): Via => {
  if (mode !== 'trusted') return { shape: plan.source, mode }
  return fits(given, plan.source, 'surely') ? { shape: given, mode } : { shape: plan.source, mode: 'typed' }
}

const lowerCompose = ({ first, second }: Of<'compose'>, via: Via, site: Site, env: Env, part: typeof enter): Node => {
  const firstSite = through(site, ({ source, target }) => ({ source, target: target && targetOf(second, target) }))
  const secondSite = through(site, ({ source, target }, input) => ({ source: sourceOf(first, source, input), target }))
  return {
    kind: 'remember',
    first: part(first, via, firstSite, env),
    rest: part(second, viaFor(second, first.target, 'trusted'), ROOT, env),
    site: secondSite,
  }
}

/** The tags that a case's key stands for: its text, and the number or boolean that is written so. */
const tagsSpelt = (key: string): ReadonlyArray<unknown> =>
  [key, Number(key), true, false].filter((tag) => String(tag) === key && !Number.isNaN(tag))

/** Stands for each tag that names no case. */
const OTHER = {}

const lowerMatch = (match: Of<'match'>, via: Via, site: Site, env: Env, part: typeof enter): Node => {
  const { tag, cases, fallback } = match
  const sourceSite = through(site, ({ source }) => ({ source, target: undefined }))
  const tagSite = down(sourceSite, tag)
  const [key, ...deeper] = tag
  const dispatch: NodeOf<'switch'> = {
    kind: 'switch',
    tag: chain(
      branch([leaf('labelled')], apply('reading a form', sourceSite, tagHolder(match)), SAME),
      key !== undefined && deeper.length === 0
        ? fetchMember(String(key), true, tagSite)
        : apply('its getter', tagSite, (value) => readPath(value, tag, readMember)),
    ),
    index: new Map([...cases.keys()].flatMap((name, at) => tagsSpelt(name).map((one) => [one, at]))),
    cases: [...cases].map(([name, plan]) => {
      const given = union(membersOf(via.shape).filter((member) => mayHaveTag(member, tag, name)))
      return part(plan, viaFor(plan, given, via.mode), site, env)
    }),
    other: miss(describe(literal(...cases.keys())), tagSite, isTag),
  }
  if (!fallback) return branch([leaf('object')], dispatch, miss('object', site))
  const otherwise = part(fallback, viaFor(fallback, via.shape, via.mode), site, env)
  const knownOrOther = apply('its tag', tagSite, (found) => (dispatch.index.has(found) ? found : OTHER))
  const withFallback: Node = {
    ...dispatch,
    tag: chain(dispatch.tag, knownOrOther),
    index: new Map([...dispatch.index, [OTHER, cases.size]]),
    cases: [...dispatch.cases, otherwise],
  }
  return branch([leaf('object')], withFallback, otherwise)
}

const areMishaps = (errors: ReadonlyArray<MappingError>): boolean => errors.length > 0 && errors.every(isMishap)

/** A source that answers with a value of another kind is not down, and a later option may ask for that kind. */
const isBadAnswer = ({ code, expected }: MappingError): boolean => code === 'load_failed' && expected !== undefined

const passOn = (errors: ReadonlyArray<MappingError>, run: Run): typeof FAIL => {
  for (const error of errors) addError(error, run)
  return FAIL
}

const lowerFirstOf = ({ options }: Of<'firstOf'>, via: Via, site: Site, env: Env, part: typeof enter): Node =>
  closure((build) => {
    const ops = options.map((plan) => build(part(plan, viaFor(plan, via.shape, via.mode), site, env)))
    return (value, place, run) => {
      const cause: Array<ReadonlyArray<MappingError>> = []
      const { waiting } = run
      for (const op of ops) {
        const [result, errors] = attempt(op, value, place, run)
        if (result !== FAIL || (run.waiting !== waiting && errors.length === 0)) return result
        // With no objection to the input, this option may be the one that was meant: a later one must not answer for it.
        if (areMishaps(errors) && !errors.every(isBadAnswer)) return passOn(errors, run)
        // Nothing is fetched for an option that has failed already.
        run.waiting = waiting
        cause.push(errors)
      }
      const notTheCallers = cause.find(areMishaps)
      if (notTheCallers) return passOn(notTheCallers, run)
      const reasons = cause.map(
        ([first], index) =>
          `${index + 1}: ${[showPath(first?.source.slice(-3) ?? []), first?.message.slice(0, 120)].join(' ').trim()}`,
      )
      return report(
        { code: 'no_match', message: `fits none of ${ops.length} mappings (${reasons.join('; ')})`, cause },
        site,
        place,
        run,
      )
    }
  })

/** The settings that shape a program, over those that hold already. */
const envWith = (env: Env, { cycles, maxDepth }: Settings): Env => ({
  ...env,
  preserve: cycles ? cycles === 'preserve' : env.preserve,
  maxDepth: maxDepth ?? env.maxDepth,
})

/** A mapping that was configured by itself keeps its own context, and adds its own groups. */
const lowerConfigured = (
  { inner, settings, lower: ownWay }: Of<'configured'>,
  via: Via,
  site: Site,
  env: Env,
  isLevel: boolean,
): Node => {
  if (ownWay) return (ownWay as PlanLowerer)(inner, via.mode === 'wire' ? 'wire' : 'typed', site, env)
  const own = envWith(env, settings)
  const restarts = own.maxDepth !== env.maxDepth
  const node = enter(inner, via, site, own, isLevel && !restarts)
  return closure((build) => {
    const op = build(node)
    return (value, place, run) => {
      const { context, groups, level, visits } = run
      if (settings.context !== undefined) run.context = settings.context
      if (settings.groups) run.groups = [...new Set([...(groups ?? []), ...settings.groups])]
      if (restarts) run.level = 0
      // What was made under other settings cannot stand for what these would make.
      const differs = run.context !== context || run.groups?.length !== groups?.length
      if (differs) run.visits = undefined
      const result = op(value, place, run)
      Object.assign(run, { context, groups, level }, differs && { visits })
      return result
    }
  })
}

const lower = (plan: Plan, via: Via, site: Site, env: Env): Node => {
  // The call of a recursive plan guards its parts too, or one step would count twice.
  const part: typeof enter = (one, ...rest) =>
    isRecursive(plan) && one.kind !== 'configured' && !env.preserve
      ? lower(one, rest[0], rest[1], rest[2])
      : enter(one, ...rest)
  switch (plan.kind) {
    case 'routes':
      return lowerRoutes(plan, via, site, env)
    case 'compose':
      return lowerCompose(plan, via, site, env, part)
    case 'match':
      return lowerMatch(plan, via, site, env, part)
    case 'firstOf':
      return lowerFirstOf(plan, via, site, env, part)
    case 'configured':
      return lowerConfigured(plan, via, site, env, false)
  }
}

let shapeCount = 0
const idOf = /* @__PURE__ */ memo((_: Shape) => shapeCount++)

const hooksOf = (plan: Plan): ReadonlyArray<Check> =>
  plan.kind === 'routes'
    ? [...plan.before, ...plan.after].flatMap(({ checks }) => checks.filter(({ role }) => !role))
    : partsOfPlan(plan).flatMap(hooksOf)

/** Whether a plan checks a whole value again that nothing has changed in place. Any hook but a `twoWay` pair may have. */
const checksAgain = (plan: Plan): boolean =>
  (plan.kind === 'compose' || hooksOf(plan).length > 0) && hooksOf(plan).every(({ inverse }) => inverse)

/** Each level of a recursion would check all the levels below it. So only the first does, and the others what is new. */
const rememberingBelow = (env: Env): Env => ({
  ...env,
  nest: (plan, via, site, inner) => enter(plan, via, site, { ...inner, remembersChecks: true }, true),
})

/** A plan at a site: inlined if it can be, and otherwise called. `isLevel`: the call counts towards `maxDepth`. */
const enter = (plan: Plan, via: Via, site: Site, env: Env, isLevel = false): Node => {
  if (plan.kind === 'configured') return lowerConfigured(plan, via, site, env, isLevel)
  const recurs = isRecursive(plan)
  const call = (by: Via): Callee =>
    calleeOf(env, plan, by.mode + idOf(solid(by.shape)), () =>
      lower(plan, by, ROOT, recurs && checksAgain(plan) ? rememberingBelow(env) : env),
    )
  // Each step of a recursion must find the same callee, and the shape of trusted data is made anew each time.
  const own = via.mode === 'trusted' ? { ...via, shape: plan.source } : via
  const cycles = env.maxDepth !== undefined ? 'cut' : env.preserve ? 'preserve' : 'error'
  const guard = { cycles, result: plan.target, deepens: recurs, isLevel: isLevel && recurs } as const
  if (cycles === 'preserve' && (plan.kind === 'routes' || plan.kind === 'compose')) {
    // Identity is that of the decoded objects, so the source is read first, cycles and all.
    const readSite = sourceSiteOf(plan, site)
    const node = guarded(call({ shape: plan.source, mode: 'trusted' }), site, guard)
    return via.mode === 'trusted' ? node : chain(readShape(via.shape, { env, mode: via.mode }, readSite), node)
  }
  if (recurs) return cycles === 'preserve' ? calling(call(own), site) : guarded(call(own), site, guard)
  return weightOf(via.shape) + weightOf(plan.target) > 2 * HEAVY && site !== ROOT
    ? calling(call(via), site)
    : lower(plan, via, site, env)
}

type Extras = Pick<Env, 'wrap' | 'remembersChecks'>

export const envOf = (settings: Settings, extras?: Extras): Env =>
  envWith(
    {
      ...extras,
      preserve: false,
      maxDepth: undefined,
      shared: new Map(),
      nest: (plan, via, site, env) => enter(plan, via, site, env, true),
    },
    settings,
  )

/** The program of a whole mapping. `extras` are what a wing adds. */
export const lowerPlan = (plan: Plan, mode: 'wire' | 'typed', settings: Settings, extras?: Extras): Node => {
  const env = envOf(settings, extras)
  const node = enter(plan, { shape: plan.source, mode }, siteFor(mode, plan.source, ROOT), env)
  if (!env.preserve) return node
  // Inside a cycle a check may meet an object that is not complete yet, so the whole result is checked again.
  const check = readShape(
    plan.target,
    { env: envOf({ cycles: 'preserve' }), mode: 'typed' },
    { ...targetSiteOf(plan, ROOT), isTarget: true },
  )
  return chain(
    node,
    closure((build) => {
      const op = build(check)
      return (value, place, run) => (op(value, place, run) === FAIL ? FAIL : value)
    }),
  )
}
