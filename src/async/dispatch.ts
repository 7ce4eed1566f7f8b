// Getting the outcome of every ticket that a round has asked for, side by side.
import { errorOf, settled, thrown, type MappingError, type Problem } from '../model/error.js'
import { problemsOf } from '../model/failure.js'
import { entryOf } from '../model/memo.js'
import { callTask, inTurn, type Answer } from './call.js'
import { giveUp, loadAll, problemOf, refused } from './load.js'
import { gateFor, ticketFor, type Outcome, type Session, type Ticket } from './session.js'
import type { Asking, Fallback, Source } from './source.js'

type Tickets = ReadonlyArray<Ticket>

const verdictOf = (who: string, source: Asking, answer: Answer): Outcome => {
  try {
    if (answer.how === 'right') return { value: settled(answer.value) }
    if (answer.how === 'left') return { problems: problemsOf(answer.value) }
    if (answer.how === 'threw') return refused(thrown(who, answer.value))
    const problem = problemOf(who, source, answer)
    return refused(answer.how === 'misused' ? { ...problem, code: 'invalid_mapping' } : problem)
  } catch (cause) {
    return refused(thrown(who, cause))
  }
}

const askAll = async (session: Session, source: Asking, context: unknown, tickets: Tickets): Promise<void> => {
  const { name, load, timeout } = source
  const who = `the check point ${name}`
  await inTurn(gateFor(session, source), tickets, session.signal, async (ticket) => {
    const answer = await callTask((signal) => load(ticket.key, { context, signal }), timeout, session.signal)
    ticket.outcome = verdictOf(who, source, answer)
    return answer.how === 'timeout'
  })
  giveUp(who, tickets)
}

/** The first source's outcome, as a failure if the user calls its value bad. */
const judged = ({ first, isBad }: Fallback, outcome: Outcome): Outcome => {
  try {
    return 'value' in outcome && isBad && settled(isBad(outcome.value))
      ? refused({ code: 'load_failed', message: `the source ${first.name} gave a value that isBad refused` })
      : outcome
  } catch (cause) {
    return refused(thrown(`isBad for the source ${first.name}`, cause))
  }
}

/** One cause for each source that was tried: a chain of fallbacks lists its own. */
const chains = /* @__PURE__ */ new WeakSet<Problem>()

const exhausted = (outcomes: ReadonlyArray<Outcome>): Outcome => {
  const cause = outcomes
    .flatMap((outcome) => ('problems' in outcome ? outcome.problems.slice(0, 1) : []))
    .flatMap((one) => (chains.has(one) ? (one.cause as Array<MappingError>) : errorOf({ ...one, lands: null })))
  const problem: Problem = {
    code: cause.every(({ code }) => code === 'timeout') ? 'timeout' : 'load_failed',
    message: cause.map(({ message }) => message).join('; then '),
    cause,
  }
  chains.add(problem)
  return refused(problem)
}

const sameKey = (session: Session, source: Source, { context, key, id }: Ticket): Ticket =>
  ticketFor(session, source, context, key, id)

const fallBack = async (session: Session, source: Fallback, tickets: Tickets): Promise<void> => {
  const outcomesFrom = async (from: Source, some: Tickets): Promise<ReadonlyArray<Outcome>> => {
    const own = some.map((ticket) => sameKey(session, from, ticket))
    await dispatch(session, own)
    return own.map(({ outcome }) => outcome as Outcome)
  }
  const firsts = (await outcomesFrom(source.first, tickets)).map((outcome) => judged(source, outcome))
  const again = tickets.filter((_, index) => 'problems' in (firsts[index] as Outcome))
  const seconds = await outcomesFrom(source.second, again)
  let used = 0
  tickets.forEach((ticket, index) => {
    const first = firsts[index] as Outcome
    const last = 'value' in first ? first : (seconds[used++] as Outcome)
    ticket.outcome = 'value' in last ? last : exhausted([first, last])
  })
}

const settle = async (session: Session, source: Ticket['source'], context: unknown, all: Tickets): Promise<void> => {
  try {
    // Every group of this dispatch is marked as under way before any starts, so a fallback joins its first source's.
    await undefined
    if (source.kind === 'fallback') await fallBack(session, source, all)
    else if (source.kind === 'check') await askAll(session, source, context, all)
    else await loadAll(session, source, context, all)
  } catch (cause) {
    const outcome = refused({ code: 'load_failed', message: `the source ${source.name} threw`, cause })
    for (const ticket of all) ticket.outcome ??= outcome
  }
}

/** Resolves when each ticket has its outcome, and never rejects. A ticket that is under way is not started again. */
export const dispatch = async (session: Session, tickets: Iterable<Ticket>): Promise<void> => {
  const wanted = new Set(tickets)
  const groups = new Map<Ticket['source'], Map<unknown, Array<Ticket>>>()
  for (const ticket of wanted) {
    const { source, context, done } = ticket
    if (done) continue
    if (source.kind === 'fallback') wanted.add(sameKey(session, source.first, ticket))
    const byContext = entryOf(groups, source, () => new Map())
    entryOf(byContext, context, () => []).push(ticket)
  }
  for (const [source, byContext] of groups) {
    for (const [context, group] of byContext) {
      const done = settle(session, source, context, group)
      for (const ticket of group) ticket.done = done
    }
  }
  await Promise.all(new Set([...wanted].map(({ done }) => done)))
}
