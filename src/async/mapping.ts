// The async mapping value: a definition, and the functions that run it in rounds.
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import * as TE from '#fp-ts/TaskEither'
import { lowerPlan } from '../engine/lower/plan.js'
import { definedBy, entryFor, mappingOf, verify } from '../mapping/mapping.js'
import type { Entry } from '../engine/program.js'
import { eachRow, type Result } from '../rows/rows.js'
import { isObject } from '../model/access.js'
import { DEFINITION, definitionOf, isMapping } from '../model/definition.js'
import { failed, misused, right, type MappingError } from '../model/error.js'
import { capped, errorLimitOf } from '../model/error-cap.js'
import { checkCount, keepOptions } from '../model/options.js'
import type { Definition, Plan, Settings } from '../model/plan.js'
import type { Mode } from '../model/shape/shape.js'
import { asDraft } from '../plan/draft.js'
import { definitionOfDraft } from '../plan/resolve.js'
import { reachable } from '../plan/verify.js'
import { optionalFunctionOf } from './options.js'
import { aborted, remembering, rowOf, settleRows } from './rounds.js'
import { sessionOf } from './session.js'
import type { Supervision } from './types.js'

export type Task<A> = () => Promise<Result<A>>

export interface AsyncMapping {
  readonly decode: (input: unknown) => Task<unknown>
  readonly map: (source: unknown) => Task<unknown>
  readonly decodeAll: (inputs: Iterable<unknown>) => Task<Array<unknown>>
  readonly '~standard': object
  readonly [DEFINITION]: Definition
}

const supervisions = /* @__PURE__ */ new WeakMap<object, Supervision>()

export const supervisionOf = ({ finish }: Definition): Supervision => (finish && supervisions.get(finish)) ?? {}

const keepsIdentity = (plan: Plan, { cycles }: Settings): boolean =>
  cycles === 'preserve' ||
  [plan, ...reachable(plan)].some((one) => one.kind === 'configured' && one.settings.cycles === 'preserve')

const programOf = (definition: Definition, mode: Mode): Entry =>
  entryFor(
    definition,
    `async ${mode}`,
    (plan, settings) => lowerPlan(plan, mode, settings, { wrap: remembering(keepsIdentity(plan, settings)) }),
    true,
  )

/**
 * One run over some inputs, numbered from `start` if that is given. It stops once it has more than `mostErrors` errors,
 * and the rows that had not ended by then have no result.
 */
export const runAll = async (
  definition: Definition,
  mode: Mode,
  inputs: ReadonlyArray<unknown>,
  start: number | undefined,
  mostErrors = Infinity,
): Promise<Result<ReadonlyArray<Result<unknown>>>> => {
  const session = sessionOf(definition.settings ?? {}, supervisionOf(definition))
  const entry = programOf(definition, mode)
  const rows = inputs.map((input, at) => rowOf(session, start === undefined ? start : start + at, input, entry))
  const results = new Array<Result<unknown>>(inputs.length)
  let errors = 0
  const ended = await settleRows(session, rows, ({ index = 0 }, result) => {
    results[index - (start ?? 0)] = result
    return E.isRight(result) || (errors += result.left.length) <= mostErrors
  })
  return ended ? right(results) : aborted(session.signal)
}

/** The rows of an iterable, unless it cannot be read or the mapping is faulty. */
const readRows = (definition: Definition, rows: Iterable<unknown>): Result<ReadonlyArray<unknown>> => {
  const inputs: Array<unknown> = []
  return pipe(
    verify({ [DEFINITION]: definition }),
    E.flatMap(() => eachRow(rows, (row) => inputs.push(row) > 0)),
    E.map(() => inputs),
  )
}

interface Batch {
  readonly inputs: ReadonlyArray<unknown>
  readonly results: ReadonlyArray<Result<unknown>>
}

