// The changes to a target, made to the document that it came from.
import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { errorOf, right, type MappingError, type MappingErrors } from '../../model/error.js'
import { showPath, type Path } from '../../model/path.js'
import type { Plan, Settings } from '../../model/plan.js'
import type { Mode } from '../../model/shape/shape.js'
import { sourceOf } from '../../plan/trace.js'
import { decoding, runCheck, toTyped, toWire, type Putting } from './checks.js'
import { comparisonOf, diff, type Comparison } from './diff.js'
import { edited, type Edit } from './edit.js'
import { losesData, renewing } from './hidden.js'
import { putPlan } from './plan.js'
import { Ambiguous, onDocument } from './wire.js'

import { readMember, readPath } from '../../model/access.js'
import { moveFinder, replacing, type Move, type MoveFinder } from './moves.js'

/** How documents are read. `mode` says whether they are wire data or decoded. */
export interface Reader {
  readonly plan: Plan
  readonly settings: Settings
  readonly mode: Mode
  readonly forth: (document: unknown) => Either<MappingErrors, unknown>
}

/** An original that the mapping accepts. */
export interface Original extends Reader {
  readonly document: unknown
  readonly decoded: unknown
  readonly target: unknown
}

/** What became of an edit. */
export interface Written {
  readonly document: unknown
  readonly refusals: ReadonlyArray<MappingError>
  /** For a change that gave way to another, the place of that one. */
  readonly winners: ReadonlyMap<string, Path>
}

export const originalOf = (
  { plan, settings, mode, forth }: Reader,
  document: unknown,
): Either<MappingErrors, Original> => {
  const target = forth(document)
  if (E.isLeft(target)) return target
  const decoded = mode === 'wire' ? runCheck(decoding(plan.source), document, settings) : right(document)
  return E.isLeft(decoded)
    ? decoded
    : right({ plan, settings, mode, forth, document, decoded: decoded.right, target: target.right })
}

export const errorAt = (
  { plan, document }: Original,
  target: Path,
  error: Omit<MappingError, 'source'>,
): MappingError => errorOf({ ...error, path: sourceOf(plan, target, document), lands: target })

/** Throws `Ambiguous`. */
const write = (original: Original, changes: Edit, comparison: Comparison | undefined): Written => {
  const { plan, settings, document } = original
  const refusals: Array<MappingError> = []
  const winners = new Map<string, Path>()
  const putting: Putting = {
    settings,
    visits: new Map(),
    differing: new Map(),
    comparison,
    putPlan,
    refused: (edit, errors) => {
      for (const { source, target: _, ...error } of errors) {
        const target = edit.was === undefined ? [...edit.at, ...source] : edit.at
        refusals.push(errorAt(original, target, { ...error, code: 'irreversible' }))
      }
    },
    clash: (winner, loser) => void winners.set(showPath(loser.at), winner.at),
  }
  const edit = putPlan(plan, original.decoded, changes, putting)
  if (!edit) return { document, refusals, winners }
  const typed = toTyped(settings)
  const change = onDocument(plan.source, document, edit, original.mode === 'wire' ? toWire(settings) : typed, typed)
  return { document: change ? edited(change) : document, refusals, winners }
}

/** Throws `Ambiguous` if rows that the edit says different things about have data that the target does not show. */
const guardHiddenData = (original: Original, { doubts }: Comparison): void => {
  const [first] = doubts.values()
  if (!first) return
  const renewal = renewing(original.plan.target, original.target, doubts)
  const written = renewal && write(original, renewal, undefined)
  if (!written || written.refusals.length > 0 || losesData(original.document, written.document))
    throw new Ambiguous(first.at)
}

/** The document with each moved row as it was stored, and then edited where it now is. */
const withMovedRows = (
  reader: Reader,
  written: Written,
  moves: ReadonlyArray<Move>,
  by: ReadonlyArray<string>,
  find: MoveFinder,
): Written => {
  for (const { isSure, stored, source, target } of moves)
    if (!isSure && losesData(stored, readPath(written.document, source, readMember)))
      throw new Ambiguous(target.slice(0, -1))
  const moved = originalOf(
    reader,
    replacing(
      written.document,
      moves.map(({ source, stored }) => [source, stored]),
    ),
  )
  if (E.isLeft(moved)) return written
  const wanted = replacing(
    moved.right.target,
    moves.map(({ target, row }) => [target, row]),
  )
  const comparison = comparisonOf(by)
  const changes = diff(reader.plan.target, moved.right.target, wanted, [], comparison)
  if (!changes) return { ...written, document: moved.right.document }
  return writeEdit(moved.right, wanted, changes, comparison, find)
}

/** Makes the changes that lead to the target `wanted`. Throws `Ambiguous` rather than misplace hidden data. */
export const writeEdit = (
  original: Original,
  wanted: unknown,
  changes: Edit,
  comparison: Comparison,
  find = moveFinder(original.plan, original, comparison),
): Written => {
  const written = write(original, changes, comparison)
  guardHiddenData(original, comparison)
  const moves = find({ document: written.document, target: wanted }, comparison)
  return moves.length > 0 ? withMovedRows(original, written, moves, comparison.by, find) : written
}
