// A mapping as a codec or an optic, and the other ways back.
import type { Either } from '#fp-ts/Either'
import type { Iso } from '#monocle-ts/Iso'
import type { Optional } from '#monocle-ts/Optional'
import * as t from 'io-ts'
import { partOf } from './equal.js'
import { failed, fault, right, type MappingError, type MappingErrors } from '../model/error.js'
import { showPath, type Path } from '../model/path.js'
import { describe } from '../model/shape/shape.js'
import { whyNoIso } from './lossless.js'
import { sourceOf } from '../plan/trace.js'
import { passagesTo } from './writable.js'
import { configured, mappingOf } from '../mapping/mapping.js'
import { putter } from './put-back/put-back.js'
import { reverse, wayBack, withSound } from './reverse/reverse.js'

export { putBack } from './put-back/put-back.js'
export { reverse }

/** For the functions of a codec or an Iso, which cannot refuse: a value outside their type gives `undefined`. */
const unwrapped =
  (run: (value: unknown) => Either<MappingErrors, unknown>) =>
  (value: unknown): unknown => {
    const result = run(value)
    return result._tag === 'Right' ? result.right : undefined
  }

const named = (name: string): t.Mixed => new t.Type(name, t.unknown.is, t.success, t.identity)

const peek = (value: unknown, key: unknown): unknown => {
  try {
    return partOf(value, key)
  } catch {
    return undefined
  }
}

const validationError = (error: MappingError, input: unknown, outer: t.Context): t.ValidationError => {
  let value = input
  const steps = error.source.map((key, index): t.ContextEntry => {
    const next = error.source[index + 1]
    const type =
      next === undefined
        ? named(error.expected ?? 'a valid value')
        : typeof next === 'number'
          ? t.UnknownArray
          : t.UnknownRecord
    return { key: String(key), type, actual: (value = peek(value, key)) }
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

export const toCodec = (mapping: unknown): Either<MappingErrors, t.Mixed> =>
  withSound(mapping, (definition) => {
    const back = reverse(mapping)
    if (back._tag === 'Left') return back
    const { decode } = mappingOf(definition)
    const { map } = back.right
    const validate: t.Validate<unknown, unknown> = (input, context) => {
      const result = decode(input)
      return result._tag === 'Right'
        ? result
        : t.failures(result.left.map((error) => validationError(error, input, context)))
    }
    const is = (value: unknown): value is unknown => map(value)._tag === 'Right'
    return right(new t.Type(`Mapping<${describe(definition.plan().target)}>`, is, validate, unwrapped(map)))
  })

export const toIso = (mapping: unknown): Either<MappingErrors, Iso<unknown, unknown>> =>
  withSound(mapping, (definition) => {
    const back = wayBack(definition)
    const errors = back._tag === 'Left' ? back.left : whyNoIso(definition.plan())
    if (back._tag === 'Left' || errors.length > 0) {
      const advice = (message: string): string => `${message}, so the mapping is no Iso; try M.toOptional`
      return failed(errors.map((error) => ({ ...error, code: 'irreversible', message: advice(error.message) })))
    }
    const settings = { ...definition.settings, limits: { depth: Infinity } }
    const [get, reverseGet] = [definition.base ?? definition, back.right].map((one) =>
      unwrapped(mappingOf(configured(one, settings)).map),
    )
    return right({ get, reverseGet } as Iso<unknown, unknown>)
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
      getOption: (source) => {
        const result = map(source)
        return result._tag === 'Right' ? { _tag: 'Some', value: result.right } : { _tag: 'None' }
      },
      set: (target) => (source) => {
        const result = putter(definition, source, 'typed', true)(target)
        return result._tag === 'Right' ? result.right : source
      },
    })
  })
