// The mapping value: a definition, and the functions that run it.
import type { Either } from '#fp-ts/Either'
import { checkOf } from '../model/check.js'
import { define, DEFINITION, definitionOf, derive, faultyPlan } from '../model/definition.js'
import { failed, faultsOf, misused, ownWork, right, type MappingErrors } from '../model/error.js'
import { boundedEntryOf, memo } from '../model/memo.js'
import type { Definition, Plan, Settings } from '../model/plan.js'
import { patternOf, WHOLE } from '../model/point.js'
import type { Mode } from '../model/shape/shape.js'
import { asDraft, stepOf } from '../plan/draft.js'
import { definitionOfDraft } from '../plan/resolve.js'
import { selected } from '../plan/select.js'
import { betweenDecoded, explicit, namesOf } from '../plan/steps.js'
import { faultsOfRun } from '../plan/verify.js'
import { compileEntry } from '../engine/compile/compile.js'
import { interpretEntry } from '../engine/interpret/interpret.js'
import { lowerPlan } from '../engine/lower/plan.js'
import type { Entry, Node } from '../engine/program.js'
import { isArray, type Bag } from '../model/access.js'
import { checkChoice, checkCount, checkOptions } from '../model/options.js'
import type { Pattern } from '../model/path.js'
import { standardOf } from './standard.js'

export interface Mapping {
  readonly decode: (input: unknown) => Either<MappingErrors, unknown>
  readonly map: (source: unknown) => Either<MappingErrors, unknown>
  readonly '~standard': object
  readonly [DEFINITION]: Definition
}

const NO_SETTINGS: Settings = {}

const entries = /* @__PURE__ */ memo((_: Definition) => new Map<string, Entry>())

/** The function that runs a definition's program. `key` names the program; the settings that shape it are added. */
export const entryFor = (
  definition: Definition,
  key: string,
  lower: (plan: Plan, settings: Settings) => Node,
  inWing = false,
): Entry => {
  const { base = definition, settings = NO_SETTINGS } = definition
  return boundedEntryOf(entries(base), `${key} ${settings.cycles} ${settings.maxDepth} ${settings.compile}`, () => {
    const plan = base.plan()
    const entryOf = settings.compile === false ? interpretEntry : compileEntry
    let faults = faultsOfRun(plan, inWing)
    try {
      if (faults.length === 0) return ownWork(() => entryOf(lower(plan, settings), plan))
    } catch (cause) {
      faults = faultsOf(cause)
    }
    return () => failed(faults.map((found) => ({ ...found })))
  })
}

const runner = (definition: Definition, mode: Mode): Mapping['decode'] => {
  const call = definition.settings ?? NO_SETTINGS
  let entry: Entry | undefined
  return (input) =>
    (entry ??= entryFor(definition, mode, (plan, settings) => lowerPlan(plan, mode, settings)))(input, call)
}

export const mappingOf = (definition: Definition): Mapping => {
  const decode = runner(definition, 'wire')
  return {
    decode,
    map: runner(definition, 'typed'),
    '~standard': standardOf(definition, decode),
    [DEFINITION]: definition,
  }
}

/** The definition that `make` gives, or a faulty one if it throws. */
export const definedBy = (make: () => Definition): Definition => {
  try {
    return make()
  } catch (cause) {
    return define(() => faultyPlan(faultsOf(cause)))
  }
}

export const build = (draft: unknown): Mapping => mappingOf(definitionOfDraft(asDraft(draft)))

export const custom = (source: unknown, target: unknown, checkPoint: unknown): Mapping =>
  build(stepOf(() => ({ routes: [explicit(WHOLE, [checkOf(checkPoint)], [])] }))(betweenDecoded(source, target)))

export const verify = <M>(mapping: M): Either<MappingErrors, M> => {
  const { plan, finish } = definedBy(() => definitionOf(mapping))
  const faults = faultsOfRun(plan(), finish !== undefined)
  return faults.length > 0 ? failed(faults) : right(mapping)
}

/** A definition with settings. Its base keeps every cache, which is what makes it cheap. */
export const configured = (base: Definition, settings: Settings | undefined): Definition => {
  if (!settings) return base
  const own = define(() => {
    const inner = base.plan()
    return { kind: 'configured', inner, settings, source: inner.source, target: inner.target, faults: [] }
  })
  return { plan: own.plan, ends: base.ends, lazy: base.lazy, patchOf: base.patchOf, base, settings }
}

/** Changes a definition underneath its settings. */
export const beneath = (definition: Definition, change: (base: Definition) => Definition): Definition =>
  configured(change(definition.base ?? definition), definition.settings)

const OPTIONS = ['context', 'groups', 'only', 'except', 'maxDepth', 'cycles', 'limits', 'compile']

const limitsOf = (given: unknown, earlier: Settings['limits']): Settings['limits'] => {
  if (given == null) return earlier
  const { depth, errors } = checkOptions(given, ['depth', 'errors'])
  return {
    depth: checkCount(depth, 'limits.depth') ?? earlier?.depth,
    errors: checkCount(errors, 'limits.errors') ?? earlier?.errors,
  }
}

const settingsOf = (options: Bag, earlier: Settings = NO_SETTINGS): Settings => {
  const { context = earlier.context, groups, maxDepth, cycles, limits, compile = earlier.compile } = options
  return {
    context,
    groups: groups === undefined ? earlier.groups : namesOf(groups),
    maxDepth: checkCount(maxDepth, 'maxDepth', 0) ?? earlier.maxDepth,
    cycles: checkChoice(cycles, 'cycles', ['error', 'preserve']) ?? earlier.cycles,
    limits: limitsOf(limits, earlier.limits),
    compile: compile === undefined || typeof compile === 'boolean' ? compile : misused('a boolean as compile', compile),
  }
}

const patternsOf = (paths: unknown, name: string): ReadonlyArray<Pattern> =>
  isArray(paths) ? paths.map(patternOf) : misused(`a list of paths as ${name}`, paths)

/** A definition cut down to the fields that `only` and `except` leave. */
const selecting = (base: Definition, { only, except }: Bag): Definition => {
  if (only == null && except == null) return base
  return derive(base, JSON.stringify([only, except]), () => {
    const kept = only == null ? undefined : patternsOf(only, 'only')
    const dropped = patternsOf(except ?? [], 'except')
    const narrowed = (one: Definition): Definition => define(() => selected(one.plan(), kept, dropped))
    return { ...narrowed(base), patchOf: base.patchOf && narrowed(base.patchOf) }
  })
}

export const configure =
  (given: unknown) =>
  (mapping: unknown): object => {
    const { finish = mappingOf } = definedBy(() => definitionOf(mapping))
    return finish(
      definedBy(() => {
        const definition = definitionOf(mapping)
        const options = checkOptions(given, OPTIONS)
        return configured(selecting(definition.base ?? definition, options), settingsOf(options, definition.settings))
      }),
    )
  }
