// The mapping value: a definition, and the functions that run it.
import type { Either } from '#fp-ts/Either'
import { checkOf } from '../model/check.js'
import { define, DEFINITION, definitionOf, derive, faultyPlan } from '../model/definition.js'
import { failed, faultsOf, misused, right, type MappingErrors } from '../model/error.js'
import { boundedEntryOf, memo } from '../model/memo.js'
import type { Definition, Plan, Settings } from '../model/plan.js'
import { patternOf, WHOLE } from '../model/point.js'
import type { Mode } from '../model/shape/shape.js'
import { asDraft, stepOf } from '../plan/draft.js'
import { definitionOfDraft } from '../plan/resolve.js'
import { selected } from '../plan/select.js'
import { between, explicit, namesOf } from '../plan/steps.js'
import { faultsOfRun } from '../plan/verify.js'
import { compileEntry } from '../engine/compile.js'
import { interpretEntry } from '../engine/interpret.js'
import { lowerPlan } from '../engine/lower/plan.js'
import type { Entry, Node } from '../engine/program.js'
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
    let faults = faultsOfRun(base.plan(), inWing)
    try {
      if (faults.length === 0)
        return (settings.compile === false ? interpretEntry : compileEntry)(lower(base.plan(), settings))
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
  build(stepOf(() => ({ routes: [explicit(WHOLE, [checkOf(checkPoint)], [])] }))(between(source, target)))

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

interface Options extends Settings {
  readonly only?: ReadonlyArray<unknown>
  readonly except?: ReadonlyArray<unknown>
}

const count = (value: number | undefined, name: string, least: number): number | undefined =>
  value === undefined || value === Infinity || (Number.isInteger(value) && value >= least)
    ? value
    : misused(`a whole number from ${least} as ${name}`, value)

const settingsOf = (options: Options, earlier: Settings = NO_SETTINGS): Settings => {
  const { context = earlier.context, groups, cycles = earlier.cycles, compile = earlier.compile, limits } = options
  if (cycles !== undefined && cycles !== 'error' && cycles !== 'preserve')
    misused("'error' or 'preserve' as cycles", cycles)
  return {
    context,
    groups: groups === undefined ? earlier.groups : namesOf(groups),
    maxDepth: count(options.maxDepth, 'maxDepth', 0) ?? earlier.maxDepth,
    cycles,
    limits: limits
      ? {
          depth: count(limits.depth, 'limits.depth', 1) ?? earlier.limits?.depth,
          errors: count(limits.errors, 'limits.errors', 1) ?? earlier.limits?.errors,
        }
      : earlier.limits,
    compile,
  }
}

export const configure =
  (options: Options) =>
  (mapping: unknown): object =>
    (definedBy(() => definitionOf(mapping)).finish ?? mappingOf)(
      definedBy(() => {
        const definition = definitionOf(mapping)
        const { base = definition } = definition
        const { only, except } = options
        const select = (): Definition => {
          const [kept, dropped] = [only?.map(patternOf), except?.map(patternOf) ?? []]
          const narrowed = (one: Definition): Definition => define(() => selected(one.plan(), kept, dropped))
          return { ...narrowed(base), patchOf: base.patchOf && narrowed(base.patchOf) }
        }
        return configured(
          only || except ? derive(base, JSON.stringify([only, except]), select) : base,
          settingsOf(options, definition.settings),
        )
      }),
    )
