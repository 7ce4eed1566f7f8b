import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import { mappingOf, type Mapping } from '../mapping/mapping.js'
import { definitionOf } from '../model/definition.js'
import type { MappingError } from '../model/error.js'
import type { Definition } from '../model/plan.js'
import { sourceOf } from '../plan/trace.js'
import { decoding, runCheck } from '../two-way/put-back/checks.js'
import { diff } from '../two-way/put-back/diff.js'
import { missesOf } from '../two-way/put-back/misses.js'
import { reverse } from '../two-way/reverse/reverse.js'
import { broken, checkArbitrary, tryLaw, type Violation } from './trial.js'

type Errors = ReadonlyArray<MappingError>

/** The errors of the way back have its source, which is the target here. */
const turnedRound = (errors: Errors): Errors =>
  errors.map((error) => ({ ...error, source: error.target ?? [], target: error.source }))

const targetDifferences = (definition: Definition, view: unknown, again: unknown): Errors => {
  const plan = definition.plan()
  return missesOf(plan, view, again).map((path) =>
    broken('is different after a round trip', sourceOf(plan, path), path),
  )
}

/** The first place at which two inputs differ once they are decoded. */
const sourceDifference = (definition: Definition, input: unknown, wire: unknown): Errors => {
  const { source } = definition.plan()
  const decode = (value: unknown): Either<unknown, unknown> =>
    runCheck(decoding(source), value, definition.settings ?? {})
  const before = decode(input)
  const after = decode(wire)
  if (E.isLeft(before) || E.isLeft(after)) return []
  let edit = diff(source, before.right, after.right, [])
  while (edit?.kind === 'fields') [edit] = edit.fields.values()
  return edit ? [broken('is different in the source after a round trip', edit.at)] : []
}

const roundTripErrors =
  (definition: Definition, back: Mapping, isExact: boolean) =>
  (input: unknown): Errors | undefined => {
    const { decode } = mappingOf(definition)
    const view = decode(input)
    if (E.isLeft(view)) return undefined
    const wire = back.map(view.right)
    if (E.isLeft(wire)) return turnedRound(wire.left)
    const again = decode(wire.right)
    if (E.isLeft(again)) return again.left
    const errors = targetDifferences(definition, view.right, again.right)
    return errors.length === 0 && isExact ? sourceDifference(definition, input, wire.right) : errors
  }

export const roundTrip = (mapping: unknown, inputs: unknown, options?: unknown): Either<Violation<unknown>, void> =>
  tryLaw(mapping, options, ['back', 'exact'], (definition, { back, exact }) =>
    pipe(
      back ? E.right(mappingOf(definitionOf(back))) : reverse(mapping),
      E.map((wayBack) => ({
        examples: checkArbitrary(inputs),
        errorsOn: roundTripErrors(definition, wayBack, Boolean(exact)),
      })),
    ),
  )
