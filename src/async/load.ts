// Getting the values of one source's keys: from its cache, or else by its function, and then through its codec.
import { envOf } from '../engine/lower/plan.js'
import { configured, entryFor } from '../mapping/mapping.js'
import { readShape } from '../engine/read/shape.js'
import { ROOT } from '../engine/run.js'
import { isObject, isPlain } from '../model/access.js'
import { kindOf, settled, type MappingError, type Problem } from '../model/error.js'
import { memo } from '../model/memo.js'
import { showPath } from '../model/path.js'
import { isOurs } from './cache.js'
import { aside, call, callTask, inTurn, type Answer } from './call.js'
import { idOf, textOfKey, type Id } from './key.js'
import { gateFor, type Outcome, type Session, type Ticket } from './session.js'
import type { Callable, Direct } from './source.js'
import type { LoadEvent } from './types.js'

type Tickets = ReadonlyArray<Ticket>

export const refused = (problem: Problem): Outcome => ({ problems: [problem] })

/** Why a call gave no value. The message leaves out the text of the cause, which may quote a key. */
export const problemOf = (who: string, { timeout }: Callable, { how, value: cause }: Answer): Problem => {
  if (how === 'timeout') return { code: 'timeout', message: `${who} did not answer within ${timeout} ms` }
  if (how === 'aborted') return { code: 'aborted', message: `${who} was aborted`, cause }
  if (how === 'misused') return { code: 'load_failed', message: `${who} must return a TaskEither` }
  return { code: 'load_failed', message: `${who} ${how === 'threw' ? 'threw' : 'failed'}`, cause }
}

/** Gives an outcome to the tickets whose turn never came. */
export const giveUp = (who: string, tickets: Tickets): void => {
  const outcome = refused({ code: 'timeout', message: `${who} was not asked, as its other calls had timed out` })
  for (const ticket of tickets) ticket.outcome ??= outcome
}

const whoIs = ({ name }: Direct): string => `the source ${name}`

/** The path is one in the loaded value, so it goes into the message and the target path, and not the source path. */
const misshapen = (source: Direct, error: MappingError): Problem => {
  const { message, source: lands, expected, received } = error
  const at = lands.length > 0 ? ` at ${showPath(lands)}` : ''
  const code = error.code === 'invalid_mapping' ? error.code : 'load_failed'
  return {
    code,
    message: `${whoIs(source)} gave a bad value${at}: ${message}`,
    lands,
    expected,
    received,
    cause: error,
  }
}

const decoderOf = (source: Direct, { settings }: Session): ((loaded: unknown) => Outcome) => {
  const entry = entryFor(configured(source.reader, settings), 'loaded', (plan) =>
    readShape(plan.source, { env: envOf(settings), mode: 'wire' }, ROOT),
  )
  const call = { ...settings, isStep: true }
  return (loaded) => {
    if (loaded === undefined && source.kind === 'batch') return { value: undefined }
    const result = entry(loaded, call)
    return result._tag === 'Right'
      ? { value: result.right }
      : { problems: result.left.map((e) => misshapen(source, e)) }
  }
}

/** What a batch gave for each ticket. Throws if it is no map, or cannot be read. */
const valuesOf = (found: unknown, tickets: Tickets): ReadonlyArray<unknown> => {
  if (!isObject(found) || typeof found['get'] !== 'function') throw new TypeError('Not a Map')
  const values = new Map<Id, unknown>()
  for (const [key, value] of found as unknown as ReadonlyMap<unknown, unknown>) values.set(idOf(key), value)
  return tickets.map(({ id }) => values.get(id))
}

/** Whether a `cacheScope` found nothing in the context, as when it reads a field that is not there. */
const isNothing = (scope: unknown): boolean => {
  const parts = Array.isArray(scope) || isPlain(scope) ? Object.values(scope) : [scope]
  return parts.length > 0 && parts.every((part) => part == null)
}

/** A cache as one source and one context see it. */
interface ScopedCache {
  /** Gives `undefined` for a miss. */
  readonly get: (ticket: Ticket) => Promise<unknown>
  readonly set: (ticket: Ticket, value: unknown) => void
}

