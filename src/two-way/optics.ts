// A mapping as a codec or an optic, and the other ways back.
import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { constUndefined, flow, pipe } from '#fp-ts/function'
import * as O from '#fp-ts/Option'
import type { Iso } from '#monocle-ts/Iso'
import type { Optional } from '#monocle-ts/Optional'
import * as t from 'io-ts'
import { partOf } from './equal.js'
import { failed, fault, right, type MappingError, type MappingErrors } from '../model/error.js'
import { showPath, type Path } from '../model/path.js'
import type { Definition } from '../model/plan.js'
import { describe } from '../model/shape/shape.js'
import { whyNoIso } from './lossless.js'
import { sourceOf } from '../plan/trace.js'
import { passagesTo } from './writable.js'
import { configured, mappingOf, type Mapping } from '../mapping/mapping.js'
import { putter } from './put-back/put-back.js'
import { reverse, wayBack, withSound } from './reverse/reverse.js'

export { putBack } from './put-back/put-back.js'
export { reverse }

/** For the functions of a codec or an Iso, which cannot refuse: a value outside their type gives `undefined`. */
const unwrapped = (run: Mapping['map']): ((value: unknown) => unknown) => flow(run, E.getOrElseW(constUndefined))

const named = (name: string): t.Mixed => new t.Type(name, t.unknown.is, t.success, t.identity)

const peek = (value: unknown, key: unknown): unknown => {
  try {
    return partOf(value, key)
  } catch {
    return undefined
  }
}

/** The codec to show for a step of an error's path, given the key that follows it. */
const typeBefore = (next: Path[number] | undefined, error: MappingError): t.Mixed => {
  if (next === undefined) return named(error.expected ?? 'a valid value')
  return typeof next === 'number' ? t.UnknownArray : t.UnknownRecord
}

const validationError = (error: MappingError, input: unknown, outer: t.Context): t.ValidationError => {
  let value = input
  const steps = error.source.map((key, index): t.ContextEntry => {
    value = peek(value, key)
    return { key: String(key), type: typeBefore(error.source[index + 1], error), actual: value }
  })
  const context = [...outer, ...steps]
  // A reporter shows a message in place of the context, so the message says where too.
  const where = showPath(
    context
      .map(({ key }, index) => error.source[index - outer.length] ?? key)
      .filter((key, index) => index > 0 || key !== ''),
  )
  return { value, context, message: where ? `${where}: ${error.message}` : error.message }
}

const codecOf = (definition: Definition, back: Mapping): t.Mixed => {
  const { decode } = mappingOf(definition)
  const validate: t.Validate<unknown, unknown> = (input, context) =>
    pipe(
      decode(input),
      E.mapLeft((errors) => errors.map((error) => validationError(error, input, context))),
    )
  const is = (value: unknown): value is unknown => E.isRight(back.map(value))
  return new t.Type(`Mapping<${describe(definition.plan().target)}>`, is, validate, unwrapped(back.map))
}

export const toCodec = (mapping: unknown): Either<MappingErrors, t.Mixed> =>
  withSound(mapping, (definition) =>
    pipe(
      reverse(mapping),
      E.map((back) => codecOf(definition, back)),
    ),
  )

const noIso = (error: MappingError): MappingError => ({
  ...error,
  code: 'irreversible',
  message: `${error.message}, so the mapping is no Iso; try M.toOptional`,
})

export const toIso = (mapping: unknown): Either<MappingErrors, Iso<unknown, unknown>> =>
  withSound(mapping, (definition) => {
    const back = wayBack(definition)
    if (E.isLeft(back)) return failed(back.left.map(noIso))
    const flaws = whyNoIso(definition.plan())
    if (flaws.length > 0) return failed(flaws.map(noIso))
    const settings = { ...definition.settings, limits: { depth: Infinity } }
    const total = (one: Definition): ((value: unknown) => unknown) =>
      unwrapped(mappingOf(configured(one, settings)).map)
    return right({ get: total(definition.base ?? definition), reverseGet: total(back.right) })
  })

export const toOptional = (mapping: unknown): Either<MappingErrors, Optional<unknown, unknown>> =>
  withSound(mapping, (definition) => {
    const plan = definition.plan()
    const errors = passagesTo(plan, []).flatMap(({ obstacle, isConstant, target }): ReadonlyArray<MappingError> => {
      // Tracing takes a wildcard as it takes an index.
      const error = fault(`cannot be written back: ${obstacle}`, target, sourceOf(plan, target as Path))
      return obstacle && !isConstant ? [{ ...error, code: 'irreversible' }] : []
    })
    if (errors.length > 0) return failed(errors)
    const { map } = mappingOf(definition)
    return right({
      getOption: flow(map, O.fromEither),
      set: (target) => (source) =>
        pipe(
          putter(definition, source, 'typed', { isExact: true })(target),
          E.getOrElseW(() => source),
        ),
    })
  })
