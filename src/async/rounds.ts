// An async mapping runs the ordinary program in rounds. An operation that lacks its value asks for it, and gives `FAIL`
// with no error. Then all that the rows asked for is fetched, and the rows that waited run again.
import type { Env } from '../engine/env.js'
import { closure, type Entry } from '../engine/program.js'
import { atRow, type Result } from '../rows/rows.js'
import { FAIL, addError, type Call, type Run } from '../engine/run.js'
import { isObject } from '../model/access.js'
import { failed, type MappingError } from '../model/error.js'
import { dispatch } from './dispatch.js'
import { cellOf, endRound, type Memory } from './memory.js'
import type { Session, Ticket } from './session.js'

/** One input, or one lazy field, on its way through the rounds. */
export interface Row extends Memory {
  readonly session: Session
  /** Its position among several inputs, which goes in front of its errors' paths. */
  readonly index: number | undefined
  readonly input: unknown
  readonly attempt: Entry
  /** What its functions gave in earlier rounds is remembered, and may hold these. */
  strays: Run['strays']
}

export const rowOf = (session: Session, index: number | undefined, input: unknown, attempt: Entry): Row => ({
  session,
  index,
  input,
  attempt,
  strays: undefined,
  round: 0,
  child: undefined,
  others: undefined,
  spots: undefined,
})

/** The `extension` of a run. Rows take turns to use it, as each attempt is over before the next begins. */
interface Turn {
  row: Row
  /** The run that has asked for something, if one has. */
  run: Run | undefined
  /** What it has asked for. Only the first `run.waiting` count: `firstOf` takes back a failed option's. */
  readonly tickets: Array<Ticket>
}

/** Only programs that `settleRows` runs hold the operations that call this. */
const turnIn = (run: Run): Turn => run.call.extension as Turn

export const rowIn = (run: Run): Row => turnIn(run).row

export const waitFor = (ticket: Ticket, run: Run): typeof FAIL => {
  const turn = turnIn(run)
  turn.run = run
  turn.tickets[run.waiting++] = ticket
  return FAIL
}

const NO_ERRORS: ReadonlyArray<MappingError> = []

interface Remembered {
  readonly result: unknown
  readonly errors: ReadonlyArray<MappingError>
  readonly placed: number
}

/**
 * Makes a user's function run once for a value, however many rounds there are. Where identity is kept, an object made
 * from an object is not remembered: it might hold a part of an earlier round's graph.
 */
export const remembering =
  (keepsIdentity: boolean): NonNullable<Env['wrap']> =>
  (node) =>
    closure((build) => {
      const op = build(node)
      return (value, place, run) => {
        const cell = cellOf<Remembered>(rowIn(run), node, place)
        if (cell.kept) {
          run.placed += cell.kept.placed
          for (const error of cell.kept.errors) addError(error, run)
          return cell.kept.result
        }
        const mark = run.errors.length
        const before = run.placed
        const result = op(value, place, run)
        if (!(keepsIdentity && isObject(value) && isObject(result)))
          cell.kept = {
            result,
            errors: run.errors.length > mark ? run.errors.slice(mark) : NO_ERRORS,
            placed: run.placed - before,
          }
        return result
      }
    })

/** Each round goes a step deeper, so only an input that grows as it is read gets past this. */
const tooManyRounds = ({ round, session }: Row): ReadonlyArray<MappingError> => {
  const most = 10 * (session.settings.limits?.depth ?? 512)
  if (round <= most) return NO_ERRORS
  return [{ code: 'too_deep', message: `still has more to load after ${most} rounds`, source: [] }]
}

/** The row's result; or, if it has to wait, nothing, and what it waits for is added to `wanted`. */
const play = (row: Row, call: Call, wanted: Set<Ticket>): Result<unknown> | undefined => {
  const turn = call.extension as Turn
  turn.row = row
  const result = row.attempt(row.input, row.strays ? { ...call, strays: row.strays } : call)
  const { index } = row
  const asked = turn.run?.waiting ?? 0
  row.strays = turn.run?.strays
  turn.run = undefined
  endRound(row)
  if (result._tag === 'Right') return result
  const errors = result.left.length > 0 ? result.left : tooManyRounds(row)
  if (errors.length > 0) return failed(errors.map((error) => (index === undefined ? error : atRow(index, error))))
  for (let at = 0; at < asked; at++) wanted.add(turn.tickets[at] as Ticket)
  return undefined
}

export const aborted = (signal: AbortSignal | undefined): Result<never> =>
  failed([{ code: 'aborted', message: 'the run was aborted', source: [], cause: signal?.reason }])

/**
 * Runs rows in step, so that their loads share batches, and hands each result to `deliver`, which ends the run by
 * returning `false`. Resolves to `false` if the signal ended it.
 */
export const settleRows = async (
  session: Session,
  rows: ReadonlyArray<Row>,
  deliver: (row: Row, result: Result<unknown>) => boolean,
): Promise<boolean> => {
  const call: Call = { ...session.settings, extension: { row: undefined, run: undefined, tickets: [] } }
  for (let active = rows; !session.signal?.aborted;) {
    const waiting: Array<Row> = []
    const wanted = new Set<Ticket>()
    for (const row of active) {
      const result = play(row, call, wanted)
      if (!result) waiting.push(row)
      else if (!deliver(row, result)) return true
    }
    if (waiting.length === 0) return true
    await dispatch(session, wanted)
    active = waiting
  }
  return false
}