/** One run over the rows of an iterable, which is read when the task is run. */
export const runRows = (definition: Definition, rows: Iterable<unknown>, mostErrors?: number): Task<Batch> =>
  pipe(
    TE.fromIOEither(() => readRows(definition, rows)),
    TE.bindTo('inputs'),
    TE.bind(
      'results',
      ({ inputs }) =>
        () =>
          runAll(definition, 'wire', inputs, 0, mostErrors),
    ),
  )

const runOne = async (definition: Definition, mode: Mode, input: unknown): Promise<Result<unknown>> => {
  const run = await runAll(definition, mode, [input], undefined)
  return E.isLeft(run) ? run : (run.right[0] as Result<unknown>)
}

const allOrErrors = (results: ReadonlyArray<Result<unknown>>, limit: number): Result<Array<unknown>> => {
  const values: Array<unknown> = []
  const errors: Array<MappingError> = []
  // A run that stopped early has left holes, which this passes over.
  results.forEach((result) =>
    result._tag === 'Right' ? values.push(result.right) : result.left.forEach((error) => errors.push(error)),
  )
  return errors.length === 0 ? right(values) : failed(capped(errors, limit))
}

const runEvery = (definition: Definition, rows: Iterable<unknown>): Task<Array<unknown>> => {
  const limit = errorLimitOf(definition.settings)
  return pipe(
    runRows(definition, rows, limit),
    TE.flatMapEither(({ results }) => allOrErrors(results, limit)),
  )
}

const toStandardResult: (result: Result<unknown>) => object = /* @__PURE__ */ E.matchW(
  (errors) => ({ issues: errors.map(({ message, source }) => ({ message, path: source })) }),
  (value) => ({ value }),
)

const finishing = (supervision: Supervision): ((definition: Definition) => AsyncMapping) => {
  const finish = (plain: Definition): AsyncMapping => {
    // The base owns the compiled programs, so that supervising or configuring for each request compiles nothing.
    const definition: Definition = { ...plain, base: plain.base ?? plain, finish }
    const validate = (input: unknown): Promise<object> => runOne(definition, 'wire', input).then(toStandardResult)
    return {
      decode: (input) => () => runOne(definition, 'wire', input),
      map: (source) => () => runOne(definition, 'typed', source),
      decodeAll: (inputs) => runEvery(definition, inputs),
      '~standard': { ...mappingOf(definition)['~standard'], validate },
      [DEFINITION]: definition,
    }
  }
  supervisions.set(finish, supervision)
  return finish
}

/** The mapping that runs a definition in rounds. */
export const asyncMappingOf = (definition: Definition): AsyncMapping => finishing(supervisionOf(definition))(definition)

/** Takes a draft, or any built mapping. */
export const build = (draft: unknown): AsyncMapping =>
  asyncMappingOf(definedBy(() => (isMapping(draft) ? definitionOf(draft) : definitionOfDraft(asDraft(draft)))))

/** The definition of any mapping, made fit to run in rounds. */
export const asyncDefinitionOf = (mapping: unknown): Definition =>
  asyncMappingOf(definedBy(() => definitionOf(mapping)))[DEFINITION]

const signalOf = (value: unknown): AbortSignal | undefined =>
  value === undefined ||
  (isObject(value) &&
    typeof value['aborted'] === 'boolean' &&
    typeof value['addEventListener'] === 'function' &&
    typeof value['removeEventListener'] === 'function')
    ? (value as AbortSignal | undefined)
    : misused('an AbortSignal as the signal', value)

export const supervise = (options: unknown): ((mapping: unknown) => AsyncMapping) => {
  const read = keepOptions(options, ['signal', 'observer', 'concurrency'])
  return (mapping) => {
    let supervision: Supervision = {}
    const definition = definedBy(() => {
      const own = definitionOf(mapping)
      const [earlier, { signal, observer, concurrency }] = [supervisionOf(own), read()]
      supervision = {
        signal: signalOf(signal) ?? earlier.signal,
        observer: optionalFunctionOf(observer, 'observer') ?? earlier.observer,
        concurrency: checkCount(concurrency, 'concurrency') ?? earlier.concurrency,
      }
      return own
    })
    return finishing(supervision)(definition)
  }
}