const cacheFor = ({ name, cache, cacheScope }: Direct, context: unknown): ScopedCache | undefined => {
  if (!cache) return undefined
  const scope = cacheScope ? settled(cacheScope(context)) : context
  if (cacheScope && isNothing(scope)) return undefined
  const prefix = `${textOfKey(name)} ${textOfKey(scope)} `
  // It is spelled once, before the source's function has had the key and could change it.
  const keyOf = memo((ticket: Ticket) => prefix + textOfKey(ticket.key))
  // Clients of Redis and its like answer a miss with null, so only a cache of ours can hold one.
  const isValue = (value: unknown): boolean => value !== undefined && (value !== null || isOurs(cache))
  return {
    get: async (ticket) => {
      const found: unknown = await cache.get(keyOf(ticket))
      return isValue(found) ? found : undefined
    },
    set: (ticket, value) => {
      if (isValue(value)) aside(() => cache.set(keyOf(ticket), value))
    },
  }
}

/** Gives each ticket its outcome. They are all of this source and of one context. */
export const loadAll = async (session: Session, source: Direct, context: unknown, tickets: Tickets): Promise<void> => {
  const { signal, observer } = session
  const [gate, decode, who] = [gateFor(session, source), decoderOf(source, session), whoIs(source)]
  const cache = cacheFor(source, context)

  /** Starts the clock, and gives the function that tells the observer how things went. */
  const watch = (): ((some: Tickets, outcome: LoadEvent['outcome'], cause?: unknown) => void) => {
    const started = observer ? performance.now() : 0
    return (some, outcome, cause) => {
      if (!observer || some.length === 0) return
      const event = { source: source.name, keys: some.map(({ key }) => key), duration: performance.now() - started }
      aside(() => observer(cause === undefined ? { ...event, outcome } : { ...event, outcome, cause }))
    }
  }

  // A cache that fails, stalls or holds a bad value only misses.
  if (cache) {
    const tell = watch()
    await inTurn(gate, tickets, signal, async (ticket) => {
      const { how, value } = await call(() => cache.get(ticket), source.timeout, signal)
      const outcome = how === 'gave' && value !== undefined ? decode(value) : undefined
      if (outcome && 'value' in outcome) ticket.outcome = outcome
      return how === 'timeout'
    })
    const hits = tickets.filter(({ outcome }) => outcome)
    tell(hits, 'cached')
  }

  const accept = (batch: Tickets, found: unknown): ReadonlyArray<Problem> => {
    let values: ReadonlyArray<unknown>
    try {
      values = source.kind === 'batch' ? valuesOf(found, batch) : [found]
    } catch (cause) {
      const [expected, received] = ['Map', kindOf(found)]
      const message = `${who} must give a Map from key to value, but gave ${received}`
      const problem: Problem = { code: 'load_failed', message, expected, received, cause }
      for (const ticket of batch) ticket.outcome = refused(problem)
      return [problem]
    }
    return batch.flatMap((ticket, index) => {
      const outcome = (ticket.outcome = decode(values[index]))
      if ('problems' in outcome) return outcome.problems
      cache?.set(ticket, values[index])
      return []
    })
  }

  const batches: Array<Array<Ticket>> = []
  for (const ticket of tickets.filter(({ outcome }) => !outcome)) {
    const last = batches.at(-1)
    if (last && last.length < source.maxBatchSize) last.push(ticket)
    else batches.push([ticket])
  }

  await inTurn(gate, batches, signal, async (batch) => {
    const [keys, tell] = [batch.map(({ key }) => key), watch()]
    const { load, timeout } = source
    const asked = source.kind === 'batch' ? keys : keys[0]
    const answer = await callTask((own) => load(asked, { context, signal: own }), timeout, signal)
    if (answer.how === 'right') {
      const causes = accept(batch, answer.value).map(({ cause }) => cause)
      tell(batch, causes.length > 0 ? 'invalid' : 'loaded', causes.length > 0 ? causes : undefined)
      return false
    }
    const outcome = refused(problemOf(who, source, answer))
    for (const ticket of batch) ticket.outcome = outcome
    tell(batch, answer.how === 'timeout' || answer.how === 'aborted' ? answer.how : 'failed', answer.value)
    return answer.how === 'timeout'
  })
  giveUp(who, tickets)
}
