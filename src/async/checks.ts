// The checks that wait: a load, and a user's async function.
import { checkPointOf } from '../checks/combinators.js'
import type { Lowerer } from '../engine/env.js'
import { branch, chain, operation, SAME, type Node } from '../engine/program.js'
import { FAIL, report, type Op, type Run, type Site } from '../engine/run.js'
import { reading, ruleOf } from '../model/check.js'
import { underRule, type Problem } from '../model/error.js'
import { keepOptions } from '../model/options.js'
import type { Check, Traits } from '../model/plan.js'
import { admits, contains, isLeaky, literal, NULLISH, present, union, UNKNOWN } from '../model/shape/shape.js'
import { cellOf } from './memory.js'
import { CALL_OPTIONS } from './options.js'
import { rowIn, waitFor } from './rounds.js'
import { ticketFor, type Ticket } from './session.js'
import { callableOf, sourceOf, type Asking, type Source } from './source.js'

/** A check that only a mapping from `A.build` can run. */
export const waiting = (traits: Traits & { readonly checks?: ReadonlyArray<Check> }, lower: Lowerer): Check => ({
  ...traits,
  kind: 'native',
  lower,
  unfinished: `${traits.name} has to be waited for, so finish the mapping with A.build from routelens/Async`,
})

/** A place keeps its first ticket, so that a getter which gives a new key each time cannot keep a row waiting. */
const awaiting = (site: Site, ask: (value: unknown, run: Run) => Ticket, place: (one: Problem) => Problem): Node => {
  const op: Op = (value, at, run) => {
    const ticket = (cellOf<Ticket>(rowIn(run), op, at).kept ??= ask(value, run))
    const { outcome } = ticket
    if (!outcome) return waitFor(ticket, run)
    if ('value' in outcome) return outcome.value
    for (const problem of outcome.problems) report(place(problem), site, at, run)
    return FAIL
  }
  return operation(op)
}

/** Takes a key to its value. `lands`: the value goes to one field, so a fault inside it has a place inside that field. */
export const loading = (source: Source, lands = true): Check =>
  waiting(
    {
      name: `load(${source.name})`,
      gives: (input) => union([source.gives, literal(...[null, undefined].filter((none) => admits(input, none)))]),
    },
    (input, site, _, lower) => {
      const tests = source.keys.map((shape) => reading(shape, 'typed'))
      const load = awaiting(
        site,
        (key, run) => ticketFor(rowIn(run).session, source, run.context, key),
        (problem) => (lands ? problem : { ...problem, lands: [] }),
      )
      // Rows share a loaded value, so each must look for its undeclared keys by itself.
      const watches = contains(source.gives, isLeaky) ? [reading(source.gives, 'typed')] : []
      return branch([NULLISH], SAME, chain(lower(tests, present(input), site), load, lower(watches, UNKNOWN, site)))
    },
  )

export const lookup = (source: unknown): unknown => checkPointOf(() => loading(sourceOf(source)))

export const checkPoint = (load: unknown, options?: unknown): unknown => {
  const read = keepOptions(options, CALL_OPTIONS)
  return checkPointOf(() => {
    const ownName = read()['name'] ?? ((typeof load === 'function' && load.name) || undefined)
    const source: Asking = { ...callableOf({ ...read(), name: ownName ?? 'async', load }), kind: 'check' }
    return waiting({ name: source.name, user: true }, (_, site) =>
      awaiting(
        site,
        (key, { context }) => ({ source, context, key, id: '' }),
        (problem) => (ownName ? underRule(problem, ruleOf(source)) : problem),
      ),
    )
  })
}
