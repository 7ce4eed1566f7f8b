// An async mapping runs the ordinary program in rounds. An operation that lacks its value asks for it, and gives `FAIL`
// with no error. Then all that the rows asked for is fetched, and the rows that waited run again.
import type { Env } from '../engine/env.js'
import { closure } from '../engine/program.js'
import { atRow, type Result } from '../rows/rows.js'
import { FAIL, addError, type Call, type Run } from '../engine/run.js'
import { isObject } from '../model/access.js'
import { failed, type MappingError } from '../model/error.js'
import { dispatch } from './dispatch.js'
import { cellOf, endRound, type Memory } from './memory.js'
import type { Session, Ticket } from './session.js'

/** One input, or one lazy field, on its way through the rounds. It is the run's `extension`. */
export interface Row extends Memory {
  readonly session: Session
  /** Its position among several inputs, which goes in front of its errors' paths. */
  readonly index: number | undefined
  readonly attempt: (call: Call) => Result<unknown>
  /** What this round has asked for. Only the first `run.waiting` count: `firstOf` takes back a failed option's. */
  asked?: { readonly run: Run; readonly tickets: Array<Ticket> } | undefined
}

export const rowOf = (session: Session, index: number | undefined, attempt: Row['attempt']): Row => ({
  session,
  index,
  attempt,
  round: 0,
})

/** Only programs that `settleRows` runs hold the operations that call this. */
export const rowIn = (run: Run): Row => run.call.extension as Row

export const waitFor = (ticket: Ticket, run: Run): typeof FAIL => {
  const { tickets } = (rowIn(run).asked ??= { run, tickets: [] })
  tickets[run.waiting++] = ticket
  return FAIL
}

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
        const [mark, before] = [run.errors.length, run.placed]
        const result = op(value, place, run)
        if (!(keepsIdentity && isObject(value) && isObject(result)))
          cell.kept = { result, errors: run.errors.slice(mark), placed: run.placed - before }
        return result
      }
    })

/** The row's result; or, if it has to wait, nothing, and what it waits for is added to `wanted`. */
const play = (row: Row, wanted: Set<Ticket>): Result<unknown> | undefined => {
  const { settings } = row.session
  const result = row.attempt({ ...settings, extension: row })
  const { asked, index } = row
  row.asked = undefined
  endRound(row)
  if (result._tag === 'Right') return result
  const errors: Array<MappingError> = [...result.left]
  // Each round goes a step deeper, so only an input that grows as it is read gets this far.
  const most = 10 * (settings.limits?.depth ?? 512)
  if (errors.length === 0 && row.round > most)
    errors.push({ code: 'too_deep', message: `still has more to load after ${most} rounds`, source: [] })
  if (errors.length > 0) return failed(index === undefined ? errors : errors.map((error) => atRow(index, error)))
  for (const ticket of asked?.tickets.slice(0, asked.run.waiting) ?? []) wanted.add(ticket)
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
  rows: Iterable<Row>,
  deliver: (row: Row, result: Result<unknown>) => boolean,
): Promise<boolean> => {
  for (let active = rows; !session.signal?.aborted;) {
    const waiting: Array<Row> = []
    const wanted = new Set<Ticket>()
    for (const row of active) {
      const result = play(row, wanted)
      if (!result) waiting.push(row)
      else if (!deliver(row, result)) return true
    }
    if (waiting.length === 0) return true
    await dispatch(session, wanted)
    active = waiting
  }
  return false
}
