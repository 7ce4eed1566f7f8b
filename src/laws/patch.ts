import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import * as fc from 'fast-check'
import { mappingOf } from '../mapping/mapping.js'
import { readMember, readPath } from '../model/access.js'
import { errorOf, type MappingError } from '../model/error.js'
import { checkChoice } from '../model/options.js'
import type { Path } from '../model/path.js'
import type { Definition } from '../model/plan.js'
import type { Shape } from '../model/shape/shape.js'
import { sourceOf } from '../plan/trace.js'
import { missesOf } from '../two-way/put-back/misses.js'
import { into } from '../update/into.js'
import { partial } from '../update/mapping.js'
import { merged, patchFrom } from './merge.js'
import { checkArbitrary, tryLaw, type Violation } from './trial.js'

interface Example {
  readonly original: unknown
  readonly patch: unknown
}

/** Examples whose patch is a part of another input. They shrink towards a patch of few fields. */
const examplesFrom = (source: Shape, inputs: fc.Arbitrary<unknown>): fc.Arbitrary<Example> =>
  fc
    .tuple(inputs, inputs, fc.array(fc.boolean(), { minLength: 16, maxLength: 16 }))
    .map(([original, other, choices]) => {
      let asked = 0
      return { original, patch: patchFrom(source, original, other, () => choices[asked++ % choices.length] === true) }
    })

const REFUSE_STALE: object = { stale: 'refuse' }

const wrong = (message: string, path: Path, lands?: Path): MappingError =>
  errorOf({ code: 'invalid_value', message, path, lands })

const patchErrors = (mapping: unknown, definition: Definition, allowsStale: boolean) => {
  const plan = definition.plan()
  const { decode } = mappingOf(definition)
  const patches = partial(mapping)
  return ({ original, patch }: Example): ReadonlyArray<MappingError> | undefined => {
    const existing = decode(original)
    if (E.isLeft(existing)) return undefined
    const wanted = decode(merged(plan.source, original, patch))
    const found = into(patches, existing.right, REFUSE_STALE)(patch)
    if (E.isLeft(wanted)) return E.isLeft(found) ? [] : [wrong('is taken as a patch, but makes the input invalid', [])]
    if (E.isLeft(found)) return allowsStale && E.isRight(into(patches, existing.right)(patch)) ? [] : found.left
    const at = (target: unknown, path: Path): unknown => readPath(target, path, readMember)
    // The manual's exception: a value that a check point makes absent leaves its field as it was.
    const isExcused = (path: Path): boolean =>
      at(wanted.right, path) === undefined && at(found.right, path) === at(existing.right, path)
    return missesOf(plan, wanted.right, found.right)
      .filter((path) => !isExcused(path))
      .map((path) => wrong('is not what the patched input gives', sourceOf(plan, path), path))
  }
}

export const patch = (mapping: unknown, inputs: unknown, options?: unknown): Either<Violation<Example>, void> =>
  tryLaw(mapping, options, ['patches', 'stale'], (definition, { patches, stale }) => {
    const original = checkArbitrary(inputs)
    const examples =
      patches === undefined
        ? examplesFrom(definition.plan().source, original)
        : fc.record({ original, patch: checkArbitrary(patches) }, { noNullPrototype: true })
    const allowsStale = checkChoice(stale, 'stale', ['keep', 'refuse']) !== 'refuse'
    return E.right({ examples, errorsOn: patchErrors(mapping, definition, allowsStale) })
  })
