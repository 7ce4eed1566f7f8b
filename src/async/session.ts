// What the rows of one run share.
import type { Problem } from '../model/error.js'
import { entryOf } from '../model/memo.js'
import type { Settings } from '../model/plan.js'
import { gateOf, type Gate } from './call.js'
import { idOf, type Id } from './key.js'
import type { Asking, Callable, Source } from './source.js'
import type { Supervision } from './types.js'

export type Outcome = { readonly value: unknown } | { readonly problems: ReadonlyArray<Problem> }

/** One key, asked of one source under one context. */
export interface Ticket {
  readonly source: Source | Asking
  readonly context: unknown
  readonly key: unknown
  readonly id: Id
  /** Set once it is under way. By the time that it resolves, `outcome` is set. */
  done?: Promise<void> | undefined
  outcome?: Outcome | undefined
}

export interface Session extends Supervision {
  readonly settings: Settings
  /** By source, context and key. A nested mapping may have a context of its own, which must see its own values. */
  readonly tickets: Map<Source, Map<unknown, Map<Id, Ticket>>>
  readonly gates: Map<Callable, Gate>
}

export const sessionOf = (settings: Settings, supervision: Supervision): Session => ({
  ...supervision,
  settings,
  tickets: new Map(),
  gates: new Map(),
})

/** The one ticket for a key. Making it starts no load. */
export const ticketFor = (session: Session, source: Source, context: unknown, key: unknown, id = idOf(key)): Ticket => {
  const known = session.tickets.get(source)?.get(context)?.get(id)
  if (known) return known
  const byContext = entryOf(session.tickets, source, () => new Map())
  const byKey = entryOf(byContext, context, () => new Map())
  return entryOf(byKey, id, () => ({ source, context, key, id, done: undefined, outcome: undefined }))
}

const CONCURRENCY = 10

export const gateFor = (session: Session, callable: Callable): Gate =>
  entryOf(session.gates, callable, () => gateOf(callable.concurrency ?? session.concurrency ?? CONCURRENCY))
